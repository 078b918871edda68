package cgf

import (
	"testing"

	"github.com/tollgate/tollgate/internal/record"
	"github.com/tollgate/tollgate/internal/record/recordtest"
	"github.com/tollgate/tollgate/internal/store"
)

func FuzzStoredRecords(f *testing.F) {
	recordtest.Fuzz(f, func(value []byte, w *record.Writer) error {
		var g CGF
		err := g.loadHeld(recordtest.Snapshot{store.Held: value})
		g.held[0].write(w)
		return err
	}, func(value []byte, w *record.Writer) error {
		var g CGF
		err := g.loadFiles(recordtest.Snapshot{store.Files: value})
		g.files[0].write(w)
		return err
	})
}
