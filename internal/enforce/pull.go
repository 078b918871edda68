package enforce

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/re"
	"github.com/tollgate/tollgate/internal/config"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/media"
	"github.com/tollgate/tollgate/internal/racf"
)

// ccr serves an RCEF's request for a flow (TS 183 048 §6.4), and its report on pushed rules.
func (e *Enforcer) ccr(call edge.Call) {
	var ccr re.CCR
	if !call.Decode(&ccr) {
		return
	}
	if fault := e.Edge.NeedRole(call.Caller, config.RoleRCEF); fault != nil {
		call.Fail(fault)
		return
	}
	req, fault := requestOf(&ccr, call.Caller)
	cca := &re.CCA{
		SessionID: ccr.SessionID, AuthApplicationID: uint32(re.Application), OriginHost: e.Edge.Host, OriginRealm: e.Edge.Realm,
		ResultCode: diameter.Some(avp.ResultSuccess.Code()), CCRequestType: ccr.CCRequestType, CCRequestNumber: ccr.CCRequestNumber, OriginStateID: diameter.Some(e.Edge.StateID),
	}
	e.Zone.Decide(func(tx *engine.Tx) {
		if p := e.bySession[ccr.SessionID]; p != nil {
			fault = e.reported(tx, p, &ccr, call.Caller)
		} else if fault == nil {
			fault = e.pull(tx, req, &ccr, cca).Fault(racf.Re)
		}
	}, func(err error) {
		switch {
		case err != nil:
			call.Fail(edge.TooBusy(err))
		case fault != nil:
			e.Edge.Log.Info("request refused", "interface", racf.Re, "session", ccr.SessionID, "origin", call.Host, "result", fault.Result.Code(), "reason", fault.Reason)
			call.Fail(fault)
		default:
			call.Answer(cca)
		}
	})
}

// requestOf makes a component of each flow that is asked for.
func requestOf(ccr *re.CCR, caller edge.Caller) (*racf.Request, *diameter.Error) {
	req := &racf.Request{
		Envelope:   racf.Envelope{Session: ccr.SessionID, ID: edge.RequestID(ccr.CCRequestType)<<32 | edge.RequestID(ccr.CCRequestNumber), Dialect: racf.Re, Caller: caller},
		UpdateOnly: ccr.CCRequestType != avp.CCRequestTypeInitial,
	}
	whole := avp.TrafficFlow{
		FlowDescription: ccr.FlowDescription, FlowStatus: ccr.FlowStatus, QoSInformation: ccr.QoSInformation, UserName: ccr.UserName,
		LogicalAccessID: ccr.LogicalAccessID, FramedIPAddress: ccr.FramedIPAddress, FramedIPv6Prefix: ccr.FramedIPv6Prefix, AddressRealm: ccr.AddressRealm,
	}
	for _, flow := range append([]avp.TrafficFlow{whole}, ccr.TrafficFlow...) {
		if req.Who == (racf.Identity{}) {
			req.Who = racf.Identity{UserName: flow.UserName.Value, Line: flow.LogicalAccessID.Value, Location: racf.LocationOf(flow.FramedIPAddress, flow.FramedIPv6Prefix, flow.AddressRealm.Value)}
		}
		qos := &flow.QoSInformation.Value
		c := media.Component{
			Number: uint32(len(req.Media) + 1), Type: diameter.Some(avp.MediaTypeData), Status: flow.FlowStatus, Flows: []media.Flow{{Number: 1}},
			Requested: media.Requested{Up: qos.MaxRequestedBandwidthUL, Down: qos.MaxRequestedBandwidthDL},
		}
		for _, text := range flow.FlowDescription {
			gate, err := media.ParseGate(text)
			if err != nil || gate.Denies {
				return nil, diameter.Errorf(avp.ResultFilterRestrictions, "Flow-Description %.200q: %v", text, cmp.Or(err, errDenies))
			}
			c.Flows[0].Filters = append(c.Flows[0].Filters, gate.Filters...)
		}
		for range c.Multicast {
			c.Type.Value, c.Requested.Down.Present = avp.MediaTypeVideo, true // the catalog has the rate
		}
		if len(flow.FlowDescription) > 0 {
			req.Media = append(req.Media, c)
		}
	}
	if len(req.Media) == 0 && !req.UpdateOnly {
		return nil, diameter.Errorf(avp.ResultMissingAVP, "the request names no flow").Blame(diameter.AVP{Key: avp.KeyFlowDescription, Flags: diameter.FlagMandatory})
	}
	return req, nil
}

var errDenies = errors.New("only the action permit is allowed")

func (e *Enforcer) pull(tx *engine.Tx, req *racf.Request, ccr *re.CCR, cca *re.CCA) racf.Outcome {
	if ccr.CCRequestType == avp.CCRequestTypeTermination || len(failedRules(ccr.PolicyRuleReport)) > 0 {
		return e.RACF.Terminate(tx, &req.Envelope)
	}
	rulesNow := func() []racf.Rule {
		if grant := e.RACF.Grant(tx, req.Session); grant != nil {
			return grant.Policy().Rules
		}
		return nil
	}
	before := rulesNow()
	outcome := e.RACF.Reserve(tx, req)
	after := rulesNow()
	cca.PolicyRuleInstall, cca.PolicyRuleRemove = installing(after), removing(missing(before, after))
	return outcome
}

// reported takes an RCEF's word that pushed rules are gone.
func (e *Enforcer) reported(tx *engine.Tx, p *push, ccr *re.CCR, caller edge.Caller) *diameter.Error {
	if !e.Edge.MayAct(caller, e.Edge.Neighbour(p.rcef)) {
		return diameter.Errorf(avp.ResultAuthorizationRejected, "%s", caller.NotOwner())
	}
	names, why := failedRules(ccr.PolicyRuleReport), "it has ended the session"
	if ccr.CCRequestType == avp.CCRequestTypeTermination {
		names, p.unsure = slices.Sorted(maps.Keys(p.rules)), true
	} else if len(names) > 0 {
		why = fmt.Sprint("it reports ", ccr.PolicyRuleReport[0].RuleFailureCode.Or(avp.RuleFailureCodePCEFMalfunction))
	}
	for _, name := range names {
		if rule, known := p.rules[name]; known {
			p.rules[name] = installed{component: rule.component}
			e.lose(tx, p, rule.component, why)
		}
	}
	e.save(tx, p)
	e.Changed(tx, p.owner)
	return nil
}

// Revise sends a pull its new rules. The catalog's version numbers the request, so that an older one cannot overtake it.
func (e *Enforcer) Revise(tx *engine.Tx, rcef edge.Client, session string, version uint32, before, after []racf.Rule) {
	pir := e.request(rcef, session, avp.PIRequestTypeUpdate, version)
	pir.PolicyRuleInstall, pir.PolicyRuleRemove = installing(after), removing(missing(before, after))
	e.Edge.Post(tx, rcef, pir, edge.ReleasePatience)
}

// Notify takes a pulled channel's rules away when its reservation is aborted.
func (e *Enforcer) Notify(tx *engine.Tx, n racf.Notice) (sent bool) {
	if n.Event >= racf.Aborted {
		e.Edge.Post(tx, n.Client, e.request(n.Client, n.Session, avp.PIRequestTypeTermination, 0), edge.ReleasePatience)
	}
	return n.Event >= racf.Aborted
}
