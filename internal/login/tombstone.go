package login

import (
	"cmp"
	"strings"

	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/record"
	"github.com/tollgate/tollgate/internal/store"
)

// A tombstone answers late requests about a session that ended or was refused.
type tombstone struct {
	// A copy of the login gets the cause and the reason.
	opening   edge.RequestID
	cause     Cause
	reason    string
	loggedOut bool
	// These are for the last accounting records, which may follow the logout.
	subscriber, router string
	meter
}

// hasEnded is the reason of nearly all, so a note leaves it out.
const hasEnded = "the session has ended"

func (t *Table) remember(tx *engine.Tx, id string, past *tombstone) {
	w := &t.scratch
	w.Reset()
	w.Uint(1, uint64(past.opening))
	w.Uint(2, uint64(past.cause))
	if past.reason != hasEnded {
		w.Text(3, past.reason)
	}
	w.Bool(4, past.loggedOut)
	w.Text(5, past.subscriber)
	w.Text(6, past.router)
	start := w.Begin(7)
	past.Write(w)
	w.End(start)
	tx.Remember(store.Logins, id, w.Bytes())
}

func recall(tx *engine.Tx, id string) (past tombstone, known bool) {
	note, known := tx.Recall(store.Logins, id)
	err := record.Read(note, func(f record.Field) error {
		switch f.Number {
		case 1:
			past.opening = edge.RequestID(f.Uint)
		case 2:
			past.cause = Cause(f.Uint)
		case 3:
			past.reason = f.Text()
		case 4:
			past.loggedOut = true
		case 5:
			past.subscriber = f.Text()
		case 6:
			past.router = f.Text()
		case 7:
			return record.Read(f.Bytes, past.ReadField)
		}
		return nil
	})
	if past.cause == UnknownSession {
		past.reason = cmp.Or(past.reason, hasEnded)
	}
	return past, known && err == nil
}

// countLate reports whether the session of a report of usage has just ended.
func (t *Table) countLate(tx *engine.Tx, e *Envelope, usage Usage, isLogout bool) bool {
	past, known := recall(tx, e.Session)
	if !known || !strings.EqualFold(past.router, e.Caller.Host) {
		return false
	}
	t.count(tx, past.subscriber, &past.meter, usage)
	past.loggedOut = past.loggedOut || isLogout
	t.remember(tx, e.Session, &past)
	return true
}

// Knows reports whether a session is live here, and whether it has just ended.
func (t *Table) Knows(tx *engine.Tx, session string) (live, ended bool) {
	_, ended = tx.Recall(store.Logins, session)
	return t.sessions.Get(session) != nil, ended
}
