package af_test

import (
	"fmt"
	"net/netip"
	"strings"
	"testing"

	"github.com/tollgate/tollgate/af"
	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/gq"
)

// session writes an SDP. A | ends a line.
func session(address, rest string) []byte {
	return []byte(strings.ReplaceAll("v=0|o=- 1 1 IN IP4 h|s=-|c=IN IP4 "+address+"|t=0 0|"+rest+"|", "|", "\r\n"))
}

func phone(rest string) []byte { return session("10.0.0.7", rest) }
func far(rest string) []byte   { return session("203.0.113.9", rest) }

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func describe(c *af.Call) (aar gq.AAR) {
	c.Describe(&aar)
	return aar
}

func show[T ~uint32](o diameter.Optional[T]) string {
	if !o.Present {
		return "-"
	}
	return fmt.Sprint(o.Value)
}

func TestBandwidthAndGates(t *testing.T) {
	const two = "m=audio 4000 RTP/AVP 18 8 101|a=rtpmap:101 telephone-event/8000"
	for _, c := range []struct {
		rule                af.Rule
		offer, answer, want string // up, down, status
	}{
		{af.Highest, two, "", "80000 80000 DISABLED"},
		{af.Lowest, two, "", "24000 24000 DISABLED"},
		{af.Omit, two, "", "- - DISABLED"},
		{af.Omit, two + "|b=AS:30", "", "30000 30000 DISABLED"},
		{af.Highest, two, "m=audio 5000 RTP/AVP 18", "24000 24000 ENABLED"},
		{af.Lowest, two, "m=audio 5000 RTP/AVP 8|a=ptime:10", "96000 80000 ENABLED"},
		{af.Highest, two + "|b=AS:90", "m=audio 5000 RTP/AVP 8|b=AS:84", "84000 90000 ENABLED"},
		{af.Highest, "b=AS:500|m=video 4000 RTP/AVP 96|a=rtpmap:96 H264/90000", "m=video 5000 RTP/AVP 96|a=rtpmap:96 H264/90000", "500000 500000 ENABLED"},
		{af.Highest, "m=audio 4000 RTP/AVP 96|a=rtpmap:96 opus/48000/2", "", "50000 50000 DISABLED"},
		{af.Highest, "m=audio 4000 RTP/AVP 8", "m=audio 5000 RTP/AVP 11|b=AS:750", "80000 80000 ENABLED"},
		{af.Highest, two + "|a=sendonly", "m=audio 5000 RTP/AVP 8|a=recvonly", "80000 80000 ENABLED-UPLINK"},
		{af.Highest, two, "a=sendonly|m=audio 5000 RTP/AVP 8", "80000 80000 ENABLED-DOWNLINK"},
		{af.Highest, "a=inactive|" + two + "|a=sendrecv", "m=audio 5000 RTP/AVP 8", "80000 80000 ENABLED"},
		{af.Highest, two + "|a=inactive", "m=audio 5000 RTP/AVP 8", "80000 80000 DISABLED"},
		{af.Highest, two + "|c=IN IP4 0.0.0.0", "m=audio 5000 RTP/AVP 8", "80000 80000 ENABLED-UPLINK"},
		{af.Highest, two, "m=audio 0 RTP/AVP 8", "- - REMOVED"},
	} {
		call := af.Call{Rule: c.rule, Rates: map[string]uint32{"OPUS": 50000}}
		if must(t, call.Offer(af.Access, phone(c.offer))); c.answer != "" {
			must(t, call.Answer(far(c.answer)))
		}
		m := describe(&call).MediaComponentDescription[0]
		if got := show(m.MaxRequestedBandwidthUL) + " " + show(m.MaxRequestedBandwidthDL) + " " + show(m.FlowStatus); got != c.want {
			t.Errorf("%q then %q: got %s, want %s", c.offer, c.answer, got, c.want)
		}
	}
}

func TestACallFromTheCoreWithAudioAndFax(t *testing.T) {
	var call af.Call
	wantInputs := func(want string) gq.AAR {
		t.Helper()
		aar := describe(&call)
		if got, err := gq.Bindings(aar.BindingInformation.Value.BindingInputList); err != nil || fmt.Sprint(got) != want {
			t.Fatalf("%v, %v; want %s", got, err, want)
		}
		return aar
	}
	must(t, call.Offer(af.Core, far("a=ice-pwd:x|m=audio 5000 RTP/SAVP 8|i=talk|b=RS:800|a=rtcp:6001|a=crypto:1 secret|a=candidate:1|m=image 5002 udptl t38|b=AS:20")))
	wantInputs("[0.0.0.0:0 203.0.113.9:5000 0.0.0.0:0 203.0.113.9:5002]")
	var outputs []netip.AddrPort
	for _, a := range []string{"192.0.2.2:30000", "[2001:db8::2]:20000", "192.0.2.2:30002", "[2001:db8::2]:20002"} {
		outputs = append(outputs, netip.MustParseAddrPort(a))
	}
	aaa := &gq.AAA{BindingInformation: diameter.Some(avp.BindingInformation{BindingOutputList: diameter.Some(gq.BindingList(outputs...))})}
	got, err := call.Rewrite(aaa)
	const want = "v=0|o=- 1 1 IN IP4 0.0.0.0|s=-|t=0 0|m=audio 20000 RTP/SAVP 8|i=talk|c=IN IP6 2001:db8::2|b=RS:800|a=crypto:1 secret|m=image 20002 udptl t38|c=IN IP6 2001:db8::2|b=AS:20|"
	if must(t, err); strings.ReplaceAll(string(got), "\r\n", "|") != want {
		t.Errorf("%s", got)
	}

	must(t, call.Answer(phone("m=audio 4000 RTP/SAVP 8|m=image 0 udptl t38")))
	audio := wantInputs("[10.0.0.7:4000 203.0.113.9:5000 0.0.0.0:0 0.0.0.0:0]").MediaComponentDescription[0]
	if got := fmt.Sprintf("%q %s %q %q %s", audio.MediaSubComponent[0].FlowDescription, show(audio.MediaSubComponent[1].FlowUsage), audio.MediaSubComponent[1].FlowDescription, audio.CodecData, show(audio.RSBandwidth)); got !=
		`["permit out 17 from 203.0.113.9 to 10.0.0.7 4000" "permit in 17 from 10.0.0.7 to 203.0.113.9 5000"] RTCP `+
			`["permit out 17 from 203.0.113.9 to 10.0.0.7 4001" "permit in 17 from 10.0.0.7 to 203.0.113.9 6001"] `+
			`["downlink\noffer\nm=audio 5000 RTP/SAVP 8\nb=RS:800\n" "uplink\nanswer\nm=audio 4000 RTP/SAVP 8\n"] 800` {
		t.Error(got)
	}
	if got, err := call.Rewrite(aaa); err != nil || !strings.Contains(string(got), "m=audio 30000 RTP/SAVP 8\r\nc=IN IP4 192.0.2.2\r\nm=image 0 ") {
		t.Errorf("%s, %v", got, err)
	}

	// A new offer leaves the agreed gates alone, and a position used again is a new component.
	must(t, call.Offer(af.Access, phone("m=audio 4000 RTP/SAVP 8|a=sendonly|m=video 4002 RTP/AVP 34|b=AS:99")))
	media := wantInputs("[10.0.0.7:4000 203.0.113.9:5000 10.0.0.7:4002 0.0.0.0:0]").MediaComponentDescription
	if got := fmt.Sprint(show(media[0].FlowStatus), show(media[1].FlowStatus), media[1].MediaComponentNumber); got != "-DISABLED3" {
		t.Error(got)
	}

	call.Rollback()
	media = describe(&call).MediaComponentDescription
	if got := fmt.Sprint(show(media[0].FlowStatus), show(media[2].FlowStatus), media[2].MediaComponentNumber); got != "ENABLEDREMOVED3" {
		t.Error(got)
	}
}

func TestBadSDPIsExplained(t *testing.T) {
	for text, want := range map[string]string{
		"":                                "at least one m= line",
		"hello":                           `"hello" is not a line of SDP`,
		"v=0\nm=audio 4000 RTP/AVP 8":     "no c= line",
		string(phone("m=audio 4000/2 x")): `"4000/2" is not one port`,
		string(session("example.net", "m=audio 4000 RTP/AVP 8")): `"example.net" is not an IP address`,
		string(phone("m=audio 4000 RTP/AVP 8|b=AS:fast")):        "is not a number",
		strings.Repeat("a=x\n", 1<<15):                           "more than 65536 octets",
	} {
		if err := new(af.Call).Offer(af.Access, []byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: %v; want %s", text, err, want)
		}
	}
	if err := new(af.Call).Answer(far("m=audio 5000 RTP/AVP 8")); err == nil {
		t.Error("an answer with no offer was taken")
	}
}
