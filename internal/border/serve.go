package border

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tollgate/tollgate/h248"
	"github.com/tollgate/tollgate/internal/ia"
)

// serve answers a gateway's ServiceChange and Notify.
func (g *gateway) serve(from *h248.Link, actions []h248.Action) (reply h248.Transaction) {
	for _, a := range actions {
		answer := h248.Action{Context: a.Context}
		if len(a.Commands) == 0 {
			answer.Error = h248.Errorf(h248.IllegalAction, "the action has no command")
		}
		for i := range a.Commands {
			c := &a.Commands[i]
			done := h248.Command{Verb: c.Verb, Termination: c.Termination}
			switch {
			case c.Verb == h248.Notify && c.Observed != nil:
				done.Error = g.notified(a.Context, c)
			case c.Verb != h248.ServiceChange || c.Services == nil || c.Services.Method == "":
				done.Error = h248.Errorf(h248.UnsupportedCommand, "a gateway may send Notify with events, and ServiceChange with a method")
			case c.Termination == h248.Root:
				done.Services = g.rootChanged(from, c.Services)
			case c.Services.Method == h248.Forced:
				// The context is still there, and ending its session subtracts it.
				g.tell(Gone, fmt.Sprintf("gateway %s has taken %s out of service: %.80q", g.Name, c.Termination, c.Services.Reason), func(id h248.ContextID, t tenant) bool {
					return (a.Context == id || a.Context == h248.AllContexts || a.Context == h248.NullContext) && slices.ContainsFunc(t.terminations[:], c.Termination.Matches)
				})
			}
			answer.Commands = append(answer.Commands, done)
		}
		reply.Actions = append(reply.Actions, answer)
	}
	return reply
}

// rootChanged takes a gateway into service or out of it (H.248.1 §7.2.8).
func (g *gateway) rootChanged(from *h248.Link, s *h248.Services) (terms *h248.Services) {
	const cancelGraceful = 918
	g.log.Info("gateway announces", "method", s.Method, "reason", s.Reason, "profile", s.Profile)
	restarted := s.Method == h248.Restart && s.Code() != cancelGraceful && s.Code() != h248.ReasonRestored
	if s.Method == h248.Forced || restarted && s.Code() != h248.ReasonWarmBoot {
		g.lose(fmt.Sprintf("gateway %s has lost its contexts: %.80q", g.Name, s.Reason), func(h248.ContextID, tenant) bool { return true })
	}
	g.mu.Lock()
	defer g.mu.Unlock()
	g.epoch++
	switch s.Method {
	case h248.Forced:
		// It may go on answering, but takes no calls until it says Restart.
		g.enter(Draining, "")
	case h248.Graceful:
		if g.now.State != Down {
			g.enter(Draining, "")
		}
	default:
		if g.link != nil && g.link != from {
			g.link.Close()
		}
		terms = h248.Accept(s)
		if s.Version == 0 && !restarted {
			terms.Version = g.now.Version
		}
		g.link, g.warm, g.now.Version, g.now.Profile = from, g.warm || restarted, terms.Version, s.Profile
		g.enter(Auditing, "")
		select {
		case g.wake <- struct{}{}:
		default:
		}
	}
	return terms
}

// notified passes events on (TS 183 048 §5.2.1.6).
func (g *gateway) notified(id h248.ContextID, c *h248.Command) *h248.Error {
	if c.Termination == h248.Root {
		return nil
	}
	g.mu.Lock()
	t := g.contexts[id]
	g.mu.Unlock()
	place := slices.Index(t.terminations[:], c.Termination)
	if place < 0 {
		g.doubt()
		return h248.Errorf(h248.UnknownTermination, "no session has %s in context %v", c.Termination, id)
	}
	side := Side(place)
	for _, observed := range c.Observed.List {
		e := Event{Kind: Silent, Session: t.session, Context: id, Towards: side, Why: fmt.Sprintf("gateway %s cannot send to the %v side", g.Name, side)}
		cause, _ := h248.Find(observed.Parameters, ia.GeneralCause)
		switch observed.Name {
		case ia.FlowStop:
			e.Towards, e.Why = side.opposite(), fmt.Sprintf("gateway %s gets no packets from the %v side", g.Name, side)
		case ia.Cause:
			if !strings.EqualFold(cause.Text(), ia.TemporaryFailure) {
				e.Kind, e.Why = Gone, fmt.Sprintf("gateway %s has lost the %v side, with cause %.20q", g.Name, side, cause.Text())
			}
		case ia.NetworkFailure:
		default:
			continue
		}
		g.controller.report(e)
	}
	return nil
}
