package login

import (
	"cmp"
	"slices"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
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
	// tries counts the pushes since its state was last certain. A failure on the
	// second may only mean that the first had its effect.
	tries uint8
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

// mayRepeat reports whether it changes nothing that we know of if the router is
// given the rule again.
func (s *session) mayRepeat(want *Rule) bool {
	have := s.rule(want.Name)
	return have != nil && have.digest == want.digest && have.status != Failed && have.status != Stuck && have.status != Removing
}

// forgive drops the failures that no longer bear on anything. A rule that failed
// is tried again only when it changes, or has been away.
func (s *session) forgive(w *wanted) (changed bool) {
	before := len(s.rules)
	s.rules = slices.DeleteFunc(s.rules, func(have rule) bool {
		want := w.rule(have.name)
		return have.status == Failed && have.tries == 0 && (want == nil || want.digest != have.digest)
	})
	for i := range s.rules {
		have := &s.rules[i]
		switch want := w.rule(have.name); {
		case have.status == Stuck && want != nil && want.digest == have.digest:
			have.status, have.reason, changed = Active, "", true
		case have.status == Failed && (want == nil || want.digest != have.digest): // it may be there
			have.status, have.reason, changed = Removing, "", true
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
	o.Unmonitor = o.NewSettings && w.threshold == 0 && s.threshold > 0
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
		next := rule{name: r.Name, digest: r.digest, status: Installing, tries: 1}
		if have := s.rule(r.Name); have != nil && have.status == Installing {
			next.tries = min(have.tries+1, 2)
		} else if have != nil && r.Gate != nil {
			next.status = Modifying
		}
		if !slices.Contains(o.Remove, r.Name) {
			s.setRule(next)
		}
	}
	for _, name := range o.Remove {
		have := s.rule(name)
		have.status, have.tries = Removing, min(have.tries+1, 2)
	}
	if o.NewSettings {
		s.settings, s.limited = 0, s.limited || o.Settings.Line.Present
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
		s.settings, s.limited, s.unsettled = o.Settings.digest(), s.limited || o.Settings.Line.Present, false
	}
	if o.Unmonitor {
		s.threshold = 0
	}
}
