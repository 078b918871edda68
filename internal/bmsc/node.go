package bmsc

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"net/netip"
	"slices"
	"strings"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/gmb"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/mbms"
)

// abortPatience is how long a GGSN is asked to let go of what we have ended.
const abortPatience = 24 * time.Hour

// A node is a GGSN in a bearer's list of downstream nodes. That of an external service has only an address.
type node struct {
	bearer *bearer
	gmbSession
	address netip.Addr
	// asked is the session that it may have been told to start, and refused one that it would not.
	asked, refused uint64
	started        bool

	// resting says that its last request has failed, and that the next waits for the timer.
	busy, resting, gone bool
	retry               engine.Timer
}

// A gmbSession is one that a GGSN opened, or that we did for a broadcast.
type gmbSession struct {
	id     string
	client edge.Client
}

func (b *bearer) downstream() (list []netip.Addr) {
	for _, n := range b.nodes {
		if n.address.IsValid() && !slices.Contains(list, n.address) {
			list = append(list, n.address)
		}
	}
	return list
}

func (b *bearer) nodeOf(host string, address netip.Addr) *node {
	for _, n := range b.nodes {
		if b.def.External && n.address == address || !b.def.External && strings.EqualFold(n.client.Host, host) {
			return n
		}
	}
	return nil
}

// addressOf is the one that the catalog gives a GGSN, or else the one that it has connected from.
func (b *bearer) addressOf(host string) netip.Addr {
	for _, g := range b.def.GGSNs {
		if strings.EqualFold(g.Host, host) && g.Address.IsValid() {
			return g.Address
		}
	}
	return b.bmsc.addresses[strings.ToLower(host)]
}

func (b *bearer) addNode(n *node) {
	n.bearer, b.nodes = b, append(b.nodes, n)
	if n.id != "" {
		b.bmsc.registrations[n.id] = n
	}
}

func (n *node) remove(tx *engine.Tx) {
	b := n.bearer
	n.gone, b.nodes = true, slices.DeleteFunc(b.nodes, func(other *node) bool { return other == n })
	tx.Cancel(&n.retry)
	b.bmsc.forget(tx, n.id)
	b.touch()
}

// register is an MBMS Registration Request. A GGSN that registers again has lost the earlier one.
func (b *bearer) register(tx *engine.Tx, session gmbSession, address netip.Addr) error {
	earlier := b.nodeOf(session.client.Host, address)
	switch {
	case b.ending:
		return rejected(fmt.Sprintf("service %s is being terminated", b.def.Name))
	case earlier != nil && b.def.External:
		return nil
	case earlier != nil:
		earlier.remove(tx)
	case len(b.nodes) >= mbms.MaxNodes:
		return conflict("a service may have %d downstream nodes", mbms.MaxNodes)
	}
	b.addNode(&node{gmbSession: session, address: address})
	b.nodesChanged(tx, b.bmsc.Triggers.Provider.Registration)
	return nil
}

// deregister is a Deregistration Request from the GGSN, or its loss.
func (n *node) deregister(tx *engine.Tx) {
	if b := n.bearer; b.ending {
		n.deregistered(tx)
	} else {
		n.remove(tx)
		b.nodesChanged(tx, b.bmsc.Triggers.Provider.Registration)
	}
}

// deregistered is a Deregistration Response. The last one makes the Stop, in [bearer.drive].
func (n *node) deregistered(tx *engine.Tx) {
	b := n.bearer
	n.remove(tx)
	if b.nodesChanged(tx, len(b.nodes) > 0 && b.bmsc.Triggers.Provider.DeregistrationResponse); n.client.Host != "" {
		b.announce(tx, event{kind: nodeDeregistered, host: n.client.Host})
	}
}

// followCatalog gives a broadcast the nodes that the operator has declared (§5.2.2.1.4).
func (b *bearer) followCatalog(tx *engine.Tx) {
	if b.isMulticast() || b.retired {
		return
	}
	before := b.downstream()
	for _, n := range slices.Clone(b.nodes) {
		if !slices.ContainsFunc(b.def.GGSNs, func(g catalog.GGSN) bool { return b.nodeOf(g.Host, g.Address) == n }) {
			n.dismiss(tx)
		}
	}
	for _, g := range b.def.GGSNs {
		n := b.nodeOf(g.Host, g.Address)
		if n == nil {
			if n = new(node); !b.def.External {
				n.gmbSession = gmbSession{b.bmsc.newSession(), edge.Client{Host: g.Host, Via: g.Host}}
			}
			b.addNode(n)
			b.touch()
		}
		if address := cmp.Or(g.Address, b.addressOf(g.Host), n.address); address != n.address {
			n.address = address
			b.touch()
		}
	}
	if !slices.Equal(before, b.downstream()) {
		b.nodesChanged(tx, b.bmsc.Triggers.Provider.Registration)
	}
	b.drive(tx)
}

// dismiss takes a broadcast's node off the list, and leaves its stop to the outbox.
func (n *node) dismiss(tx *engine.Tx) {
	if n.remove(tx); n.asked != 0 {
		n.bearer.bmsc.Edge.Post(tx, n.destination(), n.reauthorization(avp.MBMSStartStopIndicationStop), abortPatience)
	}
}

func (n *node) destination() edge.Client {
	if n.bearer.isMulticast() {
		return n.client
	}
	return n.bearer.bmsc.Edge.Neighbour(n.client.Host)
}

// wanted is the session that the GGSNs should have, or zero.
func (b *bearer) wanted() uint64 {
	if b.phase == Starting || b.phase == Running {
		return b.number
	}
	return 0
}

// drive sends the one request that takes the GGSN nearer to what it should have.
func (n *node) drive(tx *engine.Tx) {
	b := n.bearer
	switch wanted := b.wanted(); {
	case n.busy || n.resting || b.def.External:
	case b.ending && b.isMulticast():
		n.send(tx, b.bmsc.abortion(n.gmbSession), n.aborted)
	case n.asked != 0 && n.asked != wanted:
		n.send(tx, n.reauthorization(avp.MBMSStartStopIndicationStop), n.stopAnswered)
	case wanted != 0 && !n.started && n.refused != wanted:
		again := n.asked == wanted
		n.asked = wanted
		b.touch()
		n.send(tx, n.reauthorization(avp.MBMSStartStopIndicationStart), func(tx *engine.Tx, answer diameter.Message, err error) {
			n.startAnswered(tx, again, answer, err)
		})
	}
}

func (n *node) send(tx *engine.Tx, request diameter.Typed, then func(*engine.Tx, diameter.Message, error)) {
	s, to := n.bearer.bmsc, n.destination()
	n.busy = true
	tx.Go(func(ctx context.Context) {
		answer, err := s.Edge.Ask(ctx, to, request, s.AnswerTimeout)
		if ctx.Err() != nil {
			return
		}
		s.decide(func(tx *engine.Tx) {
			if n.busy = false; n.gone {
				return
			}
			if then(tx, answer, err); err != nil && !n.gone {
				n.rest(tx)
			}
			n.bearer.touch()
			n.bearer.drive(tx)
		})
	})
}

func (n *node) rest(tx *engine.Tx) {
	s := n.bearer.bmsc
	n.resting = true
	tx.Schedule(&n.retry, tx.Now.Add(s.AnswerTimeout), s.whole(func(tx *engine.Tx) {
		n.resting = false
		n.bearer.drive(tx)
	}))
}

// wake drives the bearer with every node, since something is new.
func (b *bearer) wake(tx *engine.Tx) {
	for _, n := range b.nodes {
		n.resting = false
		tx.Cancel(&n.retry)
	}
	b.drive(tx)
}

func (n *node) startAnswered(tx *engine.Tx, again bool, answer diameter.Message, err error) {
	b := n.bearer
	switch result := avp.ResultOf(answer); {
	case err != nil:
		if b.trouble = fmt.Sprintf("%s: %v", n.client.Host, err); errors.Is(err, peer.ErrNoRoute) && !again {
			n.asked = 0
		}
		return
	case result == avp.ResultSuccess, again && result == avp.ResultMBMSStartIndication: // it has the first copy
		if n.started = true; b.phase == Starting && n.asked == b.number {
			b.trouble = ""
			b.started(tx)
		}
		b.bmsc.meet(tx, edge.Client{Host: n.client.Host, Via: n.client.Via, StateID: avp.Uint32(answer.Body, avp.KeyOriginStateID)})
		return
	case result == avp.ResultUnknownSessionID && b.isMulticast(): // it has lost its state, with its UE contexts
		n.deregister(tx)
		b.announce(tx, event{kind: nodeRestarted, host: n.client.Host})
	}
	n.asked, n.refused = 0, n.asked
	b.trouble = fmt.Sprintf("%s refused the session start: %s", n.client.Host, edge.Verdict(answer))
	b.bmsc.Edge.Inform(tx, "MBMS session start refused", "service", b.def.Name, "reason", b.trouble)
	if b.phase == Starting && len(b.nodes) > 0 && !slices.ContainsFunc(b.nodes, func(n *node) bool { return n.refused != b.number }) {
		b.setPhase(Idle)
	}
}

// stopAnswered takes any answer, since a GGSN that refuses has no session to stop.
func (n *node) stopAnswered(tx *engine.Tx, _ diameter.Message, err error) {
	if b := n.bearer; err == nil {
		if b.phase == Stopping && n.asked == b.number {
			b.stopped(tx)
		}
		n.asked, n.started = 0, false
	}
}

func (n *node) aborted(tx *engine.Tx, _ diameter.Message, err error) {
	if s := n.bearer.bmsc; err != nil {
		s.Edge.Post(tx, n.client, s.abortion(n.gmbSession), abortPatience)
	}
	n.deregistered(tx)
}

func (s *BMSC) abortion(session gmbSession) *gmb.ASR {
	return &gmb.ASR{
		SessionID: session.id, OriginHost: s.Edge.Host, OriginRealm: s.Edge.Realm, DestinationRealm: session.client.Realm,
		DestinationHost: session.client.Host, AuthApplicationID: uint32(gmb.Application),
	}
}

// reauthorization is a Session Start Request or a Session Stop Request (TS 29.061 §17.6.5).
func (n *node) reauthorization(what avp.MBMSStartStopIndication) *gmb.RAR {
	b, to := n.bearer, n.destination()
	rar := &gmb.RAR{
		SessionID: n.id, OriginHost: b.bmsc.Edge.Host, OriginRealm: b.bmsc.Edge.Realm, DestinationRealm: to.Realm, DestinationHost: to.Host,
		AuthApplicationID: uint32(gmb.Application), ReAuthRequestType: avp.ReAuthRequestTypeAuthorizeOnly,
		CalledStationID: edge.Given(b.def.APN), MBMSStartStopIndication: diameter.Some(what), TMGI: diameter.Some(b.service.TMGI),
	}
	if group := b.service.Address; group.Is4() {
		rar.FramedIPAddress = diameter.Some(group)
	} else {
		prefix, _ := group.Prefix(64) // it is an IPv6 address
		rar.FramedIPv6Prefix, rar.FramedInterfaceID = diameter.Some(prefix), diameter.Some(binary.BigEndian.Uint64(group.AsSlice()[8:]))
	}
	if what == avp.MBMSStartStopIndicationStop {
		return rar
	}
	const day = 24 * 60 * 60
	days := (max(b.plan.Duration, 1) - 1) / day // the seconds may be a whole day
	duration := (b.plan.Duration-days*day)<<7 | days
	rar.MBMSSessionDuration = diameter.Some(string([]byte{byte(duration >> 16), byte(duration >> 8), byte(duration)}))
	rar.MBMSServiceArea, rar.MBMSRequiredQoS, rar.MBMSServiceType, rar.MBMS2G3GIndicator = edge.Given(b.service.Areas), edge.Given(b.priority+b.service.QoS), b.service.Type, b.service.Radio
	for _, g := range b.def.GGSNs {
		if !strings.EqualFold(g.Host, to.Host) {
			continue
		}
		for _, sgsn := range g.SGSNs {
			if sgsn.Is4() {
				rar.TGPPSGSNAddress = append(rar.TGPPSGSNAddress, string(sgsn.AsSlice()))
			} else {
				rar.TGPPSGSNIPv6Address = append(rar.TGPPSGSNIPv6Address, string(sgsn.AsSlice()))
			}
		}
	}
	if b.plan.Identity != nil {
		rar.MBMSSessionIdentity, rar.MBMSSessionRepetitionNumber = diameter.Some(b.plan.identity()), diameter.Some("\x00")
	}
	return rar
}
