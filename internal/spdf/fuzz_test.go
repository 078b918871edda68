package spdf

import (
	"testing"

	"github.com/tollgate/tollgate/internal/record"
	"github.com/tollgate/tollgate/internal/record/recordtest"
	"github.com/tollgate/tollgate/internal/store"
)

func FuzzStoredRecords(f *testing.F) {
	recordtest.Fuzz(f, func(value []byte, w *record.Writer) error {
		passages, err := loadPassages(recordtest.Snapshot{store.Bindings: value})
		passages[recordtest.Key].write(w)
		return err
	}, func(value []byte, w *record.Writer) error {
		delegations, err := loadDelegations(recordtest.Snapshot{store.Delegations: value})
		delegations[recordtest.Key].write(w)
		return err
	})
}
