package login

import (
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/internal/config"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/engine"
)

// A survey learns which sessions a router has: the discovery of Gx-Plus, or the
// synchronization of JSRC and PTSP. Sessions stay in force meanwhile, and only
// a survey that is known to be whole ends any. After a crash it starts again.
type survey struct {
	active bool
	// cycle is Juniper-State-Id.
	cycle uint32

	// The rest is not stored.
	round          uint64
	due            bool // a step is to be sent
	next           Step
	rebooted, fast bool
	quiet          engine.Timer
	began          time.Time
	tally          Survey
	last           *Survey
}

// A Survey is what a comparison with a router found.
type Survey struct {
	Ended   time.Time `json:"ended"`
	Seconds float64   `json:"seconds"`
	Found   int       `json:"found"`
	Adopted int       `json:"adopted" doc:"sessions that only the router had"`
	Dropped int       `json:"dropped" doc:"sessions that only this server had"`
	// Nameless are sessions of which the router gave only the id.
	Nameless int    `json:"nameless,omitempty"`
	Note     string `json:"note,omitempty"`
}

// synchronize starts a survey from this side, in place of any that is under way.
// Plain Gx has none, so there each session is asked for.
func (t *Table) synchronize(tx *engine.Tx, r *router) {
	if r.dialect == Gx {
		t.askAll(tx, r, func(*session) bool { return true })
	} else {
		t.begin(tx, r)
		r.sync.due = true
	}
	t.hurry(tx, r)
}

func (t *Table) begin(tx *engine.Tx, r *router) {
	tx.Cancel(&r.sync.quiet)
	r.sync = survey{active: true, cycle: r.sync.cycle + 1, round: r.sync.round + 1, began: tx.Now, last: r.sync.last}
	r.sync.next.Cycle = r.sync.cycle
	t.saveRouter(tx, r)
}

func (t *Table) askAll(tx *engine.Tx, r *router, doubted func(*session) bool) {
	for _, s := range r.sessions {
		if doubted(s) {
			t.askFor(tx, s)
		}
	}
}

func (t *Table) askFor(tx *engine.Tx, sessions ...*session) {
	for _, s := range sessions {
		s.ask = true
		t.touch(tx, s)
		t.save(tx, s)
	}
}

// Connected is told of a peer that has opened. JSRC and PTSP need not repeat
// what they could not deliver, so such a router is surveyed.
func (t *Table) Connected(tx *engine.Tx, p *peer.Peer) {
	caller := t.Edge.Self(p)
	t.observe(tx, caller)
	if dialect, ok := map[string]Dialect{config.RoleJSRC: JSRC, config.RolePTSP: PTSP}[caller.Rule.Role]; ok {
		if e := (&Envelope{Dialect: dialect, Caller: caller}); t.roomFor(e).Cause == Granted {
			t.routerOf(tx, e)
		}
	}
	for _, r := range t.routers {
		if (strings.EqualFold(r.client.Via, caller.Host) || strings.EqualFold(r.client.Host, caller.Host)) && r.dialect.family() != Gx {
			t.synchronize(tx, r)
		} else if r.backoff > 0 {
			t.hurry(tx, r)
		}
	}
}

func (t *Table) step(tx *engine.Tx, r *router) {
	r.sync.due, r.sync.next.Application = false, r.application
	step, round, asked := r.sync.next, r.sync.round, tx.Now
	to, driver := Target{Client: r.client, Dialect: r.dialect}, t.driverOf(r.dialect)
	call(t, tx, r, func(ctx context.Context) (Findings, error) { return driver.Survey(ctx, to, step) }, func(tx *engine.Tx, findings Findings, err error) {
		switch {
		case round != r.sync.round || !r.sync.active:
		case err != nil:
			if r.sync.due = true; errors.Is(err, errLater) {
				r.resumes = tx.Now.Add(time.Second)
			}
		case step.Done:
			t.finish(tx, r, "")
		case findings.Refusal != "":
			t.doubtRest(tx, r, findings.Refusal)
		default:
			t.turnPage(tx, r, findings, asked)
		}
	})
}

func (t *Table) turnPage(tx *engine.Tx, r *router, findings Findings, asked time.Time) {
	from, before := edge.Caller{Client: r.client, Rule: t.Edge.RuleOf(r.client.Via)}, r.sync.next.After
	for i := range findings.Sessions {
		if found := &findings.Sessions[i]; found.Session != "" && len(found.Session) <= edge.MaxSessionID {
			t.reconcile(tx, &Envelope{Session: found.Session, Dialect: r.dialect, Caller: from}, found, asked)
			r.sync.next.After = found.Session
		}
	}
	switch {
	case findings.Progress == Reporting:
		t.listen(tx, r)
	case findings.Progress == Complete:
		t.sweep(tx, r)
	case r.sync.next.After == before:
		t.doubtRest(tx, r, "the router says that there is more, and does not go on")
	default:
		r.sync.due = true
	}
}

// reconcile takes a router's word for a session, as it was at that time or later.
// What it was told shortly before may not have taken effect by then.
func (t *Table) reconcile(tx *engine.Tx, e *Envelope, found *Found, since time.Time) Outcome {
	s, refusal := t.find(tx, e)
	if s != nil && t.isAnothers(s, &found.Claim) {
		t.end(tx, s, "the router gave its Session-Id to another login")
		s = nil
	} else if past, _ := recall(tx, e.Session); refusal.Cause == NotOwner || s == nil && past.loggedOut {
		return refusal
	}
	tally := &t.routerOf(tx, e).sync.tally
	if tally.Found++; s == nil {
		subscriber, _ := t.identify(e, &found.Claim)
		if subscriber == nil && found.String() == "" { // nobody is cut off for a terse answer
			tally.Nameless++
			return Outcome{}
		}
		if subscriber == nil && e.Dialect == GxPlus && t.catalog.Whole().IsZoned() { // each zone is told of all the sessions
			return Outcome{}
		}
		s = t.create(tx, e, &found.Claim, subscriber)
		tally.Adopted++
	}
	if s.phase == promised {
		s.phase, s.deadline = up, time.Time{}
		t.await(tx, s)
	}
	if s.router.sync.rebooted { // it may have started its numbers anew
		s.updates = edge.Window{}
	}
	t.take(tx, s, found.Addresses)
	if t.RACF.Attach(tx, s.subscriber); found.Rules.Present {
		s.agree(found.Rules.Value, s.busy || s.changed.After(since.Add(-t.AnswerTimeout)))
	}
	t.touch(tx, s)
	t.save(tx, s)
	return Outcome{}
}

// maxRules bounds what a router can make a session keep.
const maxRules = 256

// agree takes a router's list of active rules. If they have changed since the
// list was made, whatever differs is sent again.
func (s *session) agree(active []string, stale bool) {
	s.rules = slices.DeleteFunc(s.rules, func(have rule) bool { return !stale && !slices.Contains(active, have.name) })
	for i := range s.rules {
		switch have, listed := &s.rules[i], slices.Contains(active, s.rules[i].name); {
		case have.status >= Installing:
		case listed && have.status == Stuck, listed && have.status == Sent, listed && have.status == Failed && !stale:
			have.status, have.reason, have.tries = Active, "", 0
		case !listed:
			have.status, have.reason, have.tries = Installing, "", 1
		}
	}
	for _, name := range active {
		if s.rule(name) == nil && name != "" && len(name) <= maxText && len(s.rules) < maxRules {
			// Its definition is not known, so it stays only if a name is all there is to it.
			unknown := rule{name: strings.Clone(name)}
			if stale {
				unknown.status, unknown.tries = Removing, 1
			}
			s.rules = append(s.rules, unknown)
		}
	}
	s.threshold = 0
}

// listen waits for a router's reports. If they stop with no word that they are
// complete, each session that was not among them is asked for.
func (t *Table) listen(tx *engine.Tx, r *router) {
	tx.Schedule(&r.sync.quiet, tx.Now.Add(doubtTimeouts*t.AnswerTimeout), func(tx *engine.Tx) { t.doubtRest(tx, r, "the router did not say that it had told all") })
}

func (r *router) hasNotNamed(s *session) bool { return s.seen != r.sync.round && s.phase != promised }

// doubtRest ends a survey that is not whole.
func (t *Table) doubtRest(tx *engine.Tx, r *router, why string) {
	t.askAll(tx, r, r.hasNotNamed)
	t.finish(tx, r, why+", so the other sessions are asked for one by one")
}

// sweep ends one that is.
func (t *Table) sweep(tx *engine.Tx, r *router) {
	if r.sync.fast {
		t.doubtRest(tx, r, "it was a fast synchronization")
		return
	}
	r.sync.tally.Dropped += t.purge(tx, r, "the router no longer has the subscriber's session", r.hasNotNamed)
	if r.dialect == GxPlus {
		r.sync.next.Done, r.sync.due = true, true
		return
	}
	t.finish(tx, r, "")
}

func (t *Table) finish(tx *engine.Tx, r *router, note string) {
	tx.Cancel(&r.sync.quiet)
	result := r.sync.tally
	result.Ended, result.Seconds, result.Note = tx.Now.UTC(), tx.Now.Sub(r.sync.began).Seconds(), note
	r.sync.active, r.sync.due, r.sync.last = false, false, &result
	t.saveRouter(tx, r)
	t.Edge.Inform(tx, "router surveyed", "host", r.client.Host, "dialect", r.dialect, "found", result.Found, "adopted", result.Adopted,
		"dropped", result.Dropped, "nameless", result.Nameless, "seconds", result.Seconds, "note", note)
}
