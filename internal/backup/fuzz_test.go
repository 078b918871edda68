package backup

import (
	"archive/tar"
	"bytes"
	"cmp"
	"compress/gzip"
	"errors"
	"io"
	"path/filepath"
	"testing"

	"github.com/tollgate/tollgate/internal/store"
)

// A backup with any one entry is refused as damaged, or puts no file outside the data folder and has no more records than fit.
// The entry is packed here, since a changed archive would only fail its checksum.
func FuzzEntry(f *testing.F) {
	f.Add("store/000001", []byte("a\x05alice\x02\x08\x02r\x01k\x00"))
	f.Add("cdr/ready/cgf_-_1", []byte("x"))
	f.Add("cdr/ready/../../../x", []byte("x"))
	f.Add("zones/east/000001", []byte("a\x01k\x01v"))
	packed, _ := gzip.NewWriterLevel(nil, gzip.NoCompression) // the level is valid
	f.Fuzz(func(t *testing.T, name string, content []byte) {
		var file bytes.Buffer
		packed.Reset(&file)
		w := writer{Writer: tar.NewWriter(packed)}
		if cmp.Or(w.addBytes(manifestName, []byte("{}")), w.addBytes(name, content), w.addBytes(endName, nil), w.Close(), packed.Close()) != nil {
			return // tar has no room for such a name
		}
		m, err := read(&file, func(store.Batches) error { return nil }, func(kept string, from io.Reader) error {
			got, err := io.ReadAll(from)
			if kept != name || !filepath.IsLocal(kept) || !bytes.Equal(got, content) {
				t.Errorf("it has the file %q with %q", kept, got)
			}
			return err
		})
		if err != nil && !errors.Is(err, ErrDamaged) || 3*m.Records > len(content) {
			t.Fatalf("it has %d records: %v", m.Records, err)
		}
	})
}
