package cdr

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"net/netip"
	"time"
)

// A Version is one of TS 32.298, such as 6.4. Release 99 counts as 3.
type Version struct{ Release, Number uint8 }

func (v Version) String() string { return fmt.Sprintf("%d.%d", v.Release, v.Number) }

// A release has three bits. From Release 10 they are all set, and an octet
// elsewhere tells the rest.
const (
	firstRelease    = 3
	extendedRelease = 10
)

func (v Version) octet() byte {
	return (min(max(v.Release, firstRelease), extendedRelease)-firstRelease)<<5 | v.Number&0x1f
}

func versionOf(octet byte) Version { return Version{octet>>5 + firstRelease, octet & 0x1f} }

func (v Version) appendExtension(b []byte) []byte {
	if v.Release >= extendedRelease {
		return append(b, v.Release-extendedRelease)
	}
	return b
}

// extend stops at the highest release that there is room for, so that a late one never reads as early.
func (v *Version) extend(octet byte) {
	v.Release = extendedRelease + min(octet, math.MaxUint8-extendedRelease)
}

// A Closure is why a file was closed.
type Closure uint8

// The reasons of TS 32.297 §6.1.1.
const (
	ClosedNormally Closure = iota
	ClosedBySize
	ClosedByAge
	ClosedByCount
	ClosedByCommand
	ClosedByVersion
)

var closureNames = names[Closure]{
	ClosedNormally: "normal", ClosedBySize: "size", ClosedByAge: "age", ClosedByCount: "count", ClosedByCommand: "command", ClosedByVersion: "version",
	128: "abnormal", 129: "file system error", 130: "storage exhausted", 131: "integrity error",
}

func (c Closure) String() string { return closureNames.of(c) }

// A FileTime is a local time to the minute, with its offset and without its year.
type FileTime uint32

const plusBit = 1 << 11

// NewFileTime goes by the time's own location.
func NewFileTime(t time.Time) FileTime {
	_, offset := t.Zone()
	minutes := max(offset, -offset) / 60
	packed := int(t.Month())<<28 | t.Day()<<23 | t.Hour()<<18 | t.Minute()<<12 | minutes/60<<6 | minutes%60
	if offset >= 0 {
		packed |= plusBit
	}
	return FileTime(packed)
}

// String has the form 03-01 12:05 +01:00.
func (t FileTime) String() string {
	n, sign := uint32(t), '-'
	if n&plusBit != 0 {
		sign = '+'
	}
	return fmt.Sprintf("%02d-%02d %02d:%02d %c%02d:%02d", n>>28, n>>23&31, n>>18&31, n>>12&63, sign, n>>6&31, n&63)
}

// A FileHeader starts a file (TS 32.297 §6.1.1).
type FileHeader struct {
	// Length is that of the whole file.
	Length           uint32
	Highest, Lowest  Version
	Opened, Appended FileTime
	Count, Sequence  uint32
	Closure          Closure
	Node             netip.Addr
	// Lost is the lost-CDR indicator, and zero if none were lost.
	Lost            uint8
	Filter, Private []byte
}

// Append appends the header. The filter and the private extension must each fit a 2-octet length.
func (h *FileHeader) Append(b []byte) []byte {
	start, be := len(b), binary.BigEndian
	b = append(be.AppendUint32(b, h.Length), 0, 0, 0, 0, h.Highest.octet(), h.Lowest.octet())
	for _, word := range [...]uint32{uint32(h.Opened), uint32(h.Appended), h.Count, h.Sequence} {
		b = be.AppendUint32(b, word)
	}
	node := h.Node.As16()
	b = append(append(append(b, byte(h.Closure), 0xff, 0xff, 0xff, 0xff), node[:]...), h.Lost)
	for _, part := range [...][]byte{h.Filter, h.Private} {
		b = append(be.AppendUint16(b, uint16(len(part))), part...)
	}
	b = h.Lowest.appendExtension(h.Highest.appendExtension(b))
	be.PutUint32(b[start+4:], uint32(len(b)-start))
	return b
}

// The values of an [Entry] for the records of this package.
const (
	FormatBER = 1
	// SpecMBMS stands for TS 32.273.
	SpecMBMS = 13
)

// MaxRecord is the longest record that a file can hold.
const MaxRecord = math.MaxUint16

// An Entry is a record in a file, with its CDR header (TS 32.297 §6.1.2).
type Entry struct {
	Version Version
	// Format is the encoding, and Spec the number of the specification of the record.
	Format, Spec uint8
	Data         []byte
}

// AppendBinary appends the CDR header and the record.
func (e *Entry) AppendBinary(b []byte) ([]byte, error) {
	if len(e.Data) > MaxRecord {
		return b, fmt.Errorf("a record of %d octets does not fit a file, which takes %d", len(e.Data), MaxRecord)
	}
	b = append(binary.BigEndian.AppendUint16(b, uint16(len(e.Data))), e.Version.octet(), e.Format<<5|e.Spec&0x1f)
	return append(e.Version.appendExtension(b), e.Data...), nil
}

// ParseEntry is the inverse of [Entry.AppendBinary], for the entry at the start of b.
func ParseEntry(b []byte) (Entry, error) {
	return readEntry(func(n int) (part []byte, err error) {
		if n > len(b) {
			return nil, io.ErrUnexpectedEOF
		}
		part, b = b[:n], b[n:]
		return part, nil
	})
}

func readEntry(take func(int) ([]byte, error)) (e Entry, err error) {
	header, err := take(4)
	if err != nil {
		return e, err
	}
	e = Entry{Version: versionOf(header[2]), Format: header[3] >> 5, Spec: header[3] & 0x1f}
	if e.Version.Release == extendedRelease {
		extension, err := take(1)
		if err != nil {
			return e, err
		}
		e.Version.extend(extension[0])
	}
	e.Data, err = take(int(binary.BigEndian.Uint16(header)))
	return e, err
}

// FileName names a node's file by its running count and its closing time (TS 32.297 §6.2).
func FileName(node string, count uint32, closed time.Time) string {
	return fmt.Sprintf("%s_-_%d.%s_-_%s", node, count, closed.Format("20060102"), closed.Format("1504-0700"))
}
