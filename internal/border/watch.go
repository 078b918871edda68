package border

import (
	"context"
	"errors"
	"maps"
	"slices"
	"time"

	"github.com/tollgate/tollgate/h248"
	"github.com/tollgate/tollgate/internal/ia"
)

const (
	// auditEvery is how many heartbeats pass between audits when nothing is in doubt.
	auditEvery = 60
	// missedBeats is how many of them a gateway may miss before it looks for another controller.
	missedBeats = 4
	// headStart lets the reply to a registration arrive before our first request.
	headStart = 20 * time.Millisecond
)

// watch asks the gateway at each heartbeat whether it is there.
func (g *gateway) watch(ctx context.Context) {
	settings := &g.controller.config
	for beat := 1; ; beat++ {
		g.mu.Lock()
		state, epoch, audits := g.now.State, g.epoch, g.doubts > 0 || beat%auditEvery == 0
		g.doubts = max(g.doubts-1, 0)
		g.mu.Unlock()
		var err error
		switch {
		case state == Auditing, state == Down:
			err = g.meet(ctx)
		case audits:
			err = g.audit(ctx)
		default:
			_, err = g.exchange(ctx, h248.OnRoot(h248.Command{Verb: h248.AuditValue, Audit: new(h248.Audit)}))
		}
		if ctx.Err() != nil {
			return
		}
		if fault, ok := errors.AsType[*h248.Error](err); ok && fault.Code == h248.Busy && state == Up {
			err = nil
		}
		g.judge(epoch, err)
		select {
		case <-ctx.Done():
			return
		case <-g.wake:
			time.Sleep(headStart)
		case <-time.After(settings.Heartbeat):
		}
	}
}

// judge acts on how a heartbeat went, unless the gateway has registered anew since it began.
func (g *gateway) judge(epoch int, err error) {
	g.mu.Lock()
	was, warm := g.now, g.warm
	if epoch != g.epoch {
		g.mu.Unlock()
		return
	}
	if err != nil {
		g.enter(Down, err.Error())
		if g.link != nil && errors.Is(err, h248.ErrNoReply) {
			g.link.Close()
		}
	} else if was.State == Auditing || was.State == Down {
		g.warm = false
		g.enter(Up, "")
	}
	g.mu.Unlock()
	everyone := func(h248.ContextID, tenant) bool { return true }
	switch {
	case err != nil && was.State != Down:
		g.log.Warn("gateway down", "reason", err)
		g.tell(Unreachable, "gateway "+g.Name+" does not answer", everyone)
	case err != nil && time.Since(was.Since) >= g.controller.config.Grace:
		g.lose("gateway "+g.Name+" has been down since "+was.Since.UTC().Format(time.RFC3339), everyone)
	case err == nil && (was.State == Auditing || was.State == Down):
		g.log.Info("gateway up")
		g.tell(map[bool]Kind{false: Reachable, true: Restarted}[warm], "", everyone)
	}
}

// enter needs the lock.
func (g *gateway) enter(state State, reason string) {
	if g.now.Reason = reason; state != g.now.State {
		g.now.State, g.now.Since = state, time.Now()
		close(g.changed)
		g.changed = make(chan struct{})
	}
}

func (g *gateway) tell(kind Kind, why string, concerns func(h248.ContextID, tenant) bool) {
	var events []Event
	g.mu.Lock()
	for id, t := range g.contexts {
		if concerns(id, t) {
			events = append(events, Event{Kind: kind, Session: t.session, Context: id, Why: why})
		}
	}
	g.mu.Unlock()
	for _, e := range events {
		g.controller.report(e)
	}
}

// lose forgets contexts, so that they are orphans should they turn up again.
func (g *gateway) lose(why string, concerns func(h248.ContextID, tenant) bool) {
	g.tell(Gone, why, func(id h248.ContextID, t tenant) bool {
		lost := concerns(id, t)
		if lost {
			delete(g.contexts, id)
		}
		return lost
	})
}

// meet makes contact. A gateway does not register when it is the controller that has restarted.
func (g *gateway) meet(ctx context.Context) error {
	if err := g.connect(ctx); err != nil {
		return err
	}
	reply, err := g.exchange(ctx, h248.OnRoot(h248.Command{Verb: h248.AuditValue, Audit: &h248.Audit{Packages: true}}))
	g.mu.Lock()
	fault, refused := errors.AsType[*h248.Error](err)
	tooNew := refused && fault.Code == h248.VersionNotSupported && g.now.Version > 1
	if tooNew {
		g.now.Version--
	}
	if g.packages = nil; err == nil && len(reply.Actions) > 0 && len(reply.Actions[0].Commands) > 0 {
		g.packages = reply.Actions[0].Commands[0].Packages
	}
	g.mu.Unlock()
	switch {
	case tooNew:
		return g.meet(ctx)
	case err != nil && IsPassing(err): // one that will not list its packages has the mandatory ones
		return err
	case g.local == nil && g.has(ia.Inactivity):
		settings := &g.controller.config
		silence := h248.Uint(uint64(missedBeats * (settings.Heartbeat + settings.AnswerTimeout) / (10 * time.Millisecond)))
		events := &h248.Events{RequestID: 1, List: []h248.Event{{Name: ia.Inactivity, Parameters: []h248.Item{{Name: ia.InactivityTime, Value: silence}}}}}
		if _, err := g.exchange(ctx, h248.OnRoot(h248.Command{Verb: h248.Modify, Events: events})); err != nil && IsPassing(err) {
			return err
		}
	}
	return g.audit(ctx)
}

func (g *gateway) connect(ctx context.Context) error {
	g.mu.Lock()
	old := g.link
	g.mu.Unlock()
	if g.local != nil || old != nil && !isClosed(old) {
		return nil
	}
	link, err := g.controller.endpoint.Dial(ctx, g.Address)
	g.mu.Lock()
	defer g.mu.Unlock()
	switch {
	case err != nil:
	case g.link == old:
		g.link = link
	default: // it has connected meanwhile
		link.Close()
	}
	return err
}

func isClosed(l *h248.Link) bool {
	select {
	case <-l.Done():
		return true
	default:
		return false
	}
}

// audit ends the sessions whose contexts the gateway lacks, and subtracts the contexts that no session has.
func (g *gateway) audit(ctx context.Context) error {
	g.mu.Lock()
	missing := maps.Clone(g.contexts)
	g.mu.Unlock()
	reply, err := g.exchange(ctx, h248.ListContexts())
	if err != nil && IsPassing(err) {
		return err
	}
	ids, refusal := reply.Contexts()
	if refusal != nil {
		g.log.Warn("the gateway does not list its contexts, so orphans are not found", "reason", refusal)
		clear(missing)
	}
	for _, id := range ids {
		delete(missing, id)
	}
	g.lose("gateway "+g.Name+" no longer has its context", func(id h248.ContextID, t tenant) bool { return missing[id] == t })
	for batch := range slices.Chunk(g.unknown(ids), window) {
		if err := g.removeOrphans(ctx, batch); err != nil {
			return err
		}
	}
	return nil
}

func (g *gateway) unknown(ids []h248.ContextID) []h248.ContextID {
	g.mu.Lock()
	defer g.mu.Unlock()
	return slices.DeleteFunc(ids, func(id h248.ContextID) bool { _, known := g.contexts[id]; return known })
}

func (g *gateway) removeOrphans(ctx context.Context, suspects []h248.ContextID) error {
	g.adding.Lock()
	defer g.adding.Unlock()
	for _, id := range g.unknown(suspects) {
		switch err := g.subtractAll(ctx, id); {
		case err == nil:
			g.log.Info("orphan context removed", "context", id)
		case IsPassing(err):
			return err
		}
	}
	return nil
}
