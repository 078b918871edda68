package ocs

import (
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/record"
	"github.com/tollgate/tollgate/internal/store"
)

// A tombstone answers a late copy of an event, or of a session's last request.
type tombstone struct {
	// ended says how. It is empty for a session that was refused, whose
	// Session-Id may be tried again in a new request.
	ended   string
	request edge.RequestID
	reply   reply
}

// terminated is how nearly all sessions end, so a note leaves it to its reply to say so.
const terminated = "CCR-T"

func (t *tombstone) answers(r *request) bool {
	if r.CCRequestType == avp.CCRequestTypeInitial {
		return t.request == r.id
	}
	return t.reply.kind == r.CCRequestType && t.reply.number == r.CCRequestNumber
}

func (o *OCS) remember(tx *engine.Tx, name string, t tombstone) {
	w := &o.scratch
	w.Reset()
	if t.ended != terminated {
		w.Text(1, t.ended)
	}
	w.Uint(2, uint64(t.request))
	start := w.Begin(3)
	t.reply.Write(w)
	w.End(start)
	tx.Remember(store.Charging, name, w.Bytes())
}

func recall(tx *engine.Tx, name string) (t tombstone, known bool) {
	note, known := tx.Recall(store.Charging, name)
	err := record.Read(note, func(f record.Field) error {
		switch f.Number {
		case 1:
			t.ended = f.Text()
		case 2:
			t.request = edge.RequestID(f.Uint)
		case 3:
			return record.Read(f.Bytes, t.reply.ReadField)
		}
		return nil
	})
	if t.reply.kind == avp.CCRequestTypeTermination {
		t.ended = terminated
	}
	if err != nil { // it still says that there is nothing to debit
		t = tombstone{ended: err.Error(), reply: reply{result: avp.ResultUnableToComply}}
	}
	return t, known
}

// Knows reports whether a session is live here, and whether it has just ended.
func (o *OCS) Knows(tx *engine.Tx, session string) (live, ended bool) {
	_, ended = tx.Recall(store.Charging, session)
	return o.sessions.Get(session) != nil, ended
}
