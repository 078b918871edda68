package ledger

import (
	"slices"
	"time"
)

// A Purchase is units that are debited at once, and how they are paid for.
type Purchase struct {
	Meter
	Draws []Draw
	// Reference is a digest of its Session-Id.
	Reference uint64
}

// Quote prices an event. It changes nothing.
func (a *Account) Quote(o *Offer, units uint64, now time.Time) Purchase {
	p := Purchase{Meter: *new(Tab).meter(o, o.Price)}
	p.Units, p.Fee = units, o.Fee
	if o.Price > 0 {
		p.Draws, p.BundleUnits = a.draws(o, units, now)
	}
	return p
}

// Buy debits a purchase that was just quoted, if there is credit for all of it.
func (a *Account) Buy(p *Purchase) bool {
	if p.Cost() > min(max(a.Available(), 0), MaxAmount) {
		return false
	}
	a.Balance -= p.Cost()
	a.use(slices.Clone(p.Draws), p.BundleUnits)
	return true
}

// Return gives a purchase back, unless the balance could not hold it.
func (a *Account) Return(p *Purchase) bool {
	if p.Cost() > MaxAmount || a.Balance+p.Cost() > MaxAmount {
		return false
	}
	a.Balance += p.Cost()
	for _, d := range p.Draws {
		if b := a.source(d); b != nil {
			b.Used -= min(d.Units, b.Used)
		}
	}
	return true
}

// Split takes some of a purchase's units off it, those paid in money first. Money
// comes off in whole steps, and the fee stays with the rest, so the parts never
// cost more than the whole did.
func (p *Purchase) Split(units uint64) Purchase {
	part, paid := Purchase{Meter: p.Meter}, p.Units-p.BundleUnits
	inMoney := min(units, paid)
	part.BundleUnits, part.Fee = units-inMoney, 0
	part.Units = part.BundleUnits + (steps(paid, p.Per)-steps(paid-inMoney, p.Per))*p.Per
	p.Units, p.BundleUnits, p.Draws = p.Units-units, p.BundleUnits-part.BundleUnits, slices.Clone(p.Draws)
	for i, left := len(p.Draws)-1, part.BundleUnits; i >= 0 && left > 0; i-- {
		d := p.Draws[i]
		d.Units = min(d.Units, left)
		part.Draws, p.Draws[i].Units, left = append(part.Draws, d), p.Draws[i].Units-d.Units, left-d.Units
	}
	return part
}

// Unmatched prices the refund of a purchase that is not known. The units go back
// to the bundles that have been used for such units, and the rest is paid at
// today's price, with no fee.
func (a *Account) Unmatched(today Meter) Purchase {
	p, o := Purchase{Meter: today}, &Offer{RatingGroup: today.RatingGroup, Unit: today.Unit}
	p.BundleUnits, p.Fee = 0, 0
	for _, b := range a.Bundles {
		if take := min(b.Used, p.Units-p.BundleUnits); take > 0 && p.Price > 0 && b.covers(o) {
			p.Draws, p.BundleUnits = append(p.Draws, b.draw(take)), p.BundleUnits+take
		}
	}
	return p
}
