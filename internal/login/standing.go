package login

import (
	"slices"
	"time"

	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/store"
)

// A standing is what a subscriber has beyond the catalog. It outlives a login.
type standing struct {
	name    string
	boosts  []Boost
	tallies []tally

	// The rest is not stored.
	sessions []*session // oldest first
	timer    engine.Timer
	due      time.Time // of the timer
}

// A Boost is a service for a limited time.
type Boost struct {
	Service string    `json:"service"`
	Until   time.Time `json:"until"`
}

// A tally is what has been used under a cap since the start of a period.
type tally struct {
	name   string
	start  time.Time
	octets uint64
}

func (t *Table) standingOf(name string) *standing {
	st := t.standings.Get(name)
	if st == nil {
		st = &standing{name: name}
		t.standings.Put(st)
	}
	return st
}

func (st *standing) Key() string { return st.name }

func (st *standing) used(limit *catalog.Cap, now time.Time) uint64 {
	if st == nil {
		return 0
	}
	start, _ := limit.Period(now)
	for _, x := range st.tallies {
		if x.name == limit.Name && !x.start.Before(start) {
			return x.octets
		}
	}
	return 0
}

// nextReport is what is left of a cap, but no more than a tenth of it. That
// bounds what several logins can overshoot by, and what a lost one takes with it.
func nextReport(limit *catalog.Cap, used uint64) uint64 {
	const least = 1 << 20
	step := max(limit.Octets/10, least)
	if used < limit.Octets {
		return min(step, limit.Octets-used)
	}
	return step
}

// review drops what has run out, or has gone from the catalog. A tally stays
// while its subscriber does, so that a change of plan and back gains nothing.
func (t *Table) review(tx *engine.Tx, st *standing) {
	before := len(st.boosts) + len(st.tallies)
	removed := before > 0 && t.catalog.Subscriber(st.name) == nil
	st.boosts = slices.DeleteFunc(st.boosts, func(b Boost) bool {
		service, _ := t.catalog.Service(b.Service)
		return removed || service == nil || !tx.Now.Before(b.Until)
	})
	const longestPeriod = 32 * 24 * time.Hour
	st.tallies = slices.DeleteFunc(st.tallies, func(x tally) bool { return removed || tx.Now.Sub(x.start) > longestPeriod })
	if len(st.boosts)+len(st.tallies) != before {
		t.saveStanding(tx, st)
	}
	t.remind(tx, st)
	t.tidy(tx, st)
}

func (t *Table) tidy(tx *engine.Tx, st *standing) {
	if len(st.sessions)+len(st.boosts)+len(st.tallies) == 0 {
		tx.Cancel(&st.timer)
		t.standings.Delete(st.name)
	}
}

// remind sets the timer for the next time at which the subscriber's policy
// changes by itself.
func (t *Table) remind(tx *engine.Tx, st *standing) {
	next := st.due
	sooner := func(at time.Time) {
		if !at.IsZero() && (next.IsZero() || at.Before(next)) {
			next = at
		}
	}
	for _, b := range st.boosts {
		sooner(b.Until)
	}
	if plan, account := t.catalog.PlanOf(st.name); plan != nil && len(st.sessions) > 0 {
		for i := range plan.Caps {
			_, end := plan.Caps[i].Period(tx.Now)
			sooner(end)
		}
		if plan.RequiresCredit {
			_, until := t.InCredit(tx, account)
			sooner(until)
		}
	}
	if !next.Equal(st.due) {
		st.due = next
		tx.Schedule(&st.timer, next, func(tx *engine.Tx) { t.lapse(tx, st) })
	}
}

// lapse asks for the usage that a period which has ended left unreported.
func (t *Table) lapse(tx *engine.Tx, st *standing) {
	if subscriber := t.catalog.Subscriber(st.name); subscriber != nil {
		for _, limit := range t.planOf(subscriber).Caps {
			if start, _ := limit.Period(tx.Now); start.Equal(st.due) {
				t.askFor(tx, st.sessions...)
			}
		}
	}
	st.due = time.Time{}
	t.touch(tx, st.sessions...)
	t.review(tx, st)
}

func (t *Table) saveStanding(tx *engine.Tx, st *standing) {
	if len(st.boosts)+len(st.tallies) == 0 {
		tx.Delete(store.Standings, []byte(st.name))
		return
	}
	t.scratch.Reset()
	st.write(&t.scratch)
	tx.Put(store.Standings, []byte(st.name), t.scratch.Bytes())
}
