// Package wiretest plays a Diameter peer one message at a time, for tests
// that need to send what a real node never would.
package wiretest

import (
	"encoding/binary"
	"errors"
	"io"
	"net"
	"net/netip"
	"os"
	"testing"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/base"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/diameter/gq"
	"github.com/tollgate/tollgate/diameter/ro"
	"github.com/tollgate/tollgate/diameter/rx"
)

// Patience is how long a test waits for something that must happen.
const Patience = 20 * time.Second

// Realm is that of every test node.
const Realm = "example.test"

// A Conn is a socket with no state machine.
type Conn struct {
	net.Conn
	Host string
	// Received has every message read so far.
	Received []diameter.Message
	t        testing.TB
	id       uint32
}

// Wrap takes over a socket until the test ends.
func Wrap(t testing.TB, socket net.Conn, host string) *Conn {
	t.Cleanup(func() { socket.Close() })
	return &Conn{Conn: socket, Host: host, t: t, id: uint32(time.Now().UnixNano())}
}

// Dial connects over TCP.
func Dial(t testing.TB, address, host string) *Conn {
	t.Helper()
	socket, err := new(net.Dialer).DialContext(t.Context(), "tcp", address)
	if err != nil {
		t.Fatal(err)
	}
	return Wrap(t, socket, host)
}

// A Listener waits for a node to dial.
type Listener struct {
	*net.TCPListener
	t testing.TB
}

// Listen takes a free port on loopback.
func Listen(t testing.TB) Listener {
	t.Helper()
	listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { listener.Close() })
	return Listener{listener, t}
}

// Next returns the next connection.
func (l Listener) Next(host string) *Conn {
	l.t.Helper()
	_ = l.SetDeadline(time.Now().Add(Patience)) // Accept fails too
	socket, err := l.Accept()
	if err != nil {
		l.t.Fatal(err)
	}
	return Wrap(l.t, socket, host)
}

// CER offers Gq', Rx and Ro.
func (c *Conn) CER() *base.CER {
	return &base.CER{
		OriginHost: c.Host, OriginRealm: Realm, HostIPAddress: []netip.Addr{netip.MustParseAddr("127.0.0.1")},
		VendorID: diameter.Some[uint32](0), ProductName: diameter.Some("wiretest"),
		AuthApplicationID: []uint32{uint32(gq.Application), uint32(rx.Application), uint32(ro.Application)},
	}
}

// Open exchanges capabilities.
func (c *Conn) Open() *Conn {
	c.t.Helper()
	c.Want(c.CER(), avp.ResultSuccess)
	return c
}

// Accept answers a CER that has been read.
func (c *Conn) Accept(cer diameter.Message) {
	c.t.Helper()
	c.Reply(cer, avp.ResultSuccess, Uint32(avp.KeyAuthApplicationID, uint32(gq.Application)))
}

// Number gives a request fresh ids.
func (c *Conn) Number(request diameter.Typed) diameter.Message {
	m := diameter.NewMessage(request)
	c.id++
	m.HopByHop, m.EndToEnd = c.id, c.id
	return m
}

// Send writes bytes as they are.
func (c *Conn) Send(b []byte) {
	c.t.Helper()
	if _, err := c.Write(b); err != nil {
		c.t.Fatal(err)
	}
}

// Want sends a request, and returns its answer, which must have the result.
func (c *Conn) Want(request diameter.Typed, result diameter.Result) diameter.Message {
	c.t.Helper()
	c.Send(c.Number(request).Bytes())
	return c.WantAnswer(result)
}

// WantAnswer reads an answer that must have the result, and the E bit if that calls for it.
func (c *Conn) WantAnswer(result diameter.Result) diameter.Message {
	c.t.Helper()
	m := c.Next()
	if m.IsRequest() || avp.ResultOf(m) != result || (m.Flags&diameter.FlagError != 0) != result.IsProtocolError() {
		c.t.Fatalf("want result %v, got\n%s", result, dict.Standard().Format(m))
	}
	return m
}

// WantRequest reads a request that must have the command.
func (c *Conn) WantRequest(command diameter.Command) diameter.Message {
	c.t.Helper()
	m := c.Next()
	if !m.IsRequest() || m.Command != command {
		c.t.Fatalf("want request %d, got\n%s", command, dict.Standard().Format(m))
	}
	return m
}

// Reply answers a request.
func (c *Conn) Reply(request diameter.Message, result diameter.Result, more ...diameter.AVP) {
	c.t.Helper()
	verdict := Uint32(avp.KeyResultCode, result.Code())
	if vendor := uint32(result.Vendor()); vendor != 0 {
		verdict = Text(avp.KeyExperimentalResult, string(diameter.NewGroup(Uint32(avp.KeyVendorID, vendor), Uint32(avp.KeyExperimentalResultCode, result.Code()))))
	}
	answer := diameter.Message{Header: request.Answer(), Body: diameter.NewGroup(
		verdict, Text(avp.KeyOriginHost, c.Host), Text(avp.KeyOriginRealm, Realm),
	) + diameter.NewGroup(more...)}
	if session := avp.Text(request.Body, avp.KeySessionID); session != "" {
		answer.Body = diameter.NewGroup(Text(avp.KeySessionID, session)) + answer.Body
	}
	if result.IsProtocolError() {
		answer.Flags |= diameter.FlagError
	}
	c.Send(answer.Bytes())
}

// Next reads a message.
func (c *Conn) Next() diameter.Message {
	c.t.Helper()
	m, err := c.read()
	if err != nil {
		c.t.Fatalf("%s: %v", c.Host, err)
	}
	return m
}

// WantClosed fails if anything but the end comes.
func (c *Conn) WantClosed() {
	c.t.Helper()
	if m, err := c.read(); err == nil || errors.Is(err, os.ErrDeadlineExceeded) {
		c.t.Fatalf("want the connection closed, got %v\n%s", err, dict.Standard().Format(m))
	}
}

func (c *Conn) read() (diameter.Message, error) {
	_ = c.SetReadDeadline(time.Now().Add(Patience)) // the read fails too
	b := make([]byte, diameter.HeaderLength)
	if _, err := io.ReadFull(c, b); err != nil {
		return diameter.Message{}, err
	}
	b = append(b, make([]byte, int(binary.BigEndian.Uint32(b)&diameter.MaxLength)-len(b))...)
	if _, err := io.ReadFull(c, b[diameter.HeaderLength:]); err != nil {
		return diameter.Message{}, err
	}
	m, err := diameter.Parse(b)
	c.Received = append(c.Received, m)
	return m, err
}

// Text makes an AVP with the M bit.
func Text(key diameter.Key, v string) diameter.AVP {
	return diameter.AVP{Key: key, Flags: diameter.FlagMandatory, Data: v}
}

// Uint32 makes an AVP with the M bit.
func Uint32(key diameter.Key, v uint32) diameter.AVP {
	return Text(key, string(binary.BigEndian.AppendUint32(nil, v)))
}

// Uint64 makes an AVP with the M bit.
func Uint64(key diameter.Key, v uint64) diameter.AVP {
	return Text(key, string(binary.BigEndian.AppendUint64(nil, v)))
}

// Eventually waits for something that gives no signal.
func Eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(Patience); !holds(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting for %s", what)
		}
	}
}

// Need skips a test whose peer is missing, except under `make check`.
func Need(t testing.TB, what string, missing error) {
	t.Helper()
	if missing != nil && os.Getenv("TOLLGATE_NEED_PEERS") != "" {
		t.Fatalf("%s is missing: %v", what, missing)
	} else if missing != nil {
		t.Skipf("%s is missing, and `make check` would install it: %v", what, missing)
	}
}
