package relay

import (
	"errors"
	"net/netip"
)

// A Socket is a bound UDP port.
type Socket struct {
	Address netip.AddrPort
	Use     Use
	dscp    uint8
	handle
}

// A Use is what a socket is opened for.
type Use int

const (
	// Own is on an address of this machine.
	Own Use = iota
	// Foreign takes packets that were meant for another host, and sends as that host.
	Foreign
	// Disguise only sends as another host. Several may have the same address.
	Disguise
)

// ErrNoPrivilege says that this process may not use other hosts' addresses.
var ErrNoPrivilege = errors.New("a transparent socket needs Linux, and CAP_NET_ADMIN or CAP_NET_RAW")
