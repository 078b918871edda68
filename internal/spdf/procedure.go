package spdf

import (
	"cmp"
	"context"
	"errors"
	"sync"
	"time"

	"github.com/tollgate/tollgate/h248"
	"github.com/tollgate/tollgate/internal/border"
	"github.com/tollgate/tollgate/internal/config"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/enforce"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/racf"
)

// A procedure is an AAR that needs other nodes: a CLF, another RACF, a gateway or
// an RCEF (TS 183 048 §4). Until its last decision, bandwidth here is only
// promised and each change elsewhere is stored as being in doubt. So a refusal
// or a crash at any step is undone.
type procedure struct {
	*SPDF
	*request
	passage *passage
	grant   *racf.Grant
	rules   racf.Policy // those that the session has

	route      *config.GatewayRoute
	base, next *border.Binding // base is nil for a new context, and next if no gateway is needed
	// changes says that the gateway has to be told, and opened that it made a context.
	changes, opened bool

	// The delegation as it was, as it is stored meanwhile, and as the RACF has granted it.
	before, doubtful, after *delegation
	// asked says that the other RACF has been.
	asked bool
	began time.Time
}

// errAnswered ends a procedure whose outcome is known.
var errAnswered = errors.New("answered")

func (p *procedure) run(ctx context.Context) {
	if p.fetches {
		who := p.Who
		who.Realm = cmp.Or(who.Realm, p.Caller.Rule.AddressRealm)
		p.Profiles.Fetch(ctx, who)
	}
	err := p.Zone.Do(p.propose)
	if err != nil {
		if errors.Is(err, errAnswered) {
			err = nil
		}
		p.answer(p.request, err)
		return
	}
	refusal, silent := p.consult(ctx)
	var released <-chan struct{}
	if err := p.Zone.Do(func(tx *engine.Tx) error {
		released = p.conclude(tx, refusal)
		return nil
	}); err != nil {
		p.answer(p.request, err)
		return
	}
	// The answer waits for the undoing, and for what was removed to be freed, unless a node has been silent once already.
	if silent {
		p.answer(p.request, nil)
	} else {
		defer p.answer(p.request, nil)
	}
	if p.opened && p.outcome.Cause != racf.Granted {
		p.Gateways.Release(ctx, p.passage.session, p.next)
	}
	if released != nil && !silent {
		edge.Await(ctx, released, p.Config.AnswerTimeout)
	}
	if p.settle(ctx, p.passage); p.outcome.Cause != racf.CommitFailed {
		p.Enforcer.Settle(ctx, p.passage.session)
	}
}

// propose works out what the request would make of the session and of its parts elsewhere.
func (p *procedure) propose(tx *engine.Tx) error {
	host := p.racfFor(&p.Request)
	p.Delegated, p.began = host != "", tx.Now
	p.grant, p.outcome = p.RACF.Propose(tx, &p.Request)
	current := p.RACF.Grant(tx, p.Session)
	if p.grant == nil {
		if p.outcome.Cause == racf.Granted && current != nil { // it is repeated
			p.bind(p.passage.binding, current)
		}
		return errAnswered
	}
	if err := p.planBinding(current); err != nil {
		p.outcome = p.RACF.Refuse(tx, &p.Request, racf.Refusal(racf.NoBinding, err.Error()))
		return errAnswered
	}
	if p.changes && p.base != nil {
		p.base = p.base.InDoubt(p.next)
		p.keep(tx, p.passage, p.base)
	}
	if current != nil {
		p.rules = current.Policy()
	}
	if p.before, p.doubtful = p.passage.remote, p.passage.remote; p.grant.Delegated && p.before == nil {
		p.doubtful = p.newDelegation(host, p.Session)
		p.doubtful.priority = p.grant.Priority
	}
	if p.doubtful != nil && p.doubtful.sent != p.digest(p.doubtful, p.grant) {
		p.doubtful = p.doubtful.inDoubt(p.grant)
		p.keepRemote(tx, p.passage, p.doubtful)
	}
	return nil
}

// consult asks for bandwidth and for the gateway in the configured order, and
// then has the rules installed, which need the gateway's addresses.
func (p *procedure) consult(ctx context.Context) (refusal *racf.Outcome, silent bool) {
	var denied *racf.Outcome
	var failed error
	promised := false
	admit := func(grant *racf.Grant) {
		if promised = true; p.doubtful == nil {
			p.Zone.Decide(func(tx *engine.Tx) { denied = p.RACF.Promise(tx, &p.Request) }, nil)
		} else if p.after, p.Lease = p.delegate(ctx, p.doubtful, grant, &p.Request); p.after == nil {
			denied = &p.Lease
		}
		p.asked = p.doubtful != nil
	}
	bind := func() {
		if p.changes && p.base != nil {
			failed = p.Gateways.Update(ctx, p.next, p.grant)
		} else if p.changes {
			failed = p.Gateways.Open(ctx, p.passage.session, p.route, p.next, p.grant)
			p.opened = failed == nil
		}
	}
	switch {
	case !p.changes, p.Config.Order == config.BGFFirst:
		bind()
	case p.Config.Order == config.Parallel:
		var both sync.WaitGroup
		both.Go(bind)
		admit(p.grant)
		both.Wait()
	default:
		if admit(p.grant); denied == nil {
			bind()
		}
	}
	if denied == nil && failed != nil {
		return racf.Refusal(racf.NoBinding, failed.Error()), errors.Is(failed, h248.ErrNoReply)
	}
	grant := *p.grant
	grant.Media = grant.Media.Anchored(p.next.Anchors())
	policy := grant.Policy()
	commits := enforce.Adds(p.rules, policy)
	if denied == nil && !promised && (commits || p.doubtful != nil) { // or else the last decision admits
		admit(&grant)
	}
	if denied != nil || !commits {
		return denied, isSilence(denied)
	}
	if err := p.Enforcer.Try(ctx, p.passage.session, policy); err != nil {
		return racf.Refusal(racf.CommitFailed, err.Error()), false
	}
	return nil, false
}

// conclude returns the STR's first try, if another RACF must be told to forget a session that never began.
func (p *procedure) conclude(tx *engine.Tx, refusal *racf.Outcome) (released <-chan struct{}) {
	defer p.Enforcer.EndTrial(tx, p.passage.session)
	p.RACF.Observe(tx, p.Caller)
	switch doomed := p.passage.doomed; {
	case refusal != nil:
	case p.passage.binding != p.base || p.opened && doomed == p.next.Context:
		refusal = racf.Refusal(racf.NoBinding, "the gateway's context was lost meanwhile")
	case p.passage.remote != p.doubtful:
		refusal = racf.Refusal(racf.UnknownSession, "the session was aborted meanwhile")
	case p.before == nil && p.after != nil && abortedSince(tx, p.after, p.began):
		refusal = racf.Refusal(racf.NoAccess, "RACF "+p.after.host+" has aborted its bundle meanwhile")
	}
	p.passage.doomed = h248.NullContext
	// A RACF that was not asked, or that has refused, has what it had.
	if untouched := !p.asked || p.after == nil && !isSilence(&p.Lease); p.passage.remote == p.doubtful && untouched {
		p.keepRemote(tx, p.passage, p.before)
	}
	if refusal != nil {
		p.outcome = p.RACF.Refuse(tx, &p.Request, refusal)
	} else {
		p.Anchors = p.next.Anchors()
		p.outcome = p.RACF.Reserve(tx, &p.Request)
	}
	switch {
	case p.outcome.Cause == racf.Granted:
		p.keepRemote(tx, p.passage, p.after)
		if p.bind(p.next, p.grant); p.next != nil {
			p.keep(tx, p.passage, p.next.Granted())
		}
	case p.passage.remote == nil:
	case p.RACF.Grant(tx, p.Session) == nil:
		return p.releaseRemote(tx, p.passage)
	case p.outcome.Cause == racf.UnknownSession:
		p.RACF.Cut(tx, p.Session, racf.Aborted, "RACF "+p.doubtful.host+" no longer has it")
	case p.after != nil: // it may have been stored as sure
		p.keepRemote(tx, p.passage, p.after)
	}
	return nil
}
