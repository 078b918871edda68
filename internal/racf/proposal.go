package racf

import (
	"slices"

	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/media"
)

// Propose judges an AAR by everything but bandwidth, and changes no terms. It
// returns what would be granted, or else the answer. A request that needs
// another node's consent goes on to [RACF.Promise], and ends in [RACF.Reserve]
// or [RACF.Refuse].
func (f *RACF) Propose(tx *engine.Tx, req *Request) (*Grant, Outcome) {
	r, answered := f.sessionOf(tx, req)
	if answered != nil {
		return nil, *answered
	}
	_, next, refusal := f.judge(r, req)
	if refusal != nil {
		return nil, f.conclude(tx, r, req, *refusal)
	}
	return f.grantOf(r, &next), Outcome{}
}

// Refusal makes an outcome for [RACF.Refuse].
func Refusal(cause Cause, reason string) *Outcome { return refuse(cause, "%s", reason) }

// Refuse answers a request with another node's refusal, now and when it is
// repeated. A session that cannot be committed at all gives its bandwidth back.
func (f *RACF) Refuse(tx *engine.Tx, req *Request, refusal *Outcome) Outcome {
	r, answered := f.sessionOf(tx, req)
	if answered != nil {
		return *answered
	}
	outcome := f.conclude(tx, r, req, *refusal)
	if refusal.Cause == CommitFailed && f.sessions.Get(req.Session) == r && !slices.ContainsFunc(r.media, func(c media.Component) bool { return c.Committed }) {
		f.abort(tx, r, Untold, refusal.Reason)
	}
	return outcome
}

// Promise holds the bandwidth of a request until its next step, beside what the
// session has. It returns the refusal if there is no room. A promise is only in
// memory, so a crash undoes it, and it pre-empts nobody for a call that may yet fail.
func (f *RACF) Promise(tx *engine.Tx, req *Request) *Outcome {
	r, answered := f.sessionOf(tx, req)
	if answered != nil {
		return answered
	}
	subscriber, next, refusal := f.judge(r, req)
	if refusal != nil || next.transit {
		return refusal
	}
	access, _ := f.catalog.Access(subscriber)
	if short := f.ledger.Check(&r.hold, access, next.demand()); short != nil && (!next.emergency || !f.options.Preemption) {
		return refuse(NoBandwidth, "%v", short)
	}
	// Old and new together may not fit where the new alone does. Then it takes its chance.
	if f.ledger.Admit(&r.hold, access, r.demand().Covering(next.demand())) == nil {
		f.promised[r.hold.Session] = r
	}
	return nil
}

// withdraw ends a session's promise, if it has one.
func (f *RACF) withdraw(session string) {
	r := f.promised[session]
	if r == nil {
		return
	}
	if delete(f.promised, session); f.sessions.Get(session) == r {
		f.count(f.ledger, r)
	} else {
		f.ledger.Release(&r.hold)
	}
}

// withoutPromises lets look see the ledger as the store would have it.
func (f *RACF) withoutPromises(look func()) {
	var restore []func()
	for session, r := range f.promised {
		if at, held := r.hold.Access(); held {
			demand := r.hold.Demand()
			restore = append(restore, func() {
				f.ledger.Force(&r.hold, at, demand)
				f.promised[session] = r
			})
		}
		f.withdraw(session)
	}
	look()
	for _, again := range restore {
		again()
	}
}
