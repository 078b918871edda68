package border

import (
	"cmp"
	"slices"
	"strings"

	"github.com/tollgate/tollgate/internal/sdp"
)

// maxFormat bounds what is kept of a Codec-Data.
const maxFormat = 2048

// takeCodecs gives both ends the same formats, or each its own if they have
// agreed on none, which asks the gateway to transcode (TS 183 048 §5.2.1.5).
func (s *Stream) takeCodecs(data []string) {
	var latest string
	var heard [2]bool
	answered := false
	for _, text := range data {
		side, offer, format := readCodecData(text)
		if format == "" {
			continue
		}
		if s.Ends[side].Stated, heard[side] = format, true; !offer || !answered {
			latest, answered = format, !offer
		}
	}
	access, core := &s.Ends[Access], &s.Ends[Core]
	switch settled := answered || heard == [2]bool{true, true}; {
	// A new offer is not held against the last answer, and changes nothing until it has its own.
	case latest == "", !settled && access.Format != "":
	case settled && sdp.Disjoint(mediaOf(access.Stated).Codecs(), mediaOf(core.Stated).Codecs()):
		access.Format, core.Format = access.Stated, core.Stated
	default:
		access.Format, core.Format = latest, latest
	}
}

func (s *Stream) isTranscoded() bool { return s.Ends[Access].Format != s.Ends[Core].Format }

// readCodecData returns no format for what it cannot use, since a call can do without.
func readCodecData(text string) (from Side, offer bool, format string) {
	direction, text, _ := strings.Cut(text, "\n")
	role, text, _ := strings.Cut(text, "\n")
	from = Side(slices.Index([]string{"uplink", "downlink"}, strings.TrimSpace(direction)))
	m := mediaOf(text)
	unfit := func(line string) bool {
		return strings.ContainsFunc(line, func(r rune) bool { return r < ' ' || r > '~' || r == '}' || r == '$' })
	}
	if from < 0 || len(m.Formats) == 0 || unfit(strings.Join(append(m.Formats, m.Type, m.Protocol), " ")) {
		return 0, false, ""
	}
	m.Port, m.Lines = "0", slices.DeleteFunc(m.Lines.Starting("b=AS:", "a=rtpmap:", "a=fmtp:", "a=ptime:"), unfit)
	if len(m.String()) > maxFormat {
		m.Lines = m.Lines.Without("a=fmtp:")
	}
	if format = m.String(); len(format) > maxFormat {
		return 0, false, ""
	}
	return from, strings.TrimSpace(role) == "offer", format
}

// mediaOf returns the first media of a text, or an empty one.
func mediaOf(text string) *sdp.Media {
	list, _ := sdp.Parse(text)
	var first *sdp.Media
	if len(list) > 0 && len(list[0].Media) > 0 {
		first = &list[0].Media[0]
	}
	return cmp.Or(first, new(sdp.Media))
}
