package enforce

import (
	"math"
	"slices"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/re"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/racf"
)

func (e *Enforcer) request(to edge.Client, session string, kind avp.PIRequestType, number uint32) *re.PIR {
	return &re.PIR{
		SessionID: session, AuthApplicationID: uint32(re.Application), OriginHost: e.Edge.Host, OriginRealm: e.Edge.Realm,
		DestinationRealm: to.Realm, DestinationHost: to.Host, PIRequestType: kind, PIRequestNumber: number, OriginStateID: diameter.Some(e.Edge.StateID),
	}
}

// nameLine names the transport resource.
func nameLine(pir *re.PIR, p racf.Policy) {
	pir.UserName, pir.LogicalAccessID, pir.AddressRealm = edge.Given(p.UserName), edge.Given(p.Line), edge.Given(p.AddressRealm)
	for _, address := range p.Addresses {
		if address.Addr().Is6() {
			pir.FramedIPv6Prefix = diameter.Some(address)
		} else if address.IsSingleIP() {
			pir.FramedIPAddress = diameter.Some(address.Addr())
		}
	}
}

func definitionOf(r racf.Rule) avp.PolicyRuleDefinition {
	d := avp.PolicyRuleDefinition{PolicyRuleName: r.Name, Precedence: diameter.Some(r.Precedence), FlowStatus: diameter.Some(avp.FlowStatusEnabledDownlink)}
	for _, filter := range r.Filters {
		d.FlowDescription = append(d.FlowDescription, filter.String())
	}
	qos := &d.QoSInformation.Value
	limit := &qos.MaxRequestedBandwidthDL
	if r.Filters[0].Uplink {
		d.FlowStatus.Value, limit = avp.FlowStatusEnabledUplink, &qos.MaxRequestedBandwidthUL
	}
	if r.Shut {
		d.FlowStatus.Value = avp.FlowStatusDisabled
	}
	// A rate that the AVP cannot hold is better not policed than cut.
	if r.Limit.Present && r.Limit.Value <= math.MaxUint32 {
		*limit = diameter.Some(uint32(r.Limit.Value))
	}
	if r.DSCP.Present {
		qos.Extra = []diameter.AVP{re.TrafficClass(r.DSCP.Value)}
	}
	d.QoSInformation.Present = limit.Present || r.DSCP.Present
	return d
}

func installing(rules []racf.Rule) []avp.PolicyRuleInstall {
	if len(rules) == 0 {
		return nil
	}
	var install avp.PolicyRuleInstall
	for _, r := range rules {
		install.PolicyRuleDefinition = append(install.PolicyRuleDefinition, definitionOf(r))
	}
	return []avp.PolicyRuleInstall{install}
}

// missing names the rules that are no longer there.
func missing(before, after []racf.Rule) (names []string) {
	for _, old := range before {
		if !slices.ContainsFunc(after, func(r racf.Rule) bool { return r.Name == old.Name }) {
			names = append(names, old.Name)
		}
	}
	return names
}

func removing(names []string) []avp.PolicyRuleRemove {
	if len(names) == 0 {
		return nil
	}
	return []avp.PolicyRuleRemove{{PolicyRuleName: names}}
}

// failedRules leaves out those that are inactive only for a time.
func failedRules(reports []avp.PolicyRuleReport) (names []string) {
	for _, r := range reports {
		if r.PolicyRuleStatus.Value == avp.PolicyRuleStatusInactive || !r.PolicyRuleStatus.Present && r.RuleFailureCode.Present {
			names = append(names, r.PolicyRuleName...)
		}
	}
	return names
}
