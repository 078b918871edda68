// Package backup copies a running server's data into one file, and puts it back.
//
// The file is a gzipped tar: a manifest, each zone's records in parts, the
// closed CDR files, and an end mark. A part is records one after another, each a
// table's letter and then its key and its value, with their lengths as varints.
// So it does not depend on the kind of store.
package backup

import (
	"archive/tar"
	"bytes"
	"cmp"
	"compress/gzip"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"time"

	"github.com/tollgate/tollgate/internal/store"
)

const (
	manifestName = "tollgate-backup.json"
	endName      = "end"
	storeFolder  = "store"
	zonesFolder  = "zones"
	othersFolder = "cdr/other"
	hostKey      = "sftp_host_key"
	partSize     = 4 << 20
)

// folders are those of the data folder whose files go with the store.
var folders = []string{"cdr/ready", othersFolder, "cdr/open/ready", "cdr/open/other"}

// A Manifest says what a backup is.
type Manifest struct {
	Format  int       `json:"store_format"`
	Version string    `json:"version"`
	Host    string    `json:"host"`
	Taken   time.Time `json:"taken"`
	// The counts are made as it is read.
	Records int `json:"records,omitempty"`
	Files   int `json:"files,omitempty"`
}

// Files lists what belongs in a backup beside the store.
func Files(data string) (names []string, err error) {
	for _, folder := range folders {
		entries, err := os.ReadDir(filepath.Join(data, folder))
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
		for _, e := range entries {
			if e.Type().IsRegular() {
				names = append(names, path.Join(folder, e.Name()))
			}
		}
	}
	return append(names, hostKey), nil
}

type writer struct {
	*tar.Writer
	taken time.Time
}

func (w writer) add(name string, size int64, content io.Reader) error {
	if err := w.WriteHeader(&tar.Header{Name: name, Size: size, Mode: 0o600, ModTime: w.taken}); err != nil {
		return err
	}
	_, err := io.CopyN(w, content, size)
	return err
}

func (w writer) addBytes(name string, content []byte) error {
	return w.add(name, int64(len(content)), bytes.NewReader(content))
}

// Write makes a backup of every zone, and of the files that there were at that moment.
// One that billing has taken away since is left out.
func Write(to io.Writer, m Manifest, view store.View, data string, files []string) error {
	packed, _ := gzip.NewWriterLevel(to, gzip.BestSpeed) // the level is valid
	w := writer{tar.NewWriter(packed), m.Taken}
	manifest, err := json.Marshal(m)
	if err := cmp.Or(err, w.addBytes(manifestName, manifest)); err != nil {
		return err
	}
	zones, err := view.Zones()
	for _, zone := range zones {
		err = cmp.Or(err, w.addZone(folderOf(zone), view.Zone(zone)))
	}
	if err != nil {
		return err
	}
	for _, name := range files {
		if err := w.addFile(data, name); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return cmp.Or(w.addBytes(endName, nil), w.Close(), packed.Close())
}

func folderOf(zone string) string {
	if zone == store.DefaultZone {
		return storeFolder
	}
	return path.Join(zonesFolder, zone)
}

func (w writer) addZone(folder string, snapshot store.Snapshot) error {
	var part []byte
	parts := 0
	flush := func() error {
		parts++
		defer func() { part = part[:0] }()
		return w.addBytes(fmt.Sprintf("%s/%06d", folder, parts), part)
	}
	for table := range store.Tables {
		if err := snapshot.Scan(table, nil, func(key, value []byte) error {
			part = append(binary.AppendUvarint(append(part, byte(table)), uint64(len(key))), key...)
			if part = append(binary.AppendUvarint(part, uint64(len(value))), value...); len(part) >= partSize {
				return flush()
			}
			return nil
		}); err != nil {
			return err
		}
	}
	return flush()
}

func (w writer) addFile(data, name string) error {
	file, err := os.Open(filepath.Join(data, name))
	if err != nil {
		return err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return err
	}
	return w.add(name, info.Size(), file)
}
