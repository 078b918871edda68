package login

import (
	"errors"
	"net/netip"
	"slices"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/record"
	"github.com/tollgate/tollgate/internal/store"
)

func (s *session) write(w *record.Writer) {
	w.Text(1, s.id)
	w.Uint(2, uint64(s.dialect))
	edge.WriteClient(w, 3, s.client)
	w.Uint(4, uint64(s.opening))
	w.Time(5, s.started)
	w.Text(6, s.subscriber)
	if s.stranger != nil {
		record.Inner(w, 7, s.stranger)
	}
	w.Text(8, s.port)
	w.Text(9, s.realm)
	for _, prefix := range s.addresses {
		w.Prefix(10, prefix)
	}
	w.Bool(11, s.fixed)
	w.Uint(12, uint64(s.phase))
	w.Time(13, s.deadline)
	record.List(w, 14, s.rules)
	w.Uint(15, s.settings)
	w.Bool(16, s.ask)
	w.Text(17, s.trouble)
	w.Uint(18, uint64(s.updates.Highest))
	w.Uint(19, s.updates.Seen)
	last := s.lastAnswer()
	w.Uint(20, uint64(last.number))
	for _, name := range last.remove {
		w.Text(21, name)
	}
	for _, name := range last.install {
		w.Text(22, name)
	}
	record.Inner(w, 23, &s.meter)
	for _, prefix := range s.yielded {
		w.Prefix(24, prefix)
	}
	w.Text(25, s.userName)
	w.Text(26, s.proposal)
	w.Bool(27, s.limited)
	w.Bool(28, s.unsettled)
	w.Uint(29, uint64(last.id))
}

func readSession(key, value []byte, clients *edge.Clients) (s *session, err error) {
	s = &session{client: edge.NoClient}
	s.serial, err = store.ParseSerial(key)
	err = errors.Join(err, record.Read(value, func(f record.Field) (err error) {
		if f.Number == 3 {
			s.client, err = clients.Read(f)
			return err
		}
		return s.readField(f)
	}))
	return s, err
}

func (s *session) readField(f record.Field) error {
	switch f.Number {
	case 1:
		s.id = f.Text()
	case 2:
		s.dialect = Dialect(f.Uint)
	case 4:
		s.opening = edge.RequestID(f.Uint)
	case 5:
		s.started = f.Time()
	case 6:
		s.subscriber = f.Text()
	case 7:
		s.stranger = new(Identity)
		return record.Read(f.Bytes, s.stranger.ReadField)
	case 8:
		s.port = f.Text()
	case 9:
		s.realm = f.Shared()
	case 10:
		s.addresses = append(s.addresses, netip.Prefix{})
		return s.addresses[len(s.addresses)-1].UnmarshalBinary(f.Bytes)
	case 11:
		s.fixed = true
	case 12:
		s.phase = phase(f.Uint)
	case 13:
		s.deadline = f.Time()
	case 24:
		s.yielded = append(s.yielded, netip.Prefix{})
		return s.yielded[len(s.yielded)-1].UnmarshalBinary(f.Bytes)
	case 25:
		if s.userName = s.subscriber; string(f.Bytes) != s.subscriber {
			s.userName = f.Text()
		}
	case 26:
		s.proposal = f.Shared()
	default:
		return s.readState(f)
	}
	return nil
}

// readState takes in what is known of the router's side.
func (s *session) readState(f record.Field) error {
	if s.answered == nil && slices.Contains([]int{20, 21, 22, 29}, f.Number) {
		s.answered = new(answered)
	}
	switch f.Number {
	case 14:
		return record.Append(&s.rules, f)
	case 15:
		s.settings = f.Uint
	case 16:
		s.ask = true
	case 17:
		s.trouble = f.Text()
	case 18:
		s.updates.Highest = uint32(f.Uint)
	case 19:
		s.updates.Seen = f.Uint
	case 20:
		s.answered.number = uint32(f.Uint)
	case 21:
		s.answered.remove = append(s.answered.remove, f.Text())
	case 22:
		s.answered.install = append(s.answered.install, f.Text())
	case 23:
		return record.Read(f.Bytes, s.ReadField)
	case 27:
		s.limited = true
	case 28:
		s.unsettled = true
	case 29:
		s.answered.id = edge.RequestID(f.Uint)
	}
	return nil
}

// Write appends the stored fields.
func (i *Identity) Write(w *record.Writer) {
	w.Text(1, i.UserName)
	w.Text(2, i.Port)
	w.Text(3, i.Circuit)
	for _, id := range i.Subscriptions {
		w.Always(4, uint64(id.SubscriptionIDType))
		w.Text(5, id.SubscriptionIDData)
	}
}

// ReadField takes in one of the fields that Write wrote.
func (i *Identity) ReadField(f record.Field) error {
	switch last := len(i.Subscriptions) - 1; {
	case f.Number == 1:
		i.UserName = f.Text()
	case f.Number == 2:
		i.Port = f.Text()
	case f.Number == 3:
		i.Circuit = f.Text()
	case f.Number == 4:
		i.Subscriptions = append(i.Subscriptions, avp.SubscriptionID{SubscriptionIDType: avp.SubscriptionIDType(f.Uint)})
	case f.Number == 5 && last >= 0:
		i.Subscriptions[last].SubscriptionIDData = f.Text()
	}
	return nil
}

func (r *rule) Write(w *record.Writer) {
	w.Text(1, r.name)
	w.Uint(2, r.digest)
	w.Uint(3, uint64(r.status))
	w.Text(4, r.reason)
	w.Uint(5, uint64(r.tries))
}

func (r *rule) ReadField(f record.Field) error {
	switch f.Number {
	case 1:
		r.name = f.Shared()
	case 2:
		r.digest = f.Uint
	case 3:
		r.status = Status(f.Uint)
	case 4:
		r.reason = f.Text()
	case 5:
		r.tries = uint8(f.Uint)
	}
	return nil
}

func (m *meter) Write(w *record.Writer) {
	w.Uint(1, m.threshold)
	w.Uint(2, m.octets)
	w.Time(3, m.reported)
	record.List(w, 4, m.totals)
}

func (m *meter) ReadField(f record.Field) error {
	switch f.Number {
	case 1:
		m.threshold = f.Uint
	case 2:
		m.octets = f.Uint
	case 3:
		m.reported = f.Time()
	case 4:
		return record.Append(&m.totals, f)
	}
	return nil
}

// Write appends the stored fields.
func (x *Total) Write(w *record.Writer) {
	w.Text(1, x.Service)
	w.Uint(2, x.Up)
	w.Uint(3, x.Down)
	w.Uint(4, uint64(x.Start))
	w.Bool(5, x.Stopped)
}

// ReadField takes in one of the fields that Write wrote.
func (x *Total) ReadField(f record.Field) error {
	switch f.Number {
	case 1:
		x.Service = f.Text()
	case 2:
		x.Up = f.Uint
	case 3:
		x.Down = f.Uint
	case 4:
		x.Start = edge.RequestID(f.Uint)
	case 5:
		x.Stopped = true
	}
	return nil
}

func (r *router) write(w *record.Writer) {
	record.Inner(w, 1, &r.client)
	w.Uint(2, uint64(r.dialect))
	w.Uint(3, uint64(r.stateID))
	w.Uint(4, uint64(r.application))
	w.Bool(5, r.sync.active)
	w.Uint(6, uint64(r.sync.cycle))
}

func (r *router) readField(f record.Field) error {
	switch f.Number {
	case 1:
		return record.Read(f.Bytes, r.client.ReadField)
	case 2:
		r.dialect = Dialect(f.Uint)
	case 3:
		r.stateID = uint32(f.Uint)
	case 4:
		r.application = diameter.ApplicationID(f.Uint)
	case 5:
		r.sync.active = true
	case 6:
		r.sync.cycle = uint32(f.Uint)
	}
	return nil
}

func (st *standing) write(w *record.Writer) {
	record.List(w, 1, st.boosts)
	record.List(w, 2, st.tallies)
}

func (st *standing) readField(f record.Field) error {
	switch f.Number {
	case 1:
		return record.Append(&st.boosts, f)
	case 2:
		return record.Append(&st.tallies, f)
	}
	return nil
}

// Write appends the stored fields.
func (b *Boost) Write(w *record.Writer) {
	w.Text(1, b.Service)
	w.Time(2, b.Until)
}

// ReadField takes in one of the fields that Write wrote.
func (b *Boost) ReadField(f record.Field) error {
	switch f.Number {
	case 1:
		b.Service = f.Text()
	case 2:
		b.Until = f.Time().UTC()
	}
	return nil
}

func (x *tally) Write(w *record.Writer) {
	w.Text(1, x.name)
	w.Time(2, x.start)
	w.Uint(3, x.octets)
}

func (x *tally) ReadField(f record.Field) error {
	switch f.Number {
	case 1:
		x.name = f.Text()
	case 2:
		x.start = f.Time()
	case 3:
		x.octets = f.Uint
	}
	return nil
}

// OwnerOf names the subscriber of a stored login or standing.
func OwnerOf(table store.Table, key, value []byte) (string, error) {
	if table == store.Standings {
		return string(key), nil
	}
	s, err := readSession(key, value, new(edge.Clients))
	return s.subscriber, err
}

// AddressesIn lists those of a stored login that [OwnerOf] has read.
func AddressesIn(key, value []byte) []netip.Prefix {
	s, _ := readSession(key, value, new(edge.Clients))
	return s.addresses
}
