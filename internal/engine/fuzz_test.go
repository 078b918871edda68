package engine

import (
	"bytes"
	"testing"
	"time"

	"github.com/tollgate/tollgate/internal/record"
	"github.com/tollgate/tollgate/internal/record/recordtest"
	"github.com/tollgate/tollgate/internal/store"
)

// Notes that load are found under their fingerprints and load again. A letter loads the same beside a field of a later release.
func FuzzStoredRecords(f *testing.F) {
	var notes generation
	notes.add(1, []byte("ended"))
	notes.add(2, nil)
	f.Add(notes.entries)
	var posted, later record.Writer
	posted.Text(1, "lane")
	posted.Text(3, "body")
	posted.Time(4, time.Unix(1, 0))
	f.Add(posted.Bytes())
	later.Text(40, "later")
	f.Fuzz(func(t *testing.T, value []byte) {
		var index, again recentIndex
		if index.load(recordtest.Snapshot{store.Recent: value}) == nil {
			loaded := &index.generations[0]
			if err := again.load(recordtest.Snapshot{store.Recent: loaded.entries}); err != nil || !bytes.Equal(again.generations[0].entries, loaded.entries) {
				t.Fatalf("%x loads as %x: %v", loaded.entries, again.generations[0].entries, err)
			}
			for key, offset := range loaded.offsets {
				if found, _, size := cutEntry(loaded.entries[offset:]); found != key || size == 0 {
					t.Fatalf("%x leads to %x", key, found)
				}
			}
		}
		key := store.Serial(1).Key()
		if a, err := readLetter(key, value); err == nil {
			if b, err := readLetter(key, bytes.Join([][]byte{later.Bytes(), value}, nil)); err != nil || a.Lane != b.Lane || a.Via != b.Via || !bytes.Equal(a.Body, b.Body) || !a.Expires.Equal(b.Expires) {
				t.Fatalf("%+v loads as %+v: %v", a, b, err)
			}
		}
	})
}
