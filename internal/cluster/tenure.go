package cluster

import (
	"context"
	"errors"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/tollgate/tollgate/internal/store/postgres"
)

// ErrHandOver says that a zone is closed so that another node can have it.
var ErrHandOver = errors.New("the zone is going to another node")

// A tenure is the time from this node's claim of a zone to its release.
type tenure struct {
	epoch int64
	stop  context.CancelCauseFunc
	// fate ends if the lease is lost.
	fate    context.Context
	abandon context.CancelCauseFunc
	// tried is closed when the zone is open, or failure says why it is not.
	tried, done chan struct{}
	failure     error
}

func (t *tenure) await(ctx context.Context) error {
	select {
	case <-t.tried:
		return t.failure
	case <-ctx.Done():
		return ctx.Err()
	}
}

// review does this node's part of the plan, and returns the tenures that it has begun.
func (c *Cluster) review() (begun []*tenure) {
	c.mu.Lock()
	defer c.mu.Unlock()
	self, wanted := c.member.Incarnation, plan(&c.roster)
	for _, z := range c.roster.Zones {
		isFree := z.Holder == self || !slices.ContainsFunc(c.roster.Nodes, func(n postgres.Node) bool { return n.Incarnation == z.Holder && n.Alive })
		switch t, to := c.tenures[z.Name], wanted[z.Name]; {
		case t == nil && !c.closing && isFree && (to == self || z.Holder == self): // one that could not be released is, this way
			begun = append(begun, c.begin(z, to == self || to == 0))
		case t == nil:
		case z.Epoch > t.epoch:
			t.abandon(postgres.ErrFenced)
		case z.Holder == self && to != self && to != 0 && (c.links[to] != nil || c.draining.Load()):
			t.stop(ErrHandOver)
		}
	}
	return begun
}

// begin is called under the lock.
func (c *Cluster) begin(z postgres.Zone, keep bool) *tenure {
	t := &tenure{epoch: z.Epoch + 1, tried: make(chan struct{}), done: make(chan struct{})}
	t.fate, t.abandon = context.WithCancelCause(context.Background())
	ctx, stop := context.WithCancelCause(t.fate)
	t.stop, c.tenures[z.Name] = stop, t
	c.workers.Go(func() {
		defer close(t.done)
		defer t.abandon(nil)
		var once sync.Once
		began := time.Now()
		err := c.hold(ctx, t, z, keep, func() { once.Do(func() { close(t.tried) }) })
		once.Do(func() {
			t.failure = err
			if close(t.tried); err != nil && !errors.Is(err, postgres.ErrFenced) && ctx.Err() == nil {
				c.Log.Error("a zone cannot be opened; it is tried again", "zone", z.Name, "reason", err)
			}
		})
		if err != nil && !errors.Is(err, postgres.ErrFenced) { // so that a fault which stays is not met in a tight loop
			sleep(ctx, time.Until(began.Add(c.Lease/3)))
		}
		c.mu.Lock()
		delete(c.tenures, z.Name)
		c.mu.Unlock()
		c.announce()
	})
	return t
}

func (c *Cluster) hold(ctx context.Context, t *tenure, z postgres.Zone, keep bool, opened func()) error {
	claiming, cancel := context.WithTimeout(t.fate, c.Lease)
	defer cancel()
	lease, err := c.member.Claim(claiming, z)
	if err != nil {
		return err
	}
	defer context.AfterFunc(t.fate, func() { lease.Abandon(context.Cause(t.fate)) })()
	if c.announce(); keep {
		began, isOpen := time.Now(), false
		err = c.Serve(ctx, z.Name, lease, func() {
			isOpen = true
			c.Log.Info("zone taken", "zone", z.Name, "epoch", lease.Epoch, "took", time.Since(began).Round(time.Millisecond))
			opened()
		})
		if isOpen && err != nil {
			c.Log.Warn("zone lost", "zone", z.Name, "reason", err)
		} else if isOpen {
			c.Log.Info("zone released", "zone", z.Name)
		}
	}
	_ = lease.Release() // if it stays ours, the next review sees to it
	return err
}

// Holds reports whether a zone is this node's, though it may not be open yet.
func (c *Cluster) Holds(zone string) bool {
	c.mu.RLock()
	defer c.mu.RUnlock()
	return c.tenures[zone] != nil
}

func (c *Cluster) currentTenures() []*tenure {
	c.mu.RLock()
	defer c.mu.RUnlock()
	return slices.Collect(maps.Values(c.tenures))
}

func (c *Cluster) abandon(why error) {
	for _, t := range c.currentTenures() {
		t.abandon(why)
	}
}

// Drain hands the node's zones to the others, and takes no more. It returns when that is done, or no node is left to take them.
func (c *Cluster) Drain(ctx context.Context) {
	c.draining.Store(true)
	for c.Look(); c.Ready() == nil && c.Err() == nil && sleep(ctx, 5*time.Millisecond); {
		roster := c.Roster()
		isKnown := slices.ContainsFunc(roster.Nodes, func(n postgres.Node) bool { return n.Incarnation == c.member.Incarnation && n.Draining })
		if isKnown && (len(c.currentTenures()) == 0 || len(plan(&roster)) == 0) {
			return
		}
	}
}

func (c *Cluster) closeZones() {
	c.mu.Lock()
	c.closing = true
	c.mu.Unlock()
	last := c.currentTenures()
	for _, t := range last {
		t.stop(nil)
	}
	for _, t := range last {
		<-t.done
	}
}
