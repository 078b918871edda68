package diameter

import (
	"fmt"
	"iter"
)

// A VendorID is an IANA private enterprise number. Zero stands for the IETF.
type VendorID uint32

// A Key identifies an AVP. Vendors reuse each other's codes, so it holds both.
type Key uint64

// NewKey returns the key of a vendor's AVP code.
func NewKey(vendor VendorID, code uint32) Key { return Key(vendor)<<32 | Key(code) }

// Vendor returns the vendor that defined the AVP.
func (k Key) Vendor() VendorID { return VendorID(k >> 32) }

// Code returns the AVP code.
func (k Key) Code() uint32 { return uint32(k) }

// String names the AVP by its numbers. [Dictionary.Name] knows its name.
func (k Key) String() string {
	if k.Vendor() == 0 {
		return fmt.Sprintf("AVP %d", k.Code())
	}
	return fmt.Sprintf("AVP %d of vendor %d", k.Code(), k.Vendor())
}

// AVPFlags are the flags of an AVP header (RFC 6733 §4.1).
type AVPFlags uint8

// The AVP flags. An AVP whose key has a vendor is always sent with FlagVendor.
const (
	FlagVendor    AVPFlags = 0x80
	FlagMandatory AVPFlags = 0x40
)

// String spells the flags that are set, such as "VM".
func (f AVPFlags) String() string { return spellFlags(uint8(f), avpFlagLetters) }

// An AVP is one attribute with its data still encoded, and without padding.
type AVP struct {
	Key   Key
	Flags AVPFlags
	Data  string
}

// A Group is a sequence of encoded AVPs: the body of a message, or the data
// of a Grouped AVP.
type Group string

const (
	avpHeaderLength       = 8
	vendorAVPHeaderLength = 12
)

// Cut splits off the first AVP. If its length is impossible the error is an
// [*Error] of DIAMETER_INVALID_AVP_LENGTH, and the AVP holds what its header said.
func (g Group) Cut() (first AVP, rest Group, err error) {
	key, flags, start, length := g.head()
	if first = (AVP{Key: key, Flags: flags}); length < start || length > len(g) {
		return first, "", impossibleLength(first, length, len(g))
	}
	first.Data = string(g[start:length])
	return first, g.after(length), nil
}

// head reads the first AVP's header, and says where its data starts and ends.
func (g Group) head() (key Key, flags AVPFlags, start, length int) {
	if len(g) < vendorAVPHeaderLength {
		// RFC 6733 §7.1.5: a header that is cut short is padded with zeros.
		var header [vendorAVPHeaderLength]byte
		copy(header[:], g)
		g = Group(header[:])
	}
	s := string(g[:vendorAVPHeaderLength])
	key, flags, start = Key(uint32At(s, 0)), AVPFlags(s[4]), avpHeaderLength
	if flags&FlagVendor != 0 {
		key, start = NewKey(VendorID(uint32At(s, avpHeaderLength)), key.Code()), vendorAVPHeaderLength
	}
	return key, flags, start, int(uint32At(s, 4) & MaxLength)
}

// after allows for stacks that leave the last member's padding out of a group's length.
func (g Group) after(length int) Group { return g[min(padded(length), len(g)):] }

func impossibleLength(a AVP, length, left int) error {
	return Errorf(resultInvalidAVPLength, "%v states a length of %d where %d octets are left", a.Key, length, left).Blame(a)
}

// All yields the AVPs in order, up to the first one that is malformed.
func (g Group) All() iter.Seq[AVP] {
	return func(yield func(AVP) bool) {
		for rest := g; rest != ""; {
			key, flags, start, length := rest.head()
			if length < start || length > len(rest) || !yield(AVP{key, flags, string(rest[start:length])}) {
				return
			}
			rest = rest.after(length)
		}
	}
}

// Find returns the first AVP with the key. It does not look inside groups.
func (g Group) Find(key Key) (AVP, bool) {
	for a := range g.All() {
		if a.Key == key {
			return a, true
		}
	}
	return AVP{}, false
}

// NewGroup encodes a list of AVPs.
func NewGroup(avps ...AVP) Group {
	var e Encoder
	e.AVPs(avps)
	return Group(e.Bytes())
}

func (g Group) check() (err error) {
	for g != "" && err == nil {
		_, g, err = g.Cut()
	}
	return err
}

func padded(length int) int { return (length + 3) &^ 3 }

func uint32At(s string, i int) uint32 {
	s = s[i : i+4]
	return uint32(s[0])<<24 | uint32(s[1])<<16 | uint32(s[2])<<8 | uint32(s[3])
}

// Optional is a field of a typed message that may be absent.
type Optional[T any] struct {
	Value   T
	Present bool
}

// Some returns v as a field that is present.
func Some[T any](v T) Optional[T] { return Optional[T]{Value: v, Present: true} }

// Or returns the value, or fallback if it is absent.
func (o Optional[T]) Or(fallback T) T {
	if o.Present {
		return o.Value
	}
	return fallback
}
