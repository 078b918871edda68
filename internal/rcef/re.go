package rcef

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/diameter/re"
	"github.com/tollgate/tollgate/internal/config"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/store"
)

// Handler serves PIR, to peers and to this process's RACF.
func (r *RCEF) Handler() peer.Handler { return r.Edge.Offer(re.Application, re.CommandPI, r.pir) }

func (r *RCEF) pir(call edge.Call) {
	var pir re.PIR
	if !call.Decode(&pir) {
		return
	}
	if fault := r.Edge.NeedRole(call.Caller, config.RoleRACF); fault != nil {
		call.Fail(fault)
		return
	}
	pia := &re.PIA{
		SessionID: pir.SessionID, OriginHost: r.Edge.Host, OriginRealm: r.Edge.Realm, PIRequestType: pir.PIRequestType, PIRequestNumber: pir.PIRequestNumber,
		ResultCode: diameter.Some(avp.ResultSuccess.Code()), OriginStateID: diameter.Some(r.Edge.StateID),
	}
	if err := r.submit(func(b *batch) func(error) {
		refusal := r.push(b, &pir, call.Caller, pia)
		return func(err error) { r.answer(call, pia, refusal, err) }
	}); err != nil {
		call.Fail(diameter.Errorf(avp.ResultTooBusy, "%v", err))
	}
}

func (r *RCEF) answer(call edge.Call, pia *re.PIA, refusal, err error) {
	if err != nil && !errors.As(err, new(kernelError)) {
		call.Fail(edge.TooBusy(err))
		return
	}
	if err != nil && pia.PIRequestType == avp.PIRequestTypeTermination { // it was taken back with others' rules
		call.Fail(diameter.Errorf(avp.ResultTooBusy, "%v", err))
		return
	}
	if err != nil {
		refusal = refuse("", avp.RuleFailureCodePCEFMalfunction, "%v", err)
	}
	fault, ofRule := errors.AsType[*failure](refusal)
	switch {
	case refusal == nil:
	case !ofRule:
		call.Fail(refusal)
		return
	default:
		r.Edge.Log.Info("rules refused", "session", pia.SessionID, "rule", fault.rule, "reason", fault.reason)
		pia.ResultCode, pia.ExperimentalResult = edge.Result(fault.result)
		if pia.ErrorMessage = diameter.Some(strings.ToValidUTF8(fault.reason, "?")); fault.rule != "" {
			pia.PolicyRuleReport = report([]string{fault.rule}, fault.code)
		}
	}
	call.Answer(pia)
}

func report(names []string, code avp.RuleFailureCode) []avp.PolicyRuleReport {
	return []avp.PolicyRuleReport{{PolicyRuleName: names, PolicyRuleStatus: diameter.Some(avp.PolicyRuleStatusInactive), RuleFailureCode: diameter.Some(code)}}
}

// push carries out a PIR, all of it or none.
func (r *RCEF) push(b *batch, pir *re.PIR, from edge.Caller, pia *re.PIA) error {
	r.observe(b, from)
	id := strings.Clone(pir.SessionID)
	s := r.sessions[id]
	switch kind := pir.PIRequestType; {
	case s != nil && !r.Edge.MayAct(from, s.racf):
		return diameter.Errorf(avp.ResultAuthorizationRejected, "%s", from.NotOwner())
	case kind == avp.PIRequestTypeTermination:
		// A copy of the first request may yet arrive, and must not open the session again.
		r.Zone.Decide(func(tx *engine.Tx) { tx.Remember(store.Rules, id, nil) }, nil)
		if s == nil {
			return diameter.Errorf(avp.ResultUnknownSessionID, "there is no such session")
		}
		r.set(b, id, nil)
		return nil
	case s == nil && (kind != avp.PIRequestTypeInitial || r.hasEnded(id)):
		return diameter.Errorf(avp.ResultUnknownSessionID, "there is no such session")
	case s == nil:
		r.serial++
		client := from.Client
		client.Host, client.Realm = strings.Clone(client.Host), strings.Clone(client.Realm)
		s = &session{id: id, serial: r.serial, racf: client, line: strings.Clone(pir.LogicalAccessID.Value)}
	case kind == avp.PIRequestTypeQuery:
		pia.PolicyRuleName = slices.Sorted(maps.Keys(s.rules))
		return nil
	case pir.PIRequestNumber < s.next: // it is repeated, or a later one has overtaken it
		return nil
	}
	next, fault := r.with(*s, pir.PolicyRuleRemove, pir.PolicyRuleInstall, []byte(pir.ToSTrafficClass.Value))
	if fault != nil {
		return fault
	}
	next.next = pir.PIRequestNumber + 1
	r.set(b, id, next)
	return nil
}

func (r *RCEF) hasEnded(id string) (ended bool) {
	r.Zone.Decide(func(tx *engine.Tx) { _, ended = tx.Recall(store.Rules, id) }, nil)
	return ended
}

func (r *RCEF) ccr(s *session, kind avp.CCRequestType) *re.CCR {
	ccr := &re.CCR{
		SessionID: s.id, AuthApplicationID: uint32(re.Application), OriginHost: r.Edge.Host, OriginRealm: r.Edge.Realm, DestinationRealm: s.racf.Realm,
		DestinationHost: diameter.Some(s.racf.Host), ServiceContextID: r.ServiceContext, CCRequestType: kind, CCRequestNumber: s.reports,
		LogicalAccessID: edge.Given(s.line), OriginStateID: diameter.Some(r.Edge.StateID),
	}
	if kind == avp.CCRequestTypeTermination {
		ccr.TerminationCause = diameter.Some(avp.TerminationCauseLogout)
	}
	return ccr
}

// abandon drops a session's rules, and tells its RACF (TS 183 048 §5.3.2). A pull ends with them.
func (r *RCEF) abandon(b *batch, s *session, why avp.RuleFailureCode) {
	ccr, next := r.ccr(s, avp.CCRequestTypeTermination), (*session)(nil)
	if s.join == nil {
		if len(s.rules) == 0 {
			return
		}
		next = new(*s)
		next.rules, next.reports = nil, s.reports+1
		ccr = r.ccr(s, avp.CCRequestTypeUpdate)
		ccr.PolicyRuleReport = report(slices.Sorted(maps.Keys(s.rules)), why)
	}
	r.set(b, s.id, next)
	b.stored = append(b.stored, func(tx *engine.Tx) { r.Edge.Post(tx, s.racf, ccr, edge.ReleasePatience) })
}
