package gtpp_test

import (
	"bytes"
	"errors"
	"net/netip"
	"reflect"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/tollgate/tollgate/gtpp"
)

// A message reads the same from a datagram, from a stream, and after it is written.
func FuzzParse(f *testing.F) {
	for text := range vectors(f) {
		f.Add(unhex(text))
	}
	f.Fuzz(func(t *testing.T, datagram []byte) {
		m, err := gtpp.Parse(datagram)
		if fault, ok := errors.AsType[*gtpp.Error](err); ok && !fault.Cause.IsAcceptance() || errors.Is(err, gtpp.ErrNotGTPP) || errors.Is(err, gtpp.ErrVersion) {
			return
		}
		frame, unframed := gtpp.ReadFrame(bytes.NewReader(datagram))
		written, unwritten := m.AppendBinary(nil)
		if err := errors.Join(err, unframed, unwritten); err != nil {
			t.Fatal(err)
		}
		for _, b := range [][]byte{frame, written} {
			if again, err := gtpp.Parse(b); err != nil || !reflect.DeepEqual(m, again) {
				t.Fatalf("%x: %v\n%s", b, err, cmp.Diff(m, again, cmpopts.EquateComparable(netip.Addr{})))
			}
		}
	})
}
