// Package af is an application function's side of Gq'. It turns a call's SDP
// offers and answers into service information and bindings (ETSI TS 183 048
// §5.1), and rewrites each SDP with the addresses that the SPDF returns.
//
// For each SDP that passes, call [Call.Offer] or [Call.Answer], fill an AAR with
// [Call.Describe], send it, and pass on what [Call.Rewrite] makes of the AAA.
package af

import (
	"errors"
	"fmt"
	"net/netip"
	"slices"
	"strings"

	"github.com/tollgate/tollgate/diameter/gq"
	"github.com/tollgate/tollgate/internal/sdp"
)

// A Side is where an SDP comes from.
type Side int

const (
	// Access is the served phone, or for an IBCF its own network.
	Access Side = iota
	// Core is the far end.
	Core
)

func (s Side) other() Side { return 1 - s }

// A Rule gives the bandwidth of a media that has no b=AS (TS 183 048 §5.1.1).
type Rule int

const (
	// Highest asks for the most demanding codec's rate.
	Highest Rule = iota
	// Lowest asks for the least demanding one's, until the answer has chosen.
	Lowest
	// Omit leaves the bandwidth to the server's defaults.
	Omit
)

// A Call is one dialogue's media. The zero value is ready.
type Call struct {
	Rule Rule
	// Rates gives codecs their bit/s, from the IP header up, by their name in
	// upper case. The common ones of a fixed rate are known without it.
	Rates map[string]uint32
	// Direct asks for no bindings, so that the media keep their addresses.
	Direct bool

	negotiation
	// settled is the last one that had its final answer.
	settled negotiation
	// numbers counts the components, and withdrawn are those of an offer that was taken back.
	numbers   uint32
	withdrawn []uint32
}

// A negotiation is an offer, and perhaps an answer. Its slots are replaced, and never changed in place.
type negotiation struct {
	parties  [2]party
	offerer  Side
	answered bool
	slots    []slot
}

// A party is a side's latest SDP.
type party struct {
	sdp.Description
	streams []stream
}

// A stream is what one m= line says.
type stream struct {
	*sdp.Media
	rejected        bool
	rtp, rtcp       netip.AddrPort
	sends, receives bool
	bandwidth       map[string]uint32
}

// A slot is the media component of an m= line's position.
type slot struct {
	number    uint32
	rtcpFirst bool
	// agreed says that an answer has set its gates.
	agreed, removed bool
	// paused says that an early answer has rejected it, which another may not.
	paused bool
}

// Offer takes an offer, first or later. After an error the call is as it was.
func (c *Call) Offer(from Side, text []byte) error {
	p, err := parse(text)
	switch {
	case err != nil:
		return fmt.Errorf("the offer: %w", err)
	case from != Access && from != Core:
		return fmt.Errorf("%d is not a side", from)
	case len(p.streams) < len(c.slots):
		return fmt.Errorf("the offer has %d m= lines, and may not have fewer than the last one's %d", len(p.streams), len(c.slots))
	}
	c.parties[from], c.offerer, c.answered, c.slots = p, from, false, slices.Clone(c.slots)
	for i, s := range p.streams {
		if i == len(c.slots) {
			c.slots = append(c.slots, slot{})
		}
		// REMOVED is final, so a position that is used again gets a new number.
		if at := &c.slots[i]; at.number == 0 || at.removed && !s.rejected {
			c.numbers++
			*at = slot{number: c.numbers, rtcpFirst: from == Access && s.rtcp.Port() < s.rtp.Port()}
		}
		c.slots[i].removed, c.slots[i].paused = s.rejected, false
	}
	return nil
}

// Rollback takes back an offer that the SPDF or the other side has refused. If
// the SPDF had granted it, send what [Call.Describe] then says.
func (c *Call) Rollback() {
	for _, at := range c.slots {
		if !slices.ContainsFunc(c.settled.slots, func(s slot) bool { return s.number == at.number }) {
			c.withdrawn = append(slices.Clip(c.withdrawn), at.number)
		}
	}
	c.negotiation = c.settled
}

// EarlyAnswer takes a provisional answer, of which a forked call may have
// several. A stream that it rejects keeps its ports for the others.
func (c *Call) EarlyAnswer(text []byte) error { return c.answer(text, true) }

// Answer takes the final answer to the last offer.
func (c *Call) Answer(text []byte) error {
	err := c.answer(text, false)
	if err == nil {
		c.settled, c.withdrawn = c.negotiation, nil
	}
	return err
}

func (c *Call) answer(text []byte, early bool) error {
	p, err := parse(text)
	switch {
	case err != nil:
		return fmt.Errorf("the answer: %w", err)
	case len(p.streams) != len(c.slots):
		return fmt.Errorf("the answer has %d m= lines, and the offer had %d", len(p.streams), len(c.slots))
	}
	c.parties[c.offerer.other()], c.answered, c.slots = p, true, slices.Clone(c.slots)
	for i := range c.slots {
		at, rejected := &c.slots[i], p.streams[i].rejected
		at.agreed, at.paused, at.removed = !rejected, rejected && early, rejected && !early || c.parties[c.offerer].streams[i].rejected
	}
	return nil
}

func parse(text []byte) (p party, err error) {
	list, err := sdp.Parse(string(text))
	if err != nil {
		return p, err
	}
	if len(list) != 1 || len(list[0].Media) == 0 {
		return p, errors.New("it must be one session description with at least one m= line")
	}
	p.Description = list[0]
	for i := range p.Media {
		s, err := p.read(&p.Media[i])
		if err != nil {
			return p, fmt.Errorf("m= line %d: %w", i+1, err)
		}
		p.streams = append(p.streams, s)
	}
	return p, nil
}

func (p *party) read(m *sdp.Media) (s stream, err error) {
	s = stream{Media: m, rejected: m.Port == "0", sends: true, receives: true, bandwidth: map[string]uint32{}}
	if s.rejected {
		return s, nil
	}
	if s.rtp, s.rtcp, err = p.Addresses(m); err != nil {
		return s, err
	}
	levels := []sdp.Lines{p.Lines, m.Lines} // the later overrides
	for _, lines := range levels {
		if i := slices.IndexFunc([]string{"a=inactive", "a=sendonly", "a=recvonly", "a=sendrecv"}, lines.Has); i >= 0 {
			s.sends, s.receives = i%2 == 1, i >= 2
		}
	}
	// The old way to hold a call (RFC 3264 §8.4).
	s.receives = s.receives && !s.rtp.Addr().IsUnspecified()
	if len(p.Media) > 1 { // the session's bandwidth is then a sum
		levels = levels[1:]
	}
	for _, lines := range levels {
		for _, kind := range []string{"AS", "RS", "RR"} {
			n, given, err := lines.Bandwidth(kind)
			if err != nil {
				return s, err
			}
			if given {
				s.bandwidth[kind] = n
			}
		}
	}
	return s, nil
}

// latest is the side whose SDP came last.
func (c *Call) latest() Side {
	if c.answered {
		return c.offerer.other()
	}
	return c.offerer
}

// Rewrite returns the last SDP with the gateway's addresses in place of its
// author's, in o= too. It drops ICE, whose candidates would lead around the gateway.
// The formats stay, so an AF that wants transcoding changes those itself.
func (c *Call) Rewrite(aaa *gq.AAA) ([]byte, error) {
	from := c.latest()
	d := c.parties[from].Description
	if c.Direct {
		return []byte(d.String()), nil
	}
	bound, err := gq.Bindings(aaa.BindingInformation.Value.BindingOutputList.Value)
	if err != nil {
		return nil, fmt.Errorf("Binding-Output-List: %w", err)
	}
	if len(bound) < 2*len(c.slots) {
		return nil, fmt.Errorf("Binding-Output-List has %d addresses, and should have %d", len(bound), 2*len(c.slots))
	}
	own := []string{"c=", "a=rtcp:", "a=candidate:", "a=remote-candidates:", "a=end-of-candidates", "a=ice-"}
	d.Lines, d.Media = d.Lines.Without(own...), slices.Clone(d.Media)
	for i := range d.Media {
		m, at := &d.Media[i], bound[2*i+int(from)]
		switch {
		case c.slots[i].removed, c.slots[i].paused:
			at = netip.AddrPortFrom(netip.IPv4Unspecified(), 0)
		case at.Port() == 0:
			return nil, fmt.Errorf("Binding-Output-List has no address for m= line %d", i+1)
		case c.parties[from].streams[i].rtp.Addr().IsUnspecified(): // it is still on hold
			at = netip.AddrPortFrom(c.parties[from].streams[i].rtp.Addr(), at.Port())
		}
		if origin := slices.IndexFunc(d.Lines, func(line string) bool { return strings.HasPrefix(line, "o=") }); i == 0 && origin >= 0 {
			// It must stay the same for the whole session, so it names no address at all.
			if words := strings.Fields(d.Lines[origin]); len(words) > 3 {
				d.Lines[origin] = strings.Join(words[:3], " ") + " IN IP4 0.0.0.0"
			}
		}
		// Of a media's lines, only its title comes before c=.
		m.Port = fmt.Sprint(at.Port())
		m.Lines = slices.Concat(m.Lines.Starting("i="), sdp.Lines{"c=" + sdp.Connection(at.Addr())}, m.Lines.Without(own...).Without("i="))
	}
	return []byte(d.String()), nil
}
