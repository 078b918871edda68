package login

import (
	"cmp"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/engine"
)

// Answer runs a decision, and answers once it is durable: with the AVPs that granted
// encodes, or with the dialect's code for the refusal.
func (t *Table) Answer(r *peer.Request, e *Envelope, decision func(*engine.Tx) Outcome,
	resultOf func(Dialect, Cause, *peer.Request) diameter.Result, granted func(*Outcome, *diameter.Encoder),
) {
	var outcome Outcome
	t.Zone.Decide(func(tx *engine.Tx) {
		before := t.SubscriberOf(tx, e.Session)
		if outcome = t.roomFor(e); outcome.Cause == Granted {
			outcome = decision(tx)
		}
		r.Subject = cmp.Or(t.SubscriberOf(tx, e.Session), before)
	}, func(err error) {
		switch {
		case err != nil:
			edge.Undecided(r, err)
		case outcome.Cause == Granted:
			r.AnswerWith(func(e *diameter.Encoder) { granted(&outcome, e) })
		default:
			result := resultOf(e.Dialect, outcome.Cause, r)
			t.Edge.Log.Info("request refused", "interface", e.Dialect, "session", e.Session, "origin", e.Caller.Host, "result", result.Code(), "reason", outcome.Reason)
			r.Fail(&diameter.Error{Result: result, Reason: outcome.Reason})
		}
	})
}

// SubscriberOf names the subscriber of a live login, or nobody.
func (t *Table) SubscriberOf(_ *engine.Tx, session string) string {
	if s := t.sessions.Get(session); s != nil {
		return s.subscriber
	}
	return ""
}
