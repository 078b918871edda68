package gtpp_test

import (
	"bytes"
	"encoding/hex"
	"errors"
	"io"
	"net/netip"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	"github.com/tollgate/tollgate/gtpp"
	"github.com/tollgate/tollgate/internal/seeded"
)

func unhex(text string) []byte {
	b, err := hex.DecodeString(strings.Join(strings.Fields(text), ""))
	if err != nil {
		panic(err)
	}
	return b
}

func header(kind gtpp.Type, sequence uint16) gtpp.Header {
	return gtpp.Header{Version: gtpp.Version, Type: kind, Sequence: sequence}
}

func vectors(t testing.TB) map[string]gtpp.Message {
	record, err := os.ReadFile("../cdr/testdata/subscriber.hex")
	if err != nil {
		t.Fatal(err)
	}
	node := []netip.Addr{netip.MustParseAddr("192.0.2.1")}
	return map[string]gtpp.Message{
		"4EF0 0090 0001 7E01 FC008B 01 01 1605 0085" + string(record): {
			Header: header(gtpp.TransferRequest, 1), Command: gtpp.Send,
			Packet: &gtpp.Packet{Format: gtpp.FormatBER, Application: gtpp.ApplicationCharging, Release: 6, Version: 4, Records: [][]byte{unhex(string(record))}},
		},
		"4EF1 0007 0001 0180 FD0002 0001": {Header: header(gtpp.TransferResponse, 1), Cause: gtpp.Accepted, Responded: []uint16{1}},
		"4EF0 0005 0001 7E02 FC0000":      {Header: header(gtpp.TransferRequest, 1), Command: gtpp.SendPossiblyDuplicated, Packet: new(gtpp.Packet)},
		"4EF0 0007 0004 7E04 F90002 0001": {Header: header(gtpp.TransferRequest, 4), Command: gtpp.Release, Released: []uint16{1}},
		"4EF0 0007 0005 7E03 FA0002 0001": {Header: header(gtpp.TransferRequest, 5), Command: gtpp.Cancel, Cancelled: []uint16{1}},

		"4E02 0002 0009 0E00":                               {Header: header(gtpp.EchoResponse, 9), Recovery: new(uint8)},
		"4E04 0007 0002 FB0004 C0000201":                    {Header: header(gtpp.NodeAliveRequest, 2), Nodes: node},
		"4E06 000F 0003 013F FE0004 C0000201 FF0003 0001AA": {Header: header(gtpp.RedirectionRequest, 3), Cause: gtpp.ThisNodeGoingDown, Recommended: node, Private: [][]byte{{0, 1, 0xaa}}},
		"0F01 0000 0007":                                    {Header: gtpp.Header{Type: gtpp.EchoRequest, Sequence: 7}},
		"0E01 0000 0007" + strings.Repeat("FF", 14):         {Header: gtpp.Header{Long: true, Type: gtpp.EchoRequest, Sequence: 7}},
		"4EF0 000E 0001 7E01 FC0009 01 01 100C 10 0002 3000": {
			Header: header(gtpp.TransferRequest, 1), Command: gtpp.Send,
			Packet: &gtpp.Packet{Format: 1, Application: 1, Release: 16, Version: 11, Records: [][]byte{{0x30, 0}}},
		},
	}
}

func TestVectors(t *testing.T) {
	for text, want := range vectors(t) {
		stream := bytes.NewReader(append(unhex(text), unhex(text)...))
		for range 2 {
			frame, unframed := gtpp.ReadFrame(stream)
			got, err := gtpp.Parse(frame)
			if diff := cmp.Diff(want, got, cmpopts.EquateComparable(netip.Addr{})); unframed != nil || err != nil || diff != "" {
				t.Errorf("%s: %v, %v\n%s", text, unframed, err, diff)
			}
		}
		if _, err := gtpp.ReadFrame(stream); !errors.Is(err, io.EOF) {
			t.Errorf("%s: at the end of the stream: %v", text, err)
		}
		if got, err := want.AppendBinary(nil); err != nil || !bytes.Equal(got, unhex(text)) {
			t.Errorf("%s is written as %x: %v", text, got, err)
		}
	}
}

func TestFaultsCarryTheirCause(t *testing.T) {
	for text, want := range map[string]gtpp.Cause{
		"4EF0 0009 0001 7E01":                           gtpp.InvalidFormat,
		"4EF0 0005 0001 7E01 FC0009":                    gtpp.InvalidFormat,
		"4EF0 0002 0001 0501":                           gtpp.InvalidFormat,
		"4EF0 0006 0001 7E04 F90001 00":                 gtpp.MandatoryIEWrong,
		"4EF0 000D 0001 7E01 FC0008 02011605 0002 3000": gtpp.MandatoryIEWrong,
	} {
		m, err := gtpp.Parse(unhex(text))
		if fault, ok := errors.AsType[*gtpp.Error](err); !ok || fault.Cause != want || m.Sequence != 1 {
			t.Errorf("%s: got %v, want %v", text, err, want)
		}
	}
	for text, want := range map[string]error{"6E01 0000 0001": gtpp.ErrVersion, "3201 0004 00000000": gtpp.ErrNotGTPP, "4E": gtpp.ErrNotGTPP} {
		if _, err := gtpp.Parse(unhex(text)); !errors.Is(err, want) {
			t.Errorf("%s: got %v, want %v", text, err, want)
		}
	}
	for _, records := range [][][]byte{make([][]byte, 256), {make([]byte, 65530)}} {
		if _, err := (&gtpp.Message{Packet: &gtpp.Packet{Records: records}}).AppendBinary(nil); err == nil {
			t.Errorf("%d records that do not fit were written", len(records))
		}
	}
}

func TestWhatIsReadCanBeWritten(t *testing.T) {
	var valid []byte
	for text := range vectors(t) {
		if len(text) > 2*len(valid) && strings.HasPrefix(text, "4EF0 000E") {
			valid = unhex(text)
		}
	}
	seeded.Check(t, 5000, func(t *rapid.T) {
		b := bytes.Clone(valid)
		for range rapid.IntRange(1, 3).Draw(t, "faults") {
			b[rapid.IntRange(0, len(b)-1).Draw(t, "at")] = rapid.Byte().Draw(t, "octet")
		}
		if m, err := gtpp.Parse(b); err == nil {
			written, unwritten := m.AppendBinary(nil)
			if again, err := gtpp.Parse(written); unwritten != nil || err != nil || again.Header != m.Header || again.Command != m.Command {
				t.Fatalf("%x is written as %x: %v, %v", b, written, unwritten, err)
			}
		}
	})
}
