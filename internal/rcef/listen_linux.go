package rcef

import (
	"context"
	"encoding/binary"
	"errors"
	"os"

	"golang.org/x/net/bpf"
	"golang.org/x/sys/unix"
)

// reportFilter passes IGMP, and IPv6 with hop-by-hop options, which MLD has.
var reportFilter = []bpf.Instruction{
	bpf.LoadExtension{Num: bpf.ExtProto},
	bpf.JumpIf{Val: unix.ETH_P_IP, SkipFalse: 2},
	bpf.LoadAbsolute{Off: 9, Size: 1},
	bpf.JumpIf{Val: unix.IPPROTO_IGMP, SkipTrue: 3, SkipFalse: 4},
	bpf.JumpIf{Val: unix.ETH_P_IPV6, SkipFalse: 3},
	bpf.LoadAbsolute{Off: 6, Size: 1},
	bpf.JumpIf{Val: unix.IPPROTO_HOPOPTS, SkipFalse: 1},
	bpf.RetConstant{Val: 1 << 16},
	bpf.RetConstant{},
}

// listenForReports taps every interface, so that one that is added later is
// watched too. What it returns runs until the context ends.
func listenForReports(ctx context.Context) (listen func(take func(device string, packet []byte)), err error) {
	program, err := bpf.Assemble(reportFilter)
	if err != nil {
		return nil, err
	}
	var filter []unix.SockFilter
	for _, i := range program {
		filter = append(filter, unix.SockFilter{Code: i.Op, Jt: i.Jt, Jf: i.Jf, K: i.K})
	}
	fd, err := unix.Socket(unix.AF_PACKET, unix.SOCK_DGRAM|unix.SOCK_NONBLOCK|unix.SOCK_CLOEXEC, 0)
	if err != nil {
		return nil, err
	}
	file := os.NewFile(uintptr(fd), "reports")
	raw, err := file.SyscallConn()
	everything := binary.NativeEndian.Uint16(binary.BigEndian.AppendUint16(nil, unix.ETH_P_ALL))
	if err = errors.Join(err,
		unix.SetsockoptSockFprog(fd, unix.SOL_SOCKET, unix.SO_ATTACH_FILTER, &unix.SockFprog{Len: uint16(len(filter)), Filter: &filter[0]}),
		unix.SetsockoptInt(fd, unix.SOL_PACKET, unix.PACKET_IGNORE_OUTGOING, 1),
		unix.Bind(fd, &unix.SockaddrLinklayer{Protocol: everything}),
	); err != nil {
		return nil, errors.Join(err, file.Close())
	}
	context.AfterFunc(ctx, func() { _ = file.Close() }) // that ends the reading
	return func(take func(string, []byte)) {
		buffer := make([]byte, 1<<16)
		one := func(fd uintptr) bool {
			n, from, err := unix.Recvfrom(int(fd), buffer, 0)
			if link, ok := from.(*unix.SockaddrLinklayer); ok && err == nil {
				request, _ := unix.NewIfreq("") // it fails only for a name that is too long
				if request.SetUint32(uint32(link.Ifindex)); unix.IoctlIfreq(int(fd), unix.SIOCGIFNAME, request) == nil {
					take(request.Name(), buffer[:n])
				}
			}
			return !errors.Is(err, unix.EAGAIN)
		}
		for raw.Read(one) == nil { //nolint:revive // the work is in one, and Read waits while there is none
		}
	}, nil
}
