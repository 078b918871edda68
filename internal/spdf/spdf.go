// Package spdf serves application functions on Gq' (ETSI TS 183 017) and Rx
// (3GPP TS 29.214). It translates their messages to and from the one
// reservation of package racf, and decides nothing about bandwidth itself. For
// a session that goes through a border gateway, it coordinates the two.
package spdf

import (
	"context"
	"net/netip"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/gq"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/diameter/rx"
	"github.com/tollgate/tollgate/internal/border"
	"github.com/tollgate/tollgate/internal/config"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/racf"
)

// An SPDF answers on both interfaces.
type SPDF struct {
	Edge     *edge.Edge
	Zone     *engine.Zone
	RACF     *racf.RACF
	Config   config.SPDF
	Gateways *border.Controller

	passages map[string]*passage // by Session-Id
}

// Applications gives the node its handlers.
func (s *SPDF) Applications() []peer.Application {
	vendors := []diameter.VendorID{avp.Vendor3GPP, avp.VendorETSI}
	return []peer.Application{
		{ID: gq.Application, Vendor: avp.Vendor3GPP, SupportedVendors: vendors,
			Handlers: map[diameter.Command]peer.Handler{gq.CommandAA: s.gqAAR, gq.CommandST: s.gqSTR}},
		{ID: rx.Application, Vendor: avp.Vendor3GPP, SupportedVendors: vendors,
			Handlers: map[diameter.Command]peer.Handler{rx.CommandAA: s.rxAAR, rx.CommandST: s.rxSTR}},
	}
}

// results gives each cause its code on Gq' and on Rx.
var results = map[racf.Cause]struct{ gq, rx diameter.Result }{
	racf.UnknownSession: {avp.ResultUnknownSessionID, avp.ResultUnknownSessionID},
	racf.NotOwner:       {avp.ResultAuthorizationRejected, avp.ResultAuthorizationRejected},
	racf.NoIdentity:     {avp.ResultMissingAVP, avp.ResultIPCANSessionNotAvailable},
	racf.NoAccess:       {avp.ResultAccessProfileFailure, avp.ResultIPCANSessionNotAvailable},
	racf.NotPermitted:   {avp.ResultQoSProfileFailure, avp.ResultRequestedServiceNotAuthorized},
	racf.PriorityDenied: {avp.ResultPriorityNotGranted, avp.ResultRequestedServiceNotAuthorized},
	racf.NoBandwidth:    {avp.ResultInsufficientResources, avp.ResultRequestedServiceNotAuthorized},
	racf.NotModifiable:  {avp.ResultModificationFailure, avp.ResultRequestedServiceNotAuthorized},
	racf.NoBinding:      {avp.ResultBindingFailure, avp.ResultRequestedServiceNotAuthorized},
	racf.InvalidMedia:   {avp.ResultInvalidServiceInformation, avp.ResultInvalidServiceInformation},
}

var success = diameter.Some(avp.ResultSuccess.Code())

// envelope returns false if it has rejected the request.
func (s *SPDF) envelope(r *peer.Request, dialect racf.Dialect, from edge.Origin) (racf.Envelope, bool) {
	caller, ok := s.Edge.Caller(r, from)
	id := edge.Identify(r, avp.KeyMediaComponentDescription, avp.KeyAuthorizationLifetime, avp.KeyBindingInformation)
	return racf.Envelope{Session: from.Session, ID: id, Dialect: dialect, Caller: caller}, ok
}

// A request is an AAR or an STR on its way to its answer.
type request struct {
	*racf.Request
	wire *peer.Request
	// granted makes the answer to one that is not refused.
	granted func() diameter.Typed
	outcome racf.Outcome

	news            border.News
	inputs, outputs []netip.AddrPort
}

// answer is called once the request's last decision is durable, or never will be.
func (s *SPDF) answer(req *request, err error) {
	switch {
	case err != nil:
		edge.Undecided(req.wire, err)
	case req.outcome.Cause == racf.Granted:
		req.wire.Answer(req.granted())
	default:
		s.refuse(req.wire, &req.Envelope, faultOf(req.Dialect, req.outcome))
	}
}

// decide answers in one decision, unless a gateway is concerned. Then job runs
// behind the session's earlier requests, and answers.
func (s *SPDF) decide(req *request, needsGateway bool, alone func(*engine.Tx) racf.Outcome, job func(context.Context, *passage)) {
	var queued, crowded bool
	s.Zone.Decide(func(tx *engine.Tx) {
		if !needsGateway && s.passages[req.Session] == nil {
			req.outcome = alone(tx)
			return
		}
		p := s.passageOf(req.Session)
		if queued, crowded = true, p.jobs >= maxJobs; !crowded {
			s.enqueue(tx, p, func(ctx context.Context) { job(ctx, p) })
		}
	}, func(err error) {
		if crowded {
			s.refuse(req.wire, &req.Envelope, diameter.Errorf(avp.ResultTooBusy, "%d requests of this session are waiting for a border gateway", maxJobs))
		} else if !queued || err != nil {
			s.answer(req, err)
		}
	})
}

func faultOf(dialect racf.Dialect, outcome racf.Outcome) *diameter.Error {
	fault := &diameter.Error{Result: results[outcome.Cause].gq, Reason: outcome.Reason}
	if dialect == racf.Rx {
		fault.Result = results[outcome.Cause].rx
	}
	if fault.Result == avp.ResultMissingAVP {
		fault.Reason += "; it needs User-Name or Globally-Unique-Address"
		return fault.Blame(diameter.AVP{Key: avp.KeyUserName, Flags: diameter.FlagMandatory})
	}
	return fault
}

func (s *SPDF) refuse(r *peer.Request, e *racf.Envelope, fault *diameter.Error) {
	s.Edge.Log.Info("request refused", "interface", e.Dialect, "session", e.Session, "origin", e.Caller.Host,
		"result", fault.Result.Code(), "reason", fault.Reason)
	r.Fail(fault)
}

func (s *SPDF) reserve(req *request, components []avp.MediaComponentDescription) {
	var fault *diameter.Error
	if req.Media, fault = mediaOf(components); fault != nil {
		s.refuse(req.wire, &req.Envelope, fault)
		return
	}
	s.decide(req, req.news.Binds || s.Gateways.TakesUnbound(),
		func(tx *engine.Tx) racf.Outcome { return s.RACF.Reserve(tx, req.Request) },
		func(ctx context.Context, p *passage) {
			for i := range components {
				req.news.CodecData = append(req.news.CodecData, components[i].CodecData)
			}
			(&procedure{SPDF: s, request: req, passage: p}).run(ctx)
		})
}

// terminate answers after the gateway has freed the session's ports, or has failed to.
func (s *SPDF) terminate(r *peer.Request, dialect racf.Dialect, from edge.Origin, answer diameter.Typed) {
	e, ok := s.envelope(r, dialect, from)
	if !ok {
		return
	}
	req := &request{Request: &racf.Request{Envelope: e}, wire: r, granted: func() diameter.Typed { return answer }}
	end := func(tx *engine.Tx) racf.Outcome { return s.RACF.Terminate(tx, &req.Envelope) }
	s.decide(req, false, end, func(_ context.Context, p *passage) {
		if err := s.Zone.Do(func(tx *engine.Tx) error {
			req.outcome = end(tx)
			s.enqueue(tx, p, func(context.Context) { s.answer(req, nil) })
			return nil
		}); err != nil {
			s.answer(req, err)
		}
	})
}
