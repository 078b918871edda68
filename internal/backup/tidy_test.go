package backup

import (
	"log/slog"
	"os"
	"path/filepath"
	"testing"

	"github.com/tollgate/tollgate/internal/store"
)

func TestARestoreUnderWayIsNotTidiedAway(t *testing.T) {
	data := t.TempDir()
	staged, err := store.OpenPebble(filepath.Join(data, unpacking+"1", storeFolder), nil, slog.New(slog.DiscardHandler))
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range []int{1, 0} {
		Tidy(data)
		if left, err := os.ReadDir(data); len(left) != want || err != nil || staged.Close() != nil {
			t.Errorf("%v is left, %v", left, err)
		}
	}
}
