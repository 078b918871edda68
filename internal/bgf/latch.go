package bgf

import (
	"cmp"
	"strings"

	"github.com/tollgate/tollgate/h248"
	"github.com/tollgate/tollgate/internal/ia"
	"github.com/tollgate/tollgate/internal/relay"
)

// A signal gives streams a mode of latching. If it is not nil, the streams that
// it does not name stop waiting, as a Signals descriptor replaces the old one.
type signal map[uint16]string

func latching(signals *h248.Signals, t *termination) (signal, *h248.Error) {
	if signals == nil {
		return nil, nil
	}
	if len(signals.Other) > 0 {
		return nil, h248.Errorf(h248.UnsupportedSignal, "signal lists are not supported")
	}
	modes := signal{}
	for _, given := range signals.List {
		value, _ := h248.Find(given.Parameters, ia.LatchMode)
		mode := strings.ToUpper(value.Text())
		switch {
		case given.Name != ia.LatchSignal:
			return nil, unsupported(given.Name, h248.UnsupportedSignal)
		case value == "":
			return nil, h248.Errorf(h248.MissingParameter, "%s needs %s", ia.LatchSignal, ia.LatchMode)
		case len(given.Parameters) > 1:
			return nil, h248.Errorf(h248.UnsupportedParameter, "%s takes only %s and a stream", ia.LatchSignal, ia.LatchMode)
		case mode != ia.Latch && mode != ia.Relatch && mode != ia.LatchOff:
			return nil, h248.Errorf(h248.UnsupportedValue, "%s cannot be %s", ia.LatchMode, value)
		case given.Stream != nil && t.streams[*given.Stream] == nil:
			return nil, h248.Errorf(h248.UnsupportedValue, "there is no stream %d", *given.Stream)
		case given.KeepActive: // one that is waiting goes on, and no other starts
			mode = keepWaiting
		}
		for id := range t.streams {
			if *cmp.Or(given.Stream, &id) == id {
				modes[id] = mode
			}
		}
	}
	return modes, nil
}

const keepWaiting = "keep"

func (c *call) signal(side int, modes signal) {
	if modes == nil {
		return
	}
	for id := range c.terminations[side].streams {
		c.junctions[id].ends[side].Latching(func(_ relay.Kind, l relay.Latch) relay.Latch {
			switch mode := modes[id]; mode {
			case keepWaiting:
				return l
			case ia.LatchOff:
				return relay.Latch{}
			default:
				return relay.Latch{Latched: l.Latched, Waiting: mode != "", Again: mode == ia.Relatch}
			}
		})
	}
}
