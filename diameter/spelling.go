package diameter

import (
	"encoding/binary"
	"errors"
	"math"
	"net/netip"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"
)

// spell writes the value of a scalar AVP as people read it. It fails for
// data that is not of the type, and for an OctetString that is not text.
func (def *AVPDefinition) spell(a AVP) (text string, isNumber, ok bool) {
	if size := def.Type.size(); size != 0 {
		if size != len(a.Data) {
			return "", false, false
		}
		text, isNumber = def.spellFixed(a)
		return text, isNumber, true
	}
	switch def.Type {
	case TypeAddress:
		addr, err := a.Address()
		return addr.String(), false, err == nil
	case TypeBareAddress:
		addr, err := a.BareAddress()
		return addr.String(), false, err == nil
	case TypeIPv6Prefix:
		prefix, err := a.IPv6Prefix()
		return prefix.String(), false, err == nil
	case TypeOctetString:
		return a.Data, false, isText(a.Data)
	default:
		return a.Data, false, utf8.ValidString(a.Data)
	}
}

func (def *AVPDefinition) spellFixed(a AVP) (text string, isNumber bool) {
	var bits uint64
	for i := range len(a.Data) {
		bits = bits<<8 | uint64(a.Data[i])
	}
	switch def.Type {
	case TypeInteger32:
		return strconv.FormatInt(int64(int32(bits)), 10), true
	case TypeInteger64:
		return strconv.FormatInt(int64(bits), 10), true
	case TypeFloat32:
		return spellFloat(float64(math.Float32frombits(uint32(bits))), 32)
	case TypeFloat64:
		return spellFloat(math.Float64frombits(bits), 64)
	case TypeTime:
		t, _ := a.Time()
		return t.Format(time.RFC3339), false
	default:
		for _, v := range def.Values {
			if uint64(v.Value) == bits {
				return v.Name, false
			}
		}
		return strconv.FormatUint(bits, 10), true
	}
}

func spellFloat(f float64, bitSize int) (text string, isNumber bool) {
	return strconv.FormatFloat(f, 'g', -1, bitSize), !math.IsNaN(f) && !math.IsInf(f, 0)
}

// isText allows the NUL that stacks written in C leave at the end.
func isText(s string) bool {
	if len(s) > 1 {
		s = strings.TrimSuffix(s, "\x00")
	}
	return utf8.ValidString(s) && !strings.ContainsFunc(s, func(r rune) bool { return !unicode.IsPrint(r) && !unicode.IsSpace(r) })
}

// unspell is the reverse of spell: it returns the data for a value.
func (def *AVPDefinition) unspell(text string) (string, error) {
	var e Encoder
	switch def.Type {
	case TypeAddress, TypeBareAddress:
		addr, err := netip.ParseAddr(text)
		if err != nil || def.Type == TypeBareAddress {
			return string(addr.AsSlice()), err
		}
		e.Address(0, 0, addr)
	case TypeIPv6Prefix:
		prefix, err := netip.ParsePrefix(text)
		if err != nil || !prefix.Addr().Is6() {
			return "", errors.New("not an IPv6 prefix")
		}
		e.IPv6Prefix(0, 0, prefix)
	case TypeTime:
		t, err := time.Parse(time.RFC3339, text)
		if err != nil {
			return "", err
		}
		if seconds := t.Unix() + secondsFrom1900To1970; seconds < 1<<31 || seconds >= 3<<31 {
			return "", errors.New("a Time reaches from 1968 to 2104")
		}
		e.Time(0, 0, t)
	default:
		size := def.Type.size()
		if size == 0 {
			return text, nil
		}
		bits, err := def.unspellNumber(text, 8*size)
		return string(binary.BigEndian.AppendUint64(nil, bits)[8-size:]), err
	}
	a, _, err := Group(e.Bytes()).Cut()
	return a.Data, err
}

func (def *AVPDefinition) unspellNumber(text string, bitSize int) (uint64, error) {
	switch def.Type {
	case TypeInteger32, TypeInteger64:
		n, err := strconv.ParseInt(text, 10, bitSize)
		return uint64(n), err
	case TypeFloat32:
		f, err := strconv.ParseFloat(text, bitSize)
		return uint64(math.Float32bits(float32(f))), err
	case TypeFloat64:
		f, err := strconv.ParseFloat(text, bitSize)
		return math.Float64bits(f), err
	default:
		for _, v := range def.Values {
			if v.Name == text {
				return uint64(v.Value), nil
			}
		}
		return strconv.ParseUint(text, 10, bitSize)
	}
}
