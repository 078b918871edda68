package racf

import (
	"cmp"
	"net/netip"
	"slices"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/media"
)

// A Grant is what a session has, or would have if a request were granted. It
// never changes, so it may be read outside a decision.
type Grant struct {
	// Media have the Transport-Class of their QoS profile, if they name none.
	Media                     media.Description
	Priority                  avp.ReservationPriority
	Emergency                 bool
	Application, ServiceClass string
	Location
	Catalog *catalog.Catalog

	// What another RACF needs besides, if Delegated says that one admits it.
	Delegated            bool
	Dialect              Dialect
	UserName, ChargingID string
	Overbooked           bool
	Packages             []string
	Lifetime             diameter.Optional[uint32]

	line Policy // with no rules
}

func (f *RACF) grantOf(r *reservation, t *terms) *Grant {
	g := &Grant{
		Media: slices.Clone(t.media), Priority: t.priority, Emergency: t.emergency, Application: t.application, ServiceClass: t.serviceClass,
		Location: t.location, Catalog: f.catalog, Delegated: t.delegated, Dialect: r.dialect, UserName: t.subscriber, ChargingID: t.chargingID,
		Overbooked: t.overbooked, Packages: t.packages, Lifetime: r.lifetime,
	}
	for i := range g.Media {
		g.Media[i].TransportClass = f.transportClass(t, &g.Media[i])
		g.Media[i].Application = t.applicationOf(&t.media[i])
		g.Application = cmp.Or(g.Application, g.Media[i].Application)
	}
	if subscriber := f.catalog.Subscriber(t.subscriber); subscriber != nil && !t.transit {
		g.line = f.linePolicy(subscriber, t.location)
		g.Realm = cmp.Or(g.Realm, subscriber.AddressRealm, f.options.AddressRealm)
	}
	return g
}

// Grant returns what a live session has, or nil.
func (f *RACF) Grant(_ *engine.Tx, session string) *Grant {
	if r := f.sessions.Get(session); r != nil {
		return f.grantOf(r, &r.terms)
	}
	return nil
}

// Address is the subscriber's of an IP version, if just one is known.
func (g *Grant) Address(ipv6 bool) netip.Prefix {
	known := slices.DeleteFunc(slices.Clone(g.line.Addresses), func(p netip.Prefix) bool { return p.Addr().Is6() != ipv6 })
	if len(known) == 1 {
		return known[0]
	}
	return g.Location.Address(ipv6)
}
