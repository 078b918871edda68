package login

import (
	"fmt"
	"strings"

	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/engine"
)

// identify returns nil for a stranger. A PTSP subscriber is an address, so there
// that is the last resort.
func (t *Table) identify(e *Envelope, claim *Claim) (*catalog.Subscriber, Outcome) {
	found, refusal := t.match(e.Caller.Host, &claim.Identity)
	if found != nil || refusal.Cause != Granted || e.Dialect != PTSP {
		return found, refusal
	}
	realm := t.realmOf(e.Caller, nil)
	for _, address := range claim.Addresses {
		found, _ = t.catalog.SubscriberAt(realm, address)
		if holder, _ := t.addresses.Find(realm, address); holder != nil && holder.dialect != PTSP {
			found = t.catalog.Subscriber(holder.subscriber)
		}
		if found != nil {
			break
		}
	}
	return found, Outcome{}
}

// match finds only this zone's subscribers. It asks the whole catalog, so that another zone's name is not outvoted by a line here.
func (t *Table) match(router string, who *Identity) (*catalog.Subscriber, Outcome) {
	found, refusal := match(t.catalog.Whole(), router, who)
	if found != nil {
		found = t.catalog.Subscriber(found.Name)
	}
	return found, refusal
}

// match lets a name count before a line, since a login can move. A circuit id
// counts before a port, which many lines may share.
func match(c *catalog.Catalog, router string, who *Identity) (*catalog.Subscriber, Outcome) {
	found, err := c.Claimed(who.UserName, who.Subscriptions)
	if err != nil {
		return nil, refuse(Stranger, "%v", err)
	}
	for _, line := range [...]string{who.Circuit, who.Port} {
		switch only, count := c.SubscriberOn(router, line); {
		case found != nil, count == 0:
		case count == 1:
			found = only
		default:
			return nil, refuse(Stranger, "%d subscribers are on %.100q, and nothing else tells them apart; give each a router or a circuit_id", count, line)
		}
	}
	return found, Outcome{}
}

// isAnothers reports whether a login under a known Session-Id is somebody else's.
// What a router merely leaves out is no difference.
func (t *Table) isAnothers(s *session, claim *Claim) bool {
	differs := func(before, now string) bool { return before != "" && now != "" && before != clipped(now) }
	switch found, _ := t.match(s.client.Value().Host, &claim.Identity); {
	case found != nil && found.Name == s.subscriber:
		return false
	case differs(s.userName, claim.UserName), differs(s.port, claim.Port):
		return true
	default:
		return found != nil && (s.userName == "" || claim.UserName == "")
	}
}

// recognize gives a stranger's session to the subscriber that the catalog has gained.
func (t *Table) recognize(tx *engine.Tx, s *session) {
	if found, _ := t.match(s.client.Value().Host, s.stranger); found != nil {
		st := t.standingOf(found.Name)
		s.subscriber, s.stranger, st.sessions = found.Name, nil, append(st.sessions, s)
		t.save(tx, s)
	}
}

func (i *Identity) String() string {
	var parts []string
	add := func(what, value string) {
		if value != "" && len(parts) < maxSubscriptions {
			parts = append(parts, fmt.Sprintf("%s %.100q", what, value))
		}
	}
	add("User-Name", i.UserName)
	add("port", i.Port)
	add("circuit id", i.Circuit)
	for _, id := range i.Subscriptions {
		add(id.SubscriptionIDType.String(), id.SubscriptionIDData)
	}
	return strings.Join(parts, " or ")
}

// What a session keeps of a peer's text is bounded.
const (
	maxText          = 256
	maxSubscriptions = 6
)

func clipped(text string) string { return strings.Clone(text[:min(len(text), maxText)]) }

func (i *Identity) kept() *Identity {
	kept := &Identity{UserName: clipped(i.UserName), Port: clipped(i.Port), Circuit: clipped(i.Circuit)}
	for _, id := range i.Subscriptions[:min(len(i.Subscriptions), maxSubscriptions)] {
		kept.Subscriptions = append(kept.Subscriptions, avp.SubscriptionID{SubscriptionIDType: id.SubscriptionIDType, SubscriptionIDData: clipped(id.SubscriptionIDData)})
	}
	return kept
}
