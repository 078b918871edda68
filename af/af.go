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
