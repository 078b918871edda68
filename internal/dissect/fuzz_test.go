package dissect_test

import (
	"bytes"
	"encoding/hex"
	"net"
	"net/netip"
	"strings"
	"testing"
	"time"
	"unicode"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/base"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/internal/dissect"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// overTCP is a pcap file in which a message comes in two segments.
func overTCP(t testing.TB, message []byte) []byte {
	var file bytes.Buffer
	w := pcapgo.NewWriter(&file)
	must(t, w.WriteFileHeader(1<<16, layers.LinkTypeRaw))
	for i, part := range [][]byte{message[:24], message[24:]} {
		packet := gopacket.NewSerializeBuffer()
		must(t, gopacket.SerializeLayers(packet, gopacket.SerializeOptions{FixLengths: true},
			&layers.IPv4{Version: 4, Protocol: layers.IPProtocolTCP, SrcIP: net.IP{192, 0, 2, 1}, DstIP: net.IP{192, 0, 2, 2}},
			&layers.TCP{SrcPort: 40000, DstPort: 40001, Seq: uint32(24 * i)}, gopacket.Payload(part)))
		must(t, w.WritePacket(gopacket.CaptureInfo{Timestamp: time.Unix(1, 0), CaptureLength: len(packet.Bytes()), Length: len(packet.Bytes())}, packet.Bytes()))
	}
	return file.Bytes()
}

// Whatever `tollgate decode` finds in a file, it puts into words that are safe for a terminal.
func FuzzRead(f *testing.F) {
	dwr := diameter.NewMessage(&base.DWR{OriginHost: "a\x1b[2J", OriginRealm: "r"}).Bytes()
	var saved bytes.Buffer
	w, err := dissect.NewWriter(&saved)
	must(f, err)
	must(f, w.Write(&dissect.Frame{Time: time.Unix(1, 0), Protocol: dissect.Diameter, From: netip.MustParseAddrPort("192.0.2.1:3868"), Data: dwr}))
	for _, seed := range [][]byte{
		dwr, []byte(hex.Dump(dwr)), saved.Bytes(), overTCP(f, dwr),
		[]byte("4e f0 00 0d 00 01 7e 01 fc 00 08 01 01 16 05 00 02 30 00"), []byte("!/3 a\nT=1{C=-{SC=ROOT{SV{MT=RS}}}}\n!/3 b\nP=1{ER=400{\"no\"}}"),
	} {
		frames := 0
		if err := dissect.Read(bytes.NewReader(seed), func(dissect.Frame) { frames++ }); err != nil || frames == 0 {
			f.Fatalf("%q has no message: %v", seed, err)
		}
		f.Add(seed)
	}
	unsafe := func(r rune) bool { return !unicode.IsPrint(r) }
	f.Fuzz(func(t *testing.T, file []byte) {
		var frames []dissect.Frame
		_ = dissect.Read(bytes.NewReader(file), func(frame dissect.Frame) { frames = append(frames, frame) }) // what comes before a fault is shown too
		for _, frame := range frames {
			words := frame.Words(dict.Standard())
			if strings.ContainsFunc(words.Headline()+strings.NewReplacer("\n", "", "\t", "").Replace(words.Text), unsafe) || words.Summary == "" {
				t.Fatalf("%x is shown as %+q", frame.Data, []string{words.Headline(), words.Text})
			}
		}
	})
}
