// Package relay is a border gateway's data plane. It passes UDP datagrams
// between the two ends of a junction, through filters, gates and policers.
//
// A junction belongs to one worker, whose lock guards all of it. A packet
// costs two system calls and no allocation.
package relay

import (
	"errors"
	"net/netip"
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// A Kind is one of the two flows of a stream.
type Kind int

// The kinds.
const (
	RTP Kind = iota
	RTCP
)

// A Relay is the workers.
type Relay struct {
	workers []*worker
	turn    atomic.Uint32
}

type worker struct {
	poller
	mu    sync.Mutex
	epoch time.Time
	// barred says whether one address may not send to another.
	barred func(from, to netip.AddrPort) bool
	totals Totals
}

// Totals count packets by what became of them.
type Totals struct {
	Relayed       uint64 `json:"relayed"`
	Filtered      uint64 `json:"filtered" doc:"by a source filter or a latch"`
	Gated         uint64 `json:"gated"`
	Policed       uint64 `json:"policed"`
	Undeliverable uint64 `json:"undeliverable" doc:"with no destination yet, no route, or no codec that can be converted"`
}

// Start runs a worker for each processor. No flow latches on a barred address.
func Start(barred func(from, to netip.AddrPort) bool) (*Relay, error) {
	r := new(Relay)
	for range runtime.GOMAXPROCS(0) {
		w := &worker{epoch: time.Now(), barred: barred}
		if err := w.start(); err != nil {
			return nil, errors.Join(err, r.Close())
		}
		r.workers = append(r.workers, w)
	}
	return r, nil
}

// Close stops the workers. Every end should have been cleared.
func (r *Relay) Close() (err error) {
	for _, w := range r.workers {
		err = errors.Join(err, w.stop())
	}
	return err
}

// Totals adds up the workers' counts.
func (r *Relay) Totals() (sum Totals) {
	for _, w := range r.workers {
		w.mu.Lock()
		t := w.totals
		w.mu.Unlock()
		sum = Totals{sum.Relayed + t.Relayed, sum.Filtered + t.Filtered, sum.Gated + t.Gated, sum.Policed + t.Policed, sum.Undeliverable + t.Undeliverable}
	}
	return sum
}

// A Junction is a stream's two ends. What one receives, the other sends.
type Junction [2]End

// NewJunction returns one whose ends are clear.
func (r *Relay) NewJunction() *Junction {
	j, w := new(Junction), r.workers[r.turn.Add(1)%uint32(len(r.workers))]
	for side := range j {
		e := &j[side]
		e.worker, e.opposite = w, &j[1-side]
		e.flows = [2]flow{{end: e, kind: RTP}, {end: e, kind: RTCP}}
	}
	return j
}
