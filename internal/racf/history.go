package racf

import (
	"cmp"
	"slices"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/record"
	"github.com/tollgate/tollgate/internal/store"
)

// How many of a session's last requests get the same answer if they are repeated.
const (
	liveHistory  = 16
	endedHistory = 4
)

// history is a session's last requests, oldest first.
type history []reply

type reply struct {
	id edge.RequestID
	// outcome is nil for a bare grant, as most are.
	outcome *Outcome
}

func (h history) find(id edge.RequestID) *Outcome {
	for i := range h {
		if h[i].id == id {
			return cmp.Or(h[i].outcome, new(Outcome))
		}
	}
	return nil
}

func (h history) with(id edge.RequestID, outcome Outcome) history {
	if len(h) == liveHistory {
		h = slices.Delete(h, 0, 1)
	}
	return append(h, replyOf(id, outcome))
}

func replyOf(id edge.RequestID, outcome Outcome) reply {
	if outcome == (Outcome{}) {
		return reply{id: id}
	}
	return reply{id, new(outcome)}
}

func (r *reply) write(w *record.Writer) {
	if w.Uint(1, uint64(r.id)); r.outcome == nil {
		return
	}
	w.Uint(2, uint64(r.outcome.Cause))
	w.Text(3, r.outcome.Reason)
	record.Optional(w, 4, r.outcome.Lifetime)
	record.Optional(w, 5, r.outcome.Grace)
	w.Uint(6, uint64(r.outcome.Result))
	w.Uint(7, uint64(r.outcome.Bundle))
}

func (h *history) read(encoded []byte) error {
	var id edge.RequestID
	var outcome Outcome
	err := record.Read(encoded, func(f record.Field) error {
		switch f.Number {
		case 1:
			id = edge.RequestID(f.Uint)
		case 2:
			outcome.Cause = Cause(f.Uint)
		case 3:
			outcome.Reason = f.Text()
		case 4:
			outcome.Lifetime = diameter.Some(uint32(f.Uint))
		case 5:
			outcome.Grace = diameter.Some(uint32(f.Uint))
		case 6:
			outcome.Result = diameter.Result(f.Uint)
		case 7:
			outcome.Bundle = uint32(f.Uint)
		}
		return nil
	})
	*h = append(*h, replyOf(id, outcome))
	return err
}

// A fate is how a session came to be gone. The numbers are stored.
type fate uint8

const (
	// refused and forgotten leave the Session-Id free to be used again.
	refused   fate = 1
	ended     fate = 2
	aborted   fate = 3
	forgotten fate = 4
)

// A tombstone keeps a late copy of a request from bringing a session back.
type tombstone struct {
	fate    fate
	history history
}

func (f *RACF) remember(tx *engine.Tx, session string, t tombstone) {
	w := &f.scratch
	w.Reset()
	w.Uint(1, uint64(t.fate))
	for _, r := range t.history[max(len(t.history)-endedHistory, 0):] {
		start := w.Begin(2)
		r.write(w)
		w.End(start)
	}
	tx.Remember(store.Reservations, session, w.Bytes())
}

func recall(tx *engine.Tx, session string) (t tombstone) {
	note, ok := tx.Recall(store.Reservations, session)
	if !ok {
		return t
	}
	// A note that cannot be read still says that the session is gone.
	t.fate = ended
	_ = record.Read(note, func(f record.Field) error {
		switch f.Number {
		case 1:
			t.fate = fate(f.Uint)
		case 2:
			return t.history.read(f.Bytes)
		}
		return nil
	})
	return t
}

func (t tombstone) unknownSession() Outcome {
	reason := "there is no such session"
	switch t.fate {
	case refused:
		reason = "the session was refused, so it never began"
	case ended:
		reason = "the session has ended"
	case aborted:
		reason = "the session was aborted, or it expired"
	case forgotten:
		reason = "the session was released when its origin restarted"
	}
	return Outcome{Cause: UnknownSession, Reason: reason}
}

// Knows reports whether a session is live here, and whether it has just ended.
func (f *RACF) Knows(tx *engine.Tx, session string) (live, ended bool) {
	_, ended = tx.Recall(store.Reservations, session)
	return f.sessions.Get(session) != nil || f.aborted.Get(session) != nil, ended
}
