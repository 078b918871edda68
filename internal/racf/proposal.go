package racf

import (
	"cmp"
	"net/netip"
	"slices"

	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/admission"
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
}

// Address is the one of an IP version, or the zero value.
func (l Location) Address(ipv6 bool) netip.Prefix {
	if ipv6 {
		return l.IPv6
	}
	return l.IPv4
}

func (f *RACF) grantOf(t *terms) *Grant {
	g := &Grant{slices.Clone(t.media), t.priority, t.emergency, t.application, t.serviceClass, t.location, f.catalog}
	for i := range g.Media {
		g.Media[i].TransportClass = f.transportClass(t, &g.Media[i])
		g.Application = cmp.Or(g.Application, g.Media[i].Application)
	}
	if subscriber := f.catalog.Subscriber(t.subscriber); subscriber != nil {
		g.Realm = cmp.Or(g.Realm, subscriber.AddressRealm, f.options.AddressRealm)
	}
	return g
}

// Grant returns what a live session has, or nil.
func (f *RACF) Grant(_ *engine.Tx, session string) *Grant {
	if r := f.sessions[session]; r != nil {
		return f.grantOf(&r.terms)
	}
	return nil
}

// Propose judges an AAR by everything but bandwidth, and changes no terms. It
// returns what would be granted, or else the answer. A request that needs
// another node's consent goes on to [RACF.Promise], and ends in [RACF.Reserve]
// or [RACF.Refuse].
func (f *RACF) Propose(tx *engine.Tx, req *Request) (*Grant, Outcome) {
	r, answered := f.sessionOf(tx, req)
	if answered != nil {
		return nil, *answered
	}
	_, next, refusal := f.judge(r, req)
	if refusal != nil {
		return nil, f.conclude(tx, r, req, *refusal)
	}
	return f.grantOf(&next), Outcome{}
}

// Refuse answers a request with another node's refusal, now and when it is repeated.
func (f *RACF) Refuse(tx *engine.Tx, req *Request, cause Cause, reason string) Outcome {
	r, answered := f.sessionOf(tx, req)
	if answered != nil {
		return *answered
	}
	return f.conclude(tx, r, req, *refuse(cause, "%s", reason))
}

// Promise holds the bandwidth of a request until its next step, beside what the
// session has. It returns the refusal if there is no room. A promise is only in
// memory, so a crash undoes it, and it pre-empts nobody for a call that may yet fail.
func (f *RACF) Promise(tx *engine.Tx, req *Request) *Outcome {
	r, answered := f.sessionOf(tx, req)
	if answered != nil {
		return answered
	}
	subscriber, next, refusal := f.judge(r, req)
	if refusal != nil || next.transit {
		return refusal
	}
	access, _ := f.catalog.Access(subscriber)
	if short := f.ledger.Check(&r.hold, access, next.demand()); short != nil && (!next.emergency || !f.options.Preemption) {
		return refuse(NoBandwidth, "%v", short)
	}
	// Old and new together may not fit where the new alone does. Then it takes its chance.
	if f.ledger.Admit(&r.hold, access, r.demand().Covering(next.demand())) == nil {
		f.promised[r.hold.Session] = r
	}
	return nil
}

// withdraw ends a session's promise, if it has one.
func (f *RACF) withdraw(session string) {
	r := f.promised[session]
	if r == nil {
		return
	}
	if delete(f.promised, session); f.sessions[session] == r {
		f.count(f.ledger, r)
	} else {
		f.ledger.Release(&r.hold)
	}
}

// count puts a reservation in a ledger, whether it fits or not.
func (f *RACF) count(ledger *admission.Ledger, r *reservation) {
	if !r.transit {
		ledger.Force(&r.hold, f.accessOf(r.subscriber), r.demand())
	}
}

// withoutPromises lets look see the ledger as the store would have it.
func (f *RACF) withoutPromises(look func()) {
	var restore []func()
	for session, r := range f.promised {
		if at, held := r.hold.Access(); held {
			demand := r.hold.Demand()
			restore = append(restore, func() {
				f.ledger.Force(&r.hold, at, demand)
				f.promised[session] = r
			})
		}
		f.withdraw(session)
	}
	look()
	for _, again := range restore {
		again()
	}
}

// reservationsOf lists a subscriber's live sessions.
func (f *RACF) reservationsOf(subscriber string) (list []*reservation) {
	for _, hold := range f.ledger.HoldsOf(subscriber) {
		if r := f.sessions[hold.Session]; r != nil {
			list = append(list, r)
		}
	}
	return list
}

// Tell passes an event on to a session's client, and reports whether it had subscribed.
func (f *RACF) Tell(tx *engine.Tx, session string, event Event) bool {
	r := f.sessions[session]
	return r != nil && f.options.Notify(tx, r.notice(event))
}

// Hears reports whether a session's client has subscribed to an action.
func (f *RACF) Hears(session string, action avp.SpecificAction) bool {
	r := f.sessions[session]
	return r != nil && r.actions.Has(action)
}

// Cut aborts a session whose media are gone.
func (f *RACF) Cut(tx *engine.Tx, session, why string) {
	if r := f.sessions[session]; r != nil {
		f.abort(tx, r, Aborted, why)
	}
}
