package racf

import (
	"net/netip"
	"slices"
	"strings"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/edge"
)

// A Location is a Globally-Unique-Address.
type Location struct {
	IPv4, IPv6 netip.Prefix
	Realm      string
}

func (l Location) isGiven() bool { return l.IPv4.IsValid() || l.IPv6.IsValid() }

// Address is the one of an IP version, or the zero value.
func (l Location) Address(ipv6 bool) netip.Prefix {
	if ipv6 {
		return l.IPv6
	}
	return l.IPv4
}

func (l Location) prefixes() []netip.Prefix {
	return slices.DeleteFunc([]netip.Prefix{l.IPv4, l.IPv6}, func(p netip.Prefix) bool { return !p.IsValid() })
}

func (l Location) addresses() string {
	var list []string
	for _, address := range l.prefixes() {
		list = append(list, catalog.Address{Prefix: address}.String())
	}
	return strings.Join(list, " or ")
}

// LocationOf reads the AVPs of an address.
func LocationOf(address diameter.Optional[netip.Addr], prefix diameter.Optional[netip.Prefix], realm string) Location {
	l := Location{IPv6: prefix.Value.Masked(), Realm: realm}
	switch addr := address.Value.Unmap(); {
	case addr.Is4():
		l.IPv4 = netip.PrefixFrom(addr, addr.BitLen())
	case addr.Is6() && !prefix.Present: // not what the AVP is for, but plain enough
		l.IPv6 = netip.PrefixFrom(addr, addr.BitLen())
	}
	return l
}

// AVP is the location as Globally-Unique-Address.
func (l Location) AVP() diameter.Optional[avp.GloballyUniqueAddress] {
	return diameter.Optional[avp.GloballyUniqueAddress]{Present: l.isGiven(), Value: avp.GloballyUniqueAddress{
		FramedIPAddress:  diameter.Optional[netip.Addr]{Value: l.IPv4.Addr(), Present: l.IPv4.IsValid()},
		FramedIPv6Prefix: diameter.Optional[netip.Prefix]{Value: l.IPv6, Present: l.IPv6.IsValid()}, AddressRealm: edge.Given(l.Realm),
	}}
}
