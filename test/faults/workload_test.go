package faults

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/api"
)

const (
	// patience is how long the server may take to recover from anything, on a busy machine.
	patience = time.Minute
	// An attempt waits for firstTimeout, and each further one for a little longer.
	firstTimeout = 500 * time.Millisecond
	retryPause   = 50 * time.Millisecond
	// waiting is the pace for the length of a fault, which spares the processor.
	waiting = 200 * time.Millisecond
)

// A workload is actors that repeat each request until it has an answer that settles it.
type workload struct {
	t      testing.TB
	books  *books
	actors []*actor
	// route chooses the node of an attempt.
	route func(zone int, dice *rand.Rand) *node

	// think is the mean pause between an actor's requests.
	think    atomic.Int64
	halted   atomic.Bool
	running  atomic.Int32
	working  sync.WaitGroup
	endToEnd atomic.Uint32

	// served has, for each zone and interface, when the last request that was answered left.
	served                         []atomic.Int64
	answered, repeated, outOfSpace atomic.Int64
	trouble                        atomic.Pointer[error] // why the last attempt failed
}

func newWorkload(t testing.TB, n network, nodes []*node) *workload {
	w := &workload{t: t, books: newBooks(n), route: func(_ int, dice *rand.Rand) *node { return nodes[dice.IntN(len(nodes))] }}
	w.served = make([]atomic.Int64, n.zones*len(plays))
	for id := range n.zones * n.actors * len(plays) {
		w.actors = append(w.actors, &actor{id: id, zone: id / len(plays) % n.zones, network: n, books: w.books, random: chance(1 + id), play: plays[id%len(plays)]})
	}
	t.Cleanup(w.working.Wait)
	return w
}

// start has the actors work at full speed, until they reach the goal or are halted.
func (w *workload) start(g goal) {
	w.halted.Store(false)
	w.pace(0)
	w.running.Store(int32(len(w.actors)))
	for _, a := range w.actors {
		a.goal = g
		w.working.Go(func() {
			defer w.running.Add(-1)
			// How many attempts there are is not the seed's to say, so they have dice of their own.
			dice := rand.New(rand.NewPCG(a.random.Uint64(), 0))
			for !w.halted.Load() && w.act(a, dice) {
				if think := w.think.Load(); think > 0 {
					time.Sleep(time.Duration(dice.Int64N(2 * think)))
				}
			}
		})
	}
}

func (w *workload) pace(think time.Duration) { w.think.Store(int64(think)) }

// halt lets no new request begin. Those in doubt are still repeated.
func (w *workload) halt() { w.halted.Store(true) }

// finish waits until no request is in doubt.
func (w *workload) finish() {
	w.t.Helper()
	for w.running.Load() > 0 {
		before := w.answered.Load()
		w.await("the last answers", func() bool { return w.running.Load() == 0 || w.answered.Load() > before })
	}
	w.working.Wait()
}

func (w *workload) awaitAnswers(count int) {
	w.t.Helper()
	target := w.answered.Load() + int64(count)
	w.await("answers", func() bool { return w.answered.Load() >= target })
}

// awaitService returns once every interface of every zone has answered a request that was sent from now on.
func (w *workload) awaitService() {
	w.t.Helper()
	now := int64(time.Since(epoch))
	for i := range w.served {
		w.await(fmt.Sprintf("an answer on %s in zone %d", interfaces[i%len(plays)], i/len(plays)), func() bool { return w.served[i].Load() > now })
	}
}

func (w *workload) await(what string, holds func() bool) {
	w.t.Helper()
	for deadline := time.Now().Add(patience); !holds(); time.Sleep(2 * time.Millisecond) {
		if time.Now().After(deadline) {
			if last := w.trouble.Load(); last != nil {
				w.t.Log("the last attempt that failed:", *last)
			}
			w.t.Fatalf("with -seed %d, gave up waiting for %s", *seed, what)
		}
	}
}

func (w *workload) act(a *actor, dice *rand.Rand) (more bool) {
	s, m := a.next()
	if s == nil {
		return false
	}
	w.books.Lock()
	next := a.play(a, s, m)
	w.books.Unlock()
	var request diameter.Message
	if next.request != nil {
		request = diameter.NewMessage(next.request)
		request.EndToEnd = w.endToEnd.Add(1)
	}
	for attempt := 0; w.t.Context().Err() == nil; attempt++ {
		sent := time.Since(epoch)
		answer, err := w.try(w.route(a.zone, dice), next, request, firstTimeout+time.Duration(min(attempt, 40))*retryPause)
		if err == nil {
			w.books.Lock()
			defer w.books.Unlock()
			a.conclude(s, m, next, answer)
			w.served[a.id%len(w.served)].Store(int64(sent))
			w.answered.Add(1)
			return true
		}
		if w.trouble.Store(&err); attempt == 0 {
			w.repeated.Add(1)
			request.Flags |= diameter.FlagRetransmitted * diameter.Flags(dice.IntN(2)) // not all equipment sets it
		}
		time.Sleep(retryPause)
	}
	return false
}

// try returns an error if the request is still in doubt.
func (w *workload) try(n *node, s step, request diameter.Message, timeout time.Duration) (answer diameter.Message, err error) {
	ctx, cancel := context.WithTimeout(w.t.Context(), timeout)
	defer cancel()
	if s.request == nil {
		_, err := n.api.TopUp(ctx, s.account, s.payment)
		if isRefusal(err) {
			w.t.Errorf("top-up %s was refused: %v", s.payment.ID, err)
			return answer, nil
		}
		return answer, err
	}
	if answer, err = n.peer.Node.Send(ctx, request); err != nil {
		return answer, err
	}
	switch result := avp.ResultOf(answer); result {
	case avp.ResultOutOfSpace:
		w.outOfSpace.Add(1)
		fallthrough
	case avp.ResultTooBusy, avp.ResultUnableToDeliver:
		err = fmt.Errorf("%s said %v: %s", n.name, result, avp.Text(answer.Body, avp.KeyErrorMessage))
		n.refusal.Store(new(err))
	default:
	}
	return answer, err
}

// isRefusal reports whether the API has said no, and not that it cannot say.
func isRefusal(err error) bool {
	refusal, ok := errors.AsType[api.Refusal](err)
	return ok && refusal.Status != 0
}
