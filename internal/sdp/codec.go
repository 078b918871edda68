package sdp

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// The encodings that are treated by name.
const (
	PCMU           = "PCMU"
	PCMA           = "PCMA"
	L16            = "L16"
	TelephoneEvent = "TELEPHONE-EVENT"
	comfortNoise   = "CN"
)

// An Encoding is what a=rtpmap says. Its name is in upper case.
type Encoding struct {
	Name           string
	Rate, Channels uint32
}

func (e Encoding) String() string {
	if e.Channels > 1 {
		return fmt.Sprintf("%s/%d/%d", e.Name, e.Rate, e.Channels)
	}
	return fmt.Sprintf("%s/%d", e.Name, e.Rate)
}

// IsMain is false for what only goes along with a codec.
func (e Encoding) IsMain() bool { return e.Name != TelephoneEvent && e.Name != comfortNoise }

// A Codec is an encoding under a payload type.
type Codec struct {
	PayloadType uint8
	Encoding
}

// static are the payload types of RFC 3551 §6 that are still met.
var static = map[uint8]Encoding{
	0: {PCMU, 8000, 1}, 3: {"GSM", 8000, 1}, 4: {"G723", 8000, 1}, 8: {PCMA, 8000, 1}, 9: {"G722", 8000, 1}, 10: {L16, 44100, 2},
	11: {L16, 44100, 1}, 13: {comfortNoise, 8000, 1}, 15: {"G728", 8000, 1}, 18: {"G729", 8000, 1}, 31: {"H261", 90000, 1},
	33: {"MP2T", 90000, 1}, 34: {"H263", 90000, 1},
}

// ParseEncoding reads name/rate[/channels]. The rate is 8000 if it is left out.
func ParseEncoding(text string) Encoding {
	parts := append(strings.Split(strings.ToUpper(text), "/"), "", "")
	rate, _ := strconv.ParseUint(parts[1], 10, 32)
	channels, _ := strconv.ParseUint(parts[2], 10, 8)
	return Encoding{parts[0], cmp.Or(uint32(rate), 8000), cmp.Or(uint32(channels), 1)}
}

// Codecs lists an RTP media's formats, the preferred first. One that is not
// described is named by its number.
func (m *Media) Codecs() (codecs []Codec) {
	if !m.IsRTP() {
		return nil
	}
	var seen [128]bool
	for _, format := range m.Formats {
		number, err := strconv.ParseUint(format, 10, 7)
		if err != nil || seen[number] {
			continue
		}
		seen[number] = true
		c := Codec{uint8(number), static[uint8(number)]}
		if text, mapped := m.Lines.After("a=rtpmap:" + format + " "); mapped {
			c.Encoding = ParseEncoding(text)
		} else if c.Name == "" {
			c.Encoding = ParseEncoding(format)
		}
		codecs = append(codecs, c)
	}
	return codecs
}

// Disjoint reports whether two ends each have a codec, and none in common, so
// that they cannot talk without transcoding.
func Disjoint(a, b []Codec) bool {
	main := func(c Codec) bool { return c.IsMain() }
	return slices.ContainsFunc(a, main) && slices.ContainsFunc(b, main) && !slices.ContainsFunc(a, func(x Codec) bool {
		return x.IsMain() && slices.ContainsFunc(b, func(y Codec) bool { return x.Encoding == y.Encoding })
	})
}

// Headers is the octets of IP and UDP before a payload.
func Headers(ipv6 bool) int {
	if ipv6 {
		return 40 + 8
	}
	return 20 + 8
}

// payloadRates are in bit/s, at each codec's highest mode, with its payload header.
var payloadRates = map[string]uint32{
	PCMU: 64000, PCMA: 64000, "G722": 64000, "G723": 6400, "G728": 16000, "G729": 8000, "GSM": 13200, "ILBC": 15200,
	"G726-16": 16000, "G726-24": 24000, "G726-32": 32000, "G726-40": 40000, "AMR": 13200, "AMR-WB": 24800,
}

// RateOf is the bit/s that an encoding takes from the IP header up, at the
// media's packet time, or at 20 ms. It is 0 for one with no fixed rate.
func (m *Media) RateOf(e Encoding, ipv6 bool) uint32 {
	const rtpHeader, bitsOfL16 = 12, 16
	payload := uint64(payloadRates[e.Name])
	if e.Name == L16 {
		payload = bitsOfL16 * uint64(e.Rate) * uint64(e.Channels)
	}
	text, _ := m.Lines.After("a=ptime:")
	milliseconds, _ := strconv.ParseUint(text, 10, 8)
	milliseconds = cmp.Or(milliseconds, 20)
	total := payload + (uint64(Headers(ipv6)+rtpHeader)*8*1000+milliseconds-1)/milliseconds
	if payload == 0 || total != uint64(uint32(total)) {
		return 0
	}
	return uint32(total)
}
