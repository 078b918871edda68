package cdr_test

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"errors"
	"net/netip"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	"github.com/tollgate/tollgate/cdr"
	"github.com/tollgate/tollgate/internal/seeded"
)

func unhex(t testing.TB, text string) []byte {
	t.Helper()
	b, err := hex.DecodeString(strings.Join(strings.Fields(text), ""))
	if err != nil {
		t.Fatal(err)
	}
	return b
}

// vector reads a record that Erlang's asn1 encoded from the modules of TS 32.298.
func vector(t testing.TB, name string) []byte {
	t.Helper()
	text, err := os.ReadFile("testdata/" + name + ".hex")
	if err != nil {
		t.Fatal(err)
	}
	return unhex(t, string(text))
}

func march(hour, minute, offset int) time.Time {
	return time.Date(2026, 3, 1, hour, minute, 0, 0, time.FixedZone("", offset*3600))
}

var (
	group   = netip.MustParseAddr("239.1.2.3")
	ggsns   = []netip.Addr{netip.MustParseAddr("192.0.2.1"), netip.MustParseAddr("192.0.2.2")}
	tmgi    = cdr.Octets{0, 0, 1, 0, 0xf1, 0x10}
	byValue = cmpopts.EquateComparable(netip.Addr{})
)

func subscriberRecord() *cdr.Record {
	return &cdr.Record{
		Type: cdr.Subscriber, IMSI: "001010123456789", MSISDN: "15550100123", GGSN: ggsns[0], APN: "mbms.example", PDPAddress: group,
		Volumes: []cdr.Container{{Downlink: 3_000_000_000, Condition: cdr.RecordClosure, Changed: march(12, 5, 1)}},
		Opened:  march(12, 0, 1), Duration: 300, Cause: cdr.NormalRelease, Diagnostics: &cdr.Diagnostics{SessionManagement: new(uint32(36))},
		NodeID: "bmsc1", LocalSequence: new(uint32(128)),
		Information: &cdr.Information{TMGI: tmgi, ServiceType: new(cdr.Multicast), UserServiceType: new(cdr.Streaming)},
	}
}

func TestVectors(t *testing.T) {
	for name, want := range map[string]*cdr.Record{
		"subscriber": subscriberRecord(),
		"provider": {
			Type: cdr.ContentProvider, Provider: "cp1", DownstreamNodes: ggsns, PDPAddress: group, Recipients: []string{},
			Volumes: []cdr.Container{
				{Downlink: 1000, Condition: cdr.TariffTime, Changed: march(12, 30, -5)}, {Downlink: 200, Condition: cdr.RecordClosure, Changed: march(13, 0, -5)},
			},
			Opened: march(12, 0, -5), Duration: 3600, Cause: cdr.DownstreamNodesChanged, Sequence: 1, NodeID: "bmsc1", LocalSequence: new(uint32(129)),
			Bearer: &cdr.Description{Media: []cdr.Media{{Name: "m=video"}}, Session: []string{"v=0"}},
			Information: &cdr.Information{
				TMGI: tmgi, SessionIdentity: cdr.Octets{7}, ServiceType: new(cdr.Broadcast), UserServiceType: new(cdr.Download),
				Radio: new(cdr.Radio3G), FileRepair: new(true), ServiceArea: cdr.Octets{1, 0, 1, 0, 2},
			},
		},
	} {
		published := vector(t, name)
		got, err := cdr.ParseRecord(published)
		if diff := cmp.Diff(want, got, byValue); err != nil || diff != "" {
			t.Fatalf("%s: %v\n%s", name, err, diff)
		}
		for _, r := range []*cdr.Record{want, got} {
			if encoded, err := r.AppendBinary(nil); err != nil || !bytes.Equal(encoded, published) {
				t.Errorf("%s: %v\n got %x\nwant %x", name, err, encoded, published)
			}
		}
	}
}

func TestJSONHasTheASN1Names(t *testing.T) {
	const want = `{"recordType":"sUBBMSCRecord","servedIMSI":"001010123456789","servedMSISDN":"15550100123","ggsnAddress":"192.0.2.1",` +
		`"accessPointNameNI":"mbms.example","servedPDPAddress":"239.1.2.3","listOfTrafficVolumes":[{"dataVolumeMBMSDownlink":3000000000,` +
		`"changeCondition":"recordClosure","changeTime":"2026-03-01T12:05:00+01:00"}],"recordOpeningTime":"2026-03-01T12:00:00+01:00",` +
		`"duration":300,"causeForRecClosing":"normalRelease","diagnostics":{"gsm0408Cause":36},"nodeID":"bmsc1","localSequenceNumber":128,` +
		`"mbmsInformation":{"tMGI":"00000100f110","mBMSServiceType":"mULTICAST","mBMSUserServiceType":"sTREAMING"}}`
	if got, err := json.Marshal(subscriberRecord()); err != nil || string(got) != want {
		t.Errorf("%v\n got %s\nwant %s", err, got, want)
	}
	var back cdr.Record
	if err := json.Unmarshal([]byte(want), &back); err != nil || !cmp.Equal(&back, subscriberRecord(), byValue) {
		t.Errorf("read back as %+v: %v", back, err)
	}
}

const leastFields = "80014E 8103214365 86092603011200002B0000 870100 880100"

func TestAnyValidBERIsRead(t *testing.T) {
	got, err := cdr.ParseRecord(unhex(t, "BF4E80"+ // an indefinite length
		"880100 87820001 05 86092603011200002B0000"+ // fields out of order, and a long length
		"A1 07 04022143 040165"+ // a string in two segments
		"A2 0B 8209 3139322E302E322E31"+ // an address as text
		"9F6301AA 80014E 0000")) // a field of a later release
	want := &cdr.Record{
		Type: cdr.Subscriber, IMSI: "123456", GGSN: ggsns[0], Opened: march(12, 0, 0), Duration: 5,
		Others: []cdr.Value{{Class: cdr.Context, Tag: 99, Content: cdr.Octets{0xaa}}},
	}
	if diff := cmp.Diff(want, got, byValue); err != nil || diff != "" {
		t.Errorf("%v\n%s", err, diff)
	}
}

func TestFaultsAreNamed(t *testing.T) {
	for fields, want := range map[string]string{
		"80014E 86092603011200002B0000 870100 880100":            "servedIMSI is missing",
		leastFields + "870101":                                   "duration occurs twice",
		leastFields + "8D0180":                                   "localSequenceNumber: 80 is not a number from 0 to 4294967295",
		leastFields + "8D050100000000":                           "localSequenceNumber: 0100000000 is not a number",
		leastFields + "A2058003010203":                           "ggsnAddress: 010203 with tag 0 is not an IP address",
		leastFields + "A906800101810101":                         "diagnostics: it must hold one value",
		leastFields + "8500":                                     "listOfTrafficVolumes: it must be constructed",
		leastFields + "8E03911F11":                               "filler among its digits",
		leastFields + "8B05":                                     "cut short",
		"80014E 8103214365 86092613011200002B0000 870100 880100": "recordOpeningTime: 2613011200002b0000 is not a time",
		strings.Repeat("A080", 40):                               "nested more than 32 deep",
		"800154":                                                 cdr.ErrOtherType.Error(), // an SGW-CDR
	} {
		content := unhex(t, fields)
		if _, err := cdr.ParseRecord(append([]byte{0xbf, 0x4e, byte(len(content))}, content...)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", fields, err, want)
		}
	}
}

func TestWhatTheSyntaxForbidsIsNotWritten(t *testing.T) {
	for want, spoil := range map[string]func(*cdr.Record){
		"servedIMSI":        func(r *cdr.Record) { r.IMSI = "12" },
		"servedMSISDN":      func(r *cdr.Record) { r.MSISDN = "+49" },
		"nodeID":            func(r *cdr.Record) { r.NodeID = strings.Repeat("n", 21) },
		"recordOpeningTime": func(r *cdr.Record) { r.Opened = time.Time{} },
		"diagnostics":       func(r *cdr.Record) { r.Diagnostics = new(cdr.Diagnostics) },
		"recordExtensions":  func(r *cdr.Record) { r.Extensions = []cdr.Extension{{Identifier: "x"}} },
		"recordType":        func(r *cdr.Record) { r.Type = 84 },
	} {
		r := subscriberRecord()
		spoil(r)
		if _, err := r.AppendBinary(nil); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want a fault of %s", err, want)
		}
	}
}

func TestDamagedBytesNeverPanic(t *testing.T) {
	vectors := [][]byte{vector(t, "subscriber"), vector(t, "provider")}
	seeded.Check(t, 1500, func(t *rapid.T) {
		b := bytes.Clone(rapid.SampledFrom(vectors).Draw(t, "vector"))
		for range rapid.IntRange(1, 3).Draw(t, "faults") {
			b[rapid.IntRange(0, len(b)-1).Draw(t, "at")] = rapid.Byte().Draw(t, "octet")
		}
		v, _, err := cdr.ParseValue(b)
		if err != nil {
			return
		}
		again, rest, err := cdr.ParseValue(v.Append(nil))
		if err != nil || len(rest) > 0 || !cmp.Equal(v, again) {
			t.Fatalf("%x is not read back: %v", b, err)
		}
		_, err = json.Marshal(v)
		if r, unreadable := v.Record(); unreadable == nil {
			_, unshown := json.Marshal(r)
			err = errors.Join(err, unshown)
		}
		if err != nil {
			t.Fatal(err)
		}
	})
}
