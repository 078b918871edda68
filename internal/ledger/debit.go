package ledger

import (
	"cmp"
	"slices"
	"time"
)

// A Tab is what one session has used so far.
type Tab []Meter

// A Meter is a session's running total in one rating group at one price. It is
// the total that is rounded up, so the cost does not depend on how the client
// split its reports.
type Meter struct {
	RatingGroup uint32 `json:"rating_group"`
	Tariff      string `json:"tariff"`
	Unit        Unit   `json:"unit"`
	Per         uint64 `json:"per"`
	Price       Amount `json:"price"`
	Units       uint64 `json:"units" doc:"debited, from bundles or from money"`
	BundleUnits uint64 `json:"bundle_units" doc:"the part of units that bundles paid for"`
	// Undebited is what was reported beyond the limit on overuse.
	Undebited uint64 `json:"undebited_units" doc:"reported beyond the limit on overuse"`
	Fee       Amount `json:"setup_fee"`
}

// Cost is the money that the meter has taken, its fee included.
func (m *Meter) Cost() Amount { return m.Fee + m.Price.times(steps(m.Units-m.BundleUnits, m.Per)) }

// Cost is the money that the session has taken.
func (t Tab) Cost() (cost Amount) {
	for i := range t {
		cost += t[i].Cost()
	}
	return cost
}

func (t *Tab) feeDue(o *Offer) Amount {
	if slices.ContainsFunc(*t, func(m Meter) bool { return m.RatingGroup == o.RatingGroup && m.Units > 0 }) {
		return 0
	}
	return o.Fee
}

func (t *Tab) meter(o *Offer, price Amount) *Meter {
	i := slices.IndexFunc(*t, func(m Meter) bool {
		return m.RatingGroup == o.RatingGroup && m.Unit == o.Unit && m.Per == o.Per && m.Price == price
	})
	if i < 0 {
		i, *t = len(*t), append(*t, Meter{RatingGroup: o.RatingGroup, Tariff: o.Tariff, Unit: o.Unit, Per: o.Per, Price: price})
	}
	return &(*t)[i]
}

// Usage is a report, by where the client puts it against the change of price.
type Usage struct {
	Before, After, Unplaced uint64
	// At is when the client made the report, if it says.
	At time.Time
}

// place puts all of a report on one side or the other. Seconds run up to the report,
// since a call rings before it counts; other units go to the cheaper side.
func (g *Grant) place(u Usage, now time.Time) (before, after uint64) {
	end := now
	if u.At.After(g.At) && u.At.Before(now) {
		end = u.At
	}
	switch {
	case g.Change.IsZero():
		return Sum(Sum(u.Before, u.After), u.Unplaced), 0
	case end.Before(g.Change), g.Unit != Seconds && g.Price <= g.NextPrice:
		return Sum(u.Before, u.Unplaced), u.After
	case g.Unit != Seconds:
		return u.Before, Sum(u.After, u.Unplaced)
	default:
		late := min(u.Unplaced, uint64(end.Sub(g.Change)/time.Second))
		return Sum(u.Before, u.Unplaced-late), Sum(u.After, late)
	}
}

// Debit charges a report at the prices of its grant, which must have been
// released. Clients overshoot, so up to overuse times the grant is debited,
// even into a negative balance; it returns the units beyond that. With no
// grant, the default grant is the measure.
func (a *Account) Debit(tab *Tab, g *Grant, u Usage, overuse uint64, now time.Time) (undebited uint64) {
	allowed := overuse * cmp.Or(g.Units, g.DefaultGrant)
	before, after := g.place(u, now)
	for _, part := range [...]struct {
		units uint64
		price Amount
	}{{before, g.Price}, {after, g.NextPrice}} {
		if part.units == 0 {
			continue
		}
		fee, m := tab.feeDue(&g.Offer), tab.meter(&g.Offer, part.price)
		units := min(part.units, allowed)
		if worst := fee + part.price.times(steps(Sum(m.Units-m.BundleUnits, units), m.Per)); worst > MaxAmount || a.Balance-(worst-m.Cost()) < -MaxAmount {
			units = 0 // no amount could hold it
		}
		if units > 0 {
			a.charge(m, g, units, fee, now)
		}
		allowed, undebited, m.Undebited = allowed-units, Sum(undebited, part.units-units), Sum(m.Undebited, part.units-units)
	}
	return undebited
}

// charge takes units from the grant's own draws, then from what the bundles
// have left, and the rest in money.
func (a *Account) charge(m *Meter, g *Grant, units uint64, fee Amount, now time.Time) {
	before, unpaid := m.Cost(), units
	if m.Price > 0 {
		unpaid -= a.use(g.Draws, unpaid)
		more, _ := a.draws(&g.Offer, unpaid, now)
		unpaid -= a.use(more, unpaid)
	}
	m.Units, m.BundleUnits, m.Fee = Sum(m.Units, units), m.BundleUnits+units-unpaid, m.Fee+fee
	a.Balance -= m.Cost() - before
}

// use takes up to that many units out of the draws.
func (a *Account) use(draws []Draw, units uint64) (used uint64) {
	for i := range draws {
		take := min(draws[i].Units, units-used)
		if b := a.source(draws[i]); b != nil {
			b.Used += take
		}
		draws[i].Units, used = draws[i].Units-take, used+take
	}
	return used
}
