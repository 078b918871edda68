// Package enforce is the RACF's side of Re (ETSI TS 183 060). It pushes the
// rules of sessions and attachments to their line's RCEF, and answers its pulls.
//
// A push stores which rules the RCEF is known to have. Whatever happened, the
// difference from the policy is sent afresh, so an outage needs no replay.
package enforce

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/diameter/re"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/racf"
)

// An Enforcer is one zone's pushes. Every method that takes a transaction runs in a decision.
type Enforcer struct {
	Edge *edge.Edge
	Zone *engine.Zone
	RACF *racf.RACF
	// Timeout is how long an RCEF has to answer.
	Timeout time.Duration

	pushes    map[string]*push // by owner
	bySession map[string]*push
	windows   map[lane]chan struct{}
}

// Application gives the node its handlers. It shares its id with the RCEF's.
func (e *Enforcer) Application() peer.Application {
	return peer.Application{
		ID: re.Application, Vendor: avp.VendorETSI, SupportedVendors: []diameter.VendorID{avp.VendorETSI, avp.Vendor3GPP, re.VendorITU},
		Handlers: map[diameter.Command]peer.Handler{re.CommandCC: e.Edge.Offer(re.Application, re.CommandCC, e.ccr)},
	}
}

// Resume compares every push with its RCEF and its policy.
func (e *Enforcer) Resume(tx *engine.Tx) {
	for _, p := range e.pushes {
		p.unsure = true
	}
	e.reviewAll(tx)
}

// Adopt follows a new catalog, which may move a line to another RCEF or change a rule.
func (e *Enforcer) Adopt(tx *engine.Tx, next *catalog.Catalog) {
	if only := next.Amended(); only != nil {
		for _, owner := range e.RACF.OwnersOf(tx, only) {
			e.Changed(tx, owner)
		}
	} else {
		e.reviewAll(tx)
	}
}

func (e *Enforcer) reviewAll(tx *engine.Tx) {
	for owner := range e.pushes {
		e.Changed(tx, owner)
	}
	for owner := range e.RACF.Owners(tx) {
		e.Changed(tx, owner)
	}
}

// Connected asks a peer that is an RCEF what it still has, since it may have restarted.
func (e *Enforcer) Connected(tx *engine.Tx, host string) {
	for owner, p := range e.pushes {
		if strings.EqualFold(p.rcef, host) {
			p.unsure, p.backoff = true, 0
			e.Changed(tx, owner)
		}
	}
}

// Has reports whether an RCEF has, or may have, rules of a session.
func (e *Enforcer) Has(_ *engine.Tx, owner string) bool { return e.pushes[owner] != nil }

// Changed brings the RCEF to an owner's policy, if it is not there.
func (e *Enforcer) Changed(tx *engine.Tx, owner string) {
	p := e.pushes[owner]
	switch {
	case p == nil && e.RACF.PolicyOf(tx, owner).RCEF == "":
	case p == nil || p.running || !p.isAt(e.policyOf(tx, p)):
		e.start(tx, e.pushOf(owner))
	}
}

func (e *Enforcer) pushOf(owner string) *push {
	p := e.pushes[owner]
	if p == nil {
		p = &push{owner: strings.Clone(owner)}
		e.pushes[p.owner] = p
	}
	return p
}

func (e *Enforcer) policyOf(tx *engine.Tx, p *push) racf.Policy {
	if p.trial != nil {
		return *p.trial
	}
	return e.RACF.PolicyOf(tx, p.owner)
}

// Adds reports whether a policy has a rule that another lacks. Only that can fail to be committed.
func Adds(old, next racf.Policy) bool {
	return next.RCEF != "" && slices.ContainsFunc(next.Rules, func(r racf.Rule) bool { return !slices.ContainsFunc(old.Rules, r.Equal) })
}

// Try installs a policy that is not granted yet. It stands for the owner's own
// until [Enforcer.EndTrial], and only in memory, so a crash takes it back.
func (e *Enforcer) Try(ctx context.Context, owner string, policy racf.Policy) error {
	return e.await(ctx, func(*engine.Tx) *push {
		p := e.pushOf(owner)
		p.trial = &policy
		return p
	})
}

// EndTrial returns to the owner's own policy.
func (e *Enforcer) EndTrial(tx *engine.Tx, owner string) {
	if p := e.pushes[owner]; p != nil {
		p.trial = nil
	}
	e.Changed(tx, owner)
}

// Settle waits until the RCEF has an owner's policy, or has failed to take it once.
func (e *Enforcer) Settle(ctx context.Context, owner string) {
	_ = e.await(ctx, func(*engine.Tx) *push { // it goes on trying
		if p := e.pushes[owner]; p != nil && p.running {
			return p
		}
		return nil
	})
}

func (e *Enforcer) await(ctx context.Context, choose func(*engine.Tx) *push) error {
	var done chan error
	e.Zone.Decide(func(tx *engine.Tx) {
		if p := choose(tx); p != nil {
			done = make(chan error, 1)
			if p.waiters = append(p.waiters, done); p.trial != nil {
				e.start(tx, p)
			}
		}
	}, nil)
	if done == nil {
		return ctx.Err()
	}
	patience := time.NewTimer(e.Timeout * 3 / 2) // its own request may wait behind others
	defer patience.Stop()
	select {
	case err := <-done:
		return err
	case <-patience.C:
		return fmt.Errorf("the RCEF is busy, and no answer came in %v", e.Timeout)
	case <-ctx.Done():
		return context.Cause(ctx)
	}
}

// Describe adds the RCEF to a session's view.
func (e *Enforcer) Describe(s *racf.Session) {
	if p := e.pushes[s.ID]; p != nil && p.session != "" {
		s.RCEF = &racf.Neighbour{Host: p.rcef, Session: p.session, InDoubt: p.unsure || p.hasDoubts()}
	}
}

// Knows reports whether a session on an RCEF is this zone's.
func (e *Enforcer) Knows(_ *engine.Tx, session string) bool { return e.bySession[session] != nil }
