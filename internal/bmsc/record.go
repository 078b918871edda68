package bmsc

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"unique"

	"google.golang.org/protobuf/encoding/protowire"

	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/record"
	"github.com/tollgate/tollgate/internal/store"
)

// scan reads a table whose keys are serials.
func (s *BMSC) scan(snapshot store.Snapshot, table store.Table, read func(entry, []byte) error) error {
	return snapshot.Scan(table, nil, func(key, value []byte) error {
		serial, err := store.ParseSerial(key)
		if s.next = max(s.next, serial); err != nil {
			return err
		}
		return read(entry{serial: serial}, value)
	})
}

func (s *BMSC) enterAccount(a *account) {
	if a.id != "" {
		s.accounts[a.id] = a
	}
}

func (s *BMSC) loadBearers(snapshot store.Snapshot) error {
	return s.scan(snapshot, store.Bearers, func(e entry, value []byte) error {
		b, def := s.newBearer(e), new(catalog.MBMSService)
		text, err := store.Get(snapshot, store.Definitions, b.serial.Key())
		if err := errors.Join(err, json.Unmarshal(text, def), record.Read(value, b.ReadField)); err != nil {
			return err
		}
		b.define(def)
		s.enterAccount(&b.provider)
		for _, session := range b.spans {
			prefix := b.settledKey(session.number, "")
			err := snapshot.Scan(store.Settled, prefix, func(key, _ []byte) error {
				session.settled[string(key[len(prefix):])] = true
				return nil
			})
			if err != nil {
				return err
			}
		}
		return snapshot.Scan(store.Recipients, b.serial.Key(), func(_, number []byte) error {
			b.recipients = append(b.recipients, string(number))
			return nil
		})
	})
}

// bearerOf reads the field that members and credits have first.
func (s *BMSC) bearerOf(value []byte) (*bearer, error) {
	var serial store.Serial
	err := record.Read(value, func(f record.Field) error {
		if f.Number == 1 {
			serial = store.Serial(f.Uint)
		}
		return nil
	})
	if err == nil && s.bearers[serial] == nil {
		err = fmt.Errorf("there is no bearer %d", serial)
	}
	return s.bearers[serial], err
}

func (s *BMSC) loadMembers(snapshot store.Snapshot) error {
	return s.scan(snapshot, store.Members, func(e entry, value []byte) error {
		m := &member{entry: e}
		b, err := s.bearerOf(value)
		if err := errors.Join(err, record.Read(value, m.ReadField)); err != nil {
			return err
		}
		if m.seen > b.logged || b.logged-m.seen > uint64(len(b.events)) {
			return errors.New("it is out of step with its bearer's events")
		}
		b.enter(m)
		s.enterAccount(&m.account)
		for _, session := range m.sessions {
			s.contexts[session.id] = m
		}
		return nil
	})
}

func (s *BMSC) loadCredits(snapshot store.Snapshot) error {
	return s.scan(snapshot, store.Credits, func(e entry, value []byte) error {
		c := &credit{entry: e}
		b, err := s.bearerOf(value)
		if err := errors.Join(err, record.Read(value, c.ReadField)); err != nil {
			return err
		}
		b.enterCredit(c)
		if m := c.member(); m != nil && c.plan.Mode != catalog.IEC && c.closing == 0 {
			m.credit = c
		} else if c.key != "" {
			s.keys[c.key] = c
		}
		return nil
	})
}

func (s *BMSC) loadGGSNs(snapshot store.Snapshot) error {
	return snapshot.Scan(store.Counters, []byte(store.GGSNPrefix), func(_, value []byte) error {
		var c edge.Client
		err := record.Read(value, c.ReadField)
		s.ggsns[strings.ToLower(c.Host)] = c
		return err
	})
}

func (b *bearer) Write(w *record.Writer) {
	w.Text(1, string(b.phase))
	w.Bool(2, b.ending)
	w.Bool(3, b.retired)
	w.Uint(4, b.number)
	w.Text(5, b.plan.identity())
	w.Uint(6, uint64(b.plan.Duration))
	w.Uint(7, b.plan.Octets)
	w.Text(8, b.trouble)
	w.Uint(9, b.octets)
	w.Uint(10, b.seconds)
	w.Time(11, b.since)
	record.List(w, 12, b.spans)
	w.Time(13, b.posted)
	record.List(w, 14, b.cuts)
	for _, n := range b.nodes {
		record.Inner(w, 15, n)
	}
	record.Inner(w, 16, &b.provider)
	record.List(w, 17, b.events)
	if w.Uint(18, b.logged); b.outdated {
		record.Inner(w, 19, &b.service)
		w.Text(20, b.priority)
	}
}

func (b *bearer) ReadField(f record.Field) error {
	switch f.Number {
	case 1:
		b.phase = cmp.Or(Phase(f.Text()), Idle)
	case 2:
		b.ending = true
	case 3:
		b.retired = true
	case 4:
		b.number = f.Uint
	case 5:
		b.plan.Identity = new((f.Text() + "\x00")[0])
	case 6:
		b.plan.Duration = uint32(f.Uint)
	case 7:
		b.plan.Octets = f.Uint
	case 8:
		b.trouble = f.Text()
	case 9:
		b.octets = f.Uint
	case 10:
		b.seconds = f.Uint
	case 11:
		b.since = f.Time()
	case 12:
		return record.Append(&b.spans, f)
	case 13:
		b.posted = f.Time()
	case 14:
		return record.Append(&b.cuts, f)
	case 15:
		n := new(node)
		defer b.addNode(n)
		return record.Read(f.Bytes, n.ReadField)
	case 16:
		return record.Read(f.Bytes, b.provider.ReadField)
	case 17:
		return record.Append(&b.events, f)
	case 18:
		b.logged = f.Uint
	case 19:
		return record.Read(f.Bytes, b.service.ReadField)
	case 20:
		b.priority = f.Text()
	}
	return nil
}

func (r *reading) Write(w *record.Writer) {
	w.Time(1, r.at)
	w.Uint(2, r.octets)
	w.Uint(3, r.seconds)
}

func (r *reading) ReadField(f record.Field) error {
	switch f.Number {
	case 1:
		r.at = f.Time()
	case 2:
		r.octets = f.Uint
	case 3:
		r.seconds = f.Uint
	}
	return nil
}

func (s *span) Write(w *record.Writer) {
	w.Uint(1, s.number)
	w.Text(2, s.identity)
	record.Inner(w, 3, &s.from)
	record.Inner(w, 4, &s.to)
}

func (s *span) ReadField(f record.Field) error {
	switch f.Number {
	case 1:
		s.number, s.settled = f.Uint, map[string]bool{}
	case 2:
		s.identity = f.Text()
	case 3:
		return record.Read(f.Bytes, s.from.ReadField)
	case 4:
		return record.Read(f.Bytes, s.to.ReadField)
	}
	return nil
}

func (c *cut) Write(w *record.Writer) {
	w.Time(1, c.at)
	w.Uint(2, c.octets)
	w.Bool(3, c.kept)
}

func (c *cut) ReadField(f record.Field) error {
	switch f.Number {
	case 1:
		c.at = f.Time()
	case 2:
		c.octets = f.Uint
	case 3:
		c.kept = true
	}
	return nil
}

func (e *event) Write(w *record.Writer) {
	w.Uint(1, uint64(e.kind))
	record.Inner(w, 2, &e.reading)
	w.Text(3, e.host)
	w.Uint(4, e.session)
}

func (e *event) ReadField(f record.Field) error {
	switch f.Number {
	case 1:
		e.kind = eventKind(f.Uint)
	case 2:
		return record.Read(f.Bytes, e.reading.ReadField)
	case 3:
		e.host = f.Text()
	case 4:
		e.session = f.Uint
	}
	return nil
}

func (g *gmbSession) Write(w *record.Writer) {
	w.Text(1, g.id)
	record.Inner(w, 2, &g.client)
}

func (g *gmbSession) ReadField(f record.Field) (err error) {
	switch f.Number {
	case 1:
		g.id = f.Text()
	case 2:
		err = record.Read(f.Bytes, g.client.ReadField)
		g.client = unique.Make(g.client).Value()
	}
	return err
}

func (n *node) Write(w *record.Writer) {
	record.Inner(w, 1, &n.gmbSession)
	w.Addr(2, n.address)
	w.Uint(3, n.asked)
	w.Uint(4, n.refused)
	w.Bool(5, n.started)
}

func (n *node) ReadField(f record.Field) error {
	switch f.Number {
	case 1:
		return record.Read(f.Bytes, n.gmbSession.ReadField)
	case 2:
		n.address = f.Addr()
	case 3:
		n.asked = f.Uint
	case 4:
		n.refused = f.Uint
	case 5:
		n.started = true
	}
	return nil
}

func (a *account) Write(w *record.Writer) {
	w.Text(1, a.id)
	w.Uint(2, uint64(a.number))
	record.Inner(w, 3, &a.mark)
	w.Uint(4, uint64(a.interval))
}

func (a *account) ReadField(f record.Field) error {
	switch f.Number {
	case 1:
		a.id = f.Text()
	case 2:
		a.number = uint32(f.Uint)
	case 3:
		return record.Read(f.Bytes, a.mark.ReadField)
	case 4:
		a.interval = uint32(f.Uint)
	}
	return nil
}

func (a *attachment) Write(w *record.Writer) {
	for i, text := range a.texts() {
		w.Text(protowire.Number(i+2), *text)
	}
	w.Addr(1, a.ggsn)
}

func (a *attachment) ReadField(f record.Field) error {
	if texts := a.texts(); f.Number == 1 {
		a.ggsn = f.Addr()
	} else if f.Number-2 < len(texts) {
		*texts[f.Number-2] = f.Text()
	}
	return nil
}

// texts are in the order of their stored fields.
func (a *attachment) texts() [6]*string {
	return [...]*string{&a.PLMN, &a.RAT, &a.RAI, &a.Location, &a.TimeZone, &a.imeisv}
}

func (m *member) Write(w *record.Writer) {
	w.Uint(1, uint64(m.bearer.serial))
	w.Text(2, m.user.IMSI)
	w.Text(3, m.user.MSISDN)
	record.Inner(w, 4, &m.attachment)
	record.List(w, 5, m.sessions)
	w.Text(6, string(m.stage))
	w.Time(7, m.joined)
	w.Text(8, m.reason)
	w.Uint(9, m.seen)
	record.Inner(w, 10, &m.account)
}

func (m *member) ReadField(f record.Field) error {
	switch f.Number {
	case 2:
		m.user.IMSI = f.Text()
	case 3:
		m.user.MSISDN = f.Text()
	case 4:
		return record.Read(f.Bytes, m.attachment.ReadField)
	case 5:
		return record.Append(&m.sessions, f)
	case 6:
		m.stage = Stage(f.Text())
	case 7:
		m.joined = f.Time()
	case 8:
		m.reason = f.Text()
	case 9:
		m.seen = f.Uint
	case 10:
		return record.Read(f.Bytes, m.account.ReadField)
	}
	return nil
}
