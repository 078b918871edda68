package media

import (
	"math"
	"slices"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/admission"
)

// RTCPShare is what RTCP adds to a stream's rate: 5 %, rounded up (RFC 3550 §6.2).
func RTCPShare(stream admission.Rate) admission.Rate { return (stream + 19) / 20 }

// Defaults knows the operator's bandwidth for a component that names none
// (TS 183 048 §5.1.1).
type Defaults interface {
	DefaultBandwidth(class diameter.Optional[uint32], media avp.MediaType) (admission.Bandwidth, bool)
}

// grant works out what the component must hold. Every status but REMOVED holds
// both directions, so that a call on hold can resume.
func (c *Component) grant(defaults Defaults) *Error {
	if !c.Default.Present && (!c.Requested.Up.Present || !c.Requested.Down.Present) {
		c.Default.Value, c.Default.Present = defaults.DefaultBandwidth(c.Class, c.MediaType())
	}
	if !c.Default.Present && c.needsBandwidth() {
		return invalid("it names no bandwidth, and the catalog has no default for %v", c.MediaType())
	}
	c.Granted = admission.Bandwidth{
		Up:   c.rate(c.Default.Value.Up, upward),
		Down: c.rate(c.Default.Value.Down, downward),
	}
	return nil
}

// needsBandwidth reports whether there is media of which no rate is known.
// Signalling needs none: a P-CSCF describes it when a phone registers.
func (c *Component) needsBandwidth() bool {
	if c.Requested != (Requested{}) || c.MediaType() == avp.MediaTypeControl {
		return false
	}
	return len(c.Flows) == 0 || slices.ContainsFunc(c.Flows, func(f Flow) bool {
		return !f.Removed() && f.Usage.Value == avp.FlowUsageNoInformation && f.Requested == Requested{}
	})
}

// rate counts each flow that has a rate of its own, and the component's once
// for all the others.
func (c *Component) rate(fallback admission.Rate, direction func(Requested) diameter.Optional[uint32]) admission.Rate {
	common := fallback
	if requested := direction(c.Requested); requested.Present {
		common = admission.Rate(requested.Value)
	}
	var stream, rtcp admission.Rate
	usesCommon, derivesRTCP := len(c.Flows) == 0, false
	for _, f := range c.Flows {
		own, isRTCP := direction(f.Requested), f.Usage.Value == avp.FlowUsageRTCP
		switch {
		case f.Removed():
		case isRTCP:
			rtcp, derivesRTCP = rtcp+admission.Rate(own.Value), derivesRTCP || !own.Present
		default:
			stream, usesCommon = stream+admission.Rate(own.Value), usesCommon || !own.Present
		}
	}
	if usesCommon {
		stream += common
	}
	if derivesRTCP {
		rtcp += c.rtcpRate(max(stream, common))
	}
	return stream + rtcp
}

// RateOf is one flow's part of what the component holds. Streams with no rate of
// their own share the component's, so each may use all of that.
func (c *Component) RateOf(flow *Flow) admission.Bandwidth {
	if len(c.Channels) > 0 && !slices.ContainsFunc(flow.Filters, Filter.IsMulticast) {
		return new(c.Unicast()).RateOf(flow)
	}
	streams := *c
	streams.Flows = slices.DeleteFunc(slices.Clone(c.Flows), func(f Flow) bool { return f.Usage.Value == avp.FlowUsageRTCP })
	part := func(held, fallback admission.Rate, direction func(Requested) diameter.Optional[uint32]) admission.Rate {
		if own := direction(flow.Requested); own.Present {
			return admission.Rate(own.Value)
		}
		if flow.Usage.Value == avp.FlowUsageRTCP {
			return c.rtcpRate(streams.rate(fallback, direction))
		}
		// Under forking it holds more than its last dialogue asked for.
		common := Component{Requested: c.Requested}
		return common.rate(fallback, direction) + max(held-c.rate(fallback, direction), 0)
	}
	return admission.Bandwidth{Up: part(c.Granted.Up, c.Default.Value.Up, upward), Down: part(c.Granted.Down, c.Default.Value.Down, downward)}
}

// Unicast returns what a component has beside its channels, such as a flow for retransmission.
func (c *Component) Unicast() Component {
	if len(c.Channels) == 0 {
		return *c
	}
	rest := *c
	rest.Channels, rest.Dormant, rest.Flows, rest.Granted = nil, false, nil, admission.Bandwidth{}
	for _, flow := range c.Flows {
		flow.Filters = slices.DeleteFunc(slices.Clone(flow.Filters), Filter.IsMulticast)
		for uplink, rate := range map[bool]*diameter.Optional[uint32]{true: &flow.Requested.Up, false: &flow.Requested.Down} {
			if !slices.ContainsFunc(flow.Filters, func(f Filter) bool { return f.Uplink == uplink }) {
				*rate = diameter.Some[uint32](0)
			}
		}
		if len(flow.Filters) > 0 {
			rest.Flows = append(rest.Flows, flow)
		}
	}
	if len(rest.Flows) > 0 {
		rest.Granted = admission.Bandwidth{Up: rest.rate(c.Default.Value.Up, upward), Down: rest.rate(c.Default.Value.Down, downward)}
	}
	return rest
}

// IsUnsized reports whether nothing says what the component's rate is.
func (c *Component) IsUnsized() bool {
	return c.Granted == (admission.Bandwidth{}) && c.needsBandwidth()
}

// Unforked returns a component that, asked for alone, is granted what this one
// holds for all its dialogues.
func (c *Component) Unforked() Component {
	plain := *c
	surplus := c.Granted.Minus(admission.Bandwidth{Up: c.rate(c.Default.Value.Up, upward), Down: c.rate(c.Default.Value.Down, downward)})
	if surplus == (admission.Bandwidth{}) {
		return plain
	}
	stated := func(b admission.Bandwidth) Requested {
		return Requested{diameter.Some(uint32(min(b.Up, math.MaxUint32))), diameter.Some(uint32(min(b.Down, math.MaxUint32)))}
	}
	plain.Flows = slices.Clone(c.Flows)
	raised := false
	for i := range plain.Flows {
		flow := &c.Flows[i]
		if isRTCP := flow.Usage.Value == avp.FlowUsageRTCP; isRTCP && !flow.Removed() { // or its share would grow too
			plain.Flows[i].Requested = stated(c.RateOf(flow))
		} else if !raised && flow.Requested.Up.Present && flow.Requested.Down.Present {
			plain.Flows[i].Requested, raised = stated(c.RateOf(flow).Plus(surplus)), true
		}
	}
	if !raised {
		plain.Requested = stated(c.RateOf(new(Flow)))
	}
	return plain
}

func upward(r Requested) diameter.Optional[uint32]   { return r.Up }
func downward(r Requested) diameter.Optional[uint32] { return r.Down }

// rtcpRate is RS plus RR if both are given, and otherwise at least the usual share.
func (c *Component) rtcpRate(stream admission.Rate) admission.Rate {
	given := admission.Rate(c.RS.Value) + admission.Rate(c.RR.Value)
	if c.RS.Present && c.RR.Present {
		return given
	}
	return max(given, RTCPShare(stream))
}
