package racf

import (
	"cmp"
	"net/netip"
	"slices"

	"github.com/tollgate/tollgate/diameter"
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

	// What another RACF needs besides, if Delegated says that one admits it.
	Delegated            bool
	Dialect              Dialect
	UserName, ChargingID string
	Overbooked           bool
	Packages             []string
	Lifetime             diameter.Optional[uint32]

	line Policy // with no rules
}

// Address is the one of an IP version, or the zero value.
func (l Location) Address(ipv6 bool) netip.Prefix {
	if ipv6 {
		return l.IPv6
	}
	return l.IPv4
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
	return f.grantOf(r, &next), Outcome{}
}

// Refusal makes an outcome for [RACF.Refuse].
func Refusal(cause Cause, reason string) *Outcome { return refuse(cause, "%s", reason) }

// Refuse answers a request with another node's refusal, now and when it is
// repeated. A session that cannot be committed at all gives its bandwidth back.
func (f *RACF) Refuse(tx *engine.Tx, req *Request, refusal *Outcome) Outcome {
	r, answered := f.sessionOf(tx, req)
	if answered != nil {
		return *answered
	}
	outcome := f.conclude(tx, r, req, *refusal)
	if refusal.Cause == CommitFailed && f.sessions.Get(req.Session) == r && !slices.ContainsFunc(r.media, func(c media.Component) bool { return c.Committed }) {
		f.abort(tx, r, Untold, refusal.Reason)
	}
	return outcome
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
	if delete(f.promised, session); f.sessions.Get(session) == r {
		f.count(f.ledger, r)
	} else {
		f.ledger.Release(&r.hold)
	}
}

// count puts a reservation in a ledger, whether it fits or not.
func (f *RACF) count(ledger *admission.Ledger, r *reservation) {
	if !r.transit {
		ledger.Force(&r.hold, f.catalog.AccessOf(r.subscriber), r.demand())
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
		if r := f.sessions.Get(hold.Session); r != nil {
			list = append(list, r)
		}
	}
	return list
}

// Tell passes an event on to a session's client, and reports whether it had subscribed.
func (f *RACF) Tell(tx *engine.Tx, session string, event Event) bool {
	r := f.sessions.Get(session)
	return r != nil && f.options.Notify(tx, r.notice(event))
}

// Hears reports whether a session's client has subscribed to an action.
func (f *RACF) Hears(session string, action avp.SpecificAction) bool {
	r := f.sessions.Get(session)
	return r != nil && r.actions.Has(action)
}

// Cut aborts a session that another node has lost. The event is [Aborted],
// [NoResources] or [SubscriberDetached].
func (f *RACF) Cut(tx *engine.Tx, session string, event Event, why string) {
	if r := f.sessions.Get(session); r != nil && event == SubscriberDetached {
		f.detach(tx, r, why)
	} else if r != nil {
		f.abort(tx, r, event, why)
	}
}
