package h248_test

import (
	"context"
	"errors"
	"io"
	"net"
	"net/netip"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/tollgate/tollgate/h248"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

var (
	loopback = netip.MustParseAddr("127.0.0.1")
	ping     = h248.OnRoot(h248.Command{Verb: h248.AuditValue, Audit: &h248.Audit{}})
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func start(t *testing.T, tcp bool, c h248.Config) (*h248.Endpoint, h248.Address) {
	t.Helper()
	if c.MID = "us"; c.Admit == nil {
		c.Admit = func(h248.Address) bool { return true }
	}
	e := h248.New(c)
	t.Cleanup(e.Close)
	address, err := e.Listen(h248.Address{TCP: tcp, IP: loopback})
	must(t, err)
	return e, address
}

// A script is the other end, in literal text over UDP.
type script struct {
	*net.UDPConn
	t *testing.T
}

func dial(t *testing.T, to h248.Address) script {
	t.Helper()
	conn, err := net.DialUDP("udp", nil, net.UDPAddrFromAddrPort(to.AddrPort()))
	must(t, err)
	t.Cleanup(func() { _ = conn.Close() })
	return script{conn, t}
}

func (s script) say(body string) {
	s.t.Helper()
	_, err := s.Write([]byte("!/3 them " + body))
	must(s.t, err)
}

func (s script) next() string {
	s.t.Helper()
	must(s.t, s.SetReadDeadline(time.Now().Add(10*time.Second)))
	buffer := make([]byte, h248.MaxMessage)
	n, err := s.Read(buffer)
	must(s.t, err)
	_, body, _ := strings.Cut(string(buffer[:n]), " us\n")
	return body
}

func (s script) hears(want string) {
	s.t.Helper()
	if got := s.next(); !strings.HasPrefix(got, want) {
		s.t.Fatalf("got %s, want %s", got, want)
	}
}

// counting replies with the number of requests that it has run, as a context id.
func counting(before func()) func(*h248.Link, *h248.Transaction) h248.Transaction {
	var runs atomic.Uint32
	return func(*h248.Link, *h248.Transaction) h248.Transaction {
		before()
		return h248.Transaction{Actions: []h248.Action{{Context: h248.ContextID(runs.Add(1))}}}
	}
}

func TestARequestRunsAtMostOnce(t *testing.T) {
	gate := make(chan struct{})
	_, address := start(t, false, h248.Config{Handle: counting(func() { <-gate }), Provisional: time.Hour})
	peer := dial(t, address)
	peer.say("T=7{C=1{S=a}}")
	peer.say("T=7{C=1{S=a}}")
	peer.hears("PN=7{}")
	close(gate)
	peer.hears("P=7{IA,C=1}")
	peer.say("T=7{C=1{S=a}}")
	peer.hears("P=7{IA,C=1}")
	peer.say("K{6-7}")
	peer.say("T=7{C=1{S=a}}") // dropped
	peer.say("T=8{C=1{S=a}} T=9{C=1{S=a,}}")
	got := []string{peer.next(), peer.next()}
	if slices.Sort(got); got[0] != "P=8{C=2}" || !strings.HasPrefix(got[1], "P=9{ER=422") {
		t.Errorf("%q", got)
	}
}

func TestSlowWorkSendsPendingUnasked(t *testing.T) {
	gate := make(chan struct{})
	defer close(gate)
	_, address := start(t, false, h248.Config{Handle: counting(func() { <-gate }), Provisional: time.Millisecond})
	peer := dial(t, address)
	peer.say("T=1{C=1{S=a}}")
	peer.hears("PN=1{}")
}

func TestARestartedGatewayMayReuseItsIDs(t *testing.T) {
	_, address := start(t, false, h248.Config{Handle: counting(func() {})})
	peer := dial(t, address)
	for _, step := range [][2]string{
		{`T=1{C=-{SC=ROOT{SV{MT=RS,RE="901",20260101T00000000}}}}`, "P=1{C=1}"},
		{`T=2{C=1{N=a{OE=1{g/cause}}}}`, "P=2{C=2}"},
		{`T=1{C=-{SC=ROOT{SV{MT=RS,RE="901",20260101T00000000}}}}`, "P=1{C=1}"},
		{`T=1{C=-{SC=ROOT{SV{MT=RS,RE="901",20260101T00000900}}}}`, "P=1{C=3}"},
		{`T=2{C=1{N=a{OE=1{g/cause}}}}`, "P=2{C=4}"},
	} {
		peer.say(step[0])
		peer.hears(step[1])
	}
}

func TestStrangersAndNewerVersionsAreRefused(t *testing.T) {
	var open atomic.Bool
	c := h248.Config{Handle: counting(func() {}), Admit: func(h248.Address) bool { return open.Load() }}
	_, address := start(t, false, c)
	peer := dial(t, address)
	peer.say("T=1{C=1{S=a}}")
	peer.hears("P=1{ER=504{}}")

	_, overTCP := start(t, true, c)
	stream, err := net.DialTCP("tcp", nil, net.TCPAddrFromAddrPort(overTCP.AddrPort()))
	must(t, err)
	defer stream.Close()
	if n, _ := io.Copy(io.Discard, stream); n != 0 {
		t.Errorf("a stranger got %d octets", n)
	}

	open.Store(true)
	_, err = peer.Write([]byte("!/4 them T=1{C=1{S=a}}"))
	must(t, err)
	peer.hears("P=1{ER=406")
	peer.say("T=1{C=1{S=a}}")
	peer.hears("P=1{C=1}")
}

func TestTPKTCountsItsHeader(t *testing.T) {
	_, address := start(t, true, h248.Config{Handle: counting(func() {})})
	stream, err := net.DialTCP("tcp", nil, net.TCPAddrFromAddrPort(address.AddrPort()))
	must(t, err)
	defer stream.Close()
	for _, part := range []string{"\x03\x00\x00\x04\x03\x00", "\x00\x17!/1 m T=1{C=1", "{S=a}}"} {
		_, err = stream.Write([]byte(part))
		must(t, err)
	}
	const want = "\x03\x00\x00\x13!/1 us\nP=1{C=1}"
	got := make([]byte, len(want))
	if _, err = io.ReadFull(stream, got); err != nil || string(got) != want {
		t.Errorf("%q, %v", got, err)
	}
}

func TestSendingRetransmitsAndHonoursPending(t *testing.T) {
	e, address := start(t, false, h248.Config{Retransmit: 10 * time.Millisecond})
	peer := dial(t, address)
	link, err := e.Dial(t.Context(), h248.Address{IP: loopback, Port: netip.MustParseAddrPort(peer.LocalAddr().String()).Port()})
	must(t, err)
	replies := make(chan h248.Transaction)
	go func() {
		reply, _ := e.Send(t.Context(), link, 3, ping)
		replies <- reply
	}()
	first := peer.next()
	peer.hears(first)
	id, _, _ := strings.Cut(first[len("T="):], "{")
	peer.say("PN=" + id + "{}")
	peer.say("P=" + id + "/2/&{IA,C=2}")
	peer.say("P=" + id + "/1{IA,C=1}")
	for _, want := range []string{"SM=" + id + "/2/&", "SM=" + id + "/1", "K{" + id + "}"} {
		got := peer.next()
		for got == first {
			got = peer.next()
		}
		if got != want {
			t.Fatalf("got %s, want %s", got, want)
		}
	}
	reply := <-replies
	if ids, err := reply.Contexts(); err != nil || !slices.Equal(ids, []h248.ContextID{1, 2}) {
		t.Errorf("%v, %v", ids, err)
	}
}

func TestSilenceIsAnError(t *testing.T) {
	e, address := start(t, false, h248.Config{Patience: 20 * time.Millisecond})
	link, err := e.Dial(t.Context(), h248.Address{IP: loopback, Port: netip.MustParseAddrPort(dial(t, address).LocalAddr().String()).Port()})
	must(t, err)
	if _, err := e.Send(context.Background(), link, 3, ping); !errors.Is(err, h248.ErrNoReply) {
		t.Error(err)
	}
}

func TestALongReplyIsSegmentedOrRefused(t *testing.T) {
	const contexts = 20_000
	list := func(*h248.Link, *h248.Transaction) (reply h248.Transaction) {
		for id := range h248.ContextID(contexts) {
			reply.Actions = append(reply.Actions, h248.Action{Context: id + 1, Commands: []h248.Command{{Verb: h248.AuditValue, Termination: h248.Root}}})
		}
		return reply
	}
	for _, tcp := range []bool{false, true} {
		_, gateway := start(t, tcp, h248.Config{Handle: list, Form: h248.Pretty})
		controller, _ := start(t, tcp, h248.Config{})
		link, err := controller.Dial(t.Context(), gateway)
		must(t, err)
		reply, err := controller.Send(t.Context(), link, 3, h248.ListContexts())
		must(t, err)
		if ids, err := reply.Contexts(); err != nil || len(ids) != contexts || !slices.IsSorted(ids) {
			t.Errorf("%d contexts, %v", len(ids), err)
		}
		reply, err = controller.Send(t.Context(), link, 2, h248.ListContexts())
		if must(t, err); reply.Error == nil || reply.Error.Code != h248.ReplyTooLarge {
			t.Error(reply.Error)
		}
	}
}
