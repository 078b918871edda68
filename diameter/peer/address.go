package peer

import (
	"fmt"
	"net"
	"net/netip"
	"strconv"
	"strings"
)

// A Transport carries Diameter.
type Transport string

// The transports. TLS runs over TCP from the first byte (RFC 6733 §2.1).
const (
	TCP  Transport = "tcp"
	TLS  Transport = "tls"
	SCTP Transport = "sctp"
)

// An Address is where a node listens or dials. Only SCTP has several hosts.
type Address struct {
	Transport Transport
	Hosts     []string
	Port      uint16
}

// ParseAddress reads forms such as tcp://192.0.2.1:3868, tls://[::1]:5868
// and sctp://192.0.2.1,198.51.100.1:3868.
func ParseAddress(s string) (Address, error) {
	scheme, rest, _ := strings.Cut(s, "://")
	a := Address{Transport: Transport(scheme)}
	if a.Transport != TCP && a.Transport != TLS && a.Transport != SCTP {
		return Address{}, fmt.Errorf("%q must start with tcp://, tls:// or sctp://", s)
	}
	colon := strings.LastIndexByte(rest, ':')
	port, err := strconv.ParseUint(rest[colon+1:], 10, 16)
	if colon < 0 || err != nil {
		return Address{}, fmt.Errorf("%q must end with a port, as in tcp://127.0.0.1:3868", s)
	}
	a.Port = uint16(port)
	for host := range strings.SplitSeq(rest[:colon], ",") {
		bare, _, err := net.SplitHostPort(host + ":0")
		if err != nil || bare == "" {
			return Address{}, fmt.Errorf("%q needs a host, such as 127.0.0.1, 0.0.0.0 or [::1]", s)
		}
		a.Hosts = append(a.Hosts, bare)
	}
	if len(a.Hosts) > 1 && a.Transport != SCTP {
		return Address{}, fmt.Errorf("%q has several hosts, which only sctp:// can use", s)
	}
	return a, nil
}

// IsZero reports whether no address was given.
func (a Address) IsZero() bool { return a.Transport == "" }

// String is the inverse of [ParseAddress].
func (a Address) String() string {
	hosts := make([]string, len(a.Hosts))
	for i, host := range a.Hosts {
		hosts[i] = strings.TrimSuffix(net.JoinHostPort(host, ""), ":")
	}
	return fmt.Sprintf("%s://%s:%d", a.Transport, strings.Join(hosts, ","), a.Port)
}

// MarshalText implements [encoding.TextMarshaler].
func (a Address) MarshalText() ([]byte, error) { return []byte(a.String()), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (a *Address) UnmarshalText(text []byte) (err error) {
	*a, err = ParseAddress(string(text))
	return err
}

func (a Address) hostPort() string { return net.JoinHostPort(a.Hosts[0], strconv.Itoa(int(a.Port))) }

// addrPort gives an endpoint in the form that prefixes can match.
func addrPort(a net.Addr) netip.AddrPort {
	parsed, _ := netip.ParseAddrPort(a.String())
	return netip.AddrPortFrom(parsed.Addr().Unmap().WithZone(""), parsed.Port())
}
