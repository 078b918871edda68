package racf

import (
	"cmp"
	"strings"
	"time"
	"unique"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/admission"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/media"
)

// A reservation is one AF session.
type reservation struct {
	hold    admission.Hold
	dialect Dialect
	client  unique.Handle[edge.Client]
	started time.Time
	// login is the Session-Id of the one that it is bound to, if any.
	login string
	terms
	history history

	// Soft state: the lifetime that was granted, when it ends, when the
	// grace period after it ends, and whether the client has been warned.
	lifetime          diameter.Optional[uint32]
	expires, releases time.Time
	warned            bool
	// aborted says that only the wait for its STR is left, until releases.
	aborted bool
	timer   engine.Timer
}

func (r *reservation) Key() string { return r.hold.Session }

// terms are what a session has been granted. They are replaced as a whole.
type terms struct {
	subscriber string // empty until the first request is granted
	// alias is the User-Name that the client uses, if only a CLF knew the subscriber by it.
	alias string
	// transit says that it is not in this ledger. With delegated it is in another
	// RACF's, and subscriber is only the User-Name; otherwise it has none.
	transit, delegated bool
	bundle             uint32
	location           Location
	application        string
	serviceClass       string
	chargingID         string
	grouping           string
	actions            Actions
	priority           avp.ReservationPriority
	emergency          bool
	overbooked         bool
	forked             bool
	packages           []string
	media              media.Description
}

func (t *terms) isBlank() bool { return t.subscriber == "" && !t.transit }

// agreesWith checks the AVPs that a later AAR on Gq' may repeat but not change
// (TS 183 017 §5.1.2). Rx has no such rule, but the subscriber stays.
func (r *reservation) agreesWith(req *Request) *Outcome {
	if r.isBlank() || !r.dialect.IsETSI() {
		return nil
	}
	var changed string
	switch {
	case differs(r.actions, req.Actions):
		changed = "Specific-Action"
	case differs(r.chargingID, req.ChargingID):
		changed = "AF-Charging-Identifier"
	case differs(r.grouping, req.Grouping.String()):
		changed = "Flow-Grouping"
	case differs(r.serviceClass, req.ServiceClass):
		changed = "Service-Class"
	case differs(r.subscriber, req.Who.UserName):
		changed = "User-Name"
	case r.location.isGiven() && req.Who.isGiven() && r.location != req.Who.Location:
		changed = "Globally-Unique-Address"
	case req.Priority.Or(r.priority) != r.priority:
		changed = "Reservation-Priority"
	}
	for i := range req.Media {
		change := &req.Media[i]
		if old := r.media.Find(change.Number); old != nil && !old.Removed() && change.Priority.Present && change.Priority.Value != old.Priority.Or(r.priority) {
			changed = "a media component's Reservation-Priority"
		}
	}
	if changed != "" {
		return refuse(NotModifiable, "%s may not change during a session", changed)
	}
	return nil
}

// differs reports whether both were given, and are not the same.
func differs[T comparable](before, now T) bool {
	var absent T
	return before != absent && now != absent && before != now
}

// kept returns the new text if there is one, apart from the message it came in.
func kept(now, before string) string {
	if now == "" || now == before {
		return before
	}
	return strings.Clone(now)
}

// merged returns the terms that a request asks for.
func (t *terms) merged(req *Request, subscriber *catalog.Subscriber, c *catalog.Catalog) (terms, *Outcome) {
	next := *t
	next.subscriber, next.alias = subscriber.Name, kept(req.alias, t.alias)
	if req.Who.isGiven() {
		next.location = Location{IPv4: req.Who.IPv4, IPv6: req.Who.IPv6, Realm: kept(req.Who.Realm, t.location.Realm)}
	}
	next.application, next.serviceClass = kept(req.Application, t.application), kept(req.ServiceClass, t.serviceClass)
	next.chargingID, next.actions, next.priority = kept(req.ChargingID, t.chargingID), cmp.Or(req.Actions, t.actions), req.Priority.Or(t.priority)
	if req.Overbooking.Present {
		next.overbooked = req.Overbooking.Value == avp.OverbookingIndicatorRequired
	}
	if len(req.Packages) > 0 {
		next.packages = req.Packages
	}
	next.emergency = t.emergency || req.Emergency
	if next.serviceClass != t.serviceClass {
		class := c.ServiceClass(next.serviceClass)
		next.emergency = next.emergency || class != nil && class.Emergency
	}

	var fault *media.Error
	forking := req.Forking.Value == avp.SIPForkingIndicationSeveralDialogues
	if len(req.Media) > 0 {
		dialogue := media.Single
		if forking {
			dialogue = media.Several
		} else if t.forked {
			dialogue = media.Final
		}
		orient(req.Media, next.location, subscriber)
		var defaults media.Defaults = c
		if t.delegated {
			defaults = lenient{c}
		}
		old := t.media
		if req.Dialect == Rq { // an SPDF undoes an addition by REMOVED, and its AF may then ask again
			old = old.Living()
		}
		next.media, fault = old.Merge(req.Media, dialogue, defaults)
	}
	next.media = next.media.Anchored(req.Anchors)
	if len(req.Media) > 0 || req.Forking.Present && !forking {
		next.forked = forking
	}
	if fault == nil && t.grouping == "" && len(req.Grouping) > 0 {
		next.grouping, fault = req.Grouping.String(), req.Grouping.Check(next.media)
	}
	switch {
	case fault == nil && next.textSize() > maxText:
		return next, refuse(InvalidMedia, "a session's names and identifiers may have at most %d octets in all", maxText)
	case fault == nil:
		return next, nil
	case fault.Final && req.Dialect.IsETSI():
		return next, refuse(NotModifiable, "%v", fault)
	default:
		return next, refuse(InvalidMedia, "%v", fault)
	}
}

// lenient leaves a bandwidth that is not known here to the RACF that admits it.
type lenient struct{ *catalog.Catalog }

func (l lenient) DefaultBandwidth(class diameter.Optional[uint32], media avp.MediaType) (admission.Bandwidth, bool) {
	b, _ := l.Catalog.DefaultBandwidth(class, media)
	return b, true
}

// maxText bounds what a client can make a session keep.
const maxText = 4096

func (t *terms) textSize() int {
	size := len(t.subscriber) + len(t.application) + len(t.serviceClass) + len(t.chargingID) + len(t.location.Realm)
	add := func(names []string) {
		for _, name := range names {
			size += 1 + len(name)
		}
	}
	add(t.packages)
	for i := range t.media {
		size += len(t.media[i].Application)
		add(t.media[i].Contexts)
	}
	return size
}

func orient(components []media.Component, at Location, subscriber *catalog.Subscriber) {
	for _, c := range components {
		for _, flow := range c.Flows {
			for i, filter := range flow.Filters {
				if at.isGiven() {
					flow.Filters[i] = filter.Oriented(at.IPv4).Oriented(at.IPv6)
					continue
				}
				for address := range subscriber.Addresses {
					flow.Filters[i] = flow.Filters[i].Oriented(address)
				}
			}
		}
	}
}

func (t *terms) applicationOf(c *media.Component) string { return cmp.Or(c.Application, t.application) }

func (t *terms) priorityOf(c *media.Component) admission.Priority {
	if t.emergency {
		return admission.Emergency
	}
	return admission.Priority(c.Priority.Or(t.priority))
}

func (t *terms) demand() admission.Demand {
	d := admission.Demand{Overbooked: t.overbooked}
	for i := range t.media {
		if c := &t.media[i]; !c.Removed() {
			own := c.Granted
			if len(c.Channels) > 0 && !c.Dormant {
				d, own = d.With(c.Channels), own.Minus(admission.Demand{Channels: c.Channels}.Total())
			}
			d.Claims = append(d.Claims, admission.Claim{
				Component: c.Number, Bandwidth: own, Priority: t.priorityOf(c), TwoWay: c.TwoWay(),
				Kind: admission.Kind{Application: t.applicationOf(c), Media: uint32(c.MediaType())},
			})
		}
	}
	return d
}

// asksMoreThan reports whether policy must be asked. One that was tightened
// during a call does not keep it from refreshing, holding or shrinking.
func (t *terms) asksMoreThan(old *terms) bool {
	if old.isBlank() || t.application != old.application || t.serviceClass != old.serviceClass ||
		t.priority > old.priority || t.emergency != old.emergency {
		return true
	}
	for i := range t.media {
		c := &t.media[i]
		if c.Removed() {
			continue
		}
		was := old.media.Find(c.Number)
		if was == nil || was.Removed() || c.Granted.Exceeds(was.Granted) || t.priorityOf(c) > old.priorityOf(was) ||
			c.Type != was.Type || c.Application != was.Application || c.TransportClass != was.TransportClass {
			return true
		}
	}
	return false
}
