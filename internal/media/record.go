package media

import (
	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/admission"
	"github.com/tollgate/tollgate/internal/record"
)

// Write appends the component's stored fields.
func (c *Component) Write(w *record.Writer) {
	w.Uint(1, uint64(c.Number))
	w.Text(2, c.Application)
	record.Optional(w, 3, c.Type)
	record.Optional(w, 4, c.Status)
	record.Optional(w, 5, c.Requested.Up)
	record.Optional(w, 6, c.Requested.Down)
	record.Optional(w, 7, c.RS)
	record.Optional(w, 8, c.RR)
	record.Optional(w, 9, c.Class)
	record.Optional(w, 10, c.TransportClass)
	record.Optional(w, 11, c.Priority)
	for _, context := range c.Contexts {
		w.AlwaysText(12, context)
	}
	record.List(w, 13, c.Flows)
	w.Uint(14, uint64(c.Granted.Up))
	w.Uint(15, uint64(c.Granted.Down))
	w.AddrPort(18, c.Anchor)
	w.Bool(19, c.Latching)
	w.Bool(20, c.Committed)
	w.Bool(21, c.Dormant)
	for _, channel := range c.Channels {
		w.AlwaysText(22, channel.Name)
		w.Always(23, uint64(channel.Rate))
	}
	if c.Default.Present {
		w.Always(16, uint64(c.Default.Value.Up))
		w.Uint(17, uint64(c.Default.Value.Down))
	}
}

// ReadField takes in one of the fields that Write wrote.
func (c *Component) ReadField(f record.Field) error {
	number := diameter.Some(uint32(f.Uint))
	switch f.Number {
	case 1:
		c.Number = number.Value
	case 2:
		c.Application = f.Text()
	case 3:
		c.Type = diameter.Some(avp.MediaType(f.Uint))
	case 4:
		c.Status = diameter.Some(avp.FlowStatus(f.Uint))
	case 5:
		c.Requested.Up = number
	case 6:
		c.Requested.Down = number
	case 7:
		c.RS = number
	case 8:
		c.RR = number
	case 9:
		c.Class = number
	case 10:
		c.TransportClass = number
	case 11:
		c.Priority = diameter.Some(avp.ReservationPriority(f.Uint))
	case 12:
		c.Contexts = append(c.Contexts, f.Text())
	case 13:
		return record.Append(&c.Flows, f)
	case 14:
		c.Granted.Up = admission.Rate(f.Uint)
	case 15:
		c.Granted.Down = admission.Rate(f.Uint)
	case 16:
		c.Default.Value.Up, c.Default.Present = admission.Rate(f.Uint), true
	case 17:
		c.Default.Value.Down = admission.Rate(f.Uint)
	case 18:
		return c.Anchor.UnmarshalBinary(f.Bytes)
	case 19:
		c.Latching = true
	case 20:
		c.Committed = true
	case 21:
		c.Dormant = true
	case 22:
		c.Channels = append(c.Channels, admission.Channel{Name: f.Text()})
	case 23:
		if len(c.Channels) > 0 {
			c.Channels[len(c.Channels)-1].Rate = admission.Rate(f.Uint)
		}
	}
	return nil
}

// Write appends the flow's stored fields.
func (f *Flow) Write(w *record.Writer) {
	w.Uint(1, uint64(f.Number))
	record.Optional(w, 2, f.Status)
	record.Optional(w, 3, f.Usage)
	record.Optional(w, 4, f.Requested.Up)
	record.Optional(w, 5, f.Requested.Down)
	record.List(w, 6, f.Filters)
}

// ReadField takes in one of the fields that Write wrote.
func (f *Flow) ReadField(field record.Field) error {
	switch field.Number {
	case 1:
		f.Number = uint32(field.Uint)
	case 2:
		f.Status = diameter.Some(avp.FlowStatus(field.Uint))
	case 3:
		f.Usage = diameter.Some(avp.FlowUsage(field.Uint))
	case 4:
		f.Requested.Up = diameter.Some(uint32(field.Uint))
	case 5:
		f.Requested.Down = diameter.Some(uint32(field.Uint))
	case 6:
		return record.Append(&f.Filters, field)
	}
	return nil
}

// Write appends the filter's stored fields.
func (f *Filter) Write(w *record.Writer) {
	w.Bool(1, f.Uplink)
	w.Uint(2, uint64(f.Protocol))
	w.Prefix(3, f.From.Prefix)
	w.Uint(4, uint64(f.From.Port))
	w.Prefix(5, f.To.Prefix)
	w.Uint(6, uint64(f.To.Port))
}

// ReadField takes in one of the fields that Write wrote.
func (f *Filter) ReadField(field record.Field) error {
	switch field.Number {
	case 1:
		f.Uplink = field.Uint != 0
	case 2:
		f.Protocol = Protocol(field.Uint)
	case 3:
		return f.From.Prefix.UnmarshalBinary(field.Bytes)
	case 4:
		f.From.Port = uint16(field.Uint)
	case 5:
		return f.To.Prefix.UnmarshalBinary(field.Bytes)
	case 6:
		f.To.Port = uint16(field.Uint)
	}
	return nil
}
