package bmsc

import (
	"testing"

	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/record"
	"github.com/tollgate/tollgate/internal/record/recordtest"
	"github.com/tollgate/tollgate/internal/store"
)

func FuzzStoredRecords(f *testing.F) {
	rewrite := func(table store.Table, write func(*BMSC, *record.Writer)) recordtest.Rewrite {
		return func(value []byte, w *record.Writer) error {
			snapshot := recordtest.Snapshot{store.Definitions: []byte(`{"name": "news"}`), store.Bearers: nil}
			snapshot[table] = value
			s, err := Load(snapshot, new(catalog.Catalog), Options{})
			if err == nil {
				write(s, w)
			}
			return err
		}
	}
	recordtest.Fuzz(f,
		rewrite(store.Bearers, func(s *BMSC, w *record.Writer) { s.bearers[0].Write(w) }),
		rewrite(store.Members, func(s *BMSC, w *record.Writer) { s.bearers[0].members[0].Write(w) }),
		rewrite(store.Credits, func(s *BMSC, w *record.Writer) {
			for _, c := range s.credits {
				c.Write(w)
			}
		}),
	)
}
