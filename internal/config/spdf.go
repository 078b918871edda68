package config

import (
	"cmp"
	"path"
	"slices"
	"time"

	"github.com/tollgate/tollgate/h248"
	"github.com/tollgate/tollgate/internal/ia"
	"github.com/tollgate/tollgate/internal/yamlfile"
)

// LocalGateway is the name of the gateway in this process.
const LocalGateway = "local"

// An Order says whom the SPDF asks first (TS 183 048 §4).
type Order string

// The orders.
const (
	RACFFirst Order = "racf-first"
	BGFFirst  Order = "bgf-first"
	Parallel  Order = "parallel"
)

// SPDF says which border gateways and RACFs there are, and which calls go to them.
type SPDF struct {
	// RACFs are asked on Rq. A session that fits none is admitted in this process.
	RACFs       []RACFRoute    `json:"racfs"`
	Order       Order          `json:"order"`
	Listen      []h248.Address `json:"listen"`
	ShortTokens bool           `json:"short_tokens"`
	Gateways    []Gateway      `json:"gateways"`
	Routes      []GatewayRoute `json:"routes"`
	// AnswerTimeout is how long a gateway or a RACF has to reply, and Heartbeat how often a gateway is asked to.
	AnswerTimeout time.Duration `json:"answer_timeout"`
	Heartbeat     time.Duration `json:"heartbeat"`
	// Grace is how long its calls outlive a gateway's silence.
	Grace time.Duration `json:"grace"`
	// Inactivity is how long a two-way call may carry nothing; zero is for ever.
	Inactivity time.Duration `json:"inactivity"`
}

// DefaultSPDF has the values of the keys that are left out.
func DefaultSPDF() SPDF {
	return SPDF{Order: RACFFirst, AnswerTimeout: 2 * time.Second, Heartbeat: 5 * time.Second, Grace: 30 * time.Second, Inactivity: time.Minute}
}

// A Gateway is a BGF in another process.
type Gateway struct {
	Name    string       `json:"name" need:"true"`
	Address h248.Address `json:"address" need:"true"`
	// Group is the second part of its termination ids.
	Group *uint16 `json:"group"`
	// Version is that of H.248, until the gateway has registered.
	Version uint8       `json:"version"`
	DSCP    ia.Spelling `json:"dscp"`
}

// A GatewayRoute leads calls to gateways. A condition that is left out fits all.
type GatewayRoute struct {
	Origin       string `json:"origin"`
	Application  string `json:"application"`
	ServiceClass string `json:"service_class"`
	AddressRealm string `json:"address_realm"`
	// Always takes calls that ask for no binding too, which then keep their addresses.
	Always bool `json:"always"`
	// Gateways are tried in order.
	Gateways []string `json:"gateways"`
	// Access and Core name the gateway's interfaces.
	Access string `json:"access"`
	Core   string `json:"core"`
}

func (c checker) spdf() {
	s := &c.SPDF
	c.oneOf("spdf.order", string(s.Order), string(RACFFirst), string(BGFFirst), string(Parallel))
	const shortest, longest = 100 * time.Millisecond, time.Minute
	c.require(s.AnswerTimeout >= shortest && s.AnswerTimeout <= longest, "spdf.answer_timeout", "it must be from %v to %v", shortest, longest)
	c.require(s.Heartbeat >= shortest && s.Heartbeat <= longest, "spdf.heartbeat", "it must be from %v to %v", shortest, longest)
	c.require(s.Inactivity%time.Second == 0 && s.Inactivity <= 24*time.Hour, "spdf.inactivity", "it must be whole seconds up to 24h, or 0s for never")
	var names []string
	if c.BGF.IsLocal() {
		names = append(names, LocalGateway)
	}
	section := c.file.Root.At("spdf")
	for i := range s.Gateways {
		g, node := &s.Gateways[i], section.At("gateways").Elements()[i]
		g.DSCP, g.Version, g.Group = c.spelling("spdf.gateways", g.DSCP), cmp.Or(g.Version, h248.LatestVersion), cmp.Or(g.Group, new(uint16(1)))
		c.reachable("spdf.gateways", g.Address, "spdf.listen", s.Listen)
		switch {
		case !domainName.MatchString(g.Name), g.Name == LocalGateway, slices.Contains(names, g.Name):
			c.file.Problemf(node.At("name"), "each gateway needs a name of its own, of letters, digits and hyphens, other than %s", LocalGateway)
		case g.Version > h248.LatestVersion:
			c.file.Problemf(node.At("version"), "version must be from 1 to %d", h248.LatestVersion)
		case slices.ContainsFunc(s.Gateways[:i], func(other Gateway) bool { return other.Address.Covers(g.Address) || g.Address.Covers(other.Address) }):
			c.file.Problemf(node.At("address"), "an earlier gateway could send from %v too, so the two cannot be told apart", g.Address)
		}
		names = append(names, g.Name)
	}
	if s.Routes == nil && len(names) > 0 {
		s.Routes = []GatewayRoute{{}}
	}
	for i := range s.Routes {
		node := c.file.Root.At("bgf", "interfaces")
		if section.Get("routes") != nil && i < len(section.At("routes").Elements()) {
			node = section.At("routes").Elements()[i]
		}
		c.route(&s.Routes[i], node, names)
	}
}

func (c checker) route(r *GatewayRoute, node *yamlfile.Node, gateways []string) {
	r.Access, r.Core = cmp.Or(r.Access, "access"), cmp.Or(r.Core, "core")
	if len(r.Gateways) == 0 {
		r.Gateways = gateways
	}
	if _, err := path.Match(r.Origin, ""); err != nil {
		c.file.Problemf(node.At("origin"), "%q is not a host name, or a pattern such as \"*.example.net\"", r.Origin)
	}
	if len(gateways) == 0 {
		c.file.Problemf(node, "a route needs a gateway; add a bgf section, or spdf.gateways")
		return
	}
	for _, name := range r.Gateways {
		if err := yamlfile.OneOf(name, gateways...); err != nil {
			c.file.Problemf(node.At("gateways"), "gateways: %v", err)
		}
	}
	for _, name := range []string{r.Access, r.Core} {
		if !interfaceName.MatchString(name) {
			c.file.Problemf(node, badInterfaceName, name)
		} else if slices.Contains(r.Gateways, LocalGateway) && c.BGF.IsLocal() && c.BGF.Interfaces[name] == nil {
			c.file.Problemf(node, "bgf.interfaces has no %s; add it, or name another with access and core in spdf.routes", name)
		}
	}
}
