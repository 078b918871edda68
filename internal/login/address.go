package login

import (
	"cmp"
	"net/netip"
	"slices"
	"strings"

	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/racf"
)

// doubtTimeouts is after how many answer timeouts a silence is looked into.
const doubtTimeouts = 6

func (t *Table) realmOf(caller edge.Caller, subscriber *catalog.Subscriber) string {
	realm := t.Edge.Own(caller).AddressRealm
	if subscriber != nil {
		realm = cmp.Or(subscriber.AddressRealm, realm)
	}
	return t.plain(realm)
}

func (t *Table) plain(realm string) string {
	if strings.EqualFold(realm, t.DefaultRealm) {
		return ""
	}
	return strings.ToLower(realm)
}

// An addressKey is a prefix in its realm.
type addressKey struct {
	realm  string
	prefix netip.Prefix
}

// take gives a session addresses. One that another session has goes to the newer
// claim. The other is asked later whether it is still there, and has the address
// again if it outlives the newer: an old login's requests may come late.
func (t *Table) take(tx *engine.Tx, s *session, addresses []netip.Prefix) {
	for _, prefix := range addresses {
		claims := slices.Concat(s.addresses, s.yielded)
		if slices.Contains(claims, prefix) {
			continue
		}
		// A login has one IPv4 address.
		if i := slices.IndexFunc(claims, func(p netip.Prefix) bool { return p.Addr().Is4() && prefix.Addr().Is4() }); i >= 0 || len(claims) == maxAddresses {
			t.lose(tx, s, claims[max(i, 0)], "the subscriber has a new address")
		}
		if other := t.addresses.Get(s.realm, prefix); other != nil && other.phase == promised {
			t.end(tx, other, "its login has come")
		}
		switch other := t.addresses.Get(s.realm, prefix); {
		case other == nil:
		case s.dialect == PTSP && other.dialect != PTSP: // PTSP only sees the packets
			t.yield(s, prefix)
			continue
		default:
			other.addresses = without(other.addresses, prefix)
			t.yield(other, prefix)
			t.RACF.Detach(tx, other.id, prefix, "another login has the address")
			t.RACF.Readdress(tx, other.subscriber)
			if other.deadline.IsZero() {
				other.deadline = tx.Now.Add(doubtTimeouts * t.AnswerTimeout)
				t.await(tx, other)
			}
			t.save(tx, other)
		}
		t.hold(s, prefix)
		t.RACF.Readdress(tx, s.subscriber)
	}
}

func (t *Table) hold(s *session, prefix netip.Prefix) {
	t.addresses.Put(s.realm, prefix, s)
	s.addresses = append(s.addresses, prefix)
}

func (t *Table) yield(s *session, prefix netip.Prefix) {
	key := addressKey{s.realm, prefix}
	s.yielded, t.claimants[key] = append(s.yielded, prefix), append(t.claimants[key], s)
}

func (t *Table) withdraw(s *session, prefix netip.Prefix) {
	key := addressKey{s.realm, prefix}
	if s.yielded, t.claimants[key] = without(s.yielded, prefix), without(t.claimants[key], s); len(t.claimants[key]) == 0 {
		delete(t.claimants, key)
	}
}

func (t *Table) lose(tx *engine.Tx, s *session, prefix netip.Prefix, why string) {
	if !slices.Contains(s.addresses, prefix) {
		t.withdraw(s, prefix)
		return
	}
	s.addresses = without(s.addresses, prefix)
	t.RACF.Detach(tx, s.id, prefix, why)
	t.RACF.Readdress(tx, s.subscriber)
	waiting := t.claimants[addressKey{s.realm, prefix}]
	if len(waiting) == 0 {
		t.free(s.realm, prefix)
		return
	}
	heir := waiting[len(waiting)-1]
	t.withdraw(heir, prefix)
	t.hold(heir, prefix)
	t.RACF.Readdress(tx, heir.subscriber)
	t.save(tx, heir)
}

func without[T comparable](list []T, item T) []T {
	return slices.DeleteFunc(list, func(other T) bool { return other == item })
}

// At implements [racf.Logins].
func (t *Table) At(realm string, address netip.Prefix) (racf.Login, int) {
	s, bits := t.addresses.Find(t.plain(realm), address)
	return t.login(s), bits
}

// Of implements [racf.Logins]. A login that takes rules counts before one that does not.
func (t *Table) Of(subscriber string) (best racf.Login) {
	if st := t.standings.Get(subscriber); st != nil {
		for _, s := range st.sessions {
			if login := t.login(s); login.ID != "" && (login.Enforces || !best.Enforces) {
				best = login
			}
		}
	}
	return best
}

// AddressesOf implements [racf.Logins].
func (t *Table) AddressesOf(subscriber string) (addresses []netip.Prefix) {
	if st := t.standings.Get(subscriber); st != nil {
		for _, s := range st.sessions {
			addresses = append(addresses, s.addresses...)
		}
	}
	return addresses
}

func (t *Table) login(s *session) racf.Login {
	switch {
	case s == nil:
		return racf.Login{}
	case s.phase == promised:
		return racf.Login{Subscriber: s.subscriber}
	default:
		return racf.Login{ID: s.id, Subscriber: s.subscriber, Enforces: t.enforces(s)}
	}
}

func (t *Table) enforces(s *session) bool {
	wanted := t.Edge.RuleOf(s.client.Value().Host).CallRules
	return s.dialect.family() == Gx && (wanted == nil || *wanted)
}
