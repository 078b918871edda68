package peer

import (
	"bytes"
	"slices"
	"testing"
	"testing/iotest"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/base"
)

// A stream gives the same messages however it is cut. Each is within the limit, and is the octets at its place.
func FuzzFraming(f *testing.F) {
	const limit = 64
	dwr := func(host string) []byte {
		return diameter.NewMessage(&base.DWR{OriginHost: host, OriginRealm: "r"}).Bytes()
	}
	f.Add(slices.Concat(dwr("a"), dwr(string(make([]byte, limit))), []byte{2}, dwr("b")[1:], dwr("c")))
	f.Fuzz(func(t *testing.T, stream []byte) {
		whole, split := newFramer(bytes.NewReader(stream), limit), newFramer(iotest.OneByteReader(bytes.NewReader(stream)), limit)
		for rest := stream; ; {
			m, fault, err := whole.next()
			if same, sameFault, sameErr := split.next(); same != m || (sameFault == nil) != (fault == nil) || (sameErr == nil) != (err == nil) {
				t.Fatalf("%+v, %v, %v; an octet at a time, %+v, %v, %v", m, fault, err, same, sameFault, sameErr)
			}
			if err != nil {
				return
			}
			_, length, _ := diameter.ParseHeader(rest)
			if diameter.HeaderLength+len(m.Body) > limit || fault == nil && !bytes.Equal(m.Bytes(), rest[:length]) {
				t.Fatalf("%x is taken for %x", rest, m.Bytes())
			}
			rest = rest[min(length, len(rest)):]
		}
	})
}
