package pcrf

import (
	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/admission"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/juniper"
	"github.com/tollgate/tollgate/internal/login"
	"github.com/tollgate/tollgate/internal/racf"
)

func installOf(rules []login.Rule, dialect login.Dialect) (install avp.ChargingRuleInstall) {
	install.ResourceAllocationNotification.Present = dialect == login.GxPlus // without it, Junos reports nothing
	for _, r := range rules {
		switch {
		case r.Gate != nil:
			install.ChargingRuleDefinition = append(install.ChargingRuleDefinition, gateRule(r.Name, r.Gate))
		case len(r.Service.Parameters) > 0:
			definition := serviceRule(r.Name, r.Service)
			definition.Extra = juniper.RuleParameters(r.Service.Parameters)
			install.ChargingRuleDefinition = append(install.ChargingRuleDefinition, definition)
		case r.Service.IsBare():
			install.ChargingRuleName = append(install.ChargingRuleName, r.Name)
		default:
			install.ChargingRuleDefinition = append(install.ChargingRuleDefinition, serviceRule(r.Name, r.Service))
		}
	}
	return install
}

// The lower wins, so a call's packets are picked out before any service's.
const (
	gatePrecedence    = 10
	servicePrecedence = 100
)

func optional[T any](p *T) diameter.Optional[T] {
	if p == nil {
		return diameter.Optional[T]{}
	}
	return diameter.Some(*p)
}

func switchOf[T ~uint32](on *bool, enable T) diameter.Optional[T] {
	if on != nil && *on {
		return diameter.Some(enable)
	}
	return diameter.Optional[T]{Present: on != nil}
}

func serviceRule(name string, s *catalog.Service) avp.ChargingRuleDefinition {
	d := avp.ChargingRuleDefinition{
		ChargingRuleName: name, RatingGroup: optional(s.RatingGroup), ServiceIdentifier: optional(s.ServiceIdentifier),
		Online: switchOf(s.Online, avp.OnlineEnable), Offline: switchOf(s.Offline, avp.OfflineEnable),
	}
	if len(s.Filters) == 0 {
		return d
	}
	for _, filter := range s.Filters {
		description, direction := filter.Flow()
		d.FlowInformation = append(d.FlowInformation, avp.FlowInformation{FlowDescription: diameter.Some(description), FlowDirection: diameter.Some(direction)})
	}
	d.Precedence, d.FlowStatus = diameter.Some(optional(s.Precedence).Or(servicePrecedence)), diameter.Some(avp.FlowStatusEnabled)
	if s.Blocked {
		d.FlowStatus.Value = avp.FlowStatusDisabled
	}
	if kind, ok := catalog.RedirectType(s.Redirect); ok {
		d.RedirectInformation = diameter.Some(avp.RedirectInformation{
			RedirectSupport: diameter.Some(avp.RedirectSupportEnabled), RedirectAddressType: diameter.Some(kind), RedirectServerAddress: diameter.Some(s.Redirect),
		})
	}
	if s.Max != nil || s.Guaranteed != nil || s.Bearer != (catalog.Bearer{}) {
		d.QoSInformation = qosOf(s.QCI, s.Max, s.Guaranteed, retention(s.ARP, false))
	}
	return d
}

func qosOf(qci uint8, most, guaranteed *admission.Bandwidth, priority diameter.Optional[avp.AllocationRetentionPriority]) diameter.Optional[avp.QoSInformation] {
	qos := avp.QoSInformation{QoSClassIdentifier: given(qci), AllocationRetentionPriority: priority}
	if most != nil {
		qos.MaxRequestedBandwidthUL, qos.MaxRequestedBandwidthDL = bits(most.Up), bits(most.Down)
	}
	if guaranteed != nil {
		qos.GuaranteedBitrateUL, qos.GuaranteedBitrateDL = bits(guaranteed.Up), bits(guaranteed.Down)
	}
	return diameter.Some(qos)
}

// The classes of TS 23.203 table 6.1.7. Those up to 4 have a guaranteed rate.
const (
	qciVoice      = 1
	qciVideo      = 2
	qciSignalling = 5
	qciData       = 8
)

// gateRule follows TS 29.213 §6.3. It has every AVP each time, so it can take
// the place of an earlier definition.
func gateRule(name string, g *racf.Gate) avp.ChargingRuleDefinition {
	d := avp.ChargingRuleDefinition{
		ChargingRuleName: name, FlowStatus: diameter.Some(g.Flow.Gate()), Precedence: diameter.Some[uint32](gatePrecedence),
		AFChargingIdentifier: edge.Given(g.ChargingID),
	}
	if g.ChargingID != "" {
		d.Flows = []avp.Flows{{MediaComponentNumber: g.Component, FlowNumber: []uint32{g.Flow.Number}}}
	}
	for _, filter := range g.Flow.Filters {
		direction := avp.FlowDirectionDownlink
		if filter.Uplink {
			direction = avp.FlowDirectionUplink
		}
		d.FlowInformation = append(d.FlowInformation, avp.FlowInformation{FlowDescription: diameter.Some(filter.Downward()), FlowDirection: diameter.Some(direction)})
	}
	qci, most, guaranteed := uint8(qciData), &g.Rate, &g.Rate
	switch {
	case g.Media == avp.MediaTypeControl, g.Flow.Usage.Value == avp.FlowUsageAFSignalling:
		qci = qciSignalling
	case g.Media == avp.MediaTypeAudio:
		qci = qciVoice
	case g.Media == avp.MediaTypeVideo:
		qci = qciVideo
	}
	if qci >= qciSignalling {
		if guaranteed = nil; g.Rate == (admission.Bandwidth{}) {
			most = nil
		}
	}
	// Level 1 is kept for emergency calls, and priority 0 is level 15.
	level := 15 - uint8(min(g.Priority, 13))
	if g.Priority == admission.Emergency {
		level = 1
	}
	d.QoSInformation = qosOf(qci, most, guaranteed, retention(level, g.Priority == admission.Emergency))
	return d
}
