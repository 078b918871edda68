package bmsc

import (
	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/engine"
)

// A waiter is told the outcome of a request once that is durable. It must not wait.
type waiter func(error)

func (w waiter) tell(tx *engine.Tx, outcome error) {
	tx.Then(func(err error) {
		if err != nil {
			outcome = edge.TooBusy(err)
		}
		w(outcome)
	})
}

func answering(call edge.Call, answer func() diameter.Typed) waiter {
	return func(err error) {
		if err != nil {
			call.Fail(err)
		} else {
			call.Answer(answer())
		}
	}
}

// waiters are a request and its copies.
type waiters []waiter

func (all *waiters) tell(tx *engine.Tx, outcome error) {
	for _, w := range *all {
		w.tell(tx, outcome)
	}
	*all = nil
}

// ask runs a decision that tells the waiter, now or later.
func (s *BMSC) ask(w waiter, decision func(*engine.Tx)) {
	decided := false
	s.decide(func(tx *engine.Tx) {
		decided = true
		decision(tx)
	})
	if !decided {
		w(edge.TooBusy(s.Zone.Ready()))
	}
}
