package peer

import (
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
)

// The peer table follows RFC 6733 §5.6. A host in Node.open is R-Open or
// I-Open; one in Node.dialling is Wait-Conn-Ack or Wait-I-CEA; a goroutine
// that waits in admit is Wait-Returns; any other host is Closed.

// probeTime is how long an open connection has to show that it lives when
// its peer connects again.
const probeTime = time.Second

// An attempt is a connection that this node is initiating.
type attempt struct {
	cancel context.CancelFunc
	done   chan struct{}
}

var errReplaced = errors.New("the peer connected again and this connection is dead")

func tableKey(host string) string { return strings.ToLower(host) }

// admit opens a connection whose CER is acceptable. It calls accept before
// any request can be routed to the connection, so that CEA goes first.
func (n *Node) admit(c *conn, accept func()) error {
	key := tableKey(c.peer.Host)
	lostElection := false
	for {
		n.mu.Lock()
		existing, dialling := n.open[key], n.dialling[key]
		if existing == nil && dialling == nil {
			defer n.mu.Unlock()
			return n.enter(c, accept)
		}
		n.mu.Unlock()

		switch {
		case dialling != nil:
			// §5.6.4: the higher name wins, and gives up its own attempt.
			if lostElection = tableKey(n.config.Host) < key; !lostElection {
				dialling.cancel()
			}
			<-dialling.done
		case lostElection:
			return diameter.Errorf(avp.ResultElectionLost, "the connection from %s stays", n.config.Host)
		case n.probe(existing):
			return diameter.Errorf(avp.ResultUnableToComply, "%s is already connected, from %v", c.peer.Host, existing.peer.Address)
		default:
			// The RFC rejects every second connection, which would keep
			// a rebooted peer out until the watchdog gave up on the first.
			existing.end(errReplaced)
			n.withdraw(existing, false)
		}
	}
}

func (n *Node) probe(c *conn) (alive bool) {
	ctx, cancel := context.WithTimeout(n.life, probeTime)
	defer cancel()
	_, err := c.exchange(ctx, n.watchdogRequest())
	return err == nil
}

// enter puts a connection in the table. The caller holds the lock.
func (n *Node) enter(c *conn, accept func()) error {
	if n.isStopping() {
		return diameter.Errorf(avp.ResultTooBusy, "%v", errStopping)
	}
	if !c.review(n.access.Load()) {
		return diameter.Errorf(avp.ResultUnknownPeer, "%q is no longer a configured peer", c.peer.Host)
	}
	accept()
	key := tableKey(c.peer.Host)
	c.act(c.watchdog.start(time.Now(), n.fellSilent[key]))
	delete(n.fellSilent, key)
	n.open[key] = c
	return nil
}

func (n *Node) withdraw(c *conn, silent bool) {
	key := tableKey(c.peer.Host)
	n.mu.Lock()
	if n.open[key] != c {
		n.mu.Unlock()
		return
	}
	delete(n.open, key)
	if silent && len(n.fellSilent) < n.config.MaxConnections {
		n.fellSilent[key] = true
	}
	n.mu.Unlock()
	n.announceLoss(c.peer)
}

func (n *Node) announceLoss(p *Peer) {
	if n.config.OnClose != nil {
		n.config.OnClose(p)
	}
}

func (n *Node) announce(p *Peer) {
	if n.config.OnOpen != nil {
		n.config.OnOpen(p)
	}
}

// connections lists the open connections by host.
func (n *Node) connections() []*conn {
	n.mu.Lock()
	list := make([]*conn, 0, len(n.open))
	for _, c := range n.open {
		list = append(list, c)
	}
	n.mu.Unlock()
	slices.SortFunc(list, func(a, b *conn) int { return strings.Compare(a.peer.Host, b.peer.Host) })
	return list
}

// IsOpen reports whether a peer is connected, and has not fallen silent.
func (n *Node) IsOpen(host string) bool {
	n.mu.Lock()
	c := n.open[tableKey(host)]
	n.mu.Unlock()
	if c == nil {
		return false
	}
	_, usable := c.state()
	return usable
}

// Status is a connected peer and how far it is trusted.
type Status struct {
	*Peer
	State State
	// Reduction is the percentage by which it should send less, because of overload.
	Reduction int
}

// Peers lists the connected peers by host.
func (n *Node) Peers() []Status {
	var list []Status
	for _, c := range n.connections() {
		state, _ := c.state()
		list = append(list, Status{Peer: c.peer, State: state, Reduction: int(c.gate.report(time.Now()).reduction)})
	}
	return list
}
