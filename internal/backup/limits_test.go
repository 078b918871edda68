package backup

import (
	"archive/tar"
	"bytes"
	"cmp"
	"compress/gzip"
	"errors"
	"strings"
	"testing"
)

func TestALargePartIsRefusedUnread(t *testing.T) {
	var file bytes.Buffer
	packed := gzip.NewWriter(&file)
	w := writer{Writer: tar.NewWriter(packed)}
	if err := cmp.Or(w.addBytes(manifestName, []byte("{}")), w.WriteHeader(&tar.Header{Name: "store/000001", Size: 64<<20 + 1}), packed.Close()); err != nil {
		t.Fatal(err)
	}
	if _, err := Verify(&file); !errors.Is(err, ErrDamaged) || !strings.Contains(err.Error(), "store/000001") {
		t.Error(err)
	}
}
