package racf

import (
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/engine"
)

// Observe ends the sessions that a caller had before it lost its state. It is
// not told, since it no longer knows them.
func (f *RACF) Observe(tx *engine.Tx, caller edge.Caller) {
	if !f.epochs.HasOlder(caller.Client) {
		return
	}
	before := len(f.sessions)
	for _, sessions := range [...]map[string]*reservation{f.sessions, f.aborted} {
		for _, r := range sessions {
			if f.options.Edge.Forgot(caller, r.client.Value()) {
				r.history = nil // it may use the same ids again
				f.end(tx, r, forgotten)
			}
		}
	}
	if released := before - len(f.sessions); released > 0 {
		f.options.Edge.Inform(tx, "client restarted", "host", caller.Host, "reservations_released", released)
	}
}
