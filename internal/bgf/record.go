package bgf

import (
	"errors"
	"fmt"
	"time"

	"github.com/tollgate/tollgate/h248"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/record"
	"github.com/tollgate/tollgate/internal/relay"
	"github.com/tollgate/tollgate/internal/store"
)

// keep stores a context as the request that would make it again, or forgets an
// empty one. It does not wait: whatever the zone commits later makes it durable.
func (g *Gateway) keep(c *call) {
	key := store.Serial(c.id).Key()
	if c.isEmpty() {
		delete(g.contexts, c.id)
		g.Zone.Decide(func(tx *engine.Tx) { tx.Delete(store.Contexts, key) }, nil)
		return
	}
	g.contexts[c.id] = c
	var w record.Writer
	action := h248.Action{Context: c.id, Priority: &c.priority, Emergency: &c.emergency}
	for _, j := range c.junctions {
		j.kept = j.latches()
	}
	for side, t := range c.terminations {
		if t == nil {
			continue
		}
		action.Commands = append(action.Commands, c.audit(side, h248.Add, &h248.Audit{Media: true, Events: true}))
		w.Time(2, t.added)
		for id := range t.streams {
			for kind, latch := range c.junctions[id].kept[side] {
				if latch != (relay.Latch{}) {
					record.Inner(&w, 3, &keptLatch{len(action.Commands) - 1, id, relay.Kind(kind), latch})
				}
			}
		}
	}
	m := h248.Message{Version: h248.LatestVersion, MID: "store", Transactions: []h248.Transaction{{Actions: []h248.Action{action}}}}
	w.Text(1, string(m.Append(nil, h248.Compact)))
	g.Zone.Decide(func(tx *engine.Tx) { tx.Put(store.Contexts, key, w.Bytes()) }, nil)
}

type keptLatch struct {
	side   int
	stream uint16
	kind   relay.Kind
	relay.Latch
}

// Write appends the latch's stored fields.
func (l *keptLatch) Write(w *record.Writer) {
	w.Uint(1, uint64(l.side))
	w.Uint(2, uint64(l.stream))
	w.Uint(3, uint64(l.kind))
	w.AddrPort(4, l.Latched)
	w.Bool(5, l.Waiting)
	w.Bool(6, l.Again)
}

// ReadField takes in one of the fields that Write wrote.
func (l *keptLatch) ReadField(f record.Field) error {
	switch f.Number {
	case 1:
		l.side = int(f.Uint % 2)
	case 2:
		l.stream = uint16(f.Uint)
	case 3:
		l.kind = relay.Kind(f.Uint)
	case 4:
		return l.Latched.UnmarshalBinary(f.Bytes)
	case 5:
		l.Waiting = true
	case 6:
		l.Again = true
	}
	return nil
}

// restore drops a context that cannot come back as it was. The controller's audit then misses it.
func (g *Gateway) restore() (err error) {
	snapshot := g.Zone.History()
	defer func() { err = errors.Join(err, snapshot.Close()) }()
	g.mu.Lock()
	defer g.mu.Unlock()
	return snapshot.Scan(store.Contexts, nil, func(key, value []byte) error {
		id, err := store.ParseSerial(key)
		if err != nil {
			return err
		}
		c := &call{id: h248.ContextID(id)}
		if err := g.restoreCall(c, value); err != nil {
			g.Log.Warn("a context cannot come back", "context", c.id, "reason", err)
			g.replace(c, 0, nil)
			g.replace(c, 1, nil)
			g.keep(c)
			return nil
		}
		g.contexts[c.id] = c
		return nil
	})
}

func (g *Gateway) restoreCall(c *call, stored []byte) error {
	var m h248.Message
	var added []time.Time
	var latches []keptLatch
	x := execution{Gateway: g, restoring: true}
	if err := record.Read(stored, func(f record.Field) (err error) {
		switch f.Number {
		case 1:
			m, err = h248.Parse(f.Bytes)
		case 2:
			added = append(added, f.Time())
		case 3:
			err = record.Append(&latches, f)
		}
		return err
	}); err != nil {
		return err
	}
	if len(m.Transactions) != 1 || len(m.Transactions[0].Actions) != 1 || len(m.Transactions[0].Actions[0].Commands) != len(added) {
		return errors.New("its record is damaged")
	}
	action := &m.Transactions[0].Actions[0]
	if fault := c.setAttributes(action, new(h248.Action)); fault != nil {
		return fault
	}
	for side := range action.Commands {
		if _, fault := x.add(c, &action.Commands[side], nil); fault != nil {
			return fmt.Errorf("%s: %w", action.Commands[side].Termination, fault)
		}
		c.terminations[side].added = added[side]
		// Before the other side is there, so that not one packet gets past a latch.
		for _, l := range latches {
			if j := c.junctions[l.stream]; j != nil && l.side == side {
				j.ends[side].Latching(func(kind relay.Kind, old relay.Latch) relay.Latch {
					if kind == l.kind {
						return l.Latch
					}
					return old
				})
			}
		}
	}
	return nil
}
