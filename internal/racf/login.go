package racf

import (
	"cmp"
	"iter"
	"maps"
	"net/netip"
	"slices"

	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/admission"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/media"
)

// Logins is what routers have told of who is where.
type Logins interface {
	// At finds the login whose longest prefix holds an address, and that
	// prefix's length, which is -1 if there is none.
	At(realm string, address netip.Prefix) (Login, int)
	// Of returns a subscriber's newest login, or the zero value.
	Of(subscriber string) Login
	// AddressesOf returns a new list of the addresses of a subscriber's logins.
	AddressesOf(subscriber string) []netip.Prefix
	// GatesChanged says that [RACF.Gates] has news. It must not call the RACF.
	GatesChanged(tx *engine.Tx, login string)
}

// A Login is a subscriber's session on a router.
type Login struct {
	// ID is empty for an address that has only been promised, and Subscriber
	// for a stranger.
	ID, Subscriber string
	// Enforces says that the router takes a rule for each flow.
	Enforces bool
}

// bind ties a reservation that has just changed to its login, if there is one
// (TS 29.213 §5.2). It reports whether the router has gates to set.
func (f *RACF) bind(tx *engine.Tx, r *reservation) bool {
	login := f.options.Logins.Of(r.subscriber)
	if login.ID == "" || r.transit {
		return false
	}
	addresses := []netip.Prefix{r.location.IPv4, r.location.IPv6}
	for _, gate := range r.gates(nil) {
		addresses = append(addresses, gate.Flow.Filters[0].Near().Prefix)
	}
	for _, address := range addresses {
		if at := f.loginAt(r.subscriber, r.location.Realm, address); at.ID != "" {
			login = at
			f.unbind(tx, r)
			break
		}
	}
	if r.login == "" {
		r.login, f.bound[login.ID] = login.ID, append(f.bound[login.ID], r)
	}
	f.regate(tx, r)
	return login.Enforces && len(r.gates(nil)) > 0
}

// loginAt returns the subscriber's own login at an address, or the zero value.
func (f *RACF) loginAt(subscriber, realm string, address netip.Prefix) Login {
	if at, _ := f.options.Logins.At(cmp.Or(realm, f.catalog.Subscriber(subscriber).AddressRealm), address); at.Subscriber == subscriber {
		return at
	}
	return Login{}
}

// orientByLogin sets the direction of filters by which end a login has, for a
// session that names no address of its own.
func (f *RACF) orientByLogin(req *Request, subscriber string) {
	for _, c := range req.Media {
		for _, flow := range c.Flows {
			for i, filter := range flow.Filters {
				from, to := f.loginAt(subscriber, req.Who.Realm, filter.From.Prefix), f.loginAt(subscriber, req.Who.Realm, filter.To.Prefix)
				if (from.ID == "") != (to.ID == "") {
					flow.Filters[i].Uplink = from.ID != ""
				}
			}
		}
	}
}

// Attach binds the reservations that a subscriber made before it logged in.
func (f *RACF) Attach(tx *engine.Tx, subscriber string) {
	for _, r := range f.reservationsOf(subscriber) {
		if r.login == "" {
			f.bind(tx, r)
			f.save(tx, r)
		}
	}
}

func (f *RACF) unbind(tx *engine.Tx, r *reservation) {
	if r.login == "" {
		return
	}
	f.regate(tx, r)
	if f.bound[r.login] = slices.DeleteFunc(f.bound[r.login], func(other *reservation) bool { return other == r }); len(f.bound[r.login]) == 0 {
		delete(f.bound, r.login)
	}
	r.login = ""
}

func (f *RACF) regate(tx *engine.Tx, r *reservation) {
	if r.login != "" {
		f.options.Logins.GatesChanged(tx, r.login)
	}
}

// A Gate is an admitted flow that has filters, as a router needs to know it.
type Gate struct {
	Session    string
	Serial     uint64 // of the session
	Component  uint32
	Flow       media.Flow
	Media      avp.MediaType
	Rate       admission.Bandwidth
	Priority   admission.Priority
	ChargingID string
}

// Gates lists the flows of the reservations that are bound to a login.
func (f *RACF) Gates(login string) (gates []Gate) {
	for _, r := range f.bound[login] {
		gates = r.gates(gates)
	}
	return gates
}

func (r *reservation) gates(gates []Gate) []Gate {
	for i := range r.media {
		c := &r.media[i]
		if c.Dormant {
			c = new(c.Unicast())
		}
		for _, flow := range c.Flows {
			if len(flow.Filters) > 0 {
				gates = append(gates, Gate{r.hold.Session, r.hold.Serial, c.Number, c.OnTheLine(flow, r.location.IPv4, r.location.IPv6), c.MediaType(), c.RateOf(&flow), r.priorityOf(c), r.chargingID})
			}
		}
	}
	return gates
}

// Bound yields the logins that have reservations.
func (f *RACF) Bound() iter.Seq[string] { return maps.Keys(f.bound) }

// HasEmergency reports whether an emergency call depends on a login.
func (f *RACF) HasEmergency(login string) bool {
	return slices.ContainsFunc(f.bound[login], func(r *reservation) bool { return r.emergency })
}

// Installed tells a session's client that the router has set its gates.
func (f *RACF) Installed(tx *engine.Tx, session string) {
	if r := f.sessions.Get(session); r != nil {
		f.notify(tx, r, Allocated)
	}
}

// Detach aborts a login's reservations: all of them, or if a prefix is given,
// those for an address in it.
func (f *RACF) Detach(tx *engine.Tx, login string, within netip.Prefix, why string) {
	for _, r := range slices.Clone(f.bound[login]) {
		if !within.IsValid() || within.Overlaps(r.location.IPv4) || within.Overlaps(r.location.IPv6) {
			f.detach(tx, r, why)
		}
	}
}
