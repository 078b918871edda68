package load

import (
	"context"
	"sync"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/sim"
)

// A player has all the sessions on one goroutine, so that it takes little from a server on the same machine.
type player struct {
	*Run
	clients       []*sim.Client
	steps         []func(*session) diameter.Typed
	started, open int
	// Each wait of a kind is as long as the others, so these are in the order in which they end.
	asked, holding []*turn

	mu       sync.Mutex
	answered []*turn
	news     chan struct{}
}

// A turn is one request of a session.
type turn struct {
	*session
	step         int
	since, until time.Time
	forget       func() // nil unless its answer is awaited

	answer diameter.Message
	took   time.Duration
}

// Play spreads the sessions over the clients. When ctx ends it starts no more, and ends those that are open.
func (r *Run) Play(ctx context.Context, clients ...*sim.Client) {
	p := &player{Run: r, clients: clients, steps: flows[r.Interface].steps, news: make(chan struct{}, 1)}
	alarm, stop := time.NewTimer(0), ctx.Done()
	defer alarm.Stop()
	for {
		select {
		case <-stop:
			stop, p.started = nil, r.Sessions
		case <-p.news:
		case <-alarm.C:
		}
		p.takeAnswers()
		now := time.Now()
		wait := min(p.giveUp(now), p.resume(now, ctx.Err() != nil), p.start(now), r.Patience)
		if p.started == r.Sessions && p.open == 0 {
			return
		}
		alarm.Reset(wait)
	}
}

// These three do what is due, and return how long it is until more will be.

const never = time.Hour

func (p *player) start(now time.Time) time.Duration {
	// One that has fallen behind still looks at its answers.
	const mostAtOnce = 1024
	for range mostAtOnce {
		if p.started == p.Sessions {
			return never
		}
		due := p.began.Add(time.Duration(float64(p.started) / p.Rate * float64(time.Second)))
		if due.After(now) {
			return due.Sub(now)
		}
		if p.started++; p.open == MaxOpen {
			p.note(func(report *Report) { report.Skipped++ })
			continue
		}
		p.open++
		p.note(func(report *Report) { report.Sessions++ })
		client := p.clients[(p.started-1)%len(p.clients)]
		first := &turn{session: &session{Plan: &p.Plan, client: client, id: client.NewSession(), who: p.Subscriber(p.started - 1)}, since: time.Now()}
		if first.since.Sub(due) > timerSlack {
			first.since = due
		}
		p.ask(first)
	}
	return 0
}

func (p *player) giveUp(now time.Time) time.Duration {
	for ; len(p.asked) > 0; p.asked[0], p.asked = nil, p.asked[1:] {
		if t := p.asked[0]; t.forget != nil && t.until.After(now) {
			return t.until.Sub(now)
		} else if t.forget != nil {
			t.forget()
			p.note(func(report *Report) { report.Unanswered++ })
			p.proceed(t, diameter.Message{}) // one whose first request went unanswered may exist, and is ended too
		}
	}
	return never
}

func (p *player) resume(now time.Time, isStopping bool) time.Duration {
	for ; len(p.holding) > 0; p.holding[0], p.holding = nil, p.holding[1:] {
		t := p.holding[0]
		if t.until.After(now) && !isStopping {
			return t.until.Sub(now)
		}
		t.since = time.Now()
		p.ask(t)
	}
	return never
}

func (p *player) ask(t *turn) {
	var err error
	t.until = time.Now().Add(p.Patience)
	t.forget, err = t.client.Node.Post(diameter.NewMessage(p.steps[t.step](t.session)), t.client.Server.Host, func(answer diameter.Message) {
		p.mu.Lock()
		defer p.mu.Unlock()
		t.answer, t.took, p.answered = answer, time.Since(t.since), append(p.answered, t)
		select {
		case p.news <- struct{}{}:
		default:
		}
	})
	if err != nil {
		p.open--
		p.note(func(report *Report) { report.Unanswered++ })
		return
	}
	p.asked = append(p.asked, t)
}

func (p *player) takeAnswers() {
	p.mu.Lock()
	answered := p.answered
	p.answered = make([]*turn, 0, len(answered))
	p.mu.Unlock()
	for _, t := range answered {
		if t.forget != nil { // or else it came just too late
			p.noteAnswer(t.answer, t.took)
			p.proceed(t, t.answer)
		}
	}
}

func (p *player) proceed(t *turn, answer diameter.Message) {
	isRefused := t.step == 0 && answer.Body != "" && !avp.ResultOf(answer).IsSuccess()
	if t.forget, t.last = nil, answer; isRefused || t.step == len(p.steps)-1 {
		p.open--
		return
	}
	p.holding = append(p.holding, &turn{session: t.session, step: t.step + 1, until: time.Now().Add(p.Hold / time.Duration(len(p.steps)-1))})
}
