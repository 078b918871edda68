package peer_test

import (
	"context"
	"net"
	"net/netip"
	"strconv"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/gq"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/diameter/rx"
	"github.com/tollgate/tollgate/internal/wiretest"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

const (
	realm      = wiretest.Realm
	serverHost = "m." + realm
	success    = avp.ResultSuccess
)

var loopback = []netip.Prefix{netip.MustParsePrefix("127.0.0.0/8"), netip.MustParsePrefix("::1/128")}

// A node answers every STR with success.
type node struct {
	*peer.Node
	t       *testing.T
	address peer.Address
}

func answerSTR(r *peer.Request) {
	var str gq.STR
	if r.Decode(&str) {
		r.Answer(&gq.STA{SessionID: str.SessionID, OriginHost: serverHost, OriginRealm: realm, ResultCode: diameter.Some(success.Code())})
	}
}

func newNode(t *testing.T, listen string, adjust func(*peer.Config)) *node {
	t.Helper()
	n := newIdleNode(t, listen, adjust)
	n.Connect()
	return n
}

func newIdleNode(t *testing.T, listen string, adjust func(*peer.Config)) *node {
	t.Helper()
	handlers := map[diameter.Command]peer.Handler{gq.CommandST: answerSTR}
	config := peer.Config{
		Host: serverHost, Realm: realm, Rules: []peer.Rule{{Host: "*." + realm, From: loopback}},
		Applications: []peer.Application{
			{ID: gq.Application, Vendor: avp.Vendor3GPP, SupportedVendors: []diameter.VendorID{avp.Vendor3GPP}, Handlers: handlers},
			{ID: rx.Application, Vendor: avp.Vendor3GPP, Handlers: handlers},
		},
	}
	if adjust != nil {
		adjust(&config)
	}
	n := &node{Node: peer.New(config), t: t}
	t.Cleanup(func() {
		ctx, cancel := context.WithTimeout(context.Background(), 50*time.Millisecond)
		defer cancel()
		n.Shutdown(ctx)
	})
	var err error
	if n.address, err = n.Listen(address(t, listen)); err != nil {
		t.Fatal(err)
	}
	return n
}

func newServer(t *testing.T, adjust func(*peer.Config)) *node {
	t.Helper()
	return newNode(t, "tcp://127.0.0.1:0", adjust)
}

func address(t *testing.T, s string) peer.Address {
	t.Helper()
	a, err := peer.ParseAddress(s)
	if err != nil {
		t.Fatal(err)
	}
	return a
}

// dialling makes a node dial a host at a listener.
func dialling(t *testing.T, host string, l wiretest.Listener) func(*peer.Config) {
	return func(c *peer.Config) {
		c.Rules = []peer.Rule{{Host: host, From: loopback, Connect: address(t, "tcp://"+l.Addr().String())}}
	}
}

func (n *node) hostPort() string {
	return net.JoinHostPort(n.address.Hosts[0], strconv.Itoa(int(n.address.Port)))
}

func (n *node) dial(name string) *wiretest.Conn {
	return wiretest.Dial(n.t, n.hostPort(), name+"."+realm)
}

func (n *node) wantStates(states ...peer.State) {
	n.t.Helper()
	wiretest.Eventually(n.t, "the peers' states", func() bool {
		peers := n.Peers()
		for i := range min(len(peers), len(states)) {
			if peers[i].State != states[i] {
				return false
			}
		}
		return len(peers) == len(states)
	})
}

func str() *gq.STR {
	return &gq.STR{SessionID: "s;1", OriginHost: "af." + realm, OriginRealm: realm, DestinationRealm: realm, AuthApplicationID: uint32(gq.Application)}
}
