package peer_test

import (
	"net/netip"
	"testing"
	"time"

	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/peer"
)

func TestStrangersHaveFewConnections(t *testing.T) {
	server := newServer(t, func(c *peer.Config) {
		c.Rules[0].From, c.HandshakeTimeout = []netip.Prefix{netip.MustParsePrefix("192.0.2.0/24")}, time.Hour
	})
	last := server.dial("stranger")
	for range 15 {
		last = server.dial("stranger")
	}
	server.dial("stranger").WantClosed()
	last.Want(last.CER(), avp.ResultUnknownPeer)
}
