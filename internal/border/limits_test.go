package border

import (
	"strings"
	"testing"
)

func TestCodecDataIsBounded(t *testing.T) {
	const start = "uplink\noffer\nm=audio 4000 RTP/AVP 96\n"
	for attribute, want := range map[string]string{"a=fmtp:96 ": "m=audio 0 RTP/AVP 96\r\n", "a=rtpmap:96 ": ""} {
		if _, _, format := readCodecData(start + attribute + strings.Repeat("x", 2048)); format != want {
			t.Errorf("with a long %s it keeps %.60q", attribute, format)
		}
	}
}
