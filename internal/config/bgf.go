package config

import (
	"cmp"
	"fmt"
	"net/netip"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/tollgate/tollgate/h248"
	"github.com/tollgate/tollgate/internal/ia"
)

// interfaceName is what fits a termination id, which has no case.
var interfaceName = regexp.MustCompile(`^[a-z][a-z0-9]{0,31}$`)

const badInterfaceName = "%q is not the name of an interface; use up to 32 small letters and digits, starting with a letter"

// BGF describes a border gateway in this process.
type BGF struct {
	// Interfaces have an IPv4 address, an IPv6 address or both.
	Interfaces map[string][]netip.Addr `json:"interfaces" need:"true"`
	Ports      PortRange               `json:"ports" need:"true"`
	// Hairpin lets a call go from one of its contexts straight into another.
	Hairpin bool `json:"hairpin"`
	// With Controllers it serves them over H.248, and not this process's SPDF.
	Controllers []h248.Address `json:"controllers"`
	Listen      []h248.Address `json:"listen"`
	// Failover is how long a gateway that has calls tries the controller that it has lost, before the next.
	Failover    time.Duration `json:"failover"`
	DSCP        ia.Spelling   `json:"dscp"`
	ShortTokens bool          `json:"short_tokens"`
}

// IsLocal reports whether there is a gateway for this process's SPDF.
func (b *BGF) IsLocal() bool { return b != nil && len(b.Controllers) == 0 }

// A PortRange is written as 20000-29999.
type PortRange struct{ First, Last uint16 }

// ParseText lets a YAML file hold a range.
func (r *PortRange) ParseText(s string) error {
	from, to, _ := strings.Cut(s, "-")
	first, badFirst := strconv.ParseUint(strings.TrimSpace(from), 10, 16)
	last, badLast := strconv.ParseUint(strings.TrimSpace(to), 10, 16)
	if badFirst != nil || badLast != nil || first == 0 || first >= last {
		return fmt.Errorf("%q is not a rising range of ports, such as 20000-29999", s)
	}
	if first+first%2 >= last {
		return fmt.Errorf("%q has no even port with the next one, which a stream needs", s)
	}
	*r = PortRange{uint16(first), uint16(last)}
	return nil
}

// Contains reports whether a port is in the range.
func (r PortRange) Contains(port uint16) bool { return port >= r.First && port <= r.Last }

func (c checker) bgf() {
	b := c.BGF
	if b == nil {
		return
	}
	c.require(len(b.Interfaces) > 0, "bgf.interfaces", "name at least one, as in {access: 192.0.2.10, core: 198.51.100.10}")
	for name, addresses := range b.Interfaces {
		key := "bgf.interfaces." + name
		c.require(interfaceName.MatchString(name), key, badInterfaceName, name)
		c.require(len(addresses) == 1 || len(addresses) == 2 && addresses[0].Is4() != addresses[1].Is4(), key, "give one IPv4 address, one IPv6 address, or one of each")
		for _, a := range addresses {
			c.require((a.IsGlobalUnicast() || a.IsLoopback()) && !a.Is4In6() && a.Zone() == "", key, "%v is not an address that can be put in SDP", a)
		}
	}
	b.DSCP, b.Failover = c.spelling("bgf.dscp", b.DSCP), cmp.Or(b.Failover, time.Minute)
	c.require(b.DSCP == ia.Plain || len(b.Controllers) > 0, "bgf.dscp", "it is only for bgf.controllers")
	c.require(len(b.Listen) == 0 || len(b.Controllers) > 0, "bgf.listen", "name those who may control the gateway in bgf.controllers")
	for _, controller := range b.Controllers {
		c.reachable("bgf.controllers", controller, "bgf.listen", b.Listen)
	}
}

func (c checker) spelling(key string, s ia.Spelling) ia.Spelling {
	s = cmp.Or(s, ia.Plain)
	c.oneOf(key, string(s), string(ia.Plain), string(ia.Octet), string(ia.Mirrored))
	return s
}

// reachable requires a socket of our own for a peer on UDP.
func (c checker) reachable(key string, peer h248.Address, listenKey string, listen []h248.Address) {
	c.require(!peer.IP.IsUnspecified() && peer.Port != 0, key, "%v is not the address of a peer", peer)
	c.require(peer.TCP || slices.ContainsFunc(listen, func(own h248.Address) bool {
		return !own.TCP && (own.IP.IsUnspecified() || own.IP.Is4() == peer.IP.Is4())
	}), key, "%v needs a udp:// address of the same IP version in %s", peer, listenKey)
}
