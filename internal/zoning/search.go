package zoning

import (
	"cmp"
	"context"
	"errors"
	"net/netip"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/internal/cluster"
	"github.com/tollgate/tollgate/internal/racf"
	"github.com/tollgate/tollgate/internal/record"
	"github.com/tollgate/tollgate/internal/store"
)

const (
	// maxSearching bounds the requests whose zone is being asked for.
	maxSearching = 1 << 14
	// probeTime is how long a node has to reply, before what the others have said is weighed.
	probeTime = 500 * time.Millisecond
)

// A Strength is that of a zone's claim. Zero is none.
type Strength uint8

// A session outweighs any address. One that was refused or has ended in one zone may be live in another.
const (
	BySession      Strength = 255
	ByEndedSession Strength = 254
)

// ByPrefix is the strength of a dynamic address of that length, or with -1 of none.
func ByPrefix(bits int) Strength { return Strength(bits + 1) }

// A verdict is the strongest claim, and the zones that have been heard.
type verdict struct {
	zone     string
	strength Strength
	heard    map[string]bool
}

func (v *verdict) weigh(zone string, claim Strength) {
	if v.heard[zone] = true; claim > v.strength {
		v.zone, v.strength = zone, claim
	}
}

// claims visits the zones that are open here.
func (z *Router) claims(session string, who racf.Identity, visit func(zone string, claim Strength)) {
	for _, l := range z.allLanes() {
		l.gate.RLock()
		zone := l.zone
		if l.gate.RUnlock(); zone != nil {
			if claim, isOpen := zone.Claim(session, who); isOpen {
				visit(l.name, claim)
			}
		}
	}
}

// TakeProbe is the [cluster.Handler] of [cluster.KindProbe]. The reply has each open zone's name and then its claim.
func (z *Router) TakeProbe(payload []byte, reply func([]byte)) {
	var session string
	var who racf.Identity
	var w record.Writer
	if record.Read(payload, func(f record.Field) error {
		switch f.Number {
		case 1:
			session = f.Text()
		case 2:
			who.UserName = f.Text()
		case 3:
			who.Realm = f.Text()
		case 4:
			return who.IPv4.UnmarshalBinary(f.Bytes)
		case 5:
			return who.IPv6.UnmarshalBinary(f.Bytes)
		}
		return nil
	}) == nil {
		z.claims(session, who, func(zone string, claim Strength) {
			w.Text(1, zone)
			w.Always(2, uint64(claim))
		})
	}
	reply(w.Bytes())
}

// probe asks other nodes, until one has the session.
func probe(ctx context.Context, links []*cluster.Link, session string, who racf.Identity, v *verdict) {
	var w record.Writer
	w.Text(1, session)
	w.Text(2, who.UserName)
	w.Text(3, who.Realm)
	w.Prefix(4, who.IPv4)
	w.Prefix(5, who.IPv6)
	replies, left := make(chan []byte, len(links)), 0
	for _, link := range links {
		if link.Call(cluster.KindProbe, w.Bytes(), func(reply []byte, _ error) { replies <- append([]byte{}, reply...) }) == nil {
			left++
		}
	}
	ctx, cancel := context.WithTimeout(ctx, probeTime)
	defer cancel()
	for zone := ""; left > 0 && v.strength < BySession; left-- {
		select {
		case <-ctx.Done():
			return
		case reply := <-replies:
			_ = record.Read(reply, func(f record.Field) error { // what cannot be read has not been heard
				switch f.Number {
				case 1:
					zone = f.Text()
				case 2:
					v.weigh(zone, Strength(f.Uint))
				}
				return nil
			})
		}
	}
}

// Reach returns the link to a node on which a zone is open now, or nil.
func (z *Router) Reach(ctx context.Context, zone string) *cluster.Link {
	if z.Cluster == nil {
		return nil
	}
	link, v := z.Cluster.LinkTo(zone), verdict{heard: map[string]bool{}}
	if link != nil {
		probe(ctx, []*cluster.Link{link}, "", racf.Identity{}, &v)
	}
	if !v.heard[zone] {
		return nil
	}
	return link
}

// ErrUndecided says that nobody can tell whether a session exists.
var ErrUndecided = errors.New("a zone that may have the session is not being served at the moment")

// Find returns the zone that has a session or an address, or "" if none has. It waits while a zone that may have it cannot be asked.
func (z *Router) Find(ctx context.Context, session string, who racf.Identity) (string, error) {
	ctx, cancel := context.WithTimeout(ctx, z.Patience)
	defer cancel()
	for {
		if zone, err := z.ask(ctx, session, who); err == nil || z.givenUp.Load() {
			return zone, err
		}
		select {
		case <-ctx.Done():
			return "", ErrUndecided
		case <-time.After(5 * retryTime):
		}
	}
}

// ask is one try of [Router.Find].
func (z *Router) ask(ctx context.Context, session string, who racf.Identity) (string, error) {
	v := verdict{heard: map[string]bool{}}
	if z.claims(session, who, v.weigh); z.Cluster != nil && v.strength < BySession {
		probe(ctx, z.Cluster.Links(), session, who, &v)
	}
	if z.weighFixed(who.Location, &v); v.zone == "" && len(v.heard) < len(z.allLanes()) {
		return "", ErrUndecided
	}
	return v.zone, nil
}

// weighFixed comes last, since a dynamic address counts before a fixed one of the same length.
func (z *Router) weighFixed(at racf.Location, v *verdict) {
	c, realms := z.Catalog(), []string{at.Realm}
	if at.Realm == "" || strings.EqualFold(at.Realm, z.AddressRealm) {
		realms = []string{"", z.AddressRealm}
	}
	for _, realm := range realms {
		for _, address := range [...]netip.Prefix{at.IPv4, at.IPv6} {
			if owner, bits := c.SubscriberAt(realm, address); ByPrefix(bits) > v.strength {
				v.zone, v.strength = c.ZoneOf(owner), ByPrefix(bits)
			}
		}
	}
}

// searches keep a session's requests in order while its zone is being asked for.
type searches struct {
	count   atomic.Int64
	mu      sync.Mutex
	waiting map[string][]*peer.Request
}

var errSearching = diameter.Errorf(avp.ResultTooBusy, "too many requests are waiting for their zone to be found")

// join is false if there is no search for that session.
func (s *searches) join(session string, r *peer.Request) bool {
	return s.count.Load() > 0 && s.enter(session, r, false)
}

// enter reports whether there was a search already. If not, it may begin one.
func (s *searches) enter(session string, r *peer.Request, begin bool) (joined bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	behind, joined := s.waiting[session]
	switch {
	case !joined && !begin:
		return false
	case s.count.Load() >= maxSearching:
		r.Fail(errSearching)
		return true
	case s.waiting == nil:
		s.waiting = map[string][]*peer.Request{}
	}
	s.count.Add(1)
	s.waiting[session] = append(behind, r)
	return joined
}

// leave takes the first request out, and returns the next or nil.
func (s *searches) leave(session string) *peer.Request {
	s.mu.Lock()
	defer s.mu.Unlock()
	defer s.count.Add(-1)
	if rest := s.waiting[session][1:]; len(rest) > 0 {
		s.waiting[session] = rest
		return rest[0]
	}
	delete(s.waiting, session)
	return nil
}

func (z *Router) search(first *peer.Request, session string) {
	if z.searches.enter(session, first, true) {
		return
	}
	go func() { // each request ends within the router's patience
		for r := first; r != nil; r = z.searches.leave(session) {
			r.Serve(z.routeByAsking)
		}
	}()
}

func (z *Router) routeByAsking(r *peer.Request) {
	s := z.subjectOf(r)
	zone, err := z.known(&s), error(nil)
	if zone == "" {
		ctx, cancel := context.WithDeadline(context.Background(), r.Arrived.Add(z.Patience))
		defer cancel()
		realm := cmp.Or(z.Roll.RuleFor(r.Peer).AddressRealm, z.Roll.RuleOf(avp.Text(r.Body, avp.KeyOriginHost)).AddressRealm)
		if zone, err = z.ask(ctx, s.session, s.identity(realm)); err != nil && z.park(r) {
			zone, err = z.Find(ctx, s.session, s.identity(realm))
			z.Held.Add(-1)
		}
	}
	switch {
	case err != nil:
		r.Fail(diameter.Errorf(avp.ResultTooBusy, "%v", err))
	case zone == "": // it is not noted, since the client may try the same Session-Id again with more to go by
		z.lane(store.DefaultZone).deliver(errand{Request: r})
	default:
		z.send(r, &s, zone)
	}
}
