package edge

import (
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/gx"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/diameter/recovery"
	"github.com/tollgate/tollgate/internal/config"
)

// A Roll is the peers that may connect, and those that have. A process's zones share one. The zero value has none.
type Roll struct {
	rules atomic.Pointer[ruleTable]
	mu    sync.Mutex
	met   map[string]Client // by lower-case host
}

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

// RuleOf returns the first rule whose pattern fits a host, or an empty one.
func (r *Roll) RuleOf(host string) *config.Peer {
	peers := r.Peers()
	for i := range peers {
		if peer.Match(peers[i].Host, host) {
			return &peers[i]
		}
	}
	return new(config.Peer)
}

// Self is a peer as the caller in its own capabilities exchange.
func (r *Roll) Self(p *peer.Peer) Caller {
	return Caller{Client: Client{Host: p.Host, Realm: p.Realm, Via: p.Host, StateID: p.StateID}, Rule: r.RuleFor(p)}
}

// Meet notes a peer that has connected.
func (r *Roll) Meet(p *peer.Peer) {
	const most = 1 << 16 // a pattern lets in any number of names
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.met == nil || len(r.met) == most {
		r.met = map[string]Client{}
	}
	r.met[strings.ToLower(p.Host)] = r.Self(p).Client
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
