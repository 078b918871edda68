package peer

import (
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
)

// Nodes of a cluster serve each other's peers. The node that holds the
// connection passes a request on by means of its own, and relays the answer.

// Vouch gives a peer of another node, whose exported fields the caller has
// filled in, the rule by which this node would let it in or dial it. It reports
// whether there is one. Call it again after [Node.Reconfigure].
func (n *Node) Vouch(p *Peer) bool {
	access := n.access.Load()
	rule := access.admitting(p.Host, p.Address.Addr().Unmap())
	if p.Dialled {
		rule = access.find(func(r Rule) bool { return !r.Connect.IsZero() && Match(r.Host, p.Host) })
	}
	if rule != nil {
		p.rule.Store(rule)
	}
	return rule != nil
}

// Forwarded returns a request that another node took from its peer, for the
// caller to hand to a handler. The peer must have passed [Node.Vouch]. The
// answer goes to the function, which may keep it, without what [Request.Relay]
// adds; [Config.OnAnswer] and [Config.OnMessage] are not told.
func (n *Node) Forwarded(from *Peer, m diameter.Message, answer func(diameter.Message)) *Request {
	return &Request{Message: m, Peer: from, Arrived: time.Now(), node: n, forward: answer, application: applicationOf(m)}
}

// Relay is [Request.Answer] for an answer that was encoded elsewhere. Of its
// header only the E bit counts.
func (r *Request) Relay(answer diameter.Message) {
	header := r.Header.Answer()
	header.Flags |= answer.Flags & diameter.FlagError
	r.send(header, func(e *diameter.Encoder) { e.Group(answer.Body) })
}

// withOwnOrigin applies [Config.OwnOrigin] to a message's body.
func (n *Node) withOwnOrigin(body diameter.Group) (_ diameter.Group, changed bool) {
	for rest := body; n.config.OwnOrigin && rest != ""; {
		a, after, err := rest.Cut()
		if err != nil || a.Key == avp.KeyOriginHost && a.Data == n.config.Host {
			break
		}
		if a.Key == avp.KeyOriginHost {
			a.Data = n.config.Host
			return body[:len(body)-len(rest)] + diameter.NewGroup(a) + after, true
		}
		rest = after
	}
	return body, false
}
