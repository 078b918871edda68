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
	return realm
}

// take gives a session addresses. One that another session has goes to the newer
// claim, and the other is asked later whether it is still there.
func (t *Table) take(tx *engine.Tx, s *session, addresses []netip.Prefix) {
	for _, prefix := range addresses {
		other := t.addresses.Get(s.realm, prefix)
		switch {
		case other == s, other != nil && s.dialect == PTSP && other.dialect != PTSP: // PTSP only sees the packets
			continue
		case other != nil && other.phase == promised:
			t.end(tx, other, "its login has come")
		case other != nil:
			t.lose(tx, other, prefix, "another login has the address")
			if other.deadline.IsZero() {
				other.deadline = tx.Now.Add(doubtTimeouts * t.AnswerTimeout)
				t.await(tx, other)
			}
			t.save(tx, other)
		}
		// A login has one IPv4 address.
		if i := slices.IndexFunc(s.addresses, func(p netip.Prefix) bool { return p.Addr().Is4() && prefix.Addr().Is4() }); i >= 0 || len(s.addresses) == maxAddresses {
			t.lose(tx, s, s.addresses[max(i, 0)], "the subscriber has a new address")
		}
		t.addresses.Put(s.realm, prefix, s)
		s.addresses = append(s.addresses, prefix)
	}
}

func (t *Table) lose(tx *engine.Tx, s *session, prefix netip.Prefix, why string) {
	if i := slices.Index(s.addresses, prefix); i >= 0 {
		s.addresses = slices.Delete(s.addresses, i, i+1)
		t.free(s.realm, prefix)
		t.RACF.Detach(tx, s.id, prefix, why)
	}
}

// At implements [racf.Logins].
func (t *Table) At(realm string, address netip.Prefix) (racf.Login, int) {
	s, bits := t.addresses.Find(t.plain(realm), address)
	return s.login(), bits
}

// Of implements [racf.Logins]. A login that takes rules counts before one that does not.
func (t *Table) Of(subscriber string) (best racf.Login) {
	if st := t.standings[subscriber]; st != nil {
		for _, s := range st.sessions {
			if login := s.login(); login.ID != "" && (login.Enforces || !best.Enforces) {
				best = login
			}
		}
	}
	return best
}

func (s *session) login() racf.Login {
	switch {
	case s == nil:
		return racf.Login{}
	case s.phase == promised:
		return racf.Login{Subscriber: s.subscriber}
	default:
		return racf.Login{ID: s.id, Subscriber: s.subscriber, Enforces: s.dialect.family() == Gx}
	}
}
