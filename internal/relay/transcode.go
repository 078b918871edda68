package relay

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/pion/rtp"
	"github.com/zaf/g711"

	"github.com/tollgate/tollgate/internal/sdp"
)

const (
	lowestRate, highestRate = 8000, 48000
	// maxPayload keeps a packet that has grown within a usual MTU.
	maxPayload = 1200
	// maxSamples bounds the work that one packet can cause: 250 ms at the highest rate.
	maxSamples = highestRate / 4
	// An event is a code, a flag with a volume, and a duration (RFC 4733 §2.3).
	eventSize = 4
)

// A Transcoder converts one direction of a stream.
type Transcoder struct {
	From, To []sdp.Codec
	target   sdp.Codec
	event    int // the payload type of events on the way out, or -1

	header    rtp.Header
	last      uint32 // the last timestamp that came in
	clock     int64  // the same, without wrapping
	inserted  uint16 // packets that were added by splitting
	resampler resampler
	samples   []int16
	out       []byte
}

func convertible(c sdp.Codec) bool {
	if c.Name == sdp.L16 {
		return c.Rate >= lowestRate && c.Rate <= highestRate && c.Channels <= 2
	}
	return (c.Name == sdp.PCMU || c.Name == sdp.PCMA) && c.Rate == lowestRate && c.Channels == 1
}

// NewTranscoder converts from any codec of one list that it knows to the first
// that it knows of the other.
func NewTranscoder(from, to []sdp.Codec) (*Transcoder, error) {
	target := slices.IndexFunc(to, convertible)
	if target < 0 || !slices.ContainsFunc(from, convertible) {
		return nil, fmt.Errorf("cannot transcode %v to %v, only among PCMU, PCMA and L16", from[0].Encoding, to[0].Encoding)
	}
	t := &Transcoder{From: from, To: to, target: to[target], event: -1}
	if i := slices.IndexFunc(to, func(c sdp.Codec) bool { return c.Name == sdp.TelephoneEvent && c.Rate == t.target.Rate }); i >= 0 {
		t.event = int(to[i].PayloadType)
	}
	return t, nil
}

// convert sends what a packet becomes, and is false if it becomes nothing.
func (t *Transcoder) convert(packet []byte, out *flow, now time.Duration) bool {
	if isRTCP(packet) {
		out.send(packet, now)
		return true
	}
	h := &t.header
	start, err := h.Unmarshal(packet)
	end := len(packet)
	if err == nil && h.Padding {
		end -= int(packet[end-1])
	}
	known := slices.IndexFunc(t.From, func(c sdp.Codec) bool { return c.PayloadType == h.PayloadType })
	if err != nil || h.Version != rtpVersion || start >= end || known < 0 {
		return false
	}
	source, payload := t.From[known], packet[start:end]
	t.clock, t.last = t.clock+int64(int32(h.Timestamp-t.last)), h.Timestamp
	scale := func(ticks int64) int64 { return ticks * int64(t.target.Rate) / int64(source.Rate) }
	switch {
	case source.Name == sdp.TelephoneEvent && t.event >= 0 && len(payload) == eventSize:
		t.begin(uint8(t.event), uint32(scale(t.clock)))
		t.out = binary.BigEndian.AppendUint16(append(t.out, payload[:2]...), uint16(min(scale(int64(binary.BigEndian.Uint16(payload[2:]))), math.MaxUint16)))
		out.send(t.out, now)
		return true
	case !convertible(source) || scale(int64(len(payload)/frameSize(source))) > maxSamples:
		return false
	}
	t.decode(source, payload)
	timestamp, first := uint32(scale(t.clock)), true
	for rest := t.resampler.convert(t.samples, source.Rate, t.target.Rate); len(rest) > 0; first = false {
		part := rest[:min(len(rest), maxPayload/frameSize(t.target))]
		if !first {
			t.inserted, h.Marker = t.inserted+1, false
		}
		t.begin(t.target.PayloadType, timestamp)
		t.encode(part)
		out.send(t.out, now)
		rest, timestamp = rest[len(part):], timestamp+uint32(len(part))
	}
	return !first
}

// frameSize is the octets of one instant's samples.
func frameSize(c sdp.Codec) int {
	if c.Name == sdp.L16 {
		return 2 * int(c.Channels)
	}
	return 1
}

// begin writes a fixed header. Extensions are left out, as they may tell of the old codec.
func (t *Transcoder) begin(payloadType uint8, timestamp uint32) {
	if t.header.Marker {
		payloadType |= 1 << 7
	}
	t.out = binary.BigEndian.AppendUint16(append(t.out[:0], rtpVersion<<6, payloadType), t.header.SequenceNumber+t.inserted)
	t.out = binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32(t.out, timestamp), t.header.SSRC)
}

// decode makes one channel of linear samples.
func (t *Transcoder) decode(c sdp.Codec, payload []byte) {
	t.samples = t.samples[:0]
	for size := frameSize(c); len(payload) >= size; payload = payload[size:] {
		switch c.Name {
		case sdp.PCMU:
			t.samples = append(t.samples, g711.DecodeUlawFrame(payload[0]))
		case sdp.PCMA:
			t.samples = append(t.samples, g711.DecodeAlawFrame(payload[0]))
		default:
			first, last := int16(binary.BigEndian.Uint16(payload)), int16(binary.BigEndian.Uint16(payload[size-2:]))
			t.samples = append(t.samples, int16((int32(first)+int32(last))/2))
		}
	}
}

func (t *Transcoder) encode(samples []int16) {
	for _, sample := range samples {
		switch t.target.Name {
		case sdp.PCMU:
			t.out = append(t.out, g711.EncodeUlawFrame(sample))
		case sdp.PCMA:
			t.out = append(t.out, g711.EncodeAlawFrame(sample))
		default:
			for range t.target.Channels {
				t.out = binary.BigEndian.AppendUint16(t.out, uint16(sample))
			}
		}
	}
}
