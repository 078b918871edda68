package cdf

import (
	"encoding/binary"
	"errors"
	"time"

	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/record"
	"github.com/tollgate/tollgate/internal/store"
)

// What has ended is known through this period and the next: a week at least,
// since a client may keep an unanswered ACR on its disk through a long outage.
const period = 7 * 24 * time.Hour

func periodKey(at time.Time) []byte {
	return binary.BigEndian.AppendUint32(nil, uint32(at.Unix()/int64(period/time.Second)))
}

// bury keeps a note both among the recent ones, which need no read, and in the store.
func bury(tx *engine.Tx, name string, note []byte) {
	tx.Remember(store.Closed, name, note)
	tx.Put(store.Closed, append(periodKey(tx.Now), name...), note)
}

func (f *CDF) fetch(r *request) (err error) {
	snapshot := f.Zone.History()
	defer func() { err = errors.Join(err, snapshot.Close()) }()
	r.history = map[string][]byte{}
	for _, name := range r.names() {
		for _, at := range [...]time.Time{r.arrived.Add(-period), r.arrived} {
			note, err := store.Get(snapshot, store.Closed, append(periodKey(at), name...))
			if err != nil {
				return err
			} else if note != nil {
				r.history[name] = note
			}
		}
	}
	return nil
}

func lookUp(tx *engine.Tx, r *request, name string) (note []byte, known bool) {
	if note, known = tx.Recall(store.Closed, name); !known {
		note, known = r.history[name]
	}
	return note, known
}

// recall returns what is known of a session that has ended.
func recall(tx *engine.Tx, r *request, id string) (before past, known bool) {
	note, known := lookUp(tx, r, sessionName(id))
	known = record.Read(note, before.ReadField) == nil && known
	return before, known
}

// firstSight reports whether a request with no session is new, and remembers it.
func (f *CDF) firstSight(tx *engine.Tx, r *request) (wanted need, fresh bool) {
	name := r.fingerprint()
	switch _, known := lookUp(tx, r, name); {
	case known:
		f.counts.Duplicates++
		return needNothing, false
	case r.history == nil && r.mayBeOld():
		return needHistory, false
	}
	bury(tx, name, nil)
	return needNothing, true
}

func (f *CDF) expireTombstones(tx *engine.Tx) {
	tx.DeleteBelow(store.Closed, periodKey(tx.Now.Add(-period)))
	tx.Schedule(&f.expiry, tx.Now.Add(24*time.Hour), f.expireTombstones)
}

// Knows reports whether a session is live here, and whether it has just ended.
func (f *CDF) Knows(tx *engine.Tx, session string) (live, ended bool) {
	_, ended = tx.Recall(store.Closed, sessionName(session))
	return f.sessions[session] != nil, ended
}
