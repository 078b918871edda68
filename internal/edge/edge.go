// Package edge is what every Diameter role needs at its boundary: who sent a
// request, whose session it may touch, whether it was seen before, and how to
// send a request that must arrive.
package edge

import (
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/cespare/xxhash/v2"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/internal/config"
	"github.com/tollgate/tollgate/internal/engine"
)

// A Network is a [peer.Node], or all those of a cluster.
type Network interface {
	Begin(request diameter.Message, via ...string) peer.Pending
	IsOpen(host string) bool
	Peers() []peer.Status
	NextEndToEnd() uint32
}

// An Edge is a zone's Diameter side.
type Edge struct {
	config.Identity
	Node Network
	// StateID is the node's Origin-State-Id.
	StateID uint32
	Log     *slog.Logger

	// OnLocal, if set, is told of each request to a role in this process, and returns what is told of its answer.
	OnLocal func(request diameter.Message) func(answer diameter.Message)
	// OnAct, if set, is told of each act once it is durable.
	OnAct func(Act)

	*Roll
	services map[serviceKey]Service
}

// A Roll is the peers that may connect, and those that have. A process's zones share one. The zero value has none.
type Roll struct {
	rules atomic.Pointer[ruleTable]
	mu    sync.Mutex
	met   map[string]Client // by lower-case host
}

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

// Self is a peer as the caller in its own capabilities exchange.
func (r *Roll) Self(p *peer.Peer) Caller {
	return Caller{Client: Client{Host: p.Host, Realm: p.Realm, Via: p.Host, StateID: p.StateID}, Rule: r.RuleFor(p)}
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

// RuleOf returns the first rule whose pattern fits a host, or an empty one.
func (r *Roll) RuleOf(host string) *config.Peer {
	peers := r.Peers()
	for i := range peers {
		if peer.Match(peers[i].Host, host) {
			return &peers[i]
		}
	}
	return new(config.Peer)
}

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

// NewSession returns a Session-Id for an exchange that belongs to no subscriber.
func (e *Edge) NewSession() string {
	return fmt.Sprintf("%s;%d;%d", e.Host, uint32(time.Now().Unix()), e.Node.NextEndToEnd())
}

// Inform logs what a decision did, once that is durable.
func (e *Edge) Inform(tx *engine.Tx, message string, details ...any) {
	tx.Then(func(err error) {
		if err == nil {
			e.Log.Info(message, details...)
		}
	})
}

// An Act is something that a subscriber lost, or did not get, other than by a refused request.
type Act struct{ Interface, What, Session, Subscriber, Reason string }

// Report is [Edge.Inform] for an act, which the subscriber's recent decisions then show too.
func (e *Edge) Report(tx *engine.Tx, a Act, details ...any) {
	e.Inform(tx, a.What, slices.Concat([]any{"session", a.Session, "subscriber", a.Subscriber}, details, []any{"reason", a.Reason})...)
	tx.Then(func(err error) {
		if err == nil && e.OnAct != nil {
			e.OnAct(a)
		}
	})
}

// Undecided answers a request whose decision will never be durable, so that the
// client tries again elsewhere or later.
func Undecided(r *peer.Request, err error) { r.Fail(TooBusy(err)) }

// TooBusy is the fault with which [Undecided] answers.
func TooBusy(err error) *diameter.Error {
	if _, ok := errors.AsType[*engine.Panic](err); ok { // another try would fare no better
		return diameter.Errorf(avp.ResultUnableToComply, "this request has met a fault in the server; see its log")
	}
	if errors.Is(err, engine.ErrStore) {
		err = engine.ErrStore // the detail names local files
	}
	return diameter.Errorf(avp.ResultTooBusy, "%v", err)
}

// A RequestID is the same for every copy of a request. It is stored.
type RequestID uint64

// Identify digests the End-to-End id and Origin-Host (RFC 6733 §3) with the
// AVPs that carry the request's meaning. So a client that starts its ids anew
// after a restart does not have a different request taken for a copy.
func Identify(r diameter.Message, meaning ...diameter.Key) RequestID {
	var digest xxhash.Digest
	digest.ResetWithSeed(uint64(r.Command)<<32 | uint64(r.EndToEnd))
	for a := range r.Body.All() {
		if a.Key == avp.KeyOriginHost || slices.Contains(meaning, a.Key) {
			_, _ = digest.WriteString(a.Data) // it never fails
		}
	}
	return RequestID(digest.Sum64())
}
