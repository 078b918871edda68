package media_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/admission"
	"github.com/tollgate/tollgate/internal/media"
)

type (
	component = media.Component
	flows     = []media.Flow
)

var (
	some     = diameter.Some[uint32]
	enabled  = diameter.Some(avp.FlowStatusEnabled)
	disabled = diameter.Some(avp.FlowStatusDisabled)
	uplink   = diameter.Some(avp.FlowStatusEnabledUplink)
	downlink = diameter.Some(avp.FlowStatusEnabledDownlink)
	removed  = diameter.Some(avp.FlowStatusRemoved)
	rtp      = media.Flow{Number: 1}
	rtcp     = media.Flow{Number: 2, Usage: diameter.Some(avp.FlowUsageRTCP)}
)

func rate(r uint32) media.Requested { return media.Requested{Up: some(r), Down: some(r)} }

func toPort(port uint16) flows {
	return flows{{Number: 1, Filters: []media.Filter{{To: media.Endpoint{Port: port}}}}}
}

// defaults has one, for video.
type defaults struct{}

func (defaults) DefaultBandwidth(_ diameter.Optional[uint32], t avp.MediaType) (admission.Bandwidth, bool) {
	if t != avp.MediaTypeVideo {
		return admission.Bandwidth{}, false
	}
	return admission.Bandwidth{Up: 7, Down: 9}, true
}

// sketch gives each live component as "number:up/down", then its live flows'
// statuses and destination ports.
func sketch(d media.Description) string {
	var words []string
	for _, c := range d {
		if !c.Removed() {
			words = append(words, fmt.Sprintf("%d:%d/%d", c.Number, c.Granted.Up, c.Granted.Down))
		}
		for _, f := range c.Flows {
			if !f.Removed() {
				words = append(words, f.Status.Value.String())
			}
			for _, filter := range f.Filters {
				words = append(words, fmt.Sprint(filter.To.Port))
			}
		}
	}
	return strings.Join(words, " ")
}

type step struct {
	dialogue media.Dialogue
	change   []component
	want     string // a sketch, or part of an error
}

func one(c component, want string) step { return step{media.Single, []component{c}, want} }

func TestMerge(t *testing.T) {
	for name, steps := range map[string][]step{
		"RTCP": {
			one(component{Requested: rate(64001), Flows: flows{rtp, rtcp}}, "0:67202/67202 ENABLED ENABLED"),
			one(component{Requested: rate(64000), RS: some(100)}, "0:67200/67200 ENABLED ENABLED"),
			one(component{RS: some(4000)}, "0:68000/68000 ENABLED ENABLED"),
			one(component{RS: some(0), RR: some(0)}, "0:64000/64000 ENABLED ENABLED"),
			one(component{Flows: flows{{Number: 2, Requested: rate(500)}}}, "0:64500/64500 ENABLED ENABLED"),
			one(component{Flows: flows{{Number: 2, Status: removed}}}, "0:64000/64000 ENABLED"),
		},
		"a flow beats its component, and a later component beats it": {
			one(component{Requested: rate(10), Status: disabled, Flows: flows{{Number: 1, Requested: rate(30), Status: uplink}}}, "0:30/30 ENABLED-UPLINK"),
			one(component{Flows: flows{{Number: 2}, {Number: 3}}}, "0:40/40 ENABLED-UPLINK DISABLED DISABLED"),
			one(component{Requested: media.Requested{Up: some(20)}, Status: enabled}, "0:20/40 ENABLED ENABLED ENABLED"),
		},
		"filters are replaced, or kept": {
			one(component{Requested: rate(1), Flows: toPort(10)}, "0:1/1 ENABLED 10"),
			one(component{Flows: flows{rtp}}, "0:1/1 ENABLED 10"),
			one(component{Flows: toPort(20)}, "0:1/1 ENABLED 20"),
		},
		"removal is final": {
			one(component{Requested: rate(1), Flows: flows{rtp}}, "0:1/1 ENABLED"),
			one(component{Flows: flows{{Number: 1, Status: removed}}}, "0:0/0"),
			one(component{Status: enabled}, "0:0/0"),
			one(component{Flows: flows{rtp}}, "flow 1 was REMOVED"),
			one(component{Status: removed}, ""),
			one(component{Status: removed}, ""),
			one(component{Status: enabled}, "it was REMOVED"),
		},
		"no bandwidth": {
			one(component{Number: 1, Type: diameter.Some(avp.MediaTypeAudio)}, "no default for AUDIO"),
			one(component{Number: 1, Type: diameter.Some(avp.MediaTypeVideo), Requested: media.Requested{Up: some(1)}}, "1:1/9"),
			one(component{Number: 2, Requested: media.Requested{Down: some(5)}}, "1:1/9 2:0/5"),
			one(component{Flows: flows{{Usage: diameter.Some(avp.FlowUsageAFSignalling)}}}, "0:0/0 ENABLED 1:1/9 2:0/5"),
		},
		"forking": {
			one(component{Requested: rate(80), Status: uplink, Flows: toPort(10)}, "0:80/80 ENABLED-UPLINK 10"),
			{media.Several, []component{{Requested: media.Requested{Up: some(30), Down: some(90)}, Status: downlink, Flows: toPort(20)}}, "0:80/90 ENABLED 10 20"},
			{media.Several, []component{{Status: removed}, {Number: 1, Requested: rate(500)}}, "0:80/90 ENABLED 10 20 1:500/500"},
			{media.Final, []component{{Requested: rate(30), Status: downlink, Flows: toPort(20)}}, "0:30/30 ENABLED-DOWNLINK 20"},
		},
		"repeats and limits": {
			{media.Single, []component{{Requested: rate(1)}, {Requested: rate(1)}}, "component 0 is given twice"},
			one(component{Requested: rate(1), Flows: flows{rtp, rtp}}, "flow 1 is given twice"),
			{media.Single, make([]component, media.MaxComponents+1), "at most 32 media components"},
			one(component{Flows: make(flows, media.MaxFlows+1)}, "at most 32 flows"),
			one(component{Flows: flows{{Filters: make([]media.Filter, media.MaxFilters+1)}}}, "at most 32 filters"),
		},
	} {
		var d media.Description
		for i, s := range steps {
			before := sketch(d)
			next, err := d.Merge(s.change, s.dialogue, defaults{})
			switch {
			case sketch(d) != before:
				t.Errorf("%s, step %d: the old description changed", name, i)
			case err != nil && (s.want == "" || !strings.Contains(err.Reason, s.want)), err == nil && sketch(next) != s.want:
				t.Errorf("%s, step %d: got %q, %v; want %q", name, i, sketch(next), err, s.want)
			case err == nil:
				d = next
			}
		}
	}
}
