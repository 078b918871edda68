package spdf

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/netip"
	"slices"
	"sync"

	"github.com/tollgate/tollgate/h248"
	"github.com/tollgate/tollgate/internal/border"
	"github.com/tollgate/tollgate/internal/config"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/media"
	"github.com/tollgate/tollgate/internal/racf"
)

// A procedure is an AAR that needs both the RACF and a gateway (TS 183 048 §4).
// Until its last decision, the RACF has only promised and the gateway's change
// is stored as being in doubt, so a refusal or a crash at any step is undone.
type procedure struct {
	*SPDF
	*request
	passage *passage

	route      *config.GatewayRoute
	base, next *border.Binding // base is nil for a new context, and next if no gateway is needed
	grant      *racf.Grant
	// changes says that the gateway has to be told, and opened that it made a context.
	changes, opened bool
}

// errAnswered ends a procedure whose outcome is known.
var errAnswered = errors.New("answered")

func (p *procedure) run(ctx context.Context) {
	err := p.Zone.Do(p.propose)
	if err == nil {
		denied, failed := p.consult(ctx)
		err = p.Zone.Do(func(tx *engine.Tx) error {
			p.conclude(tx, denied, failed)
			return nil
		})
		switch granted := err == nil && p.outcome.Cause == racf.Granted; {
		case p.opened && !granted:
			p.Gateways.Release(ctx, p.passage.session, p.next)
		case p.base != nil: // undo, or free what was removed
			p.settle(ctx, p.passage)
		}
	}
	if errors.Is(err, errAnswered) {
		err = nil
	}
	p.answer(p.request, err)
}

// propose works out what the request would make of the session and of its context.
func (p *procedure) propose(tx *engine.Tx) error {
	if p.grant, p.outcome = p.RACF.Propose(tx, p.Request); p.grant == nil {
		if grant := p.RACF.Grant(tx, p.Session); p.outcome.Cause == racf.Granted && grant != nil { // it is repeated
			numbers, _ := p.listed(grant)
			p.bind(cmp.Or(p.passage.binding, new(border.Binding)), numbers)
		}
		return errAnswered
	}
	if err := p.plan(); err != nil {
		p.outcome = p.RACF.Refuse(tx, p.Request, racf.NoBinding, err.Error())
		return errAnswered
	}
	if p.changes && p.base != nil {
		p.base = p.base.InDoubt(p.next)
		p.keep(tx, p.passage, p.base)
	}
	return nil
}

func (p *procedure) plan() error {
	numbers, err := p.listed(p.grant)
	if err != nil {
		return err
	}
	p.news.Media, p.news.Inputs = p.Media, map[uint32][2]netip.AddrPort{}
	for i, number := range numbers {
		p.news.Inputs[number] = [2]netip.AddrPort(p.inputs[2*i:])
	}
	if p.news.Latching.Present && p.Edge.Own(p.Caller).Role == config.RoleIBCF {
		return errors.New("an IBCF cannot ask for latching")
	}
	if p.base = p.passage.binding; p.base != nil {
		p.next = p.base.With(&p.news, p.grant)
		p.changes = !p.Gateways.IsCurrent(p.next, p.grant)
		return nil
	}
	if p.route = p.Gateways.Route(p.Request, p.grant, p.news.Binds); p.route == nil {
		if p.news.Binds {
			return errors.New("no border gateway is configured for this request, so addresses cannot be bound")
		}
		return nil
	}
	if next := new(border.Binding).With(&p.news, p.grant); len(next.Streams) > 0 {
		p.next, p.changes = next, true
	}
	return nil
}

// listed returns the components to which the pairs of Binding-Input-List belong:
// those of the request, or else all of the session's (TS 183 017 §5.1.2).
func (r *request) listed(grant *racf.Grant) (numbers []uint32, err error) {
	if !r.news.Binds {
		return nil, nil
	}
	live := slices.DeleteFunc(slices.Clone(grant.Media), func(c media.Component) bool { return c.Removed() })
	for _, components := range [][]media.Component{r.Media, grant.Media, live} {
		if len(r.inputs) == 2*len(components) {
			for _, c := range components {
				numbers = append(numbers, c.Number)
			}
			return numbers, nil
		}
	}
	return nil, fmt.Errorf("Binding-Input-List has %d addresses, and needs two for each of %d media components", len(r.inputs), cmp.Or(len(r.Media), len(live)))
}

// bind fills in Binding-Output-List.
func (r *request) bind(b *border.Binding, numbers []uint32) {
	for _, number := range numbers {
		forAccess, forCore := b.Outputs(number)
		r.outputs = append(r.outputs, forAccess, forCore)
	}
}

// consult asks both, in the configured order.
func (p *procedure) consult(ctx context.Context) (denied *racf.Outcome, failed error) {
	admit := func() { p.Zone.Decide(func(tx *engine.Tx) { denied = p.RACF.Promise(tx, p.Request) }, nil) }
	bind := func() {
		if p.base != nil {
			failed = p.Gateways.Update(ctx, p.next, p.grant)
		} else if failed = p.Gateways.Open(ctx, p.passage.session, p.route, p.next, p.grant); failed == nil {
			p.opened = true
		}
	}
	switch {
	case !p.changes: // the last decision admits
	case p.Config.Order == config.BGFFirst:
		bind()
	case p.Config.Order == config.Parallel:
		var both sync.WaitGroup
		both.Go(bind)
		admit()
		both.Wait()
	default:
		if admit(); denied == nil {
			bind()
		}
	}
	return denied, failed
}

func (p *procedure) conclude(tx *engine.Tx, denied *racf.Outcome, failed error) {
	p.RACF.Observe(tx, p.Caller)
	if failed == nil && (p.passage.binding != p.base || p.opened && p.passage.doomed == p.next.Context) {
		failed = errors.New("the gateway's context was lost meanwhile")
	}
	switch p.passage.doomed = h248.NullContext; {
	case denied != nil:
		p.outcome = p.RACF.Refuse(tx, p.Request, denied.Cause, denied.Reason)
		return
	case failed != nil:
		p.outcome = p.RACF.Refuse(tx, p.Request, racf.NoBinding, failed.Error())
		return
	case p.next == nil:
		p.outcome = p.RACF.Reserve(tx, p.Request)
		p.outputs = make([]netip.AddrPort, len(p.inputs))
		return
	}
	for i := range p.Media {
		_, p.Media[i].Anchor = p.next.Outputs(p.Media[i].Number)
		p.Media[i].Latching = p.next.Latching
	}
	if p.outcome = p.RACF.Reserve(tx, p.Request); p.outcome.Cause == racf.Granted {
		numbers, _ := p.listed(p.grant)
		p.bind(p.next.Pruned(p.grant), numbers)
		p.keep(tx, p.passage, p.next)
	}
}
