package ledger

import (
	"fmt"
	"math"
	"sync"
	"time"
	_ "time/tzdata" // so that named zones work on a machine without them
)

// A Unit is what a tariff counts.
type Unit string

// The units.
const (
	Octets  Unit = "octets"
	Seconds Unit = "seconds"
	Events  Unit = "events"
)

// ParseText lets a YAML file hold a unit.
func (u *Unit) ParseText(s string) error {
	if *u = Unit(s); *u != Octets && *u != Seconds && *u != Events {
		return fmt.Errorf("%q is not a unit; write octets, seconds or events", s)
	}
	return nil
}

// Most is the largest step or request in the unit. Rounded up to whole steps,
// a grant of seconds still fits the 32 bits of CC-Time.
func (u Unit) Most() uint64 {
	if u == Seconds {
		return math.MaxInt32
	}
	return 1 << 50
}

// Sum adds two counts of units, and stops at the largest.
func Sum(a, b uint64) uint64 { return a + min(b, math.MaxUint64-a) }

// steps counts started steps.
func steps(units, per uint64) uint64 { return units/per + min(units%per, 1) }

// A Zone is an IANA time zone. The zero value is UTC.
type Zone string

var zones sync.Map // of *time.Location, by Zone

// ParseText lets a YAML file hold a zone.
func (z *Zone) ParseText(s string) error {
	if _, err := time.LoadLocation(s); err != nil || s == "Local" {
		return fmt.Errorf("%q is not a time zone; write a name such as Europe/Berlin", s)
	}
	*z = Zone(s)
	return nil
}

// Location returns the zone's rules.
func (z Zone) Location() *time.Location {
	cached, _ := zones.Load(z)
	if location, ok := cached.(*time.Location); ok {
		return location
	}
	location, err := time.LoadLocation(string(z))
	if err != nil { // it was known when it was stored, and names are not withdrawn
		location = time.UTC
	}
	zones.Store(z, location)
	return location
}

// Midnight is when a day starts. The date is normalized as by [time.Date].
func (z Zone) Midnight(year int, month time.Month, day int) time.Time {
	midnight := time.Date(year, month, day, 0, 0, 0, 0, z.Location())
	if midnight.Day() != time.Date(year, month, day, 0, 0, 0, 0, time.UTC).Day() { // the clocks skipped it
		_, midnight = midnight.ZoneBounds()
	}
	return midnight
}

// DayOfMonth is the midnight of that day, or of the last of a month that lacks it.
func (z Zone) DayOfMonth(year int, month time.Month, day int) time.Time {
	return z.Midnight(year, month, min(day, time.Date(year, month+1, 0, 0, 0, 0, 0, time.UTC).Day()))
}
