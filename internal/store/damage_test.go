package store

import (
	"bytes"
	"errors"
	"log/slog"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/cockroachdb/pebble/v2/vfs"
	"github.com/cockroachdb/pebble/v2/vfs/errorfs"

	"github.com/tollgate/tollgate/internal/wiretest"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// named lists the store's files that have a text in their names.
func named(t *testing.T, files vfs.FS, text string) (paths []string) {
	t.Helper()
	names, err := files.List("store")
	check(t, err)
	for _, name := range slices.Sorted(slices.Values(names)) {
		if strings.Contains(name, text) {
			paths = append(paths, files.PathJoin("store", name))
		}
	}
	return paths
}

func spoil(t *testing.T, files vfs.FS, path string, offset int64) {
	t.Helper()
	file, err := files.OpenReadWrite(path, vfs.WriteCategoryUnspecified)
	check(t, err)
	_, err = file.WriteAt([]byte("rot"), offset)
	check(t, errors.Join(err, file.Close()))
}

// flushed returns a closed store whose one account is in a table file.
func flushed(t *testing.T) *vfs.MemFS {
	t.Helper()
	files := vfs.NewMem()
	p := open(t, files)
	commit(t, p, func(b *Batch) { b.Put(Accounts, []byte("alice"), []byte("1")) })
	check(t, errors.Join(p.db.Flush(), p.Close()))
	return files
}

func TestADamagedBlockFailsItsRead(t *testing.T) {
	files := flushed(t)
	path := named(t, files, ".sst")[0]
	spoil(t, files, path, 4)
	var log bytes.Buffer
	p, err := OpenPebble("store", files, slog.New(slog.NewTextHandler(&log, nil)))
	check(t, err)
	snapshot := p.Snapshot()
	if value, err := Get(snapshot, Accounts, []byte("alice")); err == nil || !strings.Contains(err.Error(), "checksum") {
		t.Errorf("the record is %q, %v", value, err)
	}
	if check(t, errors.Join(snapshot.Close(), p.Close())); !strings.Contains(log.String(), path) {
		t.Error("the log does not name the file:", &log)
	}
}

func TestADamagedLogIsNotTakenForATornOne(t *testing.T) {
	files := vfs.NewCrashableMem()
	check(t, open(t, files).Close()) // a new store's first log, of 256 KiB, is in a format that cannot tell
	p := open(t, files)
	for serial := range Serial(100) {
		commit(t, p, func(b *Batch) { b.Put(Outbox, serial.Key(), make([]byte, 1000)) })
	}
	left := files.CrashClone(vfs.CrashCloneCfg{})
	spoil(t, left, slices.Max(named(t, left, ".log")), 5000)
	if _, err := OpenPebble("store", left, quiet); err == nil || !strings.Contains(err.Error(), "replaying WAL") {
		t.Error("opening gives", err)
	}
}

// Some ways to copy a folder leave out its empty files.
func TestAStoreWithoutItsMarkerIsNotMadeAnew(t *testing.T) {
	files := flushed(t)
	marker := named(t, files, "marker.manifest")[0]
	check(t, files.Rename(marker, "elsewhere"))
	if _, err := OpenPebble("store", files, quiet); err == nil || !strings.Contains(err.Error(), "marker.manifest") {
		t.Fatal("opening gives", err)
	}
	check(t, files.Rename("elsewhere", marker))
	wantRecords(t, open(t, files), Accounts, "alice=1")
}

func TestACommitDoesNotWaitForAFlushThatFails(t *testing.T) {
	var flushes atomic.Int32
	full := make(chan struct{})
	p := open(t, errorfs.Wrap(vfs.NewMem(), errorfs.InjectorFunc(func(op errorfs.Op) error {
		if op.Kind != errorfs.OpCreate || !strings.HasSuffix(op.Path, ".sst") {
			return nil
		}
		flushes.Add(1)
		<-full
		return errorfs.ErrInjected
	})))
	var commits atomic.Int32
	outcome := make(chan error, 1)
	go func() {
		var b Batch
		b.Put(Catalog, nil, make([]byte, 1<<20))
		err := p.Commit(&b)
		for ; err == nil; err = p.Commit(&b) {
			commits.Add(1)
		}
		outcome <- err
	}()
	wiretest.Eventually(t, "the memtables to fill", func() bool { return p.db.Metrics().MemTable.Size >= 2*memTableOctets && isStill(&commits) })
	close(full)
	select {
	case err := <-outcome:
		if !strings.Contains(err.Error(), errorfs.ErrInjected.Error()) {
			t.Error(err)
		}
	case <-time.After(wiretest.Patience):
		t.Fatal("the commit hangs")
	}
	check(t, p.Close())
	wiretest.Eventually(t, "Pebble to leave the folder alone", func() bool { return isStill(&flushes) })
}

// isStill stands for an event that Pebble does not give.
func isStill(count *atomic.Int32) bool {
	before := count.Load()
	time.Sleep(100 * time.Millisecond)
	return count.Load() == before
}
