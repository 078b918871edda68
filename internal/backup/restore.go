package backup

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"log/slog"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/tollgate/tollgate/internal/changes"
	"github.com/tollgate/tollgate/internal/space"
	"github.com/tollgate/tollgate/internal/store"
)

// A backup is unpacked beside the data and made durable. One rename then commits
// the restore, and [Finish] moves the parts, again after a crash if need be.
const (
	unpacking = "restoring-"
	committed = "restored"
	// asideFile names the folder to which the old data goes.
	asideFile = "aside"
)

var parts = []string{storeFolder, "cdr", hostKey}

// A Restoration is a backup that has been unpacked.
type Restoration struct {
	Manifest
	Aside string `json:"aside" doc:"the folder that has the data which it replaces, or in a cluster a backup of that"`
}

// NoteKey is a record of [store.Counters] that tells the first server on restored data so. It has a [changes.Change] as JSON.
var NoteKey = []byte("restored")

func (r Restoration) String() string {
	return fmt.Sprintf("the backup of %s at %s", r.Host, r.Taken.Format(time.RFC3339))
}

// unpack lends a backup to use, if it is whole, as a new folder inside the data folder.
func unpack(from io.Reader, data string, by changes.Change, use func(folder string, staged *store.Pebble, m Manifest) error) (m Manifest, err error) {
	folder, err := os.MkdirTemp(data, unpacking)
	if err != nil {
		return m, err
	}
	defer os.RemoveAll(folder)
	disk, err := store.OpenPebble(filepath.Join(folder, storeFolder), nil, slog.New(slog.DiscardHandler))
	if err != nil {
		return m, err
	}
	defer disk.Close()
	for _, inner := range folders {
		err = cmp.Or(err, os.MkdirAll(filepath.Join(folder, inner), 0o750))
	}
	if err != nil {
		return m, err
	}
	if m, err = read(from, disk.CommitAll, func(name string, content io.Reader) error { return save(filepath.Join(folder, name), content) }); err != nil {
		return m, err
	}
	var note store.Batch
	by.What, by.Detail = "start on restored data", Restoration{Manifest: m}.String()
	text, _ := json.Marshal(by) // it is all text
	note.Put(store.Counters, NoteKey, text)
	if err := eachZone(disk, func(_ string, zone store.Store) error { return zone.Commit(&note) }); err != nil {
		return m, err
	}
	return m, use(folder, disk, m)
}

func eachZone(disk *store.Pebble, visit func(name string, zone store.Store) error) error {
	view := disk.View()
	names, err := view.Zones()
	for i := 0; i < len(names) && err == nil; i++ {
		err = visit(names[i], disk.Zone(names[i]))
	}
	return errors.Join(err, view.Close())
}

func asideName(at time.Time) string { return "replaced-" + at.UTC().Format("20060102T150405.000Z") }

// Stage unpacks a backup into a data folder, and commits to it if it is whole. The data in use is not touched.
func Stage(from io.Reader, data string, by changes.Change) (r Restoration, err error) {
	if err := cmp.Or(os.MkdirAll(data, 0o700), canSwap(data)); err != nil {
		return r, err
	}
	aside := asideName(time.Now())
	r.Aside = filepath.Join(data, aside)
	r.Manifest, err = unpack(from, data, by, func(folder string, staged *store.Pebble, _ Manifest) error {
		err := cmp.Or(staged.Close(), save(filepath.Join(folder, asideFile), strings.NewReader(aside)))
		for _, inner := range slices.Concat(folders, []string{"cdr/open", "cdr", "."}) {
			err = cmp.Or(err, space.SyncFolder(filepath.Join(folder, inner)))
		}
		if err != nil {
			return err
		}
		if err := os.Rename(folder, filepath.Join(data, committed)); err != nil {
			return fmt.Errorf("another restore is under way: %w", err)
		}
		return space.SyncFolder(data)
	})
	return r, err
}

// giveToOwner lets the server's own user open what root has restored.
func giveToOwner(folder, data string) error {
	info, err := os.Stat(data)
	if err != nil || os.Geteuid() != 0 {
		return err
	}
	owner, ok := info.Sys().(*syscall.Stat_t)
	if !ok || owner.Uid == 0 {
		return nil
	}
	root, err := os.OpenRoot(folder)
	if err != nil {
		return err
	}
	defer root.Close()
	return fs.WalkDir(root.FS(), ".", func(path string, _ fs.DirEntry, err error) error {
		return cmp.Or(err, root.Lchown(path, int(owner.Uid), int(owner.Gid)))
	})
}

// canSwap refuses a part that a rename would not move.
func canSwap(data string) error {
	device := func(info fs.FileInfo) string {
		if stat, ok := info.Sys().(*syscall.Stat_t); ok {
			return fmt.Sprint(stat.Dev)
		}
		return ""
	}
	whole, err := os.Stat(data)
	if err != nil {
		return err
	}
	for _, part := range slices.Concat(parts, folders) {
		if info, err := os.Lstat(filepath.Join(data, part)); err == nil && (info.Mode()&fs.ModeSymlink != 0 || info.IsDir() && device(info) != device(whole)) {
			return fmt.Errorf("%s is a link or another file system; restore into an empty data folder, and move the parts from there", filepath.Join(data, part))
		}
	}
	return nil
}

func save(path string, content io.Reader) error {
	mode := fs.FileMode(0o640)
	if filepath.Base(path) == hostKey {
		mode = 0o600
	}
	return space.WriteFile(path, mode, func(to io.Writer) error {
		_, err := io.Copy(to, content)
		return err
	})
}

// Finish puts a staged backup in the place of the data, if there is one. No server may have the store open.
func Finish(data string) error {
	staged := filepath.Join(data, committed)
	name, err := os.ReadFile(filepath.Join(staged, asideFile))
	if errors.Is(err, fs.ErrNotExist) {
		_ = os.Remove(staged) // it is there only after a crash at the very end
		return nil
	} else if err := cmp.Or(err, store.Unused(filepath.Join(data, storeFolder))); err != nil {
		return err
	}
	if err := cmp.Or(keepHistory(data, staged), giveToOwner(staged, data)); err != nil {
		return err
	}
	aside := filepath.Join(data, filepath.Base(string(name)))
	if err := os.MkdirAll(aside, 0o700); err != nil {
		return err
	}
	for _, part := range parts {
		if _, err := os.Stat(filepath.Join(staged, part)); errors.Is(err, fs.ErrNotExist) {
			continue
		}
		if err := os.Rename(filepath.Join(data, part), filepath.Join(aside, part)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
		if err := os.Rename(filepath.Join(staged, part), filepath.Join(data, part)); err != nil {
			return err
		}
	}
	if err := cmp.Or(space.SyncFolder(aside), space.SyncFolder(staged), space.SyncFolder(data)); err != nil {
		return err
	}
	_ = os.Remove(aside) // if there was nothing to put there
	return cmp.Or(os.RemoveAll(staged), space.SyncFolder(data))
}

// Tidy removes what a restore that was cut short has left. One that is under way has its store locked.
func Tidy(data string) {
	entries, _ := os.ReadDir(data) // the caller has just opened the store in it
	for _, e := range entries {
		if strings.HasPrefix(e.Name(), unpacking) && store.Unused(filepath.Join(data, e.Name(), storeFolder)) == nil {
			_ = os.RemoveAll(filepath.Join(data, e.Name())) // it only takes up room
		}
	}
}
