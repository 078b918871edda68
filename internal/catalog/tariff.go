package catalog

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/internal/ledger"
)

// defaultGrants are for tariffs that name none.
var defaultGrants = map[ledger.Unit]uint64{ledger.Octets: 10 << 20, ledger.Seconds: 60, ledger.Events: 1}

// A Tariff is the price of each started step of a rating group's units. It may
// be for one service, one plan or one called-number prefix only.
type Tariff struct {
	RatingGroup uint32  `json:"rating_group" need:"true"`
	Service     *uint32 `json:"service_identifier,omitempty"`
	Plan        string  `json:"plan,omitempty"`
	Prefix      string  `json:"prefix,omitempty"`

	Unit         ledger.Unit   `json:"unit" need:"true" enum:"octets,seconds,events"`
	Per          uint64        `json:"per" need:"true"`
	Price        ledger.Amount `json:"price" need:"true" doc:"outside the periods"`
	SetupFee     ledger.Amount `json:"setup_fee,omitzero"`
	DefaultGrant uint64        `json:"default_grant,omitempty"`
	TimeZone     ledger.Zone   `json:"time_zone,omitempty"`
	Periods      []Period      `json:"periods,omitempty"`
	QuotaControl
}

// Key implements [Entry]. It has the form 1, or 100:service=7:plan=home:prefix=44.
func (t *Tariff) Key() string {
	key := decimal(t.RatingGroup)
	if t.Service != nil {
		key += ":service=" + decimal(*t.Service)
	}
	if t.Plan != "" {
		key += ":plan=" + t.Plan
	}
	if t.Prefix != "" {
		key += ":prefix=" + t.Prefix
	}
	return key
}

func (t *Tariff) check(c *checker) {
	c.refers("plan", Plans, t.Plan)
	c.digits(identity{"prefix", t.Prefix})
	if t.Per == 0 || t.Per > t.Unit.Most() || t.DefaultGrant > t.Unit.Most() {
		c.problem("per", "per and default_grant must be from 1 to %d", t.Unit.Most())
	}
	if t.Price < 0 || t.SetupFee < 0 || slices.ContainsFunc(t.Periods, func(p Period) bool { return p.Price < 0 }) {
		c.problem("price", "a price or a fee cannot be negative")
	}
	if len(t.Periods) > 0 && t.TimeZone == "" {
		c.problem("periods", "periods need a time_zone, such as Europe/Berlin or UTC")
	}
	t.QuotaControl.check(c)
}

// A Rated is a tariff with its key worked out.
type Rated struct {
	*Tariff
	key string
}

// Offer returns the tariff's prices from now on, with the first change of
// price if that comes within the horizon.
func (t Rated) Offer(now time.Time, horizon time.Duration) ledger.Offer {
	o := ledger.Offer{
		Tariff: t.key, RatingGroup: t.RatingGroup, Unit: t.Unit, Per: t.Per, Price: t.priceAt(now), Fee: t.SetupFee,
		DefaultGrant: (cmp.Or(t.DefaultGrant, defaultGrants[t.Unit]) + t.Per - 1) / t.Per * t.Per,
	}
	if o.Change = t.nextChange(now); o.Change.IsZero() {
		return o
	}
	if o.Change.Sub(now) >= horizon {
		return o.Flat()
	}
	o.NextPrice, o.Until = t.priceAt(o.Change), t.nextChange(o.Change)
	return o
}

// A Use is what is to be priced.
type Use struct {
	RatingGroup, Service diameter.Optional[uint32]
	Plan                 string
	// Called is the digits of the called number.
	Called string
	// Unit is that of the request, if it has just one.
	Unit ledger.Unit
}

func (u Use) String() string {
	var parts []string
	if u.RatingGroup.Present {
		parts = append(parts, fmt.Sprint("rating group ", u.RatingGroup.Value))
	}
	if u.Service.Present {
		parts = append(parts, fmt.Sprint("service ", u.Service.Value))
	}
	if u.Called != "" {
		parts = append(parts, "a call to "+u.Called)
	}
	return cmp.Or(strings.Join(parts, ", "), "a request that names no rating group")
}

// A tariffIndex has the tariffs by rating group and prefix.
type tariffIndex map[tariffSlot][]Rated

type tariffSlot struct {
	ratingGroup uint32
	prefix      string
}

func (x tariffIndex) add(key string, t *Tariff) {
	slot := tariffSlot{t.RatingGroup, t.Prefix}
	x[slot] = append(x[slot], Rated{t, key})
}

func (t *Tariff) fits(u Use) bool {
	return (t.Service == nil || diameter.Some(*t.Service) == u.Service) && (t.Plan == "" || t.Plan == u.Plan) && strings.HasPrefix(u.Called, t.Prefix)
}

// Tariff finds the most specific tariff: the longest prefix, then one for the
// service, then one for the plan.
func (c *Catalog) Tariff(u Use) (best Rated, ok bool) {
	if !u.RatingGroup.Present {
		if u.RatingGroup = c.onlyRatingGroup(u); !u.RatingGroup.Present {
			return best, false
		}
	}
	for length := len(u.Called); length >= 0 && !ok; length-- {
		for _, t := range c.tariffs[tariffSlot{u.RatingGroup.Value, u.Called[:length]}] {
			if t.fits(u) && (!ok || t.Service != nil && best.Service == nil || (t.Service == nil) == (best.Service == nil) && t.Plan != "") {
				best, ok = t, true
			}
		}
	}
	return best, ok
}

// onlyRatingGroup is for a request that names none: it is the one with a
// tariff for the service, or else for the unit. If there are two, it is none.
func (c *Catalog) onlyRatingGroup(u Use) diameter.Optional[uint32] {
	var byService, byUnit []uint32
	for _, tariffs := range c.tariffs {
		for _, t := range tariffs {
			switch {
			case !t.fits(u):
			case t.Service != nil:
				byService = append(byService, t.RatingGroup)
			case u.Unit == "" || u.Unit == t.Unit:
				byUnit = append(byUnit, t.RatingGroup)
			}
		}
	}
	if len(byService) == 0 {
		byService = byUnit
	}
	if groups := slices.Compact(byService); len(groups) == 1 {
		return diameter.Some(groups[0])
	}
	return diameter.Optional[uint32]{}
}
