package cdr

import (
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"math/bits"
)

// maxDepth bounds how many constructed values may lie inside one another.
const maxDepth = 32

// A Class is that of a tag (X.690 §8.1.2.2).
type Class uint8

// The classes.
const (
	Universal Class = iota
	Application
	Context
	Private
)

func (c Class) String() string {
	return [...]string{"universal", "application", "context", "private"}[c&3]
}

// Octets are written in hexadecimal as text.
type Octets []byte

// MarshalText implements [encoding.TextMarshaler].
func (o Octets) MarshalText() ([]byte, error) { return hex.AppendEncode(nil, o), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (o *Octets) UnmarshalText(text []byte) (err error) {
	*o, err = hex.AppendDecode(nil, text)
	return err
}

// A Value is one BER encoding (X.690 §8.1), of any type.
type Value struct {
	Class Class
	Tag   uint32
	// A constructed value has Members, and a primitive one has Content.
	Constructed bool
	Members     []Value
	Content     Octets
}

// MarshalJSON implements [json.Marshaler].
func (v Value) MarshalJSON() ([]byte, error) {
	shown := struct {
		Class   string  `json:"class"`
		Tag     uint32  `json:"tag"`
		Members []Value `json:"members,omitzero"`
		Content Octets  `json:"content,omitzero"`
	}{Class: v.Class.String(), Tag: v.Tag}
	if v.Constructed {
		shown.Members = append([]Value{}, v.Members...)
	} else {
		shown.Content = append(Octets{}, v.Content...)
	}
	return json.Marshal(shown)
}

var errCutShort = errors.New("a value is cut short")

// ParseValue reads the first value of b, with a definite or an indefinite
// length. The value's contents are parts of b.
func ParseValue(b []byte) (v Value, rest []byte, err error) { return parseValue(b, 0) }

func parseValue(b []byte, depth int) (v Value, rest []byte, err error) {
	if depth > maxDepth {
		return v, nil, fmt.Errorf("values are nested more than %d deep", maxDepth)
	}
	if b, err = v.parseTag(b); err != nil {
		return v, nil, err
	} else if v.Class == Universal && v.Tag == 0 {
		return v, nil, errors.New("a value has the tag that marks an end")
	}
	length, indefinite, b, err := parseLength(b)
	switch {
	case err != nil:
		return v, nil, err
	case indefinite && !v.Constructed:
		return v, nil, errors.New("a primitive value has no length")
	case !v.Constructed:
		v.Content = b[:length:length]
		return v, b[length:], nil
	case !indefinite:
		b, rest = b[:length], b[length:]
	}
	for indefinite || len(b) > 0 {
		if indefinite && len(b) >= 2 && b[0] == 0 && b[1] == 0 {
			return v, b[2:], nil
		}
		var member Value
		if member, b, err = parseValue(b, depth+1); err != nil {
			return v, nil, err
		}
		v.Members = append(v.Members, member)
	}
	return v, rest, nil
}

const (
	constructedBit = 0x20
	longTag        = 0x1f
	moreBit        = 0x80 // of a tag's or an arc's octet, and of a length's first
)

func (v *Value) parseTag(b []byte) ([]byte, error) {
	if len(b) == 0 {
		return nil, errCutShort
	}
	v.Class, v.Constructed, v.Tag = Class(b[0]>>6), b[0]&constructedBit != 0, uint32(b[0]&longTag)
	if v.Tag != longTag {
		return b[1:], nil
	}
	v.Tag = 0
	for i, octet := range b[1:] {
		if v.Tag >= 1<<25 {
			return nil, errors.New("a tag has more than 32 bits")
		}
		if v.Tag = v.Tag<<7 | uint32(octet&^moreBit); octet&moreBit == 0 {
			return b[i+2:], nil
		}
	}
	return nil, errCutShort
}

func parseLength(b []byte) (length int, indefinite bool, rest []byte, err error) {
	if len(b) == 0 {
		return 0, false, nil, errCutShort
	}
	length, rest = int(b[0]), b[1:]
	if octets := length - moreBit; octets > len(rest) {
		return 0, false, nil, errCutShort
	} else if octets >= 0 {
		length, indefinite = 0, octets == 0
		for _, octet := range rest[:octets] {
			length = min(length<<8|int(octet), len(b))
		}
		rest = rest[octets:]
	}
	if length > len(rest) {
		return 0, false, nil, errCutShort
	}
	return length, indefinite, rest, nil
}

// Append appends the encoding, with definite lengths in the fewest octets.
func (v *Value) Append(b []byte) []byte {
	first := byte(v.Class) << 6
	if v.Constructed {
		first |= constructedBit
	}
	if v.Tag < longTag {
		b = append(b, first|byte(v.Tag))
	} else {
		b = append(b, first|longTag)
		for shift := (bits.Len32(v.Tag) - 1) / 7 * 7; shift > 0; shift -= 7 {
			b = append(b, byte(v.Tag>>shift)|moreBit)
		}
		b = append(b, byte(v.Tag)&^moreBit)
	}
	b = append(b, 0)
	start := len(b)
	if !v.Constructed {
		b = append(b, v.Content...)
	}
	for i := range v.Members {
		b = v.Members[i].Append(b)
	}
	length := len(b) - start
	if length < moreBit {
		b[start-1] = byte(length)
		return b
	}
	octets := (bits.Len(uint(length)) + 7) / 8
	b = append(b, make([]byte, octets)...)
	copy(b[start+octets:], b[start:])
	b[start-1] = moreBit | byte(octets)
	for i := range octets {
		b[start+i] = byte(length >> (8 * (octets - 1 - i)))
	}
	return b
}

// octets joins the segments in which a string may come (X.690 §8.7.3).
func (v *Value) octets() []byte {
	joined := append([]byte{}, v.Content...)
	for i := range v.Members {
		joined = append(joined, v.Members[i].octets()...)
	}
	return joined
}
