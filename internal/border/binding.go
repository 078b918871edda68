package border

import (
	"cmp"
	"fmt"
	"math"
	"net/netip"
	"slices"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/h248"
	"github.com/tollgate/tollgate/internal/media"
	"github.com/tollgate/tollgate/internal/racf"
)

// A Side is one of a context's two terminations.
type Side int

// The sides. For an IBCF, Access is its own network and Core is its peer's.
const (
	Access Side = iota
	Core
)

var sideNames = [...]string{"access", "core"}

func (s Side) String() string { return sideNames[s] }

func (s Side) opposite() Side { return 1 - s }

// A Binding is a session's context, and what the service information does not
// keep: the latest addresses and codecs. One that is stored is never changed.
type Binding struct {
	Gateway      string
	Context      h248.ContextID
	Terminations [2]h248.TerminationID
	// NAPT says that the gateway's addresses stand for those of the two ends.
	NAPT     bool
	Latching bool
	Streams  []Stream
	// Stale are streams that the gateway may still have, and must free.
	Stale []uint16
	// Sent is a digest of what the gateway is known to have, or zero.
	Sent uint64
	// Unlatch undoes the latching of a refused request, and Relatch has the streams that are still to be told.
	Unlatch bool
	Relatch []uint16

	// latch are the streams that this request latches. Those that it relatches are
	// told only once it is granted, since that cannot be taken back.
	latch, relatch []uint16
}

// A Stream is a media component.
type Stream struct {
	Component uint32
	ID        uint16
	Ends      [2]End
}

// An End is a stream on one termination.
type End struct {
	// Remote and RTCP are where that side's party receives, and Source where it sends from.
	Remote, RTCP netip.AddrPort
	Source       media.Endpoint
	// IPv6 is the version that a wildcard asked for while Remote is not known.
	IPv6 bool
	// Local is what the gateway has chosen.
	Local netip.AddrPort
	// Stated is the party's latest m= line with its formats, and Format the one in force.
	Stated, Format string
}

// News is what a request has for the gateway, beyond what its grant keeps.
type News struct {
	Media []media.Component
	// CodecData is for each of Media, up to the last that has any.
	CodecData [][]string
	// Inputs are from Binding-Information, by component.
	Inputs   map[uint32][2]netip.AddrPort
	Binds    bool
	Latching diameter.Optional[avp.LatchingIndication]
}

// Clone returns a copy that may be changed.
func (b *Binding) Clone() *Binding {
	c := *b
	c.Streams, c.Stale = slices.Clone(b.Streams), slices.Clone(b.Stale)
	return &c
}

func (b *Binding) stream(component uint32) *Stream {
	if i := slices.IndexFunc(b.Streams, func(s Stream) bool { return s.Component == component }); i >= 0 {
		return &b.Streams[i]
	}
	return nil
}

// With returns the binding that a request asks for. The streams that it removes
// are still there, since freed ports cannot be had back if it is refused.
func (b *Binding) With(news *News, grant *racf.Grant) *Binding {
	next := b.Clone()
	next.NAPT, next.latch, next.relatch = b.NAPT || news.Binds, nil, nil
	for i := range grant.Media {
		c := &grant.Media[i]
		if c.Removed() || c.IsSignalling() {
			continue
		}
		if next.stream(c.Number) == nil {
			next.Streams = append(next.Streams, Stream{Component: c.Number, ID: next.newID(c.Number)})
		}
		s := next.stream(c.Number)
		for side := range s.Ends {
			if !s.Ends[side].Remote.IsValid() { // the session may be older than its binding
				s.takeFilters(Side(side), c.Flows)
			}
		}
		s.take(news, c)
		// An AF may repeat LATCH in each request, which must not let a stranger in.
		switch old := b.stream(c.Number); {
		case !news.Latching.Present && !b.Latching:
		case old == nil || !b.Latching:
			next.latch = append(next.latch, s.ID)
		case news.Latching.Value == avp.LatchingIndicationRelatch,
			news.Latching.Present && old.Ends[Access].Remote.IsValid() && old.Ends[Access].Remote != s.Ends[Access].Remote:
			next.relatch = append(next.relatch, s.ID)
		}
	}
	next.Latching = b.Latching || news.Latching.Present
	return next
}

// Granted returns the binding that is stored when its request has been.
func (b *Binding) Granted() *Binding {
	granted := b.Clone()
	granted.Relatch, granted.relatch = slices.Concat(b.Relatch, b.relatch), nil
	return granted
}

// CheckLatching refuses to begin latching if a source filter is wanted and cannot be had.
func (b *Binding) CheckLatching(old *Binding, grant *racf.Grant) error {
	class := grant.Catalog.ServiceClass(grant.ServiceClass)
	if b.Latching && !old.Latching && class != nil && class.SourceFilter != "" && !grant.Address(false).IsValid() && !grant.Address(true).IsValid() {
		return fmt.Errorf("service class %s filters by source, which behind a NAT needs Globally-Unique-Address", class.Name)
	}
	return nil
}

// newID is the component's number, if that is fit and free.
func (b *Binding) newID(component uint32) uint16 {
	id := uint16(max(component%(math.MaxUint16+1), 1))
	for slices.Contains(b.Stale, id) || slices.ContainsFunc(b.Streams, func(s Stream) bool { return s.ID == id }) {
		id = id%math.MaxUint16 + 1
	}
	return id
}

// take prefers a Flow-Description to Binding-Information (TS 183 048 table
// 5.2.1.1.1). It reads the request's own, so a forked call follows its latest answer.
func (s *Stream) take(news *News, granted *media.Component) {
	var flows []media.Flow
	place := slices.IndexFunc(news.Media, func(c media.Component) bool { return c.Number == s.Component })
	if place >= 0 {
		flows = granted.Restated(news.Media[place].Flows)
	}
	for side, input := range news.Inputs[s.Component] {
		switch e := &s.Ends[side]; {
		case s.takeFilters(Side(side), flows), !input.IsValid():
		case input.Addr().IsUnspecified() || input.Port() == 0:
			e.IPv6 = input.Addr().Is6()
		case input != e.Remote:
			e.Remote, e.RTCP, e.Source = input, netip.AddrPort{}, media.Endpoint{}
		}
	}
	if place >= 0 && place < len(news.CodecData) {
		s.takeCodecs(news.CodecData[place])
	}
}

// takeFilters reports whether they say where a side receives.
func (s *Stream) takeFilters(side Side, flows []media.Flow) (found bool) {
	e, own := &s.Ends[side], s.Ends[side.opposite()].Local
	var rtp, rtcp netip.AddrPort
	var source *media.Endpoint
	for _, flow := range flows {
		for _, f := range flow.Filters {
			to, towards := netip.AddrPortFrom(f.To.Prefix.Addr(), f.To.Port), f.Uplink == (side == Core)
			// Some AFs describe the flow as it is on the line, which ends at the gateway.
			usable := towards && f.To.Prefix.IsSingleIP() && !to.Addr().IsUnspecified() && to.Port() != 0 && to != own && to != rtcpBeside(own)
			switch isRTCP := flow.Usage.Value == avp.FlowUsageRTCP; {
			case usable && isRTCP:
				rtcp = cmp.Or(rtcp, to)
			case usable:
				rtp = cmp.Or(rtp, to)
			case !towards && !isRTCP && f.From.Prefix.Addr() != own.Addr():
				source = cmp.Or(source, &f.From)
			}
		}
	}
	if rtp.IsValid() && rtp != e.Remote {
		e.Remote, e.RTCP, e.Source = rtp, netip.AddrPort{}, media.Endpoint{}
	}
	if e.RTCP = cmp.Or(rtcp, e.RTCP); source != nil {
		e.Source = *source
	}
	return rtp.IsValid()
}

// rtcpBeside is where RTCP goes unless something says otherwise (RFC 3550 §11).
func rtcpBeside(rtp netip.AddrPort) netip.AddrPort {
	return netip.AddrPortFrom(rtp.Addr(), rtp.Port()+1)
}

// InDoubt returns the binding as it must be stored before another is sent. If
// that one is then refused, or never heard of again, this one restores all.
func (b *Binding) InDoubt(next *Binding) *Binding {
	doubtful := b.Clone()
	doubtful.Sent = 0
	for _, s := range next.Streams {
		if b.stream(s.Component) == nil {
			doubtful.Stale = append(doubtful.Stale, s.ID)
		} else if slices.Contains(next.latch, s.ID) {
			doubtful.Unlatch = true
		}
	}
	return doubtful
}

// Pruned returns the binding without the streams that a grant no longer has.
func (b *Binding) Pruned(grant *racf.Grant) *Binding {
	next := b.Clone()
	next.Streams = slices.DeleteFunc(next.Streams, func(s Stream) bool {
		c := grant.Media.Find(s.Component)
		gone := c == nil || c.Removed()
		if gone {
			next.Stale = append(next.Stale, s.ID)
		}
		return gone
	})
	return next
}

// Outputs returns the addresses that replace a component's access and core
// addresses in the SDP that is passed on. Each is on the gateway's other side.
func (b *Binding) Outputs(component uint32) (forAccess, forCore netip.AddrPort) {
	s := cmp.Or(b.stream(component), new(Stream))
	return s.Ends[Core].Local, s.Ends[Access].Local
}

// Anchors returns where each component's flows end on the line, or nil for no binding.
func (b *Binding) Anchors() *media.Anchors {
	if b == nil {
		return nil
	}
	anchors := &media.Anchors{At: map[uint32]netip.AddrPort{}, Latching: b.Latching}
	for _, s := range b.Streams {
		anchors.At[s.Component] = s.Ends[Access].Local
	}
	return anchors
}

// each is a command for both terminations, which returns their statistics.
func (b *Binding) each(verb h248.Token) h248.Action {
	action := h248.Action{Context: b.Context}
	for _, id := range b.Terminations {
		action.Commands = append(action.Commands, h248.Command{Verb: verb, Termination: id, Audit: &h248.Audit{Statistics: true}})
	}
	return action
}

// View is the binding as the operator sees it.
func (b *Binding) View() *racf.Passage {
	p := &racf.Passage{Gateway: b.Gateway, Context: uint32(b.Context), NAPT: b.NAPT, Latching: b.Latching}
	text := func(a netip.AddrPort) string {
		written, _ := a.MarshalText() // it never fails, and is empty for the zero value
		return string(written)
	}
	for _, s := range b.Streams {
		p.Streams = append(p.Streams, racf.PassageStream{
			Component: s.Component, Transcoded: s.isTranscoded(),
			AccessRemote: text(s.Ends[Access].Remote), AccessLocal: text(s.Ends[Access].Local),
			CoreLocal: text(s.Ends[Core].Local), CoreRemote: text(s.Ends[Core].Remote),
		})
	}
	return p
}
