package cluster

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/internal/record"
)

const (
	// maxSending bounds the requests that are under way for other nodes, and sendTime each of them.
	maxSending = 1 << 14
	sendTime   = time.Minute
)

// NextEndToEnd is that of this node.
func (c *Cluster) NextEndToEnd() uint32 { return c.Diameter.NextEndToEnd() }

// Begin is [peer.Node.Begin] through whichever node has the peer. If none has, each in turn tries its routes and relays.
func (c *Cluster) Begin(request diameter.Message, via ...string) peer.Pending {
	if request.EndToEnd == 0 {
		request.EndToEnd = c.NextEndToEnd()
	}
	ways := append([]*Link{nil}, c.Links()...) // nil is this node
	for _, host := range append(slices.Clip(via), avp.Text(request.Body, avp.KeyDestinationHost)) {
		if c.Diameter.IsOpen(host) {
			break
		}
		if at := slices.Index(ways, c.linkToPeer(host)); at > 0 {
			ways[0], ways[at] = ways[at], ways[0]
			break
		}
	}
	first := c.beginOn(ways[0], request, via)
	return func(ctx context.Context) (diameter.Message, error) {
		answer, err := first(ctx)
		for _, way := range ways[1:] {
			if err == nil || ctx.Err() != nil {
				break
			}
			if !errors.Is(err, peer.ErrNoRoute) {
				request.Flags |= diameter.FlagRetransmitted
			}
			if next, failure := c.beginOn(way, request, via)(ctx); !errors.Is(failure, peer.ErrNoRoute) {
				answer, err = next, failure
			}
		}
		return answer, err
	}
}

func (c *Cluster) linkToPeer(host string) *Link {
	c.mu.RLock()
	defer c.mu.RUnlock()
	for _, p := range c.remote[strings.ToLower(host)] {
		if l := c.links[p.at]; l != nil {
			return l
		}
	}
	return nil
}

func (c *Cluster) beginOn(l *Link, request diameter.Message, via []string) peer.Pending {
	if l == nil {
		return c.Diameter.Begin(request, via...)
	}
	var w record.Writer
	w.Octets(1, request.Bytes())
	for _, host := range via {
		w.Text(2, host)
	}
	await := l.Ask(kindSend, w.Bytes())
	return func(ctx context.Context) (answer diameter.Message, err error) {
		reply, err := await(ctx)
		if err != nil {
			return answer, err
		}
		err = peer.ErrNoRoute
		_ = record.Read(reply, func(f record.Field) error { // one that cannot be read has no answer in it
			switch f.Number {
			case 1:
				answer, err = diameter.Parse(f.Bytes)
			case 2:
				err = fmt.Errorf("node %s: %s", l.Node, f.Bytes)
			}
			return nil
		})
		return answer, err
	}
}

// sendForNode replies with the answer, with why none came, or with nothing if the request never left.
func (c *Cluster) sendForNode(payload []byte, reply func([]byte)) {
	var request diameter.Message
	var via []string
	err := record.Read(payload, func(f record.Field) (err error) {
		switch f.Number {
		case 1:
			request, err = diameter.Parse(f.Bytes)
		case 2:
			via = append(via, f.Text())
		}
		return err
	})
	if err != nil {
		reply(nil)
		return
	}
	select {
	case c.sending <- struct{}{}:
	default:
		reply(nil)
		return
	}
	await := c.Diameter.Begin(request, via...)
	go func() { // it ends with the node's life at the latest
		defer func() { <-c.sending }()
		ctx, cancel := context.WithTimeout(c.life, sendTime)
		defer cancel()
		var w record.Writer
		if answer, err := await(ctx); err == nil {
			w.Octets(1, answer.Bytes())
		} else if !errors.Is(err, peer.ErrNoRoute) {
			w.Text(2, err.Error())
		}
		reply(w.Bytes())
	}()
}
