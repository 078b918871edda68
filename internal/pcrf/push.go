package pcrf

import (
	"context"
	"slices"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/diameter/gx"
	"github.com/tollgate/tollgate/internal/ledger"
	"github.com/tollgate/tollgate/internal/login"
)

// MaxChanges implements [login.Driver]. That many of the largest rules fit 64 KiB.
func (*PCRF) MaxChanges() int { return 12 }

// Push implements [login.Driver] with RAR. An empty one asks whether the session is there.
func (p *PCRF) Push(ctx context.Context, to login.Target, o login.Order) (login.Receipt, error) {
	var said words
	said.say(&o, to.Dialect)
	rar := &said.RAR
	rar.SessionID, rar.AuthApplicationID, rar.OriginHost, rar.OriginRealm = to.Session, uint32(gx.Application), p.Edge.Host, p.Edge.Realm
	rar.DestinationRealm, rar.DestinationHost, rar.SessionReleaseCause = to.Realm, to.Host, o.Release
	answer, err := p.Edge.Exchange(ctx, diameter.NewMessage(p.Juniper.Numbers.Out(rar)), to.Via)
	if err != nil {
		return login.Receipt{}, err
	}
	receipt, err := login.Judge(answer)
	var raa gx.RAA
	_ = raa.Decode(answer, dict.Standard().Lenient()) // an answer cannot be refused, so what was read of it counts
	receipt.Rules, receipt.Usage = reportsOf(raa.ChargingRuleReport), usageOf(raa.UsageMonitoringInformation)
	if result := avp.ResultOf(answer); len(receipt.Rules) > 0 && (result == avp.ResultPCCRuleEvent || result == avp.ResultPCCBearerEvent) {
		receipt.Refusal = "" // TS 29.212 §4.5.12: the others have succeeded
	}
	for i, report := range receipt.Rules {
		isInstall := slices.ContainsFunc(o.Install, func(r login.Rule) bool { return r.Name == report.Name })
		if isInstall && report.Status == login.Failed && report.Reason == "" {
			receipt.Rules[i].Reason = "the router says that it is inactive"
		} else if !isInstall && slices.Contains(o.Remove, report.Name) {
			receipt.Rules[i].Reason = "" // on Gx a removal does not fail
		}
	}
	return receipt, err
}

func reportsOf(list []avp.ChargingRuleReport) (reports []login.Report) {
	for _, r := range list {
		report := login.Report{Status: login.Active}
		switch {
		case r.PCCRuleStatus.Value == avp.PCCRuleStatusTemporarilyInactive:
			report.Status = login.Paused
		case r.PCCRuleStatus.Value == avp.PCCRuleStatusInactive, r.RuleFailureCode.Present:
			report.Status = login.Failed
		}
		if r.RuleFailureCode.Present {
			report.Reason = "Rule-Failure-Code " + r.RuleFailureCode.Value.String()
		}
		for _, report.Name = range r.ChargingRuleName {
			reports = append(reports, report)
		}
	}
	return reports
}

// monitoringKey is the only one, and is for the whole session.
const monitoringKey = "session"

func usageOf(list []avp.UsageMonitoringInformation) (u login.Usage) {
	for _, report := range list {
		for _, used := range report.UsedServiceUnit {
			if report.MonitoringKey.Or(monitoringKey) == monitoringKey {
				u.Monitored = diameter.Some(ledger.Sum(u.Monitored.Value, used.CCTotalOctets.Or(ledger.Sum(used.CCInputOctets.Value, used.CCOutputOctets.Value))))
			}
		}
	}
	return u
}
