package login

import (
	"cmp"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/engine"
)

// A pending answer waits for its decision to be durable.
type pending struct {
	table    *Table
	request  *peer.Request
	envelope *Envelope
	outcome  Outcome
	resultOf func(Dialect, Cause, *peer.Request) diameter.Result
	granted  func(*Outcome, *diameter.Encoder)
}

var pendings edge.Spares[pending]

// Answer runs a decision, and answers once it is durable: with the AVPs that granted
// encodes, or with the dialect's code for the refusal.
func (t *Table) Answer(r *peer.Request, e *Envelope, decision func(*engine.Tx) Outcome,
	resultOf func(Dialect, Cause, *peer.Request) diameter.Result, granted func(*Outcome, *diameter.Encoder),
) {
	p := pendings.Take()
	*p = pending{table: t, request: r, envelope: e, resultOf: resultOf, granted: granted}
	t.Zone.Decide(func(tx *engine.Tx) {
		r.Subject = t.SubscriberOf(tx, e.Session)
		if p.outcome = t.roomFor(e); p.outcome.Cause == Granted {
			p.outcome = decision(tx)
		}
		r.Subject = cmp.Or(t.SubscriberOf(tx, e.Session), r.Subject)
	}, p.send)
}

func (p *pending) send(err error) {
	defer pendings.Return(p)
	switch r, e := p.request, p.envelope; {
	case err != nil:
		edge.Undecided(r, err)
	case p.outcome.Cause == Granted:
		r.AnswerWith(func(to *diameter.Encoder) { p.granted(&p.outcome, to) })
	default:
		result := p.resultOf(e.Dialect, p.outcome.Cause, r)
		p.table.Edge.Log.Info("request refused", "interface", e.Dialect, "session", e.Session, "origin", e.Caller.Host, "result", result.Code(), "reason", p.outcome.Reason)
		r.Fail(&diameter.Error{Result: result, Reason: p.outcome.Reason})
	}
}

// SubscriberOf names the subscriber of a live login, or nobody.
func (t *Table) SubscriberOf(_ *engine.Tx, session string) string {
	if s := t.sessions.Get(session); s != nil {
		return s.subscriber
	}
	return ""
}
