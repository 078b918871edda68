package racf

import (
	"testing"

	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/record"
	"github.com/tollgate/tollgate/internal/record/recordtest"
	"github.com/tollgate/tollgate/internal/store"
)

func FuzzStoredRecords(f *testing.F) {
	recordtest.Fuzz(f, func(value []byte, w *record.Writer) error {
		table, err := Load(recordtest.Snapshot{store.Reservations: value}, new(catalog.Catalog), Options{})
		if err != nil {
			return err
		}
		for r := range table.aborted.All {
			table.sessions.Put(r)
		}
		for r := range table.sessions.All {
			r.write(w)
		}
		return nil
	})
}
