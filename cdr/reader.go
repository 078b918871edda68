package cdr

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"net/netip"
)

const (
	// shortestHeader ends with the length of an empty filter. Some nodes leave the private extension out.
	shortestHeader = 50
	longestHeader  = shortestHeader + 2*math.MaxUint16 + 4
)

// ErrNotAFile says that the input does not start with a file header.
var ErrNotAFile = errors.New("it does not start with the header of a CDR file (TS 32.297)")

// A Reader reads a file from its start to its end.
type Reader struct {
	Header FileHeader
	// Offset is where the next entry starts.
	Offset int64

	in    *bufio.Reader
	count uint32
}

// NewReader reads the file header.
func NewReader(in io.Reader) (*Reader, error) {
	r := &Reader{in: bufio.NewReader(in)}
	lengths, err := r.in.Peek(8)
	if errors.Is(err, io.EOF) {
		return nil, ErrNotAFile
	} else if err != nil {
		return nil, err
	}
	r.Header.Length = binary.BigEndian.Uint32(lengths)
	length := binary.BigEndian.Uint32(lengths[4:])
	if length < shortestHeader || length > longestHeader || length > r.Header.Length {
		return nil, ErrNotAFile
	}
	header, err := r.take(int(length))
	if err != nil {
		return nil, err
	}
	return r, r.Header.parse(header)
}

func (h *FileHeader) parse(b []byte) error {
	be := binary.BigEndian
	h.Highest, h.Lowest = versionOf(b[8]), versionOf(b[9])
	h.Opened, h.Appended = FileTime(be.Uint32(b[10:])), FileTime(be.Uint32(b[14:]))
	h.Count, h.Sequence, h.Closure = be.Uint32(b[18:]), be.Uint32(b[22:]), Closure(b[26])
	h.Node, h.Lost = netip.AddrFrom16([16]byte(b[31:])).Unmap(), b[47]
	b = b[48:]
	var extended []*Version
	for _, v := range [...]*Version{&h.Highest, &h.Lowest} {
		if v.Release == extendedRelease {
			extended = append(extended, v)
		}
	}
	for _, part := range [...]*[]byte{&h.Filter, &h.Private} {
		if len(b) < 2+len(extended) {
			break
		}
		end := 2 + int(be.Uint16(b))
		if end > len(b) {
			return errors.New("the file header is shorter than its parts")
		} else if end > 2 {
			*part = b[2:end]
		}
		b = b[end:]
	}
	for i, v := range extended[:min(len(extended), len(b))] {
		v.extend(b[i])
	}
	return nil
}

func (r *Reader) take(n int) ([]byte, error) {
	if r.Offset+int64(n) > int64(r.Header.Length) {
		return nil, fmt.Errorf("record %d runs past the %d octets that the file header states", r.count+1, r.Header.Length)
	}
	b := make([]byte, n)
	read, err := io.ReadFull(r.in, b)
	if r.Offset += int64(read); errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return nil, fmt.Errorf("the file is cut short: it has %d of its %d octets", r.Offset, r.Header.Length)
	}
	return b, err
}

// Next returns the next entry. At the end it returns [io.EOF] if the file is
// all that its header says, and otherwise what is wrong.
func (r *Reader) Next() (e Entry, err error) {
	if r.Offset == int64(r.Header.Length) {
		return e, r.finish()
	}
	e, err = readEntry(r.take)
	r.count++
	return e, err
}

func (r *Reader) finish() error {
	switch _, err := r.in.Peek(1); {
	case err == nil:
		return fmt.Errorf("the file goes on past the %d octets that its header states", r.Header.Length)
	case r.count != r.Header.Count:
		return fmt.Errorf("the file has %d records, and its header states %d", r.count, r.Header.Count)
	default:
		return err
	}
}
