package border

import (
	"github.com/tollgate/tollgate/h248"
	"github.com/tollgate/tollgate/internal/record"
)

// Write appends the binding's stored fields.
func (b *Binding) Write(w *record.Writer) {
	w.Text(1, b.Gateway)
	w.Uint(2, uint64(b.Context))
	w.Text(3, string(b.Terminations[Access]))
	w.Text(4, string(b.Terminations[Core]))
	w.Bool(5, b.NAPT)
	w.Bool(6, b.Latching)
	record.List(w, 7, b.Streams)
	for _, id := range b.Stale {
		w.Always(8, uint64(id))
	}
	w.Uint(9, b.Sent)
	w.Bool(10, b.Unlatch)
	for _, id := range b.Relatch {
		w.Always(11, uint64(id))
	}
}

// ReadField takes in one of the fields that Write wrote.
func (b *Binding) ReadField(f record.Field) error {
	switch f.Number {
	case 1:
		b.Gateway = f.Text()
	case 2:
		b.Context = h248.ContextID(f.Uint)
	case 3:
		b.Terminations[Access] = h248.TerminationID(f.Bytes)
	case 4:
		b.Terminations[Core] = h248.TerminationID(f.Bytes)
	case 5:
		b.NAPT = true
	case 6:
		b.Latching = true
	case 7:
		return record.Append(&b.Streams, f)
	case 8:
		b.Stale = append(b.Stale, uint16(f.Uint))
	case 9:
		b.Sent = f.Uint
	case 10:
		b.Unlatch = true
	case 11:
		b.Relatch = append(b.Relatch, uint16(f.Uint))
	}
	return nil
}

// Write appends the stream's stored fields.
func (s *Stream) Write(w *record.Writer) {
	w.Uint(1, uint64(s.Component))
	w.Uint(2, uint64(s.ID))
	record.Inner(w, 3, &s.Ends[Access])
	record.Inner(w, 4, &s.Ends[Core])
}

// ReadField takes in one of the fields that Write wrote.
func (s *Stream) ReadField(f record.Field) error {
	switch f.Number {
	case 1:
		s.Component = uint32(f.Uint)
	case 2:
		s.ID = uint16(f.Uint)
	case 3:
		return record.Read(f.Bytes, s.Ends[Access].ReadField)
	case 4:
		return record.Read(f.Bytes, s.Ends[Core].ReadField)
	}
	return nil
}

// Write appends the end's stored fields.
func (e *End) Write(w *record.Writer) {
	w.AddrPort(1, e.Remote)
	w.AddrPort(2, e.RTCP)
	w.Prefix(3, e.Source.Prefix)
	w.Uint(4, uint64(e.Source.Port))
	w.Bool(5, e.IPv6)
	w.AddrPort(6, e.Local)
	w.Text(7, e.Stated)
	w.Text(8, e.Format)
}

// ReadField takes in one of the fields that Write wrote.
func (e *End) ReadField(f record.Field) error {
	switch f.Number {
	case 1:
		return e.Remote.UnmarshalBinary(f.Bytes)
	case 2:
		return e.RTCP.UnmarshalBinary(f.Bytes)
	case 3:
		return e.Source.Prefix.UnmarshalBinary(f.Bytes)
	case 4:
		e.Source.Port = uint16(f.Uint)
	case 5:
		e.IPv6 = true
	case 6:
		return e.Local.UnmarshalBinary(f.Bytes)
	case 7:
		e.Stated = f.Text()
	case 8:
		e.Format = f.Text()
	}
	return nil
}
