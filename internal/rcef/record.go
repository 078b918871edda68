package rcef

import (
	"errors"
	"maps"
	"net/netip"
	"slices"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/record"
	"github.com/tollgate/tollgate/internal/store"
)

// store returns once a batch is durable.
func (r *RCEF) store(b *batch) error {
	var w record.Writer
	err := r.Zone.Do(func(tx *engine.Tx) error {
		for id := range b.before {
			if s := r.sessions[id]; s != nil {
				w.Reset()
				s.write(&w)
				tx.Put(store.Rules, []byte(id), w.Bytes())
			} else {
				tx.Delete(store.Rules, []byte(id))
			}
		}
		for _, more := range b.stored {
			more(tx)
		}
		return nil
	})
	for id, old := range b.before {
		if old != nil && old.join != nil && r.sessions[id] == nil {
			r.joins.ended(*old.join, id)
		}
	}
	return err
}

func (s *session) write(w *record.Writer) {
	w.Uint(1, s.serial)
	record.Inner(w, 2, &s.racf)
	w.Uint(3, uint64(s.next))
	w.Uint(4, uint64(s.reports))
	w.Text(5, s.line)
	for _, name := range slices.Sorted(maps.Keys(s.rules)) {
		w.Text(6, string(s.rules[name].definition))
	}
	if s.join != nil {
		w.Text(7, s.join.device)
		w.AddrPort(8, netip.AddrPortFrom(s.join.group, 0))
		w.AddrPort(9, netip.AddrPortFrom(s.join.source, 0))
	}
}

// readSession returns the rules apart, as they must be judged again.
func readSession(id string, stored []byte) (s session, install avp.PolicyRuleInstall, err error) {
	var j join
	var group, source netip.AddrPort
	err = record.Read(stored, func(f record.Field) error {
		switch f.Number {
		case 1:
			s.serial = f.Uint
		case 2:
			return record.Read(f.Bytes, s.racf.ReadField)
		case 3:
			s.next = uint32(f.Uint)
		case 4:
			s.reports = uint32(f.Uint)
		case 5:
			s.line = f.Text()
		case 6:
			var definition avp.PolicyRuleDefinition
			d := diameter.NewDecoder(diameter.Group(f.Bytes), dict.Standard().Lenient())
			if d.Next() {
				definition.DecodeAVP(&d)
			}
			install.PolicyRuleDefinition = append(install.PolicyRuleDefinition, definition)
			if fault := d.Err(); fault != nil {
				return fault
			}
		case 7:
			j.device, s.join = f.Text(), &j
		case 8:
			return group.UnmarshalBinary(f.Bytes)
		case 9:
			return source.UnmarshalBinary(f.Bytes)
		}
		return nil
	})
	s.id, j.group, j.source = id, group.Addr(), source.Addr()
	return s, install, err
}

// load gives up the sessions that the config no longer has room or a line for, and the pulls that were cut short.
func (r *RCEF) load(b *batch) (err error) {
	type loaded struct {
		session
		install avp.PolicyRuleInstall
	}
	var all []loaded
	snapshot := r.Zone.History()
	if err := errors.Join(snapshot.Scan(store.Rules, nil, func(key, value []byte) error {
		s, install, err := readSession(string(key), value)
		all = append(all, loaded{s, install})
		return err
	}), snapshot.Close()); err != nil {
		return err
	}
	slices.SortFunc(all, func(a, b loaded) int { return bySerial(&a.session, &b.session) })
	for _, l := range all {
		r.serial = l.serial
		s, fault := r.with(l.session, nil, []avp.PolicyRuleInstall{l.install}, nil)
		switch {
		case fault != nil:
			r.Edge.Log.Warn("stored rules cannot come back", "session", l.id, "reason", fault)
			l.rules = map[string]*rule{}
			for _, d := range l.install.PolicyRuleDefinition {
				l.rules[d.PolicyRuleName] = new(rule)
			}
			r.abandon(b, &l.session, fault.code)
		case s.join != nil && (len(s.rules) == 0 || r.RACF == ""):
			r.abandon(b, s, 0)
		default:
			r.count(s, 1)
			if r.sessions[s.id] = s; s.join != nil {
				r.joins.adopt(*s.join, s.id)
			}
		}
	}
	return nil
}
