package ga

import (
	"bufio"
	"context"
	"math"
	"net"
	"net/netip"
	"slices"
	"time"

	"github.com/tollgate/tollgate/gtpp"
	"github.com/tollgate/tollgate/internal/config"
	"github.com/tollgate/tollgate/internal/trace"
)

// A State is what the sender knows of a CGF.
type State string

// The states. Records go to a CGF that is not down.
const (
	Untried State = "untried"
	Up      State = "up"
	Down    State = "down"
)

// A link is the way to one CGF. Its fields belong to the sender's loop.
type link struct {
	config.GaAddress
	traces  *trace.Hub
	state   State
	since   time.Time
	reason  string
	version uint8
	// next numbers the transfer requests. Echoes count apart, so that a long
	// outage does not take the numbers round past those that are in doubt.
	next, echoes uint16
	echo         attempt
	out          chan []byte
	hangup       chan struct{}
}

// An attempt is a request that is sent until it is answered.
type attempt struct {
	tries uint8
	due   time.Time
}

// An event is a message from a CGF, or the failure of its socket.
type event struct {
	link    *link
	message gtpp.Message
	answer  func(*gtpp.Message)
	err     error
}

// send never waits. What is dropped is sent again.
func (l *link) send(m *gtpp.Message) {
	if m == nil {
		return
	}
	select {
	case l.out <- frameOf(m):
	default:
	}
}

func tell(ctx context.Context, events chan<- event, e event) bool {
	select {
	case events <- e:
		return true
	case <-ctx.Done():
		return false
	}
}

// carry opens a socket whenever there is something to send and none is open.
func (l *link) carry(ctx context.Context, own netip.Addr, timeout time.Duration, events chan<- event) {
	dialer := net.Dialer{Timeout: timeout}
	if own.IsValid() && l.TCP {
		dialer.LocalAddr = &net.TCPAddr{IP: own.AsSlice()}
	} else if own.IsValid() {
		dialer.LocalAddr = &net.UDPAddr{IP: own.AsSlice()}
	}
	for {
		select {
		case <-ctx.Done():
			return
		case <-l.hangup:
		case frame := <-l.out:
			conn, err := dialer.DialContext(ctx, l.Network(), l.At.String())
			if err == nil {
				err = l.converse(ctx, conn, frame, events)
			}
			if err != nil {
				tell(ctx, events, event{link: l, err: err})
			}
		}
	}
}

func (l *link) converse(ctx context.Context, conn net.Conn, frame []byte, events chan<- event) error {
	ctx, stop := context.WithCancel(ctx)
	context.AfterFunc(ctx, func() { _ = conn.Close() })
	ended := make(chan error, 1)
	go func() {
		ended <- l.read(ctx, conn, events)
		close(ended)
	}()
	defer func() {
		stop()
		<-ended // the reader's error no longer matters
	}()
	for {
		_ = conn.SetWriteDeadline(time.Now().Add(writeTime)) // if it is closed, the write says so
		if _, err := conn.Write(tap{l.traces, conn.LocalAddr(), l.At}.pass(true, frame)); err != nil {
			return err
		}
		select {
		case frame = <-l.out:
		case err := <-ended:
			return err
		case <-l.hangup:
			return nil
		}
	}
}

func (l *link) read(ctx context.Context, conn net.Conn, events chan<- event) error {
	in, buffer := bufio.NewReader(conn), make([]byte, math.MaxUint16)
	next := func() ([]byte, error) {
		if l.TCP {
			return gtpp.ReadFrame(in)
		}
		n, err := conn.Read(buffer)
		return slices.Clone(buffer[:n]), err
	}
	for {
		frame, err := next()
		if err != nil {
			return err
		}
		if m, unreadable := gtpp.Parse(tap{l.traces, conn.LocalAddr(), l.At}.pass(false, frame)); unreadable == nil && !tell(ctx, events, event{link: l, message: m, answer: l.send}) {
			return ctx.Err()
		}
	}
}
