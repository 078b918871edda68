package backup

import (
	"bytes"
	"cmp"
	"errors"
	"log/slog"
	"os"
	"path/filepath"

	"github.com/tollgate/tollgate/internal/space"
	"github.com/tollgate/tollgate/internal/store"
)

// history is what billing or an auditor may have seen already, so a restore must not take it back:
// the files with their numbers and their delivery, and the log of changes.
var history = []store.Table{store.Counters, store.Files, store.Images, store.Unfiled, store.Others, store.Seen, store.Held, store.Changes}

// isHistory leaves out what is known of the GGSNs, which must go with the members that it describes.
func isHistory(table store.Table, key []byte) bool {
	return table != store.Counters || !bytes.HasPrefix(key, []byte(store.GGSNPrefix)) && !bytes.Equal(key, NoteKey)
}

// keepHistory gives a staged backup the history of the data that it replaces, if that
// descends from it and can still be read. It may be repeated.
func keepHistory(data, staged string) (err error) {
	for _, folder := range []string{data, staged} {
		if _, missing := os.Stat(filepath.Join(folder, storeFolder)); missing != nil {
			return nil // there is no old data, or it has been moved
		}
	}
	quiet := slog.New(slog.DiscardHandler)
	old, broken := store.ReadPebble(filepath.Join(data, storeFolder), quiet)
	if broken != nil {
		return nil // that may be the very reason for the restore
	}
	defer old.Close()
	restored, err := store.OpenPebble(filepath.Join(staged, storeFolder), nil, quiet)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, restored.Close()) }()
	later := old.View()
	defer later.Close()
	if !descends(later, restored) {
		return nil
	}
	if err := linkFiles(data, staged); err != nil {
		return err
	}
	return copyHistory(later, restored)
}

// descends knows a descendant by the backup's own entry in the log of changes, which is that one's newest.
// One whose history cannot all be read is none.
func descends(later store.View, restored store.Store) (known bool) {
	earlier := restored.Snapshot()
	defer earlier.Close()
	err := earlier.Scan(store.Changes, nil, func(key, _ []byte) error {
		entry, _ := store.Get(later.Zone(store.DefaultZone), store.Changes, key)
		known = len(entry) > 0
		return store.ErrEnough
	})
	zones, unlisted := later.Zones()
	for _, zone := range zones {
		for _, table := range history {
			known = known && later.Zone(zone).Scan(table, nil, func(_, _ []byte) error { return nil }) == nil
		}
	}
	return known && cmp.Or(err, unlisted) == nil
}

// copyHistory may be repeated after a crash: the logs of changes come last, and each in one batch.
func copyHistory(later store.View, restored *store.Pebble) error {
	zones, err := later.Zones()
	for _, table := range history {
		for i := 0; i < len(zones) && err == nil; i++ {
			err = copyTable(later.Zone(zones[i]), restored.Zone(zones[i]), table)
		}
	}
	return err
}

func copyTable(from store.Snapshot, to store.Store, table store.Table) error {
	var batch store.Batch
	earlier, octets := to.Snapshot(), 0
	if err := errors.Join(earlier.Scan(table, nil, func(key, _ []byte) error {
		if isHistory(table, key) {
			batch.Delete(table, key)
		}
		return nil
	}), earlier.Close()); err != nil {
		return err
	}
	if err := from.Scan(table, nil, func(key, value []byte) error {
		if isHistory(table, key) {
			batch.Put(table, key, value)
		}
		if octets += len(value); octets < partSize || table == store.Changes {
			return nil
		}
		defer batch.Reset()
		octets = 0
		return to.Commit(&batch)
	}); err != nil {
		return err
	}
	return to.Commit(&batch)
}

// linkFiles makes the staged folders have just the files that the old ones have now. So one
// that billing has taken away does not come back.
func linkFiles(data, staged string) error {
	for _, folder := range folders {
		from, to := filepath.Join(data, folder), filepath.Join(staged, folder)
		entries, err := os.ReadDir(from)
		if err != nil { // the backup's own are then the best that there is
			continue
		}
		err = cmp.Or(os.RemoveAll(to), os.Mkdir(to, 0o750))
		for _, e := range entries {
			if e.Type().IsRegular() {
				err = cmp.Or(err, os.Link(filepath.Join(from, e.Name()), filepath.Join(to, e.Name())))
			}
		}
		if err := cmp.Or(err, space.SyncFolder(to), space.SyncFolder(filepath.Dir(to))); err != nil {
			return err
		}
	}
	return nil
}
