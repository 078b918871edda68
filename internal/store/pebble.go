package store

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"log/slog"
	"slices"
	"strings"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/cockroachdb/pebble/v2"
	"github.com/cockroachdb/pebble/v2/vfs"
)

const (
	// A record that is overwritten while in the memtable is never merged.
	memTableOctets = 32 << 20
	cacheOctets    = 16 << 20
)

// Pebble is the embedded store. As a [Store] it is the default zone.
type Pebble struct {
	Store
	db       *pebble.DB
	stateID  uint32
	readOnly bool
	failure  atomic.Pointer[error]
	// failed is closed with the first failure.
	failed chan struct{}
	// A store that has failed is abandoned where another would be closed.
	closed, abandoned atomic.Bool
}

// OpenPebble opens the store in a folder, making it if need be. A nil file
// system is the operating system's.
func OpenPebble(folder string, files vfs.FS, log *slog.Logger) (*Pebble, error) {
	if files == nil {
		files = thriftyFS{vfs.Default}
	}
	return openPebble(folder, files, log, false)
}

// ReadPebble opens a store that may be damaged, and changes nothing in its folder.
func ReadPebble(folder string, log *slog.Logger) (*Pebble, error) {
	return openPebble(folder, vfs.Default, log, true)
}

func openPebble(folder string, files vfs.FS, log *slog.Logger, readOnly bool) (*Pebble, error) {
	p := &Pebble{readOnly: readOnly, failed: make(chan struct{})}
	options := &pebble.Options{
		FS: files, Logger: pebbleLog{log}, ReadOnly: readOnly,
		// Without its marker Pebble would make a new store, and delete the files of the old.
		ErrorIfNotExists: hasRecords(files, folder),
		// Named, so that a newer Pebble does not raise it unasked.
		FormatMajorVersion: pebble.FormatWALSyncChunks,
		// Pebble counts its memtables, of which it keeps two, against the cache.
		MemTableSize: memTableOctets, CacheSize: 2*memTableOctets + cacheOctets,
		// Most records are soon overwritten or deleted, and few are read, so merging
		// more flushes at a time saves rewriting the level below for each.
		L0CompactionThreshold: 24, L0StopWritesThreshold: 96,
		EventListener: &pebble.EventListener{
			BackgroundError: p.failInBackground,
			// The read that found it fails too. Left to itself, Pebble would end the process.
			DataCorruption: func(info pebble.DataCorruptionInfo) {
				log.Error("a file of the store is damaged; restore a backup", "file", info.Path, "reason", info.Details.Error())
			},
		},
	}
	// Records are mostly read in order, by queues and on load, and larger files and blocks cost less to merge.
	options.TargetFileSizes[0], options.Levels[0].BlockSize = 16<<20, 16<<10
	options.Experimental.SpanPolicyFunc = spanOf
	switch err := p.attend(func() (err error) {
		p.db, err = pebble.Open(folder, options)
		return err
	}); {
	case errors.Is(err, syscall.EAGAIN):
		return nil, fmt.Errorf("%w %s", ErrInUse, folder)
	case errors.Is(err, pebble.ErrDBDoesNotExist):
		return nil, fmt.Errorf("the store in %s lacks its file marker.manifest.*, which is empty; copy the folder again with its empty files, or restore a backup", folder)
	case err != nil:
		p.abandoned.Store(true)
		return nil, fmt.Errorf("cannot open the store in %s: %w", folder, err)
	}
	var err error
	p.Store = p.Zone(DefaultZone)
	if p.stateID, err = Prepare(p); err != nil {
		return nil, errors.Join(fmt.Errorf("the store in %s: %w", folder, err), p.Close())
	}
	return p, nil
}

func hasRecords(files vfs.FS, folder string) bool {
	names, _ := files.List(folder) // Pebble lists it again, and says what is wrong
	return slices.ContainsFunc(names, func(name string) bool { return strings.HasSuffix(name, ".sst") || strings.HasSuffix(name, ".log") })
}

// attend runs work that writes, and returns when that ends or the store fails. Pebble reports a failed
// write by calling Fatalf or by panicking, and waits for ever for a flush that fails each time.
func (p *Pebble) attend(work func() error) error {
	outcome := make(chan error, 1)
	go func() {
		defer func() {
			if cause := recover(); cause != nil {
				p.fail(fmt.Errorf("%v", cause))
			}
		}()
		outcome <- work()
	}()
	select {
	case err := <-outcome:
		return err
	case <-p.failed:
		return *p.failure.Load()
	}
}

func (p *Pebble) fail(err error) {
	if p.failure.CompareAndSwap(nil, &err) {
		close(p.failed)
	}
}

// failInBackground ends the store's use: a commit says why. Pebble tries again as soon as this returns.
func (p *Pebble) failInBackground(err error) {
	p.fail(errors.New(err.Error())) // without its stack trace
	if time.Sleep(10 * time.Millisecond); p.abandoned.Load() {
		select {} // nothing else stops it from writing to a folder that is no longer its own
	}
}

// ErrInUse says that a store is open in another process.
var ErrInUse = errors.New("another tollgate is using")

// Lock keeps other processes out of a folder, as an open store does.
func Lock(folder string) (io.Closer, error) {
	lock, err := pebble.LockDirectory(folder, vfs.Default)
	if errors.Is(err, syscall.EAGAIN) {
		err = fmt.Errorf("%w %s", ErrInUse, folder)
	}
	return lock, err
}

// Unused returns nil if there is no such folder, or no process has it locked.
func Unused(folder string) error {
	lock, err := Lock(folder)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	return lock.Close()
}

// StateID is the time at which the store was made. As Origin-State-Id it
// rises only when the state is lost.
func (p *Pebble) StateID() uint32 { return p.stateID }

// Close releases the folder, the first time. A store that failed in writing keeps it, since
// Pebble may hold its own locks then.
func (p *Pebble) Close() error {
	switch {
	case p.closed.Swap(true):
		return nil
	case p.failure.Load() != nil && !p.readOnly:
		p.abandoned.Store(true)
		return nil
	}
	return p.db.Close()
}

type pebbleLog struct{ log *slog.Logger }

func (l pebbleLog) Infof(format string, args ...any)  { l.log.Debug(fmt.Sprintf(format, args...)) }
func (l pebbleLog) Errorf(format string, args ...any) { l.log.Error(fmt.Sprintf(format, args...)) }
func (l pebbleLog) Fatalf(format string, args ...any) { panic(fmt.Sprintf(format, args...)) }
