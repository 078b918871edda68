package zoning

import (
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/peer"
)

const (
	// maxHeld is half of what one connection may have unanswered, so that the other zones' requests are still read.
	maxHeld = 2048
	// retryTime is the wait between two tries of a request that is held.
	retryTime = 20 * time.Millisecond
)

// An errand is a request on its way to its zone.
type errand struct {
	*peer.Request
	// giveBack is set if it came from another node. It is never passed on again, so that it cannot go round.
	giveBack func()
	// next is when it is tried again.
	next time.Time
}

// A lane is the way to one zone.
type lane struct {
	router *Router
	name   string

	gate sync.RWMutex
	zone Zone // nil unless it is open here

	// isHolding keeps new requests behind those that wait.
	isHolding atomic.Bool
	mu        sync.Mutex
	held      []errand
}

func (l *lane) deliver(e errand) {
	if l.isHolding.Load() || !l.try(e) {
		l.hold(e)
	}
}

func (l *lane) serveHere(r *peer.Request) bool {
	l.gate.RLock()
	defer l.gate.RUnlock()
	return l.zone != nil && l.zone.Serve(r)
}

// try is false if the request must wait.
func (l *lane) try(e errand) bool {
	switch nodes := l.router.Cluster; {
	case l.serveHere(e.Request):
		return true
	case nodes == nil, nodes.Holds(l.name):
		return false
	case e.giveBack != nil:
		e.giveBack()
		return true
	default:
		link := nodes.LinkTo(l.name)
		return link != nil && l.forward(link, e)
	}
}

func (l *lane) refuse(e errand) {
	e.Fail(diameter.Errorf(avp.ResultTooBusy, "zone %s is not being served at the moment", l.name))
}

// park counts a request among those that wait for a zone, unless there are too many.
func (z *Router) park(r *peer.Request) bool {
	if z.Held.Add(1) > maxHeld {
		z.Held.Add(-1)
		return false
	}
	r.Park()
	return true
}

func (l *lane) hold(e errand) {
	if !l.router.park(e.Request) {
		l.refuse(e)
		return
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.held = append(l.held, e); !l.isHolding.Swap(true) {
		go l.release()
	}
}

// release runs while any request is held, which none is for longer than the router's patience.
func (l *lane) release() {
	for {
		l.mu.Lock()
		waiting := l.held
		if l.held = nil; len(waiting) == 0 {
			l.isHolding.Store(false)
			l.mu.Unlock()
			return
		}
		l.mu.Unlock()
		now, isBlocked := time.Now(), false
		waiting = slices.DeleteFunc(waiting, func(e errand) bool {
			if isBlocked = isBlocked || e.next.After(now) || !l.try(e); isBlocked {
				if now.Sub(e.Arrived) < l.router.Patience && !l.router.givenUp.Load() {
					return false
				}
				l.refuse(e)
			}
			l.router.Held.Add(-1)
			return true
		})
		if len(waiting) > 0 {
			l.mu.Lock()
			l.held = append(waiting, l.held...)
			l.mu.Unlock()
			time.Sleep(retryTime)
		}
	}
}
