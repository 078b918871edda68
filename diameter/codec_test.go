package diameter_test

import (
	"encoding/hex"
	"errors"
	"net/netip"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/base"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/diameter/gq"
	"github.com/tollgate/tollgate/diameter/rx"
)

var comparableAddresses = cmpopts.EquateComparable(netip.Addr{}, netip.Prefix{})

func octets(t *testing.T, spelt string) string {
	t.Helper()
	b, err := hex.DecodeString(strings.Join(strings.Fields(spelt), ""))
	if err != nil {
		t.Fatal(err)
	}
	return string(b)
}

// The bytes are laid out from RFC 6733 §3 and §4.1. They show that flags come
// from the dictionary: Product-Name and Firmware-Revision have no M bit.
func TestCERBytes(t *testing.T) {
	wire := octets(t, `01000060 80000101 00000000 00000000 00000000
		00000108 4000000b 612e6200
		00000128 40000009 62000000
		00000101 4000000e 0001c000 02010000
		0000010d 0000000a 74670000
		00000102 4000000c 01000006
		0000010b 0000000c 00000007`)
	cer := base.CER{
		OriginHost: "a.b", OriginRealm: "b", HostIPAddress: []netip.Addr{netip.MustParseAddr("192.0.2.1")},
		ProductName: diameter.Some("tg"), AuthApplicationID: []uint32{uint32(gq.Application)}, FirmwareRevision: diameter.Some[uint32](7),
	}
	if got := diameter.NewMessage(&cer).Bytes(); string(got) != wire {
		t.Errorf("encoded as %x", got)
	}
	m, err := diameter.Parse([]byte(wire))
	var decoded base.CER
	if err := errors.Join(err, decoded.Decode(m, dict.Standard())); err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(cer, decoded, comparableAddresses); diff != "" {
		t.Error(diff)
	}
}

func TestVendorGroupBytes(t *testing.T) {
	var e diameter.Encoder
	address := avp.GloballyUniqueAddress{FramedIPAddress: diameter.Some(netip.MustParseAddr("10.0.0.1")), AddressRealm: diameter.Some("r")}
	address.EncodeAVP(&e)
	if want := octets(t, "0000012c c0000028 000032db  00000008 4000000c 0a000001  0000012d c000000d 000032db 72000000"); string(e.Bytes()) != want {
		t.Errorf("encoded as %x", e.Bytes())
	}
}

func TestServerRequestsAreProxiable(t *testing.T) {
	for _, request := range []diameter.Typed{new(gq.RAR), new(gq.ASR), new(rx.RAR), new(rx.ASR)} {
		if flags := request.Header().Flags; flags != diameter.FlagRequest|diameter.FlagProxiable {
			t.Errorf("%T has flags %v", request, flags)
		}
	}
}

func TestTimeCrossesFebruary2036(t *testing.T) {
	for wire, text := range map[string]string{
		"80000000": "1968-01-20T03:14:08Z", "83aa7e80": "1970-01-01T00:00:00Z",
		"ffffffff": "2036-02-07T06:28:15Z", "00000000": "2036-02-07T06:28:16Z", "7fffffff": "2104-02-26T09:42:23Z",
	} {
		got, err := diameter.AVP{Data: octets(t, wire)}.Time()
		if err != nil || got.Format(time.RFC3339) != text {
			t.Errorf("%s is %v, %v; want %s", wire, got, err, text)
		}
		var e diameter.Encoder
		e.Time(avp.KeyEventTimestamp, 0, got)
		if back := hex.EncodeToString(e.Bytes()[8:]); back != wire {
			t.Errorf("%s encodes as %s", text, back)
		}
	}
}

func minimalAAR() diameter.Message {
	return diameter.NewMessage(&gq.AAR{SessionID: "s", OriginHost: "a", OriginRealm: "r", DestinationRealm: "r"})
}

func TestFaultsNameTheirAVP(t *testing.T) {
	nested := diameter.Group("")
	for range diameter.MaxNesting + 1 {
		nested = diameter.NewGroup(diameter.AVP{Key: avp.KeyFailedAVP, Data: string(nested)})
	}
	for name, c := range map[string]struct {
		added  string
		result diameter.Result
		failed diameter.Key
	}{
		"length of zero":      {"00000001 40000000", avp.ResultInvalidAVPLength, avp.KeyUserName},
		"length past the end": {"00000001 400000ff", avp.ResultInvalidAVPLength, avp.KeyUserName},
		"header cut short":    {"00000001", avp.ResultInvalidAVPLength, avp.KeyUserName},
		"short number":        {"00000123 4000000a 00010000", avp.ResultInvalidAVPLength, avp.KeyAuthorizationLifetime},
		"bad length in group": {"00000205 c0000018 000028af 00000206 c0000000 000028af", avp.ResultInvalidAVPLength, avp.KeyMediaComponentNumber},
		"missing in group":    {"00000205 c000000c 000028af", avp.ResultMissingAVP, avp.KeyMediaComponentNumber},
		"not UTF-8":           {"00000001 40000009 ff000000", avp.ResultInvalidAVPValue, avp.KeyUserName},
		"unknown enumeration": {"000001ca 80000010 000032db 00000063", avp.ResultInvalidAVPValue, avp.KeyReservationPriority},
		"second Session-Id":   {"00000107 40000009 74000000", avp.ResultAVPOccursTooManyTimes, avp.KeySessionID},
		"unknown with M bit":  {"0001869f 40000008", avp.ResultAVPUnsupported, 99999},
		"nested too deep":     {hex.EncodeToString([]byte(nested)), avp.ResultAVPNotAllowed, avp.KeyFailedAVP},
	} {
		m := minimalAAR()
		m.Body += diameter.Group(octets(t, c.added))
		fault, ok := errors.AsType[*diameter.Error](new(gq.AAR).Decode(m, dict.Standard()))
		if !ok {
			t.Errorf("%s: no fault", name)
			continue
		}
		if failed, _, err := fault.Failed.Cut(); fault.Result != c.result || failed.Key != c.failed || err != nil {
			t.Errorf("%s: %v blames %v (%v); want %v and %v", name, fault, failed.Key, err, c.result, c.failed)
		}
	}
}

// Vendor 99's AVP 1 is not User-Name.
func TestUnknownAVPsAreKept(t *testing.T) {
	m := minimalAAR()
	foreign := diameter.AVP{Key: diameter.NewKey(99, avp.KeyUserName.Code()), Flags: diameter.FlagVendor, Data: "x"}
	m.Body += diameter.NewGroup(foreign)
	var aar gq.AAR
	if err := aar.Decode(m, dict.Standard()); err != nil || aar.UserName.Present || !cmp.Equal(aar.Extra, []diameter.AVP{foreign}) {
		t.Fatalf("decoded as %+v, %v", aar, err)
	}
	if diameter.NewMessage(&aar) != m {
		t.Error("the AVP was lost in encoding")
	}
}

func TestRunTimeDictionary(t *testing.T) {
	extended, err := dict.Standard().Extend("acme.dia", "vendor 99\navp 7 Acme-Colour Enumerated M\n    1 RED\n")
	if err != nil {
		t.Fatal(err)
	}
	m := minimalAAR()
	m.Body += diameter.Group(octets(t, "00000007 c0000010 00000063 00000001"))
	if new(gq.AAR).Decode(m, dict.Standard()) == nil || new(gq.AAR).Decode(m, extended) != nil {
		t.Error("only the extended dictionary should accept the AVP")
	}
	const want = `AAR 265 [RP] application=16777222 hop-by-hop=0x0 end-to-end=0x0
  Session-Id [M] "s"
  Auth-Application-Id [M] 0
  Origin-Host [M] "a"
  Origin-Realm [M] "r"
  Destination-Realm [M] "r"
  Acme-Colour [VM] RED
`
	if diff := cmp.Diff(want, extended.Format(m)); diff != "" {
		t.Error(diff)
	}
	if _, err := extended.Extend("bad.dia", "\navp 70000 Box Grouped\n    {Nothing}\n"); err == nil || !strings.HasPrefix(err.Error(), "bad.dia:3: ") {
		t.Errorf("the mistake is reported as %v", err)
	}
}

func TestJSONWrittenByAPerson(t *testing.T) {
	m, err := dict.Standard().FromJSON([]byte(`{"command": 280, "application": 0, "flags": "R", "avps": [
		{"name": "Origin-Host", "value": "a"}, {"name": "Origin-Realm", "value": "r"}, {"name": "Origin-State-Id", "value": 5}]}`))
	if want := diameter.NewMessage(&base.DWR{OriginHost: "a", OriginRealm: "r", OriginStateID: diameter.Some[uint32](5)}); err != nil || m != want {
		t.Errorf("read as %+v, %v", m, err)
	}
	if _, err := dict.Standard().FromJSON([]byte(`{"command": 280, "flags": "R", "avps": [{"name": "Origin-Hots", "value": "a"}]}`)); err == nil {
		t.Error("an unknown name was accepted")
	}
}

func TestFlatMessagesNeedNoAllocation(t *testing.T) {
	str := gq.STR{SessionID: "s", OriginHost: "a", OriginRealm: "r", DestinationRealm: "r"}
	m, standard := diameter.NewMessage(&str), dict.Standard()
	var e diameter.Encoder
	if n := testing.AllocsPerRun(100, func() {
		e.Reset()
		if err := str.Decode(m, standard); err != nil {
			t.Error(err)
		}
		str.EncodeAVPs(&e)
	}); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

func TestDecodingAgainNeedsNoAllocationAndKeepsNothing(t *testing.T) {
	flows := []avp.MediaSubComponent{{FlowNumber: 1, FlowDescription: []string{"in", "out"}}, {FlowNumber: 2, FlowUsage: diameter.Some(avp.FlowUsageRTCP)}}
	full := gq.AAR{
		SessionID: "s", OriginHost: "a", OriginRealm: "r", DestinationRealm: "r", UserName: diameter.Some("u"), RouteRecord: []string{"agent"},
		MediaComponentDescription: []avp.MediaComponentDescription{{MediaComponentNumber: 1, MediaSubComponent: flows, RSBandwidth: diameter.Some[uint32](1)}, {MediaComponentNumber: 2}},
	}
	spare := gq.AAR{
		SessionID: "t", OriginHost: "a", OriginRealm: "r", DestinationRealm: "r",
		MediaComponentDescription: []avp.MediaComponentDescription{{MediaComponentNumber: 3, MediaSubComponent: []avp.MediaSubComponent{{FlowNumber: 4}}}},
	}
	var into gq.AAR
	for _, want := range []*gq.AAR{&full, &spare, &full} {
		m := diameter.NewMessage(want)
		if n := testing.AllocsPerRun(10, func() {
			if err := into.Decode(m, dict.Standard()); err != nil {
				t.Error(err)
			}
		}); n != 0 {
			t.Errorf("%v allocations", n)
		}
		if diff := cmp.Diff(want, &into, comparableAddresses, cmpopts.EquateEmpty()); diff != "" {
			t.Error(diff)
		}
	}
}
