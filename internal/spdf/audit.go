package spdf

import (
	"errors"

	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/store"
)

// Audit checks that each binding and delegation has its session, and returns the
// check against the store, which counts the bindings.
func (s *SPDF) Audit(tx *engine.Tx, found *engine.Findings) func(store.Snapshot) (int, error) {
	type parts struct{ binding, remote [2]uint64 } // each: that it exists, and its digest
	tally := func(p *passage) (t parts) {
		if p.binding != nil {
			t.binding = [2]uint64{uint64(p.binding.Context), p.binding.Sent}
		}
		if p.remote != nil {
			t.remote = [2]uint64{1, p.remote.sent}
		}
		return t
	}
	held := map[string]parts{}
	for session, p := range s.passages {
		switch held[session] = tally(p); {
		case p.jobs > 0:
		case s.RACF.Grant(tx, session) == nil:
			found.Fault("session %q has ended, and still has a binding or another RACF's reservation", session)
		case p.binding != nil && p.binding.Sent == 0:
			found.Note("gateway %s has yet to confirm context %v", p.binding.Gateway, p.binding.Context)
		case p.remote != nil && p.remote.sent == 0:
			found.Note("RACF %s has yet to confirm session %q", p.remote.host, session)
		}
	}
	return func(snapshot store.Snapshot) (int, error) {
		stored, badBindings := loadPassages(snapshot)
		bindings := len(stored)
		delegations, badDelegations := loadDelegations(snapshot)
		for session, d := range delegations {
			if stored[session] == nil {
				stored[session] = new(passage)
			}
			stored[session].remote = d
		}
		for session, p := range stored {
			if held[session] != tally(p) {
				found.Fault("the binding or the delegation of session %q is not the same in memory and in the store", session)
			}
		}
		for session, t := range held {
			if stored[session] == nil && t != (parts{}) {
				found.Fault("the binding or the delegation of session %q is in memory and not in the store", session)
			}
		}
		return bindings, errors.Join(badBindings, badDelegations)
	}
}
