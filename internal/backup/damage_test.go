package backup

import (
	"bytes"
	"errors"
	"log/slog"
	"os"
	"path/filepath"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/tollgate/tollgate/internal/changes"
	"github.com/tollgate/tollgate/internal/store"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func contents(t *testing.T, folder string) map[string]string {
	t.Helper()
	entries, err := os.ReadDir(folder)
	must(t, err)
	all := map[string]string{}
	for _, e := range entries {
		content, err := os.ReadFile(filepath.Join(folder, e.Name()))
		must(t, err)
		all[e.Name()] = string(content)
	}
	return all
}

func TestARestoreReplacesADamagedStoreAndKeepsItAsItWas(t *testing.T) {
	for name, offset := range map[string]func(size int) int{"InTheRecords": func(int) int { return 4 }, "InTheFooter": func(size int) int { return size - 1 }} {
		t.Run(name, func(t *testing.T) {
			data := t.TempDir()
			folder := filepath.Join(data, storeFolder)
			open := func() *store.Pebble {
				disk, err := store.OpenPebble(folder, nil, slog.New(slog.DiscardHandler))
				must(t, err)
				return disk
			}
			var batch store.Batch
			var file bytes.Buffer
			batch.Put(store.Changes, []byte("key"), []byte("backup"))
			disk := open()
			must(t, disk.Commit(&batch))
			view := disk.View()
			must(t, errors.Join(Write(&file, Manifest{}, view, data, nil), view.Close(), disk.Close()))
			must(t, open().Close()) // which makes a table file of the log

			tables, _ := filepath.Glob(filepath.Join(folder, "*.sst"))
			last := tables[len(tables)-1]
			table, err := os.ReadFile(last)
			must(t, err)
			table[offset(len(table))]++
			must(t, os.WriteFile(last, table, 0o600))
			before := contents(t, folder)

			restored, err := Stage(&file, data, changes.Change{})
			must(t, errors.Join(err, Finish(data)))
			disk = open()
			snapshot := disk.Snapshot()
			value, err := store.Get(snapshot, store.Changes, []byte("key"))
			if must(t, errors.Join(err, snapshot.Close(), disk.Close())); string(value) != "backup" {
				t.Errorf("the record is %q", value)
			}
			if diff := cmp.Diff(before, contents(t, filepath.Join(restored.Aside, storeFolder))); diff != "" {
				t.Errorf("the old store has changed: %.2000s", diff)
			}
		})
	}
}
