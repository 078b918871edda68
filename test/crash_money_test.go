package test

import (
	"fmt"
	"math/rand/v2"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/api"
	"github.com/tollgate/tollgate/internal/ledger"
	"github.com/tollgate/tollgate/internal/ocs"
	"github.com/tollgate/tollgate/internal/sim"
)

const cent ledger.Amount = 1e4

// A spender runs sessions, buys events and tops up, one request at a time. It
// repeats each until it is answered, and keeps its own books.
type spender struct {
	random     *rand.Rand
	subscriber string
	session    string
	number     uint32
	used       uint64
	moved      ledger.Amount
	// One of these has no answer yet.
	request *diameter.Message
	payment *ocs.Payment
}

func (s *spender) next(pgw *sim.Client, ending bool) {
	kind, used := avp.CCRequestTypeUpdate, s.random.Uint64N(2*mib)
	switch dice := s.random.IntN(100); {
	case s.session != "" && (ending || dice < 30):
		kind = avp.CCRequestTypeTermination
	case s.session != "":
	case dice < 3:
		s.payment = &ocs.Payment{ID: pgw.NewSession(), Amount: 500 * cent}
		s.moved += s.payment.Amount
		return
	case dice < 30:
		kind = avp.CCRequestTypeEvent
	default:
		kind = avp.CCRequestTypeInitial
	}
	if s.number++; s.session == "" {
		s.session, s.number, s.used, used = pgw.NewSession(), 0, 0, 0
	}
	ccr := pgw.CCR(s.session, s.subscriber, kind, s.number, sim.Octets(1, mib, used))
	if s.used += used; kind == avp.CCRequestTypeEvent {
		ccr.RequestedAction, s.used = diameter.Some(debit), mib
	}
	if kind == avp.CCRequestTypeEvent || kind == avp.CCRequestTypeTermination {
		s.session, s.moved = "", s.moved-cent*ledger.Amount((s.used+mib-1)/mib)
	}
	s.request = new(diameter.NewMessage(ccr))
	s.request.EndToEnd = pgw.Node.NextEndToEnd()
}

// work goes on until the server fails, or if ending, until nothing is open.
func (s *spender) work(t *testing.T, pgw *sim.Client, operator *api.Client, ending bool, answered func()) {
	for {
		switch {
		case s.payment != nil:
			if _, err := operator.TopUp(t.Context(), s.subscriber, *s.payment); err != nil {
				return
			}
		case s.request != nil:
			answer, err := pgw.Node.Send(t.Context(), *s.request)
			if err != nil {
				s.request.Flags |= diameter.FlagRetransmitted * diameter.Flags(s.random.IntN(2))
				return
			}
			if reason := avp.Text(answer.Body, avp.KeyErrorMessage); avp.ResultOf(answer) != success || reason != "" {
				t.Errorf("%v %s", avp.ResultOf(answer), reason)
			}
		case ending && s.session == "":
			return
		default:
			s.next(pgw, ending)
			continue
		}
		s.request, s.payment = nil, nil
		answered()
	}
}

func TestKillUnderLoadKeepsMoney(t *testing.T) {
	lab, random := newLab(t), rand.New(rand.NewPCG(3, 0))
	var spenders []*spender
	want := map[string]ledger.Amount{}
	for i := range uint64(32) {
		name := fmt.Sprint("payer", i%8)
		lab.apply("subscribers: [{name: " + name + ", opening_balance: 1000}]")
		spenders, want[name] = append(spenders, &spender{random: rand.New(rand.NewPCG(4, i)), subscriber: name}), 100_000*cent
	}
	var answers atomic.Int64
	round := func(fatal int64) {
		pgw, err := sim.Connect(t.Context(), lab.PeerConfig("pgw."+realm))
		must(t, err)
		defer pgw.Close()
		var working sync.WaitGroup
		for _, s := range spenders {
			working.Go(func() {
				s.work(t, pgw, lab.API, fatal == 0, func() {
					if answers.Add(1) == fatal {
						lab.Kill()
					}
				})
			})
		}
		working.Wait()
	}
	for range *crashes {
		round(answers.Load() + 1 + random.Int64N(3000))
		lab.start()
	}
	round(0)
	for _, s := range spenders {
		want[s.subscriber] += s.moved
	}
	for name, balance := range want {
		lab.wantMoney(name, balance.String(), "0.00")
	}
	t.Logf("%d kills in %d acknowledged requests", *crashes, answers.Load())
}
