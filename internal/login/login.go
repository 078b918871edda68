// Package login keeps subscribers' sessions on routers. It decides what each
// gets, and brings the router to agree. Gx, Gx-Plus, JSRC and PTSP are dialects
// of the one session here; packages pcrf and sae translate them.
//
// Nothing is queued for a router but the fact that a session may differ from its
// policy. The difference is worked out when the router has room for it, and the
// stored state of each rule says what is still in doubt. So a crash, or ten
// changes during an outage, need no replay.
//
// Every method that takes a transaction runs in a decision of the zone.
package login

import (
	"errors"
	"fmt"
	"time"

	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/config"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/hashindex"
	"github.com/tollgate/tollgate/internal/prefixes"
	"github.com/tollgate/tollgate/internal/racf"
	"github.com/tollgate/tollgate/internal/record"
	"github.com/tollgate/tollgate/internal/store"
)

// Neighbours are what a table depends on. They must be set before [Table.Resume].
type Neighbours struct {
	config.Policy
	// DefaultRealm is the name of the address realm that needs none.
	DefaultRealm string
	Edge         *edge.Edge
	Zone         *engine.Zone
	RACF         *racf.RACF
	// InCredit also says when time alone may change its answer.
	InCredit func(tx *engine.Tx, account string) (has bool, until time.Time)
	// PCRF speaks Gx and Gx-Plus, and SAE the other two.
	PCRF, SAE Driver
}

// A Table is one zone's logins.
type Table struct {
	Neighbours
	catalog   *catalog.Catalog
	sessions  hashindex.Table[*session]
	standings hashindex.Table[*standing]
	routers   map[routerKey]*router
	addresses prefixes.Index[*session]
	claimants map[addressKey][]*session // oldest first
	pools     map[string]*pool
	epochs    edge.Epochs
	next      store.Serial
	scratch   record.Writer
}

// Load reads the routers, the subscribers' standings and the sessions.
func Load(snapshot store.Snapshot, c *catalog.Catalog) (*Table, error) {
	var clients edge.Clients
	t := &Table{
		catalog: c, routers: map[routerKey]*router{},
		claimants: map[addressKey][]*session{}, pools: map[string]*pool{}, epochs: edge.Epochs{},
	}
	routers := snapshot.Scan(store.Routers, nil, func(_, value []byte) error {
		r := new(router)
		err := record.Read(value, r.readField)
		t.routers[r.key()] = r
		return err
	})
	standings := snapshot.Scan(store.Standings, nil, func(key, value []byte) error {
		return record.Read(value, t.standingOf(string(key)).readField)
	})
	return t, errors.Join(routers, standings, snapshot.Scan(store.Logins, nil, func(key, value []byte) error {
		s, err := readSession(key, value, &clients)
		if err != nil {
			return err
		}
		r := t.routers[keyOf(s.client.Value().Host, s.dialect)]
		if r == nil {
			return fmt.Errorf("there is no router %q", s.client.Value().Host)
		}
		t.enter(s, r)
		for _, prefix := range s.addresses {
			t.addresses.Put(s.realm, prefix, s)
		}
		for _, prefix := range s.yielded {
			key := addressKey{s.realm, prefix}
			t.claimants[key] = append(t.claimants[key], s)
		}
		return nil
	}))
}

// Resume takes up what was under way.
func (t *Table) Resume(tx *engine.Tx) {
	for st := range t.standings.All {
		t.review(tx, st)
	}
	for s := range t.sessions.All {
		t.await(tx, s)
		t.touch(tx, s)
		if len(t.RACF.Gates(s.id)) > 0 {
			t.GatesChanged(tx, s.id)
		}
	}
	for _, r := range t.routers {
		if r.sync.active {
			t.synchronize(tx, r)
		}
	}
}

// Adopt moves to a new catalog, which every live session then follows.
func (t *Table) Adopt(tx *engine.Tx, next *catalog.Catalog) {
	t.catalog = next
	if only := next.Amended(); only != nil {
		if st := t.standings.Get(only.Name); st != nil {
			t.review(tx, st)
			t.touch(tx, st.sessions...)
		}
		return
	}
	clear(t.pools)
	for st := range t.standings.All {
		t.review(tx, st)
	}
	for s := range t.sessions.All {
		if s.stranger != nil {
			t.recognize(tx, s)
		}
		t.touch(tx, s)
	}
}

// CreditChanged has an account's subscribers looked at again.
func (t *Table) CreditChanged(tx *engine.Tx, account string) {
	for _, name := range t.catalog.PaidBy(account) {
		if st := t.standings.Get(name); st != nil {
			t.touch(tx, st.sessions...)
		}
	}
}

// observe ends the sessions that a caller had before it lost its state. Those of
// Gx-Plus keep no Origin-State-Id, since there it also rises for lesser causes.
func (t *Table) observe(tx *engine.Tx, caller edge.Caller) {
	if !t.epochs.HasOlder(caller.Client) {
		return
	}
	for _, r := range t.routersOf(caller.Host) {
		if n := t.purge(tx, r, "the router restarted", func(s *session) bool { return t.Edge.Forgot(caller, s.client.Value()) }); n > 0 {
			t.Edge.Inform(tx, "client restarted", "host", caller.Host, "logins_ended", n)
		}
	}
}
