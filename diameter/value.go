package diameter

import (
	"net/netip"
	"time"
	"unicode/utf8"
)

// Address families of the Address type, as IANA numbers them.
const (
	familyIPv4 = "\x00\x01"
	familyIPv6 = "\x00\x02"
)

// Time counts seconds from 1900 in 32 bits. A value with the top bit clear
// lies after the overflow in February 2036 (RFC 6733 §4.3.1).
const secondsFrom1900To1970 = 2208988800

func (a AVP) badLength() error {
	return Errorf(resultInvalidAVPLength, "%v cannot have %d octets of data", a.Key, len(a.Data)).Blame(a)
}

func (a AVP) badValue(why string) error {
	return Errorf(resultInvalidAVPValue, "%v %s", a.Key, why).Blame(a)
}

// Uint32 reads an Unsigned32 or an Enumerated.
func (a AVP) Uint32() (uint32, error) {
	if len(a.Data) != 4 {
		return 0, a.badLength()
	}
	return uint32At(a.Data, 0), nil
}

// Uint64 reads an Unsigned64.
func (a AVP) Uint64() (uint64, error) {
	if len(a.Data) != 8 {
		return 0, a.badLength()
	}
	return uint64(uint32At(a.Data, 0))<<32 | uint64(uint32At(a.Data, 4)), nil
}

// Text reads a UTF8String, or a type that is derived from text.
func (a AVP) Text() (string, error) {
	if !utf8.ValidString(a.Data) {
		return "", a.badValue("is not UTF-8")
	}
	return a.Data, nil
}

// Identity reads a DiameterIdentity. Equipment sends bare words and addresses
// as well as domain names, so any text of a domain name's length will do.
func (a AVP) Identity() (string, error) {
	if a.Data == "" || len(a.Data) > 255 {
		return "", a.badValue("must have 1 to 255 characters")
	}
	return a.Text()
}

// Time reads a Time.
func (a AVP) Time() (time.Time, error) {
	stamp, err := a.Uint32()
	if err != nil {
		return time.Time{}, err
	}
	seconds := int64(stamp)
	if stamp>>31 == 0 {
		seconds += 1 << 32
	}
	return time.Unix(seconds-secondsFrom1900To1970, 0).UTC(), nil
}

// Address reads an Address of the IPv4 or the IPv6 family.
func (a AVP) Address() (netip.Addr, error) {
	if len(a.Data) < len(familyIPv4) {
		return netip.Addr{}, a.badLength()
	}
	family, octets := a.Data[:2], a.Data[2:]
	if family != familyIPv4 && family != familyIPv6 {
		return netip.Addr{}, a.badValue("is not an IP address")
	}
	addr, ok := netip.AddrFromSlice([]byte(octets))
	if !ok || addr.Is4() != (family == familyIPv4) {
		return netip.Addr{}, a.badLength()
	}
	return addr, nil
}

// BareAddress reads an IP address with no family before it, as in
// Framed-IP-Address (RFC 7155 §4.4.10.5.1).
func (a AVP) BareAddress() (netip.Addr, error) {
	addr, ok := netip.AddrFromSlice([]byte(a.Data))
	if !ok {
		return netip.Addr{}, a.badLength()
	}
	return addr, nil
}

// IPv6Prefix reads a reserved octet, a length in bits and at least that many
// bits of prefix, as in Framed-IPv6-Prefix (RFC 3162 §2.3).
func (a AVP) IPv6Prefix() (netip.Prefix, error) {
	var octets [16]byte
	if len(a.Data) < 2 || len(a.Data) > 2+len(octets) {
		return netip.Prefix{}, a.badLength()
	}
	bits := int(a.Data[1])
	if bits > 8*copy(octets[:], a.Data[2:]) {
		return netip.Prefix{}, a.badValue("is shorter than its prefix length")
	}
	return netip.PrefixFrom(netip.AddrFrom16(octets), bits), nil
}
