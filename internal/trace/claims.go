package trace

import (
	"cmp"
	"net/netip"
	"slices"
	"strings"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/juniper"
)

// Claims are the ways in which a message names a subscriber, on any interface.
type Claims struct {
	names     []avp.SubscriptionID
	lines     []string
	addresses []netip.Prefix
}

// ClaimsOf reads them from a message that need not be well formed.
func ClaimsOf(m diameter.Message) (c Claims) {
	c.gather(m.Body, 0)
	return c
}

func (c *Claims) gather(g diameter.Group, depth int) {
	const deepest, most = 2, 16
	for a := range g.All() {
		if len(c.names)+len(c.lines)+len(c.addresses) == most {
			return
		}
		switch inner := diameter.Group(a.Data); a.Key {
		case avp.KeyUserName:
			c.name(avp.SubscriptionIDTypePrivate, a.Data)
		case avp.KeyTGPPIMSI:
			c.name(avp.SubscriptionIDTypeIMSI, a.Data)
		case avp.KeyCallingStationID:
			c.name(avp.SubscriptionIDTypeE164, a.Data)
		case avp.KeySubscriptionID:
			if data := avp.Text(inner, avp.KeySubscriptionIDData); data != juniper.NoIdentity {
				c.name(avp.SubscriptionIDType(avp.Uint32(inner, avp.KeySubscriptionIDType)), data)
			}
		case avp.KeyNASPortID:
			c.lines = append(c.lines, a.Data)
		case avp.KeyLogicalAccessID, avp.KeyJuniperAgentCircuitID: // many lines may share a port, so these count first
			c.lines = slices.Insert(c.lines, 0, a.Data)
		case avp.KeyFramedIPAddress, avp.KeyFramedIPv6Address:
			// On Gmb it is the multicast group.
			if address, err := a.BareAddress(); err == nil && !address.IsMulticast() {
				c.addresses = append(c.addresses, netip.PrefixFrom(address.Unmap(), address.Unmap().BitLen()))
			}
		case avp.KeyFramedIPv6Prefix, avp.KeyDelegatedIPv6Prefix:
			if prefix, err := a.IPv6Prefix(); err == nil && !prefix.Addr().IsMulticast() {
				c.addresses = append(c.addresses, prefix.Masked())
			}
		case avp.KeyGloballyUniqueAddress, avp.KeyServiceInformation, avp.KeyPSInformation, avp.KeyMBMSInformation, avp.KeyPolicyRuleInstall, avp.KeyPolicyRuleDefinition, avp.KeyTrafficFlow:
			if depth < deepest {
				c.gather(inner, depth+1)
			}
		}
	}
}

func (c *Claims) name(kind avp.SubscriptionIDType, value string) {
	c.names = append(c.names, avp.SubscriptionID{SubscriptionIDType: kind, SubscriptionIDData: value})
}

func (c *Claims) named(known *catalog.Catalog) *catalog.Subscriber { return c.On(known, "") }

// On returns the subscriber whom a name gives, or a line as a router has it, or nil.
func (c *Claims) On(known *catalog.Catalog, router string) *catalog.Subscriber {
	for _, id := range c.names {
		if s := known.SubscriberBy(id.SubscriptionIDType, id.SubscriptionIDData); s != nil {
			return s
		}
	}
	for _, line := range c.lines {
		only, count := known.SubscriberOn(router, line)
		if router == "" || count == 0 {
			only, _ = known.SubscriberOnAny(line)
		}
		if only != nil {
			return only
		}
	}
	return nil
}

// Owner names the subscriber as far as the catalog alone can tell, or nobody.
func (c *Claims) Owner(known *catalog.Catalog) string {
	found := c.named(known)
	for _, address := range c.addresses {
		at, _ := known.SubscriberAt("", address)
		found = cmp.Or(found, at)
	}
	return cmp.Or(found, new(catalog.Subscriber)).Name
}

func (c *Claims) words() (words []string) {
	for _, id := range c.names {
		words = append(words, id.SubscriptionIDData)
	}
	for _, address := range c.addresses {
		words = append(words, catalog.Address{Prefix: address}.String())
	}
	return slices.Concat(words, c.lines)
}

func (c *Claims) String() string { return strings.Join(c.words(), ", ") }
