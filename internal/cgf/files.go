package cgf

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/record"
	"github.com/tollgate/tollgate/internal/spool"
	"github.com/tollgate/tollgate/internal/store"
)

// tidyTime is the longest between two looks at the folder.
const tidyTime = time.Minute

// A File is a closed one that is still in the folder.
type File struct {
	Name      string    `json:"name"`
	Sequence  uint32    `json:"sequence"`
	Records   int       `json:"records"`
	Closed    time.Time `json:"closed"`
	Delivered time.Time `json:"delivered,omitzero" doc:"when it was pushed, or first pulled whole"`
}

type file struct {
	File
	// uploadedTo is the URL that has all of it, perhaps still under its temporary name.
	uploadedTo string
}

func (g *CGF) note(tx *engine.Tx, closed *spool.File) {
	f := &file{File: File{Name: closed.Name, Sequence: closed.Sequence, Records: len(closed.Items), Closed: closed.Closed}}
	g.files = append(g.files, f)
	f.save(tx)
}

func (f *file) save(tx *engine.Tx) {
	var w record.Writer
	f.write(&w)
	tx.Put(store.Files, store.Serial(f.Sequence).Key(), w.Bytes())
}

func (f *file) write(w *record.Writer) {
	w.Text(1, f.Name)
	w.Uint(2, uint64(f.Records))
	w.Time(3, f.Closed)
	w.Text(4, f.uploadedTo)
	w.Time(5, f.Delivered)
}

func (g *CGF) loadFiles(snapshot store.Snapshot) error {
	return snapshot.Scan(store.Files, nil, func(key, value []byte) error {
		serial, err := store.ParseSerial(key)
		closed := &file{File: File{Sequence: uint32(serial)}}
		g.files = append(g.files, closed)
		return errors.Join(err, record.Read(value, func(f record.Field) error {
			switch f.Number {
			case 1:
				closed.Name = f.Text()
			case 2:
				closed.Records = int(f.Uint)
			case 3:
				closed.Closed = f.Time()
			case 4:
				closed.uploadedTo = f.Text()
			case 5:
				closed.Delivered = f.Time()
			}
			return nil
		}))
	})
}

// Files lists the closed files, oldest first.
func (g *CGF) Files(*engine.Tx) []File {
	list := make([]File, len(g.files))
	for i, f := range g.files {
		list[i] = f.File
	}
	return list
}

// HoldFiles keeps files from being closed until it is released.
func (g *CGF) HoldFiles() (release func()) { return g.spool.Hold() }

// visible copies what is known of the files that have reached the folder.
func (g *CGF) visible() (list []file) {
	newest := g.spool.Newest()
	g.Zone.Decide(func(*engine.Tx) {
		for _, f := range g.files {
			if f.Sequence <= newest {
				list = append(list, *f)
			}
		}
	}, nil)
	return list
}

// amend stores a change to a file, if it is still known.
func (g *CGF) amend(name string, change func(f *file, now time.Time)) error {
	return g.Zone.Do(func(tx *engine.Tx) error {
		if at := slices.IndexFunc(g.files, func(f *file) bool { return f.Name == name }); at >= 0 {
			change(g.files[at], tx.Now)
			g.files[at].save(tx)
		}
		return nil
	})
}

func delivered(f *file, now time.Time) {
	if f.Delivered.IsZero() {
		f.Delivered = now
	}
}

func (g *CGF) path(name string) string { return filepath.Join(Ready(g.Data), name) }

// tidy deletes the files that billing has had for long enough, and forgets those
// that someone else has taken away. It deletes no other file, however full the disk.
func (g *CGF) tidy(ctx context.Context) {
	for {
		gone := map[uint32]bool{}
		for _, f := range g.visible() {
			if !f.Delivered.IsZero() && time.Since(f.Delivered) >= g.Retention {
				if err := os.Remove(g.path(f.Name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
					g.Log.Warn("a delivered file cannot be deleted", "reason", err)
				}
			}
			// The push says so itself if a file of its own is missing.
			if _, err := os.Stat(g.path(f.Name)); errors.Is(err, fs.ErrNotExist) && (g.Push == nil || !f.Delivered.IsZero()) {
				gone[f.Sequence] = true
			}
		}
		g.Zone.Decide(func(tx *engine.Tx) { g.forget(tx, gone) }, nil)
		select {
		case <-ctx.Done():
			return
		case <-time.After(min(max(g.Retention/2, 100*time.Millisecond), tidyTime)):
		}
	}
}

func (g *CGF) forget(tx *engine.Tx, gone map[uint32]bool) {
	for sequence := range gone {
		tx.Delete(store.Files, store.Serial(sequence).Key())
	}
	g.files = slices.DeleteFunc(g.files, func(f *file) bool { return gone[f.Sequence] })
}
