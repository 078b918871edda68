// Package zoning takes each Diameter request to its zone, in this process or on
// another node. The catalog tells the zone of a subscriber or a service; that of a
// session or a dynamic address is asked of the zones themselves, and remembered.
// So the index is never written, and can never disagree with the sessions.
package zoning

import (
	"maps"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/cluster"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/juniper"
	"github.com/tollgate/tollgate/internal/racf"
	"github.com/tollgate/tollgate/internal/store"
)

// A Zone is one that is open in this process.
type Zone interface {
	// Serve is false, and leaves the request alone, if the zone has stopped.
	Serve(*peer.Request) bool
	// Claim says how strongly the zone takes a session, or failing that an identity, for its own.
	Claim(session string, who racf.Identity) (claim Strength, isOpen bool)
}

// A Router is one process's. Its exported fields must be set before any request comes.
type Router struct {
	Catalog func() *catalog.Catalog
	// Ready says why what the node knows of zones may be out of date, or nil.
	Ready   func() error
	Node    *peer.Node
	Roll    *edge.Roll
	Numbers juniper.Numbers
	// AddressRealm is that of an address that names none.
	AddressRealm string
	// Cluster is nil if there is none.
	Cluster *cluster.Cluster
	// Patience is how long a request waits for a zone that has no owner.
	Patience time.Duration
	// OnForwarded is told of each answer to another node's request.
	OnForwarded func(*peer.Request, diameter.Message)

	mu       sync.Mutex // for adding a lane
	lanes    atomic.Pointer[map[string]*lane]
	sessions sessionIndex
	searches searches
	guests   guests
	givenUp  atomic.Bool
	// Held and Forwarded count requests: those that wait for their zone now, and those that went to another node.
	Held      atomic.Int64
	Forwarded atomic.Uint64
}

func (z *Router) allLanes() map[string]*lane {
	if lanes := z.lanes.Load(); lanes != nil {
		return *lanes
	}
	return nil
}

func (z *Router) lane(zone string) *lane {
	if l := z.allLanes()[zone]; l != nil {
		return l
	}
	z.mu.Lock()
	defer z.mu.Unlock()
	next := map[string]*lane{zone: {router: z, name: zone}}
	maps.Copy(next, z.allLanes())
	z.lanes.Store(&next)
	return next[zone]
}

// Learn notes zones that exist, wherever they run. None is ever forgotten, since one keeps its history when the catalog no longer names it.
func (z *Router) Learn(zones ...string) {
	for _, zone := range zones {
		z.lane(zone)
	}
}

// Zones lists them by name.
func (z *Router) Zones() []string { return slices.Sorted(maps.Keys(z.allLanes())) }

// IsPlain reports whether there is only the default zone.
func (z *Router) IsPlain() bool { return len(z.allLanes()) < 2 }

// Open has a zone's requests served in this process. With nil it undoes that, and returns once none is in a handler.
func (z *Router) Open(name string, zone Zone) {
	l := z.lane(name)
	l.gate.Lock()
	defer l.gate.Unlock()
	l.zone = zone
}

// GiveUp has requests refused that would wait for their zone.
func (z *Router) GiveUp() { z.givenUp.Store(true) }

// Route is the [peer.Handler] of every command.
func (z *Router) Route(r *peer.Request) {
	if err := z.Ready(); err != nil {
		r.Fail(diameter.Errorf(avp.ResultTooBusy, "%v", err))
		return
	}
	if z.IsPlain() {
		z.lane(store.DefaultZone).deliver(errand{Request: r})
		return
	}
	s := z.subjectOf(r)
	if completion := s.completion(); completion != nil {
		notice := diameter.NewMessage(z.Numbers.Out(completion))
		notice.Application = s.application
		defer z.fanOut(z.Node.Forwarded(r.Peer, notice, func(diameter.Message) {}))
	}
	switch {
	case s.isForAll:
		z.fanOut(r)
	case !z.searches.join(s.session, r):
		if zone := z.known(&s); zone != "" {
			z.send(r, &s, zone)
		} else {
			z.search(r, s.session)
		}
	}
}

// known returns "" if the zones must be asked.
func (z *Router) known(s *subject) string {
	if !s.opens {
		if zone := z.sessions.find(s.session); zone != "" {
			return zone
		}
	}
	return s.zone(z.Catalog())
}

func (z *Router) send(r *peer.Request, s *subject, zone string) {
	z.sessions.note(s.session, zone, s.lasts)
	z.lane(zone).deliver(errand{Request: r})
}

// fanOut gives a request about all of a router's sessions to every zone. It answers as
// the default zone does once all have, or as one that refuses.
func (z *Router) fanOut(r *peer.Request) {
	var mu sync.Mutex
	var chosen diameter.Message
	lanes := z.allLanes()
	left := len(lanes)
	for name, l := range lanes {
		l.deliver(errand{Request: z.Node.Forwarded(r.Peer, r.Message, func(answer diameter.Message) {
			mu.Lock()
			defer mu.Unlock()
			if !avp.ResultOf(answer).IsSuccess() || name == store.DefaultZone && chosen.Body == "" {
				chosen = answer
			}
			if left--; left == 0 {
				r.Relay(chosen)
			}
		})})
	}
}
