package cgf

import (
	"context"
	"encoding/binary"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/space"
	"github.com/tollgate/tollgate/internal/store"
)

// In a cluster a closed file must outlive the node that closed it. So the store has its image for
// as long as the file is known, and whichever node gets the zone puts it into its own folder.

const (
	imageChunk = 256 << 10
	// nobody is the holder of a file that is in no node's folder.
	nobody = "-"
)

func (f *file) imageKey(chunk int) []byte {
	return binary.BigEndian.AppendUint32(store.Serial(f.Sequence).Key(), uint32(chunk))
}

func (f *file) keepImage(to store.Putter, content []byte) {
	for chunk := range slices.Chunk(content, imageChunk) {
		to.Put(store.Images, f.imageKey(f.chunks), chunk)
		f.chunks++
	}
}

func (g *CGF) isAway(f *file) bool { return f.chunks > 0 && f.holder != g.Holder }

// fetchFiles brings those that another node had into the folder, first the ones that billing still needs.
func (g *CGF) fetchFiles(ctx context.Context) error {
	var awaited, kept []file
	g.Zone.Decide(func(*engine.Tx) {
		for _, f := range g.files {
			if g.isAway(f) && f.Delivered.IsZero() {
				awaited = append(awaited, *f)
			} else if g.isAway(f) {
				kept = append(kept, *f)
			}
		}
	}, nil)
	for _, f := range append(awaited, kept...) {
		if err := g.fetch(&f); err != nil || ctx.Err() != nil {
			return err
		}
		engine.Nudge(g.published)
	}
	return nil
}

func (g *CGF) fetch(f *file) error {
	var content []byte
	snapshot := g.Zone.History()
	err := snapshot.Scan(store.Images, store.Serial(f.Sequence).Key(), func(_, chunk []byte) error {
		content = append(content, chunk...)
		return nil
	})
	if err := errors.Join(err, snapshot.Close()); err != nil {
		return err
	}
	if err := g.spool.Restore(f.Name, content); err != nil {
		return err
	}
	return g.Zone.Do(func(tx *engine.Tx) error {
		if known := g.fileNamed(f.Name); known != nil {
			known.holder = g.Holder
			known.save(tx)
		}
		return nil
	})
}

// HandOver takes the zone's files out of the folder, since the next node will have them. Nothing else may run any more.
func (g *CGF) HandOver() error {
	leaving, taken := []file{}, map[uint32]bool{}
	if err := g.Zone.Do(func(tx *engine.Tx) error {
		for _, f := range g.files {
			if f.chunks > 0 && !g.isAway(f) && f.Sequence <= g.spool.Newest() {
				f.holder, leaving = nobody, append(leaving, *f)
				f.save(tx)
			}
		}
		return nil
	}); err != nil {
		return err
	}
	var failure error
	for _, f := range leaving {
		if err := os.Remove(g.path(f.Name)); errors.Is(err, fs.ErrNotExist) {
			taken[f.Sequence] = g.isTaken(&f)
		} else {
			failure = errors.Join(failure, err)
		}
	}
	return errors.Join(failure, space.SyncFolder(Ready(g.Data)), g.Zone.Do(func(tx *engine.Tx) error {
		g.forget(tx, taken)
		return nil
	}))
}

// Carry readies a restored zone for a cluster: it stores the image of each file in a data folder, which no node then has.
func Carry(zone store.Store, data string) error {
	var g CGF
	snapshot := zone.Snapshot()
	if err := errors.Join(g.loadFiles(snapshot), snapshot.Close()); err != nil {
		return err
	}
	for _, f := range g.files {
		var b store.Batch
		if f.holder = nobody; f.chunks == 0 {
			content, err := os.ReadFile(filepath.Join(Ready(data), filepath.Base(f.Name)))
			if errors.Is(err, fs.ErrNotExist) { // the backup was taken between its commit and its renaming, or billing had it
				content, err = os.ReadFile(filepath.Join(data, "cdr", "open", "ready", filepath.Base(f.Name)))
			}
			if err != nil && !errors.Is(err, fs.ErrNotExist) {
				return err
			}
			f.keepImage(&b, content)
		}
		f.save(&b)
		if err := zone.Commit(&b); err != nil {
			return err
		}
	}
	return nil
}
