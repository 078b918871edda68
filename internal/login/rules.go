package login

import (
	"cmp"
	"slices"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/engine"
)

// A Status is what is known of a rule on a router. The numbers are stored.
type Status uint8

// The statuses. The last three say that a push is under way, or was and had no answer.
const (
	Active Status = 0
	// Sent went in an answer, and the router has yet to report on it.
	Sent   Status = 1
	Paused Status = 2
	Failed Status = 3
	// Stuck is one that the router would not remove.
	Stuck      Status = 4
	Installing Status = 5
	Modifying  Status = 6
	Removing   Status = 7
)

func (s Status) String() string {
	return map[Status]string{
		Active: "active", Sent: "sent", Paused: "paused", Failed: "failed", Stuck: "stuck", Installing: "installing", Modifying: "modifying", Removing: "removing",
	}[s]
}

// A rule is one that the router has, may have, or has refused.
type rule struct {
	name   string
	digest uint64
	status Status
	reason string
}

func (s *session) rule(name string) *rule {
	if i := slices.IndexFunc(s.rules, func(r rule) bool { return r.name == name }); i >= 0 {
		return &s.rules[i]
	}
	return nil
}

func (s *session) setRule(r rule) {
	if have := s.rule(r.name); have != nil {
		*have = r
	} else {
		s.rules = append(s.rules, r)
	}
}

func (s *session) dropRule(name string) {
	s.rules = slices.DeleteFunc(s.rules, func(r rule) bool { return r.name == name })
}

// forgive drops the failures that no longer bear on anything. A rule that failed
// is tried again only when it changes, or has been away.
func (s *session) forgive(w *wanted) (changed bool) {
	before := len(s.rules)
	s.rules = slices.DeleteFunc(s.rules, func(have rule) bool {
		want := w.rule(have.name)
		return have.status == Failed && (want == nil || want.digest != have.digest)
	})
	for i := range s.rules {
		if have, want := &s.rules[i], w.rule(s.rules[i].name); have.status == Stuck && want != nil && want.digest == have.digest {
			have.status, have.reason, changed = Active, "", true
		}
	}
	if s.phase == staying && w.refusal.Cause == Granted {
		s.phase, changed = up, true
	}
	return changed || len(s.rules) != before
}

// difference is the next order that brings a router nearer to what is wanted.
// A gate changes in place. A service goes before it comes back, since Gx would
// keep what a new definition leaves out, and Juniper's dialects take a name only
// once in a message.
func (s *session) difference(w *wanted, most int) Order {
	o := Order{Settings: w.settings}
	for i := range w.rules { // gates first, since a call is waiting
		want := &w.rules[len(w.rules)-1-i]
		if have := s.rule(want.Name); want.Gate != nil && o.Changes() < most && (have == nil || have.digest != want.digest || have.status >= Installing) {
			o.Install = append(o.Install, *want)
		}
	}
	slices.Reverse(o.Install)
	for _, have := range s.rules {
		want := w.rule(have.name)
		outdated := want == nil || want.Gate == nil && (want.digest != have.digest || have.status == Removing)
		if outdated && have.status != Stuck && have.status != Failed && o.Changes() < most {
			if o.Remove = append(o.Remove, have.name); want != nil && s.dialect == Gx {
				o.Install = append(o.Install, *want)
			}
		}
	}
	for _, want := range w.rules {
		if have := s.rule(want.Name); want.Gate == nil && o.Changes() < most && (have == nil || have.status == Installing && have.digest == want.digest) {
			o.Install = append(o.Install, want)
		}
	}
	o.NewSettings = s.dialect.family() == Gx && w.refusal.Cause == Granted && s.settings != w.settings.digest()
	if w.threshold > 0 && (s.threshold == 0 || s.threshold > w.threshold) {
		o.Threshold = w.threshold
	}
	return o
}

// nextPush returns what the router should now be asked, which may be nothing.
// An emergency call keeps its login, though not the login's services.
func (t *Table) nextPush(s *session, w *wanted) Order {
	switch {
	case s.phase == promised, s.phase == leaving:
		return Order{}
	case s.phase == unwanted:
		return Order{Release: diameter.Some(avp.SessionReleaseCauseUnspecifiedReason)}
	case s.phase == up && w.refusal.Cause != Granted && !t.RACF.HasEmergency(s.id):
		return Order{Release: diameter.Some(avp.SessionReleaseCauseUESubscriptionReason)}
	}
	o := s.difference(w, t.driverOf(s.dialect).MaxChanges())
	o.Ask = s.ask && o.isEmpty()
	return o
}

// doubt notes what a push may do, before it is sent.
func (s *session) doubt(o Order) {
	for _, r := range o.Install {
		status := Installing
		if have := s.rule(r.Name); have != nil && r.Gate != nil && have.status != Installing {
			status = Modifying
		}
		if !slices.Contains(o.Remove, r.Name) {
			s.setRule(rule{name: r.Name, digest: r.digest, status: status})
		}
	}
	for _, name := range o.Remove {
		s.rule(name).status = Removing
	}
	if o.NewSettings {
		s.settings = 0
	}
}

// assume notes an order that goes in an answer. A Gx gateway reports only failures.
func (s *session) assume(o Order, now time.Time) {
	status := Sent
	if s.dialect == Gx {
		status = Active
	}
	for _, name := range o.Remove {
		s.dropRule(name)
	}
	for _, r := range o.Install {
		s.setRule(rule{name: r.Name, digest: r.digest, status: status})
	}
	s.settle(o, now)
}

func (s *session) settle(o Order, now time.Time) {
	if s.changed, s.threshold = now, cmp.Or(o.Threshold, s.threshold); o.NewSettings {
		s.settings = o.Settings.digest()
	}
}

// answered is what the answer to the last update changed, so that a copy of the
// request can be told the same.
type answered struct {
	number          uint32
	remove, install []string
}

// answer puts in an update's answer what a push would otherwise bring. Gates are
// left to a push, whose outcome their clients wait for.
func (t *Table) answer(tx *engine.Tx, s *session, number uint32) Order {
	w := t.want(tx, s)
	s.forgive(w)
	o := s.difference(w, t.PCRF.MaxChanges())
	if s.busy || s.phase != up || w.refusal.Cause != Granted || slices.ContainsFunc(o.Install, func(r Rule) bool { return r.Gate != nil }) {
		o = Order{Settings: o.Settings, Threshold: o.Threshold}
	}
	s.assume(o, tx.Now)
	s.answered = answered{number: number, remove: o.Remove}
	for _, r := range o.Install {
		s.answered.install = append(s.answered.install, r.Name)
	}
	return o
}

// answerAgain leaves out what has been overtaken since.
func (s *session) answerAgain(number uint32, w *wanted) Order {
	o := Order{Settings: w.settings, NewSettings: w.refusal.Cause == Granted, Threshold: min(s.threshold, w.threshold)}
	if number != s.answered.number {
		return Order{Settings: w.settings}
	}
	for _, name := range s.answered.install {
		if have, want := s.rule(name), w.rule(name); have != nil && want != nil && have.digest == want.digest {
			o.Install = append(o.Install, *want)
		}
	}
	for _, name := range s.answered.remove {
		if s.rule(name) == nil || slices.ContainsFunc(o.Install, func(r Rule) bool { return r.Name == name }) {
			o.Remove = append(o.Remove, name)
		}
	}
	return o
}

// conclude takes in the answer to a push.
func (t *Table) conclude(tx *engine.Tx, s *session, o Order, receipt Receipt) {
	s.trouble, s.ask = receipt.Refusal, s.ask && !o.Ask
	s.settle(o, tx.Now)
	t.count(tx, s.subscriber, &s.meter, receipt.Usage)
	outcome := func(name string) Report {
		if i := slices.IndexFunc(receipt.Rules, func(r Report) bool { return r.Name == name }); i >= 0 {
			found := receipt.Rules[i]
			receipt.Rules = slices.Delete(receipt.Rules, i, i+1)
			return found
		}
		if receipt.Refusal != "" {
			return Report{name, Failed, receipt.Refusal}
		}
		return Report{Name: name}
	}
	var installed []string
	for _, r := range o.Install {
		got, have := outcome(r.Name), s.rule(r.Name)
		wasThere := have != nil && have.status == Modifying
		s.setRule(rule{r.Name, r.digest, got.Status, clipped(got.Reason)})
		switch {
		case got.Status == Failed && wasThere: // the router keeps the old one
			s.rule(r.Name).status = Removing
			fallthrough
		case got.Status == Failed:
			t.failed(tx, s, r, got.Reason)
		case r.Gate != nil && !slices.Contains(installed, r.Gate.Session):
			installed = append(installed, r.Gate.Session)
		}
	}
	for _, name := range o.Remove {
		switch got, have := outcome(name), s.rule(name); {
		case have == nil || slices.ContainsFunc(o.Install, func(r Rule) bool { return r.Name == name }):
		case got.Status == Failed && got.Reason != "":
			have.status, have.reason = Stuck, clipped(got.Reason)
			t.Edge.Inform(tx, "rule not removed", "session", s.id, "subscriber", s.subscriber, "rule", name, "reason", have.reason)
		default:
			s.dropRule(name)
		}
	}
	for _, session := range installed {
		t.RACF.Installed(tx, session)
	}
	t.report(tx, s, receipt.Rules)
	if o.Release.Present && receipt.Refusal != "" {
		s.phase = staying
		t.Edge.Inform(tx, "disconnect refused", "session", s.id, "subscriber", s.subscriber, "reason", receipt.Refusal)
	} else if o.Release.Present {
		s.phase, s.deadline = leaving, tx.Now.Add(doubtTimeouts*t.AnswerTimeout)
		t.await(tx, s)
	}
}

// report takes in what a router says of its rules.
func (t *Table) report(tx *engine.Tx, s *session, reports []Report) {
	for _, r := range reports {
		switch have := s.rule(r.Name); {
		case have == nil:
		case s.busy:
			s.deferred = append(s.deferred[max(len(s.deferred)-4*len(s.rules), 0):], Report{have.name, r.Status, clipped(r.Reason)})
		case have.status == Removing || have.status == Stuck:
			if r.Status == Failed {
				s.dropRule(r.Name)
			}
		case r.Status == Failed && have.status != Failed:
			have.status, have.reason, s.changed = Failed, clipped(cmp.Or(r.Reason, "the router says that it is inactive")), tx.Now
			if want := t.want(tx, s).rule(r.Name); want != nil {
				t.failed(tx, s, *want, have.reason)
			}
		case r.Status != Failed && have.status < Installing:
			have.status, have.reason = r.Status, clipped(r.Reason)
		}
	}
}

func (t *Table) failed(tx *engine.Tx, s *session, r Rule, reason string) {
	t.Edge.Inform(tx, "rule failed", "session", s.id, "subscriber", s.subscriber, "rule", r.Name, "reason", reason)
	if r.Gate != nil {
		t.RACF.Failed(tx, r.Gate.Session, r.Gate.Component, "the router does not carry the flow: "+reason)
	}
}

// gateTimeouts is for how many answer timeouts a new flow waits for its router.
const gateTimeouts = 2

// GatesChanged implements [racf.Logins].
func (t *Table) GatesChanged(tx *engine.Tx, login string) {
	s := t.sessions[login]
	if s == nil {
		return
	}
	t.enqueue(tx, s, urgent)
	t.hurry(tx, s.router)
	tx.Schedule(&s.gating, tx.Now.Add(gateTimeouts*t.AnswerTimeout), func(tx *engine.Tx) {
		for _, want := range t.want(tx, s).rules {
			if have := s.rule(want.Name); want.Gate != nil && (have == nil || have.status == Installing) {
				t.failed(tx, s, want, "it has not answered")
			}
		}
	})
}
