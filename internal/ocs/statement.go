package ocs

import (
	"encoding/binary"
	"errors"
	"iter"
	"slices"
	"time"

	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/ledger"
	"github.com/tollgate/tollgate/internal/record"
	"github.com/tollgate/tollgate/internal/store"
)

// A LineKind is what a line of a statement is for. It is stored.
type LineKind string

// The kinds. The first and the last are worked out when a statement is read.
const (
	BroughtForward LineKind = "brought_forward"
	Opening        LineKind = "opening"
	TopUp          LineKind = "topup"
	Adjustment     LineKind = "adjustment"
	BundleAdded    LineKind = "bundle"
	Event          LineKind = "event"
	Refund         LineKind = "refund"
	Session        LineKind = "session"
	OpenSession    LineKind = "open_session"
)

// A Line is one movement of an account. A session has one for each rating
// group and price that it used.
type Line struct {
	Time time.Time `json:"time"`
	Kind LineKind  `json:"kind"`
	// Reference is a Session-Id, or the id of a payment.
	Reference  string    `json:"reference,omitempty"`
	Subscriber string    `json:"subscriber,omitempty"`
	Called     string    `json:"called,omitempty"`
	Started    time.Time `json:"started,omitzero"`
	*ledger.Meter
	// Amount is negative for a charge. Balance is the sum up to this line.
	Amount  ledger.Amount `json:"amount"`
	Balance ledger.Amount `json:"balance"`
	Note    string        `json:"note,omitempty"`
}

// A day is counted from 1970 in UTC. Lines are stored by day first, so that
// one range deletion expires every account's.
type day uint32

const dayLength = 24 * time.Hour

func dayOf(t time.Time) day { return day(t.Unix() / int64(dayLength/time.Second)) }

func (d day) key() []byte { return binary.BigEndian.AppendUint32(make([]byte, 0, 64), uint32(d)) }

// keyOf is the start of the keys of an account's records. A name has no NUL.
func keyOf(prefix []byte, account string) []byte { return append(append(prefix, account...), 0) }

// post adds a line for money that has already moved. The caller saves the account.
func (o *OCS) post(tx *engine.Tx, a *account, line *Line) {
	a.settled += line.Amount
	a.lastDay = max(a.lastDay, dayOf(tx.Now)) // the lines stay in order if the clock goes back
	line.Time, line.Balance = tx.Now, a.settled
	o.scratch.Reset()
	line.write(&o.scratch)
	tx.Put(store.Statements, binary.BigEndian.AppendUint64(keyOf(a.lastDay.key(), a.name), a.lines), o.scratch.Bytes())
	a.lines++
}

func (o *OCS) expireLines(tx *engine.Tx) {
	today := dayOf(tx.Now)
	tx.DeleteBelow(store.Statements, (today - min(day(o.config.RetentionDays), today)).key())
	tx.Schedule(&o.expiry, tx.Now.Truncate(dayLength).Add(dayLength), o.expireLines)
}

// lines yields at least one, so that a session which used nothing shows too.
func (s *session) lines(kind LineKind) iter.Seq[Line] {
	return func(yield func(Line) bool) {
		line := Line{Kind: kind, Reference: s.id, Subscriber: s.subscriber, Called: s.called, Started: s.started.UTC()}
		if len(s.tab) == 0 {
			yield(line)
		}
		for _, m := range s.tab {
			if line.Meter, line.Amount = &m, -m.Cost(); !yield(line) {
				return
			}
		}
	}
}

// A Statement is an account's lines at one moment. It must be closed.
type Statement struct {
	store.Snapshot
	name        string
	at          time.Time
	first, last day
	settled     ledger.Amount
	open        []Line
}

// Statement opens an account's statement.
func (o *OCS) Statement(name string) (*Statement, error) {
	s := &Statement{name: name}
	var missing, err error
	s.Snapshot, err = o.zone.Inspect(func(tx *engine.Tx) {
		var a *account
		if a, missing = o.account(name); a != nil {
			s.at, s.first, s.last, s.settled = tx.Now.UTC(), a.firstDay, a.lastDay, a.settled
			for _, open := range a.sessions {
				s.open = slices.AppendSeq(s.open, open.lines(OpenSession))
			}
		}
	})
	if err == nil && missing != nil {
		err = errors.Join(missing, s.Close())
	}
	return s, err
}

// Lines visits a brought-forward line, every line from that time on, and a line
// for each open session. Their amounts add up to the balance.
func (s *Statement) Lines(from time.Time, visit func(*Line) error) error {
	begun := false
	begin := func(at time.Time, balance ledger.Amount) error {
		if begun {
			return nil
		}
		begun = true
		return visit(&Line{Time: at, Kind: BroughtForward, Amount: balance, Balance: balance})
	}
	first := s.first
	if from.Unix() > 0 {
		first = max(first, dayOf(from))
	}
	for d := first; d <= s.last; d++ {
		if err := s.Scan(store.Statements, keyOf(d.key(), s.name), func(_, value []byte) error {
			var line Line
			if err := record.Read(value, line.readField); err != nil || !begun && line.Time.Before(from) {
				return err
			}
			if err := begin(line.Time, line.Balance-line.Amount); err != nil {
				return err
			}
			return visit(&line)
		}); err != nil {
			return err
		}
	}
	err := begin(s.at, s.settled)
	slices.SortStableFunc(s.open, func(a, b Line) int { return a.Started.Compare(b.Started) })
	for i, balance := 0, s.settled; i < len(s.open) && err == nil; i++ {
		balance += s.open[i].Amount
		s.open[i].Time, s.open[i].Balance = s.at, balance
		err = visit(&s.open[i])
	}
	return err
}
