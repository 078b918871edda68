package backup

import (
	"cmp"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/cgf"
	"github.com/tollgate/tollgate/internal/changes"
	"github.com/tollgate/tollgate/internal/space"
	"github.com/tollgate/tollgate/internal/store"
	"github.com/tollgate/tollgate/internal/store/postgres"
)

// HasData reports whether a catalog has ever been applied to a store. It closes the view.
func HasData(view store.View) (bool, error) {
	version, err := catalog.StoredVersion(view.Zone(store.DefaultZone))
	return version > 0, errors.Join(err, view.Close())
}

// Into restores a backup into a cluster's database, in one transaction. It is unpacked in
// the data folder, where the data that it replaces is then kept as another backup.
func Into(ctx context.Context, db *postgres.DB, from io.Reader, data string, by changes.Change) (r Restoration, err error) {
	if err := os.MkdirAll(data, 0o700); err != nil {
		return r, err
	}
	r.Manifest, err = unpack(from, data, by, func(folder string, staged *store.Pebble, m Manifest) error {
		if err := db.Replace(ctx, func(old store.View) (store.View, string, error) {
			var err error
			if r.Aside, err = setAside(old, data, db.Host); err != nil {
				return nil, "", err
			}
			if descends(old, staged) {
				err = copyHistory(old, staged)
			}
			if err := cmp.Or(err, eachZone(staged, func(_ string, zone store.Store) error { return cgf.Carry(zone, folder) })); err != nil {
				return nil, "", err
			}
			return staged.View(), m.Host, nil
		}); err != nil {
			return err
		}
		return keepUnstored(folder, data)
	})
	return r, cmp.Or(err, giveToOwner(data, data))
}

// setAside returns "" if there is nothing to keep.
func setAside(old store.View, data, host string) (path string, err error) {
	if has, err := HasData(old); !has || err != nil {
		return "", err
	}
	now := time.Now().UTC()
	path = filepath.Join(data, asideName(now)+".tar.gz")
	err = space.WriteFile(path, 0o600, func(to io.Writer) error {
		return Write(to, Manifest{Format: store.FormatVersion, Host: host, Taken: now}, old, data, nil)
	})
	return path, errors.Join(err, space.SyncFolder(data))
}

// keepUnstored gives this node the backup's files of which the database has no image, unless it has them.
func keepUnstored(staged, data string) error {
	names, err := Files(staged)
	for _, name := range names {
		if to := filepath.Join(data, name); name == hostKey || filepath.Dir(name) == othersFolder {
			if failure := cmp.Or(os.MkdirAll(filepath.Dir(to), 0o750), os.Link(filepath.Join(staged, name), to)); !errors.Is(failure, fs.ErrExist) && !errors.Is(failure, fs.ErrNotExist) {
				err = cmp.Or(err, failure, space.SyncFolder(filepath.Dir(to)))
			}
		}
	}
	return err
}
