package peer

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
)

// ErrNoRoute says that no open peer can take a request.
var ErrNoRoute = errors.New("no open peer leads to the destination")

// Send routes a request and waits for its answer (RFC 6733 §6.1). It tries the
// peers named in via, then Destination-Host, the realm's routes, the realm's
// peers if no host is named, and last any relay.
//
// If a connection fails or falls silent, the request goes to the next of those
// with the T flag (§5.5.4). It also goes on after DIAMETER_UNABLE_TO_DELIVER,
// DIAMETER_TOO_BUSY and a redirect; such an answer is returned only when no
// peer is left. A redirect is followed only to a peer that is open.
func (n *Node) Send(ctx context.Context, request diameter.Message, via ...string) (diameter.Message, error) {
	if request.EndToEnd == 0 {
		request.EndToEnd = n.NextEndToEnd()
	}
	preferred := slices.Concat(n.redirects.lookup(request), via)
	var tried []*conn
	answer, err := diameter.Message{}, fmt.Errorf("%w: host %q, realm %q", ErrNoRoute,
		avp.Text(request.Body, avp.KeyDestinationHost), avp.Text(request.Body, avp.KeyDestinationRealm))
	for {
		c := n.route(request, preferred, tried)
		if c == nil {
			return answer, err
		}
		tried = append(tried, c)
		answer, err = c.exchange(ctx, request)
		switch result := avp.ResultOf(answer); {
		case errors.Is(err, errPeerFailed):
			request.Flags |= diameter.FlagRetransmitted
		case result == avp.ResultRedirectIndication:
			preferred = slices.Concat(n.redirects.learn(request, answer), preferred)
		case result != avp.ResultUnableToDeliver && result != avp.ResultTooBusy:
			return answer, err
		}
	}
}

func (n *Node) route(request diameter.Message, preferred []string, tried []*conn) *conn {
	host, realm := avp.Text(request.Body, avp.KeyDestinationHost), avp.Text(request.Body, avp.KeyDestinationRealm)
	fits := func(c *conn) bool {
		if c == nil || slices.Contains(tried, c) {
			return false
		}
		_, usable := c.state()
		return usable && n.config.Rules[c.peer.Rule].allows(request.Application)
	}
	names := append(slices.Clone(preferred), host)
	for _, route := range n.config.Routes {
		if Match(route.Realm, realm) {
			names = append(names, route.Via...)
		}
	}
	for _, name := range names {
		n.mu.Lock()
		c := n.open[tableKey(name)]
		n.mu.Unlock()
		if fits(c) {
			return c
		}
	}
	var relay *conn
	for _, c := range n.connections() {
		switch {
		case !fits(c) || !slices.Contains(c.peer.Applications, request.Application):
		case host == "" && strings.EqualFold(c.peer.Realm, realm):
			return c
		case c.peer.Relay && relay == nil:
			relay = c
		}
	}
	return relay
}
