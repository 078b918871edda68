package pcrf

import (
	"cmp"
	"math"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/diameter/gx"
	"github.com/tollgate/tollgate/internal/admission"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/login"
)

// words are an order as the AVPs that RAR and CCA share.
type words struct{ gx.RAR }

// say replaces the words, and uses the memory of their lists again.
func (w *words) say(o *login.Order, dialect login.Dialect) {
	w.RAR = gx.RAR{EventTrigger: w.EventTrigger[:0], ChargingRuleInstall: w.ChargingRuleInstall[:0], QoSInformation: w.QoSInformation[:0]}
	if len(o.Remove) > 0 {
		w.ChargingRuleRemove = []avp.ChargingRuleRemove{{ChargingRuleName: o.Remove}}
	}
	if len(o.Install) > 0 {
		w.ChargingRuleInstall = append(w.ChargingRuleInstall, installOf(o.Install, dialect))
	}
	if o.NewSettings {
		w.EventTrigger = append(w.EventTrigger, avp.EventTriggerUEIPAddressAllocate, avp.EventTriggerUEIPAddressRelease)
		if dialect == login.GxPlus {
			w.EventTrigger = append(w.EventTrigger, avp.EventTriggerSuccessfulResourceAllocation)
		}
		if o.Settings.Monitored {
			w.EventTrigger = append(w.EventTrigger, avp.EventTriggerUsageReport)
		}
		w.setRates(o.Settings)
	}
	monitoring := avp.UsageMonitoringInformation{MonitoringKey: diameter.Some(monitoringKey)}
	if o.Threshold > 0 {
		monitoring.GrantedServiceUnit = []avp.GrantedServiceUnit{{CCTotalOctets: diameter.Some(o.Threshold)}}
		monitoring.UsageMonitoringLevel = diameter.Some(avp.UsageMonitoringLevelSession)
	}
	monitoring.UsageMonitoringReport.Present, monitoring.UsageMonitoringSupport.Present = o.Ask && o.Settings.Monitored, o.Unmonitor
	if o.Threshold > 0 || monitoring.UsageMonitoringReport.Present || o.Unmonitor {
		w.UsageMonitoringInformation = []avp.UsageMonitoringInformation{monitoring}
	}
}

// bits stops at the most that the AVPs hold.
func bits(r admission.Rate) diameter.Optional[uint32] {
	return diameter.Some(uint32(min(r, math.MaxUint32)))
}

func given(n uint8) diameter.Optional[uint32] {
	return diameter.Optional[uint32]{Value: uint32(n), Present: n != 0}
}

// setRates authorizes the session's rates and default bearer. Where the plan
// says nothing, what the gateway proposed stands.
func (w *words) setRates(s login.Settings) {
	var rates avp.QoSInformation
	var bearer diameter.Optional[avp.DefaultEPSBearerQoS]
	for d := diameter.NewDecoder(diameter.Group(s.Proposal), dict.Standard()); d.Next(); {
		if bearer.Present = d.AVP.Key == avp.KeyDefaultEPSBearerQoS; bearer.Present {
			bearer.Value.DecodeAVP(&d)
		} else {
			rates.DecodeAVP(&d)
		}
	}
	if s.Limited && !rates.APNAggregateMaxBitrateUL.Present && !rates.APNAggregateMaxBitrateDL.Present {
		s.Line = diameter.Some(s.Line.Or(admission.Bandwidth{Up: admission.MaxRate, Down: admission.MaxRate}))
	}
	if s.Line.Present {
		rates.APNAggregateMaxBitrateUL, rates.APNAggregateMaxBitrateDL = bits(s.Line.Value.Up), bits(s.Line.Value.Down)
	}
	if s.Fixed { // TS 29.212 annex G
		w.DefaultQoSInformation.Present = s.Line.Present || s.Bearer.QCI != 0
		w.DefaultQoSInformation.Value = avp.DefaultQoSInformation{
			QoSClassIdentifier: given(s.Bearer.QCI), MaxRequestedBandwidthUL: rates.APNAggregateMaxBitrateUL, MaxRequestedBandwidthDL: rates.APNAggregateMaxBitrateDL,
		}
		return
	}
	if rates.APNAggregateMaxBitrateUL.Present || rates.APNAggregateMaxBitrateDL.Present {
		w.QoSInformation = append(w.QoSInformation[:0], rates)
	}
	if bearer.Present || s.Bearer != (catalog.Bearer{}) {
		w.DefaultEPSBearerQoS = diameter.Some(avp.DefaultEPSBearerQoS{
			QoSClassIdentifier: cmp.Or(given(s.Bearer.QCI), bearer.Value.QoSClassIdentifier), AllocationRetentionPriority: bearer.Value.AllocationRetentionPriority,
		})
	}
	if s.Bearer.ARP != 0 {
		w.DefaultEPSBearerQoS.Value.AllocationRetentionPriority = retention(s.Bearer.ARP, false)
	}
}

// retention lets only an emergency call pre-empt, and not be pre-empted.
func retention(level uint8, emergency bool) diameter.Optional[avp.AllocationRetentionPriority] {
	capability, vulnerability := avp.PreEmptionCapabilityDisabled, avp.PreEmptionVulnerabilityEnabled
	if emergency {
		capability, vulnerability = avp.PreEmptionCapabilityEnabled, avp.PreEmptionVulnerabilityDisabled
	}
	return diameter.Optional[avp.AllocationRetentionPriority]{Present: level != 0, Value: avp.AllocationRetentionPriority{
		PriorityLevel: given(level), PreEmptionCapability: diameter.Some(capability), PreEmptionVulnerability: diameter.Some(vulnerability),
	}}
}
