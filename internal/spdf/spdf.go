// Package spdf serves application functions on Gq' (ETSI TS 183 017) and Rx
// (3GPP TS 29.214). It translates their messages to and from the one
// reservation of package racf, and decides nothing about bandwidth itself.
package spdf

import (
	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/gq"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/diameter/rx"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/racf"
)

// An SPDF answers on both interfaces.
type SPDF struct {
	Edge *edge.Edge
	Zone *engine.Zone
	RACF *racf.RACF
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
	racf.InvalidMedia:   {avp.ResultInvalidServiceInformation, avp.ResultInvalidServiceInformation},
}

var success = diameter.Some(avp.ResultSuccess.Code())

// envelope returns false if it has rejected the request.
func (s *SPDF) envelope(r *peer.Request, dialect racf.Dialect, from edge.Origin) (racf.Envelope, bool) {
	caller, ok := s.Edge.Caller(r, from)
	id := edge.Identify(r, avp.KeyMediaComponentDescription, avp.KeyAuthorizationLifetime)
	return racf.Envelope{Session: from.Session, ID: id, Dialect: dialect, Caller: caller}, ok
}

// decide answers once the decision is durable: with granted's message, or
// with the refusal's code and reason.
func (s *SPDF) decide(r *peer.Request, e *racf.Envelope, decision func(*engine.Tx) racf.Outcome, granted func(racf.Outcome) diameter.Typed) {
	var outcome racf.Outcome
	s.Zone.Decide(func(tx *engine.Tx) { outcome = decision(tx) }, func(err error) {
		switch {
		case err != nil:
			edge.Undecided(r, err)
		case outcome.Cause == racf.Granted:
			r.Answer(granted(outcome))
		default:
			s.refuse(r, e, faultOf(e.Dialect, outcome))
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

func (s *SPDF) reserve(r *peer.Request, req *racf.Request, components []avp.MediaComponentDescription, granted func(racf.Outcome) diameter.Typed) {
	var fault *diameter.Error
	if req.Media, fault = mediaOf(components); fault != nil {
		s.refuse(r, &req.Envelope, fault)
		return
	}
	s.decide(r, &req.Envelope, func(tx *engine.Tx) racf.Outcome { return s.RACF.Reserve(tx, req) }, granted)
}

func (s *SPDF) terminate(r *peer.Request, dialect racf.Dialect, from edge.Origin, answer diameter.Typed) {
	if e, ok := s.envelope(r, dialect, from); ok {
		s.decide(r, &e, func(tx *engine.Tx) racf.Outcome { return s.RACF.Terminate(tx, &e) }, func(racf.Outcome) diameter.Typed { return answer })
	}
}
