package peer_test

import (
	"errors"
	"net"
	"net/netip"
	"os"
	"slices"
	"testing"

	"github.com/ishidawataru/sctp"
	"golang.org/x/sys/unix"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/base"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/internal/wiretest"
)

func kernelHasSCTP() bool {
	fd, err := unix.Socket(unix.AF_INET, unix.SOCK_STREAM, unix.IPPROTO_SCTP)
	return err == nil && unix.Close(fd) == nil
}

func needSCTP(t *testing.T) {
	t.Helper()
	if !kernelHasSCTP() && os.Getenv("TOLLGATE_GUEST") == "" {
		t.Skip("this kernel has no SCTP; TestSCTPInGuestKernel in package test runs this in one that has")
	}
}

func TestKernelWithoutSCTPSaysSo(t *testing.T) {
	n := peer.New(peer.Config{Host: serverHost, Realm: realm})
	defer n.Shutdown(t.Context())
	if _, err := n.Listen(address(t, "sctp://127.0.0.1:0")); errors.Is(err, peer.ErrNoSCTP) == kernelHasSCTP() {
		t.Errorf("the kernel has SCTP: %v; listening gives: %v", kernelHasSCTP(), err)
	}
}

func TestSCTPBetweenNodes(t *testing.T) {
	needSCTP(t)
	for _, listen := range []string{"sctp://127.0.0.1:0", "sctp://127.0.0.1,127.0.0.2:0", "sctp://[::1]:0"} {
		t.Run(listen, func(t *testing.T) { exchangeBetweenNodes(t, listen) })
	}
}

// The client is the sctp package's own, which shows the association's
// addresses, and each message's bounds and payload id.
func TestSCTPOnTheWire(t *testing.T) {
	needSCTP(t)
	server := newNode(t, "sctp://127.0.0.1,127.0.0.2:0", nil)
	socket, err := sctp.DialSCTP("sctp4", nil, &sctp.SCTPAddr{IPAddrs: []net.IPAddr{{IP: net.IPv4(127, 0, 0, 2)}}, Port: int(server.address.Port)})
	if err != nil {
		t.Fatal(err)
	}
	conn := wiretest.Wrap(t, socket, "af."+realm)
	if err := socket.SubscribeEvents(sctp.SCTP_EVENT_DATA_IO); err != nil {
		t.Fatal(err)
	}
	read := func() diameter.Message {
		buffer := make([]byte, 4096)
		n, info, err := socket.SCTPRead(buffer)
		if err != nil || info.PPID != 46 {
			t.Fatalf("read %+v, %v", info, err)
		}
		m, err := diameter.Parse(buffer[:n])
		if err != nil {
			t.Fatal(err)
		}
		return m
	}
	conn.Send(conn.Number(conn.CER()).Bytes())
	var cea base.CEA
	if err := cea.Decode(read(), dict.Standard()); err != nil {
		t.Fatal(err)
	}
	slices.SortFunc(cea.HostIPAddress, netip.Addr.Compare)
	if !slices.Equal(cea.HostIPAddress, []netip.Addr{netip.MustParseAddr("127.0.0.1"), netip.MustParseAddr("127.0.0.2")}) {
		t.Errorf("CEA has the addresses %v", cea.HostIPAddress)
	}
	if remote, err := socket.SCTPRemoteAddr(0); err != nil || len(remote.IPAddrs) != 2 {
		t.Errorf("the association has the addresses %v, %v", remote, err)
	}
	const burst = 50
	conn.Send(slices.Repeat(conn.Number(str()).Bytes(), burst))
	for range burst {
		read()
	}
}
