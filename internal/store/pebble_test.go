package store

import (
	"log/slog"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/cockroachdb/pebble/v2/vfs"
	"github.com/cockroachdb/pebble/v2/vfs/errorfs"
)

var quiet = slog.New(slog.DiscardHandler)

func open(t *testing.T, files vfs.FS) *Pebble {
	t.Helper()
	p, err := OpenPebble("store", files, quiet)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { p.Close() })
	return p
}

func commit(t *testing.T, p *Pebble, fill func(*Batch)) {
	t.Helper()
	var b Batch
	fill(&b)
	if err := p.Commit(&b); err != nil {
		t.Fatal(err)
	}
}

func wantRecords(t *testing.T, p *Pebble, table Table, want ...string) {
	t.Helper()
	var got []string
	snapshot := p.Snapshot()
	defer snapshot.Close()
	err := snapshot.Scan(table, nil, func(key, value []byte) error {
		got = append(got, string(key)+"="+string(value))
		return nil
	})
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("table %c has %q, %v; want %q", table, got, err, want)
	}
}

// The clone has only what was synced.
func TestCommitSurvivesAPowerCut(t *testing.T) {
	files := vfs.NewCrashableMem()
	before := open(t, files)
	commit(t, before, func(b *Batch) {
		for _, key := range []string{"a", "b", "c", "d"} {
			b.Put(Recent, []byte(key), []byte("1"))
		}
		b.Put(Catalog, []byte("a"), []byte("2"))
	})
	commit(t, before, func(b *Batch) {
		b.DeleteBelow(Recent, []byte("c"))
		b.Delete(Recent, []byte("d"))
	})
	after := open(t, files.CrashClone(vfs.CrashCloneCfg{}))
	wantRecords(t, after, Recent, "c=1")
	wantRecords(t, after, Catalog, "a=2")
	if after.StateID() != before.StateID() || after.StateID() == 0 {
		t.Errorf("the state id went from %d to %d", before.StateID(), after.StateID())
	}
}

func TestNewerFormatIsRefused(t *testing.T) {
	files := vfs.NewCrashableMem()
	commit(t, open(t, files), func(b *Batch) { b.Put(tableMeta, []byte(keyFormat), []byte("999")) })
	if _, err := OpenPebble("store", files.CrashClone(vfs.CrashCloneCfg{}), quiet); err == nil || !strings.Contains(err.Error(), "format 999") {
		t.Errorf("opening gives %v", err)
	}
}

func TestFailedWriteIsAnError(t *testing.T) {
	var broken atomic.Bool
	p := open(t, errorfs.Wrap(vfs.NewMem(), errorfs.InjectorFunc(func(op errorfs.Op) error {
		if broken.Load() && op.Kind.ReadOrWrite() == errorfs.OpIsWrite {
			return errorfs.ErrInjected
		}
		return nil
	})))
	broken.Store(true)
	var b Batch
	b.Put(Catalog, []byte("a"), nil)
	if p.Commit(&b) == nil {
		t.Error("the commit succeeded")
	}
}
