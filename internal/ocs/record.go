package ocs

import (
	"errors"
	"strings"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/ledger"
	"github.com/tollgate/tollgate/internal/record"
	"github.com/tollgate/tollgate/internal/store"
)

// Write leaves out the balance, which is a total: what is settled, less what open sessions have used. Field 1 is retired.
func (a *account) Write(w *record.Writer) {
	w.Int(2, int64(a.CreditLimit))
	w.Int(3, int64(a.settled))
	w.Uint(4, a.lines)
	w.Uint(5, uint64(a.firstDay))
	w.Uint(6, uint64(a.lastDay))
	for _, b := range a.Bundles {
		record.Inner(w, 7, b)
	}
	record.List(w, 8, a.purchases)
}

func (a *account) ReadField(f record.Field) error {
	switch f.Number {
	case 2:
		a.CreditLimit = ledger.Amount(f.Int())
	case 3:
		a.settled, a.Balance = ledger.Amount(f.Int()), ledger.Amount(f.Int())
	case 4:
		a.lines = f.Uint
	case 5:
		a.firstDay = day(f.Uint)
	case 6:
		a.lastDay = day(f.Uint)
	case 7:
		a.Bundles = append(a.Bundles, new(ledger.Bundle))
		return record.Read(f.Bytes, a.Bundles[len(a.Bundles)-1].ReadField)
	case 8:
		return record.Append(&a.purchases, f)
	}
	return nil
}

func (s *session) write(w *record.Writer) {
	w.Text(1, s.id)
	edge.WriteClient(w, 2, s.client)
	w.Text(3, s.account.name)
	w.Text(4, s.subscriber)
	w.Text(5, s.called)
	w.Time(6, s.started)
	w.Time(7, s.deadline)
	w.Bool(8, s.aborted)
	w.Uint(9, uint64(s.updates.Highest))
	w.Uint(10, s.updates.Seen)
	record.List(w, 11, s.tab)
	record.List(w, 12, s.quotas)
	record.List(w, 13, s.replies)
}

func readSession(key, value []byte, clients *edge.Clients) (s *session, account string, err error) {
	s = &session{client: edge.NoClient}
	s.serial, err = store.ParseSerial(key)
	err = errors.Join(err, record.Read(value, func(f record.Field) (err error) {
		switch f.Number {
		case 1:
			s.id = f.Text()
		case 2:
			s.client, err = clients.Read(f)
			return err
		case 3:
			account = f.Text()
		case 4:
			s.subscriber = f.Text()
		case 5:
			s.called = f.Text()
		case 6:
			s.started = f.Time()
		case 7:
			s.deadline = f.Time()
		case 8:
			s.aborted = true
		case 9:
			s.updates.Highest = uint32(f.Uint)
		case 10:
			s.updates.Seen = f.Uint
		case 11:
			return record.Append((*[]ledger.Meter)(&s.tab), f)
		case 12:
			return record.Append(&s.quotas, f)
		case 13:
			return record.Append(&s.replies, f)
		}
		return nil
	}))
	return s, account, err
}

func (q *quota) Write(w *record.Writer) {
	record.Optional(w, 1, q.ratingGroup)
	record.Optional(w, 2, q.service)
	record.Inner(w, 3, &q.grant)
	w.Int(4, int64(q.lasts))
}

func (q *quota) ReadField(f record.Field) error {
	switch f.Number {
	case 1:
		q.ratingGroup = diameter.Some(uint32(f.Uint))
	case 2:
		q.service = diameter.Some(uint32(f.Uint))
	case 3:
		return record.Read(f.Bytes, q.grant.ReadField)
	case 4:
		q.lasts = time.Duration(f.Int())
	}
	return nil
}

func (r *reply) Write(w *record.Writer) {
	w.Uint(1, uint64(r.kind))
	w.Uint(2, uint64(r.number))
	w.Uint(3, uint64(r.result))
	w.Text(4, string(r.avps))
}

func (r *reply) ReadField(f record.Field) error {
	switch f.Number {
	case 1:
		r.kind = avp.CCRequestType(f.Uint)
	case 2:
		r.number = uint32(f.Uint)
	case 3:
		r.result = diameter.Result(f.Uint)
	case 4:
		r.avps = diameter.Group(f.Shared())
	}
	return nil
}

func (l *Line) write(w *record.Writer) {
	w.Time(1, l.Time)
	w.Text(2, string(l.Kind))
	w.Text(3, l.Reference)
	w.Text(4, l.Subscriber)
	if l.Meter != nil {
		record.Inner(w, 5, l.Meter)
	}
	w.Int(6, int64(l.Amount))
	w.Int(7, int64(l.Balance))
	w.Text(8, l.Note)
	w.Text(9, l.Called)
	w.Time(10, l.Started)
}

func (l *Line) readField(f record.Field) error {
	switch f.Number {
	case 1:
		l.Time = f.Time().UTC()
	case 2:
		l.Kind = LineKind(f.Text())
	case 3:
		l.Reference = f.Text()
	case 4:
		l.Subscriber = f.Text()
	case 5:
		l.Meter = new(ledger.Meter)
		return record.Read(f.Bytes, l.ReadField)
	case 6:
		l.Amount = ledger.Amount(f.Int())
	case 7:
		l.Balance = ledger.Amount(f.Int())
	case 8:
		l.Note = f.Text()
	case 9:
		l.Called = f.Text()
	case 10:
		l.Started = f.Time().UTC()
	}
	return nil
}

// AccountOf names the account that a record of the OCS belongs to.
func AccountOf(table store.Table, key, value []byte) (account string, err error) {
	switch table {
	case store.Charging:
		_, account, err = readSession(key, value, new(edge.Clients))
		return account, err
	case store.Statements:
		key = key[min(len(day(0).key()), len(key)):]
	default:
	}
	account, _, _ = strings.Cut(string(key), "\x00")
	return account, nil
}

// OriginOf names the client of a stored session that [AccountOf] has read.
func OriginOf(key, value []byte) string {
	s, _, _ := readSession(key, value, new(edge.Clients))
	return s.client.Value().Host
}
