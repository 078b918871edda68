// Package racf decides whether flows get bandwidth, and keeps the reservations
// (ETSI TS 183 017 §5). Gq', Rx, Rq and a pull on Re are dialects of the one
// reservation here; packages spdf and enforce translate them. Every method that takes a transaction runs in
// a decision of the zone.
package racf

import (
	"iter"
	"slices"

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

func (f *RACF) find(session string) *reservation {
	if r := f.sessions.Get(session); r != nil {
		return r
	}
	return f.aborted.Get(session)
}

// reservationsOf lists a subscriber's live sessions.
func (f *RACF) reservationsOf(subscriber string) (list []*reservation) {
	for _, hold := range f.ledger.HoldsOf(subscriber) {
		if r := f.sessions.Get(hold.Session); r != nil {
			list = append(list, r)
		}
	}
	return list
}

// count puts a reservation in a ledger, whether it fits or not.
func (f *RACF) count(ledger *admission.Ledger, r *reservation) {
	if !r.transit {
		ledger.Force(&r.hold, f.catalog.AccessOf(r.subscriber), r.demand())
	}
}
