package catalog

import (
	"net/netip"
	"slices"
	"time"

	"github.com/tollgate/tollgate/internal/admission"
	"github.com/tollgate/tollgate/internal/ledger"
	"github.com/tollgate/tollgate/internal/yamlfile"
)

const maxCaps = 8

// A Plan is what a group of subscribers gets.
type Plan struct {
	Name     string               `json:"name" need:"true"`
	Line     *admission.Bandwidth `json:"line,omitempty"`
	Services []string             `json:"services,omitempty"`
	// QoS, if given, is all that the plan's subscribers may reserve.
	QoS []QoSProfile `json:"qos,omitempty"`
	// Packages are of channels that its subscribers may watch with no session.
	Packages []string `json:"packages,omitempty"`
	// Bundles go to the account of each of the plan's subscribers.
	Bundles []ledger.Allowance `json:"bundles,omitempty"`

	// Default gives the plan to logins that match no subscriber.
	Default bool   `json:"default,omitempty"`
	Bearer  Bearer `json:"bearer,omitzero" doc:"the default bearer on Gx"`
	Pool    string `json:"pool,omitempty"`
	Caps    []Cap  `json:"caps,omitempty"`
	// With no services for a state, a subscriber in it is not let in.
	RequiresCredit      bool     `json:"requires_credit,omitempty"`
	OutOfCreditServices []string `json:"out_of_credit_services,omitempty"`
	SuspendedServices   []string `json:"suspended_services,omitempty"`
}

// Key implements [Entry].
func (p *Plan) Key() string { return p.Name }

func (p *Plan) check(c *checker) {
	c.name(p.Name)
	c.bundles(p.Bundles)
	c.services("services", p.Services)
	c.services("out_of_credit_services", p.OutOfCreditServices)
	c.services("suspended_services", p.SuspendedServices)
	c.refers("pool", Pools, p.Pool)
	p.Bearer.check(c)
	c.qos(p.QoS)
	c.refersToAll("packages", Packages, p.Packages)
	switch {
	case p.Default && c.catalog.defaultPlan != p:
		c.problem("default", "plan %q is the default too; keep one", c.catalog.defaultPlan.Name)
	case p.Default && (p.RequiresCredit || len(p.Caps) > 0):
		c.problem("default", "a stranger has no account and no count of its usage, so the default plan can have neither requires_credit nor caps")
	case len(p.OutOfCreditServices) > 0 && !p.RequiresCredit:
		c.problem("out_of_credit_services", "out_of_credit_services needs requires_credit: true")
	case len(p.Caps) > maxCaps:
		c.problem("caps", "there may be at most %d caps", maxCaps)
		return
	}
	for i := range p.Caps {
		p.Caps[i].check(c, p.Caps[:i])
	}
}

// DefaultPlan returns the plan of strangers, or nil.
func (c *Catalog) DefaultPlan() *Plan { return c.defaultPlan }

// A Cap is how much a subscriber may use in a period before it gets less.
type Cap struct {
	Name     string      `json:"name" need:"true"`
	Octets   uint64      `json:"octets" need:"true" doc:"up and down together"`
	Renew    string      `json:"renew" need:"true" enum:"daily,weekly,monthly"`
	RenewDay uint8       `json:"renew_day,omitempty" doc:"of the month, or of the week from Monday; 1 if left out"`
	TimeZone ledger.Zone `json:"time_zone,omitempty"`
	// Services and Line, if given, take the place of the plan's once it is reached.
	Services []string             `json:"services,omitempty"`
	Line     *admission.Bandwidth `json:"line,omitempty"`
}

func (x *Cap) check(c *checker, earlier []Cap) {
	c.services("caps", x.Services)
	days := map[string]uint8{"daily": 0, "weekly": 7, ledger.Monthly: 31}
	switch err := yamlfile.OneOf(x.Renew, "daily", "weekly", ledger.Monthly); {
	case err != nil:
		c.problem("caps", "cap %q: renew: %v", x.Name, err)
	case x.Name == "" || len(x.Name) > maxName || slices.ContainsFunc(earlier, func(other Cap) bool { return other.Name == x.Name }):
		c.problem("caps", "each cap needs a name of its own, of up to %d characters", maxName)
	case x.Octets == 0 || x.Octets > ledger.Octets.Most():
		c.problem("caps", "cap %q: octets must be from 1 to %d", x.Name, ledger.Octets.Most())
	case x.RenewDay > days[x.Renew]:
		c.problem("caps", "cap %q: with renew: %s, renew_day may be at most %d", x.Name, x.Renew, days[x.Renew])
	case len(x.Services) == 0 && x.Line == nil:
		c.problem("caps", "cap %q changes nothing; give it the services or the line that apply once it is reached", x.Name)
	}
}

// Period returns the one that holds a time.
func (x *Cap) Period(now time.Time) (start, end time.Time) {
	local := now.In(x.TimeZone.Location())
	year, month, today := local.Date()
	renewDay := int(max(x.RenewDay, 1))
	boundary := func(n int) time.Time {
		switch x.Renew {
		case ledger.Monthly:
			return x.TimeZone.DayOfMonth(year, month+time.Month(n), renewDay)
		case "weekly":
			return x.TimeZone.Midnight(year, month, today-(int(local.Weekday())-renewDay+7)%7+7*n)
		default:
			return x.TimeZone.Midnight(year, month, today+n)
		}
	}
	if start = boundary(0); start.After(now) {
		return boundary(-1), start
	}
	return start, boundary(1)
}

// maxPoolSize is a /10.
const maxPoolSize = 1 << 22

// A Pool is IPv4 addresses that JSRC's address authorization gives out.
type Pool struct {
	Name  string     `json:"name" need:"true"`
	Zone  string     `json:"zone,omitempty"`
	First netip.Addr `json:"first" need:"true"`
	Last  netip.Addr `json:"last" need:"true"`
	// Hold is how long an address is kept for a login that does not follow.
	Hold Seconds `json:"hold,omitempty" doc:"seconds; 600 if left out"`
}

// Key implements [Entry].
func (p *Pool) Key() string { return p.Name }

// Size counts the addresses.
func (p *Pool) Size() (size int64) {
	first, last := p.First.As4(), p.Last.As4()
	for i := range first {
		size = size<<8 + int64(last[i]) - int64(first[i])
	}
	return size + 1
}

func (p *Pool) check(c *checker) {
	c.name(p.Name)
	c.zone(p.Zone)
	if !p.First.Is4() || !p.Last.Is4() || p.Size() < 1 || p.Size() > maxPoolSize {
		c.problem("first", "first and last must be IPv4 addresses in that order, and a pool may have at most %d", maxPoolSize)
	}
}

// Pool returns a pool, or nil.
func (c *Catalog) Pool(name string) *Pool {
	if p := find[*Pool](c, Pools, name); p != nil && c.shows(p.Zone) {
		return p
	}
	return nil
}
