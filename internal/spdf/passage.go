package spdf

import (
	"context"
	"strings"

	"github.com/tollgate/tollgate/h248"
	"github.com/tollgate/tollgate/internal/border"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/racf"
	"github.com/tollgate/tollgate/internal/record"
	"github.com/tollgate/tollgate/internal/store"
)

// maxJobs bounds the requests of one session that wait for each other.
const maxJobs = 16

// A passage is a session that goes through a border gateway, or is about to.
// What needs the gateway runs as jobs, outside the zone's lock and one at a time.
type passage struct {
	session string
	binding *border.Binding // nil while there is no context
	// lost are the reasons why media do not flow. The client has heard if there is any.
	lost losses

	jobs     int
	last     chan struct{} // closed when the last job has ended
	settling bool          // a job that settles is waiting
	// doomed is a context that was lost before it could be stored.
	doomed h248.ContextID
	// sent is how many packets had left when media were lost.
	sent         *[2]uint64
	retry, probe engine.Timer
}

func (s *SPDF) passageOf(session string) *passage {
	p := s.passages[session]
	if p == nil {
		p = &passage{session: strings.Clone(session)}
		s.passages[p.session] = p
	}
	return p
}

// enqueue runs a job after the passage's earlier ones, once this decision is durable.
func (s *SPDF) enqueue(tx *engine.Tx, p *passage, job func(context.Context)) {
	before, done := p.last, make(chan struct{})
	p.jobs, p.last = p.jobs+1, done
	tx.Go(func(ctx context.Context) {
		defer close(done)
		if before != nil {
			<-before
		}
		job(ctx)
		s.Zone.Decide(func(*engine.Tx) {
			if p.jobs--; p.jobs == 0 && p.binding == nil {
				delete(s.passages, p.session)
			}
		}, nil)
	})
}

// keep stores a binding.
func (s *SPDF) keep(tx *engine.Tx, p *passage, b *border.Binding) {
	var w record.Writer
	p.binding = b
	record.Inner(&w, 1, b)
	w.Uint(2, uint64(p.lost))
	tx.Put(store.Bindings, []byte(p.session), w.Bytes())
}

func loadPassages(snapshot store.Snapshot) (map[string]*passage, error) {
	passages := map[string]*passage{}
	return passages, snapshot.Scan(store.Bindings, nil, func(key, value []byte) error {
		p := &passage{session: string(key), binding: new(border.Binding)}
		passages[p.session] = p
		return record.Read(value, func(f record.Field) error {
			switch f.Number {
			case 1:
				return record.Read(f.Bytes, p.binding.ReadField)
			case 2:
				p.lost = losses(f.Uint)
			}
			return nil
		})
	})
}

// Load reads the bindings, and tells the gateways' controller of them.
func (s *SPDF) Load(snapshot store.Snapshot) (err error) {
	if s.passages, err = loadPassages(snapshot); err != nil {
		return err
	}
	for session, p := range s.passages {
		s.Gateways.Adopt(session, p.binding)
	}
	return nil
}

// Resume finishes or undoes what was under way when the server stopped.
func (s *SPDF) Resume(tx *engine.Tx) {
	for session, p := range s.passages {
		if !s.Gateways.Has(p.binding.Gateway) {
			s.RACF.Cut(tx, session, "gateway "+p.binding.Gateway+" is no longer in the config")
			continue
		}
		s.Changed(tx, session)
		s.watchRecovery(tx, p)
	}
}

// Changed is told that a session has ended, or lost media, with no AAR.
func (s *SPDF) Changed(tx *engine.Tx, session string) {
	p := s.passages[session]
	if p == nil || p.binding == nil {
		return
	}
	if s.RACF.Grant(tx, session) != nil {
		if !p.settling {
			p.settling = true
			s.enqueue(tx, p, func(ctx context.Context) { s.settle(ctx, p) })
		}
		return
	}
	// With its record gone the context is an orphan, which an audit removes if this does not.
	gone := p.binding
	p.binding, p.lost, p.sent = nil, 0, nil
	tx.Cancel(&p.retry)
	tx.Cancel(&p.probe)
	tx.Delete(store.Bindings, []byte(session))
	s.enqueue(tx, p, func(ctx context.Context) { s.Gateways.Release(ctx, p.session, gone) })
}

// settle makes the gateway agree with what the session has been granted. If it
// will not, nobody knows which gates are open, so the session ends.
func (s *SPDF) settle(ctx context.Context, p *passage) {
	var base *border.Binding
	var grant *racf.Grant
	s.Zone.Decide(func(tx *engine.Tx) { p.settling, base, grant = false, p.binding, s.RACF.Grant(tx, p.session) }, nil)
	if base == nil || grant == nil {
		return
	}
	next := base.Pruned(grant)
	if s.Gateways.IsCurrent(next, grant) {
		return
	}
	err := s.Gateways.Update(ctx, next, grant)
	s.Zone.Decide(func(tx *engine.Tx) {
		switch {
		case p.binding != base:
		case err == nil:
			s.keep(tx, p, next)
		case border.IsPassing(err):
			tx.Schedule(&p.retry, tx.Now.Add(s.Config.Heartbeat), func(tx *engine.Tx) { s.Changed(tx, p.session) })
		default:
			s.RACF.Cut(tx, p.session, err.Error())
		}
	}, nil)
}

// View returns a session's way through a gateway, or nil.
func (s *SPDF) View(session string) *racf.Passage {
	p := s.passages[session]
	if p == nil || p.binding == nil {
		return nil
	}
	view := p.binding.View()
	view.MediaLost = p.lost != 0
	return view
}

// A Tally is the bindings as memory had them at one moment, and whether their sessions were live.
type Tally map[string]tallied

type tallied struct {
	binding *border.Binding
	live    bool
}

// Tally copies them, to be compared with the store outside the lock.
func (s *SPDF) Tally(tx *engine.Tx) Tally {
	t := Tally{}
	for session, p := range s.passages {
		if p.binding != nil {
			t[session] = tallied{p.binding, s.RACF.Grant(tx, session) != nil}
		}
	}
	return t
}

// Audit returns how many bindings the store has.
func (t Tally) Audit(snapshot store.Snapshot, found *engine.Findings) (int, error) {
	stored, err := loadPassages(snapshot)
	if err != nil {
		return 0, err
	}
	for session, held := range t {
		switch p := stored[session]; {
		case p == nil || p.binding.Context != held.binding.Context || p.binding.Sent != held.binding.Sent:
			found.Fault("the binding of session %q is not the same in memory and in the store", session)
		case !held.live:
			found.Fault("session %q has ended, and still has a binding", session)
		case held.binding.Sent == 0:
			found.Note("gateway %s has yet to confirm context %v", held.binding.Gateway, held.binding.Context)
		}
	}
	for session := range stored {
		if t[session].binding == nil {
			found.Fault("the binding of session %q is in the store and not in memory", session)
		}
	}
	return len(stored), nil
}
