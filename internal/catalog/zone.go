package catalog

import (
	"cmp"
	"maps"
	"net/netip"
	"regexp"
	"slices"

	"github.com/tollgate/tollgate/internal/store"
)

// MaxZones counts the default zone too.
const MaxZones = 256

// ZoneName leaves room for more in the 20 characters of a CDR's node id.
var ZoneName = regexp.MustCompile(`^[a-z0-9][a-z0-9-]{0,11}$`)

// zoning says where each entry is. The maps may leave out what is in the default zone.
type zoning struct {
	zones                   []string
	linkZones, accountZones map[string]string

	// These are set in one zone's part of a catalog.
	whole *Catalog
	part  string
}

func orDefault(zone string) string { return cmp.Or(zone, store.DefaultZone) }

func (c *Catalog) indexZones() {
	named := map[string]bool{store.DefaultZone: true}
	c.linkZones, c.accountZones = map[string]string{}, map[string]string{}
	for _, link := range c.links {
		root := link
		for range maxLinkDepth {
			root = cmp.Or(find[*Link](c, Links, root.Parent), root)
		}
		if root.Zone != "" {
			c.linkZones[link.Name], named[root.Zone] = root.Zone, true
		}
	}
	for name := range c.keys(Accounts) {
		zone := find[*Account](c, Accounts, name).Zone
		for _, sharer := range c.sharers[name] {
			if s := c.Subscriber(sharer); zone == "" && s.Link != "" {
				zone = orDefault(c.linkZones[s.Link])
			}
		}
		c.accountZones[name], named[orDefault(zone)] = zone, true
	}
	for name := range c.keys(Pools) {
		named[orDefault(c.Pool(name).Zone)] = true
	}
	for _, service := range c.mbmsServices {
		named[orDefault(service.Zone)] = true
	}
	c.zones = slices.Sorted(maps.Keys(named))
}

// Zones lists those that the catalog names, and the default zone.
func (c *Catalog) Zones() []string {
	if len(c.zones) == 0 {
		return []string{store.DefaultZone}
	}
	return c.zones
}

// IsZoned reports whether there is more than the default zone.
func (c *Catalog) IsZoned() bool { return len(c.zones) > 1 }

// ZoneOf is that of a subscriber's link, or else of its shared account.
func (c *Catalog) ZoneOf(s *Subscriber) string {
	if s.Link != "" {
		return orDefault(c.linkZones[s.Link])
	}
	return orDefault(c.accountZones[s.Account])
}

// ZoneNamed returns the zone of a link, a subscriber, an account, a pool or an MBMS service, or "" if there is none of that name.
func (c *Catalog) ZoneNamed(kind Kind, name string) string {
	switch entry := c.entry(kind, name).(type) {
	case *Link:
		return orDefault(c.linkZones[name])
	case *Subscriber:
		return c.ZoneOf(entry)
	case *Account:
		return orDefault(c.accountZones[name])
	case *MBMSService:
		return orDefault(entry.Zone)
	case *Pool:
		return orDefault(entry.Zone)
	}
	if s := find[*Subscriber](c, Subscribers, name); kind == Accounts && s != nil && s.Account == "" {
		return c.ZoneOf(s)
	}
	return ""
}

// In returns a zone's part. Its look-ups find only that zone's links, pools, subscribers,
// accounts and MBMS services. Counts and exports are still of the whole.
func (c *Catalog) In(zone string) *Catalog {
	if c = c.Whole(); !c.IsZoned() && zone == store.DefaultZone {
		return c
	}
	part := new(*c)
	part.whole, part.part = c, zone
	part.links = slices.DeleteFunc(c.Links(), func(l *Link) bool { return !part.shows(c.linkZones[l.Name]) })
	part.mbmsServices = slices.DeleteFunc(slices.Clone(c.mbmsServices), func(s *MBMSService) bool { return !part.shows(s.Zone) })
	return part
}

// Whole undoes [Catalog.In].
func (c *Catalog) Whole() *Catalog { return cmp.Or(c.whole, c) }

// Zone is the one that this is the part of.
func (c *Catalog) Zone() string { return orDefault(c.part) }

func (c *Catalog) shows(zone string) bool { return c.whole == nil || orDefault(zone) == c.part }

func (c *Catalog) showsAccount(name string) bool {
	return c.whole == nil || c.ZoneNamed(Accounts, name) == c.part
}

// own returns nil for a subscriber of another zone.
func (c *Catalog) own(s *Subscriber) *Subscriber {
	if c.whole != nil && s != nil && c.ZoneOf(s) != c.part {
		return nil
	}
	return s
}

func (c *checker) zone(name string) {
	switch {
	case name == "":
	case !ZoneName.MatchString(name):
		c.problem("zone", "a zone's name has up to 12 small letters, digits and hyphens, and starts with no hyphen")
	case len(c.catalog.zones) > MaxZones:
		c.problem("zone", "there may be %d zones, and there are %d", MaxZones, len(c.catalog.zones))
	}
}

func (l *Link) checkZone(c *checker) {
	c.zone(l.Zone)
	switch zone := orDefault(c.catalog.linkZones[l.Name]); {
	case l.Zone != "" && l.Zone != zone:
		c.problem("zone", "it is in zone %s with the link above it; only a link with no parent chooses its zone", zone)
	case l.RCEF == LocalRCEF && zone != store.DefaultZone:
		c.problem("rcef", "the local RCEF serves the default zone only; run one in a process of its own for zone %s, and name its host", zone)
	}
}

func (s *Subscriber) checkZone(c *checker) {
	all := c.catalog
	if !all.IsZoned() {
		return
	}
	zone := all.ZoneOf(s)
	if shared, known := all.accountZones[s.Account]; known && orDefault(shared) != zone {
		c.problem("account", "it is in zone %s, and account %q is in zone %s; an account cannot be shared across zones", zone, s.Account, orDefault(shared))
	}
	if plan := all.Plan(s.Plan); plan != nil {
		if pool := all.Pool(plan.Pool); pool != nil && orDefault(pool.Zone) != zone {
			c.problem("plan", "it is in zone %s, and its plan's pool %q is in zone %s; give each zone a pool and a plan of its own", zone, pool.Name, orDefault(pool.Zone))
		}
	}
}

// A Move takes an account or a subscriber to another zone.
type Move struct{ Name, From, To string }

// noteMoves finds those that are in both versions, and not in the same zone.
func (c *Change) noteMoves() {
	if !c.before.IsZoned() && !c.Next.IsZoned() {
		return
	}
	note := func(kind Kind, name string) bool {
		from, to := c.before.ZoneNamed(kind, name), c.Next.ZoneNamed(kind, name)
		if from == "" || to == "" || from == to {
			return false
		}
		c.Moves = append(c.Moves, Move{name, from, to})
		return true
	}
	for _, s := range c.Next.subscribers.glance {
		if !note(Subscribers, s.Name) && s.Account == "" {
			note(Accounts, s.Name)
		}
	}
	for _, name := range slices.Sorted(c.Next.keys(Accounts)) {
		note(Accounts, name)
	}
}

// PoolAt returns the pool of any zone that has an address, or nil.
func (c *Catalog) PoolAt(address netip.Addr) *Pool {
	for name := range c.keys(Pools) {
		if p := find[*Pool](c, Pools, name); address.Compare(p.First) >= 0 && address.Compare(p.Last) <= 0 {
			return p
		}
	}
	return nil
}
