package spdf

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/gq"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/racf"
	"github.com/tollgate/tollgate/internal/record"
	"github.com/tollgate/tollgate/internal/store"
)

// A delegation is a session's reservation on another RACF. It is stored before
// the first request leaves, so none is ever forgotten. It is never changed in place.
type delegation struct {
	host, session string
	// stateID is the RACF's Origin-State-Id when it last granted.
	stateID uint32
	// sent is a digest of what the RACF is known to have, or zero.
	sent    uint64
	parts   []part
	bundles []uint32
	// priority is the first request's, and overbooked says that one has been.
	priority   avp.ReservationPriority
	overbooked bool
}

// A part is a component, or one of its flows, that the RACF may have.
type part struct {
	component uint32
	flow      diameter.Optional[uint32]
}

type bundle struct {
	host string
	id   uint32
}

// mostBundles bounds what one message can make the SPDF keep.
const mostBundles = 16

func bundleOf(host string, id uint32) bundle { return bundle{strings.ToLower(host), id} }

// abort says when an ASR last named the bundle.
func (b bundle) abort() racf.Stamp {
	return racf.Stamp{Table: store.Delegations, Name: fmt.Sprint(b.host, " ", b.id)}
}

func partsOf(parts []part, g *racf.Grant) []part {
	parts = slices.Clone(parts)
	add := func(p part) {
		if !slices.Contains(parts, p) {
			parts = append(parts, p)
		}
	}
	for _, c := range g.Media.Living() {
		add(part{component: c.Number})
		for _, flow := range c.Flows {
			add(part{c.Number, diameter.Some(flow.Number)})
		}
	}
	return parts
}

// inDoubt returns the delegation as it must be stored before a grant is asked for.
func (d delegation) inDoubt(g *racf.Grant) *delegation {
	d.sent, d.parts, d.overbooked = 0, partsOf(d.parts, g), d.overbooked || g.Overbooked
	return &d
}

// index sets a passage's delegation in memory.
func (s *SPDF) index(p *passage, d *delegation) {
	if old := p.remote; old != nil {
		delete(s.delegated, old.session)
		for _, id := range old.bundles {
			key := bundleOf(old.host, id)
			if s.bundles[key] = slices.DeleteFunc(s.bundles[key], func(other *passage) bool { return other == p }); len(s.bundles[key]) == 0 {
				delete(s.bundles, key)
			}
		}
	}
	if p.remote = d; d != nil {
		s.delegated[d.session] = p
		for _, id := range d.bundles {
			key := bundleOf(d.host, id)
			s.bundles[key] = append(s.bundles[key], p)
		}
	}
}

// keepRemote stores a delegation, or with nil forgets it.
func (s *SPDF) keepRemote(tx *engine.Tx, p *passage, d *delegation) {
	if d == p.remote {
		return
	}
	if s.index(p, d); d == nil {
		tx.Delete(store.Delegations, []byte(p.session))
		return
	}
	var w record.Writer
	d.write(&w)
	tx.Put(store.Delegations, []byte(p.session), w.Bytes())
}

func (d *delegation) write(w *record.Writer) {
	w.Text(1, d.host)
	w.Text(2, d.session)
	w.Uint(3, uint64(d.stateID))
	w.Uint(4, d.sent)
	for _, p := range d.parts {
		w.Always(5, uint64(p.component))
		record.Optional(w, 6, p.flow)
	}
	for _, id := range d.bundles {
		w.Always(7, uint64(id))
	}
	w.Uint(8, uint64(d.priority))
	w.Bool(9, d.overbooked)
}

func loadDelegations(snapshot store.Snapshot) (map[string]*delegation, error) {
	all := map[string]*delegation{}
	return all, snapshot.Scan(store.Delegations, nil, func(key, value []byte) error {
		d := new(delegation)
		all[string(key)] = d
		return record.Read(value, func(f record.Field) error {
			switch f.Number {
			case 1:
				d.host = f.Text()
			case 2:
				d.session = f.Text()
			case 3:
				d.stateID = uint32(f.Uint)
			case 4:
				d.sent = f.Uint
			case 5:
				d.parts = append(d.parts, part{component: uint32(f.Uint)})
			case 6:
				if len(d.parts) > 0 {
					d.parts[len(d.parts)-1].flow = diameter.Some(uint32(f.Uint))
				}
			case 7:
				d.bundles = append(d.bundles, uint32(f.Uint))
			case 8:
				d.priority = avp.ReservationPriority(f.Uint)
			case 9:
				d.overbooked = true
			}
			return nil
		})
	})
}

// releaseRemote turns a delegation into an STR in the outbox.
func (s *SPDF) releaseRemote(tx *engine.Tx, p *passage) (tried <-chan struct{}) {
	to := s.Edge.Neighbour(p.remote.host)
	tried = s.Edge.Post(tx, to, &gq.STR{
		SessionID: p.remote.session, AuthApplicationID: uint32(gq.Application), OriginHost: s.Edge.Host, OriginRealm: s.Edge.Realm,
		DestinationRealm: to.Realm, DestinationHost: diameter.Some(to.Host), TerminationCause: avp.TerminationCauseLogout,
	}, edge.ReleasePatience)
	s.keepRemote(tx, p, nil)
	return tried
}
