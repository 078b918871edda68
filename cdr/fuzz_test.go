package cdr_test

import (
	"bytes"
	"encoding/json"
	"reflect"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/tollgate/tollgate/cdr"
)

// A value that is read takes a start of the input, and reads the same after it is written.
func FuzzBER(f *testing.F) {
	f.Add(vector(f, "subscriber"))
	f.Add(unhex(f, "3080 2480 0401aa 0401bb 0000 bf8100 820003 020105 0000 ff"))
	f.Fuzz(func(t *testing.T, b []byte) {
		v, rest, err := cdr.ParseValue(b)
		if err != nil {
			return
		}
		if len(rest) >= len(b) || !bytes.HasSuffix(b, rest) {
			t.Fatalf("%x is left", rest)
		}
		written := v.Append(nil)
		if again, rest, err := cdr.ParseValue(written); err != nil || len(rest) > 0 || !reflect.DeepEqual(v, again) {
			t.Fatalf("%x: %v\n%s", written, err, cmp.Diff(v, again))
		}
	})
}

// A record that is read can be dumped. If it keeps to the sizes that writing demands, it is written stably.
func FuzzRecord(f *testing.F) {
	extended := subscriberRecord()
	extended.Extensions = []cdr.Extension{{Identifier: "1.3.6.1.4.1.32473.1", Significant: true, Information: cdr.Value{Tag: 4, Content: []byte("x")}}}
	extended.Others = []cdr.Value{{Class: cdr.Context, Tag: 99, Content: []byte{1}}}
	seed, err := extended.AppendBinary(nil)
	if err != nil {
		f.Fatal(err)
	}
	f.Add(seed)
	f.Add(vector(f, "provider"))
	f.Fuzz(func(t *testing.T, b []byte) {
		r, err := cdr.ParseRecord(b)
		if err != nil {
			return
		}
		if _, err := json.Marshal(r); err != nil {
			t.Fatal(err)
		}
		written, err := r.AppendBinary(nil)
		if err != nil {
			return
		}
		again, err := cdr.ParseRecord(written)
		if err != nil {
			t.Fatalf("%x: %v", written, err)
		}
		if rewritten, err := again.AppendBinary(nil); err != nil || !bytes.Equal(rewritten, written) {
			t.Fatalf("%x became %x: %v", written, rewritten, err)
		}
	})
}

// A file that is read to its end is all that its header says, and a copy made from what was read reads the same.
func FuzzFile(f *testing.F) {
	f.Add(fileVector(f))
	f.Add(unhex(f, `00000046 00000039 EB EB 30B00840 30B05840 00000002 00000007 00 FFFFFFFF 00000000000000000000FFFFC0000201 00 0001 66 0002 7070 06 06
		0002 EB 27 06 3000  0002 64 2D 3000`))
	f.Fuzz(func(t *testing.T, file []byte) {
		header, entries, err := readAll(file)
		if err != nil {
			return
		}
		if int(header.Length) != len(file) || int(header.Count) != len(entries) {
			t.Fatalf("%d octets and %d entries pass for %+v", len(file), len(entries), header)
		}
		var body []byte
		for _, e := range entries {
			if body, err = e.AppendBinary(body); err != nil {
				t.Fatal(err)
			}
		}
		header.Length = uint32(len(header.Append(nil)) + len(body))
		copied, again, err := readAll(append(header.Append(nil), body...))
		if err != nil || !reflect.DeepEqual(header, copied) || !reflect.DeepEqual(entries, again) {
			t.Fatalf("%v\n%s%s", err, cmp.Diff(header, copied, byValue), cmp.Diff(entries, again))
		}
	})
}
