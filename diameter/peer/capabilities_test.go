package peer_test

import (
	"crypto/tls"
	"net/netip"
	"slices"
	"testing"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/base"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/diameter/gq"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/diameter/rx"
	"github.com/tollgate/tollgate/internal/wiretest"
)

func TestWhoIsLetIn(t *testing.T) {
	server := newServer(t, func(c *peer.Config) {
		c.Rules = []peer.Rule{
			{Host: "far." + realm, From: []netip.Prefix{netip.MustParsePrefix("192.0.2.0/24")}},
			{Host: "rx." + realm, From: loopback, Applications: []diameter.ApplicationID{rx.Application}},
			{Host: "secure." + realm, From: loopback, TLS: true},
			{Host: "lenient." + realm, From: loopback, Lenient: true},
			{Host: "af*." + realm, From: loopback},
		}
	})
	offer := func(ids ...uint32) func(*base.CER) { return func(c *base.CER) { c.AuthApplicationID = ids } }
	security := func(ids ...avp.InbandSecurityID) func(*base.CER) {
		return func(c *base.CER) { c.InbandSecurityID = ids }
	}
	unknownAVP := func(c *base.CER) { c.Extra = []diameter.AVP{wiretest.Text(99999, "")} }
	for _, c := range []struct {
		host   string
		adjust func(*base.CER)
		want   diameter.Result
	}{
		{"stranger", nil, avp.ResultUnknownPeer},
		{"far", nil, avp.ResultUnknownPeer},
		{"secure", nil, avp.ResultNoCommonSecurity},
		{"rx", offer(uint32(gq.Application)), avp.ResultNoCommonApplication},
		{"lenient", unknownAVP, success},
		{"af-unknown-avp", unknownAVP, avp.ResultAVPUnsupported},
		{"AF-upper-case", nil, success},
		{"af-no-address", func(c *base.CER) { c.HostIPAddress = nil }, success},
		{"af-nothing-shared", offer(5, 6), avp.ResultNoCommonApplication},
		{"af-some-unknown", offer(5, uint32(rx.Application)), success},
		{"af-relay", offer(uint32(diameter.ApplicationRelay)), success},
		{"af-inband-tls", security(avp.InbandSecurityIDTLS), avp.ResultNoCommonSecurity},
		{"af-inband-either", security(avp.InbandSecurityIDTLS, avp.InbandSecurityIDNoInbandSecurity), success},
		{"af-odd-group", func(c *base.CER) {
			c.AuthApplicationID, c.Extra = nil, []diameter.AVP{wiretest.Text(avp.KeyVendorSpecificApplicationID, string(diameter.NewGroup(
				wiretest.Uint32(avp.KeyAuthApplicationID, 5), wiretest.Uint32(avp.KeyAuthApplicationID, uint32(gq.Application)),
				wiretest.Uint32(avp.KeyVendorID, 13019), wiretest.Uint32(avp.KeySupportedVendorID, 1))))}
		}, success},
	} {
		t.Run(c.host, func(t *testing.T) {
			conn := wiretest.Dial(t, server.hostPort(), c.host+"."+realm)
			cer := conn.CER()
			if c.adjust != nil {
				c.adjust(cer)
			}
			if conn.Want(cer, c.want); c.want == success {
				conn.Want(str(), success)
			} else {
				conn.WantClosed()
			}
		})
	}
	server.dial("rx").Open().Want(str(), avp.ResultApplicationUnsupported)
}

func TestCEAListsApplicationsInBothForms(t *testing.T) {
	conn := newServer(t, func(c *peer.Config) { c.StateID = 7 }).dial("af")
	var cea base.CEA
	if err := cea.Decode(conn.Want(conn.CER(), success), dict.Standard()); err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(cea.AuthApplicationID, []uint32{16777222, 16777236}) || len(cea.VendorSpecificApplicationID) != 2 ||
		!slices.Equal(cea.SupportedVendorID, []uint32{10415}) || cea.OriginStateID.Value != 7 ||
		!slices.Equal(cea.HostIPAddress, []netip.Addr{netip.MustParseAddr("127.0.0.1")}) {
		t.Errorf("CEA is %+v", cea)
	}
}

func TestNothingIsServedBeforeCER(t *testing.T) {
	server := newServer(t, func(c *peer.Config) { c.HandshakeTimeout = 100 * time.Millisecond })
	early := server.dial("early")
	early.Send(early.Number(str()).Bytes())
	early.WantClosed()
	browser := server.dial("browser")
	browser.Send([]byte("GET / HTTP/1.1\r\nHost: example.test\r\n\r\n"))
	browser.WantClosed()
	server.dial("mute").WantClosed()
}

func TestConnectionLimit(t *testing.T) {
	server := newServer(t, func(c *peer.Config) { c.MaxConnections = 1 })
	first := server.dial("first").Open()
	server.dial("second").WantClosed()
	first.Want(str(), success)
}

func TestCertificateMustNameTheOriginHost(t *testing.T) {
	authority := wiretest.NewAuthority(t)
	server := newNode(t, "tls://127.0.0.1:0", func(c *peer.Config) { c.TLS = authority.Config(serverHost) })
	dial := func(config *tls.Config, host string) *wiretest.Conn {
		config.ServerName, config.RootCAs = serverHost, authority.Config(host).RootCAs
		return wiretest.Wrap(t, tls.Client(server.dial("").Conn, config), host)
	}
	honest := dial(authority.Config("af."+realm), "af."+realm)
	cer := honest.CER()
	cer.InbandSecurityID = []avp.InbandSecurityID{avp.InbandSecurityIDTLS}
	honest.Want(cer, success)

	impostor := dial(authority.Config("af."+realm), "other."+realm)
	impostor.Want(impostor.CER(), avp.ResultUnknownPeer)

	dial(wiretest.NewAuthority(t).Config("b."+realm), "b."+realm).WantClosed()
	dial(&tls.Config{MinVersion: tls.VersionTLS12}, "c."+realm).WantClosed()
}

// exchangeBetweenNodes has one node dial another, and send it a request.
func exchangeBetweenNodes(t *testing.T, listen string) {
	t.Helper()
	authority := wiretest.NewAuthority(t)
	server := newNode(t, listen, func(c *peer.Config) { c.TLS = authority.Config(serverHost) })
	client := newServer(t, func(c *peer.Config) {
		c.Host, c.TLS, c.Rules = "af."+realm, authority.Config("af."+realm), []peer.Rule{{Host: serverHost, Connect: server.address}}
	})
	client.wantStates(peer.Okay)
	if answer, err := client.Send(t.Context(), diameter.NewMessage(str())); err != nil || avp.ResultOf(answer) != success {
		t.Fatalf("got %v, %v", avp.ResultOf(answer), err)
	}
}

func TestTransports(t *testing.T) {
	for _, listen := range []string{"tcp://127.0.0.1:0", "tls://127.0.0.1:0", "tcp://[::1]:0", "tls://[::1]:0"} {
		t.Run(listen, func(t *testing.T) { exchangeBetweenNodes(t, listen) })
	}
}

func TestAddresses(t *testing.T) {
	for _, good := range []string{"tcp://192.0.2.1:3868", "tls://[::1]:5868", "sctp://192.0.2.1,[2001:db8::1]:3868", "tcp://dra.example.test:1"} {
		if back := address(t, good).String(); back != good {
			t.Errorf("%s came back as %s", good, back)
		}
	}
	for _, bad := range []string{"", "192.0.2.1:3868", "udp://a:1", "tcp://a", "tcp://:1", "tcp://a:70000", "tcp://a,b:1", "tcp://::1:1"} {
		if a, err := peer.ParseAddress(bad); err == nil {
			t.Errorf("%q was read as %v", bad, a)
		}
	}
}
