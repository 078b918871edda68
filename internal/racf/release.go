package racf

import (
	"time"

	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/store"
)

// Terminate handles an STR (TS 183 017 §5.1.3).
func (f *RACF) Terminate(tx *engine.Tx, e *Envelope) Outcome {
	f.Observe(tx, e.Caller)
	if r := f.find(e.Session); r != nil {
		if answered := f.screen(r, e); answered != nil {
			return *answered
		}
		r.history = r.history.with(e.ID, Outcome{})
		f.end(tx, r, ended)
		return Outcome{}
	}
	past := recall(tx, e.Session)
	if answered := past.history.find(e.ID); answered != nil {
		return *answered
	}
	// A node that gave up on its request ends it, and a copy may yet arrive.
	if (e.Dialect == Rq || e.Dialect == Re) && past.fate != ended {
		f.remember(tx, e.Session, tombstone{fate: ended})
	}
	return past.unknownSession()
}

// AbortPatience is how long an aborted session waits for its client. A call may
// outlast a long outage, and must still be hung up.
const AbortPatience = time.Hour

// Cut aborts a session that another node has lost. The event is [Aborted],
// [NoResources] or [SubscriberDetached].
func (f *RACF) Cut(tx *engine.Tx, session string, event Event, why string) {
	if r := f.sessions.Get(session); r != nil && event == SubscriberDetached {
		f.detach(tx, r, why)
	} else if r != nil {
		f.abort(tx, r, event, why)
	}
}

// Failed gives back the bandwidth of a component that the router does not carry.
// A client that would not hear of that, or has nothing left, loses the session.
func (f *RACF) Failed(tx *engine.Tx, session string, number uint32, why string) {
	r := f.sessions.Get(session)
	if r == nil || r.media.Find(number) == nil || r.media.Find(number).Removed() {
		return
	}
	notice := r.notice(ComponentFailed)
	notice.Component = number
	if told := f.options.Notify(tx, notice); !told || len(r.demand().Claims) == 1 {
		f.abort(tx, r, NoResources, why)
		return
	}
	f.drop(tx, r, number)
	f.options.Edge.Report(tx, r.act("media released", why), "component", number)
}

func (f *RACF) drop(tx *engine.Tx, r *reservation, component uint32) {
	r.media = r.media.Without(component)
	f.count(f.ledger, r)
	f.regate(tx, r)
	f.save(tx, r)
	f.options.Changed(tx, r.hold.Session)
	f.reviewPulls(tx, r.subscriber)
}

// abort frees the bandwidth at once, whether or not the client can be told.
func (f *RACF) abort(tx *engine.Tx, r *reservation, event Event, why string) {
	f.notify(tx, r, event)
	f.options.Edge.Report(tx, r.act("session aborted", why))
	if r.dialect == Re { // nothing follows the PIR that tells of it
		f.end(tx, r, aborted)
		return
	}
	f.unbind(tx, r)
	f.ledger.Release(&r.hold)
	f.sessions.Delete(r.hold.Session)
	f.aborted.Put(r)
	r.aborted, r.releases, r.terms = true, tx.Now.Add(AbortPatience), terms{subscriber: r.subscriber}
	f.schedule(tx, r)
	f.save(tx, r)
	f.options.Changed(tx, r.hold.Session)
	f.reviewPulls(tx, r.subscriber)
}

// detach aborts a session whose subscriber has gone. An SPDF that hears of that
// needs no ASR, which might overtake the reason.
func (f *RACF) detach(tx *engine.Tx, r *reservation, why string) {
	if f.sessions.Get(r.hold.Session) != r { // a pull ends with what authorized it
		return
	}
	if told := f.options.Notify(tx, r.notice(SubscriberDetached)); told && r.dialect == Rq {
		f.abort(tx, r, Untold, why)
	} else {
		f.abort(tx, r, Aborted, why)
	}
}

func (f *RACF) end(tx *engine.Tx, r *reservation, how fate) {
	f.unbind(tx, r)
	f.ledger.Release(&r.hold)
	tx.Cancel(&r.timer)
	f.sessions.Delete(r.hold.Session)
	f.aborted.Delete(r.hold.Session)
	f.epochs.Remove(r.client.Value())
	tx.Delete(store.Reservations, store.Serial(r.hold.Serial).Key())
	f.remember(tx, r.hold.Session, tombstone{fate: how, history: r.history})
	if f.options.Changed(tx, r.hold.Session); r.dialect == Re {
		f.pulls--
	} else {
		f.reviewPulls(tx, r.subscriber)
	}
}
