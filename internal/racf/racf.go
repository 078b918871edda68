// Package racf decides whether flows get bandwidth, and keeps the reservations
// (ETSI TS 183 017 §5). Gq', Rx, Rq and a pull on Re are dialects of the one
// reservation here; packages spdf and enforce translate them. Every method that takes a transaction runs in
// a decision of the zone.
package racf

import (
	"cmp"
	"iter"
	"slices"
	"strings"
	"time"
	"unique"

	"github.com/tollgate/tollgate/internal/admission"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/config"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/hashindex"
	"github.com/tollgate/tollgate/internal/media"
	"github.com/tollgate/tollgate/internal/record"
	"github.com/tollgate/tollgate/internal/store"
)

// Options are what a RACF depends on.
type Options struct {
	config.RACS
	Edge *edge.Edge
	// Notify tells a client of an event, in the decision that caused it. It
	// reports false if the client did not subscribe to it.
	Notify func(*engine.Tx, Notice) bool
	// Changed says that a session or an attachment has ended or changed, other than by an AAR.
	Changed func(tx *engine.Tx, owner string)
	// Revised says that a version of the catalog has changed the rules that an RCEF pulled.
	Revised func(tx *engine.Tx, rcef edge.Client, session string, version uint32, before, after []Rule)
	// Describe adds other nodes' parts to a session's view.
	Describe func(*Session)
	// Delegates says that some sessions may be another RACF's to admit.
	Delegates bool
	Logins    Logins
}

// A RACF is one zone's reservations.
type RACF struct {
	options  Options
	catalog  *catalog.Catalog
	ledger   *admission.Ledger
	sessions hashindex.Table[*reservation]
	// aborted await their STR, and hold nothing (RFC 6733 §8.1, Discon).
	aborted hashindex.Table[*reservation]
	// promised hold more than their terms, and need not be in sessions yet.
	promised map[string]*reservation
	// bound are by the Session-Id of their login.
	bound       map[string][]*reservation
	attachments attachments
	pulls       int // how many sessions are on Re
	epochs      edge.Epochs
	next        store.Serial
	scratch     record.Writer
}

// Load reads the reservations, and adds up the ledger from them. Their timers
// wait for [RACF.Resume].
func Load(snapshot store.Snapshot, c *catalog.Catalog, options Options) (*RACF, error) {
	var clients edge.Clients
	f := &RACF{
		options: options, catalog: c, ledger: c.NewLedger(), epochs: edge.Epochs{},
		bound:    map[string][]*reservation{},
		promised: map[string]*reservation{},
	}
	if err := f.attachments.load(snapshot); err != nil {
		return nil, err
	}
	return f, snapshot.Scan(store.Reservations, nil, func(key, value []byte) error {
		r, err := readReservation(key, value, &clients)
		if err != nil {
			return err
		}
		f.next = store.Serial(r.hold.Serial) + 1
		f.epochs.Add(r.client.Value())
		if r.aborted {
			f.aborted.Put(r)
			return nil
		}
		if f.sessions.Put(r); r.login != "" {
			f.bound[r.login] = append(f.bound[r.login], r)
		}
		if f.count(f.ledger, r); r.dialect == Re {
			f.pulls++
		}
		return nil
	})
}

// Resume schedules the timers of the reservations that were loaded.
func (f *RACF) Resume(tx *engine.Tx) {
	for r := range f.sessions.All {
		// A client could not refresh while the server was down.
		if reprieve := tx.Now.Add(f.options.Grace); r.warned && r.releases.Before(reprieve) {
			r.releases = reprieve
		}
		f.schedule(tx, r)
	}
	for r := range f.aborted.All {
		f.schedule(tx, r)
	}
}

// Adopt moves to a new catalog. Reservations follow their subscriber, whether
// they fit or not; only those of a removed subscriber end.
func (f *RACF) Adopt(tx *engine.Tx, next *catalog.Catalog) {
	for session := range f.promised { // their last step admits them afresh
		f.withdraw(session)
	}
	concerned, ledger := iter.Seq[*reservation](f.sessions.All), f.ledger
	if only := next.Amended(); only != nil {
		own := f.reservationsOf(only.Name)
		for _, r := range own {
			ledger.Release(&r.hold)
		}
		concerned = slices.Values(own)
	} else {
		ledger = next.NewLedger()
	}
	pulled := f.pulledRules(concerned)
	f.catalog = next
	for r := range concerned {
		if !r.transit && next.Subscriber(r.subscriber) == nil {
			f.detach(tx, r, "the subscriber was removed")
		}
	}
	for r := range concerned {
		r.hold = admission.Hold{Session: r.hold.Session, Serial: r.hold.Serial}
		if !r.transit && slices.ContainsFunc(r.media, func(c media.Component) bool { return len(c.Channels) > 0 }) {
			f.tune(&r.terms, r.dialect, next.Subscriber(r.subscriber))
			f.save(tx, r)
		}
		f.count(ledger, r)
	}
	f.ledger = ledger
	for r := range pulled {
		f.reviewPulls(tx, r.subscriber)
	}
	for r, rules := range f.pulledRules(concerned) {
		if !slices.EqualFunc(pulled[r], rules, Rule.Equal) {
			f.options.Revised(tx, r.client.Value(), r.hold.Session, uint32(next.Version), pulled[r], rules)
		}
	}
}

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

func (f *RACF) find(session string) *reservation {
	if r := f.sessions.Get(session); r != nil {
		return r
	}
	return f.aborted.Get(session)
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

func (f *RACF) save(tx *engine.Tx, r *reservation) {
	f.scratch.Reset()
	r.write(&f.scratch)
	tx.Put(store.Reservations, store.Serial(r.hold.Serial).Key(), f.scratch.Bytes())
}

func (f *RACF) notify(tx *engine.Tx, r *reservation, event Event) {
	f.options.Notify(tx, r.notice(event))
}

func (r *reservation) act(what, why string) edge.Act {
	return edge.Act{Interface: r.dialect.String(), What: what, Session: r.hold.Session, Subscriber: r.subscriber, Reason: why}
}

// Report tells the operator what has befallen a live session.
func (f *RACF) Report(tx *engine.Tx, session, what, why string) {
	if r := f.sessions.Get(session); r != nil {
		f.options.Edge.Report(tx, r.act(what, why))
	}
}

func (r *reservation) notice(event Event) Notice {
	return Notice{Event: event, Bundle: r.bundle, Session: r.hold.Session, Dialect: r.dialect, Client: r.client.Value(), Actions: r.actions}
}
