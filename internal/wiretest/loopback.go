package wiretest

import (
	"net"
	"net/netip"
	"os"
	"sync/atomic"
)

var addresses atomic.Uint32

// OwnAddress is one of loopback that nothing else uses, so that its ports stay
// free while a server is down. On a system with only 127.0.0.1 it is that, with an error.
func OwnAddress() (netip.Addr, error) {
	process := os.Getpid() % (250 << 8)
	address := netip.AddrFrom4([4]byte{127, byte(1 + process>>8), byte(process), byte(1 + addresses.Add(1)%250)})
	socket, err := net.ListenTCP("tcp", &net.TCPAddr{IP: address.AsSlice()})
	if err != nil {
		return netip.AddrFrom4([4]byte{127, 0, 0, 1}), err
	}
	return address, socket.Close()
}
