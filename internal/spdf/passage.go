package spdf

import (
	"cmp"
	"context"
	"strings"
	"time"

	"github.com/tollgate/tollgate/h248"
	"github.com/tollgate/tollgate/internal/border"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/racf"
	"github.com/tollgate/tollgate/internal/record"
	"github.com/tollgate/tollgate/internal/store"
)

// maxJobs bounds the requests of one session that wait for each other.
const maxJobs = 16

// A passage is a session that has a part on a gateway or another RACF, or a request
// under way. What needs other nodes runs as jobs, outside the zone's lock and one at a time.
type passage struct {
	session string
	binding *border.Binding // nil while there is no context
	remote  *delegation
	// lost are the reasons why media do not flow. The client has heard if there is any.
	lost losses

	jobs     int
	last     chan struct{} // closed when the last job has ended
	settling bool          // a job that settles is waiting
	// doomed is a context that was lost before it could be stored.
	doomed h248.ContextID
	// sent is how many packets had left when media were lost.
	sent         *[2]uint64
	lostSince    time.Time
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
			if p.jobs--; p.jobs == 0 && p.binding == nil && p.remote == nil {
				delete(s.passages, p.session)
			}
		}, nil)
	})
}

// keep stores a binding.
func (s *SPDF) keep(tx *engine.Tx, p *passage, b *border.Binding) {
	var w record.Writer
	p.binding = b
	p.write(&w)
	tx.Put(store.Bindings, []byte(p.session), w.Bytes())
}

func (p *passage) write(w *record.Writer) {
	record.Inner(w, 1, p.binding)
	w.Uint(2, uint64(p.lost))
}

func loadPassages(snapshot store.Snapshot) (map[string]*passage, error) {
	passages := map[string]*passage{}
	return passages, snapshot.Scan(store.Bindings, nil, func(key, value []byte) error {
		p := &passage{session: string(key), binding: new(border.Binding), lostSince: time.Now()}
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

// Load reads the bindings and the delegations, and tells the gateways' controller of its contexts.
func (s *SPDF) Load(snapshot store.Snapshot) (err error) {
	if s.passages, err = loadPassages(snapshot); err != nil {
		return err
	}
	for session, p := range s.passages {
		s.Gateways.Adopt(session, p.binding)
	}
	s.delegated, s.bundles = map[string]*passage{}, map[bundle][]*passage{}
	delegations, err := loadDelegations(snapshot)
	for session, d := range delegations {
		s.index(s.passageOf(session), d)
	}
	return err
}

// Resume finishes or undoes what was under way when the server stopped.
func (s *SPDF) Resume(tx *engine.Tx) {
	for session, p := range s.passages {
		if p.binding != nil && !s.Gateways.Has(p.binding.Gateway) {
			s.RACF.Cut(tx, session, racf.Aborted, "gateway "+p.binding.Gateway+" is no longer in the config")
		}
		s.Changed(tx, session)
		s.watchRecovery(tx, p)
	}
}

// Changed is told that a session has ended, or lost media, with no AAR.
func (s *SPDF) Changed(tx *engine.Tx, session string) {
	p := s.passages[session]
	if p == nil || p.binding == nil && p.remote == nil {
		return
	}
	if s.RACF.Grant(tx, session) != nil {
		if !p.settling {
			p.settling = true
			s.enqueue(tx, p, func(ctx context.Context) { s.settle(ctx, p) })
		}
		return
	}
	tx.Cancel(&p.retry)
	tx.Cancel(&p.probe)
	var released <-chan struct{}
	if p.remote != nil {
		released = s.releaseRemote(tx, p)
	}
	// With its record gone the context is an orphan, which an audit removes if this does not.
	gone := p.binding
	if p.binding, p.lost, p.sent = nil, 0, nil; gone != nil {
		tx.Delete(store.Bindings, []byte(session))
	}
	s.enqueue(tx, p, func(ctx context.Context) {
		if gone != nil {
			s.Gateways.Release(ctx, p.session, gone)
		}
		if released != nil {
			edge.Await(ctx, released, s.Config.AnswerTimeout)
		}
	})
}

// settle makes the gateway and another RACF agree with what the session has been
// granted. If one will not, nobody knows what the session has, so it ends.
func (s *SPDF) settle(ctx context.Context, p *passage) {
	var base *border.Binding
	var remote *delegation
	var grant *racf.Grant
	s.Zone.Decide(func(tx *engine.Tx) {
		if p.settling, base, remote = false, p.binding, p.remote; base != nil || remote != nil {
			grant = s.RACF.Grant(tx, p.session)
		}
	}, nil)
	if grant == nil {
		return
	}
	later := func(tx *engine.Tx) {
		tx.Schedule(&p.retry, tx.Now.Add(s.Config.Heartbeat), func(tx *engine.Tx) { s.Changed(tx, p.session) })
	}
	if next := cmp.Or(base, new(border.Binding)).Pruned(grant); base != nil && !s.Gateways.IsCurrent(next, grant) {
		err := s.Gateways.Update(ctx, next, grant)
		s.Zone.Decide(func(tx *engine.Tx) {
			switch {
			case p.binding != base:
			case err == nil:
				s.keep(tx, p, next)
			case border.IsPassing(err):
				later(tx)
			default:
				s.RACF.Cut(tx, p.session, racf.Aborted, err.Error())
			}
		}, nil)
	}
	if remote != nil && remote.sent != s.digest(remote, grant) {
		next, outcome := s.delegate(ctx, remote, grant, new(racf.Request))
		s.Zone.Decide(func(tx *engine.Tx) {
			switch {
			case p.remote != remote:
			case next != nil:
				s.keepRemote(tx, p, next)
			case isSilence(&outcome):
				s.keepRemote(tx, p, remote.inDoubt(grant))
				later(tx)
			default:
				s.RACF.Cut(tx, p.session, racf.NoResources, "RACF "+remote.host+" does not keep it: "+outcome.Reason)
			}
		}, nil)
	}
}

// Describe adds the gateway and another RACF to a session's view.
func (s *SPDF) Describe(view *racf.Session) {
	p := cmp.Or(s.passages[view.ID], new(passage))
	if p.binding != nil {
		view.Gateway = p.binding.View()
		view.Gateway.MediaLost = p.lost != 0
	}
	if p.remote != nil {
		view.RACF = &racf.Neighbour{Host: p.remote.host, Session: p.remote.session, InDoubt: p.remote.sent == 0}
	}
}
