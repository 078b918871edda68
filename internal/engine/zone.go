// Package engine runs decisions one at a time against state in memory, commits
// their changes in synced batches, and only then releases their effects. It
// also has what must outlive a restart around them: timers, an outbox, and a
// memory of recent requests.
package engine

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"sync"
	"time"

	"github.com/tollgate/tollgate/internal/store"
)

// stallTime is how long a commit may take before the zone is not ready.
const stallTime = 5 * time.Second

var (
	// ErrStopped is given to effects that come after [Zone.Close].
	ErrStopped = errors.New("the server is shutting down")
	// ErrStore is given to those whose batch, or an earlier one, could not be committed.
	ErrStore = errors.New("the store has failed")
)

// A Zone is state that one decision at a time may touch.
type Zone struct {
	store store.Store

	mu        sync.Mutex
	work      sync.Cond
	tx        Tx
	filling   *batch
	committed time.Time // when the running commit began; zero if none runs
	err       error     // why no more decisions are made
	failure   error     // why nothing more is committed
	panicked  *Panic
	stats     Stats

	opened time.Time
	timers timerHeap
	rewind chan struct{} // the earliest timer changed
	recent recentIndex
	outbox outbox

	life    context.Context
	end     context.CancelCauseFunc
	workers sync.WaitGroup
}

// Stats counts a zone's work.
type Stats struct {
	Decisions, Commits uint64
	// CommitTime is the time spent waiting for the store.
	CommitTime time.Duration
	// Letters is the number in the outbox.
	Letters int
}

type batch struct {
	changes store.Batch
	effects []Effect
	// posted are delivered after the effects, so that a peer hears of a
	// session before it hears of the session's end.
	posted []*letter
}

func (b *batch) isEmpty() bool { return b.changes.Len()+len(b.effects)+len(b.posted) == 0 }

// An Effect runs when its decision is durable, or with the reason why it will
// never be. Effects run in order on one goroutine, and must not wait.
type Effect func(error)

// A Tx is a decision's hold on the zone. It is valid only during the decision.
type Tx struct {
	// Now is the time of the decision.
	Now  time.Time
	zone *Zone
}

// Put sets a record.
func (tx *Tx) Put(table store.Table, key, value []byte) {
	tx.zone.filling.changes.Put(table, key, value)
}

// Delete removes a record.
func (tx *Tx) Delete(table store.Table, key []byte) { tx.zone.filling.changes.Delete(table, key) }

// DeleteBelow removes every record of a table whose key sorts before key.
func (tx *Tx) DeleteBelow(table store.Table, key []byte) {
	tx.zone.filling.changes.DeleteBelow(table, key)
}

// Then adds an effect to the decision.
func (tx *Tx) Then(effect Effect) { tx.zone.filling.effects = append(tx.zone.filling.effects, effect) }

// Go runs work that may wait, once the decision is durable. Its context ends
// with the zone. Nothing of it is stored: the role's records must say that it
// is still to be done.
func (tx *Tx) Go(work func(context.Context)) {
	z := tx.zone
	tx.Then(func(err error) {
		if err == nil {
			z.workers.Go(func() { z.guard(func() { work(z.life) }) })
		}
	})
}

// Open loads the outbox and the recent requests. Decisions can run at once;
// timers and letters wait for [Zone.Start].
func Open(s store.Store) (*Zone, error) {
	z := &Zone{store: s, opened: time.Now(), filling: new(batch), rewind: make(chan struct{}, 1)}
	z.work.L, z.tx.zone, z.outbox.zone = &z.mu, z, z
	z.life, z.end = context.WithCancelCause(context.Background())
	snapshot := s.Snapshot()
	if err := errors.Join(z.recent.load(snapshot), z.outbox.load(snapshot), snapshot.Close()); err != nil {
		return nil, err
	}
	z.workers.Go(z.commitLoop)
	return z, nil
}

// Start lets timers fire and letters leave. Call it once the roles have loaded.
func (z *Zone) Start(deliver Courier) {
	z.Decide(z.recent.scheduleRotation, nil)
	z.workers.Go(z.timerLoop)
	z.outbox.start(deliver)
}

// Decide runs a decision, which must not wait or do I/O. The effect, if any,
// runs once the decision and all before it are durable. So even a refusal or a
// repeated answer never tells of state that a crash could take back.
func (z *Zone) Decide(decision func(*Tx), effect Effect) {
	z.mu.Lock()
	var orphans []Effect
	err := z.err
	if err == nil {
		orphans, err = z.attempt(decision)
	}
	if err == nil && effect != nil {
		z.tx.Then(effect)
	}
	z.work.Signal()
	if z.mu.Unlock(); err != nil && effect != nil {
		orphans = append(orphans, effect)
	}
	for _, orphan := range orphans {
		orphan(err)
	}
}

// Do is [Zone.Decide] for a caller that can wait until the decision is durable.
func (z *Zone) Do(decision func(*Tx) error) error {
	var refusal error
	durable := make(chan error, 1)
	z.Decide(func(tx *Tx) { refusal = decision(tx) }, func(err error) { durable <- err })
	if err := <-durable; err != nil {
		return err
	}
	return refusal
}

// History returns the store as it is, which may be behind memory. It is for
// fetching what a decision needs, before that decision. The caller closes it.
func (z *Zone) History() store.Snapshot { return z.store.Snapshot() }

// Inspect lets look read memory, and returns the store as it is once all that
// look saw is durable and nothing later is. The caller closes the snapshot.
func (z *Zone) Inspect(look func(*Tx)) (store.Snapshot, error) {
	var snapshot store.Snapshot
	taken := make(chan error, 1)
	// An effect runs between two commits. It takes the lock, so that no
	// decision is made, and commits what has gathered.
	z.Decide(func(*Tx) {}, func(err error) {
		if err == nil {
			z.mu.Lock()
			if err = z.commitLocked(); err == nil {
				_, err = z.attempt(look)
			}
			if err == nil {
				snapshot = z.store.Snapshot()
			}
			z.mu.Unlock()
		}
		taken <- err
	})
	err := <-taken
	return snapshot, err
}

func (z *Zone) commitLocked() error {
	z.recent.seal(&z.filling.changes)
	if z.filling.changes.Len() > 0 && z.failure == nil {
		z.fail(z.store.Commit(&z.filling.changes))
		z.filling.changes.Reset()
	}
	return z.err
}

func (z *Zone) commitLoop() {
	spare := new(batch)
	z.mu.Lock()
	defer z.mu.Unlock()
	for {
		z.recent.seal(&z.filling.changes)
		if z.filling.isEmpty() {
			if z.err != nil {
				return
			}
			z.work.Wait()
			continue
		}
		full := z.filling
		z.filling = spare
		err := z.commit(full)
		z.mu.Unlock()
		for _, effect := range full.effects {
			z.guard(func() { effect(err) })
		}
		if err == nil {
			z.outbox.release(full.posted)
		}
		yield(len(full.effects))
		clear(full.effects)
		full.changes.Reset()
		full.effects, full.posted, spare = full.effects[:0], nil, full
		z.mu.Lock()
	}
}

// yield lets a batch's answers leave, and the requests that have been read join the next. After a
// crowded batch more are surely on their way, and a sync costs as much as dozens, so it waits a moment.
func yield(answers int) {
	const crowded, moment = 48, 200 * time.Microsecond
	if answers >= crowded {
		time.Sleep(moment)
	} else {
		runtime.Gosched()
	}
}

// commit lets go of the lock while the store works, so the next batch fills. A batch
// with no changes goes there too, since its answers need the lease as much as any.
func (z *Zone) commit(b *batch) error {
	if z.failure == nil {
		z.committed = time.Now()
		z.mu.Unlock()
		err := z.store.Commit(&b.changes)
		z.mu.Lock()
		if b.changes.Len() > 0 {
			z.stats.Commits++
			z.stats.CommitTime += time.Since(z.committed)
		}
		z.committed = time.Time{}
		z.fail(err)
	}
	return z.failure
}

// fail stops the zone for good, since memory is now ahead of the disk.
func (z *Zone) fail(err error) {
	if err != nil {
		z.failure = fmt.Errorf("%w: %w", ErrStore, err)
		z.err = z.failure
		z.end(z.err)
	}
}

// Done is closed when the store fails, something in the zone panics, or it is closed.
func (z *Zone) Done() <-chan struct{} { return z.life.Done() }

// Ready returns why decisions are not becoming durable, or nil.
func (z *Zone) Ready() error {
	z.mu.Lock()
	defer z.mu.Unlock()
	if z.err == nil && !z.committed.IsZero() && time.Since(z.committed) > stallTime {
		return fmt.Errorf("the store has not finished a write in %v", time.Since(z.committed).Round(time.Second))
	}
	return z.err
}

// Stats returns the counts so far.
func (z *Zone) Stats() Stats {
	z.mu.Lock()
	defer z.mu.Unlock()
	stats := z.stats
	stats.Letters = z.outbox.count
	return stats
}

// Close commits what has been decided and stops. It returns the store's
// failure or the [Panic], if there was one.
func (z *Zone) Close() error {
	z.end(ErrStopped)
	z.outbox.stop()
	z.mu.Lock()
	if z.err == nil {
		z.err = ErrStopped
	}
	z.work.Signal()
	z.mu.Unlock()
	z.workers.Wait()
	if z.failure == nil && z.panicked != nil {
		return z.panicked
	}
	return z.failure
}
