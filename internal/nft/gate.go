// Package nft keeps gates, policers, marks and counters in one nftables table.
//
// Each gate is a chain. Gates whose filters name the same fields share a hash
// map from those fields to the chain, so a packet costs one look-up for each
// such shape, however many gates there are.
package nft

import (
	"errors"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/internal/admission"
	"github.com/tollgate/tollgate/internal/media"
)

// MaxShapes bounds the look-ups for one packet, in both directions together.
const MaxShapes = 64

// ErrNoPrivilege says that this process may not change nftables.
var ErrNoPrivilege = errors.New("changing nftables needs Linux, and CAP_NET_ADMIN in this network namespace; rcef.dry_run needs no privilege")

// A Gate is what happens to the packets of one filter and IP version. Of two
// with the same filter, an open one wins, then the lower precedence, then the older.
type Gate struct {
	Filter media.Filter
	IPv6   bool
	// Device, if given, is the only interface to which the packets may go.
	Device     string
	Shut       bool
	Limit      diameter.Optional[admission.Rate]
	DSCP       diameter.Optional[uint8]
	Precedence uint32

	chain string // in the table that has it
}

// A Shape is which fields a filter names.
type Shape struct {
	uplink, ipv6, device, protocol, fromPort, toPort bool
	fromBits, toBits                                 int
}

// Shape returns the gate's.
func (g *Gate) Shape() Shape {
	f := &g.Filter
	return Shape{
		uplink: f.Uplink, ipv6: g.IPv6, device: g.Device != "", protocol: f.Protocol != media.AnyProtocol,
		fromPort: f.From.Port != 0, toPort: f.To.Port != 0, fromBits: max(f.From.Prefix.Bits(), 0), toBits: max(f.To.Prefix.Bits(), 0),
	}
}

// Counts are what a gate has passed, and what its policer has dropped.
type Counts struct {
	Packets uint64 `json:"packets"`
	Octets  uint64 `json:"octets"`
	Dropped uint64 `json:"dropped_packets"`
}
