package rcef

import (
	"encoding/binary"
	"net/netip"
	"slices"
)

// The types of a group record, which IGMPv3 and MLDv2 share (RFC 3376 §4.2.12).
const (
	isInclude = 1 + iota
	isExclude
	toInclude
	toExclude
	allow
	block
)

// A groupRecord is what a listener says of one group. Sources that it excludes are not heeded.
type groupRecord struct {
	kind    byte
	group   netip.Addr
	sources []netip.Addr
}

// joins lists the sources that are wanted, with the zero value for any.
func (r *groupRecord) joins() []netip.Addr {
	switch r.kind {
	case isExclude, toExclude:
		return []netip.Addr{{}}
	case isInclude, toInclude, allow:
		return r.sources
	}
	return nil
}

func (r *groupRecord) leaves(source netip.Addr) bool {
	listed := slices.Contains(r.sources, source)
	return r.kind == block && listed || r.kind == toInclude && !listed || r.kind == toExclude && source.IsValid()
}

// The messages: IGMP's reports of versions 1 to 3 and its leave, and MLD's.
const (
	igmpReport1, igmpReport2, igmpLeave, igmpReport3 = 0x12, 0x16, 0x17, 0x22
	mldReport1, mldDone, mldReport2                  = 131, 132, 143
)

// parseReport reads an IP packet, and returns no records unless it is a report or a leave.
func parseReport(packet []byte) (listener netip.Addr, records []groupRecord) {
	const igmp, hopByHop, icmp6, ipv4Header, ipv6Header, fixed = 2, 0, 58, 20, 40, 8
	var message []byte
	size, single := 4, 4 // of an address, and where an older message has its group
	switch {
	case len(packet) >= ipv4Header && packet[0]>>4 == 4 && packet[9] == igmp:
		listener, message = netip.AddrFrom4([4]byte(packet[12:])), packet[min(int(packet[0]&15)*4, len(packet)):]
	case len(packet) >= ipv6Header+2 && packet[0]>>4 == 6 && packet[6] == hopByHop && packet[ipv6Header] == icmp6:
		listener, message = netip.AddrFrom16([16]byte(packet[8:])), packet[min(ipv6Header+8*(int(packet[ipv6Header+1])+1), len(packet)):]
		size, single = 16, 8
	}
	if len(message) < single+size {
		return listener, nil
	}
	address := func(b []byte) netip.Addr {
		a, _ := netip.AddrFromSlice(b[:size])
		return a
	}
	switch kind := message[0]; {
	case (kind >= mldReport1) != listener.Is6():
	case kind == igmpReport1, kind == igmpReport2, kind == mldReport1:
		records = []groupRecord{{kind: isExclude, group: address(message[single:])}}
	case kind == igmpLeave, kind == mldDone:
		records = []groupRecord{{kind: toInclude, group: address(message[single:])}}
	case kind == igmpReport3, kind == mldReport2:
		rest := message[fixed:]
		for count := binary.BigEndian.Uint16(message[6:]); count > 0 && len(rest) >= 4+size; count-- {
			sources := int(binary.BigEndian.Uint16(rest[2:]))
			length := 4 + size*(1+sources) + 4*int(rest[1])
			if length > len(rest) {
				break
			}
			r := groupRecord{kind: rest[0], group: address(rest[4:])}
			for i := range sources {
				r.sources = append(r.sources, address(rest[4+size*(1+i):]))
			}
			records, rest = append(records, r), rest[length:]
		}
	}
	return listener, slices.DeleteFunc(records, func(r groupRecord) bool {
		return !r.group.IsMulticast() || r.group.IsLinkLocalMulticast() || r.group.IsInterfaceLocalMulticast() || r.group.Is4In6()
	})
}
