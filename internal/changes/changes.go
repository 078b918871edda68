// Package changes is the log of who changed what through the operator's side.
package changes

import (
	"context"
	"encoding/binary"
	"encoding/json"
	"errors"
	"log/slog"
	"slices"
	"time"

	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/paging"
	"github.com/tollgate/tollgate/internal/store"
)

const (
	retention = 400 * 24 * time.Hour
	// maxExpired is how many old entries go in one decision.
	maxExpired = 1 << 12
)

// The outcomes that are not a refusal's own words.
const (
	Done = "done"
	// Unknown is that of a change which is under way, or during which the server stopped.
	Unknown = "unknown"
)

// A Change is one entry. It is stored as JSON.
type Change struct {
	Time    time.Time `json:"time"`
	Who     string    `json:"who" doc:"the token's name"`
	Via     string    `json:"via" enum:"api,console,signal"`
	Address string    `json:"address,omitempty"`
	What    string    `json:"what" doc:"the method and the path"`
	Detail  string    `json:"detail,omitempty"`
	Outcome string    `json:"outcome" doc:"done, unknown, or why it was refused"`
}

// keyOf sorts the newest first.
func keyOf(t time.Time) []byte { return binary.BigEndian.AppendUint64(nil, ^uint64(t.UnixNano())) }

// A Log keeps them in a zone.
type Log struct {
	Zone   *engine.Zone
	Logger *slog.Logger
	last   time.Time
	expiry engine.Timer
}

// Begin stores an entry ahead of its change, so that no crash leaves a change without one.
func (l *Log) Begin(c *Change) {
	l.Zone.Decide(func(tx *engine.Tx) {
		if c.Time = tx.Now.UTC(); !c.Time.After(l.last) {
			c.Time = l.last.Add(time.Nanosecond)
		}
		l.last, c.Outcome = c.Time, Unknown
		put(tx, c)
	}, nil)
}

// End stores the outcome.
func (l *Log) End(c *Change, outcome string) {
	c.Outcome = outcome
	l.Zone.Decide(func(tx *engine.Tx) { put(tx, c) }, nil)
	l.Logger.Info("change", "who", c.Who, "via", c.Via, "address", c.Address, "what", c.What, "detail", c.Detail, "outcome", outcome)
}

// Complete adds the entry of a change to the batch that makes it, while no zone runs.
func Complete(b *store.Batch, c Change) {
	c.Outcome = Done
	put(b, &c)
}

func put(to store.Putter, c *Change) {
	text, _ := json.Marshal(c) // it is all text
	to.Put(store.Changes, keyOf(c.Time), text)
}

// Expire deletes old entries, now and every day.
func (l *Log) Expire(tx *engine.Tx) {
	horizon := keyOf(tx.Now.Add(-retention))
	tx.Go(func(context.Context) {
		var old [][]byte
		history := l.Zone.History()
		if err := errors.Join(history.ScanFrom(store.Changes, horizon, func(key, _ []byte) error {
			if old = append(old, slices.Clone(key)); len(old) == maxExpired {
				return store.ErrEnough
			}
			return nil
		}), history.Close()); err != nil {
			l.Logger.Warn("old changes cannot be read", "reason", err)
		}
		l.Zone.Decide(func(tx *engine.Tx) {
			for _, key := range old {
				tx.Delete(store.Changes, key)
			}
			rest := 24 * time.Hour
			if len(old) == maxExpired {
				rest = 0
			}
			tx.Schedule(&l.expiry, tx.Now.Add(rest), l.Expire)
		}, nil)
	})
}

// A Query selects changes.
type Query struct {
	Search string    `query:"q" doc:"text in any field, in any case"`
	From   time.Time `query:"from" doc:"next of the page before, or any time to go back from"`
	Limit  int       `query:"limit" default:"100" minimum:"1" maximum:"10000"`
}

// A ChangePage is some changes, newest first.
type ChangePage struct {
	Changes []Change  `json:"changes"`
	Next    time.Time `json:"next,omitzero" doc:"pass it as from for the next page; absent on the last"`
}

// List reads them from the store.
func (l *Log) List(q Query) (page ChangePage, err error) {
	page.Changes = []Change{}
	if err := l.Zone.Do(func(*engine.Tx) error { return nil }); err != nil { // so that the last outcome is there
		return page, err
	}
	var first []byte
	if !q.From.IsZero() {
		first = keyOf(q.From)
	}
	history := l.Zone.History()
	err = history.ScanFrom(store.Changes, first, func(_, value []byte) error {
		var c Change
		if err := json.Unmarshal(value, &c); err != nil || !paging.Has(q.Search, c.Who, c.Via, c.Address, c.What, c.Detail, c.Outcome) {
			return err
		}
		if len(page.Changes) == q.Limit {
			page.Next = c.Time
			return store.ErrEnough
		}
		page.Changes = append(page.Changes, c)
		return nil
	})
	return page, errors.Join(err, history.Close())
}
