package router

import (
	"context"
	"net/netip"
	"slices"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/internal/edge"
)

type session struct {
	id string
	Subscriber
	local, leaving bool
	rules          map[string]*Rule
	number         uint32
	// Usage monitoring on Gx.
	key                   string
	threshold, unreported uint64
	unsynced              bool

	// A session has one request under way at a time.
	jobs []*job
	// taken says that it is queued, with a worker, or waiting to retry.
	taken, inFlight bool
	// held are the server's requests that came meanwhile, and must take effect
	// after the answer that went before them.
	held []func()
}

// A job is a request, repeated until it is done.
type job struct {
	build func(attempt int) diameter.Typed
	// handle reports whether the answer ends the job.
	handle func(diameter.Message) bool
	// most, if set, is after how many attempts it is given up.
	most     int
	attempts int
	endToEnd uint32
}

func (r *Router) add(s *session, j *job) {
	s.jobs = append(s.jobs, j)
	r.pending++
	r.offer(s)
}

func (r *Router) offer(s *session) {
	switch {
	case s.taken || len(s.jobs) == 0:
	case s == r.control:
		r.changed.Broadcast()
	default:
		s.taken, r.ready = true, append(r.ready, s)
		if r.changed.Signal(); !r.isConnected() { // that one may have been AwaitLink
			r.changed.Broadcast()
		}
	}
}

func (r *Router) cancel(s *session) {
	r.pending -= len(s.jobs)
	s.jobs = nil
}

// next waits for a session with something to send. With no link, requests go
// unanswered as their timers run, but the router's own wait for it.
func (r *Router) next() *session {
	for ; !r.closed; r.changed.Wait() {
		if len(r.control.jobs) > 0 && r.isConnected() {
			if !r.control.taken {
				r.control.taken = true
				return r.control
			}
		} else if len(r.ready) > 0 {
			s := r.ready[0]
			r.ready[0], r.ready = nil, r.ready[1:]
			return s
		}
	}
	return nil
}

func (r *Router) work() {
	r.mu.Lock()
	defer r.mu.Unlock()
	for s := r.next(); s != nil; s = r.next() {
		began := time.Now()
		done := len(s.jobs) == 0 || r.attempt(s, s.jobs[0])
		if s == r.control {
			r.changed.Broadcast()
		}
		if done || s == r.control && !r.isConnected() {
			s.taken = false
			r.offer(s)
			continue
		}
		time.AfterFunc(r.config.Retry-time.Since(began), func() {
			r.mu.Lock()
			defer r.mu.Unlock()
			s.taken = false
			r.offer(s)
		})
	}
}

// attempt lets go of the lock while it waits for the answer.
func (r *Router) attempt(s *session, j *job) (done bool) {
	answer, err := diameter.Message{}, peer.ErrNoRoute
	request := j.build(j.attempts)
	if node := r.node; r.isConnected() {
		m := diameter.NewMessage(r.config.Numbers.Out(request))
		if !r.isGx() {
			m.Application = applications[r.config.Dialect]
		}
		if j.endToEnd == 0 {
			j.endToEnd = node.NextEndToEnd()
		} else {
			m.Flags |= diameter.FlagRetransmitted
		}
		m.EndToEnd, s.inFlight = j.endToEnd, true
		r.mu.Unlock()
		ctx, cancel := context.WithTimeout(context.Background(), r.config.Retry)
		answer, err = node.Send(ctx, m, r.config.Rules[0].Host)
		cancel()
		r.mu.Lock()
	}
	j.attempts++
	isCurrent := func() bool { return len(s.jobs) > 0 && s.jobs[0] == j }
	done = !isCurrent() || err == nil && !avp.ResultOf(answer).IsProtocolError() && j.handle(r.config.Numbers.In(answer)) || j.attempts == j.most
	if done && isCurrent() {
		s.jobs = s.jobs[1:]
		r.pending--
	}
	if err != nil && r.config.Dialect == GxPlus && len(r.control.jobs) == 0 {
		r.tell(avp.JuniperEventTypeAreYouThere)
	}
	held := s.held
	s.inFlight, s.held = false, nil
	for _, handle := range held {
		handle()
	}
	return done
}

// onSession makes a handler for a request about one session.
func (r *Router) onSession(handle func(*peer.Request, *session)) peer.Handler {
	return func(request *peer.Request) {
		request.Message = r.config.Numbers.In(request.Message)
		r.mu.Lock()
		defer r.mu.Unlock()
		s := r.sessions[avp.Text(request.Body, avp.KeySessionID)]
		answer := func() {
			if s == nil || s.leaving {
				request.Fail(diameter.Errorf(avp.ResultUnknownSessionID, "there is no such session"))
			} else {
				handle(request, s)
			}
		}
		if s != nil && s.inFlight {
			s.held = append(s.held, answer)
		} else {
			answer()
		}
	}
}

func (r *Router) login(s *session) {
	switch {
	case r.isGx():
		r.initiate(s)
	case r.config.Dialect == JSRC && len(s.Addresses) == 0:
		r.askAddress(s)
	default:
		r.provision(s)
	}
}

// relogin is for a session that the server turns out not to have.
func (r *Router) relogin(s *session, answer diameter.Message) {
	if avp.ResultOf(answer) == avp.ResultUnknownSessionID && !s.leaving && !s.local {
		s.local = true
		clear(s.rules)
		r.login(s)
	}
}

func (r *Router) refused(s *session, answer diameter.Message) {
	r.say("%s is refused: %s", s.Name, edge.Verdict(answer))
	r.refusals++
	r.remove(s)
}

func (r *Router) logout(s *session) {
	r.say("%s logs out", s.Name)
	delete(r.byName, s.Name)
	if s.leaving = true; s.local {
		r.cancel(s)
	}
	if r.isGx() {
		r.terminate(s)
	} else {
		r.stop(s)
	}
}

func (r *Router) remove(s *session) {
	if s.leaving = true; r.byName[s.Name] == s {
		delete(r.byName, s.Name)
	}
	delete(r.sessions, s.id)
	r.cancel(s)
	r.synced(s)
}

// install reports whether the router has taken the rule.
func (r *Router) install(s *session, rule Rule) bool {
	if slices.ContainsFunc(r.broken, func(pattern string) bool { return peer.Match(pattern, rule.Name) }) {
		r.say("%s cannot have %q", s.Name, rule.Name)
		return false
	}
	if earlier := s.rules[rule.Name]; earlier != nil {
		rule.octets = earlier.octets
	}
	s.rules[rule.Name] = &rule
	r.say("%s gets %q %s", s.Name, rule.Name, rule.Detail)
	return true
}

func (r *Router) uninstall(s *session, name string) {
	if s.rules[name] != nil {
		r.say("%s loses %q", s.Name, name)
	}
	delete(s.rules, name)
}

// framed gives the IPv4 address, the first IPv6 prefix, and the others as delegated.
func (s *session) framed() (ipv4 diameter.Optional[netip.Addr], ipv6, delegated []netip.Prefix) {
	for _, p := range s.Addresses {
		switch {
		case p.Addr().Is4():
			ipv4 = diameter.Some(p.Addr())
		case ipv6 == nil:
			ipv6 = []netip.Prefix{p}
		default:
			delegated = append(delegated, p)
		}
	}
	return ipv4, ipv6, delegated
}
