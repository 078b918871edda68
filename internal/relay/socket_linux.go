package relay

import (
	"encoding/binary"
	"errors"
	"net/netip"
	"os"
	"sync"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"
)

// A handle is a bare descriptor. Go's own poller would wake a goroutine for each
// packet, and read once more to find the queue empty.
type handle struct{ fd int }

// Open binds a socket.
func Open(at netip.AddrPort, use Use) (*Socket, error) {
	family, level, transparent := unix.AF_INET6, unix.SOL_IPV6, unix.IPV6_TRANSPARENT
	var address unix.Sockaddr = &unix.SockaddrInet6{Port: int(at.Port()), Addr: at.Addr().As16()}
	if at.Addr().Is4() {
		family, level, transparent = unix.AF_INET, unix.SOL_IP, unix.IP_TRANSPARENT
		address = &unix.SockaddrInet4{Port: int(at.Port()), Addr: at.Addr().As4()}
	}
	fd, err := unix.Socket(family, unix.SOCK_DGRAM|unix.SOCK_NONBLOCK|unix.SOCK_CLOEXEC, 0)
	if err != nil {
		return nil, err
	}
	if use != Own {
		if err = unix.SetsockoptInt(fd, level, transparent, 1); errors.Is(err, unix.EPERM) {
			err = ErrNoPrivilege
		}
	}
	if use == Disguise && err == nil {
		err = errors.Join(unix.SetsockoptInt(fd, unix.SOL_SOCKET, unix.SO_REUSEADDR, 1), unix.SetsockoptInt(fd, unix.SOL_SOCKET, unix.SO_RCVBUF, 0))
	}
	if err == nil {
		err = unix.Bind(fd, address)
	}
	s := &Socket{Address: at, Use: use, handle: handle{fd}}
	if err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

// Close frees the port. No end may have the socket.
func (s *Socket) Close() { _ = unix.Close(s.fd) } // it is closed whatever that returns

func (s *Socket) mark() error {
	if s.Address.Addr().Is4() {
		return unix.SetsockoptInt(s.fd, unix.SOL_IP, unix.IP_TOS, int(s.dscp)<<2)
	}
	return unix.SetsockoptInt(s.fd, unix.SOL_IPV6, unix.IPV6_TCLASS, int(s.dscp)<<2)
}

// A sockaddr is the kernel's of either family. That of package unix is allocated for each call.
type sockaddr struct {
	family uint16
	port   [2]byte
	ipv4   [4]byte // or IPv6's flow label
	ipv6   [16]byte
	_      uint32
}

func (s *Socket) send(packet []byte, to netip.AddrPort) error {
	a := sockaddr{family: unix.AF_INET6}
	if binary.BigEndian.PutUint16(a.port[:], to.Port()); to.Addr().Is4() {
		a.family, a.ipv4 = unix.AF_INET, to.Addr().As4()
	} else {
		a.ipv6 = to.Addr().As16()
	}
	// The socket never blocks, so the scheduler need not be told.
	_, _, errno := unix.RawSyscall6(unix.SYS_SENDTO, uintptr(s.fd), uintptr(unsafe.Pointer(unsafe.SliceData(packet))), uintptr(len(packet)),
		0, uintptr(unsafe.Pointer(&a)), unsafe.Sizeof(a))
	if errno != 0 {
		return errno
	}
	return nil
}

func receive(fd int32, buffer []byte) (packet []byte, from netip.AddrPort, ok bool) {
	var a sockaddr
	size := uint32(unsafe.Sizeof(a))
	n, _, errno := unix.RawSyscall6(unix.SYS_RECVFROM, uintptr(fd), uintptr(unsafe.Pointer(&buffer[0])), uintptr(len(buffer)),
		0, uintptr(unsafe.Pointer(&a)), uintptr(unsafe.Pointer(&size)))
	if errno != 0 {
		return nil, from, false
	}
	ip := netip.AddrFrom16(a.ipv6)
	if a.family == unix.AF_INET {
		ip = netip.AddrFrom4(a.ipv4)
	}
	return buffer[:n], netip.AddrPortFrom(ip, binary.BigEndian.Uint16(a.port[:])), true
}

// A poller is an epoll set, which is itself watched by Go's poller. It is level
// triggered, so each round takes one packet from every port that has any, and
// a flood on one does not starve the others.
type poller struct {
	epoll   int
	file    *os.File
	flows   map[int32]*flow
	running sync.WaitGroup
}

func (w *worker) start() (err error) {
	if w.epoll, err = unix.EpollCreate1(unix.EPOLL_CLOEXEC); err != nil {
		return err
	}
	err = unix.SetNonblock(w.epoll, true)
	w.file, w.flows = os.NewFile(uintptr(w.epoll), "epoll"), map[int32]*flow{}
	raw, badFile := w.file.SyscallConn()
	if err = errors.Join(err, badFile); err != nil {
		return errors.Join(err, w.file.Close())
	}
	events, buffer := make([]unix.EpollEvent, 128), make([]byte, maxDatagram)
	busy := func(uintptr) bool { return w.round(events, buffer) }
	w.running.Go(func() {
		for raw.Read(busy) == nil { //nolint:revive // the work is in busy, and Read waits while there is none
		}
	})
	return nil
}

// round reports whether there was anything to do.
func (w *worker) round(events []unix.EpollEvent, buffer []byte) bool {
	n, _, errno := unix.RawSyscall6(unix.SYS_EPOLL_PWAIT, uintptr(w.epoll), uintptr(unsafe.Pointer(&events[0])), uintptr(len(events)), 0, 0, 0)
	if errno != 0 || n == 0 {
		return errno == unix.EINTR
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	now := time.Since(w.epoch)
	for _, event := range events[:n] {
		if f := w.flows[event.Fd]; f != nil {
			if packet, from, ok := receive(event.Fd, buffer); ok {
				f.take(packet, from, now)
			}
		}
	}
	return true
}

func (w *worker) watch(s *Socket, f *flow) error {
	w.flows[int32(s.fd)] = f
	return unix.EpollCtl(w.epoll, unix.EPOLL_CTL_ADD, s.fd, &unix.EpollEvent{Events: unix.EPOLLIN, Fd: int32(s.fd)})
}

func (w *worker) unwatch(s *Socket) {
	delete(w.flows, int32(s.fd))
	_ = unix.EpollCtl(w.epoll, unix.EPOLL_CTL_DEL, s.fd, nil) // it fails only if watch did
}

func (w *worker) stop() error {
	defer w.running.Wait()
	return w.file.Close()
}
