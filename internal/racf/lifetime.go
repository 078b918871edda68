package racf

import (
	"math"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/internal/engine"
)

// forever is the Authorization-Lifetime that never ends (RFC 6733 §8.9).
const forever = math.MaxUint32

// refresh restarts soft state after a granted request. With no hint, a session
// keeps the lifetime that it had, and one that had none is hard state.
func (f *RACF) refresh(tx *engine.Tx, r *reservation, req *Request) Outcome {
	switch hint := req.Lifetime; {
	case r.delegated && r.dialect != Rx:
		return f.follow(tx, r, req.Lease)
	case !hint.Present:
	case hint.Value == forever, hint.Value == 0 && r.dialect == Rx:
		r.lifetime = diameter.Optional[uint32]{}
	case r.dialect == Rx:
		// Rx has no refresh. Kamailio ends a call at the lifetime that it is
		// given, so the hint is not shortened, and only clears what is forgotten.
		r.lifetime = hint
	default:
		r.lifetime = diameter.Some(min(hint.Value, uint32(f.options.MaxLifetime/time.Second)))
	}
	r.expires, r.releases, r.warned = time.Time{}, time.Time{}, false
	if !r.lifetime.Present {
		tx.Cancel(&r.timer)
		return Outcome{}
	}
	r.expires = tx.Now.Add(time.Duration(r.lifetime.Value) * time.Second)
	r.releases = r.expires.Add(f.options.Grace)
	f.schedule(tx, r)
	return Outcome{Lifetime: r.lifetime, Grace: diameter.Some(uint32(f.options.Grace / time.Second))}
}

// follow takes the lifetime that another RACF has granted. That one warns and
// releases, and the timer here only clears a session of which it says no more.
func (f *RACF) follow(tx *engine.Tx, r *reservation, lease Outcome) Outcome {
	const slack = time.Minute
	if lease.Lifetime.Value == forever {
		lease = Outcome{}
	}
	r.lifetime, r.expires, r.releases, r.warned = lease.Lifetime, time.Time{}, time.Time{}, false
	if tx.Cancel(&r.timer); r.lifetime.Present {
		r.expires = tx.Now.Add(time.Duration(r.lifetime.Value) * time.Second)
		r.releases, r.warned = r.expires.Add(time.Duration(lease.Grace.Value)*time.Second+slack), true
		f.schedule(tx, r)
	}
	return Outcome{Lifetime: lease.Lifetime, Grace: lease.Grace}
}

func (f *RACF) schedule(tx *engine.Tx, r *reservation) {
	switch {
	case r.aborted:
		tx.Schedule(&r.timer, r.releases, func(tx *engine.Tx) { f.end(tx, r, aborted) })
	case !r.lifetime.Present:
	case r.warned:
		tx.Schedule(&r.timer, r.releases, func(tx *engine.Tx) { f.abort(tx, r, Aborted, "its lifetime ended with no refresh") })
	default:
		tx.Schedule(&r.timer, r.expires, func(tx *engine.Tx) { f.warn(tx, r) })
	}
}

// warn starts the grace period. If the lifetime ended while the server was
// down, the client could not refresh, so the period starts only now.
func (f *RACF) warn(tx *engine.Tx, r *reservation) {
	r.warned, r.releases = true, tx.Now.Add(r.releases.Sub(r.expires))
	f.notify(tx, r, Expiring)
	f.schedule(tx, r)
	f.save(tx, r)
}
