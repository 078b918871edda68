package sae

import (
	"cmp"
	"context"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/diameter/jsrc"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/juniper"
	"github.com/tollgate/tollgate/internal/ledger"
	"github.com/tollgate/tollgate/internal/login"
)

// ptspTemplate is the one that PTSP's dynamic policies have.
const ptspTemplate = "__svc_rule__"

// MaxChanges implements [login.Driver].
func (s *SAE) MaxChanges() int { return int(s.Juniper.PoliciesPerPush) }

// Push implements [login.Driver] with ASR, PPR or ACR.
func (s *SAE) Push(ctx context.Context, to login.Target, o login.Order) (login.Receipt, error) {
	application, realm, host := diameter.Some(uint32(applications[to.Dialect])), diameter.Some(to.Realm), diameter.Some(to.Host)
	var request diameter.Typed
	switch {
	case o.Release.Present:
		request = &jsrc.ASR{SessionID: to.Session, AuthApplicationID: application, OriginHost: s.Edge.Host, OriginRealm: s.Edge.Realm, DestinationRealm: realm, DestinationHost: host}
	case o.Ask:
		request = &jsrc.ACR{
			SessionID: to.Session, AcctApplicationID: application, OriginHost: s.Edge.Host, OriginRealm: s.Edge.Realm, DestinationRealm: realm, DestinationHost: host,
			AccountingRecordType: diameter.Some(avp.AccountingRecordTypeEvent), AccountingRecordNumber: diameter.Some[uint32](0),
		}
	default:
		ppr := &jsrc.PPR{
			SessionID: to.Session, AuthApplicationID: application, OriginHost: s.Edge.Host, OriginRealm: s.Edge.Realm, DestinationRealm: realm, DestinationHost: host,
			JuniperPolicyInstall: speaker{s, to.Dialect}.installs(o.Install),
		}
		for _, name := range o.Remove {
			ppr.JuniperPolicyRemove = append(ppr.JuniperPolicyRemove, avp.JuniperPolicyRemove{JuniperPolicyName: diameter.Some(name)})
		}
		request = ppr
	}
	answer, err := s.exchange(ctx, to, request)
	if err != nil {
		return login.Receipt{}, err
	}
	receipt, err := login.Judge(answer)
	// An answer cannot be refused, so what was read of it counts.
	if lenient := dict.Standard().Lenient(); o.Ask {
		var aca jsrc.ACA
		_ = aca.Decode(answer, lenient)
		receipt.Usage = usageOf(aca.JuniperAcctRecord)
	} else {
		var ppa jsrc.PPA
		_ = ppa.Decode(answer, lenient)
		receipt.Rules = reportsOf(ppa.JuniperPolicySuccess, ppa.JuniperPolicyFailed)
	}
	return receipt, err
}

// Survey implements [login.Driver] with SRQ, after which the router sends an AAR
// for each session.
func (s *SAE) Survey(ctx context.Context, to login.Target, step login.Step) (login.Findings, error) {
	answer, err := s.exchange(ctx, to, &jsrc.SRQ{
		SessionID: diameter.Some(s.Edge.NewSession()), AuthApplicationID: diameter.Some(uint32(applications[to.Dialect])),
		OriginHost: s.Edge.Host, OriginRealm: s.Edge.Realm, DestinationRealm: diameter.Some(to.Realm), DestinationHost: diameter.Some(to.Host),
		JuniperSynchronizationType: diameter.Some(avp.JuniperSynchronizationTypeFull), JuniperStateID: diameter.Some(step.Cycle),
	})
	switch {
	case err != nil:
		return login.Findings{}, err
	case !avp.ResultOf(answer).IsSuccess():
		_, err = login.Judge(answer)
		return login.Findings{Refusal: "the router answered " + edge.Verdict(answer)}, err
	case avp.Uint32(answer.Body, avp.KeyJuniperSynchronizationType) == uint32(avp.JuniperSynchronizationTypeNoState):
		return login.Findings{Progress: login.Complete}, nil
	default:
		return login.Findings{Progress: login.Reporting}, nil
	}
}

func (s *SAE) exchange(ctx context.Context, to login.Target, request diameter.Typed) (diameter.Message, error) {
	m := diameter.NewMessage(s.Juniper.Numbers.Out(request))
	m.Application = applications[to.Dialect]
	answer, err := s.Edge.Exchange(ctx, m, to.Via)
	return s.Juniper.Numbers.In(answer), err
}

// installs names each policy both in its definition and beside it, since the
// manuals allow either reading.
func (s speaker) installs(rules []login.Rule) (installs []avp.JuniperPolicyInstall) {
	for _, r := range rules {
		template := cmp.Or(r.Service.Template, r.Name)
		if s.dialect == login.PTSP {
			template = cmp.Or(r.Service.Template, ptspTemplate)
		}
		install := avp.JuniperPolicyInstall{JuniperPolicyName: diameter.Some(r.Name), JuniperPolicyDefinition: diameter.Some(avp.JuniperPolicyDefinition{
			JuniperPolicyName: diameter.Some(r.Name), JuniperTemplateName: diameter.Some(template), JuniperSubstitution: juniper.Substitutions(r.Service.Parameters),
		})}
		if r.Counted {
			install.JuniperAcctCollect, install.AcctInterimInterval = diameter.Some(avp.JuniperAcctCollectCollect), diameter.Some(uint32(s.Juniper.InterimInterval/time.Second))
		}
		installs = append(installs, install)
	}
	return installs
}

func reportsOf(succeeded, failed []string) (reports []login.Report) {
	for _, name := range failed {
		reports = append(reports, login.Report{Name: name, Status: login.Failed, Reason: "the router answered Juniper-Policy-Failed"})
	}
	for _, name := range succeeded {
		reports = append(reports, login.Report{Name: name, Status: login.Active})
	}
	return reports
}

func usageOf(records []avp.JuniperAcctRecord) (u login.Usage) {
	for _, r := range records {
		u.Totals = append(u.Totals, login.Total{
			Service: r.JuniperPolicyName.Value,
			Up:      ledger.Sum(r.AccountingInputOctets.Value, r.JuniperAcctIPv6InputOctets.Value),
			Down:    ledger.Sum(r.AccountingOutputOctets.Value, r.JuniperAcctIPv6OutputOctets.Value),
		})
	}
	return u
}
