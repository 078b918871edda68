package af

import (
	"cmp"
	"fmt"
	"math"
	"net/netip"
	"slices"
	"strings"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/gq"
	"github.com/tollgate/tollgate/internal/sdp"
)

var mediaTypes = map[string]avp.MediaType{
	"audio": avp.MediaTypeAudio, "video": avp.MediaTypeVideo, "data": avp.MediaTypeData, "application": avp.MediaTypeApplication,
	"control": avp.MediaTypeControl, "text": avp.MediaTypeText, "message": avp.MediaTypeMessage,
}

// Describe sets a request's media components and Binding-Information. An offer
// reserves what is new with its gates shut, and the answer sets the gates.
func (c *Call) Describe(aar *gq.AAR) {
	var addresses []netip.AddrPort
	aar.MediaComponentDescription = nil
	for i, at := range c.slots {
		var ends [2]*stream
		for side := range ends {
			if known := at.agreed || Side(side) == c.offerer; known && !at.removed {
				ends[side] = &c.parties[side].streams[i]
			}
			addresses = append(addresses, cmp.Or(ends[side], new(stream)).rtp)
		}
		aar.MediaComponentDescription = append(aar.MediaComponentDescription, c.component(at, ends))
	}
	for _, number := range c.withdrawn {
		aar.MediaComponentDescription = append(aar.MediaComponentDescription, avp.MediaComponentDescription{MediaComponentNumber: number, FlowStatus: diameter.Some(avp.FlowStatusRemoved)})
		addresses = append(addresses, netip.AddrPort{}, netip.AddrPort{})
	}
	if !c.Direct {
		aar.BindingInformation = diameter.Some(avp.BindingInformation{BindingInputList: gq.BindingList(addresses...)})
	}
}

func (c *Call) component(at slot, ends [2]*stream) avp.MediaComponentDescription {
	d := avp.MediaComponentDescription{MediaComponentNumber: at.number}
	if at.removed || at.paused {
		if d.FlowStatus = diameter.Some(avp.FlowStatusDisabled); at.removed {
			d.FlowStatus.Value = avp.FlowStatusRemoved
		}
		return d
	}
	latest, offer := ends[c.latest()], ends[c.offerer]
	d.MediaType = diameter.Some(avp.MediaTypeOther)
	if kind, known := mediaTypes[latest.Type]; known {
		d.MediaType.Value = kind
	}
	if c.answered {
		d.FlowStatus = diameter.Some(statusOf(ends[Access], ends[Core]))
	} else if !at.agreed {
		d.FlowStatus = diameter.Some(avp.FlowStatusDisabled)
	}
	d.MaxRequestedBandwidthDL, d.MaxRequestedBandwidthUL = c.bandwidth(ends, Access), c.bandwidth(ends, Core)
	d.RSBandwidth, d.RRBandwidth = cmp.Or(latest.given("RS"), offer.given("RS")), cmp.Or(latest.given("RR"), offer.given("RR"))
	d.CodecData = []string{codecData(c.offerer, "offer", offer)}
	if c.answered {
		d.CodecData = append(d.CodecData, codecData(c.latest(), "answer", latest))
	}

	d.MediaSubComponent = []avp.MediaSubComponent{{FlowNumber: 1, FlowDescription: filters(ends, latest.IsTCP(), func(s *stream) netip.AddrPort { return s.rtp })}}
	if !latest.IsRTP() || latest.IsTCP() {
		return d
	}
	muxed := c.answered && latest.Lines.Has("a=rtcp-mux") && offer.Lines.Has("a=rtcp-mux")
	d.MediaSubComponent = append(d.MediaSubComponent, avp.MediaSubComponent{
		FlowNumber: 2, FlowUsage: diameter.Some(avp.FlowUsageRTCP),
		FlowDescription: filters(ends, false, func(s *stream) netip.AddrPort {
			if muxed {
				return s.rtp
			}
			return s.rtcp
		}),
	})
	if at.rtcpFirst { // flows are numbered by rising port (TS 29.214 annex B)
		d.MediaSubComponent[0].FlowNumber, d.MediaSubComponent[1].FlowNumber = 2, 1
	}
	return d
}

func (s *stream) given(kind string) diameter.Optional[uint32] {
	n, ok := s.bandwidth[kind]
	return diameter.Optional[uint32]{Value: n, Present: ok}
}

func statusOf(access, core *stream) avp.FlowStatus {
	switch up, down := access.sends && core.receives, core.sends && access.receives; {
	case up && down, (up || down) && access.IsTCP():
		return avp.FlowStatusEnabled
	case up:
		return avp.FlowStatusEnabledUplink
	case down:
		return avp.FlowStatusEnabledDownlink
	default:
		return avp.FlowStatusDisabled
	}
}

// bandwidth is what goes towards a side, since an SDP says what its author
// receives. An offer stands for both until it is answered.
func (c *Call) bandwidth(ends [2]*stream, towards Side) diameter.Optional[uint32] {
	receiver, sender, agreed := ends[towards], ends[towards.other()], ends[c.latest()]
	switch {
	case receiver == nil:
		receiver = agreed
	case sender != nil && (c.answered || c.offerer == Core && c.transcodes(ends[Core])) && sdp.Disjoint(receiver.Codecs(), sender.Codecs()): // the gateway transcodes, and the line carries the phone's codec
		receiver, sender, agreed = ends[Access], nil, ends[Access]
	}
	stated := func(s *stream) (rate diameter.Optional[uint32]) {
		if s != nil {
			rate = s.given("AS")
		}
		rate.Value = uint32(min(uint64(rate.Value)*1000, math.MaxUint32))
		return rate
	}
	if own := stated(receiver); own.Present || c.Rule == Omit {
		return own
	}
	ipv6 := slices.ContainsFunc(ends[:], func(s *stream) bool { return s != nil && s.rtp.Addr().Is6() })
	var rates []uint32
	for _, codec := range agreed.Codecs() {
		// The receiver's packet time is the one that it asks the sender to use.
		if rate := cmp.Or(c.Rates[codec.Name], receiver.RateOf(codec.Encoding, ipv6)); rate != 0 {
			rates = append(rates, rate)
		}
	}
	switch {
	case rates == nil:
		return stated(sender)
	case c.Rule == Lowest && !c.answered:
		return diameter.Some(slices.Min(rates))
	default:
		return diameter.Some(slices.Max(rates))
	}
}

// transcodes reports whether a new offer from the core keeps to a codec that is being transcoded.
func (c *Call) transcodes(offer *stream) bool {
	return slices.ContainsFunc(c.settled.parties[Core].streams, func(old stream) bool { return old.Type == offer.Type && !sdp.Disjoint(old.Codecs(), offer.Codecs()) })
}

// filters name a source by its address alone, as a phone need not send from the port that it receives on.
func filters(ends [2]*stream, tcp bool, address func(*stream) netip.AddrPort) (rules []string) {
	protocol := 17
	if tcp {
		protocol = 6
	}
	for side, direction := range [...]string{Access: "out", Core: "in"} {
		if ends[side] == nil || address(ends[side]).Addr().IsUnspecified() {
			continue
		}
		to, from := address(ends[side]), "any"
		if source := ends[Side(side).other()]; source != nil && !source.rtp.Addr().IsUnspecified() && source.rtp.Addr().Is4() == to.Addr().Is4() {
			from = source.rtp.Addr().String()
		}
		rules = append(rules, fmt.Sprintf("permit %s %d from %s to %v %d", direction, protocol, from, to.Addr(), to.Port()))
	}
	return rules
}

// codecData leaves out all but the formats, so that no key of SRTP goes to the server.
func codecData(from Side, role string, s *stream) string {
	m := *s.Media
	m.Lines = m.Lines.Starting("b=", "a=rtpmap:", "a=fmtp:", "a=ptime:", "a=maxptime:")
	return [...]string{Access: "uplink", Core: "downlink"}[from] + "\n" + role + "\n" + strings.ReplaceAll(m.String(), "\r\n", "\n")
}
