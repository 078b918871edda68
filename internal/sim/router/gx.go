package router

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/diameter/gx"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/juniper"
)

func (r *Router) ccr(s *session, kind avp.CCRequestType) *gx.CCR {
	ccr := &gx.CCR{
		SessionID: s.id, AuthApplicationID: diameter.Some(uint32(gx.Application)), OriginHost: r.config.Host, OriginRealm: r.config.Realm,
		DestinationRealm: r.config.ServerRealm, CCRequestType: kind, OriginStateID: diameter.Some(r.stateID),
	}
	if kind != avp.CCRequestTypeInitial {
		s.number++
		ccr.CCRequestNumber = s.number
	}
	return ccr
}

func (r *Router) initiate(s *session) {
	j := new(job)
	j.build = func(attempt int) diameter.Typed {
		ccr := r.ccr(s, avp.CCRequestTypeInitial)
		ccr.UserName, ccr.NASPortID, ccr.IPCANType = edge.Given(s.Name), edge.Given(s.Port), diameter.Some(avp.IPCANTypeXDSL)
		if ccr.FramedIPAddress, ccr.FramedIPv6Prefix, ccr.DelegatedIPv6Prefix = s.framed(); r.config.Dialect == Gx {
			const rel8to10 = 0x0b
			ccr.LogicalAccessID = edge.Given(s.Circuit)
			ccr.SupportedFeatures = []avp.SupportedFeatures{{VendorID: diameter.Some(uint32(avp.Vendor3GPP)), FeatureListID: 1, FeatureList: rel8to10}}
			return ccr
		}
		var e diameter.Encoder
		e.Octets(avp.KeyJuniperVirtualRouter, 0, "default")
		if s.Circuit != "" {
			e.Octets(avp.KeyJuniperAgentCircuitID, 0, s.Circuit)
		}
		if attempt >= tries { // CCR-N
			e.Uint32(avp.KeyJuniperProvisioningSource, 0, uint32(avp.JuniperProvisioningSourceLocal))
		}
		if attempt == tries {
			j.endToEnd = 0
		}
		ccr.SubscriptionID = []avp.SubscriptionID{{SubscriptionIDType: avp.SubscriptionIDTypePrivate, SubscriptionIDData: juniper.NoIdentity}}
		ccr.Extra = slices.Collect(diameter.Group(e.Bytes()).All())
		return ccr
	}
	j.handle = func(answer diameter.Message) bool {
		switch result := avp.ResultOf(answer); {
		case result == avp.ResultSuccess:
			s.local = false
			r.say("%s is in", s.Name)
			r.obeyAnswer(s, answer)
		case result == avp.ResultAuthorizationRejected, r.config.Dialect == Gx:
			r.refused(s, answer)
		default:
			return false
		}
		return true
	}
	r.add(s, j)
}

func (r *Router) update(s *session, fill func(*gx.CCR)) {
	ccr := r.ccr(s, avp.CCRequestTypeUpdate)
	fill(ccr)
	r.add(s, &job{build: func(int) diameter.Typed { return ccr }, handle: func(answer diameter.Message) bool {
		if r.relogin(s, answer); !s.leaving {
			r.obeyAnswer(s, answer)
		}
		return true
	}})
}

func (r *Router) terminate(s *session) {
	ccr := r.ccr(s, avp.CCRequestTypeTermination)
	if ccr.TerminationCause = diameter.Some(avp.TerminationCauseLogout); s.unreported > 0 {
		ccr.UsageMonitoringInformation = s.usage()
	}
	r.add(s, &job{build: func(int) diameter.Typed { return ccr }, handle: func(answer diameter.Message) bool {
		done := avp.ResultOf(answer) == avp.ResultSuccess || r.config.Dialect == Gx
		if done {
			r.remove(s)
		}
		return done
	}})
}

func (s *session) usage() []avp.UsageMonitoringInformation {
	used := []avp.UsedServiceUnit{{CCTotalOctets: diameter.Some(s.unreported)}}
	s.threshold, s.unreported = 0, 0
	return []avp.UsageMonitoringInformation{{MonitoringKey: edge.Given(s.key), UsedServiceUnit: used}}
}

// monitor counts from the first threshold on.
func (r *Router) monitor(s *session, octets uint64) {
	if s.key != "" {
		s.unreported += octets
	}
	if s.threshold > 0 && s.unreported >= s.threshold {
		r.reportUsage(s)
	}
}

func (r *Router) reportUsage(s *session) {
	r.update(s, func(ccr *gx.CCR) {
		ccr.EventTrigger, ccr.UsageMonitoringInformation = []avp.EventTrigger{avp.EventTriggerUsageReport}, s.usage()
	})
}

func (r *Router) obeyAnswer(s *session, answer diameter.Message) {
	var cca gx.CCA
	_ = cca.Decode(answer, dict.Standard().Lenient()) // what was read of it counts
	r.reportRules(s, r.obey(s, cca.ChargingRuleRemove, cca.ChargingRuleInstall))
	r.arm(s, cca.UsageMonitoringInformation)
}

func (r *Router) reauthorize(request *peer.Request, s *session) {
	var rar gx.RAR
	if !request.Decode(&rar) {
		return
	}
	raa := &gx.RAA{SessionID: s.id, OriginHost: r.config.Host, OriginRealm: r.config.Realm, ResultCode: diameter.Some(avp.ResultSuccess.Code())}
	reports := r.obey(s, rar.ChargingRuleRemove, rar.ChargingRuleInstall)
	if r.config.Dialect == Gx && len(reports) > 0 {
		raa.ChargingRuleReport, reports, raa.ResultCode.Present = reports, nil, false
		raa.ExperimentalResult = diameter.Some(avp.ExperimentalResult{VendorID: uint32(avp.Vendor3GPP), ExperimentalResultCode: avp.ResultPCCRuleEvent.Code()})
	}
	request.Answer(raa)
	r.reportRules(s, reports)
	if r.arm(s, rar.UsageMonitoringInformation); rar.SessionReleaseCause.Present {
		r.logout(s)
	}
}

// obey returns what must be reported: on Gx the failures, and on Gx-Plus all.
func (r *Router) obey(s *session, removals []avp.ChargingRuleRemove, installs []avp.ChargingRuleInstall) (reports []avp.ChargingRuleReport) {
	report := func(name string, status avp.PCCRuleStatus, failed bool) {
		if failed || r.config.Dialect == GxPlus {
			reports = append(reports, avp.ChargingRuleReport{
				ChargingRuleName: []string{name}, PCCRuleStatus: diameter.Some(status),
				RuleFailureCode: diameter.Optional[avp.RuleFailureCode]{Value: avp.RuleFailureCodeResourceAllocationFailure, Present: failed},
			})
		}
	}
	for _, removal := range removals {
		for _, name := range slices.Concat(removal.ChargingRuleName, removal.ChargingRuleBaseName) {
			r.uninstall(s, name)
			report(name, avp.PCCRuleStatusInactive, false)
		}
	}
	for _, install := range installs {
		for _, name := range slices.Concat(install.ChargingRuleName, install.ChargingRuleBaseName) {
			install.ChargingRuleDefinition = append(install.ChargingRuleDefinition, avp.ChargingRuleDefinition{ChargingRuleName: name})
		}
		for _, d := range install.ChargingRuleDefinition {
			if r.install(s, Rule{Name: d.ChargingRuleName, Detail: describe(&d)}) {
				report(d.ChargingRuleName, avp.PCCRuleStatusActive, false)
			} else {
				report(d.ChargingRuleName, avp.PCCRuleStatusInactive, true)
			}
		}
	}
	return reports
}

func describe(d *avp.ChargingRuleDefinition) string {
	var parts []string
	if d.FlowStatus.Present {
		parts = append(parts, d.FlowStatus.Value.String())
	}
	if qos := d.QoSInformation.Value; qos.MaxRequestedBandwidthUL.Present || qos.MaxRequestedBandwidthDL.Present {
		parts = append(parts, fmt.Sprintf("%d up %d down", qos.MaxRequestedBandwidthUL.Value, qos.MaxRequestedBandwidthDL.Value))
	}
	for _, flow := range d.FlowInformation {
		parts = append(parts, fmt.Sprintf("%v %q", flow.FlowDirection.Value, flow.FlowDescription.Value))
	}
	for _, a := range d.Extra {
		if pair := diameter.Group(a.Data); a.Key == avp.KeyJuniperSubstitution {
			parts = append(parts, parameter(avp.Text(pair, avp.KeyJuniperSubstitutionName), avp.Text(pair, avp.KeyJuniperSubstitutionValue)))
		}
	}
	return strings.Join(parts, ", ")
}

func parameter(name, value string) string { return fmt.Sprintf("%q", name+"="+value) }

func (r *Router) reportRules(s *session, reports []avp.ChargingRuleReport) {
	if len(reports) > 0 {
		r.update(s, func(ccr *gx.CCR) { ccr.ChargingRuleReport = reports })
	}
}

func (r *Router) arm(s *session, monitoring []avp.UsageMonitoringInformation) {
	for _, m := range monitoring {
		for _, granted := range m.GrantedServiceUnit {
			s.key, s.threshold = m.MonitoringKey.Value, granted.CCTotalOctets.Value
		}
		if m.UsageMonitoringReport.Present && s.key != "" {
			r.reportUsage(s)
		}
	}
	r.monitor(s, 0)
}
