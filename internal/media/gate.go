package media

import (
	"errors"
	"fmt"
	"net/netip"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

const (
	// maxGatePorts bounds what a list or a range of ports is spelt out to.
	maxGatePorts = 64
	maxGateText  = 1024
)

// A Gate is an IPFilterRule with fewer restrictions than a [Filter]: it may
// deny, say assigned, leave out ports, and have short lists and ranges of them.
type Gate struct {
	Denies bool
	// Filters have any address in place of assigned, which only the subscriber's end may say.
	Filters []Filter
}

var portList = regexp.MustCompile(`^\d+[-,][-,\d]+$`)

// ParseGate reads a NAS-Filter-Rule, or the Flow-Description of a rule on Re.
func ParseGate(rule string) (g Gate, err error) {
	if len(rule) > maxGateText {
		return g, fmt.Errorf("a rule has at most %d octets", maxGateText)
	}
	words := strings.Fields(strings.TrimRight(rule, "\x00"))
	if g.Denies = len(words) > 0 && words[0] == "deny"; g.Denies {
		words[0] = "permit"
	}
	spellings := []string{""}
	for i, word := range words {
		choices := []string{word}
		if word == "assigned" && i > 1 && (words[i-1] == "from") == (words[1] == "in") {
			choices[0] = "any"
		} else if portList.MatchString(word) {
			if choices, err = ports(word); err != nil {
				return g, err
			}
		}
		if len(spellings)*len(choices) > maxGatePorts {
			return g, tooManyPorts()
		}
		var longer []string
		for _, start := range spellings {
			for _, choice := range choices {
				longer = append(longer, start+" "+choice)
			}
		}
		spellings = longer
	}
	for _, spelling := range spellings {
		f, err := ParseFilter(spelling)
		if err != nil && !errors.Is(err, errNoPort) {
			return g, err
		}
		g.Filters = append(g.Filters, f)
	}
	return g, nil
}

// MaxRuns bounds how often a list of gates may change between permit and deny.
const MaxRuns = 16

// ParseGates reads a list in which the first rule that fits a packet decides.
// Neighbours with the same action become one gate, as their order does not matter.
func ParseGates(rules []string) (runs []Gate, err error) {
	const maxFilters = 128
	filters := 0
	for _, rule := range rules {
		g, err := ParseGate(rule)
		if n := len(runs); n > 0 && runs[n-1].Denies == g.Denies {
			runs[n-1].Filters = append(runs[n-1].Filters, g.Filters...)
		} else {
			runs = append(runs, g)
		}
		if filters += len(g.Filters); filters > maxFilters || len(runs) > MaxRuns {
			err = fmt.Errorf("a list has at most %d filters, in %d runs of permit or deny", maxFilters, MaxRuns)
		}
		if err != nil {
			return nil, fmt.Errorf("%.200q: %w", rule, err)
		}
	}
	return runs, nil
}

func tooManyPorts() error { return fmt.Errorf("it names more than %d pairs of ports", maxGatePorts) }

func ports(list string) (each []string, err error) {
	for part := range strings.SplitSeq(list, ",") {
		from, to, isRange := strings.Cut(part, "-")
		if !isRange {
			to = from
		}
		first, badFirst := strconv.ParseUint(from, 10, 16)
		last, badLast := strconv.ParseUint(to, 10, 16)
		switch {
		case badFirst != nil || badLast != nil || first > last:
			return nil, fmt.Errorf("%.20q is not a port or a range of ports", part)
		case first <= 1 && last == 65535:
			return []string{"0"}, nil
		case first == 0 || len(each)+int(last-first) >= maxGatePorts:
			return nil, tooManyPorts()
		}
		for port := first; port <= last; port++ {
			each = append(each, strconv.FormatUint(port, 10))
		}
	}
	return each, nil
}

// Group is the multicast group that a filter brings down, or the zero value.
func (f Filter) Group() netip.Addr {
	if to := f.To.Prefix; !f.Uplink && to.IsSingleIP() && to.Addr().IsMulticast() {
		return to.Addr()
	}
	return netip.Addr{}
}

// IsMulticast reports whether a filter brings down groups alone, one or several.
func (f Filter) IsMulticast() bool { return !f.Uplink && f.To.Prefix.Addr().IsMulticast() }

var allGroups = [...]netip.Prefix{netip.MustParsePrefix("224.0.0.0/4"), netip.MustParsePrefix("ff00::/8")}

// Confined returns the filter for each of a subscriber's addresses, if its near
// end is wider than those. Otherwise it would open the gate for the neighbours too.
// One that is left so wide as to take in groups beside hosts opens nothing.
func (f Filter) Confined(addresses []netip.Prefix) (confined []Filter) {
	near, far := &f.From, f.To.Prefix
	if !f.Uplink {
		near, far = &f.To, f.From.Prefix
	}
	wide := near.Prefix
	for _, own := range addresses {
		if (!wide.IsValid() || wide.Bits() < own.Bits() && wide.Contains(own.Addr())) && (!far.IsValid() || far.Addr().Is4() == own.Addr().Is4()) {
			near.Prefix = own
			confined = append(confined, f)
		}
	}
	if near.Prefix = wide; confined == nil && wide.IsValid() && (f.IsMulticast() || !slices.ContainsFunc(allGroups[:], wide.Overlaps)) {
		return []Filter{f}
	}
	return confined
}
