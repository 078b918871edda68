package relay

import (
	"encoding/binary"
	"testing"

	"github.com/pion/rtp"

	"github.com/tollgate/tollgate/internal/sdp"
)

func TestTheSamplesOfAPacketAreBounded(t *testing.T) {
	transcoder, err := NewTranscoder([]sdp.Codec{codec(8, "PCMA")}, []sdp.Codec{codec(96, "L16/48000")})
	must(t, err)
	phone, gateway := rig(t, transcoder)
	for i, samples := range []int{2001, 2000} { // each becomes six
		wire, err := (&rtp.Packet{Header: rtp.Header{Version: 2, PayloadType: 8, Timestamp: uint32(i) * 8000}, Payload: make([]byte, samples)}).Marshal()
		must(t, err)
		_, err = phone.WriteToUDPAddrPort(wire, gateway)
		must(t, err)
	}
	got := make([]byte, 2000)
	_, err = phone.Read(got)
	if must(t, err); binary.BigEndian.Uint32(got[4:]) != 48000 {
		t.Error("the first to come out is not the second packet")
	}
}
