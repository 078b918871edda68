package engine

import (
	"bytes"
	"encoding/binary"
	"testing"
	"time"

	"github.com/tollgate/tollgate/internal/record"
	"github.com/tollgate/tollgate/internal/record/recordtest"
	"github.com/tollgate/tollgate/internal/store"
)

// Notes that load are found under their fingerprints. A letter loads the same beside a field of a later release.
func FuzzStoredRecords(f *testing.F) {
	f.Add(appendEntry(appendEntry(nil, 1, []byte("ended")), 2, nil))
	var posted, later record.Writer
	posted.Text(1, "lane")
	posted.Text(3, "body")
	posted.Time(4, time.Unix(1, 0))
	f.Add(posted.Bytes())
	later.Text(40, "later")
	f.Fuzz(func(t *testing.T, value []byte) {
		var index recentIndex
		if index.load(recordtest.Snapshot{store.Recent: value}) == nil {
			last := map[uint64][]byte{}
			for rest := value; len(rest) > 0; {
				note, size := cutEntry(rest)
				last[binary.BigEndian.Uint64(rest)], rest = note, rest[size:]
			}
			for key, want := range last {
				if got, ok := index.find(key); !ok || !bytes.Equal(got, want) {
					t.Fatalf("%x leads to %x; want %x", key, got, want)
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
