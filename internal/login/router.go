package login

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/internal/config"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/store"
)

const (
	// defaultWindow is the most that Junos lets itself have outstanding.
	defaultWindow = 40
	// reviewsPerDecision bounds how long a change of policy keeps requests waiting.
	reviewsPerDecision = 256
	// maxRouters bounds what is kept by host, since a peer may write any Origin-Host.
	maxRouters   = 1 << 16
	firstBackoff = 250 * time.Millisecond
	lastBackoff  = 30 * time.Second
)

// A router's two queues. A call does not wait behind a change of plan.
const (
	urgent = iota
	bulk
)

// A router is one application on one host.
type router struct {
	client  edge.Client
	dialect Dialect
	// stateID is the Origin-State-Id of its last event, or else the first one seen.
	stateID uint32
	// application is the one in which it sends JSER.
	application diameter.ApplicationID
	sync        survey

	// The rest is not stored.
	sessions    []*session
	queues      [2][]*session
	outstanding int
	timer       engine.Timer
	due         bool // the timer is set
	backoff     time.Duration
	resumes     time.Time
	trouble     string
}

type routerKey struct {
	host   string
	family Dialect
}

func keyOf(host string, d Dialect) routerKey { return routerKey{strings.ToLower(host), d.family()} }

func (r *router) key() routerKey { return keyOf(r.client.Host, r.dialect) }

func (k routerKey) bytes() []byte { return append([]byte{byte(k.family)}, k.host...) }

func (r *router) add(s *session) {
	s.router, s.place, s.queued, r.sessions = r, uint32(len(r.sessions)), [2]bool{}, append(r.sessions, s)
}

func (r *router) remove(s *session) {
	last := len(r.sessions) - 1
	r.sessions[s.place], r.sessions[last].place = r.sessions[last], s.place
	r.sessions = slices.Delete(r.sessions, last, last+1)
}

// roomFor refuses a router that would be one too many.
func (t *Table) roomFor(e *Envelope) Outcome {
	if len(t.routers) >= maxRouters && t.routers[keyOf(e.Caller.Host, e.Dialect)] == nil {
		return refuse(Barred, "%d routers are known, which is the limit; remove those that are gone with `tollgate routers forget`", maxRouters)
	}
	return Outcome{}
}

// routerOf returns the sender of a request that has been accepted.
func (t *Table) routerOf(tx *engine.Tx, e *Envelope) *router {
	from, r := e.Caller.Client, t.routers[keyOf(e.Caller.Host, e.Dialect)]
	if r == nil {
		r = new(router)
	}
	dialect, stateID := max(r.dialect, e.Dialect), cmp.Or(r.stateID, from.StateID) // once it has shown Gx-Plus, it stays so
	if t.Edge.Own(e.Caller).Role == config.RoleGx && e.Dialect.family() == Gx {
		dialect = Gx
	}
	if from.StateID = 0; r.client != from || r.dialect != dialect || r.stateID != stateID {
		r.client, r.dialect, r.stateID = edge.Client{Host: strings.Clone(from.Host), Realm: strings.Clone(from.Realm), Via: from.Via}, dialect, stateID
		t.routers[r.key()] = r
		t.saveRouter(tx, r)
	}
	return r
}

func (t *Table) routersOf(host string) (found []*router) {
	for _, family := range [...]Dialect{Gx, JSRC, PTSP} {
		if r := t.routers[keyOf(host, family)]; r != nil {
			found = append(found, r)
		}
	}
	return found
}

func (t *Table) saveRouter(tx *engine.Tx, r *router) {
	t.scratch.Reset()
	r.write(&t.scratch)
	tx.Put(store.Routers, r.key().bytes(), t.scratch.Bytes())
}

func (t *Table) driverOf(d Dialect) Driver {
	if d.family() == Gx {
		return t.PCRF
	}
	return t.SAE
}

// touch says that sessions may differ from their policy.
func (t *Table) touch(tx *engine.Tx, sessions ...*session) {
	for _, s := range sessions {
		t.enqueue(tx, s, bulk)
	}
}

func (t *Table) enqueue(tx *engine.Tx, s *session, queue int) {
	if !s.queued[queue] {
		s.queued[queue], s.router.queues[queue] = true, append(s.router.queues[queue], s)
	}
	t.wake(tx, s.router)
}

// wake has a router served in a later decision, so that the answer to this one's
// request leaves before any push.
func (t *Table) wake(tx *engine.Tx, r *router) {
	if !r.due {
		r.due = true
		tx.Schedule(&r.timer, tx.Now.Add(max(r.resumes.Sub(tx.Now), time.Nanosecond)), func(tx *engine.Tx) { t.serve(tx, r) })
	}
}

// serve fills a router's window.
func (t *Table) serve(tx *engine.Tx, r *router) {
	if r.due = false; tx.Now.Before(r.resumes) {
		t.wake(tx, r)
		return
	}
	window := int(cmp.Or(t.Edge.RuleOf(r.client.Host).Window, t.Edge.RuleOf(r.client.Via).Window, defaultWindow))
	if r.sync.due && r.outstanding < window {
		t.step(tx, r)
	}
	for range reviewsPerDecision {
		if r.outstanding >= window {
			return
		}
		s := r.pop()
		if s == nil {
			return
		}
		if s.router == r && !s.busy && !s.paused { // otherwise it is queued again when its wait ends
			t.push(tx, s)
		}
	}
	t.wake(tx, r)
}

func (r *router) pop() *session {
	for i, queue := range r.queues {
		if len(queue) > 0 {
			s := queue[0]
			queue[0], r.queues[i], s.queued[i] = nil, queue[1:], false
			return s
		}
	}
	return nil
}

func (t *Table) push(tx *engine.Tx, s *session) {
	w := t.want(tx, s)
	changed := s.forgive(w)
	o := t.nextPush(s, w)
	if o.isEmpty() {
		if changed {
			t.save(tx, s)
		}
		return
	}
	s.doubt(o)
	s.busy = true
	t.save(tx, s)
	to, driver := Target{s.client.Value(), s.dialect, s.id}, t.driverOf(s.dialect)
	call(t, tx, s.router, func(ctx context.Context) (Receipt, error) { return driver.Push(ctx, to, o) }, func(tx *engine.Tx, receipt Receipt, err error) {
		switch s.busy = false; {
		case s.router == nil:
			return
		case receipt.Gone:
			t.drop(tx, s, "the router no longer has the subscriber's session")
			return
		case err == nil:
			s.rebuffs = 0
			t.conclude(tx, s, o, receipt)
		case errors.Is(err, errLater): // the router's other sessions need not wait
			s.paused, s.rebuffs = true, min(s.rebuffs+1, 8)
			tx.Schedule(&s.pause, tx.Now.Add(min(firstBackoff<<(s.rebuffs-1), lastBackoff)), func(tx *engine.Tx) {
				s.paused = false
				t.enqueue(tx, s, urgent)
			})
		}
		t.report(tx, s, s.deferred)
		s.deferred = nil
		t.save(tx, s)
		if len(t.RACF.Gates(s.id)) > 0 {
			t.enqueue(tx, s, urgent)
		} else {
			t.touch(tx, s)
		}
	})
}

// call sends a request in a router's window, and decides on what comes of it.
func call[T any](t *Table, tx *engine.Tx, r *router, send func(context.Context) (T, error), decide func(*engine.Tx, T, error)) {
	r.outstanding++
	tx.Go(func(ctx context.Context) {
		ctx, cancel := context.WithTimeout(ctx, t.AnswerTimeout)
		defer cancel()
		answer, err := send(ctx)
		t.Zone.Decide(func(tx *engine.Tx) {
			r.outstanding--
			if err == nil || errors.Is(err, errLater) {
				r.backoff, r.trouble = 0, ""
			} else if !tx.Now.Before(r.resumes) {
				if r.trouble == "" {
					t.Edge.Inform(tx, "router does not answer", "host", r.client.Host, "dialect", r.dialect, "reason", err)
				}
				r.backoff = min(max(2*r.backoff, firstBackoff), lastBackoff)
				r.resumes, r.trouble = tx.Now.Add(r.backoff), err.Error()
			}
			decide(tx, answer, err)
			t.wake(tx, r)
		}, nil)
	})
}

// hurry ends a router's back-off.
func (t *Table) hurry(tx *engine.Tx, r *router) {
	r.backoff, r.resumes, r.due = 0, time.Time{}, false
	t.wake(tx, r)
}
