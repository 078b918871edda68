package media

import (
	"errors"
	"fmt"
	"net/netip"
	"strconv"
	"strings"
)

// A Protocol is an IP protocol number, or AnyProtocol.
type Protocol uint16

// The protocols that the filter rules treat specially.
const (
	TCP         Protocol = 6
	UDP         Protocol = 17
	SCTP        Protocol = 132
	AnyProtocol Protocol = 256
)

// A Filter names one IP flow. It is a Flow-Description: an IPFilterRule
// (RFC 6733 §4.3.1) with the restrictions of TS 29.214 §5.3.8.
type Filter struct {
	Uplink   bool
	Protocol Protocol
	From, To Endpoint
}

// An Endpoint is one end of a flow.
type Endpoint struct {
	// Prefix is the zero value for any address.
	Prefix netip.Prefix
	// Port is zero for any port.
	Port uint16
}

var errNoPort = errors.New("the destination port is missing")

// ParseFilter reads a Flow-Description, and refuses what the interface forbids.
func ParseFilter(rule string) (f Filter, err error) {
	words := wordReader{rest: strings.TrimRight(rule, "\x00")}
	if words.next() != "permit" {
		return f, errors.New("only the action permit is allowed")
	}
	direction := words.next()
	if f.Uplink = direction == "in"; !f.Uplink && direction != "out" {
		return f, errors.New("the direction must be in or out")
	}
	if f.Protocol, err = parseProtocol(words.next()); err != nil {
		return f, err
	}
	if f.From, err = words.endpoint("from"); err != nil {
		return f, err
	}
	if f.To, err = words.endpoint("to"); err != nil {
		return f, err
	}
	switch from, to := f.From.Prefix, f.To.Prefix; {
	case words.next() != "":
		return f, errors.New("options are not allowed")
	case from.IsValid() && to.IsValid() && from.Addr().Is4() != to.Addr().Is4():
		return f, errors.New("it mixes IPv4 and IPv6")
	case words.portless && (f.Protocol == UDP || f.Protocol == SCTP):
		return f, errNoPort
	}
	return f, nil
}

func parseProtocol(word string) (Protocol, error) {
	// The RFC has only numbers and "ip"; the names are a harmless habit.
	switch strings.ToLower(word) {
	case "ip":
		return AnyProtocol, nil
	case "tcp":
		return TCP, nil
	case "udp":
		return UDP, nil
	}
	number, err := strconv.ParseUint(word, 10, 8)
	if err != nil {
		return 0, errors.New("the protocol must be a number up to 255, or ip")
	}
	return Protocol(number), nil
}

type wordReader struct {
	rest     string
	portless bool // the last endpoint had no port
}

func (w *wordReader) next() string {
	rest, length := strings.TrimLeft(w.rest, " "), 0
	for length < len(rest) && rest[length] != ' ' { // words are too short for a search to pay
		length++
	}
	w.rest = rest[min(length+1, len(rest)):]
	return rest[:length]
}

func (w *wordReader) endpoint(keyword string) (e Endpoint, err error) {
	if w.next() != keyword {
		return e, fmt.Errorf("the word %s is missing", keyword)
	}
	if e.Prefix, err = parseAddress(w.next()); err != nil {
		return e, err
	}
	ahead := *w
	word := ahead.next()
	if w.portless = word == "" || word[0] < '0' || word[0] > '9'; w.portless {
		return e, nil
	}
	w.rest = ahead.rest
	port, err := strconv.ParseUint(word, 10, 16)
	if err != nil {
		return e, errors.New("a port must be one number up to 65535, not a list or a range")
	}
	e.Port = uint16(port)
	return e, nil
}

func parseAddress(word string) (netip.Prefix, error) {
	switch {
	case word == "any":
		return netip.Prefix{}, nil
	case word == "assigned", strings.HasPrefix(word, "!"):
		return netip.Prefix{}, errors.New("assigned and ! are not allowed")
	case strings.Contains(word, "/"):
		if prefix, err := netip.ParsePrefix(word); err == nil {
			return prefix.Masked(), nil
		}
	default:
		if addr, err := netip.ParseAddr(word); err == nil && addr.Zone() == "" {
			return netip.PrefixFrom(addr, addr.BitLen()), nil
		}
	}
	return netip.Prefix{}, errors.New("an address must be an IP address, a prefix or any")
}

// Oriented sets the direction by which end is the subscriber, if just one
// end is. Some P-CSCFs write "out" on both filters of a flow.
func (f Filter) Oriented(subscriber netip.Prefix) Filter {
	if from, to := f.From.within(subscriber), f.To.within(subscriber); from != to {
		f.Uplink = from
	}
	return f
}

func (e Endpoint) within(p netip.Prefix) bool {
	return e.Prefix.Bits() >= p.Bits() && p.Contains(e.Prefix.Addr())
}

// String prints the filter from its values, in the form that ParseFilter reads.
func (f Filter) String() string {
	direction := "out"
	if f.Uplink {
		direction = "in"
	}
	text := fmt.Sprintf("permit %s %v from %v to %v", direction, f.Protocol, f.From, f.To)
	if f.To.Port == 0 && (f.Protocol == UDP || f.Protocol == SCTP) {
		text += " 0"
	}
	return text
}

// Near is the subscriber's end.
func (f Filter) Near() Endpoint {
	if f.Uplink {
		return f.From
	}
	return f.To
}

// Downward prints the filter as Gx has it: from the far end to the subscriber,
// whatever its direction (TS 29.212 §5.4.2).
func (f Filter) Downward() string {
	if f.Uplink {
		f.From, f.To = f.To, f.From
	}
	return fmt.Sprintf("permit out %v from %v to %v", f.Protocol, f.From, f.To)
}

func (p Protocol) String() string {
	if p == AnyProtocol {
		return "ip"
	}
	return strconv.Itoa(int(p))
}

func (e Endpoint) String() string {
	text := "any"
	if e.Prefix.IsSingleIP() {
		text = e.Prefix.Addr().String()
	} else if e.Prefix.IsValid() {
		text = e.Prefix.String()
	}
	if e.Port != 0 {
		text += " " + strconv.Itoa(int(e.Port))
	}
	return text
}
