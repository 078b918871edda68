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
	return n.Begin(request, via...)(ctx)
}

// A Pending waits for the answer to a request that is under way. Call it once.
type Pending func(context.Context) (diameter.Message, error)

// Begin is the first half of [Node.Send]. Requests that are begun one after
// another leave in that order, without waiting for each other's answers.
func (n *Node) Begin(request diameter.Message, via ...string) Pending {
	if request.EndToEnd == 0 {
		request.EndToEnd = n.NextEndToEnd()
	}
	return n.begin(request, slices.Concat(n.redirects.lookup(request), via), nil, func(context.Context) (diameter.Message, error) {
		return diameter.Message{}, fmt.Errorf("%w: host %q, realm %q", ErrNoRoute,
			avp.Text(request.Body, avp.KeyDestinationHost), avp.Text(request.Body, avp.KeyDestinationRealm))
	})
}

// Post sends a request to one peer, with no failover, for a caller that has too many under way to give each a goroutine.
// Any answer goes to the function, in its turn among the peer's handlers. Call forget once none is expected any more.
func (n *Node) Post(request diameter.Message, host string, answered func(diameter.Message)) (forget func(), err error) {
	c := n.openTo(host)
	if c == nil {
		return nil, fmt.Errorf("%w: host %q", ErrNoRoute, host)
	}
	if request.EndToEnd == 0 {
		request.EndToEnd = n.NextEndToEnd()
	}
	hopByHop := c.post(request, waiter{answered: answered})
	return func() { c.failOver(hopByHop) }, nil
}

func (n *Node) openTo(host string) *conn {
	n.mu.Lock()
	defer n.mu.Unlock()
	return n.open[tableKey(host)]
}

// begin gives the request to the best peer that has not had it. With none, the outcome is the last one.
func (n *Node) begin(request diameter.Message, preferred []string, tried []*conn, last Pending) Pending {
	c := n.route(request, preferred, tried)
	if c == nil {
		return last
	}
	reply := make(chan diameter.Message, 1)
	hopByHop := c.post(request, waiter{reply: reply})
	return func(ctx context.Context) (diameter.Message, error) {
		answer, err := c.await(ctx, hopByHop, reply)
		switch result := avp.ResultOf(answer); {
		case errors.Is(err, errPeerFailed):
			request.Flags |= diameter.FlagRetransmitted
		case result == avp.ResultRedirectIndication:
			preferred = slices.Concat(n.redirects.learn(request, answer), preferred)
		case result != avp.ResultUnableToDeliver && result != avp.ResultTooBusy:
			return answer, err
		}
		return n.begin(request, preferred, append(tried, c), func(context.Context) (diameter.Message, error) { return answer, err })(ctx)
	}
}

func (n *Node) route(request diameter.Message, preferred []string, tried []*conn) *conn {
	host, realm := avp.Text(request.Body, avp.KeyDestinationHost), avp.Text(request.Body, avp.KeyDestinationRealm)
	fits := func(c *conn) bool {
		if c == nil || slices.Contains(tried, c) {
			return false
		}
		_, usable := c.state()
		return usable && c.peer.Rule().allows(request.Application)
	}
	names := append(slices.Clone(preferred), host)
	for _, route := range n.access.Load().Routes {
		if Match(route.Realm, realm) {
			names = append(names, route.Via...)
		}
	}
	for _, name := range names {
		if c := n.openTo(name); fits(c) {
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
