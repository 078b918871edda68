package cdr_test

import (
	"bytes"
	"errors"
	"io"
	"net/netip"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/tollgate/tollgate/cdr"
)

// fileVector was read back by SigScale's codec of TS 32.297.
func fileVector(t testing.TB) []byte {
	return append(unhex(t, `000000BD 00000034 64 64 30B00840 30B05840 00000001 00000007 02
		FFFFFFFF 20010DB8000000000000000000000001 00 0000 0000  0085 64 2D`), vector(t, "subscriber")...)
}

func readAll(file []byte) (h cdr.FileHeader, entries []cdr.Entry, err error) {
	r, err := cdr.NewReader(bytes.NewReader(file))
	for err == nil {
		var e cdr.Entry
		if e, err = r.Next(); errors.Is(err, io.EOF) {
			return r.Header, entries, nil
		}
		entries = append(entries, e)
	}
	return h, entries, err
}

func roundTrip(t *testing.T, header cdr.FileHeader, entry cdr.Entry) []byte {
	t.Helper()
	file, err := entry.AppendBinary(header.Append(nil))
	gotHeader, entries, unread := readAll(file)
	if diff := cmp.Diff(header, gotHeader, byValue) + cmp.Diff([]cdr.Entry{entry}, entries); err != nil || unread != nil || diff != "" {
		t.Fatalf("%v, %v\n%s", err, unread, diff)
	}
	return file
}

func TestFileVector(t *testing.T) {
	version := cdr.Version{Release: 6, Number: 4}
	header := cdr.FileHeader{
		Length: 189, Highest: version, Lowest: version, Opened: cdr.NewFileTime(march(12, 0, 1)), Appended: cdr.NewFileTime(march(12, 5, 1)),
		Count: 1, Sequence: 7, Closure: cdr.ClosedByAge, Node: netip.MustParseAddr("2001:db8::1"),
	}
	if got := roundTrip(t, header, cdr.Entry{Version: version, Format: cdr.FormatBER, Spec: cdr.SpecMBMS, Data: vector(t, "subscriber")}); !bytes.Equal(got, fileVector(t)) {
		t.Errorf("got %x", got)
	}
	if got := header.Appended.String() + ", " + cdr.NewFileTime(march(9, 5, -5)).String(); got != "03-01 12:05 +01:00, 03-01 09:05 -05:00" {
		t.Error(got)
	}
	if got := cdr.FileName("CGFNodeId", 1234, time.Date(2005, 4, 1, 23, 15, 0, 0, time.FixedZone("", 7200))); got != "CGFNodeId_-_1234.20050401_-_2315+0200" {
		t.Error(got)
	}
}

func TestLateReleasesHaveAnOctetMore(t *testing.T) {
	late := cdr.Version{Release: 16, Number: 11}
	file := roundTrip(t, cdr.FileHeader{
		Length: 52 + 3 + 1 + 5 + 2, Highest: late, Lowest: cdr.Version{Release: 9}, Count: 1, Node: ggsns[0], Filter: []byte("f"), Private: []byte("pp"),
	}, cdr.Entry{Version: late, Format: cdr.FormatBER, Spec: 7, Data: []byte{0x30, 0}})
	if want := unhex(t, "0001 66 0002 7070 06  0002 EB 27 06 3000"); file[8] != 0xeb || !bytes.HasSuffix(file, want) {
		t.Errorf("got %x", file)
	}
}

func TestDamagedFiles(t *testing.T) {
	with := func(at int, octet byte) []byte {
		file := fileVector(t)
		file[at] = octet
		return file
	}
	for want, file := range map[string][]byte{
		"cut short: it has 100 of its 189 octets":    fileVector(t)[:100],
		"cut short: it has 52 of its 189 octets":     fileVector(t)[:52],
		"goes on past the 189 octets":                append(fileVector(t), 0),
		"has 1 records, and its header states 2":     with(21, 2),
		"record 1 runs past the 189 octets":          with(52, 1),
		"the file header is shorter than its parts":  with(49, 9),
		"does not start with the header of a CDR fi": []byte("name,plan\nalice,home\n"),
	} {
		if _, _, err := readAll(file); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
