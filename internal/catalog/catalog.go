// Package catalog is what the operator declares about the network: links,
// plans, subscribers, tariffs and policy. A catalog never changes; applying a
// file makes the next version.
package catalog

import (
	"iter"
	"maps"
	"net/netip"
	"slices"
)

// A Kind is one list of the catalog.
type Kind int

// The kinds, in the order in which a file usually has them.
const (
	Links Kind = iota
	Services
	Pools
	Plans
	Tariffs
	Accounts
	Subscribers
	Applications
	ServiceClasses
	DefaultBandwidths
	TransportClasses
	ReservationClasses
	AccessProfiles
	Channels
	Packages
	ChargingProfiles
	MBMSServices
	kindCount
)

// The plural is the key in files, in routes and in the store.
var kinds = [kindCount]struct {
	plural, singular string
	keyField         string
	blank            func() Entry
}{
	Links:              {"links", "link", "name", func() Entry { return new(Link) }},
	Services:           {"services", "service", "name", func() Entry { return new(Service) }},
	Pools:              {"pools", "pool", "name", func() Entry { return new(Pool) }},
	Plans:              {"plans", "plan", "name", func() Entry { return new(Plan) }},
	Tariffs:            {"tariffs", "tariff", "rating_group", func() Entry { return new(Tariff) }},
	Accounts:           {"accounts", "account", "name", func() Entry { return new(Account) }},
	Subscribers:        {"subscribers", "subscriber", "name", func() Entry { return new(Subscriber) }},
	Applications:       {"applications", "application", "name", func() Entry { return new(Application) }},
	ServiceClasses:     {"service_classes", "service_class", "name", func() Entry { return new(ServiceClass) }},
	DefaultBandwidths:  {"default_bandwidths", "default_bandwidth", "media", func() Entry { return new(DefaultBandwidth) }},
	TransportClasses:   {"transport_classes", "transport_class", "class", func() Entry { return new(TransportClass) }},
	ReservationClasses: {"reservation_classes", "reservation_class", "class", func() Entry { return new(ReservationClass) }},
	AccessProfiles:     {"access_profiles", "access_profile", "id", func() Entry { return new(AccessProfile) }},
	Channels:           {"channels", "channel", "name", func() Entry { return new(Channel) }},
	Packages:           {"packages", "package", "name", func() Entry { return new(Package) }},
	ChargingProfiles:   {"charging_profiles", "charging_profile", "name", func() Entry { return new(ChargingProfile) }},
	MBMSServices:       {"mbms_services", "mbms_service", "name", func() Entry { return new(MBMSService) }},
}

func (k Kind) String() string { return kinds[k].singular }

// Blank returns an entry of the kind, to be filled in.
func (k Kind) Blank() Entry { return kinds[k].blank() }

// KindNamed finds a kind by its plural or its singular.
func KindNamed(name string) (Kind, bool) {
	for k := range kindCount {
		if name == kinds[k].plural || name == kinds[k].singular {
			return k, true
		}
	}
	return 0, false
}

// KindNames yields the plurals.
func KindNames(yield func(string) bool) {
	for _, k := range kinds {
		if !yield(k.plural) {
			return
		}
	}
}

// An Entry is one item of a list.
type Entry interface {
	// Key tells the entry from the others of its kind. Most have a name.
	Key() string
	check(*checker)
}

// A Catalog is one version. The zero value is the empty catalog.
type Catalog struct {
	Version uint64
	// entries has all but the subscribers.
	entries [kindCount]map[string]Entry

	subscribers register
	subscriberIndex
	groups      map[netip.Addr][]*Channel
	hasRCEFs    bool
	digests     map[string]uint64
	defaultPlan *Plan
	tariffs     tariffIndex

	profiles     map[Characteristics]*ChargingProfile
	mbmsServices []*MBMSService
	tmgis        map[string]*MBMSService

	links []*Link
	zoning
	// changed are the accounts that may differ from the version before.
	changed changedAccounts
	// isStep says that it was made from that version, and not loaded.
	isStep bool
	// only is the subscriber that was amended, if that is all.
	only string
}

func (c *Catalog) entry(kind Kind, key string) Entry {
	if kind != Subscribers {
		return c.entries[kind][key]
	} else if s := c.subscribers.named(key); s != nil {
		return s
	}
	return nil
}

func find[T Entry](c *Catalog, kind Kind, key string) T {
	entry, _ := c.entry(kind, key).(T)
	return entry
}

func sorted[T Entry](c *Catalog, kind Kind) []T {
	list := make([]T, 0, len(c.entries[kind]))
	for _, key := range slices.Sorted(c.keys(kind)) {
		list = append(list, find[T](c, kind, key))
	}
	return list
}

func (c *Catalog) keys(kind Kind) iter.Seq[string] {
	if kind != Subscribers {
		return maps.Keys(c.entries[kind])
	}
	return func(yield func(string) bool) {
		for _, p := range c.subscribers.records {
			if !yield(p.name()) {
				return
			}
		}
	}
}

// Count says how many entries of a kind there are.
func (c *Catalog) Count(kind Kind) int {
	if kind == Subscribers {
		return c.subscribers.count
	}
	return len(c.entries[kind])
}

// IsEmpty reports whether there is no entry of any kind.
func (c *Catalog) IsEmpty() bool {
	return c.subscribers.count == 0 && !slices.ContainsFunc(c.entries[:], func(list map[string]Entry) bool { return len(list) > 0 })
}

// Link returns a link, or nil.
func (c *Catalog) Link(name string) *Link {
	if !c.shows(c.linkZones[name]) {
		return nil
	}
	return find[*Link](c, Links, name)
}

// Links lists the links by name.
func (c *Catalog) Links() []*Link { return append([]*Link{}, c.links...) }

// Plan returns a plan, or nil.
func (c *Catalog) Plan(name string) *Plan { return find[*Plan](c, Plans, name) }

// Subscriber returns a subscriber, or nil. Compare two by [Subscriber.Is], since each may be a copy.
func (c *Catalog) Subscriber(name string) *Subscriber { return c.own(c.subscribers.named(name)) }

// A Document is a whole catalog, in the form that apply reads.
type Document struct {
	Links              []*Link             `json:"links"`
	Services           []*Service          `json:"services"`
	Pools              []*Pool             `json:"pools"`
	Plans              []*Plan             `json:"plans"`
	Tariffs            []*Tariff           `json:"tariffs"`
	Accounts           []*Account          `json:"accounts"`
	Subscribers        []*Subscriber       `json:"subscribers"`
	Applications       []*Application      `json:"applications"`
	ServiceClasses     []*ServiceClass     `json:"service_classes"`
	DefaultBandwidths  []*DefaultBandwidth `json:"default_bandwidths"`
	TransportClasses   []*TransportClass   `json:"transport_classes"`
	ReservationClasses []*ReservationClass `json:"reservation_classes"`
	AccessProfiles     []*AccessProfile    `json:"access_profiles"`
	Channels           []*Channel          `json:"channels"`
	Packages           []*Package          `json:"packages"`
	ChargingProfiles   []*ChargingProfile  `json:"charging_profiles"`
	MBMSServices       []*MBMSService      `json:"mbms_services"`
}

// Document lists every entry by key.
func (c *Catalog) Document() Document {
	return Document{
		c.Links(), sorted[*Service](c, Services), sorted[*Pool](c, Pools), sorted[*Plan](c, Plans), sorted[*Tariff](c, Tariffs),
		sorted[*Account](c, Accounts), c.Subscribers(), sorted[*Application](c, Applications), sorted[*ServiceClass](c, ServiceClasses),
		sorted[*DefaultBandwidth](c, DefaultBandwidths), sorted[*TransportClass](c, TransportClasses), sorted[*ReservationClass](c, ReservationClasses),
		sorted[*AccessProfile](c, AccessProfiles), sorted[*Channel](c, Channels), sorted[*Package](c, Packages),
		sorted[*ChargingProfile](c, ChargingProfiles), sorted[*MBMSService](c, MBMSServices),
	}
}
