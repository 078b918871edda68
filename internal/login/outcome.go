package login

import (
	"cmp"
	"slices"

	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/engine"
)

// conclude takes in the answer to a push.
func (t *Table) conclude(tx *engine.Tx, s *session, o Order, receipt Receipt) {
	s.trouble, s.ask = receipt.Refusal, s.ask && !o.Ask
	if s.settle(o, tx.Now); o.NewSettings {
		s.unsettled = receipt.Refusal != ""
	}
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
		if t.installed(tx, s, r, outcome(r.Name), receipt.Refusal != "") && r.Gate != nil && !slices.Contains(installed, r.Gate.Session) {
			installed = append(installed, r.Gate.Session)
		}
	}
	for _, name := range o.Remove {
		switch got, have := outcome(name), s.rule(name); {
		case have == nil || slices.ContainsFunc(o.Install, func(r Rule) bool { return r.Name == name }):
		case got.Status == Failed && got.Reason != "" && (have.tries == 1 || s.dialect.family() == Gx):
			have.status, have.reason, have.tries = Stuck, clipped(got.Reason), 0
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
		t.Edge.Report(tx, s.act("disconnect refused", receipt.Refusal))
	} else if o.Release.Present {
		s.phase, s.deadline = leaving, tx.Now.Add(doubtTimeouts*t.AnswerTimeout)
		t.await(tx, s)
	}
}

// installed takes in the outcome of one install, and reports whether it succeeded.
func (t *Table) installed(tx *engine.Tx, s *session, r Rule, got Report, allRefused bool) bool {
	var before rule
	if have := s.rule(r.Name); have != nil {
		before = *have
	}
	now := rule{name: r.Name, digest: r.digest, status: got.Status, reason: clipped(got.Reason)}
	if got.Status != Failed {
		s.setRule(now)
		return true
	}
	if before.tries > 1 || before.status == Removing && allRefused { // it may be there after all
		now.tries = 1
	}
	// Gx keeps a rule that it failed to modify. The others may have refused the
	// name for having it already, so it is removed and tried afresh.
	afresh := now.tries > 0 && s.dialect.family() != Gx
	if afresh || before.status == Modifying {
		now.status = Removing
	}
	if s.setRule(now); !afresh {
		t.failed(tx, s, r, got.Reason)
	}
	return false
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
			if s.dialect != Gx { // Junos reports in its own time, so this may be of an earlier rule of the name
				have.tries = 1
			}
			if want := t.want(tx, s).rule(r.Name); want != nil {
				t.failed(tx, s, *want, have.reason)
			}
		case r.Status != Failed && have.status < Installing:
			have.status, have.reason, have.tries = r.Status, clipped(r.Reason), 0
		}
	}
}

func (t *Table) failed(tx *engine.Tx, s *session, r Rule, reason string) {
	t.Edge.Report(tx, s.act("rule failed", reason), "rule", r.Name)
	if r.Gate != nil {
		t.RACF.Failed(tx, r.Gate.Session, r.Gate.Component, "the router does not carry the flow: "+reason)
	}
}

// gateTimeouts is for how many answer timeouts a new flow waits for its router.
const gateTimeouts = 2

// GatesChanged implements [racf.Logins].
func (t *Table) GatesChanged(tx *engine.Tx, login string) {
	s := t.sessions.Get(login)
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

var interfaceNames = map[Dialect]string{Gx: "Gx", GxPlus: "Gx-Plus", JSRC: "JSRC", PTSP: "PTSP"}

func (s *session) act(what, why string) edge.Act {
	return edge.Act{Interface: interfaceNames[s.dialect], What: what, Session: s.id, Subscriber: s.subscriber, Reason: why}
}
