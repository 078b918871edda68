package h248_test

import (
	"errors"
	"fmt"
	"io"
	"net"
	"net/netip"
	"strings"
	"testing"
	"time"

	"github.com/tollgate/tollgate/h248"
)

func TestNestingAndIDsAreBounded(t *testing.T) {
	for want, text := range map[string]func(more int) string{
		"nested more than 32 deep": func(more int) string {
			return "T=1{C=1{S=a" + strings.Repeat("{x", 30+more) + strings.Repeat("}", 32+more)
		},
		"is not a termination id": func(more int) string { return "T=1{C=1{S=" + strings.Repeat("a", 64+more) + "}}" },
	} {
		_, err := h248.Parse([]byte(header + text(0)))
		if _, past := h248.Parse([]byte(header + text(1))); err != nil || past == nil || !strings.Contains(past.Error(), want) {
			t.Errorf("at the limit %v, and past it %v; want %s", err, past, want)
		}
	}
}

func TestRequestsUnderWayAreBounded(t *testing.T) {
	gate := make(chan struct{})
	defer close(gate)
	_, address := start(t, false, h248.Config{Handle: counting(func() { <-gate }), Provisional: time.Hour})
	peer := dial(t, address)
	for id := range 1024 {
		request := fmt.Sprintf("T=%d{C=1{S=a}}", id)
		peer.say(request)
		peer.say(request)
		peer.hears(fmt.Sprintf("PN=%d{}", id))
	}
	peer.say("T=1024{C=1{S=a}}")
	peer.hears(fmt.Sprintf("P=1024{ER=%d", h248.Busy))
}

func TestConnectionsAreBounded(t *testing.T) {
	_, address := start(t, true, h248.Config{Handle: counting(func() {})})
	for n := range 257 {
		stream, err := net.DialTCP("tcp", nil, net.TCPAddrFromAddrPort(address.AddrPort()))
		must(t, err)
		defer stream.Close()
		must(t, stream.SetDeadline(time.Now().Add(10*time.Second)))
		if n < 256 {
			_, err = stream.Write([]byte("\x03\x00\x00\x17!/1 m T=1{C=1{S=a}}"))
			must(t, err)
		}
		if _, err := stream.Read(make([]byte, 1)); n < 256 && err != nil || n == 256 && !errors.Is(err, io.EOF) {
			t.Fatalf("connection %d: %v", n+1, err)
		}
	}
}

func TestSendingIsBounded(t *testing.T) {
	e, address := start(t, false, h248.Config{Patience: time.Minute})
	peer := dial(t, address)
	link, err := e.Dial(t.Context(), h248.Address{IP: loopback, Port: netip.MustParseAddrPort(peer.LocalAddr().String()).Port()})
	must(t, err)
	long := h248.OnRoot(h248.Command{Verb: h248.Modify, Other: []h248.Item{{Name: strings.Repeat("x", 65507)}}})
	if _, err := e.Send(t.Context(), link, 3, long); err == nil || !strings.Contains(err.Error(), "at most 65507") {
		t.Errorf("a long request gives %v", err)
	}
	failure := make(chan error)
	go func() {
		_, err := e.Send(t.Context(), link, 3, ping)
		failure <- err
	}()
	id, _, _ := strings.Cut(peer.next()[len("T="):], "{")
	for range 17 {
		peer.say("PN=" + id + "{}")
	}
	if err := <-failure; !errors.Is(err, h248.ErrNoReply) || !strings.Contains(err.Error(), "Pending 17 times") {
		t.Error(err)
	}
}
