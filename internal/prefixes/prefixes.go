// Package prefixes finds who has an address, by the longest prefix that holds it.
package prefixes

import (
	"encoding/binary"
	"net/netip"
	"slices"
	"strings"
)

// An Index has prefixes by address realm. The zero value is empty and ready.
type Index[T any] struct {
	realms  map[string]*space[T]
	lengths []int // those that have been used, longest first
	count   int
}

// A space is one realm. Its keys are as small as they can be, since it may have millions.
type space[T any] struct {
	ipv4 map[uint64]T
	ipv6 map[[17]byte]T
}

func key4(p netip.Prefix) uint64 {
	octets := p.Addr().As4()
	return uint64(binary.BigEndian.Uint32(octets[:]))<<8 | uint64(p.Bits())
}

func key6(p netip.Prefix) (key [17]byte) {
	octets := p.Addr().As16()
	key[copy(key[:], octets[:])] = byte(p.Bits())
	return key
}

func (s *space[T]) get(p netip.Prefix) (owner T, found bool) {
	switch {
	case s == nil:
	case p.Addr().Is4():
		owner, found = s.ipv4[key4(p)]
	default:
		owner, found = s.ipv6[key6(p)]
	}
	return owner, found
}

// Put returns who had the prefix before.
func (x *Index[T]) Put(realm string, prefix netip.Prefix, owner T) (before T, had bool) {
	if place, found := slices.BinarySearchFunc(x.lengths, prefix.Bits(), func(a, b int) int { return b - a }); !found {
		x.lengths = slices.Insert(x.lengths, place, prefix.Bits())
	}
	s := x.realms[strings.ToLower(realm)]
	if s == nil {
		if s = (&space[T]{map[uint64]T{}, map[[17]byte]T{}}); x.realms == nil {
			x.realms = map[string]*space[T]{}
		}
		x.realms[strings.Clone(strings.ToLower(realm))] = s
	}
	if before, had = s.get(prefix); !had {
		x.count++
	}
	if prefix.Addr().Is4() {
		s.ipv4[key4(prefix)] = owner
	} else {
		s.ipv6[key6(prefix)] = owner
	}
	return before, had
}

// Get returns who has that very prefix, or the zero value.
func (x *Index[T]) Get(realm string, prefix netip.Prefix) T {
	owner, _ := x.realms[strings.ToLower(realm)].get(prefix)
	return owner
}

// Len counts the prefixes.
func (x *Index[T]) Len() int { return x.count }

// Delete undoes Put.
func (x *Index[T]) Delete(realm string, prefix netip.Prefix) {
	s := x.realms[strings.ToLower(realm)]
	if _, had := s.get(prefix); !had {
		return
	}
	if x.count--; prefix.Addr().Is4() {
		delete(s.ipv4, key4(prefix))
	} else {
		delete(s.ipv6, key6(prefix))
	}
	if len(s.ipv4)+len(s.ipv6) == 0 {
		delete(x.realms, strings.ToLower(realm))
	}
}

// Find returns the owner of the longest prefix that holds the address, and its
// length; or the zero value and -1.
func (x *Index[T]) Find(realm string, address netip.Prefix) (owner T, bits int) {
	s := x.realms[strings.ToLower(realm)]
	for _, bits := range x.lengths {
		if bits > address.Bits() {
			continue
		}
		prefix, _ := address.Addr().Prefix(bits)
		if owner, found := s.get(prefix); found {
			return owner, bits
		}
	}
	return owner, -1
}
