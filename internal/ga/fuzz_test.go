package ga

import (
	"testing"

	"github.com/tollgate/tollgate/internal/config"
	"github.com/tollgate/tollgate/internal/record"
	"github.com/tollgate/tollgate/internal/record/recordtest"
	"github.com/tollgate/tollgate/internal/store"
)

func FuzzStoredRecords(f *testing.F) {
	recordtest.Fuzz(f, func(value []byte, w *record.Writer) error {
		s, err := LoadSender(recordtest.Snapshot{store.Packets: value}, config.CDF{}, nil, nil, 0, nil)
		s.packets[0].Write(w)
		return err
	})
}
