package racf

import (
	"maps"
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
		maps.Copy(table.sessions, table.aborted)
		for _, r := range table.sessions {
			r.write(w)
		}
		return nil
	})
}
