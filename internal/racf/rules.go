package racf

import (
	"cmp"
	"fmt"
	"iter"
	"maps"
	"net/netip"
	"slices"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/admission"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/media"
)

// A Policy is what an RCEF is to enforce for one session or attachment.
type Policy struct {
	// RCEF is empty if there are no rules, or nothing to enforce them.
	RCEF                         string
	UserName, Line, AddressRealm string
	Addresses                    []netip.Prefix
	Rules                        []Rule
}

// A Rule opens or shuts one flow in one direction. Its filters share its limit.
type Rule struct {
	Name    string
	Filters []media.Filter
	Treatment
}

// A Treatment is what a rule does.
type Treatment struct {
	// Component is the one that is lost if the rule fails.
	Component uint32
	// Precedence is lower for the rule that is tried first.
	Precedence uint32
	Shut       bool
	Limit      diameter.Optional[admission.Rate]
	DSCP       diameter.Optional[uint8]
}

// Flows go before initial gates, and each run of those has twice the precedence
// of the last, since our RCEF orders by the power of two.
const flowPrecedence, gatePrecedence = 100, 1024

// Equal reports whether two are the same.
func (r Rule) Equal(other Rule) bool {
	return r.Name == other.Name && r.Treatment == other.Treatment && slices.Equal(r.Filters, other.Filters)
}

// Readdress says that a subscriber has gained or lost an address, which its rules may name.
func (f *RACF) Readdress(tx *engine.Tx, subscriber string) {
	if f.catalog.HasRCEFs() {
		for _, r := range f.reservationsOf(subscriber) {
			f.options.Changed(tx, r.hold.Session)
		}
	}
}

// linePolicy names a subscriber's line, with the addresses that are known to be on it.
func (f *RACF) linePolicy(s *catalog.Subscriber, at Location) Policy {
	p := Policy{RCEF: f.catalog.EnforcementOf(s).RCEF, UserName: s.Name, Line: cmp.Or(s.Port, s.CircuitID), AddressRealm: at.Realm, Addresses: at.prefixes()}
	if at.isGiven() {
		return p
	}
	p.Addresses = slices.AppendSeq(f.options.Logins.AddressesOf(s.Name), s.Addresses)
	for _, a := range f.attachmentsOf(s) {
		p.Addresses = append(p.Addresses, a.addresses()...)
	}
	slices.SortFunc(p.Addresses, netip.Prefix.Compare)
	p.Addresses = slices.Compact(p.Addresses)
	return p
}

// Policy has a rule for each open direction of each flow that has been committed, and for each channel.
func (g *Grant) Policy() Policy {
	p := g.line
	for i := range g.Media {
		c := &g.Media[i]
		if !c.Committed {
			continue
		}
		unicast := c.Unicast()
		for _, flow := range unicast.Flows {
			p.Rules = append(p.Rules, g.flowRules(&unicast, &flow)...)
		}
		if len(c.Channels) > 0 && !c.Dormant {
			p.Rules = append(p.Rules, g.channelRules(c)...)
		}
	}
	if len(p.Rules) == 0 {
		return Policy{}
	}
	return p
}

var wayNames = map[bool]string{true: "up", false: "down"}

func isOpen(flow *media.Flow, uplink bool) bool {
	gate := flow.Gate()
	return !flow.Removed() && (gate == avp.FlowStatusEnabled || uplink && gate == avp.FlowStatusEnabledUplink || !uplink && gate == avp.FlowStatusEnabledDownlink)
}

// confined returns those of some filters that go one way, for the addresses of a line.
func confined(filters []media.Filter, uplink bool, addresses []netip.Prefix) (list []media.Filter) {
	for _, filter := range filters {
		if filter.Uplink == uplink {
			list = append(list, filter.Confined(addresses)...)
		}
	}
	return list
}

func (g *Grant) treatment(c *media.Component, class diameter.Optional[uint32], limit admission.Rate) Treatment {
	t := Treatment{Component: c.Number, Precedence: flowPrecedence, Limit: diameter.Some(limit)}
	if known := g.Catalog.TransportClass(class.Value); class.Present && known != nil {
		t.DSCP, t.Limit.Present = diameter.Some(known.DSCP), known.Police == nil || *known.Police
	}
	if limit == 0 && (c.IsSignalling() || c.MediaType() == avp.MediaTypeControl) {
		t.Limit.Present = false
	}
	return t
}

func (g *Grant) flowRules(c *media.Component, flow *media.Flow) (rules []Rule) {
	rate, filters := c.RateOf(flow), c.OnTheLine(*flow, g.IPv4, g.IPv6).Filters
	for _, uplink := range []bool{false, true} {
		limit := rate.Down
		if uplink {
			limit = rate.Up
		}
		rule := Rule{fmt.Sprintf("flow-%d-%d-%s", c.Number, flow.Number, wayNames[uplink]), confined(filters, uplink, g.line.Addresses), g.treatment(c, c.TransportClass, limit)}
		if isOpen(flow, uplink) && len(rule.Filters) > 0 && rule.Limit != diameter.Some[admission.Rate](0) {
			rules = append(rules, rule)
		}
	}
	return rules
}

func (g *Grant) channelRules(c *media.Component) (rules []Rule) {
	for _, flow := range c.Flows {
		for _, filter := range flow.Filters {
			if !filter.IsMulticast() || !isOpen(&flow, false) {
				continue
			}
			name, class := filter.Group().String(), c.TransportClass
			if channel := channelOf(g.Catalog, filter); channel != nil {
				if name = channel.Name; channel.Source.Prefix.IsValid() {
					filter.From.Prefix = channel.Source.Prefix
				}
				if channel.TransportClass != nil {
					class = diameter.Some(*channel.TransportClass)
				}
			}
			held := slices.IndexFunc(c.Channels, func(ch admission.Channel) bool { return ch.Name == name })
			name = fmt.Sprintf("channel-%d-%d", c.Number, held+1)
			if same := slices.IndexFunc(rules, func(r Rule) bool { return r.Name == name }); same >= 0 {
				rules[same].Filters = append(rules[same].Filters, filter)
			} else if held >= 0 && c.Channels[held].Rate > 0 {
				rules = append(rules, Rule{name, []media.Filter{filter}, g.treatment(c, class, c.Channels[held].Rate)})
			}
		}
	}
	return rules
}

// PolicyOf returns what is to be pushed for a session or an attachment. A pull has its rules already.
func (f *RACF) PolicyOf(_ *engine.Tx, owner string) Policy {
	if r := f.sessions.Get(owner); r != nil && r.dialect != Re && f.catalog.HasRCEFs() {
		return f.grantOf(r, &r.terms).Policy()
	}
	a := f.attachments.byName[owner]
	if a == nil || f.ownerOf(a) == nil || f.ownerOf(a).Suspended {
		return Policy{}
	}
	p, gates := f.linePolicy(f.ownerOf(a), a.location()), a.InitialGates
	if a.GateSettingID != nil {
		gates = cmp.Or(f.catalog.AccessProfile(*a.GateSettingID), new(catalog.AccessProfile)).InitialGates
	}
	runs, _ := media.ParseGates(gates.Gates) // they were checked when they came
	for i, run := range runs {
		for _, uplink := range []bool{false, true} {
			rule := Rule{fmt.Sprintf("gate-%d-%s", i+1, wayNames[uplink]), confined(run.Filters, uplink, p.Addresses), Treatment{Precedence: gatePrecedence << i, Shut: run.Denies}}
			if limit := map[bool]*admission.Rate{true: gates.Up, false: gates.Down}[uplink]; limit != nil {
				rule.Limit = diameter.Some(*limit)
			}
			if len(rule.Filters) > 0 {
				p.Rules = append(p.Rules, rule)
			}
		}
	}
	if len(p.Rules) == 0 {
		return Policy{}
	}
	return p
}

// Owners yields all that may have a policy.
func (f *RACF) Owners(*engine.Tx) iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, names := range []iter.Seq[string]{f.sessions.Keys(), maps.Keys(f.attachments.byName)} {
			for name := range names {
				if !f.catalog.HasRCEFs() || !yield(name) {
					return
				}
			}
		}
	}
}

// OwnersOf is [RACF.Owners] for one subscriber.
func (f *RACF) OwnersOf(_ *engine.Tx, s *catalog.Subscriber) (owners []string) {
	for _, r := range f.reservationsOf(s.Name) {
		owners = append(owners, r.hold.Session)
	}
	for _, a := range f.attachmentsOf(s) {
		owners = append(owners, a.name())
	}
	return owners
}

// HasRCEFs reports whether any line has one.
func (f *RACF) HasRCEFs(*engine.Tx) bool { return f.catalog.HasRCEFs() }
