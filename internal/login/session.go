package login

import (
	"net/netip"
	"slices"
	"strings"
	"time"
	"unique"

	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/store"
)

// A phase is how far a session has come. The numbers are stored.
type phase uint8

const (
	up phase = 0
	// promised is an address that awaits its login.
	promised phase = 1
	// unwanted is to be released; leaving has been, and awaits its logout; and
	// staying is one that the router would not release.
	unwanted phase = 2
	leaving  phase = 3
	staying  phase = 4
)

// A session is one login.
type session struct {
	id      string
	serial  store.Serial
	client  unique.Handle[edge.Client]
	opening edge.RequestID
	started time.Time
	// One of subscriber and stranger is set.
	subscriber            string
	stranger              *Identity
	userName, port, realm string
	// yielded are addresses that it claims, and a newer login has.
	addresses, yielded []netip.Prefix
	proposal           string
	dialect            Dialect
	fixed              bool

	phase phase
	// limited says that it has been given rates, and unsettled that it refused the last.
	limited, unsettled bool
	ask                bool
	// deadline is when a promise lapses, when the wait for a logout ends, or
	// when a session that lost its address is asked whether it is still there.
	deadline time.Time
	rules    []rule
	settings uint64 // the digest of those that the router has
	trouble  string
	updates  edge.Window
	answered *answered // nil before the first update
	meter

	// The rest is not stored.
	router               *router
	timer, gating, pause engine.Timer
	place                uint32 // among its router's
	// rebuffs counts the answers in a row that said to try later.
	rebuffs uint8
	paused  bool
	queued  [2]bool // in its router's queues
	// While a push is under way, reports wait for its answer.
	busy     bool
	deferred []Report
	// seen is the survey in which the router last showed that it has the session.
	seen    uint64
	changed time.Time // when its rules last did
}

func (s *session) Key() string { return s.id }

// Open handles a login, or a copy of one.
func (t *Table) Open(tx *engine.Tx, e *Envelope, claim *Claim) Outcome {
	s, refusal := t.claim(tx, e, claim)
	if s == nil {
		return refusal
	}
	isFirst := s.changed.IsZero() && s.settings == 0 && len(s.rules) == 0
	if s.phase == promised {
		s.phase, s.deadline = up, time.Time{}
		t.await(tx, s)
	}
	if s.opening != e.ID {
		s.opening, s.updates = e.ID, edge.Window{}
	}
	t.take(tx, s, claim.Addresses)
	t.RACF.Attach(tx, s.subscriber)
	// The router may have acted on an earlier answer, or on a push. So each
	// answer is whole, but leaves to a push whatever must first be taken away.
	w := t.want(tx, s)
	order := Order{Settings: w.settings, NewSettings: true, Threshold: w.threshold}
	fresh := order
	for _, want := range w.rules {
		if s.rule(want.Name) == nil && want.Gate == nil {
			fresh.Install = append(fresh.Install, want)
		} else if !s.mayRepeat(&want) {
			continue
		}
		order.Install = append(order.Install, want)
	}
	if fresh.NewSettings = isFirst; !isFirst {
		t.touch(tx, s)
	}
	s.assume(fresh, tx.Now)
	t.save(tx, s)
	return Outcome{Order: order}
}

// Provision handles the AAR of JSRC and PTSP, which is a login the first time
// and the report on its services the second.
func (t *Table) Provision(tx *engine.Tx, e *Envelope, claim *Claim, news *News) Outcome {
	t.observe(tx, e.Caller)
	s := t.sessions.Get(e.Session)
	// A report follows its answer at once, and a retry only after a timeout.
	isRetry := s != nil && tx.Now.Sub(s.changed) > t.AnswerTimeout/2 && slices.ContainsFunc(s.rules, func(r rule) bool { return r.status == Sent })
	if len(news.Rules) > 0 || s != nil && s.phase != promised && s.opening != e.ID && !isRetry && !t.isAnothers(s, claim) {
		return t.Update(tx, e, news)
	}
	return t.Open(tx, e, claim)
}

// claim returns the session of a login or of a request for an address, making
// it if the subscriber is let in.
func (t *Table) claim(tx *engine.Tx, e *Envelope, claim *Claim) (*session, Outcome) {
	s, refusal := t.find(tx, e)
	switch {
	case refusal.Cause == NotOwner:
		return nil, refusal
	case s != nil && t.isAnothers(s, claim):
		t.end(tx, s, "the router gave its Session-Id to another login")
	case s != nil && s.phase != promised:
		return s, Outcome{}
	case s != nil:
		if refusal = t.want(tx, s).refusal; refusal.Cause != Granted {
			t.end(tx, s, refusal.Reason)
			return nil, refusal
		}
		return s, Outcome{}
	}
	if past, known := recall(tx, e.Session); known && past.opening == e.ID {
		return nil, Outcome{Cause: past.cause, Reason: past.reason}
	}
	subscriber, refusal := t.identify(e, claim)
	if refusal.Cause == Granted {
		refusal = t.entitle(tx, subscriber, &claim.Identity).refusal
	}
	if refusal.Cause != Granted {
		// The note keeps a late copy from succeeding unseen.
		t.remember(tx, e.Session, &tombstone{opening: e.ID, cause: refusal.Cause, reason: refusal.Reason})
		return nil, refusal
	}
	return t.create(tx, e, claim, subscriber), Outcome{}
}

func (t *Table) create(tx *engine.Tx, e *Envelope, claim *Claim, subscriber *catalog.Subscriber) *session {
	s := &session{
		id: strings.Clone(e.Session), serial: t.next, dialect: e.Dialect, client: unique.Make(clientOf(e)), opening: e.ID, started: tx.Now,
		proposal: claim.Proposal, port: clipped(claim.Port), realm: t.realmOf(e.Caller, subscriber),
		fixed: claim.Fixed, meter: meter{reported: tx.Now},
	}
	if subscriber != nil {
		s.subscriber = subscriber.Name
	} else {
		s.stranger = claim.kept()
	}
	if s.userName = s.subscriber; claim.UserName != s.subscriber {
		s.userName = clipped(claim.UserName)
	}
	t.enter(s, t.routerOf(tx, e))
	s.seen = s.router.sync.round
	return s
}

func clientOf(e *Envelope) edge.Client {
	client := e.Caller.Client
	if e.Dialect == GxPlus {
		client.StateID = 0
	}
	return client
}

func (t *Table) enter(s *session, r *router) {
	t.sessions.Put(s)
	r.add(s)
	t.next = s.serial + 1
	t.epochs.Add(s.client.Value())
	if s.subscriber != "" {
		st := t.standingOf(s.subscriber)
		st.sessions = append(st.sessions, s)
	}
}

// find returns the session that a request is about, if its sender may touch it.
func (t *Table) find(tx *engine.Tx, e *Envelope) (*session, Outcome) {
	t.observe(tx, e.Caller)
	s := t.sessions.Get(e.Session)
	switch {
	case s == nil:
		return nil, refuse(UnknownSession, "there is no such session")
	case !t.Edge.MayAct(e.Caller, s.client.Value()):
		return nil, refuse(NotOwner, "%s", e.Caller.NotOwner())
	case s.dialect.family() != e.Dialect.family():
		return nil, refuse(NotOwner, "the session was opened on %v", s.dialect)
	}
	if s.dialect == GxPlus {
		e.Dialect = GxPlus
	}
	s.dialect = e.Dialect
	t.epochs.Follow(&s.client, clientOf(e))
	if e.Dialect == GxPlus && s.client.Value().StateID != 0 { // it has only now shown its dialect
		t.epochs.Remove(s.client.Value())
		s.client = unique.Make(clientOf(e))
	}
	if r := t.routerOf(tx, e); r != s.router { // another of its group has taken over
		s.router.remove(s)
		r.add(s)
		t.touch(tx, s)
	}
	s.seen = s.router.sync.round
	return s, Outcome{}
}

// Close handles a logout.
func (t *Table) Close(tx *engine.Tx, e *Envelope, usage Usage) Outcome {
	s, refusal := t.find(tx, e)
	past := &tombstone{cause: UnknownSession, reason: hasEnded, loggedOut: true}
	if s != nil {
		t.count(tx, s.subscriber, &s.meter, usage)
		t.end(tx, s, "the subscriber logged out")
		if past.opening = s.opening; s.dialect.family() != Gx { // its last accounting records may follow
			past.subscriber, past.router, past.meter = s.subscriber, s.client.Value().Host, s.meter
		}
		t.remember(tx, s.id, past)
		return Outcome{}
	}
	if r := t.routers[keyOf(e.Caller.Host, e.Dialect)]; r != nil && r.dialect == GxPlus {
		e.Dialect = GxPlus
	}
	earlier, _ := recall(tx, e.Session)
	if refusal.Cause == UnknownSession && !earlier.loggedOut && t.countLate(tx, e, usage, true) {
		return Outcome{}
	}
	switch {
	case refusal.Cause == NotOwner:
		return refusal
	case earlier.loggedOut:
	case e.Dialect == GxPlus: // the router would repeat it for ever
		t.remember(tx, e.Session, past)
	default:
		return refusal
	}
	return Outcome{}
}

// drop ends a session that the router no longer has. Its last usage may still come.
func (t *Table) drop(tx *engine.Tx, s *session, why string) {
	t.end(tx, s, why)
	if subscriber := t.catalog.Subscriber(s.subscriber); subscriber != nil && len(t.planOf(subscriber).Caps) > 0 {
		t.remember(tx, s.id, &tombstone{subscriber: s.subscriber, router: s.client.Value().Host, meter: s.meter})
	}
}

func (t *Table) end(tx *engine.Tx, s *session, why string) {
	t.sessions.Delete(s.id)
	s.router.remove(s)
	t.epochs.Remove(s.client.Value())
	t.RACF.Detach(tx, s.id, netip.Prefix{}, why)
	for _, prefix := range slices.Concat(s.addresses, s.yielded) {
		t.lose(tx, s, prefix, why)
	}
	if st := t.standings.Get(s.subscriber); st != nil {
		st.sessions = without(st.sessions, s)
		t.tidy(tx, st)
	}
	s.router = nil
	tx.Cancel(&s.timer)
	tx.Cancel(&s.gating)
	tx.Cancel(&s.pause)
	tx.Delete(store.Logins, s.serial.Key())
}

func (t *Table) purge(tx *engine.Tx, r *router, why string, gone func(*session) bool) (ended int) {
	for _, s := range slices.Clone(r.sessions) {
		if s.router == r && gone(s) {
			t.drop(tx, s, why)
			ended++
		}
	}
	return ended
}

// await schedules what a session's deadline is for.
func (t *Table) await(tx *engine.Tx, s *session) {
	if s.deadline.IsZero() {
		tx.Cancel(&s.timer)
		return
	}
	tx.Schedule(&s.timer, s.deadline, func(tx *engine.Tx) {
		switch s.phase {
		case promised:
			t.end(tx, s, "no login followed")
		case leaving:
			s.phase = staying
			fallthrough
		default:
			s.deadline = time.Time{}
			t.askFor(tx, s)
		}
	})
}

func (t *Table) save(tx *engine.Tx, s *session) {
	t.scratch.Reset()
	s.write(&t.scratch)
	tx.Put(store.Logins, s.serial.Key(), t.scratch.Bytes())
}
