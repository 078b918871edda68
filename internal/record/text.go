package record

import (
	"errors"

	"google.golang.org/protobuf/encoding/protowire"
)

// A Part is a field of a record that is kept as a string, of which its text is a part.
type Part struct {
	Number int
	Uint   uint64
	Text   string
}

// Int reads what [Writer.Int] wrote.
func (p Part) Int() int64 { return protowire.DecodeZigZag(p.Uint) }

var errDamaged = errors.New("a field is cut short, or of a type that no record has")

// Cut splits off a record's first field, and copies nothing.
func Cut(record string) (first Part, rest string, err error) {
	tag, rest, hasTag := cutVarint(record)
	value, rest, hasValue := cutVarint(rest)
	switch kind := protowire.Type(tag & 7); {
	case !hasTag || !hasValue:
	case kind == protowire.VarintType:
		return Part{Number: int(tag >> 3), Uint: value}, rest, nil
	case kind == protowire.BytesType && value <= uint64(len(rest)):
		return Part{Number: int(tag >> 3), Text: rest[:value]}, rest[value:], nil
	}
	return first, "", errDamaged
}

func cutVarint(s string) (value uint64, rest string, ok bool) {
	const longest = 10
	for i := range min(len(s), longest) {
		if value |= uint64(s[i]&0x7f) << (7 * i); s[i] < 0x80 {
			return value, s[i+1:], true
		}
	}
	return 0, "", false
}
