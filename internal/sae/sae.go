// Package sae serves Juniper's routers on JSRC and PTSP, as the service
// activation engine. It translates their messages to and from the one session
// of package login, and decides nothing itself.
package sae

import (
	"cmp"
	"net/netip"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/jsrc"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/internal/config"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/juniper"
	"github.com/tollgate/tollgate/internal/login"
)

// An SAE answers on both applications.
type SAE struct {
	Edge    *edge.Edge
	Logins  *login.Table
	Juniper config.Juniper
}

var applications = map[login.Dialect]diameter.ApplicationID{login.JSRC: jsrc.Application, login.PTSP: jsrc.PTSP}

// Applications gives the node its handlers.
func (s *SAE) Applications() (list []peer.Application) {
	for _, dialect := range []login.Dialect{login.JSRC, login.PTSP} {
		d := speaker{s, dialect}
		list = append(list, peer.Application{
			ID: applications[dialect], Vendor: avp.VendorJuniper, SupportedVendors: []diameter.VendorID{avp.VendorJuniper},
			Handlers: map[diameter.Command]peer.Handler{jsrc.CommandAA: d.authorize, jsrc.CommandAC: d.account, jsrc.CommandSR: d.query, jsrc.CommandST: d.terminate},
		})
	}
	return list
}

// A speaker is the SAE in one dialect.
type speaker struct {
	*SAE
	dialect login.Dialect
}

var success = avp.ResultSuccess.Code()

// resultOf keeps to the codes that the manuals list.
func resultOf(_ login.Dialect, cause login.Cause, _ *peer.Request) diameter.Result {
	if cause == login.UnknownSession {
		return avp.ResultUnknownSessionID
	}
	return avp.ResultUnableToComply
}

func (s speaker) decode(r *peer.Request, into peer.Decodable) bool {
	r.Message = s.Juniper.Numbers.In(r.Message)
	return r.Decode(into)
}

// decide answers with granted's message, unless the request is refused.
func (s speaker) decide(r *peer.Request, from edge.Origin, decision func(*engine.Tx, *login.Envelope) login.Outcome, granted func(login.Outcome) diameter.Typed) {
	caller, ok := s.Edge.Caller(r, from)
	if !ok {
		return
	}
	id := edge.Identify(r.Message, avp.KeySessionID, avp.KeyUserName, avp.KeyFramedIPAddress, avp.KeyJuniperRequestType, avp.KeyJuniperSynchronizationType)
	e := &login.Envelope{Session: from.Session, ID: id, Dialect: s.dialect, Caller: caller}
	s.Logins.Answer(r, e, func(tx *engine.Tx) login.Outcome { return decision(tx, e) }, resultOf,
		func(o *login.Outcome, to *diameter.Encoder) { s.Juniper.Numbers.Out(granted(*o)).EncodeAVPs(to) })
}

func (s speaker) authorize(r *peer.Request) {
	var aar jsrc.AAR
	if !s.decode(r, &aar) {
		return
	}
	decision := s.decisionOn(&aar)
	if decision == nil {
		r.Reject(diameter.Errorf(avp.ResultUnableToComply, "this Juniper-Request-Type is not known; correct its values under juniper.numbers"))
		return
	}
	from := edge.Origin{Session: aar.SessionID, Host: aar.OriginHost, Realm: aar.OriginRealm, StateID: aar.OriginStateID, RouteRecord: aar.RouteRecord}
	s.decide(r, from, decision, func(o login.Outcome) diameter.Typed {
		aaa := &jsrc.AAA{
			SessionID: aar.SessionID, AuthApplicationID: uint32(applications[s.dialect]), ResultCode: success, OriginHost: s.Edge.Host, OriginRealm: s.Edge.Realm,
			AuthRequestType: aar.AuthRequestType, JuniperRequestType: aar.JuniperRequestType, JuniperPolicyInstall: s.installs(o.Install),
			FramedIPAddress: diameter.Optional[netip.Addr]{Value: o.Address, Present: o.Address.IsValid()},
		}
		if len(o.Install) > 0 { // the router's next AAR says how they fared
			aaa.ResultCode = avp.ResultMultiRoundAuth.Code()
		}
		return aaa
	})
}

// decisionOn returns nil for a type of request that is not known.
func (s speaker) decisionOn(aar *jsrc.AAR) func(*engine.Tx, *login.Envelope) login.Outcome {
	claim := &login.Claim{
		Identity:  login.NewIdentity(aar.UserName.Value, aar.SubscriptionID, aar.NASPortID.Value, aar.JuniperAgentCircuitID.Value),
		Addresses: login.Addresses(aar.FramedIPAddress, aar.FramedIPv6Address, aar.FramedIPv6Prefix, aar.DelegatedIPv6Prefix, juniper.Prefixes(diameter.NewGroup(aar.Extra...))),
	}
	news := &login.News{Rules: reportsOf(aar.JuniperPolicySuccess, aar.JuniperPolicyFailed), Gained: claim.Addresses}
	switch aar.JuniperRequestType.Or(avp.JuniperRequestTypeProvisioning) {
	case avp.JuniperRequestTypeAddressAuthorization:
		return func(tx *engine.Tx, e *login.Envelope) login.Outcome { return s.Logins.Authorize(tx, e, claim) }
	case avp.JuniperRequestTypeProvisioning:
		news.Confirmed = s.dialect == login.PTSP && len(news.Rules) == 0
		return func(tx *engine.Tx, e *login.Envelope) login.Outcome { return s.Logins.Provision(tx, e, claim, news) }
	case avp.JuniperRequestTypeSynchronization:
		found := &login.Found{Session: aar.SessionID, Claim: *claim, Rules: diameter.Some(aar.JuniperPolicySuccess)}
		for _, policy := range aar.JuniperPolicyInstall {
			found.Rules.Value = append(found.Rules.Value, juniper.PolicyName(&policy))
		}
		return func(tx *engine.Tx, e *login.Envelope) login.Outcome {
			outcome := s.Logins.Synchronized(tx, e, found)
			if aar.JuniperSynchronization.Value == avp.JuniperSynchronizationComplete {
				s.Logins.Completed(tx, e, aar.JuniperStateID)
			}
			return outcome
		}
	case avp.JuniperRequestTypeFamilyDeactivated:
		news.Gained, news.Lost = nil, news.Gained
		fallthrough
	case avp.JuniperRequestTypeFamilyActivated:
		return func(tx *engine.Tx, e *login.Envelope) login.Outcome { return s.Logins.Update(tx, e, news) }
	default:
		return nil
	}
}

func (s speaker) account(r *peer.Request) {
	var acr jsrc.ACR
	if !s.decode(r, &acr) {
		return
	}
	if acr.JuniperPolicyName.Present || acr.AccountingInputOctets.Present || acr.AccountingOutputOctets.Present { // beside the record, and not in it
		if len(acr.JuniperAcctRecord) == 0 {
			acr.JuniperAcctRecord = []avp.JuniperAcctRecord{{JuniperPolicyName: acr.JuniperPolicyName}}
		}
		first := &acr.JuniperAcctRecord[0]
		first.AccountingInputOctets = cmp.Or(first.AccountingInputOctets, acr.AccountingInputOctets)
		first.AccountingOutputOctets = cmp.Or(first.AccountingOutputOctets, acr.AccountingOutputOctets)
	}
	news := &login.News{Usage: usageOf(acr.JuniperAcctRecord)}
	from := edge.Origin{Session: acr.SessionID, Host: acr.OriginHost, Realm: acr.OriginRealm, StateID: acr.OriginStateID, RouteRecord: acr.RouteRecord}
	s.decide(r, from, func(tx *engine.Tx, e *login.Envelope) login.Outcome {
		for i := range news.Totals {
			news.Totals[i].Stopped = acr.AccountingRecordType.Value == avp.AccountingRecordTypeStop
			if acr.AccountingRecordType.Value == avp.AccountingRecordTypeStart {
				news.Totals[i].Start = e.ID
			}
		}
		return s.Logins.Update(tx, e, news)
	}, func(login.Outcome) diameter.Typed {
		return &jsrc.ACA{
			SessionID: acr.SessionID, ResultCode: success, OriginHost: s.Edge.Host, OriginRealm: s.Edge.Realm,
			AccountingRecordType: acr.AccountingRecordType.Or(avp.AccountingRecordTypeEvent), AccountingRecordNumber: acr.AccountingRecordNumber.Value,
		}
	})
}

func (s speaker) query(r *peer.Request) {
	var srq jsrc.SRQ
	if !s.decode(r, &srq) {
		return
	}
	cycle := srq.JuniperStateID
	from := edge.Origin{Session: cmp.Or(srq.SessionID.Value, srq.OriginHost), Host: srq.OriginHost, Realm: srq.OriginRealm, StateID: srq.OriginStateID, RouteRecord: srq.RouteRecord}
	s.decide(r, from, func(tx *engine.Tx, e *login.Envelope) (outcome login.Outcome) {
		if srq.JuniperSynchronization.Value == avp.JuniperSynchronizationComplete {
			return s.Logins.Completed(tx, e, cycle)
		}
		cycle.Value, outcome = s.Logins.Query(tx, e, srq.JuniperSynchronizationType.Value)
		cycle.Present = true
		return outcome
	}, func(login.Outcome) diameter.Typed {
		return &jsrc.SRR{
			SessionID: srq.SessionID, ResultCode: success, OriginHost: s.Edge.Host, OriginRealm: s.Edge.Realm,
			JuniperSynchronizationType: srq.JuniperSynchronizationType, JuniperStateID: cycle,
		}
	})
}

func (s speaker) terminate(r *peer.Request) {
	var str jsrc.STR
	if s.decode(r, &str) {
		s.decide(r, edge.Origin{Session: str.SessionID, Host: str.OriginHost, Realm: str.OriginRealm, StateID: str.OriginStateID, RouteRecord: str.RouteRecord},
			func(tx *engine.Tx, e *login.Envelope) login.Outcome { return s.Logins.Close(tx, e, login.Usage{}) },
			func(login.Outcome) diameter.Typed {
				return &jsrc.STA{SessionID: str.SessionID, ResultCode: success, OriginHost: s.Edge.Host, OriginRealm: s.Edge.Realm}
			})
	}
}
