package bgf

import (
	"cmp"
	"slices"
	"strings"

	"github.com/tollgate/tollgate/h248"
	"github.com/tollgate/tollgate/internal/relay"
	"github.com/tollgate/tollgate/internal/sdp"
)

// A junction joins the streams of one id on a context's two terminations.
type junction struct {
	ends        *relay.Junction
	transcoders [2]*relay.Transcoder
	// kept are the latches as they are in the store.
	kept [2][2]relay.Latch
}

// replace puts a termination, or nil, in its place, and tells the relay.
func (g *Gateway) replace(c *call, side int, next *termination) {
	old := c.terminations[side]
	c.terminations[side] = next
	if c.junctions == nil {
		c.junctions = map[uint16]*junction{}
	}
	for id := range cmp.Or(next, new(termination)).streams {
		if c.junctions[id] == nil {
			c.junctions[id] = &junction{ends: g.relay.NewJunction()}
		}
	}
	for id, j := range c.junctions {
		streams := [2]*stream{c.terminations[0].stream(id), c.terminations[1].stream(id)}
		for side, s := range streams {
			if s == nil {
				c.retired[side] = c.retired[side].Plus(j.ends[side].Clear())
				continue
			}
			settings := s.settings
			settings.Transcoder, _ = transcoder(s, streams[1-side], j.transcoders[side]) // one that cannot be had was refused, or soon will be
			j.transcoders[side] = settings.Transcoder
			j.ends[side].Set(settings)
		}
		if streams == [2]*stream{} {
			delete(c.junctions, id)
		}
	}
	if g.releaseUnused(old, next); next == nil {
		c.retired[side] = relay.Counts{}
	}
}

func (t *termination) stream(id uint16) *stream {
	if t == nil {
		return nil
	}
	return t.streams[id]
}

// releaseUnused closes the sockets of one version of a termination that another does not have.
func (g *Gateway) releaseUnused(gone, staying *termination) {
	for id, s := range cmp.Or(gone, new(termination)).streams {
		kept := cmp.Or(staying.stream(id), new(stream)).sockets()
		for _, socket := range s.sockets() {
			if socket != nil && !slices.Contains(kept, socket) {
				g.ports.release(socket)
			}
		}
	}
}

func (s *stream) sockets() []*relay.Socket {
	return slices.Concat(s.settings.Sockets[:], s.settings.Senders[:])
}

// transcoder is nil where the two sides share a codec, or name none. One that
// is in use is kept, since it numbers the packets.
func transcoder(in, out *stream, current *relay.Transcoder) (*relay.Transcoder, *h248.Error) {
	if in.local == nil || out == nil || cmp.Or(out.remote, out.local) == nil {
		return nil, nil
	}
	source, sink := &in.local.media, &cmp.Or(out.remote, out.local).media
	from, to := source.Codecs(), sink.Codecs()
	switch {
	case !sdp.Disjoint(from, to):
		return nil, nil
	case current != nil && slices.Equal(current.From, from) && slices.Equal(current.To, to):
		return current, nil
	case strings.Contains(source.Protocol+sink.Protocol, "SAVP"):
		return nil, h248.Errorf(h248.UnsupportedMedia, "encrypted media cannot be transcoded")
	}
	t, err := relay.NewTranscoder(from, to)
	if err != nil {
		return nil, h248.Errorf(h248.UnsupportedMedia, "%v", err)
	}
	return t, nil
}

func checkCodecs(a, b *termination) *h248.Error {
	for id, s := range a.streams {
		if other := b.streams[id]; other != nil {
			_, there := transcoder(s, other, nil)
			_, back := transcoder(other, s, nil)
			if fault := cmp.Or(there, back); fault != nil {
				return fault
			}
		}
	}
	return nil
}
