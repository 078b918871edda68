// Package record encodes what the store keeps, in the Protocol Buffers wire
// format: numbered fields, of which a reader passes over those it does not
// know and takes absent ones as zero. So a record can gain fields, as long as
// a number is never reused.
package record

import (
	"net/netip"
	"slices"
	"time"
	"unique"

	"google.golang.org/protobuf/encoding/protowire"

	"github.com/tollgate/tollgate/diameter"
)

// A Writer appends fields to a buffer. The zero value is ready.
type Writer struct{ buf []byte }

// A Number is that of a field.
type Number = protowire.Number

// Bytes returns the record. It is valid until the next call.
func (w *Writer) Bytes() []byte { return w.buf }

// Reset empties the buffer and keeps its memory.
func (w *Writer) Reset() { w.buf = w.buf[:0] }

// Grow makes room for so many octets.
func (w *Writer) Grow(n int) { w.buf = slices.Grow(w.buf, n) }

// Uint writes a number, unless it is zero.
func (w *Writer) Uint(field protowire.Number, v uint64) {
	if v != 0 {
		w.Always(field, v)
	}
}

// Always writes a number even if it is zero.
func (w *Writer) Always(field protowire.Number, v uint64) {
	w.buf = protowire.AppendVarint(protowire.AppendTag(w.buf, field, protowire.VarintType), v)
}

// Int writes a signed number, unless it is zero.
func (w *Writer) Int(field protowire.Number, v int64) { w.Uint(field, protowire.EncodeZigZag(v)) }

// AlwaysInt writes a signed number even if it is zero.
func (w *Writer) AlwaysInt(field protowire.Number, v int64) {
	w.Always(field, protowire.EncodeZigZag(v))
}

// Bool writes a flag, unless it is false.
func (w *Writer) Bool(field protowire.Number, v bool) { w.Uint(field, protowire.EncodeBool(v)) }

// Time writes an instant in nanoseconds, unless it is the zero time.
func (w *Writer) Time(field protowire.Number, v time.Time) {
	if !v.IsZero() {
		w.Always(field, uint64(v.UnixNano()))
	}
}

// Text writes a string, unless it is empty.
func (w *Writer) Text(field protowire.Number, v string) {
	if v != "" {
		w.AlwaysText(field, v)
	}
}

// AlwaysText writes a string even if it is empty.
func (w *Writer) AlwaysText(field protowire.Number, v string) {
	w.buf = protowire.AppendString(protowire.AppendTag(w.buf, field, protowire.BytesType), v)
}

// Octets is [Writer.AlwaysText] for a slice.
func (w *Writer) Octets(field protowire.Number, v []byte) {
	w.buf = protowire.AppendBytes(protowire.AppendTag(w.buf, field, protowire.BytesType), v)
}

// Prefix writes an address prefix as [netip.Prefix.UnmarshalBinary] reads it,
// unless it is the zero value.
func (w *Writer) Prefix(field protowire.Number, v netip.Prefix) {
	if v.IsValid() {
		start := w.Begin(field)
		w.buf, _ = v.AppendBinary(w.buf) // it never fails
		w.End(start)
	}
}

// Addr writes an IP address as [Field.Addr] reads it, unless it is the zero value.
func (w *Writer) Addr(field protowire.Number, v netip.Addr) {
	if v.IsValid() {
		start := w.Begin(field)
		w.buf, _ = v.WithZone("").AppendBinary(w.buf) // it never fails
		w.End(start)
	}
}

// AddrPort writes a transport address as [netip.AddrPort.UnmarshalBinary] reads
// it, unless it is the zero value.
func (w *Writer) AddrPort(field protowire.Number, v netip.AddrPort) {
	if v.IsValid() {
		start := w.Begin(field)
		w.buf, _ = v.AppendBinary(w.buf) // it never fails
		w.End(start)
	}
}

// Begin opens a record inside this one. Pass the result to [Writer.End].
func (w *Writer) Begin(field protowire.Number) (start int) {
	w.buf = append(protowire.AppendTag(w.buf, field, protowire.BytesType), 0)
	return len(w.buf)
}

// End closes an inner record by filling in its length.
func (w *Writer) End(start int) {
	length := len(w.buf) - start
	if extra := protowire.SizeVarint(uint64(length)) - 1; extra > 0 {
		w.buf = append(w.buf, make([]byte, extra)...)
		copy(w.buf[start+extra:], w.buf[start:])
	}
	protowire.AppendVarint(w.buf[:start-1], uint64(length))
}

// Optional writes a number if it is present.
func Optional[T ~uint32](w *Writer, field protowire.Number, v diameter.Optional[T]) {
	if v.Present {
		w.Always(field, uint64(v.Value))
	}
}

// A Record is a pointer to something that can be stored.
type Record[T any] interface {
	*T
	Write(*Writer)
	ReadField(Field) error
}

// Inner writes a record inside this one.
func Inner[T any, R Record[T]](w *Writer, field protowire.Number, inner R) {
	start := w.Begin(field)
	inner.Write(w)
	w.End(start)
}

// List writes each element as an inner record.
func List[T any, R Record[T]](w *Writer, field protowire.Number, list []T) {
	for i := range list {
		Inner[T, R](w, field, &list[i])
	}
}

// Append reads one element of what [List] wrote.
func Append[T any, R Record[T]](list *[]T, f Field) error {
	*list = append(*list, *new(T))
	return Read(f.Bytes, R(&(*list)[len(*list)-1]).ReadField)
}

// A Field is one field as read. Its bytes belong to the record.
type Field struct {
	Number int
	Uint   uint64
	Bytes  []byte
}

// Text copies the field's bytes.
func (f Field) Text() string { return string(f.Bytes) }

// Shared is [Field.Text] for a text that many records have, which is then in memory once.
func (f Field) Shared() string { return unique.Make(string(f.Bytes)).Value() }

// Addr reads what [Writer.Addr] wrote.
func (f Field) Addr() netip.Addr {
	a, _ := netip.AddrFromSlice(f.Bytes) // one of another length is none
	return a
}

// Int reads what [Writer.Int] wrote.
func (f Field) Int() int64 { return protowire.DecodeZigZag(f.Uint) }

// Time reads what [Writer.Time] wrote.
func (f Field) Time() time.Time { return time.Unix(0, int64(f.Uint)) }

// Read calls visit with each field in order.
func Read(record []byte, visit func(Field) error) error {
	for len(record) > 0 {
		number, kind, n := protowire.ConsumeTag(record)
		if n < 0 {
			return protowire.ParseError(n)
		}
		record = record[n:]
		field := Field{Number: int(number)}
		switch kind {
		case protowire.VarintType:
			field.Uint, n = protowire.ConsumeVarint(record)
		case protowire.BytesType:
			field.Bytes, n = protowire.ConsumeBytes(record)
		default:
			n = protowire.ConsumeFieldValue(number, kind, record)
		}
		if n < 0 {
			return protowire.ParseError(n)
		}
		record = record[n:]
		if err := visit(field); err != nil {
			return err
		}
	}
	return nil
}
