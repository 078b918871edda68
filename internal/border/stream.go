package border

import (
	"cmp"
	"fmt"
	"math"
	"net/netip"
	"slices"

	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/h248"
	"github.com/tollgate/tollgate/internal/admission"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/ia"
	"github.com/tollgate/tollgate/internal/media"
	"github.com/tollgate/tollgate/internal/sdp"
)

// A streamPlan fills in table 5.2.1.1.1 of TS 183 048 for one media component.
type streamPlan struct {
	planner
	*Stream
	component *media.Component
}

// modes are those of TA and TC, as seen from outside the gateway.
var modes = map[avp.FlowStatus][2]h248.Token{
	avp.FlowStatusEnabled:         {h248.SendReceive, h248.SendReceive},
	avp.FlowStatusEnabledUplink:   {h248.ReceiveOnly, h248.SendOnly},
	avp.FlowStatusEnabledDownlink: {h248.SendOnly, h248.ReceiveOnly},
	avp.FlowStatusDisabled:        {h248.Inactive, h248.Inactive},
}

func (s streamPlan) describe(side Side) h248.Stream {
	class := cmp.Or(s.grant.Catalog.ServiceClass(s.grant.ServiceClass), new(catalog.ServiceClass))
	properties := slices.Concat(
		[]h248.Item{{Name: ia.WithRTCP, Value: h248.Bool(s.hasRTCP())}},
		s.sourceFilter(side, class.SourceFilter), s.forcedSource(side, class.KeepSource), s.traffic(side),
	)
	d := h248.Stream{ID: new(s.ID), Control: &h248.LocalControl{Mode: modes[s.component.Gate()][side], Properties: properties}}
	own, other := &s.Ends[side], &s.Ends[side.opposite()]
	in, out := s.rate(side, true), s.rate(side, false)
	choice := func(ipv6 bool) string {
		return s.session(side, map[bool]string{false: "IN IP4 $", true: "IN IP6 $"}[ipv6], "$", in, "")
	}
	switch {
	case !s.NAPT:
		d.Local = s.sessionAt(side, other.Remote, other.RTCP, in)
	case own.hasLocal():
		d.Local = s.sessionAt(side, own.Local, netip.AddrPort{}, in)
	case own.Remote.IsValid():
		d.Local = new(choice(own.Remote.Addr().Is6()))
	default: // the interface may have only the other version
		d.Local = new(choice(own.IPv6) + choice(!own.IPv6))
	}
	// An undo must also take back a Remote that was not there before.
	if d.Remote = s.sessionAt(side, own.Remote, own.RTCP, out); s.Context != h248.NullContext {
		d.Local, d.Remote = cmp.Or(d.Local, new("")), cmp.Or(d.Remote, new(""))
	}
	return d
}

func (s streamPlan) hasRTCP() bool {
	if slices.ContainsFunc(s.component.Flows, func(f media.Flow) bool { return f.Usage.Value == avp.FlowUsageRTCP && !f.Removed() }) {
		return true
	}
	if format := s.Ends[Access].Format; format != "" {
		return mediaOf(format).IsRTP()
	}
	return slices.Contains([]avp.MediaType{avp.MediaTypeAudio, avp.MediaTypeVideo, avp.MediaTypeText}, s.component.MediaType())
}

// rate is what comes in on a side, or goes out there, with its RTCP. Behind a
// transcoder the core side has what becomes just that on the line.
func (s streamPlan) rate(side Side, in bool) admission.Rate {
	granted := s.component.Granted.Down
	if in == (side == Access) {
		granted = s.component.Granted.Up
	}
	if side == Access || !s.isTranscoded() {
		return granted
	}
	// The packet time is the phone's on both sides, and the far end may send its cheapest codec.
	line := mediaOf(s.Ends[Access].Format)
	nominal := func(side Side) (rates []uint32) {
		for _, codec := range mediaOf(s.Ends[side].Format).Codecs() {
			if codec.Name == sdp.PCMU || codec.Name == sdp.PCMA || codec.Name == sdp.L16 {
				rates = append(rates, line.RateOf(codec.Encoding, s.Ends[side].Remote.Addr().Is6()))
			}
		}
		return rates
	}
	near, far := nominal(Access), nominal(Core)
	if near == nil || far == nil || near[0] == 0 {
		return granted
	}
	return admission.Rate(math.Ceil(float64(granted) * float64(slices.Min(far)) / float64(near[0])))
}

func (s streamPlan) sessionAt(side Side, rtp, rtcp netip.AddrPort, rate admission.Rate) *string {
	if !rtp.IsValid() {
		return nil
	}
	attribute := ""
	if rtcp.IsValid() && rtcp != rtcpBeside(rtp) && s.hasRTCP() {
		attribute = fmt.Sprintf("a=rtcp:%d %s", rtcp.Port(), sdp.Connection(rtcp.Addr()))
	}
	return new(s.session(side, sdp.Connection(rtp.Addr()), fmt.Sprint(rtp.Port()), rate, attribute))
}

// session writes a descriptor. With no Codec-Data its format is "-", which asks for no processing.
func (s streamPlan) session(side Side, connection, port string, rate admission.Rate, attribute string) string {
	m := mediaOf(s.Ends[side].Format)
	if m.Type == "" {
		m.Type, m.Protocol, m.Formats = string(catalog.MediaOf(s.component.Type.Or(avp.MediaTypeApplication))), "udp", []string{"-"}
		if s.hasRTCP() {
			m.Protocol = "RTP/AVP"
		}
		if slices.ContainsFunc(s.component.Flows, func(f media.Flow) bool { return len(f.Filters) > 0 && f.Filters[0].Protocol == media.TCP }) {
			m.Protocol = "TCP"
		}
	}
	// Where only another RACF knows the rate, b=AS:0 would have some gateways drop every packet.
	if m.Port, m.Lines = port, m.Lines.Without("b="); !s.component.IsUnsized() {
		m.Lines = slices.Insert(m.Lines, 0, fmt.Sprint("b=AS:", int64(min((rate+admission.Kbit-1)/admission.Kbit, math.MaxUint32))))
	}
	if attribute != "" {
		m.Lines = append(m.Lines, attribute)
	}
	d := sdp.Description{Lines: sdp.Lines{"v=0", "c=" + connection}, Media: []sdp.Media{*m}}
	return d.String()
}

// sourceFilter leaves out what the Flow-Description does not say, for which the gateway takes Remote.
func (s streamPlan) sourceFilter(side Side, by catalog.Source) (items []h248.Item) {
	source := s.Ends[side].Source
	if side == Access && s.Latching && by != "" {
		// Behind a NAT the SDP's address is private, and the line's is all that is known.
		ipv6 := s.Ends[side].Remote.Addr().Is6()
		source, by = media.Endpoint{Prefix: cmp.Or(s.grant.Address(ipv6), s.grant.Address(!ipv6))}, catalog.SourceAddress
	}
	if by != "" {
		items = append(items, h248.Item{Name: ia.FilterAddress, Value: h248.Bool(true)})
	}
	if by != "" && source.Prefix.IsValid() {
		items = append(items, h248.Item{Name: ia.SourceMask, Value: h248.Text(media.Endpoint{Prefix: source.Prefix}.String())})
	}
	if by == catalog.SourcePort {
		items = append(items, h248.Item{Name: ia.FilterPort, Value: h248.Bool(true)})
	}
	if by == catalog.SourcePort && source.Port != 0 {
		items = append(items, h248.Item{Name: ia.SourcePort, Value: h248.Uint(uint64(source.Port))})
	}
	return items
}

// forcedSource is for NAPT alone. Without it, packets keep their source anyway.
func (s streamPlan) forcedSource(side Side, keep catalog.Source) (items []h248.Item) {
	sender := s.Ends[side.opposite()].Remote
	if keep == "" || !s.NAPT || !sender.IsValid() {
		return nil
	}
	items = []h248.Item{{Name: ia.ForceAddress, Value: h248.Bool(true)}, {Name: ia.ForcedAddress, Value: h248.Text(sender.Addr().String())}}
	if keep == catalog.SourcePort {
		items = append(items, h248.Item{Name: ia.ForcePort, Value: h248.Bool(true)}, h248.Item{Name: ia.ForcedPort, Value: h248.Uint(uint64(sender.Port()))})
	}
	return items
}

// traffic marks and polices by the Transport-Class. A stream with none is held to what it was granted.
func (s streamPlan) traffic(side Side) (items []h248.Item) {
	number := func(name string, n uint64) {
		items = append(items, h248.Item{Name: name, Value: h248.Uint(min(n, math.MaxUint32))})
	}
	transport, burstiness := new(catalog.TransportClass), new(catalog.ReservationClass)
	if class := s.component.TransportClass; class.Present && s.grant.Catalog.TransportClass(class.Value) != nil {
		transport = s.grant.Catalog.TransportClass(class.Value)
		items = append(items, h248.Item{Name: ia.DSCP, Value: s.spelling.Write(transport.DSCP)})
	}
	if class := s.component.Class; class.Present {
		burstiness = cmp.Or(s.grant.Catalog.ReservationClass(class.Value), burstiness)
	}
	policed := (transport.Police == nil || *transport.Police) && !s.component.IsUnsized()
	if items = append(items, h248.Item{Name: ia.Police, Value: h248.Bool(policed)}); !policed {
		return items
	}
	const leastBurst, tenthsOfAMicrosecond = 1500, 10
	peak := uint64(s.rate(side, true)+7) / 8
	if number(ia.PeakRate, peak); burstiness.DelayVariation != 0 {
		number(ia.DelayVariation, uint64(burstiness.DelayVariation)*tenthsOfAMicrosecond)
	}
	// Some gateways take these two only together. With no burst given, it is a second at the peak rate.
	if percent := uint64(cmp.Or(transport.SustainedPercent, 100)); percent < 100 || burstiness.BurstOctets != 0 {
		number(ia.SustainedRate, (peak*percent+99)/100)
		number(ia.BurstSize, cmp.Or(uint64(burstiness.BurstOctets), max(peak, leastBurst)))
	}
	return items
}
