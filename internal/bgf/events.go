package bgf

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"time"

	"github.com/tollgate/tollgate/h248"
	"github.com/tollgate/tollgate/internal/ia"
	"github.com/tollgate/tollgate/internal/relay"
)

const (
	sweepTime     = 200 * time.Millisecond
	noticeQueue   = 4096
	noticeSenders = 16
	// failureRepeat is how often a failure is told while it lasts.
	failureRepeat = 30 * time.Second
)

// A watch is an Events descriptor.
type watch struct {
	h248.Events
	alarms []alarm
	// addressed is when a command last named the termination.
	addressed time.Time
}

// An alarm is one event that is armed.
type alarm struct {
	*h248.Event
	period  time.Duration
	in, out bool
	// since is when it was armed, or last told of.
	since time.Time
}

// timers gives the events that have one their parameter, its unit and its default.
var timers = map[string]struct {
	parameter   string
	unit, usual time.Duration
}{
	ia.FlowStop:   {ia.StopTime, time.Second, 30 * time.Second},
	ia.Heartbeat:  {ia.HeartbeatTime, time.Second, time.Hour},
	ia.Inactivity: {ia.InactivityTime, 10 * time.Millisecond, 2 * time.Minute},
}

// newWatch arms events on a termination, or with nil on ROOT.
func newWatch(events *h248.Events, t *termination) (w watch, fault *h248.Error) {
	if w.Events = *events; len(w.List) > 2*maxStreams {
		return w, h248.Errorf(h248.InsufficientResources, "at most %d events can be armed", 2*maxStreams)
	}
	for i := range w.List {
		timer, timed := timers[w.List[i].Name]
		a := alarm{Event: &w.List[i], period: timer.usual, in: true, out: true}
		if timed {
			a.since = time.Now()
		}
		if (t == nil) != (a.Name == ia.Inactivity) || !timed && a.Name != ia.Cause && a.Name != ia.NetworkFailure {
			return w, unsupported(a.Name, h248.UnsupportedEvent)
		}
		for _, p := range a.Parameters {
			n, ok := p.Value.Uint(32)
			switch direction := strings.ToUpper(p.Value.Text()); {
			case timed && p.Name == timer.parameter:
				a.period = time.Duration(n) * timer.unit
			case a.Name == ia.FlowStop && p.Name == ia.StopDirection:
				a.in, a.out, ok = direction != "OUT", direction != "IN", slices.Contains([]string{"IN", "OUT", "BOTH"}, direction)
			default:
				return w, h248.Errorf(h248.UnsupportedParameter, "%s has no parameter %s", a.Name, p.Name)
			}
			if !ok {
				return w, h248.Errorf(h248.UnsupportedValue, "%s cannot be %s", p.Name, p.Value)
			}
		}
		w.alarms = append(w.alarms, a)
	}
	return w, nil
}

func (g *Gateway) sweepLoop(ctx context.Context) {
	ticker := time.NewTicker(sweepTime)
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case now := <-ticker.C:
			g.sweep(now)
		}
	}
}

// sweep looks for events, and stores latches that have changed. So the packets' path does neither.
func (g *Gateway) sweep(now time.Time) {
	g.mu.Lock()
	defer g.mu.Unlock()
	for i := range g.rootEvents.alarms {
		if a := &g.rootEvents.alarms[i]; a.isDue(now, g.heard) {
			g.tell(h248.NullContext, h248.Root, &g.rootEvents, a, now)
		}
	}
	for _, c := range g.contexts {
		for side, t := range c.terminations {
			for i := range cmp.Or(t, new(termination)).events.alarms {
				a := &t.events.alarms[i]
				if parameters, due := c.detect(side, a, now); due && g.tell(c.id, t.id, &t.events, a, now, parameters...) && !a.KeepActive {
					c.signal(side, signal{}) // H.248.1 §7.1.9
				}
			}
		}
		if c.latchesHaveMoved() {
			g.keep(c)
		}
	}
}

// isDue reports whether the alarm's period has passed since a moment, and since it was last told of.
func (a *alarm) isDue(now, moment time.Time) bool {
	return a.period > 0 && now.Sub(moment) >= a.period && now.Sub(a.since) >= a.period
}

func (c *call) detect(side int, a *alarm, now time.Time) (parameters []h248.Item, due bool) {
	t := c.terminations[side]
	var last time.Time
	var failure error
	for id := range t.streams {
		if *cmp.Or(a.Stream, &id) != id {
			continue
		}
		report := c.junctions[id].ends[side].Report()
		if failure = cmp.Or(failure, report.Failure); a.in && report.LastIn.After(last) {
			last = report.LastIn
		}
		if a.out && report.LastOut.After(last) {
			last = report.LastOut
		}
	}
	switch {
	case a.Name == ia.FlowStop:
		return nil, a.isDue(now, last)
	case a.Name == ia.Heartbeat:
		return nil, a.isDue(now, t.events.addressed)
	case failure == nil:
		a.since = time.Time{}
		return nil, false
	case a.Name == ia.Cause:
		parameters = []h248.Item{{Name: ia.GeneralCause, Value: ia.TemporaryFailure}}
	default:
		parameters = []h248.Item{{Name: ia.FailureCause, Value: h248.Text(failure.Error())}}
	}
	return parameters, now.Sub(a.since) >= failureRepeat
}

// tell queues a Notify. If there is no room, the next sweep tries again.
func (g *Gateway) tell(context h248.ContextID, id h248.TerminationID, w *watch, a *alarm, now time.Time, parameters ...h248.Item) bool {
	observed := h248.Event{Name: a.Name, Time: h248.TimestampOf(now), Stream: a.Stream, Parameters: parameters}
	select {
	case g.notices <- h248.Action{Context: context, Commands: []h248.Command{
		{Verb: h248.Notify, Termination: id, Observed: &h248.Events{RequestID: w.RequestID, List: []h248.Event{observed}}},
	}}:
		a.since = now
		return true
	default:
		return false
	}
}

// noticeLoop tries each Notify once, since an event is told again while it lasts.
func (g *Gateway) noticeLoop(ctx context.Context) {
	for {
		select {
		case <-ctx.Done():
			return
		case notice := <-g.notices:
			if _, err := g.Notify(ctx, notice); err != nil {
				g.Log.Debug("an event was not delivered", "context", notice.Context, "reason", err)
			}
		}
	}
}

func (j *junction) latches() [2][2]relay.Latch {
	return [2][2]relay.Latch{j.ends[0].Report().Latches, j.ends[1].Report().Latches}
}

func (c *call) latchesHaveMoved() bool {
	for _, j := range c.junctions {
		if j.latches() != j.kept {
			return true
		}
	}
	return false
}
