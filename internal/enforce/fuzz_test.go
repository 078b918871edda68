package enforce

import (
	"testing"

	"github.com/tollgate/tollgate/internal/record"
	"github.com/tollgate/tollgate/internal/record/recordtest"
	"github.com/tollgate/tollgate/internal/store"
)

func FuzzStoredRecords(f *testing.F) {
	recordtest.Fuzz(f, func(value []byte, w *record.Writer) error {
		pushes, err := loadPushes(recordtest.Snapshot{store.Pushes: value})
		pushes[recordtest.Key].write(w)
		return err
	})
}
