package login

import (
	"encoding/binary"
	"fmt"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/store"
)

// speaker returns the router of a request about all of its sessions, and for a
// copy of a request, the cycle that the first was told.
func (t *Table) speaker(tx *engine.Tx, e *Envelope) (r *router, repeated diameter.Optional[uint32], refusal Outcome) {
	t.observe(tx, e.Caller)
	if r = t.routers[keyOf(e.Caller.Host, e.Dialect)]; r != nil && !t.Edge.MayAct(e.Caller, r.client) {
		return nil, repeated, refuse(NotOwner, "%s", e.Caller.NotOwner())
	}
	if note, known := tx.Recall(store.Routers, fmt.Sprint(e.ID)); known {
		repeated = diameter.Some(binary.BigEndian.Uint32(note))
	}
	return t.routerOf(tx, e), repeated, Outcome{}
}

func heard(tx *engine.Tx, e *Envelope, cycle uint32) {
	tx.Remember(store.Routers, fmt.Sprint(e.ID), binary.BigEndian.AppendUint32(nil, cycle))
}

// Event handles JSER.
func (t *Table) Event(tx *engine.Tx, e *Envelope, event avp.JuniperEventType, application diameter.ApplicationID) Outcome {
	r, repeated, refusal := t.speaker(tx, e)
	if r == nil || repeated.Present || event == avp.JuniperEventTypeWatchdog {
		return refusal
	}
	heard(tx, e, 0)
	rose := e.Caller.StateID > r.stateID
	r.stateID, r.application = e.Caller.StateID, application
	t.saveRouter(tx, r)
	t.Edge.Inform(tx, "router event", "host", r.client.Host, "event", event)
	switch {
	case event == avp.JuniperEventTypeColdBoot:
		t.begin(tx, r)
		r.sync.tally.Dropped = t.purge(tx, r, "the router restarted", func(*session) bool { return true })
		t.finish(tx, r, "a cold boot")
	case event != avp.JuniperEventTypeAreYouThere || rose: // a survey does no harm, whatever an unknown event means
		rebooted := r.sync.active && r.sync.rebooted || event == avp.JuniperEventTypeWarmBoot
		t.synchronize(tx, r)
		r.sync.rebooted = rebooted
	}
	t.hurry(tx, r)
	return Outcome{}
}

// Query handles an SRQ that starts a synchronization, and returns its cycle.
func (t *Table) Query(tx *engine.Tx, e *Envelope, kind avp.JuniperSynchronizationType) (uint32, Outcome) {
	r, repeated, refusal := t.speaker(tx, e)
	if r == nil || repeated.Present {
		return repeated.Value, refusal
	}
	t.begin(tx, r)
	heard(tx, e, r.sync.cycle)
	if r.sync.fast = kind == avp.JuniperSynchronizationTypeFast; kind == avp.JuniperSynchronizationTypeNoState {
		t.sweep(tx, r)
	} else {
		t.listen(tx, r)
	}
	t.hurry(tx, r)
	return r.sync.cycle, Outcome{}
}

// Synchronized handles the AAR by which a router tells of one session.
func (t *Table) Synchronized(tx *engine.Tx, e *Envelope, found *Found) Outcome {
	r, _, refusal := t.speaker(tx, e)
	if r == nil {
		return refusal
	}
	if r.sync.active {
		t.listen(tx, r)
	}
	return t.reconcile(tx, e, found, tx.Now)
}

// Completed handles a router's word that it has told of every session.
func (t *Table) Completed(tx *engine.Tx, e *Envelope, cycle diameter.Optional[uint32]) Outcome {
	r, _, refusal := t.speaker(tx, e)
	switch {
	case r == nil || !r.sync.active || r.sync.due:
	case t.catalog.Whole().IsZoned(): // each zone counts its own cycles
		t.doubtRest(tx, r, "the router may have spoken of another zone's synchronization")
	case cycle.Or(r.sync.cycle) == r.sync.cycle:
		t.sweep(tx, r)
	}
	return refusal
}
