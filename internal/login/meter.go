package login

import (
	"math/bits"
	"slices"
	"time"

	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/ledger"
)

// A meter is what a session has reported of its usage.
type meter struct {
	// threshold is the one that the router has, or zero.
	threshold uint64
	octets    uint64
	reported  time.Time
	totals    []Total
}

// read returns the octets that are new in a report.
func (m *meter) read(u Usage) uint64 {
	octets := u.Monitored.Value
	if u.Monitored.Present { // TS 29.212 §4.5.17: monitoring stops unless it is granted again
		m.threshold = 0
	}
	for _, now := range u.Totals {
		i := slices.IndexFunc(m.totals, func(before Total) bool { return before.Service == clipped(now.Service) })
		if i < 0 && len(m.totals) == maxRules {
			continue
		} else if i < 0 {
			i, m.totals = len(m.totals), append(m.totals, Total{Service: clipped(now.Service)})
		}
		before := &m.totals[i]
		if now.Start != 0 && now.Start != before.Start {
			before.Up, before.Down, before.Start = 0, 0, now.Start
		}
		if before.Stopped && (now.Up < before.Up || now.Down < before.Down) { // its start was lost
			before.Up, before.Down = 0, 0
		}
		before.Stopped = now.Stopped || before.Stopped && now.Up == before.Up && now.Down == before.Down
		// Otherwise a total that is lower than the last is an old one.
		up, down := max(now.Up, before.Up), max(now.Down, before.Down)
		octets, before.Up, before.Down = ledger.Sum(octets, ledger.Sum(up-before.Up, down-before.Down)), up, down
	}
	return octets
}

// count adds a report to the subscriber's caps. Of one that spans a renewal, the
// new period gets its share by time.
func (t *Table) count(tx *engine.Tx, name string, m *meter, u Usage) {
	if !u.Monitored.Present && len(u.Totals) == 0 {
		return
	}
	// Periods go by the wall clock, so the report's span must too, or a step of the clock makes a share larger than the whole.
	octets, since := m.read(u), m.reported.Round(0)
	subscriber := t.catalog.Subscriber(name)
	if m.octets = ledger.Sum(m.octets, octets); octets > 0 || u.Monitored.Present {
		m.reported = tx.Now
	}
	if octets == 0 || subscriber == nil || len(t.planOf(subscriber).Caps) == 0 {
		return
	}
	st := t.standingOf(subscriber.Name)
	for _, limit := range t.planOf(subscriber).Caps {
		start, _ := limit.Period(tx.Now)
		share := octets
		if since.Before(start) {
			high, low := bits.Mul64(octets, uint64(tx.Now.Sub(start)))
			share, _ = bits.Div64(high, low, uint64(tx.Now.Sub(since)))
		}
		before := st.used(&limit, tx.Now)
		now := tally{limit.Name, start, ledger.Sum(before, share)}
		st.tallies = append(slices.DeleteFunc(st.tallies, func(x tally) bool { return x.name == limit.Name }), now)
		if before < limit.Octets && now.octets >= limit.Octets {
			t.Edge.Inform(tx, "cap reached", "subscriber", st.name, "cap", limit.Name, "octets", now.octets)
		}
	}
	t.saveStanding(tx, st)
	t.touch(tx, st.sessions...)
}
