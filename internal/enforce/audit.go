package enforce

import (
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/store"
)

// Audit compares the pushes in memory with their policies, and returns the check against the store.
func (e *Enforcer) Audit(tx *engine.Tx, found *engine.Findings) func(store.Snapshot) (int, error) {
	sessions := map[string]string{}
	for owner := range e.RACF.Owners(tx) {
		if e.pushes[owner] == nil && e.RACF.PolicyOf(tx, owner).RCEF != "" {
			found.Fault("%q has rules that no RCEF is given", owner)
		}
	}
	for owner, p := range e.pushes {
		switch sessions[owner] = p.session; {
		case p.trial == nil && p.isAt(e.RACF.PolicyOf(tx, owner)):
		case p.running || p.backoff != 0 || p.trial != nil:
			found.Note("RCEF %s has yet to confirm the rules of %q", p.rcef, owner)
		default:
			found.Fault("RCEF %s has other rules than %q should, and is not being told", p.rcef, owner)
		}
	}
	return func(snapshot store.Snapshot) (int, error) {
		stored, err := loadPushes(snapshot)
		for owner, p := range stored {
			if sessions[owner] != p.session {
				found.Fault("the push of %q is in the store and not in memory", owner)
			}
		}
		for owner, session := range sessions {
			if session != "" && stored[owner] == nil {
				found.Fault("the push of %q is in memory and not in the store", owner)
			}
		}
		return len(stored), err
	}
}
