// Package sdp reads and writes session descriptions (RFC 8866) line by line. It
// judges only what it is asked for, and keeps the rest as it came. So it takes
// what stricter parsers refuse: H.248's $ and -, Codec-Data's fragments, and T.38.
package sdp

import (
	"errors"
	"fmt"
	"net/netip"
	"slices"
	"strconv"
	"strings"
)

// MaxSize bounds a text.
const MaxSize = 64 << 10

// A Description is one session description.
type Description struct {
	Lines Lines
	Media []Media
}

// A Media is an m= line and the lines under it.
type Media struct {
	Type, Port, Protocol string
	Formats              []string
	Lines                Lines
}

// Lines are each a letter, = and a value.
type Lines []string

// Parse reads descriptions, each of which but the first starts with v=.
func Parse(text string) (list []Description, err error) {
	if len(text) > MaxSize {
		return nil, fmt.Errorf("the SDP has more than %d octets", MaxSize)
	}
	for line := range strings.FieldsFuncSeq(strings.TrimPrefix(text, "\ufeff"), func(r rune) bool { return r == '\r' || r == '\n' || r == 0 }) {
		if line = strings.TrimLeft(line, " \t"); line == "" {
			continue
		}
		if len(line) < 2 || line[1] != '=' {
			return nil, fmt.Errorf("%.60q is not a line of SDP", line)
		}
		if list == nil || line[0] == 'v' {
			list = append(list, Description{})
		}
		switch d := &list[len(list)-1]; {
		case line[0] == 'm':
			words := strings.Fields(line[2:])
			if len(words) < 3 {
				return nil, fmt.Errorf("%.60q needs a type, a port and a protocol", line)
			}
			d.Media = append(d.Media, Media{Type: words[0], Port: words[1], Protocol: words[2], Formats: words[3:]})
		case d.Media == nil:
			d.Lines = append(d.Lines, line)
		default:
			m := &d.Media[len(d.Media)-1]
			m.Lines = append(m.Lines, line)
		}
	}
	return list, nil
}

func (d *Description) String() string {
	parts := []string{d.Lines.String()}
	for i := range d.Media {
		parts = append(parts, d.Media[i].String())
	}
	return strings.Join(parts, "")
}

func (m *Media) String() string {
	return "m=" + strings.Join(append([]string{m.Type, m.Port, m.Protocol}, m.Formats...), " ") + "\r\n" + m.Lines.String()
}

func (l Lines) String() string {
	if len(l) == 0 {
		return ""
	}
	return strings.Join(l, "\r\n") + "\r\n"
}

// After returns the rest of the first line that starts so.
func (l Lines) After(prefix string) (string, bool) {
	for _, line := range l {
		if rest, ok := strings.CutPrefix(line, prefix); ok {
			return strings.TrimSpace(rest), true
		}
	}
	return "", false
}

// Has reports whether there is such a line.
func (l Lines) Has(line string) bool {
	return slices.ContainsFunc(l, func(own string) bool { return strings.TrimSpace(own) == line })
}

// Starting returns the lines that start with one of the prefixes.
func (l Lines) Starting(prefixes ...string) Lines { return l.choose(true, prefixes) }

// Without returns the other lines.
func (l Lines) Without(prefixes ...string) Lines { return l.choose(false, prefixes) }

func (l Lines) choose(wanted bool, prefixes []string) Lines {
	return slices.DeleteFunc(slices.Clone(l), func(line string) bool {
		return wanted != slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(line, prefix) })
	})
}

// Bandwidth returns a b= line's number, in the unit of its kind.
func (l Lines) Bandwidth(kind string) (n uint32, given bool, err error) {
	digits, given := l.After("b=" + kind + ":")
	number, err := strconv.ParseUint(digits, 10, 32)
	if given && err != nil {
		return 0, false, fmt.Errorf("b=%s:%.20q is not a number of 32 bits", kind, digits)
	}
	return uint32(number), given, nil
}

// Connection writes an address as c= and a=rtcp have it.
func Connection(a netip.Addr) string {
	if a.Is4() {
		return "IN IP4 " + a.String()
	}
	return "IN IP6 " + a.WithZone("").String()
}

// ConnectionOf returns the words of the c= line that holds for a media.
func (d *Description) ConnectionOf(m *Media) (family, address string, err error) {
	line, ok := m.Lines.After("c=")
	if !ok {
		line, ok = d.Lines.After("c=")
	}
	words := strings.Fields(line)
	switch {
	case !ok:
		return "", "", errors.New("there is no c= line")
	case len(words) != 3:
		return "", "", fmt.Errorf("c=%.60q needs three words, as in c=IN IP4 192.0.2.1", line)
	}
	return words[1], words[2], nil
}

// ParseAddress reads a connection's address, without a multicast one's TTL.
func ParseAddress(text string) (netip.Addr, error) {
	bare, _, _ := strings.Cut(text, "/")
	a, err := netip.ParseAddr(bare)
	if err != nil || a.Zone() != "" {
		return a, fmt.Errorf("%.60q is not an IP address", text)
	}
	return a.Unmap(), nil
}

// ParsePort reads one port. A count of ports is an error.
func ParsePort(text string) (uint16, error) {
	port, err := strconv.ParseUint(strings.TrimSuffix(text, "/1"), 10, 16)
	if err != nil {
		return 0, fmt.Errorf("%.20q is not one port", text)
	}
	return uint16(port), nil
}

// Addresses returns where a media's author takes RTP and RTCP (RFC 3605).
func (d *Description) Addresses(m *Media) (rtp, rtcp netip.AddrPort, err error) {
	port, err := ParsePort(m.Port)
	if err != nil {
		return rtp, rtcp, err
	}
	_, text, err := d.ConnectionOf(m)
	if err != nil {
		return rtp, rtcp, err
	}
	ip, err := ParseAddress(text)
	rtp, rtcp = netip.AddrPortFrom(ip, port), netip.AddrPortFrom(ip, port+1)
	attribute, _ := m.Lines.After("a=rtcp:")
	words := strings.Fields(attribute)
	if err != nil || len(words) == 0 {
		return rtp, rtcp, err
	}
	if port, err = ParsePort(words[0]); err == nil && len(words) > 1 {
		ip, err = ParseAddress(words[len(words)-1])
	}
	return rtp, netip.AddrPortFrom(ip, port), err
}

// IsRTP reports whether the protocol is one of RTP's profiles.
func (m *Media) IsRTP() bool { return strings.Contains(strings.ToUpper(m.Protocol), "RTP/") }

// IsTCP reports whether the protocol runs over TCP.
func (m *Media) IsTCP() bool { return strings.HasPrefix(strings.ToUpper(m.Protocol), "TCP") }
