package spdf

import (
	"cmp"
	"errors"
	"fmt"
	"net/netip"

	"github.com/tollgate/tollgate/internal/border"
	"github.com/tollgate/tollgate/internal/config"
	"github.com/tollgate/tollgate/internal/media"
	"github.com/tollgate/tollgate/internal/racf"
)

// planBinding works out what the request would make of the session's context.
func (p *procedure) planBinding(current *racf.Grant) error {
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
		p.changes = p.Gateways.Differ(p.base, current, p.next, p.grant)
		return p.next.CheckLatching(p.base, p.grant)
	}
	if p.route = p.Gateways.Route(&p.Request, p.grant, p.news.Binds); p.route == nil || p.Dialect == racf.Rq {
		if p.news.Binds {
			return errors.New("no border gateway is configured for this request, so addresses cannot be bound")
		}
		return nil
	}
	if next := new(border.Binding).With(&p.news, p.grant); len(next.Streams) > 0 {
		p.next, p.changes = next, true
		return next.CheckLatching(new(border.Binding), p.grant)
	}
	return nil
}

// listed returns the components to which the pairs of Binding-Input-List belong:
// those of the request, or else all of the session's (TS 183 017 §5.1.2).
func (r *request) listed(grant *racf.Grant) (numbers []uint32, err error) {
	if !r.news.Binds {
		return nil, nil
	}
	live := grant.Media.Living()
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
func (r *request) bind(b *border.Binding, grant *racf.Grant) {
	numbers, _ := r.listed(grant) // a list that does not fit was refused
	b = cmp.Or(b, new(border.Binding)).Pruned(grant)
	for _, number := range numbers {
		forAccess, forCore := b.Outputs(number)
		r.outputs = append(r.outputs, forAccess, forCore)
	}
}
