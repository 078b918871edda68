// Package nft keeps gates, policers, marks and counters in one nftables table.
//
// Each gate is a chain. Gates whose filters name the same fields share a hash
// map from those fields to the chain, so a packet costs one look-up for each
// such shape, however many gates there are.
package nft

import (
	"cmp"
	"errors"
	"math/bits"
	"slices"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/internal/admission"
	"github.com/tollgate/tollgate/internal/media"
)

// MaxShapes bounds the look-ups for one packet, in both directions together. Half are kept for usual ones.
const MaxShapes = 128

// ErrNoPrivilege says that this process may not change nftables.
var ErrNoPrivilege = errors.New("changing nftables needs Linux, and CAP_NET_ADMIN in this network namespace; rcef.dry_run needs no privilege")

// A Gate is what happens to the packets of some filters, which go one way and
// share its limit. Where two fit a packet, the one whose precedence has fewer
// binary digits wins, then the narrower, an open one, the lower precedence, the older.
type Gate struct {
	Filters []media.Filter
	// Device, if given, is the interface of the only line whose packets fit.
	Device     string
	Shut       bool
	Limit      diameter.Optional[admission.Rate]
	DSCP       diameter.Optional[uint8]
	Precedence uint32

	chain string // in the table that has it
}

// A Shape is which fields a filter names, and when it is looked up.
type Shape struct {
	uplink, ipv6, device, protocol, fromPort, toPort bool
	// fragment says that it is for the later fragments of a datagram, which have no ports.
	fragment               bool
	rank, fromBits, toBits int
	// only is a protocol that is compared before the look-up, since a key has at most five fields.
	only diameter.Optional[byte]
}

// Shapes yields each filter's shape for each IP version that it fits.
func (g *Gate) Shapes(yield func(Shape, media.Filter) bool) {
	for _, f := range g.Filters {
		for _, ipv6 := range []bool{false, true} {
			shape := Shape{
				uplink: f.Uplink, ipv6: ipv6, device: g.Device != "", protocol: f.Protocol != media.AnyProtocol, fromPort: f.From.Port != 0, toPort: f.To.Port != 0,
				rank: bits.Len32(g.Precedence), fromBits: max(f.From.Prefix.Bits(), 0), toBits: max(f.To.Prefix.Bits(), 0),
			}
			if shape.device && shape.protocol && shape.fromPort && shape.toPort && shape.fromBits > 0 && shape.toBits > 0 {
				shape.only = diameter.Some(byte(f.Protocol))
			}
			if known := cmp.Or(f.From.Prefix, f.To.Prefix); (!known.IsValid() || known.Addr().Is6() == ipv6) && !yield(shape, f) {
				return
			}
		}
	}
}

// IsUsual reports whether each end is any address, a host or an IPv6 subscriber's prefix.
func (s Shape) IsUsual() bool {
	usual := []int{0, 32}
	if s.ipv6 {
		usual = []int{0, 48, 56, 64, 128}
	}
	return slices.Contains(usual, s.fromBits) && slices.Contains(usual, s.toBits)
}

// Counts are what a gate has passed, and what its policer has dropped.
type Counts struct {
	Packets uint64 `json:"packets"`
	Octets  uint64 `json:"octets"`
	Dropped uint64 `json:"dropped_packets"`
}
