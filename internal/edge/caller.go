package edge

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/internal/config"
)

// A Client is the origin of a session, and the way back to it.
type Client struct {
	Host, Realm string
	// Via is the peer that brought its last request.
	Via string
	// StateID is its Origin-State-Id, or zero if it gave none.
	StateID uint32
}

// A Caller is the sender of one request.
type Caller struct {
	Client
	// Rule is the one that let the last hop in.
	Rule *config.Peer
	// vouched says that the config lets the last hop speak for the origin.
	// With relayed, the hop merely says that it is an agent.
	vouched, relayed bool
}

// Origin is what a request says of where it comes from.
type Origin struct {
	Session     string
	Host, Realm string
	StateID     diameter.Optional[uint32]
	RouteRecord []string
}

// MaxSessionID bounds Session-Id, which is kept in memory and in the store.
const MaxSessionID = 1024

// Caller identifies a request's sender. If the Session-Id is unfit, or the peer
// may not speak for that origin, it rejects the request and returns false.
func (e *Edge) Caller(r *peer.Request, from Origin) (Caller, bool) {
	if from.Session == "" || len(from.Session) > MaxSessionID {
		sent, _ := r.Body.Find(avp.KeySessionID)
		r.Reject(diameter.Errorf(avp.ResultInvalidAVPValue, "Session-Id must have 1 to %d octets", MaxSessionID).Blame(sent))
		return Caller{}, false
	}
	c := Caller{
		Client: Client{Host: from.Host, Realm: from.Realm, Via: r.Peer.Host, StateID: from.StateID.Value},
		Rule:   e.RuleFor(r.Peer), relayed: r.Peer.Relay || len(from.RouteRecord) > 0,
	}
	switch {
	case strings.EqualFold(c.Host, c.Via):
		c.StateID = from.StateID.Or(r.Peer.StateID)
	case c.Rule.Origins == nil:
	case slices.ContainsFunc(c.Rule.Origins, func(pattern string) bool { return peer.Match(pattern, c.Host) }):
		c.vouched = true
	default:
		r.Reject(diameter.Errorf(avp.ResultAuthorizationRejected, "peer %s may not speak for %q", c.Via, c.Host))
		return c, false
	}
	return c, true
}

// MayAct reports whether a caller may change or end a client's session. It
// must be the same origin or one of its group. And since any peer can write
// any Origin-Host, the last hop must be one that can be believed about it.
func (e *Edge) MayAct(c Caller, owner Client) bool {
	switch {
	case !strings.EqualFold(c.Host, owner.Host) && !e.grouped(e.groupOf(c.Host), owner.Host):
		return false
	case strings.EqualFold(c.Via, c.Host), strings.EqualFold(c.Via, owner.Via), c.vouched,
		e.grouped(c.Rule.Group, owner.Via), e.grouped(c.Rule.Group, owner.Host):
		return true
	default:
		// Failover brings a request by another agent. Any peer can claim to
		// be one, so none is believed while the origin is here to speak itself.
		return c.relayed && !e.Node.IsOpen(owner.Host)
	}
}

// NotOwner words the refusal when [Edge.MayAct] is false.
func (c Caller) NotOwner() string {
	if !strings.EqualFold(c.Via, c.Host) {
		return fmt.Sprintf("the session belongs to another origin, or came by another hop; to let %s speak for %q, list that in its origins", c.Via, c.Host)
	}
	return fmt.Sprintf("the session belongs to another origin; to let %q act on it, put both in one group", c.Host)
}

func (e *Edge) grouped(group, host string) bool { return group != "" && group == e.groupOf(host) }

func (e *Edge) groupOf(host string) string { return e.RuleOf(host).Group }

// Own is the rule for a caller's origin, which behind an agent is not the one
// that let the last hop in.
func (e *Edge) Own(c Caller) *config.Peer {
	if strings.EqualFold(c.Host, c.Via) {
		return c.Rule
	} else if own := e.RuleOf(c.Host); own.Host != "" {
		return own
	}
	return c.Rule
}
