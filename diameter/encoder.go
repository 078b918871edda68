package diameter

import (
	"encoding/binary"
	"net/netip"
	"time"
)

// An Encoder appends messages and AVPs to a buffer. The zero value is ready.
// A message or an AVP longer than [MaxLength] cannot be encoded, and panics.
type Encoder struct {
	buf []byte
}

// Bytes returns what has been encoded. It is valid until the next call.
func (e *Encoder) Bytes() []byte { return e.buf }

// Reset empties the buffer and keeps its memory.
func (e *Encoder) Reset() { e.buf = e.buf[:0] }

// Truncate drops all but the first n octets.
func (e *Encoder) Truncate(n int) { e.buf = e.buf[:n] }

// BeginMessage appends a header. Pass the result to [Encoder.EndMessage].
func (e *Encoder) BeginMessage(h Header) (start int) {
	start = len(e.buf)
	e.word(version << 24)
	e.word(uint32(h.Flags)<<24 | uint32(h.Command)&MaxLength)
	e.word(uint32(h.Application))
	e.word(h.HopByHop)
	e.word(h.EndToEnd)
	return start
}

// EndMessage closes a message by filling in its length.
func (e *Encoder) EndMessage(start int) { e.setLength(start, start+1) }

// Message appends a whole message.
func (e *Encoder) Message(m Message) {
	start := e.BeginMessage(m.Header)
	e.Group(m.Body)
	e.EndMessage(start)
}

// Group appends AVPs that are already encoded.
func (e *Encoder) Group(g Group) { e.buf = append(e.buf, g...) }

// Begin appends an AVP header. Pass the result to [Encoder.End] after the
// members of the group.
func (e *Encoder) Begin(key Key, flags AVPFlags) (start int) {
	start, e.buf = len(e.buf), e.header(key, flags, 0)
	return start
}

// header returns the buffer with the header of an AVP that has so much data.
func (e *Encoder) header(key Key, flags AVPFlags, size int) []byte {
	length := avpHeaderLength + size
	if key.Vendor() != 0 || flags&FlagVendor != 0 {
		flags, length = flags|FlagVendor, vendorAVPHeaderLength+size
	}
	mustFit(length)
	buf := binary.BigEndian.AppendUint64(e.buf, uint64(key.Code())<<32|uint64(flags)<<24|uint64(length))
	if flags&FlagVendor != 0 {
		buf = binary.BigEndian.AppendUint32(buf, uint32(key.Vendor()))
	}
	return buf
}

// End closes an AVP by filling in its length, and pads it.
func (e *Encoder) End(start int) { e.buf = append(e.buf, padding(e.setLength(start, start+5))...) }

func padding(length int) string { return "\x00\x00\x00"[:padded(length)-length] }

func mustFit(length int) {
	if length > MaxLength {
		panic("diameter: length does not fit 24 bits")
	}
}

func (e *Encoder) setLength(start, field int) int {
	length := len(e.buf) - start
	mustFit(length)
	e.buf[field], e.buf[field+1], e.buf[field+2] = byte(length>>16), byte(length>>8), byte(length)
	return length
}

func (e *Encoder) word(w uint32) { e.buf = binary.BigEndian.AppendUint32(e.buf, w) }

// AVPs appends AVPs as they are.
func (e *Encoder) AVPs(avps []AVP) {
	for _, a := range avps {
		e.Octets(a.Key, a.Flags, a.Data)
	}
}

// Octets appends an OctetString, or any type that is text.
func (e *Encoder) Octets(key Key, flags AVPFlags, v string) {
	e.buf = append(append(e.header(key, flags, len(v)), v...), padding(len(v))...)
}

// Uint32 appends an Unsigned32 or an Enumerated.
func (e *Encoder) Uint32(key Key, flags AVPFlags, v uint32) {
	e.buf = binary.BigEndian.AppendUint32(e.header(key, flags, 4), v)
}

// Uint64 appends an Unsigned64.
func (e *Encoder) Uint64(key Key, flags AVPFlags, v uint64) {
	e.buf = binary.BigEndian.AppendUint64(e.header(key, flags, 8), v)
}

// Time appends a Time, which reaches from 1968 to 2104.
func (e *Encoder) Time(key Key, flags AVPFlags, v time.Time) {
	e.Uint32(key, flags, uint32(v.Unix()+secondsFrom1900To1970))
}

// Address appends an Address.
func (e *Encoder) Address(key Key, flags AVPFlags, v netip.Addr) {
	family := familyIPv6
	if v.Is4() {
		family = familyIPv4
	}
	e.Octets(key, flags, family+string(v.AsSlice()))
}

// BareAddress appends an IP address with no family before it.
func (e *Encoder) BareAddress(key Key, flags AVPFlags, v netip.Addr) {
	e.Octets(key, flags, string(v.AsSlice()))
}

// IPv6Prefix appends a prefix, with all 16 octets of its address.
func (e *Encoder) IPv6Prefix(key Key, flags AVPFlags, v netip.Prefix) {
	octets := v.Addr().As16()
	e.Octets(key, flags, string(append([]byte{0, byte(v.Bits())}, octets[:]...)))
}
