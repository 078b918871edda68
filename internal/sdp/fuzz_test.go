package sdp_test

import (
	"reflect"
	"strings"
	"testing"

	"github.com/tollgate/tollgate/internal/sdp"
)

// Descriptions read the same after they are written, and what is drawn from them is usable.
func FuzzParse(f *testing.F) {
	f.Add("v=0\r\no=- 1 1 IN IP4 192.0.2.1\r\nc=IN IP4 192.0.2.1/127\r\nb=AS:80\r\nm=audio 4000 RTP/AVP 0 96\r\na=rtpmap:96 L16/16000/2\r\na=ptime:30\r\na=rtcp:4005 IN IP6 2001:db8::1\r\n")
	f.Add("\ufeff v=0\nc=IN IP6 $\nm=image $ udptl t38\nv=0\nm=video 9/1 TCP/RTP/AVP 34\x00")
	f.Fuzz(func(t *testing.T, text string) {
		list, err := sdp.Parse(text)
		if err != nil {
			return
		}
		var written strings.Builder
		for _, d := range list {
			written.WriteString(d.String())
			for _, m := range d.Media {
				if rtp, rtcp, err := d.Addresses(&m); err == nil && (!rtp.IsValid() || !rtcp.IsValid() || rtp.Addr().Zone()+rtcp.Addr().Zone() != "") {
					t.Fatalf("the addresses are %v and %v", rtp, rtcp)
				}
				for _, c := range m.Codecs() {
					if v4, v6 := m.RateOf(c.Encoding, false), m.RateOf(c.Encoding, true); c.Rate == 0 || c.Channels == 0 || v6 != 0 && v6 <= v4 {
						t.Fatalf("%v takes %d bit/s on IPv4 and %d on IPv6", c, v4, v6)
					}
				}
			}
		}
		if again, err := sdp.Parse(written.String()); len(written.String()) <= sdp.MaxSize && (err != nil || !reflect.DeepEqual(list, again)) {
			t.Fatalf("%q reads as %q, not %q: %v", written.String(), again, list, err)
		}
	})
}
