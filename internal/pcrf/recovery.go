package pcrf

import (
	"cmp"
	"context"
	"fmt"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/diameter/recovery"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/juniper"
	"github.com/tollgate/tollgate/internal/login"
)

func (p *PCRF) event(r *peer.Request) {
	var jser recovery.JSER
	if r.Message = p.Juniper.Numbers.In(r.Message); !r.Decode(&jser) {
		return
	}
	session := cmp.Or(jser.SessionID.Value, jser.OriginHost)
	caller, ok := p.Edge.Caller(r, edge.Origin{Session: session, Host: jser.OriginHost, Realm: jser.OriginRealm, StateID: jser.OriginStateID, RouteRecord: jser.RouteRecord})
	if !ok {
		return
	}
	e := &login.Envelope{Session: session, Dialect: login.GxPlus, Caller: caller, ID: edge.Identify(r.Message, avp.KeySessionID, avp.KeyJuniperEventType, avp.KeyOriginStateID)}
	p.Logins.Answer(r, e, func(tx *engine.Tx) login.Outcome {
		return p.Logins.Event(tx, e, jser.JuniperEventType.Value, r.Application)
	}, resultOf,
		func(_ *login.Outcome, to *diameter.Encoder) {
			(&recovery.JSEA{SessionID: jser.SessionID, ResultCode: avp.ResultSuccess.Code(), OriginHost: p.Edge.Host, OriginRealm: p.Edge.Realm}).EncodeAVPs(to)
		})
}

// Survey implements [login.Driver] with JSDR, a page at a time.
func (p *PCRF) Survey(ctx context.Context, to login.Target, step login.Step) (findings login.Findings, err error) {
	descriptor := avp.JuniperDiscoveryDescriptor{
		JuniperDiscoveryType: diameter.Some(avp.JuniperDiscoveryTypeDone), JuniperStringA: edge.Given(step.After),
	}
	if !step.Done {
		descriptor.JuniperDiscoveryType.Value, descriptor.JuniperVerbosityLevel = avp.JuniperDiscoveryTypeBulk, diameter.Some(avp.JuniperVerbosityLevelExtensive)
		descriptor.JuniperUnsigned32A = diameter.Some(uint32(p.Juniper.DiscoveryPage))
	}
	application := cmp.Or(step.Application, recovery.Application)
	request := diameter.NewMessage(p.Juniper.Numbers.Out(&recovery.JSDR{
		SessionID: diameter.Some(p.Edge.NewSession()), AuthApplicationID: diameter.Some(uint32(application)), OriginHost: p.Edge.Host, OriginRealm: p.Edge.Realm,
		DestinationRealm: diameter.Some(to.Realm), DestinationHost: diameter.Some(to.Host), JuniperDiscoveryDescriptor: diameter.Some(descriptor),
	}))
	request.Application = application
	answer, err := p.Edge.Exchange(ctx, request, to.Via)
	if err != nil {
		return findings, err
	}
	var jsda recovery.JSDA
	unread := jsda.Decode(p.Juniper.Numbers.In(answer), dict.Standard().Lenient())
	switch result := avp.ResultOf(answer); {
	case result != avp.ResultSuccess && result != avp.ResultLimitedSuccess:
		_, err = login.Judge(answer)
		findings.Refusal = "the router answered " + edge.Verdict(answer)
	case unread != nil:
		findings.Refusal = fmt.Sprint("its answer cannot be read: ", unread)
	case len(jsda.JuniperProvisioningDescriptor) == 0 && juniper.HasSessions(answer.Body):
		findings.Refusal = "its answer has sessions in an AVP that is not known; correct Juniper-Provisioning-Descriptor under juniper.numbers"
	case result == avp.ResultSuccess:
		findings.Progress = login.Complete
	}
	for i := range jsda.JuniperProvisioningDescriptor {
		found := foundOf(&jsda.JuniperProvisioningDescriptor[i])
		if findings.Sessions = append(findings.Sessions, found); found.Session == "" {
			findings.Refusal = "its answer describes a session without Session-Id"
		}
	}
	return findings, err
}

// foundOf takes a session that the router provisioned by itself to have none of
// our rules. Otherwise, no report says nothing of them.
func foundOf(d *avp.JuniperProvisioningDescriptor) login.Found {
	found := login.Found{Session: d.SessionID.Value, Claim: login.Claim{
		Identity:  login.NewIdentity(d.UserName.Value, d.SubscriptionID, d.NASPortID.Value, d.JuniperAgentCircuitID.Value),
		Addresses: login.Addresses(d.FramedIPAddress, d.FramedIPv6Address, d.FramedIPv6Prefix, d.DelegatedIPv6Prefix, juniper.Prefixes(diameter.NewGroup(d.Extra...))),
	}}
	found.Rules.Present = len(d.ChargingRuleReport) > 0 || d.JuniperProvisioningSource.Value == avp.JuniperProvisioningSourceLocal
	for _, report := range reportsOf(d.ChargingRuleReport) {
		if report.Status != login.Failed {
			found.Rules.Value = append(found.Rules.Value, report.Name)
		}
	}
	return found
}
