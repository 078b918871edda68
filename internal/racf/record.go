package racf

import (
	"errors"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/media"
	"github.com/tollgate/tollgate/internal/record"
	"github.com/tollgate/tollgate/internal/store"
)

func (r *reservation) write(w *record.Writer) {
	w.Text(1, r.hold.Session)
	w.Uint(2, uint64(r.dialect))
	edge.WriteClient(w, 3, r.client)
	w.Bool(4, r.aborted)
	w.Text(5, r.login)
	w.Time(7, r.started)
	record.Optional(w, 8, r.lifetime)
	w.Time(9, r.expires)
	w.Time(10, r.releases)
	w.Bool(11, r.warned)
	for i := range r.history {
		start := w.Begin(12)
		r.history[i].write(w)
		w.End(start)
	}
	record.List(w, 13, r.media)
	w.Text(14, r.subscriber)
	w.Prefix(15, r.location.IPv4)
	w.Prefix(16, r.location.IPv6)
	w.Text(17, r.location.Realm)
	w.Text(18, r.application)
	w.Text(19, r.serviceClass)
	w.Text(20, r.chargingID)
	w.Text(21, r.grouping)
	w.Uint(22, uint64(r.actions))
	w.Uint(23, uint64(r.priority))
	w.Bool(24, r.emergency)
	w.Bool(25, r.overbooked)
	w.Bool(26, r.forked)
	for _, name := range r.packages {
		w.AlwaysText(27, name)
	}
	w.Bool(28, r.transit)
	w.Bool(29, r.delegated)
	w.Uint(30, uint64(r.bundle))
	w.Text(31, r.alias)
}

func readReservation(key, value []byte, clients *edge.Clients) (*reservation, error) {
	r := &reservation{client: edge.NoClient}
	serial, badKey := store.ParseSerial(key)
	err := record.Read(value, func(f record.Field) (err error) {
		switch f.Number {
		case 1:
			r.hold.Session = f.Text()
		case 2:
			r.dialect = Dialect(f.Uint)
		case 3:
			r.client, err = clients.Read(f)
			return err
		case 4:
			r.aborted = true
		case 5:
			r.login = f.Text()
		case 7:
			r.started = f.Time()
		case 8:
			r.lifetime = diameter.Some(uint32(f.Uint))
		case 9:
			r.expires = f.Time()
		case 10:
			r.releases = f.Time()
		case 11:
			r.warned = true
		case 12:
			return r.history.read(f.Bytes)
		default:
			return r.readField(f)
		}
		return nil
	})
	r.hold.Serial = uint64(serial)
	return r, errors.Join(badKey, err)
}

func (t *terms) readField(f record.Field) error {
	switch f.Number {
	case 13:
		return record.Append((*[]media.Component)(&t.media), f)
	case 14:
		t.subscriber = f.Text()
	case 15:
		return t.location.IPv4.UnmarshalBinary(f.Bytes)
	case 16:
		return t.location.IPv6.UnmarshalBinary(f.Bytes)
	case 17:
		t.location.Realm = f.Text()
	case 18:
		t.application = f.Text()
	case 19:
		t.serviceClass = f.Text()
	case 20:
		t.chargingID = f.Text()
	case 21:
		t.grouping = f.Text()
	case 22:
		t.actions = Actions(f.Uint)
	case 23:
		t.priority = avp.ReservationPriority(f.Uint)
	case 24:
		t.emergency = true
	case 25:
		t.overbooked = true
	case 26:
		t.forked = true
	case 27:
		t.packages = append(t.packages, f.Text())
	case 28:
		t.transit = true
	case 29:
		t.delegated = true
	case 30:
		t.bundle = uint32(f.Uint)
	case 31:
		t.alias = f.Text()
	}
	return nil
}

func (f *RACF) save(tx *engine.Tx, r *reservation) {
	f.scratch.Reset()
	r.write(&f.scratch)
	tx.Put(store.Reservations, store.Serial(r.hold.Serial).Key(), f.scratch.Bytes())
}
