package peer

import (
	"context"
	"encoding/binary"
	"errors"
	"net"
	"net/netip"
	"os"
	"time"

	"github.com/ishidawataru/sctp"
	"golang.org/x/sys/unix"

	"github.com/tollgate/tollgate/diameter"
)

// The sockets are of the one-to-one style, which package net can poll as it
// does TCP. That gives deadlines, which the sctp package's own types lack.

// payloadProtocol is Diameter's SCTP payload protocol id (RFC 6733 §2.1.1).
const payloadProtocol = 46

// openSCTP makes a socket that suits the address. Accepted sockets inherit
// its options.
func openSCTP(ctx context.Context, a Address) (fd int, resolved *sctp.SCTPAddr, err error) {
	family, resolved := unix.AF_INET, &sctp.SCTPAddr{Port: int(a.Port)}
	for _, host := range a.Hosts {
		ips, err := net.DefaultResolver.LookupIPAddr(ctx, host)
		if err != nil {
			return 0, nil, err
		}
		if ips[0].IP.To4() == nil {
			family = unix.AF_INET6
		}
		resolved.IPAddrs = append(resolved.IPAddrs, ips[0])
	}
	fd, err = unix.Socket(family, unix.SOCK_STREAM|unix.SOCK_NONBLOCK|unix.SOCK_CLOEXEC, unix.IPPROTO_SCTP)
	if errors.Is(err, unix.EPROTONOSUPPORT) || errors.Is(err, unix.ESOCKTNOSUPPORT) {
		return 0, nil, ErrNoSCTP
	} else if err != nil {
		return 0, nil, os.NewSyscallError("socket", err)
	}
	// The kernel passes the id on as it is, so it must be in network order.
	id := binary.NativeEndian.Uint32(binary.BigEndian.AppendUint32(nil, payloadProtocol))
	if err := errors.Join(
		sctp.NewSCTPConn(fd, nil).SetDefaultSentParam(&sctp.SndRcvInfo{PPID: id}),
		unix.SetsockoptInt(fd, unix.IPPROTO_SCTP, sctp.SCTP_NODELAY, 1),
		unix.SetsockoptInt(fd, unix.SOL_SOCKET, unix.SO_REUSEADDR, 1),
	); err != nil {
		return 0, nil, errors.Join(err, unix.Close(fd))
	}
	return fd, resolved, nil
}

func listenSCTP(ctx context.Context, a Address) (net.Listener, error) {
	fd, local, err := openSCTP(ctx, a)
	if err != nil {
		return nil, err
	}
	file := os.NewFile(uintptr(fd), a.String())
	defer file.Close()
	if err := sctp.SCTPBind(fd, local, sctp.SCTP_BINDX_ADD_ADDR); err != nil {
		return nil, os.NewSyscallError("bind", err)
	}
	if err := unix.Listen(fd, unix.SOMAXCONN); err != nil {
		return nil, os.NewSyscallError("listen", err)
	}
	listener, err := net.FileListener(file)
	if err != nil {
		return nil, err
	}
	return sctpListener{listener}, nil
}

func dialSCTP(ctx context.Context, a Address) (net.Conn, error) {
	fd, remote, err := openSCTP(ctx, a)
	if err != nil {
		return nil, err
	}
	file := os.NewFile(uintptr(fd), a.String())
	defer file.Close()
	if _, err := sctp.SCTPConnect(fd, remote); err != nil && !errors.Is(err, unix.EINPROGRESS) {
		return nil, os.NewSyscallError("connect", err)
	}
	defer context.AfterFunc(ctx, func() { _ = file.SetDeadline(time.Now()) })()
	if err := awaitAssociation(file); err != nil {
		return nil, os.NewSyscallError("connect", err)
	}
	socket, err := net.FileConn(file)
	if err != nil {
		return nil, err
	}
	return newSCTPConn(socket)
}

func awaitAssociation(file *os.File) error {
	raw, err := file.SyscallConn()
	if err != nil {
		return err
	}
	var failure error
	err = raw.Write(func(fd uintptr) bool {
		if errno, _ := unix.GetsockoptInt(int(fd), unix.SOL_SOCKET, unix.SO_ERROR); errno != 0 {
			failure = unix.Errno(errno)
			return true
		}
		_, err := unix.Getpeername(int(fd))
		return err == nil
	})
	return errors.Join(err, failure)
}

type sctpListener struct{ net.Listener }

func (l sctpListener) Accept() (net.Conn, error) {
	socket, err := l.Listener.Accept()
	if err != nil {
		return nil, err
	}
	return newSCTPConn(socket)
}

type sctpConn struct{ *net.TCPConn }

func newSCTPConn(socket net.Conn) (net.Conn, error) {
	stream, ok := socket.(*net.TCPConn)
	if !ok {
		return nil, errors.Join(errors.New("the SCTP socket is not a stream"), socket.Close())
	}
	return sctpConn{stream}, nil
}

// Write takes whole Diameter messages, and sends each as an SCTP message.
func (c sctpConn) Write(b []byte) (int, error) {
	written := 0
	for written < len(b) {
		length := int(binary.BigEndian.Uint32(b[written:]) & diameter.MaxLength)
		if _, err := c.TCPConn.Write(b[written : written+length]); err != nil {
			return written, err
		}
		written += length
	}
	return written, nil
}

func (c sctpConn) localAddresses() []netip.Addr {
	var addresses []netip.Addr
	if raw, err := c.SyscallConn(); err == nil {
		_ = raw.Control(func(fd uintptr) {
			if bound, err := sctp.NewSCTPConn(int(fd), nil).SCTPLocalAddr(0); err == nil {
				for _, ip := range bound.IPAddrs {
					address, _ := netip.AddrFromSlice(ip.IP)
					addresses = append(addresses, address.Unmap())
				}
			}
		})
	}
	if len(addresses) == 0 {
		return localAddresses(c.TCPConn)
	}
	return addresses
}
