package racf

import (
	"github.com/tollgate/tollgate/internal/admission"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/store"
)

// A Tally is what memory held at one moment.
type Tally struct {
	version  uint64
	links    map[string]admission.Bandwidth
	sessions map[string]admission.Bandwidth
}

// Tally copies the totals, to be compared with the store outside the lock.
func (f *RACF) Tally(*engine.Tx) *Tally {
	t := &Tally{version: f.catalog.Version, links: map[string]admission.Bandwidth{}, sessions: make(map[string]admission.Bandwidth, f.sessions.Len())}
	f.withoutPromises(func() {
		for _, link := range f.catalog.Links() {
			t.links[link.Name] = f.ledger.Reserved(link.Name)
		}
		for r := range f.sessions.All {
			t.sessions[r.Key()] = r.hold.Demand().Total()
		}
	})
	return t
}

// Audit adds the reservations up afresh from the store, whose catalog is c, and
// compares. It returns how many there are.
func (t *Tally) Audit(snapshot store.Snapshot, c *catalog.Catalog, found *engine.Findings) (int, error) {
	stored, err := Load(snapshot, c, Options{})
	if err != nil {
		return 0, err
	}
	fault, noted := found.Fault, map[string]bool{}
	note := func(what string, reserved, capacity admission.Bandwidth) {
		if reserved.Exceeds(capacity) && !noted[what] {
			noted[what] = true
			found.Note("%s carries %v, and has %v", what, reserved, capacity)
		}
	}
	if c.Version != t.version {
		fault("the catalog is version %d in memory and %d in the store", t.version, c.Version)
	}
	for id := range t.sessions {
		if stored.sessions.Get(id) == nil {
			fault("session %q is in memory and not in the store", id)
		}
	}
	for r := range stored.sessions.All {
		id := r.Key()
		switch held, live := t.sessions[id]; {
		case !live:
			fault("session %q is in the store and not in memory", id)
		case held != r.hold.Demand().Total():
			fault("session %q holds %v in memory and %v in the store", id, held, r.hold.Demand().Total())
		case r.transit:
		case c.Subscriber(r.subscriber) == nil:
			fault("session %q belongs to %q, who is not in the catalog", id, r.subscriber)
		default:
			note("the line of "+r.subscriber, stored.ledger.ReservedBy(r.subscriber), stored.catalog.AccessOf(r.subscriber).Line)
		}
	}
	for _, link := range c.Links() {
		sum := stored.ledger.Reserved(link.Name)
		if sum != t.links[link.Name] {
			fault("link %s shows %v, and its sessions add up to %v", link.Name, t.links[link.Name], sum)
		}
		note("link "+link.Name, sum, link.Capacity())
	}
	return stored.sessions.Len(), nil
}
