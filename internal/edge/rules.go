package edge

import (
	"slices"
	"strings"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/gx"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/diameter/recovery"
	"github.com/tollgate/tollgate/internal/config"
)

// A ruleTable has every rule that the process has had, since a request may still
// be under way by an old one. A rule's place is its [peer.Rule.ID].
type ruleTable struct {
	all []config.Peer
	// current is the place of the first that is in force.
	current int
}

// Adopt puts a config's peers in force, and returns them as the node needs them.
func (r *Roll) Adopt(c *config.Config) peer.Access {
	var before []config.Peer
	if table := r.rules.Load(); table != nil {
		before = table.all
	}
	r.rules.Store(&ruleTable{all: slices.Concat(before, c.Diameter.Peers), current: len(before)})
	access := peer.Access{TLS: c.TLS}
	for i, p := range c.Diameter.Peers {
		rule := peer.Rule{ID: len(before) + i, Host: p.Host, TLS: p.TLS, Lenient: p.IgnoreUnknownAVPs, Connect: p.Connect}
		for _, from := range p.From {
			rule.From = append(rule.From, from.Prefix)
		}
		for _, application := range p.Applications {
			rule.Applications = append(rule.Applications, diameter.ApplicationID(application))
			if diameter.ApplicationID(application) == gx.Application {
				rule.Applications = append(rule.Applications, recovery.Application)
			}
		}
		access.Rules = append(access.Rules, rule)
	}
	for _, route := range c.Diameter.Routes {
		access.Routes = append(access.Routes, peer.Route(route))
	}
	return access
}

// Peers returns the rules that are in force.
func (r *Roll) Peers() []config.Peer {
	if table := r.rules.Load(); table != nil {
		return table.all[table.current:]
	}
	return nil
}

// RuleFor returns the rule that lets a connected peer in.
func (r *Roll) RuleFor(p *peer.Peer) *config.Peer {
	id := p.Rule().ID // first, so that the table is at least as new
	return &r.rules.Load().all[id]
}

// Named lists the hosts that the rules name one by one, and not by a pattern.
func (r *Roll) Named() (hosts []string) {
	for _, p := range r.Peers() {
		if !strings.ContainsAny(p.Host, "*?[") {
			hosts = append(hosts, strings.ToLower(p.Host))
		}
	}
	slices.Sort(hosts)
	return slices.Compact(hosts)
}
