package media

import (
	"net/netip"
	"slices"

	"github.com/tollgate/tollgate/diameter/avp"
)

// Anchors are a border gateway's part in a session.
type Anchors struct {
	// At has each component's [Component.Anchor].
	At       map[uint32]netip.AddrPort
	Latching bool
}

// Anchored returns the description with a gateway's addresses. They hold for every
// component, also one that the request which brought them does not name.
func (d Description) Anchored(a *Anchors) Description {
	if a == nil {
		return d
	}
	anchored := slices.Clone(d)
	for i := range anchored {
		if c := &anchored[i]; !c.Removed() && a.At[c.Number].IsValid() {
			c.Anchor, c.Latching = a.At[c.Number], a.Latching
		}
	}
	return anchored
}

// OnTheLine returns a flow with the addresses that its packets have between the
// subscriber, who has the given ones, and the border gateway.
func (c *Component) OnTheLine(flow Flow, ipv4, ipv6 netip.Prefix) Flow {
	if !c.Anchor.IsValid() {
		return flow
	}
	ip, own := c.Anchor.Addr(), ipv4
	if ip.Is6() {
		own = ipv6
	}
	far := Endpoint{Prefix: netip.PrefixFrom(ip, ip.BitLen()), Port: c.Anchor.Port()}
	if flow.Usage.Value == avp.FlowUsageRTCP {
		far.Port++
	}
	flow.Filters = slices.Clone(flow.Filters)
	for i, f := range flow.Filters {
		near := f.Near()
		if c.Latching || near.Prefix.IsValid() && near.Prefix.Addr().Is6() != ip.Is6() {
			near = Endpoint{Prefix: own}
		}
		if flow.Filters[i].From, flow.Filters[i].To = near, far; !f.Uplink {
			flow.Filters[i].From, flow.Filters[i].To = Endpoint{Prefix: far.Prefix}, near
		}
	}
	return flow
}
