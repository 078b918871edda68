package cgf

import (
	"context"
	"errors"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/record"
	"github.com/tollgate/tollgate/internal/spool"
	"github.com/tollgate/tollgate/internal/store"
)

// tidyTime is the longest between two looks at the folder. In a cluster it is shorter, since a
// file that billing has taken unnoticed appears again if its node fails.
const (
	tidyTime        = time.Minute
	clusterTidyTime = 2 * time.Second
)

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
	// chunks counts those of its image, if the store has one. Holder then says whose folder it is in.
	chunks int
	holder string
}

func (g *CGF) note(tx *engine.Tx, closed *spool.File) {
	f := &file{File: File{Name: closed.Name, Sequence: closed.Sequence, Records: len(closed.Items), Closed: closed.Closed}}
	if f.holder = g.Holder; g.Holder != "" {
		f.keepImage(tx, append(g.header(closed), slices.Concat(closed.Items...)...))
	}
	g.files = append(g.files, f)
	f.save(tx)
}

func (f *file) save(to store.Putter) {
	var w record.Writer
	f.write(&w)
	to.Put(store.Files, store.Serial(f.Sequence).Key(), w.Bytes())
}

func (f *file) write(w *record.Writer) {
	w.Text(1, f.Name)
	w.Uint(2, uint64(f.Records))
	w.Time(3, f.Closed)
	w.Text(4, f.uploadedTo)
	w.Time(5, f.Delivered)
	w.Uint(6, uint64(f.chunks))
	w.Text(7, f.holder)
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
			case 6:
				closed.chunks = int(min(f.Uint, math.MaxUint16))
			case 7:
				closed.holder = f.Text()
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
			if f.Sequence <= newest && !g.isAway(f) {
				list = append(list, *f)
			}
		}
	}, nil)
	return list
}

// amend stores a change to a file, if it is still known.
func (g *CGF) amend(name string, change func(f *file, now time.Time)) error {
	return g.Zone.Do(func(tx *engine.Tx) error {
		if f := g.fileNamed(name); f != nil {
			change(f, tx.Now)
			f.save(tx)
		}
		return nil
	})
}

func (g *CGF) fileNamed(name string) *file {
	if at := slices.IndexFunc(g.files, func(f *file) bool { return f.Name == name }); at >= 0 {
		return g.files[at]
	}
	return nil
}

// isTaken reports whether a file that is missing from the folder has gone to billing. The push says so itself if one of its own is missing.
func (g *CGF) isTaken(f *file) bool { return g.Push == nil || !f.Delivered.IsZero() }

func delivered(f *file, now time.Time) {
	if f.Delivered.IsZero() {
		f.Delivered = now
	}
}

func (g *CGF) path(name string) string { return filepath.Join(Ready(g.Data), name) }

// tidy deletes the files that billing has had for long enough, and forgets those
// that someone else has taken away. It deletes no other file, however full the disk.
func (g *CGF) tidy(ctx context.Context) {
	rest := min(max(g.Retention/2, 100*time.Millisecond), tidyTime)
	if g.Holder != "" {
		rest = min(rest, clusterTidyTime)
	}
	for {
		if err := g.fetchFiles(ctx); err != nil && ctx.Err() == nil {
			g.Log.Warn("a file that another node closed cannot be put into the folder; it is tried again", "reason", err)
		}
		gone := map[uint32]bool{}
		for _, f := range g.visible() {
			if !f.Delivered.IsZero() && time.Since(f.Delivered) >= g.Retention {
				if err := os.Remove(g.path(f.Name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
					g.Log.Warn("a delivered file cannot be deleted", "reason", err)
				}
			}
			if _, err := os.Stat(g.path(f.Name)); errors.Is(err, fs.ErrNotExist) && g.isTaken(&f) {
				gone[f.Sequence] = true
			}
		}
		g.Zone.Decide(func(tx *engine.Tx) { g.forget(tx, gone) }, nil)
		select {
		case <-ctx.Done():
			return
		case <-time.After(rest):
		}
	}
}

func (g *CGF) forget(tx *engine.Tx, gone map[uint32]bool) {
	for _, f := range g.files {
		if gone[f.Sequence] {
			tx.Delete(store.Files, store.Serial(f.Sequence).Key())
			for chunk := range f.chunks {
				tx.Delete(store.Images, f.imageKey(chunk))
			}
		}
	}
	g.files = slices.DeleteFunc(g.files, func(f *file) bool { return gone[f.Sequence] })
}
