package border

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"net/netip"
	"slices"
	"strings"
	"time"

	"github.com/cespare/xxhash/v2"

	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/h248"
	"github.com/tollgate/tollgate/internal/ia"
	"github.com/tollgate/tollgate/internal/racf"
	"github.com/tollgate/tollgate/internal/sdp"
)

// A planner writes the whole of what a context is to be, so that sending it
// twice does no harm, and the same request undoes a change.
type planner struct {
	*Binding
	grant      *racf.Grant
	spelling   ia.Spelling
	inactivity time.Duration
}

func (g *gateway) planner(b *Binding, grant *racf.Grant) planner {
	return planner{b, grant, g.DSCP, g.controller.config.Inactivity}
}

// live yields the streams that the grant has. Others are left as they are.
func (p planner) live(yield func(streamPlan) bool) {
	for i := range p.Streams {
		if c := p.grant.Media.Find(p.Streams[i].Component); c != nil && !c.Removed() && !yield(streamPlan{p, &p.Streams[i], c}) {
			return
		}
	}
}

// action has an Add or a Modify for TA and for TC (TS 183 048 §5.2.1.2).
func (p planner) action(verb h248.Token) h248.Action {
	action := h248.Action{Context: p.Context}
	if verb == h248.Add {
		action.Context = h248.ChooseContext
	}
	priority, twoWay := p.grant.Priority, false
	for s := range p.live {
		priority = max(priority, s.component.Priority.Value)
		twoWay = twoWay || s.component.Gate() == avp.FlowStatusEnabled && s.Ends[Access].Remote.IsValid() && s.Ends[Core].Remote.IsValid()
	}
	if action.Priority = new(uint8(priority)); p.grant.Emergency {
		action.Emergency = new(true)
	}
	for side, id := range p.Terminations {
		c := h248.Command{Verb: verb, Termination: id, Events: p.events(twoWay)}
		var streams []h248.Stream
		for s := range p.live {
			streams = append(streams, s.describe(Side(side)))
		}
		for _, stale := range p.Stale {
			streams = append(streams, h248.Stream{ID: new(stale), Control: &h248.LocalControl{Mode: h248.Inactive}, Local: new(""), Remote: new("")})
		}
		if streams != nil {
			c.Media = &h248.Media{Streams: streams}
		}
		action.Commands = append(action.Commands, c)
	}
	action.Commands[Access].Signals = p.signals()
	return action
}

// events keep signals active, or one would end a latch that is waiting. Silence
// is no fault in a call that is on hold, one-way or not yet answered.
func (p planner) events(twoWay bool) *h248.Events {
	list := []h248.Event{{Name: ia.Cause, KeepActive: true}, {Name: ia.NetworkFailure, KeepActive: true}}
	if twoWay && p.inactivity > 0 {
		list = append(list, h248.Event{Name: ia.FlowStop, KeepActive: true, Parameters: []h248.Item{
			{Name: ia.StopTime, Value: h248.Uint(uint64(p.inactivity / time.Second))}, {Name: ia.StopDirection, Value: "IN"},
		}})
	}
	return &h248.Events{RequestID: 1, List: list}
}

// signals replace the old ones whole, so a stream with no news is told to keep its own.
func (p planner) signals() *h248.Signals {
	if p.latch == nil && p.Relatch == nil && !p.Unlatch {
		return nil
	}
	signals := new(h248.Signals)
	for s := range p.live {
		mode := ""
		switch {
		case slices.Contains(p.latch, s.ID):
			mode = ia.Latch
		case slices.Contains(p.Relatch, s.ID):
			mode = ia.Relatch
		case p.Unlatch:
			mode = ia.LatchOff
		}
		signals.List = append(signals.List, h248.Event{
			Name: ia.LatchSignal, Stream: new(s.ID), KeepActive: mode == "", Parameters: []h248.Item{{Name: ia.LatchMode, Value: h248.Value(cmp.Or(mode, ia.Latch))}},
		})
	}
	return signals
}

func (p planner) digest() uint64 {
	m := h248.Message{Transactions: []h248.Transaction{{Actions: []h248.Action{p.action(h248.Modify)}}}}
	return max(xxhash.Sum64(m.Append(nil, h248.Compact)), 1)
}

// learn takes the ids and the addresses that the gateway has chosen.
func (p planner) learn(reply *h248.Transaction) error {
	var commands []h248.Command
	for _, a := range reply.Actions {
		commands = append(commands, a.Commands...)
	}
	if len(commands) != len(p.Terminations) || p.Context == h248.NullContext || p.Context >= h248.ChooseContext {
		return errors.New("its reply does not name a context with two terminations")
	}
	for side, c := range commands {
		if strings.ContainsAny(string(c.Termination), "$*") {
			return fmt.Errorf("its reply has no termination for the %v side", Side(side))
		}
		chosen := map[uint16]string{}
		for _, s := range cmp.Or(c.Media, new(h248.Media)).Streams {
			chosen[s.Number()] = *cmp.Or(s.Local, new(""))
		}
		for s := range p.live {
			if e := &s.Ends[side]; p.NAPT && !e.hasLocal() {
				if e.Local = localOf(chosen[s.ID]); !e.hasLocal() {
					return fmt.Errorf("its reply has no address for stream %d on the %v side, but %.200q", s.ID, Side(side), slices.Collect(maps.Values(chosen)))
				}
			}
		}
		p.Terminations[side] = c.Termination
	}
	p.Stale, p.Unlatch, p.Relatch, p.latch = nil, false, nil, nil
	p.Sent = p.digest()
	return nil
}

// hasLocal is false if the party has moved to the other IP version.
func (e *End) hasLocal() bool {
	return e.Local.IsValid() && (!e.Remote.IsValid() || e.Remote.Addr().Is4() == e.Local.Addr().Is4())
}

func localOf(text string) netip.AddrPort {
	list, _ := sdp.Parse(text)
	for _, d := range list {
		for i := range d.Media {
			if at, _, err := d.Addresses(&d.Media[i]); err == nil && at.Port() != 0 && !at.Addr().IsUnspecified() {
				return at
			}
		}
	}
	return netip.AddrPort{}
}
