package h248

import (
	"fmt"
	"net/netip"
	"strings"
)

// DefaultPort is that of the text encoding.
const DefaultPort = 2944

// An Address is written as udp://192.0.2.1:2944 or tcp://[2001:db8::1]:2944.
type Address struct {
	TCP bool
	IP  netip.Addr
	// Port is [DefaultPort] if it was left out, and AnyPort is then set.
	Port    uint16
	AnyPort bool
}

// UnmarshalText implements [encoding.TextUnmarshaler].
func (a *Address) UnmarshalText(text []byte) error {
	scheme, rest, _ := strings.Cut(string(text), "://")
	at, err := netip.ParseAddrPort(rest)
	portless := err != nil
	if portless {
		at, err = netip.ParseAddrPort(fmt.Sprint(rest, ":", DefaultPort))
	}
	if err != nil || scheme != "udp" && scheme != "tcp" {
		return fmt.Errorf("%q is not an H.248 address, such as udp://192.0.2.1:2944 or tcp://[2001:db8::1]:2944", text)
	}
	*a = addressOf(scheme == "tcp", at)
	a.AnyPort = portless
	return nil
}

// MarshalText implements [encoding.TextMarshaler].
func (a Address) MarshalText() ([]byte, error) { return []byte(a.String()), nil }

func addressOf(tcp bool, at netip.AddrPort) Address {
	return Address{TCP: tcp, IP: at.Addr().Unmap(), Port: at.Port()}
}

// AddrPort is the address without its transport.
func (a Address) AddrPort() netip.AddrPort { return netip.AddrPortFrom(a.IP, a.Port) }

func (a Address) String() string {
	if a.TCP {
		return "tcp://" + a.AddrPort().String()
	}
	return "udp://" + a.AddrPort().String()
}

// MID is the address as a message identifier.
func (a Address) MID() string { return fmt.Sprintf("[%v]:%d", a.IP.WithZone(""), a.Port) }

// Covers reports whether a sender is the peer at this address. Its port counts
// only on UDP, and only if one was written.
func (a Address) Covers(sender Address) bool {
	return a.TCP == sender.TCP && a.IP == sender.IP && (a.TCP || a.AnyPort || a.Port == sender.Port)
}
