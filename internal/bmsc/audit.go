package bmsc

import (
	"errors"

	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/store"
)

// Tally digests what memory holds, to be compared with the store outside the lock.
func (s *BMSC) Tally(*engine.Tx) engine.Digests {
	d := engine.Digests{}
	add := func(it stored) { d.Add(it.table(), it.common().serial.Key(), s.encode(it)) }
	for _, b := range s.bearers {
		add(b)
		for _, m := range b.members {
			add(m)
		}
	}
	for _, c := range s.credits {
		add(c)
	}
	return d
}

// Audit compares a tally with the store, and returns how many members there are.
func Audit(d engine.Digests, snapshot store.Snapshot, found *engine.Findings) (int, error) {
	_, bearers := d.Audit(snapshot, store.Bearers, "MBMS bearer", found)
	_, credits := d.Audit(snapshot, store.Credits, "MBMS credit session", found)
	members, err := d.Audit(snapshot, store.Members, "MBMS member", found)
	return members, errors.Join(bearers, credits, err)
}
