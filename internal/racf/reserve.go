package racf

import (
	"cmp"
	"strings"
	"unique"

	"github.com/tollgate/tollgate/internal/admission"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/engine"
)

// Reserve handles an AAR (TS 183 017 §5.1.1, §5.1.2).
func (f *RACF) Reserve(tx *engine.Tx, req *Request) Outcome {
	r, answered := f.sessionOf(tx, req)
	if answered != nil {
		return *answered
	}
	return f.conclude(tx, r, req, f.change(tx, r, req))
}

// sessionOf returns an AAR's reservation, which for a first one is blank and in
// no table yet. Or it returns the answer to one that must have no effect.
func (f *RACF) sessionOf(tx *engine.Tx, req *Request) (*reservation, *Outcome) {
	f.withdraw(req.Session)
	f.Observe(tx, req.Caller)
	if r := f.find(req.Session); r != nil {
		if answered := f.screen(r, &req.Envelope); answered != nil || !r.aborted {
			return r, answered
		}
		return r, new(tombstone{fate: aborted}.unknownSession())
	}
	past := recall(tx, req.Session)
	if answered := past.history.find(req.ID); answered != nil {
		return nil, answered
	}
	if past.fate == ended || past.fate == aborted || req.UpdateOnly {
		return nil, new(past.unknownSession())
	}
	return &reservation{
		hold: admission.Hold{Session: strings.Clone(req.Session), Serial: uint64(f.next)}, dialect: req.Dialect, started: tx.Now,
		client: unique.Make(req.Caller.Client), history: past.history,
	}, nil
}

// conclude stores an AAR's outcome.
func (f *RACF) conclude(tx *engine.Tx, r *reservation, req *Request, outcome Outcome) Outcome {
	r.history = r.history.with(req.ID, outcome)
	switch known := f.sessions.Get(r.hold.Session) == r; {
	case known && outcome.Cause == Granted:
		f.epochs.Follow(&r.client, req.Caller.Client)
	case known:
	case outcome.Cause != Granted:
		f.remember(tx, req.Session, tombstone{fate: refused, history: r.history})
		return outcome
	default:
		if f.next++; r.dialect == Re {
			f.pulls++
		}
		f.sessions.Put(r)
		f.epochs.Add(req.Caller.Client)
	}
	if f.save(tx, r); outcome.Cause == Granted && r.dialect != Re {
		f.reviewPulls(tx, r.subscriber)
	}
	return outcome
}

// screen answers a request on a known session that must have no effect.
func (f *RACF) screen(r *reservation, e *Envelope) *Outcome {
	switch e.Subscriber = r.subscriber; {
	case !f.options.Edge.MayAct(e.Caller, r.client.Value()):
		return refuse(NotOwner, "%s", e.Caller.NotOwner())
	case e.Dialect != r.dialect:
		return refuse(NotOwner, "the session was opened on %v", r.dialect)
	}
	return r.history.find(e.ID)
}

// change applies a request to a reservation, new or old. A refusal leaves the
// reservation as it was.
func (f *RACF) change(tx *engine.Tx, r *reservation, req *Request) Outcome {
	subscriber, next, refusal := f.judge(r, req)
	if refusal == nil && !next.transit {
		refusal = f.admit(tx, r, subscriber, &next)
	}
	if refusal != nil {
		return *refusal
	}
	r.terms = next
	if enforced := f.bind(tx, r); len(req.Media) > 0 && !enforced { // or else the client hears when the router has the rules
		f.notify(tx, r, Allocated)
	}
	outcome := f.refresh(tx, r, req)
	if r.dialect == Rq && r.bundle == 0 && f.options.Edge.Own(req.Caller).Bundles && r.location.isGiven() {
		r.bundle = cmp.Or(f.attachmentAt(r.location), new(Attachment)).Number
	}
	outcome.Bundle = r.bundle
	return outcome
}

func (f *RACF) admit(tx *engine.Tx, r *reservation, subscriber *catalog.Subscriber, next *terms) *Outcome {
	victims, refusal := f.place(r, subscriber, next)
	for _, victim := range victims {
		if cut := f.sessions.Get(victim.Session); cut != nil { // or else it was only promised
			f.abort(tx, cut, NoResources, "an emergency call of "+subscriber.Name+" needs the bandwidth")
		}
	}
	return refusal
}

// place changes nothing but the ledger.
func (f *RACF) place(r *reservation, subscriber *catalog.Subscriber, next *terms) (victims []admission.Eviction, refusal *Outcome) {
	access, _ := f.catalog.Access(subscriber)
	demand := next.demand()
	short := f.ledger.Admit(&r.hold, access, demand)
	if short != nil && next.emergency && f.options.Preemption {
		victims, short = f.ledger.Preempt(&r.hold, access, demand)
	}
	if short != nil {
		return nil, refuse(NoBandwidth, "%v", short)
	}
	return victims, nil
}
