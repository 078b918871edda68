package peer

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net/netip"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/base"
)

// A Peer is what a node told of itself on connecting. It does not change.
type Peer struct {
	Host    string
	Realm   string
	Product string
	// StateID is its Origin-State-Id, or zero.
	StateID uint32
	Address netip.AddrPort
	// Applications are those that both ends may use.
	Applications []diameter.ApplicationID
	// Relay says that it advertised the Relay application.
	Relay bool
	// Dialled says that the node connected to it, and not it to the node.
	Dialled bool
	Since   time.Time

	rule   atomic.Pointer[Rule]
	faults throttle
}

// logs reports whether a fault of one of its requests goes in the log.
func (p *Peer) logs() bool { return p == nil || p.faults.allows() }

// Rule returns the one that lets it in, which [Node.Reconfigure] may replace.
func (p *Peer) Rule() *Rule { return p.rule.Load() }

// awaitCER is the responder's side of RFC 6733 §5.3.
func (c *conn) awaitCER() error {
	m, fault, err := c.firstMessage()
	if err != nil {
		return err
	}
	if m.Command != base.CommandCE || !m.IsRequest() {
		return errors.New("the first message is not a CER") // §5.6.1: it is discarded
	}
	r := c.newRequest(m, time.Now())
	if err = fault; fault == nil {
		err = c.judge(m)
	}
	if err == nil {
		err = c.node.admit(c, func() { r.Answer(c.capabilitiesAnswer()) })
	}
	if refusal, ok := errors.AsType[*diameter.Error](err); ok {
		c.refuse(r, refusal)
	} else if err != nil {
		r.Fail(err)
	}
	return err
}

func (c *conn) firstMessage() (m diameter.Message, fault, err error) {
	timeout := c.node.config.HandshakeTimeout
	defer time.AfterFunc(timeout, func() { c.end(fmt.Errorf("no capabilities exchange within %v", timeout)) }).Stop()
	defer context.AfterFunc(c.node.running, func() { c.end(errStopping) })()
	m, bad, err := c.in.next()
	if err == nil {
		c.observe(m, false)
	}
	switch {
	case c.life.Err() != nil:
		return m, nil, context.Cause(c.life)
	case bad != nil:
		return m, bad, err
	}
	return m, nil, err
}

// judge decides whether the sender of a CER may be a peer.
func (c *conn) judge(m diameter.Message) error {
	var cer base.CER
	// Which rule applies is not known yet, so unknown AVPs are judged later.
	if err := cer.Decode(m, c.node.lenient); err != nil {
		return err
	}
	source := c.remote.Addr()
	rule := c.node.access.Load().admitting(cer.OriginHost, source)
	if rule == nil {
		return diameter.Errorf(avp.ResultUnknownPeer, "%q from %v is not a configured peer", cer.OriginHost, source)
	}
	if err := c.meet(&cer, rule); err != nil {
		return err
	}
	return cer.Decode(m, c.dict())
}

// meet checks a peer's capabilities, from CER or CEA, against its rule.
func (c *conn) meet(offer *base.CER, rule *Rule) error {
	secured, isTLS := c.socket.(*tls.Conn)
	switch {
	case isTLS && !certifies(secured, offer.OriginHost):
		return diameter.Errorf(avp.ResultUnknownPeer, "the certificate does not name %q", offer.OriginHost)
	case !isTLS && rule.TLS:
		return diameter.Errorf(avp.ResultNoCommonSecurity, "%q must connect over TLS", offer.OriginHost)
	case !isTLS && len(offer.InbandSecurityID) > 0 && !slices.Contains(offer.InbandSecurityID, avp.InbandSecurityIDNoInbandSecurity):
		return diameter.Errorf(avp.ResultNoCommonSecurity, "TLS starts with the connection, on a tls:// port, and not after CER")
	}
	offered := slices.Concat(offer.AuthApplicationID, offer.AcctApplicationID)
	for _, group := range offer.VendorSpecificApplicationID {
		offered = slices.Concat(offered, group.AuthApplicationID, group.AcctApplicationID)
	}
	peer := &Peer{
		Host: offer.OriginHost, Realm: offer.OriginRealm, Product: offer.ProductName.Value, StateID: offer.OriginStateID.Value,
		Address: c.remote, Dialled: c.dialled != (destination{}), Since: time.Now(),
		Relay: slices.Contains(offered, uint32(diameter.ApplicationRelay)),
	}
	for _, ours := range c.node.config.Applications {
		if rule.allows(ours.ID) && (peer.Relay || slices.Contains(offered, uint32(ours.ID))) {
			peer.Applications = append(peer.Applications, ours.ID)
		}
	}
	if len(peer.Applications) == 0 {
		return diameter.Errorf(avp.ResultNoCommonApplication, "%q offers applications %v, and may use none of them here", offer.OriginHost, offered)
	}
	peer.rule.Store(rule)
	c.peer = peer
	return nil
}

// capabilities lists each application both plainly and under its vendor,
// since Kamailio routes by one form or the other depending on the command.
func (c *conn) capabilities(rule *Rule) *base.CER {
	config := &c.node.config
	offer := &base.CER{
		OriginHost: config.Host, OriginRealm: config.Realm, HostIPAddress: localAddresses(c.socket),
		VendorID: diameter.Some[uint32](0), ProductName: diameter.Some(config.Product), OriginStateID: c.node.stateID(),
	}
	for _, application := range config.Applications {
		if !rule.allows(application.ID) {
			continue
		}
		id := []uint32{uint32(application.ID)}
		group := avp.VendorSpecificApplicationID{VendorID: []uint32{uint32(application.Vendor)}}
		if application.Accounting {
			offer.AcctApplicationID, group.AcctApplicationID = append(offer.AcctApplicationID, id...), id
		} else {
			offer.AuthApplicationID, group.AuthApplicationID = append(offer.AuthApplicationID, id...), id
		}
		if application.Vendor != 0 {
			offer.VendorSpecificApplicationID = append(offer.VendorSpecificApplicationID, group)
		}
		for _, vendor := range application.SupportedVendors {
			if !slices.Contains(offer.SupportedVendorID, uint32(vendor)) {
				offer.SupportedVendorID = append(offer.SupportedVendorID, uint32(vendor))
			}
		}
	}
	return offer
}

func (c *conn) capabilitiesAnswer() *base.CEA {
	offer := c.capabilities(c.peer.Rule())
	return &base.CEA{
		ResultCode: avp.ResultSuccess.Code(), OriginHost: offer.OriginHost, OriginRealm: offer.OriginRealm,
		HostIPAddress: offer.HostIPAddress, VendorID: offer.VendorID, ProductName: offer.ProductName, OriginStateID: offer.OriginStateID,
		SupportedVendorID: offer.SupportedVendorID, AuthApplicationID: offer.AuthApplicationID,
		AcctApplicationID: offer.AcctApplicationID, VendorSpecificApplicationID: offer.VendorSpecificApplicationID,
	}
}

// refuse answers a CER with a whole CEA, as peers parse it whatever the result.
func (c *conn) refuse(r *Request, refusal *diameter.Error) {
	config := &c.node.config
	cea := base.CEA{
		ResultCode: refusal.Result.Code(), OriginHost: config.Host, OriginRealm: config.Realm, HostIPAddress: localAddresses(c.socket),
		VendorID: diameter.Some[uint32](0), ProductName: diameter.Some(config.Product), ErrorMessage: diameter.Some(clip(refusal.Reason)),
		FailedAVP: diameter.Optional[diameter.Group]{Value: refusal.Failed, Present: refusal.Failed != ""},
	}
	header := r.Header.Answer()
	if refusal.Result.IsProtocolError() {
		header.Flags |= diameter.FlagError
	}
	r.send(header, cea.EncodeAVPs)
}

// repeatCapabilities answers a CER on an open connection. It changes nothing (§5.6).
func (c *conn) repeatCapabilities(r *Request) {
	var cer base.CER
	switch {
	case !r.Decode(&cer):
	case strings.EqualFold(cer.OriginHost, c.peer.Host):
		r.Answer(c.capabilitiesAnswer())
	default:
		c.refuse(r, diameter.Errorf(avp.ResultUnableToComply, "this connection belongs to %s", c.peer.Host))
	}
}

// sendCER is the initiator's side of RFC 6733 §5.3.
func (c *conn) sendCER(rule *Rule) error {
	c.post(c.node.newMessage(c.capabilities(rule)), waiter{})
	m, fault, err := c.firstMessage()
	if err := errors.Join(fault, err); err != nil {
		return err
	}
	if m.Command != base.CommandCE || m.IsRequest() {
		return errors.New("the first message is not a CEA")
	}
	if result := avp.ResultOf(m); !result.IsSuccess() {
		return fmt.Errorf("refused with %v %s: %q", result, c.dict().ResultName(result), clip(avp.Text(m.Body, avp.KeyErrorMessage)))
	}
	// A CEA tells the same as a CER, and what it adds lands in Extra.
	var offer base.CER
	if err := offer.Decode(m, c.node.lenient); err != nil {
		return err
	}
	if !Match(rule.Host, offer.OriginHost) {
		return fmt.Errorf("the node at that address is %q, not %s", offer.OriginHost, rule.Host)
	}
	return c.meet(&offer, rule)
}
