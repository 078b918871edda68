package cgf

import (
	"errors"
	"fmt"
	"net/netip"
	"slices"
	"time"

	"github.com/tollgate/tollgate/gtpp"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/record"
	"github.com/tollgate/tollgate/internal/store"
)

// ErrNotHeld says that there is no such packet.
var ErrNotHeld = errors.New("no packet is held under that id")

// Held is a possibly duplicated packet, which is kept from billing.
type Held struct {
	ID       uint64     `json:"id"`
	CDF      netip.Addr `json:"cdf"`
	Sequence uint16     `json:"sequence"`
	Records  int        `json:"records"`
	Since    time.Time  `json:"since"`
}

type held struct {
	Held
	entries [][]byte
}

func (g *CGF) hold(tx *engine.Tx, s *sender, sequence uint16, entries [][]byte) {
	h := &held{Held{ID: uint64(g.nextHeld), CDF: s.address, Sequence: sequence, Records: len(entries), Since: tx.Now}, entries}
	var w record.Writer
	h.write(&w)
	tx.Put(store.Held, g.nextHeld.Key(), w.Bytes())
	g.held, g.nextHeld = append(g.held, h), g.nextHeld+1
}

func (h *held) write(w *record.Writer) {
	w.AddrPort(1, netip.AddrPortFrom(h.CDF, h.Sequence))
	w.Time(2, h.Since)
	for _, entry := range h.entries {
		w.AlwaysText(3, string(entry))
	}
}

func (g *CGF) loadHeld(snapshot store.Snapshot) error {
	return snapshot.Scan(store.Held, nil, func(key, value []byte) error {
		serial, err := store.ParseSerial(key)
		h := &held{Held: Held{ID: uint64(serial)}}
		g.held, g.nextHeld = append(g.held, h), serial+1
		return errors.Join(err, record.Read(value, func(f record.Field) (err error) {
			switch f.Number {
			case 1:
				var from netip.AddrPort
				err = from.UnmarshalBinary(f.Bytes)
				h.CDF, h.Sequence = from.Addr(), from.Port()
			case 2:
				h.Since = f.Time()
			case 3:
				h.entries, h.Records = append(h.entries, slices.Clone(f.Bytes)), h.Records+1
			}
			return err
		}))
	})
}

// settleAll releases or cancels the packets that it can. A number that was settled
// before is no fault, since the request may be a repeat.
func (g *CGF) settleAll(tx *engine.Tx, s *sender, sequences []uint16, release bool) gtpp.Cause {
	cause := gtpp.Accepted
	for _, sequence := range sequences {
		last, seen := s.seen[sequence]
		at := slices.IndexFunc(g.held, func(h *held) bool {
			return h.CDF == s.address && h.Sequence == sequence && digestOf(h.entries) == last.digest
		})
		if at >= 0 {
			g.settle(tx, at, release)
		} else if !seen {
			cause = gtpp.BadSequenceNumbers
		}
	}
	return cause
}

func (g *CGF) settle(tx *engine.Tx, at int, release bool) {
	h := g.held[at]
	if release {
		for _, entry := range h.entries {
			g.spool.Add(tx, entry)
		}
	}
	tx.Delete(store.Held, store.Serial(h.ID).Key())
	g.held = slices.Delete(g.held, at, at+1)
	tx.Then(func(err error) {
		if err == nil {
			g.Log.Info("held packet settled", "cdf", h.CDF, "sequence", h.Sequence, "records", h.Records, "released", release)
		}
	})
}

// Held lists the packets that are held, oldest first.
func (g *CGF) Held(*engine.Tx) []Held {
	list := make([]Held, len(g.held))
	for i, h := range g.held {
		list[i] = h.Held
	}
	return list
}

// Settle releases or cancels a packet whose CDF will never say which.
func (g *CGF) Settle(tx *engine.Tx, id uint64, release bool) error {
	at := slices.IndexFunc(g.held, func(h *held) bool { return h.ID == id })
	if at < 0 {
		return fmt.Errorf("%w: %d", ErrNotHeld, id)
	}
	g.settle(tx, at, release)
	return nil
}
