package racf

import (
	"iter"

	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/engine"
)

// Observe ends the sessions that a caller had before it lost its state. It is
// not told, since it no longer knows them.
func (f *RACF) Observe(tx *engine.Tx, caller edge.Caller) {
	if !f.epochs.HasOlder(caller.Client) {
		return
	}
	before := f.sessions.Len()
	for _, sessions := range [...]iter.Seq[*reservation]{f.sessions.All, f.aborted.All} {
		for r := range sessions {
			if f.options.Edge.Forgot(caller, r.client.Value()) {
				r.history = nil // it may use the same ids again
				f.end(tx, r, forgotten)
			}
		}
	}
	if released := before - f.sessions.Len(); released > 0 {
		f.options.Edge.Inform(tx, "client restarted", "host", caller.Host, "reservations_released", released)
	}
}
