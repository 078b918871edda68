package login

import (
	"cmp"
	"net/netip"
	"time"

	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/engine"
)

const defaultHold = 10 * time.Minute

// A pool gives out each address in turn, and then those that came back, oldest
// first. Who has which is known from the sessions, so none of this is stored.
type pool struct {
	*catalog.Pool
	realm    string
	next     netip.Addr
	returned []netip.Addr
	listed   map[netip.Addr]bool // in returned
}

// Authorize gives an address to a subscriber that is about to log in: its fixed
// one, or one from its plan's pool. With neither, the router chooses.
func (t *Table) Authorize(tx *engine.Tx, e *Envelope, claim *Claim) Outcome {
	serial := t.next
	s, refusal := t.claim(tx, e, claim)
	if s == nil {
		return refusal
	}
	for _, prefix := range s.addresses {
		if prefix.Addr().Is4() {
			t.save(tx, s)
			return Outcome{Address: prefix.Addr()}
		}
	}
	subscriber, from, hold := t.catalog.Subscriber(s.subscriber), (*catalog.Pool)(nil), defaultHold
	if plan := t.planOf(subscriber); plan != nil {
		from = t.catalog.Pool(plan.Pool)
	}
	var outcome Outcome
	if subscriber != nil && subscriber.IP.Prefix.IsSingleIP() && subscriber.IP.Prefix.Addr().Is4() {
		outcome.Address = subscriber.IP.Prefix.Addr()
	} else if from != nil {
		hold = cmp.Or(time.Duration(from.Hold)*time.Second, hold)
		if outcome.Address = t.draw(from, s.realm); !outcome.Address.IsValid() {
			outcome = refuse(NoAddress, "all %d addresses of pool %s are taken", from.Size(), from.Name)
		}
	}
	if s.serial >= serial { // it is new
		s.phase, s.deadline = promised, tx.Now.Add(hold)
		t.await(tx, s)
	}
	switch prefix := netip.PrefixFrom(outcome.Address, outcome.Address.BitLen()); {
	case outcome.Cause != Granted && s.phase == promised:
		t.end(tx, s, outcome.Reason)
		return outcome
	case prefix.IsValid() && t.addresses.Get(s.realm, prefix) == nil: // a fixed one stays with its login until the new one comes
		t.take(tx, s, []netip.Prefix{prefix})
	}
	t.save(tx, s)
	return outcome
}

// draw returns the zero value if the pool is empty.
func (t *Table) draw(from *catalog.Pool, realm string) netip.Addr {
	key := from.Name + "\x00" + realm
	p := t.pools[key]
	if p == nil {
		p = &pool{Pool: from, realm: realm, next: from.First, listed: map[netip.Addr]bool{}}
		t.pools[key] = p
	}
	for {
		address := p.next
		switch {
		case p.holds(address):
			p.next = address.Next()
		case len(p.returned) > 0:
			address, p.returned = p.returned[0], p.returned[1:]
			delete(p.listed, address)
		default:
			return netip.Addr{}
		}
		prefix := netip.PrefixFrom(address, address.BitLen())
		owner, _ := t.catalog.Whole().SubscriberAt(realm, prefix)
		if realm == "" && owner == nil {
			owner, _ = t.catalog.Whole().SubscriberAt(t.DefaultRealm, prefix)
		}
		if owner == nil && t.addresses.Get(realm, prefix) == nil {
			return address
		}
	}
}

func (p *pool) holds(a netip.Addr) bool { return a.Compare(p.First) >= 0 && a.Compare(p.Last) <= 0 }

func (t *Table) free(realm string, prefix netip.Prefix) {
	t.addresses.Delete(realm, prefix)
	for _, p := range t.pools {
		if a := prefix.Addr(); p.holds(a) && p.realm == realm && !p.listed[a] {
			p.returned, p.listed[a] = append(p.returned, a), true
		}
	}
}
