package h248_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/tollgate/tollgate/h248"
	"github.com/tollgate/tollgate/internal/seeded"
)

const header = "!/3 [192.0.2.1]:2944\n"

func request(a h248.Action) []h248.Transaction {
	return []h248.Transaction{{ID: 20, Actions: []h248.Action{a}}}
}

// vectors pair transactions with their compact text.
var vectors = []struct {
	text string
	want []h248.Transaction
}{
	{`T=20{C=-{SC=ROOT{SV{MT=RS,RE="901 Cold Boot",MG=[2001:db8::1]:2944,PF=ETSI_BGF/2,V=3,20260105T09300000}}}}`,
		request(h248.OnRoot(h248.Command{Verb: h248.ServiceChange, Services: &h248.Services{
			Method: h248.Restart, Reason: "901 Cold Boot", MGCToTry: "[2001:db8::1]:2944", Profile: "ETSI_BGF/2", Version: 3, Time: "20260105T09300000",
		}}))},
	{"T=20{C=${PR=5,EG,O-A=ip/1/access/${M{ST=2{O{MO=RC,RV=OFF,gm/sam=\"2001:db8::/32\",tman/pdr=10500},L{\r\nv=0\r\nc=IN IP4 $\r\na=x:{;\\}\r\n},R{}}},E=1{adid/ipstop{ST=2,KA,dt=30}},SG}}}",
		request(h248.Action{Context: h248.ChooseContext, Priority: new(uint8(5)), Emergency: new(true), Commands: []h248.Command{{
			Verb: h248.Add, Optional: true, Termination: "ip/1/access/$", Signals: &h248.Signals{},
			Media: &h248.Media{Streams: []h248.Stream{{
				ID: new(uint16(2)), Local: new("v=0\r\nc=IN IP4 $\r\na=x:{;}"), Remote: new(""),
				Control: &h248.LocalControl{Mode: h248.ReceiveOnly, ReserveValue: new(false), Properties: []h248.Item{
					{Name: "gm/sam", Value: h248.Text("2001:db8::/32")}, {Name: "tman/pdr", Value: h248.Uint(10500)},
				}},
			}}},
			Events: &h248.Events{RequestID: 1, List: []h248.Event{{Name: "adid/ipstop", Stream: new(uint16(2)), KeepActive: true, Parameters: []h248.Item{{Name: "dt", Value: "30"}}}}},
		}}})},
	{"T=20{C=7{N=ip/1/core/12{OE=1{20260105T09310000:g/cause{generalcause=FP}}}}}",
		request(h248.Action{Context: 7, Commands: []h248.Command{{Verb: h248.Notify, Termination: "ip/1/core/12", Observed: &h248.Events{
			RequestID: 1, List: []h248.Event{{Name: "g/cause", Time: "20260105T09310000", Parameters: []h248.Item{{Name: "generalcause", Value: "FP"}}}},
		}}}})},
	{"T=20{C=*{W-S=*{AT{}}}}", request(h248.Action{Context: h248.AllContexts, Commands: []h248.Command{{Verb: h248.Subtract, Wildcarded: true, Termination: "*", Audit: &h248.Audit{}}}})},
	{"P=22/2/&{IA,C=7{S=a{SA{nt/dur=60000}},ER=411{\"unknown; context\"}}}\nPN=5{}\nK{5,7-9}\nSM=5/1", []h248.Transaction{
		{Kind: h248.Reply, ID: 22, Segment: 2, LastSegment: true, ImmediateAck: true, Actions: []h248.Action{{
			Context: 7, Error: &h248.Error{Code: h248.UnknownContext, Text: "unknown; context"},
			Commands: []h248.Command{{Verb: h248.Subtract, Termination: "a", Statistics: []h248.Item{{Name: "nt/dur", Value: "60000"}}}},
		}}},
		{Kind: h248.Pending, ID: 5}, {Kind: h248.Ack, Acks: []h248.Range{{5, 5}, {7, 9}}}, {Kind: h248.SegmentAck, ID: 5, Segment: 1},
	}},
}

func TestVectors(t *testing.T) {
	for _, v := range vectors {
		want := h248.Message{Version: 3, MID: "[192.0.2.1]:2944", Transactions: v.want}
		if got := string(want.Append(nil, h248.Compact)); got != header+v.text {
			t.Errorf("wrote\n%s\nwant\n%s", got, header+v.text)
		}
		for _, text := range []string{header + v.text, want.String()} {
			got, err := h248.Parse([]byte(text))
			if diff := cmp.Diff(want, got); diff != "" || err != nil {
				t.Errorf("%s: %v\n%s", text, err, diff)
			}
		}
	}
}

func TestSpellingsReadTheSame(t *testing.T) {
	const want = "!/2 <mgc.example.net>:2944\nT=9{C=3{EGO,MF=in/a{M{O{MO=IN,a/b=in,c/d=[1:2],e/f={x,\"y,z\"},g/h>3}},SG}}}"
	for _, text := range []string{
		want,
		want + "\x00",
		"  megaco/2 <mgc.example.net>:2944 ; a comment {\r transaction = 9 { CONTEXT = 3 { EmergencyOff , ;another\n Modify = IN/A { Media { " +
			"LocalControl { Mode = inactive, A/B = in, c/d = [ 1 : 2 ], e/f = { x, \"y,z\" }, g/h > 3 } }, Signals { } } } }\r\n",
	} {
		if m, err := h248.Parse([]byte(text)); err != nil || string(m.Append(nil, h248.Compact)) != want {
			t.Errorf("%q reads as %q, %v", text, m.Append(nil, h248.Compact), err)
		}
	}
}

func TestFaultsHaveTheirLevelAndTransaction(t *testing.T) {
	const none = -1
	for text, want := range map[string]struct {
		code h248.Code
		id   int
	}{
		"INVITE sip:a SIP/2.0":                            {400, none},
		header:                                            {400, none},
		header + "X=1{}":                                  {400, none},
		header + "T=4294967296{C=1{S=a}}":                 {403, 0},
		header + "T=5{}":                                  {403, 5},
		header + "T=5{C=1{S=a}":                           {403, 5},
		header + "T=5{C=x{S=a}}":                          {422, 5},
		header + "T=5{C=1{Explode=a}}":                    {422, 5},
		header + "T=5{C=1{S=a,}}":                         {422, 5},
		header + "T=5{C=1{A=a{M{L{v=0":                    {442, 5},
		header + "T=5{C=1{A=a{E=1{cause}}}}":              {442, 5},
		header + "T=5{C=1{A=a{M{O{MO=XX}}}}}":             {517, 5},
		header + "T=5{C=1{A=a{E,Events}}}":                {448, 5},
		header + "T=5{C=1{A=a{M{O{a/b=1,A/B=2}}}}}":       {456, 5},
		header + "T=5{C=1{A=a{M{L{},ST=1{R{}}}}}}":        {448, 5},
		header + "T=5{C=1{A=a" + strings.Repeat("{x", 99): {442, 5},
	} {
		_, err := h248.Parse([]byte(text))
		fault, ok := errors.AsType[*h248.SyntaxError](err)
		if !ok || fault.Fault.Code != want.code || (fault.Within == nil) != (want.id == none) || fault.Within != nil && int(fault.Within.ID) != want.id {
			t.Errorf("%q: got %v, want %v", text, err, want)
		}
	}
}

func TestTextStaysText(t *testing.T) {
	m := h248.Message{Version: 1, MID: "a", Error: &h248.Error{Code: 500, Text: "\"},T=1{C=*{S=*}}\r\né"}}
	got, err := h248.Parse(m.Append(nil, h248.Compact))
	if err != nil || got.Transactions != nil || got.Error.Text != "'},T=1{C=*{S=*}}???" {
		t.Errorf("%+v, %v", got, err)
	}
}

func TestWildcards(t *testing.T) {
	for pattern, want := range map[h248.TerminationID]bool{"*": true, "ip/1/core/7": true, "ip/*/core/*": true, "ip/1/access/*": false, "ip/1/core": false, "*7*7": false} {
		if pattern.Matches("ip/1/core/7") != want || pattern.Matches(h248.Root) {
			t.Errorf("%s: want %v", pattern, want)
		}
	}
}

func TestDamagedMessagesAreRefusedOrSurviveARoundTrip(t *testing.T) {
	seeded.Check(t, 5000, func(t *rapid.T) {
		text := []byte(header + rapid.SampledFrom(vectors).Draw(t, "vector").text)
		for range rapid.IntRange(1, 3).Draw(t, "changes") {
			text[rapid.IntRange(0, len(text)-1).Draw(t, "place")] = rapid.SampledFrom([]byte("{}[]<>=#,:;\"\\/-$* \n\x00\xffaL0")).Draw(t, "octet")
		}
		if m, err := h248.Parse(text); err == nil {
			again, err := h248.Parse([]byte(m.String()))
			if err != nil || again.String() != m.String() {
				t.Fatalf("%q became\n%s\n%v", text, m.String(), err)
			}
		}
	})
}

// The limit allows for the race detector, under which a pool loses some of its spares.
func TestParsingAllocatesLittleAndSharesNothing(t *testing.T) {
	text := []byte(header + `T=1{C=${A=ip/1/$/${M{TS{a/b=1},ST=1{O{MO=SR,gm/saf=ON},L{v=0},SA{nt/os}}},E=2{g/cause{x=1{y}}},SG{SL=1{a/b}},Mux=H221{a}}}}`)
	first, err := h248.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	want := first.String()
	if n := testing.AllocsPerRun(100, func() { _, err = h248.Parse(text) }); err != nil || n > 30 {
		t.Errorf("%v allocations: %v", n, err)
	}
	if _, err := h248.Parse([]byte(header + "P=9{C=9{S=z{SA{q/r=1,q/s=2,q/t=3,q/u=4}}}}")); err != nil || first.String() != want || !strings.Contains(want, "nt/os") {
		t.Errorf("a later message has changed\n%s\nto\n%s: %v", want, first.String(), err)
	}
}
