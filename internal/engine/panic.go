package engine

import (
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"time"
)

// A Panic stops a zone, whose memory may then be half changed. What was decided
// before it is still committed and answered, so the zone can be opened again at once.
type Panic struct {
	Cause, Stack string
}

func (p *Panic) Error() string { return "a fault in the server: " + p.Cause }

var errReopening = errors.New("the zone is being loaded again, after a fault in another request")

// attempt runs a decision under the lock. If that panics, all that it has added
// to the batch is taken out, and its effects are returned.
func (z *Zone) attempt(decision func(*Tx)) (orphans []Effect, err error) {
	b := z.filling
	changes, effects, posted, noted := b.changes.Len(), len(b.effects), len(b.posted), len(z.recent.unsealed)
	defer func() {
		if cause := recover(); cause != nil {
			b.changes.Truncate(changes)
			orphans, b.effects, b.posted = slices.Clone(b.effects[effects:]), b.effects[:effects], b.posted[:posted]
			z.recent.unsealed = z.recent.unsealed[:min(noted, len(z.recent.unsealed))]
			err = z.stopFor(cause)
		}
	}()
	z.tx.Now = time.Now()
	z.stats.Decisions++
	decision(&z.tx)
	return nil, nil
}

// guard runs an effect, or work that a decision has started.
func (z *Zone) guard(work func()) {
	defer func() {
		if cause := recover(); cause != nil {
			z.mu.Lock()
			defer z.mu.Unlock()
			_ = z.stopFor(cause) // Close returns it
		}
	}()
	work()
}

func (z *Zone) stopFor(cause any) error {
	p := &Panic{Cause: fmt.Sprint(cause), Stack: string(debug.Stack())}
	if z.err == nil {
		z.err, z.panicked = errReopening, p
	}
	z.end(p)
	z.work.Signal()
	return p
}
