package record_test

import (
	"encoding/hex"
	"strings"
	"testing"

	"github.com/tollgate/tollgate/internal/record"
)

// The bytes are the examples of the Protocol Buffers encoding guide.
func TestWireFormat(t *testing.T) {
	var w record.Writer
	w.Uint(1, 150)
	w.Text(2, "testing")
	w.Uint(9, 0)
	inner := w.Begin(3)
	w.Uint(1, 150)
	w.End(inner)
	if got := hex.EncodeToString(w.Bytes()); got != "089601"+"120774657374696e67"+"1a03089601" {
		t.Errorf("wrote %s", got)
	}
}

func TestInnerRecordsOfAnyLength(t *testing.T) {
	for _, length := range []int{1, 125, 126, 20000} {
		var w record.Writer
		want := strings.Repeat("x", length)
		inner := w.Begin(1)
		w.Text(2, want)
		w.End(inner)
		var got string
		err := record.Read(w.Bytes(), func(f record.Field) error {
			return record.Read(f.Bytes, func(f record.Field) error { got = f.Text(); return nil })
		})
		if err != nil || got != want {
			t.Errorf("%d octets came back as %d, %v", length, len(got), err)
		}
		if record.Read(w.Bytes()[:len(w.Bytes())-1], func(record.Field) error { return nil }) == nil {
			t.Error("a record that is cut short was read")
		}
	}
}
