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

// A Rule opens or shuts one flow in one direction.
type Rule struct {
	Name string
	// Component is the one that is lost if the rule fails.
	Component uint32
	Filter    media.Filter
	Shut      bool
	Limit     diameter.Optional[admission.Rate]
	DSCP      diameter.Optional[uint8]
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

// Address is the subscriber's of an IP version, if just one is known.
func (g *Grant) Address(ipv6 bool) netip.Prefix {
	known := slices.DeleteFunc(slices.Clone(g.line.Addresses), func(p netip.Prefix) bool { return p.Addr().Is6() != ipv6 })
	if len(known) == 1 {
		return known[0]
	}
	return g.Location.Address(ipv6)
}

// Policy has a rule for each open direction of each flow that has been committed.
func (g *Grant) Policy() Policy {
	p := g.line
	for i := range g.Media {
		c := &g.Media[i]
		for j := 0; c.Committed && !c.Dormant && j < len(c.Flows); j++ {
			if flow := &c.Flows[j]; !flow.Removed() {
				p.Rules = append(p.Rules, g.rulesOf(c, flow)...)
			}
		}
	}
	if len(p.Rules) == 0 {
		return Policy{}
	}
	return p
}

func (g *Grant) rulesOf(c *media.Component, flow *media.Flow) (rules []Rule) {
	rate, gate := c.RateOf(flow), flow.Gate()
	number := 0 // counts the shut ones too, so that a rule keeps its name when a gate moves
	for _, filter := range c.OnTheLine(*flow, g.IPv4, g.IPv6).Filters {
		rule, class := Rule{Component: c.Number, Limit: diameter.Some(rate.Down)}, c.TransportClass
		opening, filters := avp.FlowStatusEnabledDownlink, []media.Filter{filter}
		if filter.Uplink {
			opening, rule.Limit.Value = avp.FlowStatusEnabledUplink, rate.Up
		}
		if channel := channelOf(g.Catalog, filter); channel != nil {
			rule.Limit.Value = channel.Rate
			if channel.Source.Prefix.IsValid() {
				filters[0].From.Prefix = channel.Source.Prefix
			}
			if channel.TransportClass != nil {
				class = diameter.Some(*channel.TransportClass)
			}
		} else if !filter.Group().IsValid() {
			filters = filter.Confined(g.line.Addresses)
		}
		if known := g.Catalog.TransportClass(class.Value); class.Present && known != nil {
			rule.DSCP, rule.Limit.Present = diameter.Some(known.DSCP), known.Police == nil || *known.Police
		}
		if rule.Limit.Value == 0 && (c.IsSignalling() || c.MediaType() == avp.MediaTypeControl) {
			rule.Limit.Present = false
		}
		open := (gate == avp.FlowStatusEnabled || gate == opening) && rule.Limit != diameter.Some[admission.Rate](0)
		for _, rule.Filter = range filters {
			if number++; open {
				rule.Name = fmt.Sprintf("flow-%d-%d-%d", c.Number, flow.Number, number)
				rules = append(rules, rule)
			}
		}
	}
	return rules
}

// PolicyOf returns what is to be pushed for a session or an attachment. A pull has its rules already.
func (f *RACF) PolicyOf(_ *engine.Tx, owner string) Policy {
	if r := f.sessions[owner]; r != nil && r.dialect != Re && f.catalog.HasRCEFs() {
		return f.grantOf(r, &r.terms).Policy()
	}
	a := f.attachments.byName[owner]
	if a == nil || f.ownerOf(a) == nil || f.ownerOf(a).Suspended {
		return Policy{}
	}
	p, gates := f.linePolicy(f.ownerOf(a), Location{a.IPv4.Prefix, a.IPv6.Prefix, a.AddressRealm}), a.InitialGates
	if a.GateSettingID != nil {
		gates = cmp.Or(f.catalog.AccessProfile(*a.GateSettingID), new(catalog.AccessProfile)).InitialGates
	}
	for _, text := range gates.Gates {
		gate, _ := media.ParseGate(text) // it was checked when it came
		for _, wide := range gate.Filters {
			for _, filter := range wide.Confined(p.Addresses) {
				rule := Rule{Name: fmt.Sprint("gate-", len(p.Rules)+1), Filter: filter, Shut: gate.Denies}
				if limit := map[bool]*admission.Rate{true: gates.Up, false: gates.Down}[filter.Uplink]; limit != nil {
					rule.Limit = diameter.Some(*limit)
				}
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
		for _, names := range []iter.Seq[string]{maps.Keys(f.sessions), maps.Keys(f.attachments.byName)} {
			for name := range names {
				if !f.catalog.HasRCEFs() || !yield(name) {
					return
				}
			}
		}
	}
}

// HasRCEFs reports whether any line has one.
func (f *RACF) HasRCEFs(*engine.Tx) bool { return f.catalog.HasRCEFs() }
