package router

import (
	"maps"
	"net/netip"
	"slices"
	"strings"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/diameter/jsrc"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/juniper"
)

// JSRC's timers are not published. Here a login is repeated until it is
// answered, and anything else is given up after the usual tries, which leaves a
// synchronization something to find.

func (r *Router) saeHandlers() map[diameter.Command]peer.Handler {
	return map[diameter.Command]peer.Handler{
		jsrc.CommandPP: r.onSession(r.profile), jsrc.CommandAS: r.onSession(r.abort), jsrc.CommandAC: r.onSession(r.poll), jsrc.CommandSR: r.queried,
	}
}

func (r *Router) application() diameter.Optional[uint32] {
	return diameter.Some(uint32(applications[r.config.Dialect]))
}

func (r *Router) aar(s *session, kind avp.JuniperRequestType) *jsrc.AAR {
	aar := &jsrc.AAR{
		SessionID: s.id, AuthApplicationID: r.application(), OriginHost: r.config.Host, OriginRealm: r.config.Realm, DestinationRealm: edge.Given(r.config.ServerRealm),
		JuniperRequestType: diameter.Some(kind), UserName: edge.Given(s.Name), NASPortID: edge.Given(s.Port), JuniperAgentCircuitID: edge.Given(s.Circuit),
	}
	aar.FramedIPAddress, aar.FramedIPv6Prefix, aar.DelegatedIPv6Prefix = s.framed()
	return aar
}

// admit sends one of a login's requests, and goes on with its answer.
func (r *Router) admit(s *session, kind avp.JuniperRequestType, then func(*jsrc.AAA)) {
	r.add(s, &job{build: func(int) diameter.Typed { return r.aar(s, kind) }, handle: func(answer diameter.Message) bool {
		if result := avp.ResultOf(answer); result != avp.ResultSuccess && result != avp.ResultMultiRoundAuth {
			r.refused(s, answer)
			return true
		}
		var aaa jsrc.AAA
		_ = aaa.Decode(answer, dict.Standard().Lenient()) // what was read of it counts
		then(&aaa)
		return true
	}})
}

func (r *Router) askAddress(s *session) {
	r.admit(s, avp.JuniperRequestTypeAddressAuthorization, func(aaa *jsrc.AAA) {
		if address := aaa.FramedIPAddress.Value; address.IsValid() {
			s.Addresses = []netip.Prefix{netip.PrefixFrom(address, address.BitLen())}
			r.say("%s has the address %v", s.Name, address)
		}
		r.provision(s)
	})
}

func (r *Router) provision(s *session) {
	r.admit(s, avp.JuniperRequestTypeProvisioning, func(aaa *jsrc.AAA) {
		s.local = false
		if r.say("%s is in", s.Name); aaa.ResultCode == avp.ResultMultiRoundAuth.Code() {
			report := r.aar(s, avp.JuniperRequestTypeProvisioning)
			r.notify(s, report)
			report.JuniperPolicySuccess, report.JuniperPolicyFailed = r.activate(s, aaa.JuniperPolicyInstall)
		}
	})
}

func (r *Router) notify(s *session, request diameter.Typed) {
	r.add(s, &job{most: tries, build: func(int) diameter.Typed { return request }, handle: func(answer diameter.Message) bool {
		r.relogin(s, answer)
		return true
	}})
}

func (r *Router) activate(s *session, policies []avp.JuniperPolicyInstall) (succeeded, failed []string) {
	for _, policy := range policies {
		definition := policy.JuniperPolicyDefinition.Value
		parts := []string{parameter("template", definition.JuniperTemplateName.Value)}
		for _, p := range definition.JuniperSubstitution {
			parts = append(parts, parameter(p.JuniperSubstitutionName.Value, p.JuniperSubstitutionValue.Value))
		}
		rule := Rule{Name: juniper.PolicyName(&policy), Detail: strings.Join(parts, ", "), counted: policy.JuniperAcctCollect.Value == avp.JuniperAcctCollectCollect}
		isNew := s.rules[rule.Name] == nil
		if !r.install(s, rule) {
			failed = append(failed, rule.Name)
			continue
		}
		if succeeded = append(succeeded, rule.Name); isNew {
			r.account(s, &rule, avp.AccountingRecordTypeStart)
		}
	}
	return succeeded, failed
}

func (rule *Rule) record() avp.JuniperAcctRecord {
	return avp.JuniperAcctRecord{JuniperPolicyName: edge.Given(rule.Name), AccountingInputOctets: diameter.Some[uint64](0), AccountingOutputOctets: diameter.Some(rule.octets)}
}

func (r *Router) account(s *session, rule *Rule, kind avp.AccountingRecordType) {
	if rule == nil || !rule.counted {
		return
	}
	s.number++
	r.notify(s, &jsrc.ACR{
		SessionID: s.id, OriginHost: r.config.Host, OriginRealm: r.config.Realm, DestinationRealm: edge.Given(r.config.ServerRealm), AcctApplicationID: r.application(),
		AccountingRecordType: diameter.Some(kind), AccountingRecordNumber: diameter.Some(s.number), JuniperAcctRecord: []avp.JuniperAcctRecord{rule.record()},
	})
}

// carry puts octets on the first service, and reports them without waiting for the interval.
func (r *Router) carry(s *session, octets uint64) {
	if len(s.rules) > 0 {
		rule := s.rules[slices.Min(slices.Collect(maps.Keys(s.rules)))]
		rule.octets += octets
		r.account(s, rule, avp.AccountingRecordTypeInterim)
	}
}

func (r *Router) stop(s *session) {
	for _, rule := range s.rules {
		r.account(s, rule, avp.AccountingRecordTypeStop)
	}
	r.synced(s)
	r.add(s, &job{most: tries, handle: func(diameter.Message) bool { r.remove(s); return true }, build: func(attempt int) diameter.Typed {
		if attempt == tries-1 {
			delete(r.sessions, s.id)
		}
		return &jsrc.STR{
			SessionID: s.id, AuthApplicationID: r.application(), OriginHost: r.config.Host, OriginRealm: r.config.Realm,
			DestinationRealm: edge.Given(r.config.ServerRealm), TerminationCause: diameter.Some(avp.TerminationCauseLogout),
		}
	}})
}

var success = avp.ResultSuccess.Code()

func (r *Router) profile(request *peer.Request, s *session) {
	var ppr jsrc.PPR
	if !request.Decode(&ppr) {
		return
	}
	ppa := &jsrc.PPA{SessionID: s.id, ResultCode: success, OriginHost: r.config.Host, OriginRealm: r.config.Realm}
	var removed []string
	for _, policy := range ppr.JuniperPolicyRemove {
		name := policy.JuniperPolicyName.Value
		r.account(s, s.rules[name], avp.AccountingRecordTypeStop)
		r.uninstall(s, name)
		removed = append(removed, name)
	}
	ppa.JuniperPolicySuccess, ppa.JuniperPolicyFailed = r.activate(s, ppr.JuniperPolicyInstall)
	if ppa.JuniperPolicySuccess = append(ppa.JuniperPolicySuccess, removed...); len(ppa.JuniperPolicyFailed) > 0 {
		ppa.ResultCode = avp.ResultUnableToComply.Code()
	}
	request.Answer(r.config.Numbers.Out(ppa))
}

func (r *Router) abort(request *peer.Request, s *session) {
	request.Answer(&jsrc.ASA{SessionID: s.id, ResultCode: success, OriginHost: r.config.Host, OriginRealm: r.config.Realm})
	r.logout(s)
}

func (r *Router) poll(request *peer.Request, s *session) {
	aca := &jsrc.ACA{
		SessionID: s.id, ResultCode: success, OriginHost: r.config.Host, OriginRealm: r.config.Realm,
		AccountingRecordType: avp.AccountingRecordTypeEvent, AccountingRecordNumber: avp.Uint32(request.Body, avp.KeyAccountingRecordNumber),
	}
	for _, rule := range s.rules {
		aca.JuniperAcctRecord = append(aca.JuniperAcctRecord, rule.record())
	}
	request.Answer(r.config.Numbers.Out(aca))
}
