//go:build !linux

package relay

import (
	"errors"
	"net"
	"net/netip"
	"sync"
	"time"

	"golang.org/x/sys/unix"
)

// A handle is read by a goroutine of its own.
type handle struct {
	conn *net.UDPConn
	flow *flow // under the worker's lock
}

// Open binds a socket.
func Open(at netip.AddrPort, use Use) (*Socket, error) {
	if use != Own {
		return nil, ErrNoPrivilege
	}
	conn, err := net.ListenUDP("udp", net.UDPAddrFromAddrPort(at))
	if err != nil {
		return nil, err
	}
	return &Socket{Address: at, handle: handle{conn: conn}}, nil
}

// Close frees the port. No end may have the socket.
func (s *Socket) Close() { _ = s.conn.Close() } // it is closed whatever that returns

func (s *Socket) mark() error {
	level, option := unix.IPPROTO_IPV6, unix.IPV6_TCLASS
	if s.Address.Addr().Is4() {
		level, option = unix.IPPROTO_IP, unix.IP_TOS
	}
	raw, err := s.conn.SyscallConn()
	if err != nil {
		return err
	}
	closed := raw.Control(func(fd uintptr) { err = unix.SetsockoptInt(int(fd), level, option, int(s.dscp)<<2) })
	return errors.Join(err, closed)
}

func (s *Socket) send(packet []byte, to netip.AddrPort) error {
	_, err := s.conn.WriteToUDPAddrPort(packet, to)
	return err
}

type poller struct{ running sync.WaitGroup }

func (*worker) start() error { return nil }

func (w *worker) watch(s *Socket, f *flow) error {
	s.flow = f
	w.running.Go(func() {
		buffer := make([]byte, maxDatagram)
		for {
			n, from, err := s.conn.ReadFromUDPAddrPort(buffer)
			if errors.Is(err, net.ErrClosed) {
				return
			}
			w.mu.Lock()
			if err == nil && s.flow != nil {
				s.flow.take(buffer[:n], netip.AddrPortFrom(from.Addr().Unmap(), from.Port()), time.Since(w.epoch))
			}
			w.mu.Unlock()
		}
	})
	return nil
}

func (*worker) unwatch(s *Socket) { s.flow = nil }

func (w *worker) stop() error {
	w.running.Wait()
	return nil
}
