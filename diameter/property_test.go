package diameter_test

import (
	"errors"
	"net/netip"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/diameter/gq"
	"github.com/tollgate/tollgate/internal/seeded"
)

func optional[T any](t *rapid.T, values *rapid.Generator[T]) diameter.Optional[T] {
	if rapid.Bool().Draw(t, "present") {
		return diameter.Some(values.Draw(t, "value"))
	}
	return diameter.Optional[T]{}
}

func drawAAR(t *rapid.T) *gq.AAR {
	flow := rapid.Custom(func(t *rapid.T) avp.MediaSubComponent {
		return avp.MediaSubComponent{FlowNumber: rapid.Uint32().Draw(t, "flow"), FlowDescription: rapid.SliceOfN(rapid.String(), 0, 3).Draw(t, "filters")}
	})
	component := rapid.Custom(func(t *rapid.T) avp.MediaComponentDescription {
		return avp.MediaComponentDescription{
			MediaComponentNumber: rapid.Uint32().Draw(t, "number"), MediaSubComponent: rapid.SliceOfN(flow, 0, 3).Draw(t, "flows"),
			MaxRequestedBandwidthUL: optional(t, rapid.Uint32()),
			MediaType:               optional(t, rapid.SampledFrom([]avp.MediaType{avp.MediaTypeAudio, avp.MediaTypeOther})),
		}
	})
	address := rapid.Custom(func(t *rapid.T) avp.GloballyUniqueAddress {
		return avp.GloballyUniqueAddress{
			FramedIPAddress:  diameter.Some(netip.AddrFrom4(rapid.Make[[4]byte]().Draw(t, "IPv4"))),
			FramedIPv6Prefix: diameter.Some(netip.PrefixFrom(netip.AddrFrom16(rapid.Make[[16]byte]().Draw(t, "IPv6")), rapid.IntRange(0, 128).Draw(t, "bits"))),
		}
	})
	return &gq.AAR{
		SessionID: rapid.String().Draw(t, "session"), OriginHost: "a", OriginRealm: "r", DestinationRealm: "r",
		UserName: optional(t, rapid.String()), GloballyUniqueAddress: optional(t, address),
		MediaComponentDescription: rapid.SliceOfN(component, 0, 3).Draw(t, "media"),
	}
}

func TestTypedMessagesSurviveTheWire(t *testing.T) {
	seeded.Check(t, 500, func(t *rapid.T) {
		sent := drawAAR(t)
		m, err := diameter.Parse(diameter.NewMessage(sent).Bytes())
		received := new(gq.AAR)
		if err := errors.Join(err, received.Decode(m, dict.Standard())); err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(sent, received, comparableAddresses, cmpopts.EquateEmpty()); diff != "" {
			t.Fatal(diff)
		}
	})
}

// Any data at all may sit under any known key.
func TestJSONKeepsEveryByte(t *testing.T) {
	standard := dict.Standard()
	anyAVP := rapid.Custom(func(t *rapid.T) diameter.AVP {
		return diameter.AVP{
			Key:   rapid.SampledFrom(standard.AVPs()).Draw(t, "definition").Key + diameter.Key(rapid.IntRange(0, 1).Draw(t, "offset")),
			Flags: diameter.AVPFlags(rapid.Byte().Draw(t, "flags")),
			Data:  string(rapid.SliceOfN(rapid.Byte(), 0, 20).Draw(t, "data")),
		}
	})
	seeded.Check(t, 500, func(t *rapid.T) {
		m := diameter.NewMessage(drawAAR(t))
		m.Flags, m.Body = diameter.Flags(rapid.Byte().Draw(t, "flags")), m.Body+diameter.NewGroup(rapid.SliceOf(anyAVP).Draw(t, "more")...)
		text, err := standard.ToJSON(m)
		if err != nil {
			t.Fatal(err)
		}
		if back, err := standard.FromJSON(text); err != nil || back != m {
			t.Fatalf("%s\ncame back as %v\n%s", text, err, standard.Format(back))
		}
	})
}

func TestDamageGivesAnAnswerableFault(t *testing.T) {
	seeded.Check(t, 500, func(t *rapid.T) {
		m := diameter.NewMessage(drawAAR(t))
		body := []byte(m.Body)
		for range rapid.IntRange(1, 4).Draw(t, "wounds") {
			body[rapid.IntRange(0, len(body)-1).Draw(t, "at")] = rapid.Byte().Draw(t, "to")
		}
		m.Body = diameter.Group(body[:rapid.IntRange(len(body)/2, len(body)).Draw(t, "length")])
		text := dict.Standard().Format(m)
		err := new(gq.AAR).Decode(m, dict.Standard())
		if err == nil {
			return
		}
		fault, ok := errors.AsType[*diameter.Error](err)
		if !ok || fault.Result.Code()/1000 != 5 {
			t.Fatalf("%v for\n%s", err, text)
		}
		if _, rest, err := fault.Failed.Cut(); err != nil || rest != "" {
			t.Fatalf("Failed-AVP is %x for\n%s", fault.Failed, text)
		}
	})
}
