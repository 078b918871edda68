package nft

import (
	"encoding/binary"
	"fmt"
	"net"
	"net/netip"
	"slices"
	"strings"

	"github.com/google/nftables"
	"github.com/google/nftables/expr"
	"golang.org/x/sys/unix"

	"github.com/tollgate/tollgate/internal/media"
)

// A clause is a part of a rule, both as nft writes it and as the kernel takes it.
type clause struct {
	text  string
	exprs []expr.Any
}

func join(parts ...clause) (rule clause) {
	var words []string
	for _, part := range parts {
		if part.text != "" {
			words, rule.exprs = append(words, part.text), append(rule.exprs, part.exprs...)
		}
	}
	rule.text = strings.Join(words, " ")
	return rule
}

// first is the first of the 32-bit registers, which a key fills one after another.
const first = unix.NFT_REG32_00

var (
	accept  = clause{"accept", []expr.Any{&expr.Verdict{Kind: expr.VerdictAccept}}}
	drop    = clause{"drop", []expr.Any{&expr.Verdict{Kind: expr.VerdictDrop}}}
	counter = clause{"counter", []expr.Any{&expr.Counter{}}}
)

func goTo(chain string) clause {
	return clause{"goto " + chain, []expr.Any{&expr.Verdict{Kind: expr.VerdictGoto, Chain: chain}}}
}

// A field is something of a packet that can be compared, or be a part of a key.
type field struct {
	text string
	kind nftables.SetDatatype
	load func(register uint32) []expr.Any
}

func meta(text string, kind nftables.SetDatatype, key expr.MetaKey) field {
	return field{text, kind, func(register uint32) []expr.Any { return []expr.Any{&expr.Meta{Key: key, Register: register}} }}
}

func payload(text string, kind nftables.SetDatatype, base expr.PayloadBase, offset uint32) field {
	return field{text, kind, func(register uint32) []expr.Any {
		return []expr.Any{&expr.Payload{DestRegister: register, Base: base, Offset: offset, Len: kind.Bytes}}
	}}
}

var (
	etherType = meta("meta protocol", nftables.TypeEtherType, expr.MetaKeyPROTOCOL)
	protocol  = meta("meta l4proto", nftables.TypeInetProto, expr.MetaKeyL4PROTO)
	fromPort  = payload("th sport", nftables.TypeInetService, expr.PayloadBaseTransportHeader, 0)
	toPort    = payload("th dport", nftables.TypeInetService, expr.PayloadBaseTransportHeader, 2)
	icmpType  = payload("icmpv6 type", nftables.TypeICMP6Type, expr.PayloadBaseTransportHeader, 0)
	inDevice  = meta("iifname", nftables.TypeIFName, expr.MetaKeyIIFNAME)
	outDevice = meta("oifname", nftables.TypeIFName, expr.MetaKeyOIFNAME)
)

// address is the source or the destination, under a mask of so many bits.
func address(ipv6, source bool, bits int) field {
	f := payload("ip daddr", nftables.TypeIPAddr, expr.PayloadBaseNetworkHeader, 16)
	switch {
	case ipv6 && source:
		f = payload("ip6 saddr", nftables.TypeIP6Addr, expr.PayloadBaseNetworkHeader, 8)
	case ipv6:
		f = payload("ip6 daddr", nftables.TypeIP6Addr, expr.PayloadBaseNetworkHeader, 24)
	case source:
		f = payload("ip saddr", nftables.TypeIPAddr, expr.PayloadBaseNetworkHeader, 12)
	}
	size := f.kind.Bytes
	if bits == 8*int(size) {
		return f
	}
	mask := net.CIDRMask(bits, 8*int(size))
	return field{fmt.Sprintf("%s & %v", f.text, net.IP(mask)), f.kind, func(register uint32) []expr.Any {
		return append(f.load(register), &expr.Bitwise{SourceRegister: register, DestRegister: register, Len: size, Mask: mask, Xor: make([]byte, size)})
	}}
}

// A value is a field's, both ways.
type value struct {
	text string
	data []byte
}

func (f field) is(v value) clause {
	return clause{f.text + " " + v.text, append(f.load(first), &expr.Cmp{Register: first, Data: v.data})}
}

func (f field) between(low, high byte) clause {
	return clause{fmt.Sprintf("%s %d-%d", f.text, low, high), append(f.load(first), &expr.Range{Register: first, FromData: []byte{low}, ToData: []byte{high}})}
}

func octet(n byte) value { return value{fmt.Sprint(n), []byte{n}} }

func short(text string, n uint16) value { return value{text, binary.BigEndian.AppendUint16(nil, n)} }

func port(n uint16) value { return short(fmt.Sprint(n), n) }

func version(ipv6 bool) value {
	if ipv6 {
		return short("ip6", unix.ETH_P_IPV6)
	}
	return short("ip", unix.ETH_P_IP)
}

func ip(a netip.Addr) value { return value{a.String(), a.AsSlice()} }

// device compares only its start if it ends in *.
func device(name string) value {
	if start, wild := strings.CutSuffix(name, "*"); wild {
		return value{`"` + name + `"`, []byte(start)}
	}
	return value{`"` + name + `"`, append([]byte(name), make([]byte, unix.IFNAMSIZ-len(name))...)}
}

func within(network netip.Prefix, source bool) clause {
	ipv6 := network.Addr().Is6()
	if network.Bits() == 0 {
		return etherType.is(version(ipv6))
	}
	return join(etherType.is(version(ipv6)), address(ipv6, source, network.Bits()).is(ip(network.Addr())))
}

// entries yields what leads to a gate. An open one also takes the later fragments between its addresses.
func (g *Gate) entries(yield func(Shape, media.Filter) bool) {
	for s, f := range g.Shapes {
		if !yield(s, f) {
			return
		}
		if s.fragment = (s.fromPort || s.toPort) && !g.Shut; s.fragment {
			if s.fromPort, s.toPort = false, false; !yield(s, f) {
				return
			}
		}
	}
}

// laterFragment fits a packet with a fragment offset.
func laterFragment(ipv6 bool) clause {
	offset := func(text string, load expr.Any, mask uint16) clause {
		zero := make([]byte, 2)
		return clause{text, []expr.Any{
			load, &expr.Bitwise{SourceRegister: first, DestRegister: first, Len: 2, Mask: short("", mask).data, Xor: zero}, &expr.Cmp{Op: expr.CmpOpNeq, Register: first, Data: zero},
		}}
	}
	if ipv6 {
		return offset("frag frag-off != 0", &expr.Exthdr{Op: expr.ExthdrOpIpv6, Type: unix.IPPROTO_FRAGMENT, Offset: 2, Len: 2, DestRegister: first}, 0xfff8)
	}
	return offset("ip frag-off & 0x1fff != 0", &expr.Payload{DestRegister: first, Base: expr.PayloadBaseNetworkHeader, Offset: 6, Len: 2}, 0x1fff)
}

// side is the interface towards the subscriber.
func side(uplink bool) field {
	if uplink {
		return inDevice
	}
	return outDevice
}

// key returns the fields that a shape has, with the values of one of the gate's filters.
func (g *Gate) key(s Shape, f media.Filter) (fields []field, values []value) {
	for _, part := range []struct {
		named bool
		field
		value
	}{
		{s.fromBits > 0, address(s.ipv6, true, s.fromBits), ip(f.From.Prefix.Addr())}, {s.toBits > 0, address(s.ipv6, false, s.toBits), ip(f.To.Prefix.Addr())},
		{s.protocol && !s.only.Present, protocol, octet(byte(f.Protocol))}, {s.fromPort, fromPort, port(f.From.Port)}, {s.toPort, toPort, port(f.To.Port)}, {s.device, side(s.uplink), device(g.Device)},
	} {
		if part.named {
			fields, values = append(fields, part.field), append(values, part.value)
		}
	}
	if fields == nil {
		return []field{etherType}, []value{version(s.ipv6)}
	}
	return fields, values
}

// concatenate pads each value to whole registers, unless it stands alone.
func concatenate(values []value) (key value) {
	var texts []string
	for _, v := range values {
		if texts, key.data = append(texts, v.text), append(key.data, v.data...); len(values) > 1 {
			key.data = append(key.data, make([]byte, -len(v.data)&3)...)
		}
	}
	key.text = strings.Join(texts, " . ")
	return key
}

func lookup(s Shape, fields []field, set string) clause {
	var c clause
	var texts []string
	register := uint32(first)
	for _, f := range fields {
		texts, c.exprs = append(texts, f.text), append(c.exprs, f.load(register)...)
		register += (f.kind.Bytes + 3) / 4
	}
	c.text = strings.Join(texts, " . ") + " vmap @" + set
	c.exprs = append(c.exprs, &expr.Lookup{SourceRegister: first, IsDestRegSet: true, DestRegister: unix.NFT_REG_VERDICT, SetName: set})
	if s.only.Present {
		c = join(protocol.is(octet(s.only.Value)), c)
	}
	if s.fragment {
		c = join(laterFragment(s.ipv6), c)
	}
	return join(etherType.is(version(s.ipv6)), c)
}

// rules are those of a gate's chain.
func (g *Gate) rules() (rules []clause) {
	if g.Shut || g.Limit.Present && g.Limit.Value == 0 {
		return []clause{join(counter, drop)}
	}
	if g.Limit.Present {
		// The kernel's bucket holds a second's worth, and this besides, so that one packet always fits.
		const burst = 1500
		rate := uint64(g.Limit.Value+7) / 8
		rules = append(rules, join(clause{
			fmt.Sprintf("limit rate over %d bytes/second burst %d bytes", rate, burst),
			[]expr.Any{&expr.Limit{Type: expr.LimitTypePktBytes, Rate: rate, Over: true, Unit: expr.LimitTimeSecond, Burst: burst}},
		}, counter, drop))
	}
	if g.DSCP.Present {
		versions := map[bool]bool{}
		for s := range g.Shapes {
			versions[s.ipv6] = true
		}
		for _, ipv6 := range []bool{false, true} {
			if versions[ipv6] {
				rules = append(rules, join(mark(ipv6, g.DSCP.Value), counter, accept))
			}
		}
		return rules
	}
	return append(rules, join(counter, accept))
}

// mark keeps the ECN bits, and in IPv4 corrects the header's checksum.
func mark(ipv6 bool, dscp uint8) clause {
	const checksumOffset = 10
	write := &expr.Payload{OperationType: expr.PayloadWrite, SourceRegister: first, Base: expr.PayloadBaseNetworkHeader, Len: 2}
	name, shift := "ip6", 6
	if !ipv6 {
		name, shift, write.CsumType, write.CsumOffset = "ip", 2, expr.CsumTypeInet, checksumOffset
	}
	return join(etherType.is(version(ipv6)), clause{fmt.Sprintf("%s dscp set %d", name, dscp), []expr.Any{
		&expr.Payload{DestRegister: first, Base: expr.PayloadBaseNetworkHeader, Len: 2},
		&expr.Bitwise{SourceRegister: first, DestRegister: first, Len: 2, Mask: short("", ^uint16(63<<shift)).data, Xor: short("", uint16(dscp)<<shift).data},
		write,
	}})
}

// specificity orders shapes, so that the narrower of two gates that fit a packet is found first.
func (s Shape) specificity() int {
	n := s.fromBits + s.toBits
	for _, part := range []struct {
		named bool
		bits  int
	}{{s.protocol, 8}, {s.fromPort, 16}, {s.toPort, 17}, {s.fragment, 17}, {s.device, 1}} {
		if part.named {
			n += part.bits
		}
	}
	return n
}

// linkControl is what subscribers need to have an address and to join a group. A router does not forward it.
func linkControl() []clause {
	const query, redirect, reportV2 = 130, 137, 143
	icmp := join(etherType.is(version(true)), protocol.is(octet(unix.IPPROTO_ICMPV6)))
	return []clause{
		join(etherType.is(short("arp", unix.ETH_P_ARP)), accept), join(etherType.is(version(false)), protocol.is(octet(unix.IPPROTO_IGMP)), accept),
		join(icmp, icmpType.between(query, redirect), accept), join(icmp, icmpType.is(octet(reportV2)), accept),
	}
}

// unmatched says what becomes of packets that fit no gate.
func unmatched(guarded []netip.Prefix, uplink bool) (rules []clause) {
	if len(guarded) == 0 {
		return []clause{join(counter, drop)}
	}
	for _, group := range []string{"224.0.0.0/4", "ff00::/8"} {
		rules = append(rules, join(within(netip.MustParsePrefix(group), false), counter, drop))
	}
	for _, network := range guarded {
		rules = append(rules, join(within(network, !uplink), counter, drop))
	}
	// Anything but IP could have a guarded packet inside.
	return slices.Concat(rules, []clause{join(etherType.is(version(false)), accept), join(etherType.is(version(true)), accept), join(counter, drop)})
}
