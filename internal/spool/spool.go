// Package spool turns a queue in the store into files that appear whole or not
// at all, with each item in exactly one of them.
//
// The open file exists only as the queue. To close it, the spool writes and
// syncs it in a side folder, commits the file's name together with the removal
// of its items, and renames it. After a crash the side folder's file is renamed
// if it has that name, and deleted if not.
package spool

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io/fs"
	"log/slog"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/tollgate/tollgate/cdr"
	"github.com/tollgate/tollgate/internal/config"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/record"
	"github.com/tollgate/tollgate/internal/space"
	"github.com/tollgate/tollgate/internal/store"
)

const (
	stampLength = 8
	// maxHeader is the room that a file's size limit leaves for its header.
	maxHeader = 64
	retryTime = time.Second
)

// A File is one that is being closed.
type File struct {
	Name                     string
	Sequence                 uint32
	Items                    [][]byte
	Size                     int // of the items
	Opened, Appended, Closed time.Time
	Closure                  cdr.Closure
}

// Options describe one series of files.
type Options struct {
	Zone   *engine.Zone
	Table  store.Table
	Folder string
	// Holder tells the folder from those of other nodes. It is empty unless there is a cluster.
	Holder string
	// Mark ends the names in the side folder, to tell this zone's from the others'. It is empty, or starts with @.
	Mark   string
	Limits config.FileLimits
	Guard  *space.Guard
	Log    *slog.Logger
	Name   func(*File) string
	// Header is optional, and so are the two that follow.
	Header func(*File) []byte
	// Committed runs in the decision that makes a file certain, and Published once it is in the folder.
	Committed func(*engine.Tx, *File)
	Published func()
}

// A Spool makes one series of files.
type Spool struct {
	Options
	queue     *engine.Queue
	commands  chan chan<- closed
	published atomic.Uint32
	moving    sync.Mutex // while a file is between the store and the folder

	// The rest belongs to Run.
	open     File
	due      time.Time    // when it is old enough, by the monotonic clock
	next     store.Serial // the first item that is not in the open file
	sequence uint32
	last     string // the name that was last committed
}

type closed struct {
	name string
	err  error
}

// Load finds what waits to be filed, and finishes or undoes a closing that was cut short.
func Load(snapshot store.Snapshot, options Options) (s *Spool, err error) {
	s = &Spool{Options: options, commands: make(chan chan<- closed)}
	if s.queue, err = s.Zone.LoadQueue(snapshot, s.Table); err != nil {
		return nil, err
	}
	s.next = s.queue.Head()
	counter, err := store.Get(snapshot, store.Counters, s.counterKey())
	err = errors.Join(err, record.Read(counter, func(f record.Field) error {
		switch f.Number {
		case 1:
			s.sequence = uint32(f.Uint)
		case 2:
			s.last = f.Text()
		}
		return nil
	}))
	if err != nil {
		return nil, err
	}
	if s.Holder != "" {
		err = s.publishOwn(snapshot)
	}
	if err := cmp.Or(err, s.publish()); err != nil {
		return nil, err
	}
	err = s.makeFolders()
	leftovers, _ := os.ReadDir(s.side()) // it has just been made
	for _, e := range leftovers {
		if name, _, _ := strings.Cut(e.Name(), "@"); name+s.Mark == e.Name() {
			err = errors.Join(err, os.RemoveAll(s.aside(name)))
		}
	}
	return s, err
}

func (s *Spool) aside(name string) string { return filepath.Join(s.side(), name+s.Mark) }

func (s *Spool) counterKey() []byte { return []byte{'f', byte(s.Table)} }

func (s *Spool) side() string {
	return filepath.Join(filepath.Dir(s.Folder), "open", filepath.Base(s.Folder))
}

// makeFolders is repeated for each file, in case someone has tidied up.
func (s *Spool) makeFolders() error {
	for _, folder := range [...]string{s.Folder, s.side()} {
		if _, err := os.Stat(folder); err == nil {
			continue
		}
		if err := os.MkdirAll(folder, 0o750); err != nil {
			return err
		}
		for range 3 { // up to the data folder
			folder = filepath.Dir(folder)
			if err := space.SyncFolder(folder); err != nil && !errors.Is(err, fs.ErrPermission) {
				return err
			}
		}
	}
	return nil
}

// Add puts an item into the open file.
func (s *Spool) Add(tx *engine.Tx, item []byte) {
	stamp := binary.BigEndian.AppendUint64(make([]byte, 0, stampLength+len(item)), uint64(tx.Now.UnixNano()))
	s.queue.Push(tx, append(stamp, item...))
}

// Len counts the items that are in no closed file.
func (s *Spool) Len() int { return s.queue.Len() }

// Newest is the sequence number of the last file that has reached the folder.
func (s *Spool) Newest() uint32 { return s.published.Load() }

// Hold keeps files from being closed, so that the store and the folder can be seen to agree.
func (s *Spool) Hold() (release func()) {
	s.moving.Lock()
	return s.moving.Unlock
}

// Close closes the open file and returns its name, or "" if it has nothing in it.
func (s *Spool) Close(ctx context.Context) (string, error) {
	outcome := make(chan closed, 1)
	select {
	case s.commands <- outcome:
		done := <-outcome
		return done.name, done.err
	case <-ctx.Done():
		return "", ctx.Err()
	}
}

// Run makes files until ctx ends, and then closes the open one.
func (s *Spool) Run(ctx context.Context) {
	alarm := time.NewTimer(0)
	defer alarm.Stop()
	grown := s.queue.Grown()
	for {
		var err error
		select {
		case <-ctx.Done():
			if _, err := s.flush(cdr.ClosedNormally); err != nil {
				s.Log.Warn("the open file stays in the store until the next start", "folder", s.Folder, "reason", err)
			}
			return
		case outcome := <-s.commands:
			var name string
			name, err = s.flush(cdr.ClosedByCommand)
			outcome <- closed{name, err}
		case <-grown:
			err = s.fill()
		case <-alarm.C:
			if err = s.fill(); err == nil && len(s.open.Items) > 0 && time.Until(s.due) <= 0 {
				err = s.close(cdr.ClosedByAge)
			}
		}
		s.Guard.Wrote(s.Folder, err)
		if grown = s.queue.Grown(); err != nil {
			grown = nil
			alarm.Reset(retryTime)
		} else if len(s.open.Items) > 0 {
			alarm.Reset(time.Until(s.due))
		}
	}
}

func (s *Spool) flush(why cdr.Closure) (name string, err error) {
	before := s.sequence
	if err = s.fill(); err == nil && len(s.open.Items) > 0 {
		err = s.close(why)
	}
	if s.sequence != before {
		name = s.last
	}
	return name, err
}

// fill takes in what the queue holds now, and closes the files that this makes full.
func (s *Spool) fill() error {
	s.moving.Lock()
	unpublished := s.publish()
	s.moving.Unlock()
	if err := errors.Join(unpublished, s.closeIfCounted()); err != nil {
		return err
	}
	for end := s.queue.Head() + store.Serial(s.queue.Len()); s.next < end; {
		items, err := s.queue.Read(s.next, 1<<12, 1<<20)
		if err != nil || len(items) == 0 {
			return err
		}
		for _, item := range items {
			if err := s.take(item); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *Spool) take(item engine.Item) error {
	if len(item.Value) < stampLength {
		return fmt.Errorf("item %d in the store is cut short", item.Serial)
	}
	f, data := &s.open, item.Value[stampLength:]
	if len(f.Items) > 0 && maxHeader+f.Size+len(data) > int(s.Limits.Size) {
		if err := s.close(cdr.ClosedBySize); err != nil {
			return err
		}
	}
	if f.Appended = time.Unix(0, int64(binary.BigEndian.Uint64(item.Value))); len(f.Items) == 0 {
		f.Opened, s.due = f.Appended, time.Now().Add(s.Limits.Age-max(time.Since(f.Appended), 0))
	}
	f.Items, f.Size, s.next = append(f.Items, data), f.Size+len(data), item.Serial+1
	return s.closeIfCounted()
}

func (s *Spool) closeIfCounted() error {
	if s.Limits.Count > 0 && len(s.open.Items) >= int(s.Limits.Count) {
		return s.close(cdr.ClosedByCount)
	}
	return nil
}
