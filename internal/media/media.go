// Package media is a session's service information, and the rules by which
// later requests change it (TS 183 017 §5.1.2 and annex A, TS 29.214 §5.3).
// Values are never changed in place, so a refused change leaves no trace.
package media

import (
	"cmp"
	"fmt"
	"net/netip"
	"slices"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/admission"
)

// Limits on one session. Removed components and flows count.
const (
	MaxComponents = 32
	MaxFlows      = 32 // in a component
	MaxFilters    = 32 // in a flow, over all dialogues
)

// A Description is a session's components, by rising number.
type Description []Component

// A Component is a Media-Component-Description: one m= line. In a request,
// what is absent is to keep its value.
type Component struct {
	Number         uint32
	Application    string
	Type           diameter.Optional[avp.MediaType]
	Status         diameter.Optional[avp.FlowStatus]
	Requested      Requested
	RS, RR         diameter.Optional[uint32]
	Class          diameter.Optional[uint32]
	TransportClass diameter.Optional[uint32]
	Priority       diameter.Optional[avp.ReservationPriority]
	Contexts       []string
	Flows          []Flow
	// Default is the operator's bandwidth as it was when first needed, so
	// that a new one in the catalog does not change a call in progress.
	Default diameter.Optional[admission.Bandwidth]
	// Granted is what the component holds.
	Granted admission.Bandwidth
	// Anchor is the border gateway's address that stands for the far end, if
	// any. With Latching, a NAT stands between the phone and the line.
	Anchor   netip.AddrPort
	Latching bool
	// Committed says that a gate of it has been open at some time.
	Committed bool
	// Channels are a part of Granted, beside the unicast flows, unless it is Dormant and only authorizes them.
	Channels []admission.Channel
	Dormant  bool
}

// Multicast yields the filters that bring groups down.
func (c *Component) Multicast(yield func(Filter) bool) {
	for _, flow := range c.Flows {
		for _, f := range flow.Filters {
			if f.IsMulticast() && !yield(f) {
				return
			}
		}
	}
}

// A Flow is a Media-Sub-Component: the filters of one stream, such as RTP.
type Flow struct {
	Number    uint32
	Status    diameter.Optional[avp.FlowStatus]
	Usage     diameter.Optional[avp.FlowUsage]
	Requested Requested
	Filters   []Filter
}

// Requested is Max-Requested-Bandwidth-UL and -DL, in bit/s.
type Requested struct{ Up, Down diameter.Optional[uint32] }

// MediaType is the component's type; one that was never given is OTHER.
func (c *Component) MediaType() avp.MediaType { return c.Type.Or(avp.MediaTypeOther) }

// Removed reports whether the component has been released.
func (c *Component) Removed() bool { return isRemoved(c.Status) }

// Removed reports whether the flow has been released.
func (f *Flow) Removed() bool { return isRemoved(f.Status) }

// Gate is the flow's status, except that RTCP stays open on hold (TS 29.214 §4.4.3).
func (f *Flow) Gate() avp.FlowStatus {
	if f.Usage.Value == avp.FlowUsageRTCP {
		return avp.FlowStatusEnabled
	}
	return f.Status.Value
}

func isRemoved(s diameter.Optional[avp.FlowStatus]) bool { return s.Value == avp.FlowStatusRemoved }

// TwoWay reports whether media may flow both ways at once.
func (c *Component) TwoWay() bool { return c.Gate() == avp.FlowStatusEnabled }

// IsSignalling reports whether the component describes the AF's own messages, and no media.
func (c *Component) IsSignalling() bool {
	return slices.ContainsFunc(c.Flows, func(f Flow) bool { return f.Usage.Value == avp.FlowUsageAFSignalling })
}

// Gate says in which directions any of its media may flow. RTCP does not count,
// since it stays open on hold.
func (c *Component) Gate() avp.FlowStatus {
	if len(c.Flows) == 0 {
		return c.Status.Value
	}
	open := avp.FlowStatusDisabled
	for _, f := range c.Flows {
		if !f.Removed() && f.Usage.Value != avp.FlowUsageRTCP {
			open = eitherOpen(open, f.Status.Value)
		}
	}
	return open
}

// eitherOpen opens each direction that one of two live statuses opens.
func eitherOpen(a, b avp.FlowStatus) avp.FlowStatus {
	switch {
	case a == b, b == avp.FlowStatusDisabled:
		return a
	case a == avp.FlowStatusDisabled:
		return b
	default:
		return avp.FlowStatusEnabled
	}
}

// Find returns the component with that number, or nil.
func (d Description) Find(number uint32) *Component {
	if i, ok := d.search(number); ok {
		return &d[i]
	}
	return nil
}

func (d Description) search(number uint32) (int, bool) {
	return slices.BinarySearchFunc(d, number, func(c Component, n uint32) int { return cmp.Compare(c.Number, n) })
}

func (c *Component) search(number uint32) (int, bool) {
	return slices.BinarySearchFunc(c.Flows, number, func(f Flow, n uint32) int { return cmp.Compare(f.Number, n) })
}

// An Error says why service information cannot be used.
type Error struct {
	Reason string
	// Final says that it would bring back something that was REMOVED.
	Final bool
}

func (e *Error) Error() string { return e.Reason }

func invalid(format string, args ...any) *Error { return &Error{Reason: fmt.Sprintf(format, args...)} }
