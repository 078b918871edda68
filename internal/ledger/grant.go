package ledger

import "time"

// An Account is a balance, and what is promised out of it.
type Account struct {
	// Balance includes what is reserved.
	Balance Amount
	// CreditLimit is how far below zero grants may take the balance.
	CreditLimit Amount
	// Reserved is the sum over the grants that are held.
	Reserved Amount
	Bundles  []*Bundle
}

// Available is what a new grant may cost. It can be negative.
func (a *Account) Available() Amount { return a.Balance + a.CreditLimit - a.Reserved }

// An Offer is a tariff as it stands at one moment. A grant keeps its own, so
// that no later tariff reprices it.
type Offer struct {
	Tariff      string
	RatingGroup uint32
	Unit        Unit
	// Price is for each started Per units.
	Per   uint64
	Price Amount
	// Fee is charged once a session, with the first use of the rating group.
	Fee          Amount
	DefaultGrant uint64
	// At Change, if that is set, the price becomes NextPrice.
	Change    time.Time
	NextPrice Amount
	// Until, if set, is when the offer's prices end.
	Until time.Time
}

// Flat returns the offer up to its change of price.
func (o Offer) Flat() Offer {
	if !o.Change.IsZero() {
		o.Until, o.Change, o.NextPrice = o.Change, time.Time{}, 0
	}
	return o
}

// A Grant is units that a client may use. Units is zero if there was no credit.
type Grant struct {
	Offer
	At    time.Time
	Units uint64
	// Reserved and Draws are what backs it.
	Reserved Amount
	Draws    []Draw
	// Final says that credit cut it short.
	Final bool
}

// Grant gives what was asked, rounded up to whole steps, or what the bundles
// and the unreserved balance buy if that is less. The grant is held until
// [Account.Release].
func (a *Account) Grant(tab *Tab, o Offer, asked uint64, now time.Time) Grant {
	g := a.quote(tab, o, asked, now)
	if g.Final && !o.Change.IsZero() {
		// Credit that is too short for both prices may last until the change.
		g = a.quote(tab, o.Flat(), asked, now)
	}
	a.Hold(&g)
	return g
}

func (a *Account) quote(tab *Tab, o Offer, asked uint64, now time.Time) Grant {
	g := Grant{Offer: o, At: now}
	if o.Unit == Seconds && !o.Until.IsZero() {
		asked = min(asked, secondsUntil(now, o.Until))
	}
	asked = steps(min(asked, o.Unit.Most()), o.Per) * o.Per
	fee, price := tab.feeDue(&o), max(o.Price, o.NextPrice)
	if !o.Change.IsZero() && o.Per > 1 { // each price is rounded up by itself
		fee += min(o.Price, o.NextPrice)
	}
	money := max(a.Available(), 0) - fee
	switch {
	case money < 0:
	case price == 0:
		g.Units, g.Reserved = asked, fee
	default:
		g.Draws, g.Units = a.draws(&o, asked, now)
		bought := min(steps(asked-g.Units, o.Per), uint64(money/price))
		if g.Units = min(g.Units+bought*o.Per, asked); g.Units > 0 {
			g.Reserved = fee + price*Amount(bought)
		}
	}
	g.Final = g.Units < asked
	return g
}

// secondsUntil rounds up, and is at least 1.
func secondsUntil(now, then time.Time) uint64 {
	return uint64(max((then.Sub(now)+time.Second-1)/time.Second, 1))
}

// Lifetime is for how many seconds, up to longest, a grant's terms hold.
func (a *Account) Lifetime(g *Grant, longest time.Duration) uint64 {
	end := g.At.Add(longest)
	sooner := func(t time.Time) {
		if !t.IsZero() && t.Before(end) {
			end = t
		}
	}
	sooner(g.Until)
	for _, d := range g.Draws {
		if b := a.source(d); b != nil {
			sooner(b.Expires)
		}
	}
	return secondsUntil(g.At, end)
}

// Hold counts a grant against the account, as for one that was stored.
func (a *Account) Hold(g *Grant) {
	a.Reserved += g.Reserved
	for _, d := range g.Draws {
		if b := a.source(d); b != nil {
			b.Reserved += d.Units
		}
	}
}

// Release undoes [Account.Hold].
func (a *Account) Release(g *Grant) {
	a.Reserved -= g.Reserved
	for _, d := range g.Draws {
		if b := a.source(d); b != nil {
			b.Reserved -= d.Units
		}
	}
}
