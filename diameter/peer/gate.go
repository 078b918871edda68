package peer

import (
	"sync"
	"sync/atomic"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
)

// A peer's backlog is the weight of its requests that are read and unanswered.
// The node is behind with the peer while that is more than it answered in the
// last period, whether it lacks CPU time or waits for a store or another node.
const (
	period = 200 * time.Millisecond
	// A backlog up to leastLimit is never too much, so a client that waits for
	// its answers is not refused however slow they are.
	leastLimit = 512
	mostLimit  = maxInFlight / 2
	// With crowd unanswered from all peers together, crowdedLimit takes the
	// place of leastLimit.
	crowd        = 8192
	crowdedLimit = 64
	// Above ceiling, the room is kept for what is never shed.
	ceiling = maxInFlight * 3 / 4
	// grace is how long the node may be behind before it sheds, so that a
	// burst or a short stall costs nothing.
	grace = 500 * time.Millisecond
)

var errOverloaded = diameter.Errorf(avp.ResultTooBusy, "overloaded: try new sessions later or elsewhere")

// load is what the gates of a node share.
type load struct {
	backlog  atomic.Int64
	sequence atomic.Uint64 // the last OC-Sequence-Number
}

// A gate finds how much of one peer's traffic the node can take. It is told the time.
type gate struct {
	load *load

	mu      sync.Mutex
	backlog int
	// answered is the weight since periodStart, and served that of the period before.
	answered, served int
	periodStart      time.Time
	// A spell of being behind lasts until there is a gap of grace, since
	// answers come in batches, and each makes room for a moment.
	behind                  bool
	firstBehind, lastBehind time.Time
	spellLogged             bool
	abatement               abatement
}

// A verdict is what becomes of a request if it is sheddable.
type verdict int

const (
	letIn verdict = iota
	holdBack
	turnAway
)

// judge gives a retransmission the benefit of the doubt while there is room:
// its first copy may have had an effect, which a refusal would hide.
func (g *gate) judge(now time.Time, retransmitted bool) verdict {
	g.mu.Lock()
	defer g.mu.Unlock()
	if elapsed := now.Sub(g.periodStart); elapsed >= period {
		g.served, g.answered, g.periodStart = int(int64(g.answered)*int64(period)/int64(elapsed)), 0, now
	}
	least := leastLimit
	if g.load.backlog.Load() >= crowd {
		least = crowdedLimit
	}
	wasBehind := g.behind
	if g.behind = g.backlog >= min(max(g.served, least), mostLimit); !g.behind {
		return letIn
	}
	if !wasBehind && now.Sub(g.lastBehind) > grace {
		g.firstBehind, g.spellLogged = now, false
	}
	g.lastBehind = now
	switch lasting := now.Sub(g.firstBehind) >= grace; {
	case g.backlog < ceiling && (retransmitted || !lasting):
		return letIn
	case !lasting:
		return holdBack
	default:
		return turnAway
	}
}

func (g *gate) enter(now time.Time, weight int) {
	g.load.backlog.Add(int64(weight))
	g.mu.Lock()
	defer g.mu.Unlock()
	g.backlog += weight
	g.abatement.count(now, false)
}

func (g *gate) leave(weight int) {
	g.load.backlog.Add(-int64(weight))
	g.mu.Lock()
	defer g.mu.Unlock()
	g.backlog -= weight
	g.answered += weight
}

// refuse counts a refusal, and reports whether it is the first of its spell.
func (g *gate) refuse(now time.Time) (backlog int, first bool) {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.abatement.count(now, true)
	first, g.spellLogged = !g.spellLogged, true
	return g.backlog, first
}

func (g *gate) report(now time.Time) report {
	g.mu.Lock()
	defer g.mu.Unlock()
	return g.abatement.report(now, &g.load.sequence)
}

// admits reports whether a request goes to its handler. At the ceiling it waits
// for room until the grace is over, which leaves what follows in the socket.
func (c *conn) admits(r *Request) bool {
	config := &c.node.config
	if config.Sheddable == nil {
		return true
	}
	for now := r.Arrived; ; now = time.Now() {
		switch v := c.gate.judge(now, r.Flags&diameter.FlagRetransmitted != 0); {
		case v == letIn || !config.Sheddable(r):
			c.gate.enter(now, r.weight)
			r.admitted = true
			return true
		case v == holdBack:
			time.Sleep(time.Millisecond)
		default:
			if backlog, first := c.gate.refuse(now); first {
				config.Log.Warn("overloaded: a peer's new sessions are being refused", "peer", c.peer.Host, "unanswered", backlog)
			}
			return false
		}
	}
}
