package spdf

import (
	"cmp"
	"context"
	"strings"
	"time"

	"github.com/tollgate/tollgate/h248"
	"github.com/tollgate/tollgate/internal/border"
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
