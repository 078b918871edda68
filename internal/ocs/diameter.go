package ocs

import (
	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/diameter/ro"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/engine"
)

// Application gives the node its handler, and offers the OCS to the roles in this process.
func (o *OCS) Application() peer.Application {
	o.edge.Offer(ro.Application, ro.CommandCC, o.handleLocal)
	return peer.Application{
		ID: ro.Application, Vendor: avp.Vendor3GPP, SupportedVendors: []diameter.VendorID{avp.Vendor3GPP},
		Handlers: map[diameter.Command]peer.Handler{ro.CommandCC: o.handle},
	}
}

var requests edge.Spares[request]

func (o *OCS) handle(message *peer.Request) {
	r := requests.Take()
	defer requests.Return(r)
	if !message.Decode(&r.CCR) {
		return
	}
	caller, ok := o.edge.Caller(message, edge.Origin{Session: r.SessionID, Host: r.OriginHost, Realm: r.OriginRealm, StateID: r.OriginStateID, RouteRecord: r.RouteRecord})
	if !ok {
		return
	}
	if fault := r.gather(message.Message, caller, &message.Subject); fault != nil {
		message.Reject(fault)
		return
	}
	o.decide(r, message)
}

func (o *OCS) handleLocal(call edge.Call) {
	r := new(request)
	if !call.Decode(&r.CCR) {
		return
	}
	if fault := r.gather(call.Message, call.Caller, new(string)); fault != nil {
		call.Fail(fault)
		return
	}
	o.decide(r, localAsker{call})
}

// An asker takes the answer to a request.
type asker interface {
	Answer(diameter.Typed)
	Fail(error)
}

type localAsker struct{ call edge.Call }

func (c localAsker) Answer(answer diameter.Typed) { c.call.Answer(answer) }
func (c localAsker) Fail(err error)               { c.call.Fail(err) }

// An answer is all that is kept of a request until its decision is durable.
type answer struct {
	ocs             *OCS
	to              asker
	session, origin string
	subject         *string
	reply
}

func (o *OCS) decide(r *request, to asker) {
	a := &answer{ocs: o, to: to, session: r.SessionID, origin: r.OriginHost, subject: r.subject}
	o.zone.Decide(func(tx *engine.Tx) {
		a.reply = o.control(tx, r)
		a.kind, a.number = r.CCRequestType, r.CCRequestNumber
	}, a.send)
}

func (a *answer) send(err error) {
	if err != nil {
		a.to.Fail(edge.TooBusy(err))
		return
	}
	if reason := avp.Text(a.avps, avp.KeyErrorMessage); reason != "" {
		a.ocs.edge.Log.Info("request refused", "interface", "Ro", "session", a.session, "origin", a.origin, "subscriber", *a.subject,
			"type", a.kind, "result", a.result.Code(), "reason", reason)
	}
	a.to.Answer(a)
}

// Header implements [diameter.Typed].
func (*answer) Header() diameter.Header { return new(ro.CCA).Header() }

// EncodeAVPs implements [diameter.Typed].
func (a *answer) EncodeAVPs(e *diameter.Encoder) {
	o := a.ocs
	cca := ro.CCA{
		SessionID: a.session, ResultCode: a.result.Code(), OriginHost: o.edge.Host, OriginRealm: o.edge.Realm,
		AuthApplicationID: uint32(ro.Application), CCRequestType: a.kind, CCRequestNumber: a.number,
	}
	handling := avp.CreditControlFailureHandling(o.config.FailureHandling)
	switch a.kind {
	case avp.CCRequestTypeInitial:
		cca.CreditControlFailureHandling, cca.CCSessionFailover = diameter.Some(handling), diameter.Some(avp.CCSessionFailoverNotSupported)
		if o.config.SessionFailover {
			cca.CCSessionFailover.Value = avp.CCSessionFailoverSupported
		}
	case avp.CCRequestTypeEvent:
		cca.DirectDebitingFailureHandling = diameter.Some(avp.DirectDebitingFailureHandlingTerminateOrBuffer)
		if handling == avp.CreditControlFailureHandlingContinue {
			cca.DirectDebitingFailureHandling.Value = avp.DirectDebitingFailureHandlingContinue
		}
	case avp.CCRequestTypeUpdate, avp.CCRequestTypeTermination:
	}
	cca.EncodeAVPs(e)
	e.Group(a.avps)
}

func (o *OCS) reauthorize(tx *engine.Tx, s *session) {
	to := s.client.Value()
	o.edge.Post(tx, to, &ro.RAR{
		SessionID: s.id, OriginHost: o.edge.Host, OriginRealm: o.edge.Realm, DestinationRealm: to.Realm, DestinationHost: to.Host,
		AuthApplicationID: uint32(ro.Application), ReAuthRequestType: avp.ReAuthRequestTypeAuthorizeOnly,
	}, longestWait)
}

// abort leaves the session open, since its last usage is still to be reported.
func (o *OCS) abort(tx *engine.Tx, s *session, why string) {
	to := s.client.Value()
	o.edge.Post(tx, to, &ro.ASR{
		SessionID: s.id, OriginHost: o.edge.Host, OriginRealm: o.edge.Realm, DestinationRealm: to.Realm, DestinationHost: to.Host,
		AuthApplicationID: uint32(ro.Application),
	}, max(s.deadline.Sub(tx.Now), longestWait))
	s.aborted = true
	o.saveSession(tx, s)
	o.report(tx, s, "charging session aborted", why)
}

func (o *OCS) report(tx *engine.Tx, s *session, what, why string) {
	o.edge.Report(tx, edge.Act{Interface: "Ro", What: what, Session: s.id, Subscriber: s.subscriber, Reason: why}, "account", s.account.name)
}
