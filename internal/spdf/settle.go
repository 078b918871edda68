package spdf

import (
	"cmp"
	"context"

	"github.com/tollgate/tollgate/internal/border"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/racf"
	"github.com/tollgate/tollgate/internal/store"
)

// Resume finishes or undoes what was under way when the server stopped, in the RACF and its enforcer too.
func (s *SPDF) Resume(tx *engine.Tx) {
	for session, p := range s.passages {
		if p.binding != nil && !s.Gateways.Has(p.binding.Gateway) {
			s.RACF.Cut(tx, session, racf.Aborted, "gateway "+p.binding.Gateway+" is no longer in the config")
		}
		s.Changed(tx, session)
		s.watchRecovery(tx, p)
	}
	s.Enforcer.Resume(tx)
	s.RACF.Resume(tx)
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
