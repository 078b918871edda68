package ledger

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"
)

// Monthly is the one way in which an allowance renews.
const Monthly = "monthly"

// An Allowance is units that are used before money.
type Allowance struct {
	Name  string `json:"name" need:"true"`
	Unit  Unit   `json:"unit" need:"true" enum:"octets,seconds,events"`
	Units uint64 `json:"units" need:"true"`
	// RatingGroups, if given, are the only ones that it pays for.
	RatingGroups []uint32  `json:"rating_groups,omitempty"`
	Expires      time.Time `json:"expires,omitzero"`
	Renew        string    `json:"renew,omitempty" enum:"monthly"`
	RenewDay     uint8     `json:"renew_day,omitempty" doc:"of the month; 1 if left out"`
	TimeZone     Zone      `json:"time_zone,omitempty" doc:"in which the day starts; UTC if left out"`
}

// Check says what is wrong with an allowance.
func (a Allowance) Check() error {
	switch {
	case a.Name == "" || len(a.Name) > 128:
		return errors.New("a bundle's name must have 1 to 128 characters")
	case a.Units == 0 || a.Units > Octets.Most():
		return fmt.Errorf("units must be from 1 to %d", Octets.Most())
	case a.Renew != "" && a.Renew != Monthly:
		return fmt.Errorf("renew must be %s, or be left out", Monthly)
	case a.RenewDay > 31 || a.RenewDay > 0 && a.Renew == "":
		return fmt.Errorf("renew_day must be from 1 to 31, and needs renew: %s", Monthly)
	}
	return errors.Join(a.Unit.ParseText(string(a.Unit)), a.TimeZone.ParseText(string(a.TimeZone)))
}

// nextRenewal is the first after now.
func (a Allowance) nextRenewal(now time.Time) time.Time {
	year, month, _ := now.In(a.TimeZone.Location()).Date()
	renewal := func(month time.Month) time.Time { return a.TimeZone.DayOfMonth(year, month, int(max(a.RenewDay, 1))) }
	if now.Before(renewal(month)) {
		return renewal(month)
	}
	return renewal(month + 1)
}

// A Bundle is an allowance on an account.
type Bundle struct {
	Allowance
	// Declared says that it comes from the catalog.
	Declared bool
	// Period counts renewals. Used and Reserved are of this one.
	Period         uint64
	Renews         time.Time
	Used, Reserved uint64
}

// Left is what can still be granted.
func (b *Bundle) Left(now time.Time) uint64 {
	if b.Expired(now) {
		return 0
	}
	return b.Units - min(b.Used+b.Reserved, b.Units)
}

// Expired reports whether the bundle is over for good.
func (b *Bundle) Expired(now time.Time) bool { return !b.Expires.IsZero() && !now.Before(b.Expires) }

func (b *Bundle) covers(o *Offer) bool {
	return b.Unit == o.Unit && (len(b.RatingGroups) == 0 || slices.Contains(b.RatingGroups, o.RatingGroup))
}

// lapses is when what is unused is lost, in Unix seconds.
func (b *Bundle) lapses() int64 {
	first := int64(math.MaxInt64)
	for _, t := range [...]time.Time{b.Expires, b.Renews} {
		if !t.IsZero() {
			first = min(first, t.Unix())
		}
	}
	return first
}

// Renew starts each bundle's new month if it is due, and puts first the one
// that lapses first. It reports whether the account must be stored.
func (a *Account) Renew(now time.Time) (changed bool) {
	for _, b := range a.Bundles {
		if b.Renew == "" || now.Before(b.Renews) {
			continue
		}
		if !b.Renews.IsZero() {
			b.Period, b.Used, b.Reserved = b.Period+1, 0, 0
		}
		b.Renews, changed = b.nextRenewal(now), true
	}
	slices.SortFunc(a.Bundles, func(x, y *Bundle) int {
		return cmp.Or(cmp.Compare(x.lapses(), y.lapses()), cmp.Compare(x.Name, y.Name))
	})
	return changed
}

// InCredit reports whether anything is left to spend, reserved or not, and when
// time alone may change that.
func (a *Account) InCredit(now time.Time) (has bool, until time.Time) {
	if a.Balance+a.CreditLimit > 0 {
		return true, until
	}
	for _, b := range a.Bundles {
		if b.Expired(now) {
			continue
		}
		has = has || b.Used < b.Units
		if lapses := b.lapses(); lapses != math.MaxInt64 && (until.IsZero() || lapses < until.Unix()) {
			until = time.Unix(lapses, 0)
		}
	}
	return has, until
}

// Bundle returns the bundle with that name, or nil. The catalog's and the
// account's own may have the same names.
func (a *Account) Bundle(name string, declared bool) *Bundle {
	if i := slices.IndexFunc(a.Bundles, func(b *Bundle) bool { return b.Name == name && b.Declared == declared }); i >= 0 {
		return a.Bundles[i]
	}
	return nil
}

// A Draw is units taken from one period of a bundle.
type Draw struct {
	Bundle        string
	Declared      bool
	Period, Units uint64
}

func (b *Bundle) draw(units uint64) Draw { return Draw{b.Name, b.Declared, b.Period, units} }

// source returns nil if the bundle is gone or has renewed. The units were then
// paid for by a period that is over, and count against no other.
func (a *Account) source(d Draw) *Bundle {
	if b := a.Bundle(d.Bundle, d.Declared); b != nil && b.Period == d.Period {
		return b
	}
	return nil
}

// draws says how the bundles would cover up to that many units.
func (a *Account) draws(o *Offer, units uint64, now time.Time) (draws []Draw, total uint64) {
	for _, b := range a.Bundles {
		if take := min(b.Left(now), units-total); take > 0 && b.covers(o) {
			draws, total = append(draws, b.draw(take)), total+take
		}
	}
	return draws, total
}
