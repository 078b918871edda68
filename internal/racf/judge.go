package racf

import (
	"cmp"
	"strings"

	"github.com/tollgate/tollgate/internal/catalog"
)

// nobody stands in for a subscriber that is not in the catalog.
var nobody = new(catalog.Subscriber)

// judge returns the terms that a request asks for, if policy allows them.
func (f *RACF) judge(r *reservation, req *Request) (subscriber *catalog.Subscriber, next terms, refusal *Outcome) {
	req.Who.Realm = cmp.Or(req.Who.Realm, r.location.Realm, req.Caller.Rule.AddressRealm)
	base := r.terms
	if r.isBlank() {
		base.transit, base.delegated = req.Transit || req.Delegated, req.Delegated
	}
	// A CLF may since have given the session's name to another line, or to none.
	if given := req.Who.UserName; given != "" && given == r.alias {
		req.Who.UserName = r.subscriber
	} else if who := f.resolved(req.Who); !base.transit && who.UserName != given {
		req.Who, req.alias = who, given
	}
	if refusal = r.agreesWith(req); refusal != nil {
		return nil, next, refusal
	}
	if base.transit {
		subscriber = &catalog.Subscriber{Name: kept(req.Who.UserName, r.subscriber)}
	} else if subscriber, refusal = f.identify(req.Who, r.subscriber); refusal != nil {
		return nil, next, refusal
	} else if f.rateChannels(req); !req.Who.isGiven() && !r.location.isGiven() {
		f.orientByLogin(req, subscriber.Name)
	}
	req.Subscriber = subscriber.Name
	if next, refusal = base.merged(req, subscriber, f.catalog); refusal != nil {
		return nil, next, refusal
	}
	if !next.transit {
		f.tune(&next, r.dialect, subscriber)
		refusal = f.permitChannels(r, &next, subscriber)
	}
	if refusal != nil || !next.asksMoreThan(&r.terms) {
		return subscriber, next, refusal
	}
	if refusal = f.permit(r.dialect, subscriber, &next); refusal != nil || next.transit {
		return subscriber, next, refusal
	}
	if _, attached := f.catalog.Access(subscriber); !attached {
		return nil, next, refuse(NoAccess, "subscriber %s has no link and no line in the catalog", subscriber.Name)
	}
	if rcef := f.catalog.EnforcementOf(subscriber).RCEF; r.dialect == Re && rcef != "" && !strings.EqualFold(f.options.Edge.Neighbour(rcef).Host, req.Caller.Host) {
		return nil, next, refuse(NotOwner, "the line of %s is behind another RCEF", subscriber.Name)
	}
	return subscriber, next, nil
}
