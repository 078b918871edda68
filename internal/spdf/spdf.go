// Package spdf serves application functions on Gq' (ETSI TS 183 017) and Rx
// (3GPP TS 29.214), and is both ends of Rq (ES 283 026). It translates their
// messages to and from the one reservation of package racf, and decides nothing
// about bandwidth itself. It coordinates the other nodes that a request needs.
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
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/config"
	"github.com/tollgate/tollgate/internal/e4"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/enforce"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/racf"
)

// An SPDF answers on all three interfaces.
type SPDF struct {
	Edge   *edge.Edge
	Zone   *engine.Zone
	RACF   *racf.RACF
	Config config.SPDF
	// AddressRealm is that of an address that names none.
	AddressRealm string
	Gateways     *border.Controller
	Enforcer     *enforce.Enforcer
	Profiles     *e4.Server

	passages  map[string]*passage // by Session-Id
	delegated map[string]*passage // by the Session-Id on Rq
	bundles   map[bundle][]*passage
}

// Applications gives the node its handlers.
func (s *SPDF) Applications() []peer.Application {
	vendors := []diameter.VendorID{avp.Vendor3GPP, avp.VendorETSI}
	return []peer.Application{
		{ID: gq.Application, Vendor: avp.Vendor3GPP, SupportedVendors: vendors,
			Handlers: map[diameter.Command]peer.Handler{
				gq.CommandAA: s.gqAAR, gq.CommandST: s.gqSTR,
				gq.CommandRA: s.Edge.Offer(gq.Application, gq.CommandRA, s.rqRAR), gq.CommandAS: s.Edge.Offer(gq.Application, gq.CommandAS, s.rqASR),
			}},
		{ID: rx.Application, Vendor: avp.Vendor3GPP, SupportedVendors: vendors,
			Handlers: map[diameter.Command]peer.Handler{rx.CommandAA: s.rxAAR, rx.CommandST: s.rxSTR}},
	}
}

var success = diameter.Some(avp.ResultSuccess.Code())

// envelope returns false if it has rejected the request.
func (s *SPDF) envelope(r *peer.Request, dialect racf.Dialect, from edge.Origin) (racf.Envelope, bool) {
	caller, ok := s.Edge.Caller(r, from)
	id := edge.Identify(r.Message, avp.KeyMediaComponentDescription, avp.KeyAuthorizationLifetime, avp.KeyBindingInformation)
	if ok && dialect == racf.Gq && s.Edge.Own(caller).Role == config.RoleSPDF {
		dialect = racf.Rq
	}
	return racf.Envelope{Session: from.Session, ID: id, Dialect: dialect, Caller: caller}, ok
}

// A request is an AAR or an STR on its way to its answer.
type request struct {
	racf.Request
	wire *peer.Request
	// granted encodes the answer to one that is not refused.
	granted  func(*SPDF, *request, *diameter.Encoder)
	features []avp.SupportedFeatures
	outcome  racf.Outcome
	// fetches says that a CLF is to be asked first.
	fetches bool
	// queued says that it waits behind its session's earlier requests, and crowded that too many do.
	queued, crowded bool

	news            border.News
	inputs, outputs []netip.AddrPort
}

var requests edge.Spares[request]

// newRequest returns one that [SPDF.decide] gives back, unless it has to wait for other nodes.
func newRequest(r request) *request {
	req := requests.Take()
	r.Media = req.Media[:0]
	*req = r
	return req
}

// answer is called once the request's last decision is durable, or never will be.
func (s *SPDF) answer(req *request, err error) {
	switch req.wire.Subject = req.Subscriber; {
	case err != nil:
		edge.Undecided(req.wire, err)
	case req.outcome.Cause == racf.Granted:
		req.wire.AnswerWith(func(e *diameter.Encoder) { req.granted(s, req, e) })
	default:
		s.refuse(req.wire, &req.Envelope, req.outcome.Fault(req.Dialect))
	}
}

func crowded() *diameter.Error {
	return diameter.Errorf(avp.ResultTooBusy, "%d requests of this session are waiting for another node", maxJobs)
}

// decide answers in one decision, unless other nodes are concerned. Then job runs
// behind the session's earlier requests, if fewer than places wait, and answers.
func (s *SPDF) decide(req *request, places int, needsOthers func(*engine.Tx) bool, alone func(*engine.Tx) racf.Outcome, job func(*SPDF, context.Context, *request, *passage)) {
	s.Zone.Decide(func(tx *engine.Tx) {
		if !needsOthers(tx) && s.passages[req.Session] == nil {
			req.outcome = alone(tx)
			return
		}
		p := s.passageOf(req.Session)
		if req.queued, req.crowded = true, p.jobs >= places; !req.crowded {
			s.enqueue(tx, p, func(ctx context.Context) { job(s, ctx, req, p) })
		}
	}, func(err error) {
		if req.crowded {
			s.refuse(req.wire, &req.Envelope, crowded())
		} else if !req.queued || err != nil {
			s.answer(req, err)
		}
		if !req.queued && err == nil {
			requests.Return(req)
		}
	})
}

func (s *SPDF) refuse(r *peer.Request, e *racf.Envelope, fault *diameter.Error) {
	s.Edge.Log.Info("request refused", "interface", e.Dialect, "session", e.Session, "origin", e.Caller.Host, "subscriber", e.Subscriber,
		"result", fault.Result.Code(), "reason", fault.Reason)
	r.Fail(fault)
}

func (s *SPDF) reserve(req *request, components []avp.MediaComponentDescription) {
	var fault *diameter.Error
	if req.Media, fault = mediaOf(components, req.Media); fault != nil {
		s.refuse(req.wire, &req.Envelope, fault)
		return
	}
	req.news.CodecData = codecsOf(components)
	s.decide(req, maxJobs,
		func(tx *engine.Tx) bool {
			delegates := s.racfFor(&req.Request) != ""
			req.fetches = !delegates && s.Profiles.HasCLF() && s.RACF.NeedsProfile(tx, &req.Request)
			return delegates || req.fetches || req.news.Binds || s.Gateways.TakesUnbound() || s.RACF.HasRCEFs(tx)
		},
		func(tx *engine.Tx) racf.Outcome { return s.RACF.Reserve(tx, &req.Request) }, (*SPDF).reserveWithOthers)
}

func (s *SPDF) reserveWithOthers(ctx context.Context, req *request, p *passage) {
	(&procedure{SPDF: s, request: req, passage: p}).run(ctx)
}

// terminate answers after the other nodes have freed what they held, or have failed to.
func (s *SPDF) terminate(r *peer.Request, dialect racf.Dialect, from edge.Origin, granted func(*SPDF, *request, *diameter.Encoder)) {
	e, ok := s.envelope(r, dialect, from)
	if !ok {
		return
	}
	req := newRequest(request{Request: racf.Request{Envelope: e}, wire: r, granted: granted})
	// It has places of its own in the queue, since an AF may not ask twice.
	s.decide(req, 2*maxJobs, func(tx *engine.Tx) bool { return s.Enforcer.Has(tx, req.Session) },
		func(tx *engine.Tx) racf.Outcome { return s.RACF.Terminate(tx, &req.Envelope) }, (*SPDF).terminateWithOthers)
}

func (s *SPDF) terminateWithOthers(_ context.Context, req *request, p *passage) {
	if err := s.Zone.Do(func(tx *engine.Tx) error {
		req.outcome = s.RACF.Terminate(tx, &req.Envelope)
		s.enqueue(tx, p, func(ctx context.Context) {
			s.Enforcer.Settle(ctx, p.session)
			s.answer(req, nil)
		})
		return nil
	}); err != nil {
		s.answer(req, err)
	}
}

// Adopt takes the RACF and its enforcer to a new catalog.
func (s *SPDF) Adopt(tx *engine.Tx, next *catalog.Catalog) {
	s.RACF.Adopt(tx, next)
	s.Enforcer.Adopt(tx, next)
}

// Connected is told of a peer that has opened, which may be an AF, a RACF or an RCEF.
func (s *SPDF) Connected(tx *engine.Tx, p *peer.Peer) {
	caller := s.Edge.Self(p)
	s.RACF.Observe(tx, caller)
	s.regained(tx, caller)
	s.Enforcer.Connected(tx, p.Host)
}

// Knows is [racf.RACF.Knows] for a session or its counterpart on Rq or Re.
func (s *SPDF) Knows(tx *engine.Tx, session string) (live, ended bool) {
	live, ended = s.RACF.Knows(tx, session)
	return live || s.passages[session] != nil || s.delegated[session] != nil || s.Enforcer.Knows(tx, session), ended
}
