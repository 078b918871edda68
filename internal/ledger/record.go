package ledger

import (
	"time"

	"github.com/tollgate/tollgate/internal/record"
)

// Write appends the meter's stored fields.
func (m *Meter) Write(w *record.Writer) {
	w.Uint(1, uint64(m.RatingGroup))
	w.Text(2, m.Tariff)
	w.Text(3, string(m.Unit))
	w.Uint(4, m.Per)
	w.Int(5, int64(m.Price))
	w.Uint(6, m.Units)
	w.Uint(7, m.BundleUnits)
	w.Uint(8, m.Undebited)
	w.Int(9, int64(m.Fee))
}

// ReadField takes in one of the fields that Write wrote.
func (m *Meter) ReadField(f record.Field) error {
	switch f.Number {
	case 1:
		m.RatingGroup = uint32(f.Uint)
	case 2:
		m.Tariff = f.Shared()
	case 3:
		m.Unit = Unit(f.Shared())
	case 4:
		m.Per = f.Uint
	case 5:
		m.Price = Amount(f.Int())
	case 6:
		m.Units = f.Uint
	case 7:
		m.BundleUnits = f.Uint
	case 8:
		m.Undebited = f.Uint
	case 9:
		m.Fee = Amount(f.Int())
	}
	return nil
}

// Write appends the grant's stored fields.
func (g *Grant) Write(w *record.Writer) {
	w.Uint(1, uint64(g.RatingGroup))
	w.Text(2, g.Tariff)
	w.Text(3, string(g.Unit))
	w.Uint(4, g.Per)
	w.Int(5, int64(g.Price))
	w.Int(6, int64(g.Fee))
	w.Uint(7, g.DefaultGrant)
	w.Time(8, g.Change)
	w.Int(9, int64(g.NextPrice))
	w.Time(10, g.Until)
	w.Time(11, g.At)
	w.Uint(12, g.Units)
	w.Int(13, int64(g.Reserved))
	w.Bool(14, g.Final)
	record.List(w, 15, g.Draws)
}

// ReadField takes in one of the fields that Write wrote.
func (g *Grant) ReadField(f record.Field) error {
	switch f.Number {
	case 1:
		g.RatingGroup = uint32(f.Uint)
	case 2:
		g.Tariff = f.Shared()
	case 3:
		g.Unit = Unit(f.Shared())
	case 4:
		g.Per = f.Uint
	case 5:
		g.Price = Amount(f.Int())
	case 6:
		g.Fee = Amount(f.Int())
	case 7:
		g.DefaultGrant = f.Uint
	case 8:
		g.Change = f.Time()
	case 9:
		g.NextPrice = Amount(f.Int())
	case 10:
		g.Until = f.Time()
	case 11:
		g.At = f.Time()
	case 12:
		g.Units = f.Uint
	case 13:
		g.Reserved = Amount(f.Int())
	case 14:
		g.Final = true
	case 15:
		return record.Append(&g.Draws, f)
	}
	return nil
}

// Write appends the draw's stored fields.
func (d *Draw) Write(w *record.Writer) {
	w.Text(1, d.Bundle)
	w.Uint(2, d.Period)
	w.Uint(3, d.Units)
	w.Bool(4, d.Declared)
}

// ReadField takes in one of the fields that Write wrote.
func (d *Draw) ReadField(f record.Field) error {
	switch f.Number {
	case 1:
		d.Bundle = f.Text()
	case 2:
		d.Period = f.Uint
	case 3:
		d.Units = f.Uint
	case 4:
		d.Declared = true
	}
	return nil
}

// Write appends the purchase's stored fields.
func (p *Purchase) Write(w *record.Writer) {
	record.Inner(w, 1, &p.Meter)
	record.List(w, 2, p.Draws)
	w.Uint(3, p.Reference)
}

// ReadField takes in one of the fields that Write wrote.
func (p *Purchase) ReadField(f record.Field) error {
	switch f.Number {
	case 1:
		return record.Read(f.Bytes, p.Meter.ReadField)
	case 2:
		return record.Append(&p.Draws, f)
	case 3:
		p.Reference = f.Uint
	}
	return nil
}

// Write appends the bundle's stored fields. What is reserved is not one.
func (b *Bundle) Write(w *record.Writer) {
	w.Text(1, b.Name)
	w.Text(2, string(b.Unit))
	w.Uint(3, b.Units)
	for _, group := range b.RatingGroups {
		w.Always(4, uint64(group))
	}
	if !b.Expires.IsZero() { // in seconds, since it may be centuries away
		w.Always(5, uint64(b.Expires.Unix()))
	}
	w.Text(6, b.Renew)
	w.Uint(7, uint64(b.RenewDay))
	w.Text(8, string(b.TimeZone))
	w.Bool(9, b.Declared)
	w.Uint(10, b.Period)
	w.Time(11, b.Renews)
	w.Uint(12, b.Used)
}

// ReadField takes in one of the fields that Write wrote.
func (b *Bundle) ReadField(f record.Field) error {
	switch f.Number {
	case 1:
		b.Name = f.Text()
	case 2:
		b.Unit = Unit(f.Shared())
	case 3:
		b.Units = f.Uint
	case 4:
		b.RatingGroups = append(b.RatingGroups, uint32(f.Uint))
	case 5:
		b.Expires = time.Unix(int64(f.Uint), 0).UTC()
	case 6:
		b.Renew = f.Text()
	case 7:
		b.RenewDay = uint8(f.Uint)
	case 8:
		b.TimeZone = Zone(f.Text())
	case 9:
		b.Declared = true
	case 10:
		b.Period = f.Uint
	case 11:
		b.Renews = f.Time()
	case 12:
		b.Used = f.Uint
	}
	return nil
}
