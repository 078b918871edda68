package login

import (
	"testing"

	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/record"
	"github.com/tollgate/tollgate/internal/record/recordtest"
	"github.com/tollgate/tollgate/internal/store"
)

func FuzzStoredRecords(f *testing.F) {
	recordtest.Fuzz(f, func(value []byte, w *record.Writer) error {
		table, err := Load(recordtest.Snapshot{store.Routers: nil, store.Logins: value}, new(catalog.Catalog))
		for s := range table.sessions.All {
			s.write(w)
		}
		return err
	}, func(value []byte, w *record.Writer) error {
		table, err := Load(recordtest.Snapshot{store.Routers: value}, new(catalog.Catalog))
		for _, r := range table.routers {
			r.write(w)
		}
		return err
	}, func(value []byte, w *record.Writer) error {
		table, err := Load(recordtest.Snapshot{store.Standings: value}, new(catalog.Catalog))
		table.standings.Get(recordtest.Key).write(w)
		return err
	})
}
