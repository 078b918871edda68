package login

import (
	"cmp"
	"slices"

	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/engine"
)

// Update handles news of a session. On Gx the answer brings what the news has
// changed.
func (t *Table) Update(tx *engine.Tx, e *Envelope, news *News) Outcome {
	s, refusal := t.find(tx, e)
	if s == nil {
		if refusal.Cause == UnknownSession && len(news.Totals) > 0 && t.countLate(tx, e, news.Usage, false) {
			return Outcome{}
		}
		return refusal
	}
	defer t.save(tx, s)
	if news.Number.Present && (!s.updates.Admit(news.Number.Value) || s.lastAnswer().id == e.ID && s.lastAnswer().number == news.Number.Value) {
		return Outcome{Order: s.answerAgain(news.Number.Value, t.want(tx, s))}
	}
	t.hear(tx, s, news)
	s.proposal = cmp.Or(news.Proposal, s.proposal)
	t.touch(tx, s)
	if !news.Number.Present {
		return Outcome{}
	}
	return Outcome{Order: t.answer(tx, s, e.ID, news.Number.Value)}
}

func (t *Table) hear(tx *engine.Tx, s *session, news *News) {
	for _, prefix := range news.Lost {
		t.lose(tx, s, prefix, "the subscriber gave the address up")
	}
	t.take(tx, s, news.Gained)
	t.count(tx, s.subscriber, &s.meter, news.Usage)
	for i := range s.rules {
		if news.Confirmed && s.rules[i].status == Sent {
			s.rules[i].status = Active
		}
	}
	t.report(tx, s, news.Rules)
}

// answered is what the answer to the last update changed, so that a copy of the
// request can be told the same.
type answered struct {
	id              edge.RequestID
	number          uint32
	remove, install []string
}

func (s *session) lastAnswer() answered {
	if s.answered == nil {
		return answered{}
	}
	return *s.answered
}

// answer puts in an update's answer what a push would otherwise bring. Gates are
// left to a push, whose outcome their clients wait for.
func (t *Table) answer(tx *engine.Tx, s *session, id edge.RequestID, number uint32) Order {
	w := t.want(tx, s)
	s.forgive(w)
	o := s.difference(w, t.PCRF.MaxChanges())
	if s.busy || s.phase != up || w.refusal.Cause != Granted || slices.ContainsFunc(o.Install, func(r Rule) bool { return r.Gate != nil }) {
		o = Order{Settings: o.Settings, Threshold: o.Threshold}
	}
	s.assume(o, tx.Now)
	s.answered = &answered{id: id, number: number, remove: o.Remove}
	for _, r := range o.Install {
		s.answered.install = append(s.answered.install, r.Name)
	}
	return o
}

// answerAgain leaves out what has been overtaken since.
func (s *session) answerAgain(number uint32, w *wanted) Order {
	o := Order{Settings: w.settings, NewSettings: w.refusal.Cause == Granted, Threshold: min(s.threshold, w.threshold)}
	if number != s.lastAnswer().number {
		return Order{Settings: w.settings}
	}
	for _, name := range s.lastAnswer().install {
		if want := w.rule(name); want != nil && s.mayRepeat(want) {
			o.Install = append(o.Install, *want)
		}
	}
	for _, name := range s.lastAnswer().remove {
		if s.rule(name) == nil || slices.ContainsFunc(o.Install, func(r Rule) bool { return r.Name == name }) {
			o.Remove = append(o.Remove, name)
		}
	}
	return o
}
