package login

import (
	"github.com/cespare/xxhash/v2"

	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/store"
)

// A Tally is what memory held at one moment.
type Tally struct {
	// The digests of the records, by Session-Id and by subscriber.
	sessions, standings map[string]uint64
	addresses           int
	orphans             []string
}

// Tally digests the state, to be compared with the store outside the lock.
func (t *Table) Tally(*engine.Tx) *Tally {
	tally := t.digest()
	for login := range t.RACF.Bound() {
		if t.sessions.Get(login) == nil {
			tally.orphans = append(tally.orphans, login)
		}
	}
	return tally
}

func (t *Table) digest() *Tally {
	tally := &Tally{sessions: make(map[string]uint64, t.sessions.Len()), standings: map[string]uint64{}, addresses: t.addresses.Len()}
	for s := range t.sessions.All {
		t.scratch.Reset()
		s.write(&t.scratch)
		tally.sessions[s.id] = xxhash.Sum64(t.scratch.Bytes())
	}
	for st := range t.standings.All {
		t.scratch.Reset()
		st.write(&t.scratch)
		tally.standings[st.name] = xxhash.Sum64(t.scratch.Bytes()) + uint64(len(st.sessions))
	}
	return tally
}

// Audit loads the logins afresh and compares. It returns how many there are.
func (t *Tally) Audit(snapshot store.Snapshot, c *catalog.Catalog, found *engine.Findings) (int, error) {
	table, err := Load(snapshot, c)
	if err != nil {
		return 0, err
	}
	stored := table.digest()
	compare := func(what string, memory, disk map[string]uint64) {
		for name, digest := range memory {
			if disk[name] != digest {
				found.Fault("%s %q is not in the store as it is in memory", what, name)
			}
			delete(disk, name)
		}
		for name := range disk {
			found.Fault("%s %q is in the store and not in memory", what, name)
		}
	}
	compare("login", t.sessions, stored.sessions)
	compare("the standing of", t.standings, stored.standings)
	if t.addresses != stored.addresses {
		found.Fault("logins have %d addresses in memory and %d in the store", t.addresses, stored.addresses)
	}
	for _, login := range t.orphans {
		found.Fault("bandwidth is reserved for login %q, which has ended", login)
	}
	return table.sessions.Len(), nil
}
