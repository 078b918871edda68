package backup

import (
	"archive/tar"
	"compress/gzip"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"

	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/store"
)

// maxPart leaves room for the largest record.
const maxPart = 16 * partSize

// ErrDamaged says that a file is not a whole backup.
var ErrDamaged = errors.New("this is not a whole backup")

func damaged(reason error) error { return fmt.Errorf("%w: %w", ErrDamaged, reason) }

// Verify reads a backup to its end, and keeps nothing.
func Verify(from io.Reader) (Manifest, error) {
	return read(from, func(store.Batches) error { return nil }, func(string, io.Reader) error { return nil })
}

// content blames the backup for what goes wrong in reading it.
type content struct{ io.Reader }

func (c content) Read(b []byte) (int, error) {
	n, err := c.Reader.Read(b)
	if err != nil && !errors.Is(err, io.EOF) {
		err = damaged(err)
	}
	return n, err
}

func read(from io.Reader, commit func(store.Batches) error, keep func(name string, content io.Reader) error) (m Manifest, err error) {
	unpacked, err := gzip.NewReader(from)
	if err != nil {
		return m, damaged(errors.New("`tollgate backup` did not make it, or it has been unpacked"))
	}
	in := tar.NewReader(unpacked)
	if first, err := in.Next(); err != nil || first.Name != manifestName || json.NewDecoder(io.LimitReader(in, 1<<16)).Decode(&m) != nil {
		return m, damaged(errors.New("it has no manifest"))
	}
	if m.Format > store.FormatVersion {
		return m, damaged(fmt.Errorf("it has store format %d and this program reads up to %d; use tollgate %s or later", m.Format, store.FormatVersion, m.Version))
	}
	for err == nil {
		header, unreadable := in.Next()
		switch {
		case unreadable != nil:
			return m, damaged(fmt.Errorf("it is cut short or damaged (%w)", unreadable))
		case header.Name == endName:
			_, err = io.Copy(io.Discard, content{unpacked}) // the checksum comes last
			return m, err
		case zoneOf(header.Name) != "" && header.Size <= maxPart:
			var batch store.Batch
			if err = readPart(content{in}, &batch); err == nil {
				m.Records, err = m.Records+batch.Len(), commit(store.Batches{zoneOf(header.Name): &batch})
			}
		case header.Name == hostKey, path.Clean(header.Name) == header.Name && slices.Contains(folders, path.Dir(header.Name)):
			m.Files, err = m.Files+1, keep(header.Name, content{in})
		default:
			return m, damaged(fmt.Errorf("it has %.100q, which is no part of one", header.Name))
		}
	}
	return m, err
}

// zoneOf returns "" unless the name is that of a part.
func zoneOf(name string) string {
	for _, zone := range []string{store.DefaultZone, path.Base(path.Dir(name))} {
		if path.Dir(name) == folderOf(zone) && catalog.ZoneName.MatchString(zone) {
			return zone
		}
	}
	return ""
}

func readPart(from io.Reader, into *store.Batch) error {
	part, err := io.ReadAll(from)
	for err == nil && len(part) > 0 {
		table := store.Table(part[0])
		var fields [2][]byte
		part = part[1:]
		for i := range fields {
			length, n := binary.Uvarint(part)
			if n <= 0 || length > uint64(len(part)-n) {
				return damaged(errors.New("a record is cut short"))
			}
			fields[i], part = part[n:][:length], part[n:][length:]
		}
		into.Put(table, fields[0], fields[1])
	}
	return err
}
