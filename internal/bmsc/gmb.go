package bmsc

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"net/netip"
	"regexp"
	"slices"
	"strings"
	"unique"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/diameter/gmb"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/internal/config"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/mbms"
	"github.com/tollgate/tollgate/internal/store"
)

const (
	// maxGGSNs bounds what is kept by host, since a pattern lets in any number of names.
	maxGGSNs = 1 << 12
	// maxContextValue bounds each value of a UE's context.
	maxContextValue = 64
)

var operatorIdentifier = regexp.MustCompile(`(?i)\.mnc\d{3}\.mcc\d{3}\.gprs$`)

// Application gives the node its handlers for Gmb.
func (s *BMSC) Application() peer.Application {
	return peer.Application{
		ID: gmb.Application, Vendor: avp.Vendor3GPP, SupportedVendors: []diameter.VendorID{avp.Vendor3GPP},
		Handlers: map[diameter.Command]peer.Handler{
			gmb.CommandAA: s.Edge.Offer(gmb.Application, gmb.CommandAA, s.serveAAR), gmb.CommandST: s.Edge.Offer(gmb.Application, gmb.CommandST, s.serveSTR),
		},
	}
}

// fromGGSN runs a decision for a caller that may be one, and logs a refusal.
func (s *BMSC) fromGGSN(call edge.Call, id string, answer func() diameter.Typed, decision func(*engine.Tx, waiter)) {
	reply := answering(call, answer)
	w := func(err error) {
		if err != nil {
			s.Edge.Log.Info("request refused", "interface", "Gmb", "session", id, "origin", call.Host, "reason", err)
		}
		reply(err)
	}
	if fault := s.Edge.NeedRole(call.Caller, config.RoleGGSN); fault != nil {
		w(fault)
		return
	}
	s.ask(w, func(tx *engine.Tx) {
		s.observe(tx, call.Caller)
		decision(tx, w)
	})
}

// An authorization is an AAR, with its answer.
type authorization struct {
	gmb.AAR
	edge.Call
	answer gmb.AAA
	full   error
}

func (s *BMSC) serveAAR(call edge.Call) {
	r := &authorization{Call: call, full: s.room()}
	if !call.Decode(&r.AAR) {
		return
	}
	r.answer = gmb.AAA{
		SessionID: r.SessionID, AuthApplicationID: uint32(gmb.Application), OriginHost: s.Edge.Host, OriginRealm: s.Edge.Realm,
		ResultCode: diameter.Some(avp.ResultSuccess.Code()),
	}
	s.fromGGSN(call, r.SessionID, func() diameter.Typed { return &r.answer }, func(tx *engine.Tx, w waiter) {
		if err := s.authorize(tx, r, w); err != nil {
			w.tell(tx, err)
		}
	})
}

// authorize tells the AARs apart as TS 29.061 §17.5 does. With no error, it has seen to the waiter.
func (s *BMSC) authorize(tx *engine.Tx, r *authorization, w waiter) error {
	given, err := r.attachment()
	if err != nil {
		return err
	}
	if m := s.contexts[r.SessionID]; m != nil && m.catchUp(tx) {
		return m.reauthorize(tx, r, given, w)
	}
	n := s.registrations[r.SessionID]
	_, ended := tx.Recall(store.Members, r.SessionID)
	hasUser := r.TGPPIMSI.Present || r.CallingStationID.Present
	switch {
	case n != nil && !s.Edge.MayAct(r.Caller, n.client):
		return rejected(r.NotOwner())
	case n != nil:
		r.describe(n.bearer)
		w.tell(tx, nil)
		return nil
	case r.AdditionalMBMSTraceInfo.Present && !ended: // nothing is traced here, and nothing charged
		w.tell(tx, nil)
		return nil
	case ended || !r.group().IsValid() && !hasUser:
		return diameter.Errorf(avp.ResultUnknownSessionID, "there is no such session")
	case r.full != nil:
		return r.full
	}
	b, err := s.bearerFor(r, hasUser)
	if err != nil {
		return err
	}
	r.describe(b)
	given.ggsn = cmp.Or(given.ggsn, b.addressOf(r.Host))
	session := gmbSession{strings.Clone(r.SessionID), unique.Make(r.Client).Value()}
	if hasUser {
		r.isNew(tx)
		user := mbms.User{IMSI: r.TGPPIMSI.Value, MSISDN: r.CallingStationID.Value}
		b.join(tx, application{user: user, attachment: given, session: session, complete: s.SingleAuthorization}, w)
		if m := s.contexts[session.id]; m != nil {
			r.answer.TGPPIMSI = diameter.Some(m.user.IMSI)
		}
		return nil
	}
	if earlier := b.nodeOf(r.Host, given.ggsn); earlier != nil && !s.Edge.MayAct(r.Caller, earlier.client) {
		return rejected(r.NotOwner())
	}
	if err := b.register(tx, session, given.ggsn); err != nil {
		return err
	}
	w.tell(tx, nil) // before the session start that may follow
	s.meet(tx, session.client)
	b.drive(tx)
	return nil
}

// reauthorize is an AAR on a UE's session: a modification, or a copy of an earlier request.
func (m *member) reauthorize(tx *engine.Tx, r *authorization, given attachment, w waiter) error {
	i := slices.IndexFunc(m.sessions, func(session gmbSession) bool { return session.id == r.SessionID })
	switch {
	case !m.bearer.bmsc.Edge.MayAct(r.Caller, m.sessions[i].client):
		return rejected(r.NotOwner())
	case r.TGPPIMSI.Or(m.user.IMSI) != m.user.IMSI:
		return conflict("the Session-Id is in use for another subscriber")
	case m.stage == Removed:
		return rejected(m.reason)
	}
	r.describe(m.bearer)
	var a application
	if r.answer.TGPPIMSI = diameter.Some(m.user.IMSI); !r.AdditionalMBMSTraceInfo.Present && r.isNew(tx) {
		// A modification names no bearer. One that does is the activation, on the session of the authorization.
		a = application{attachment: given, complete: r.group().IsValid()}
	}
	m.proceed(tx, a, w)
	return nil
}

// isNew reports whether no copy of the request has come before, and remembers it.
func (r *authorization) isNew(tx *engine.Tx) bool {
	name := fmt.Sprint("\xff", edge.Identify(r.Message, avp.KeySessionID, avp.KeyRAI, avp.KeyTGPPRATType, avp.KeyTGPPUserLocationInfo))
	_, known := tx.Recall(store.Members, name)
	if !known {
		tx.Remember(store.Members, name, nil)
	}
	return !known
}

func (r *authorization) attachment() (attachment, error) {
	a := attachment{imeisv: r.TGPPIMEISV.Value, Context: mbms.Context{
		PLMN: r.TGPPSGSNMCCMNC.Value, RAT: r.TGPPRATType.Value, RAI: r.RAI.Value, Location: r.TGPPUserLocationInfo.Value, TimeZone: r.TGPPMSTimeZone.Value,
	}}
	if max(len(a.imeisv), len(a.PLMN), len(a.RAT), len(a.RAI), len(a.Location), len(a.TimeZone)) > maxContextValue {
		return a, invalid("a value of the UE's context has more than %d octets", maxContextValue)
	}
	a.ggsn, _ = netip.AddrFromSlice([]byte(cmp.Or(r.TGPPGGSNAddress.Value, r.TGPPGGSNIPv6Address.Value))) // without one, another is found
	return a, nil
}

// group is the IP multicast address.
func (r *authorization) group() netip.Addr {
	if !r.FramedIPv6Prefix.Present || r.FramedIPAddress.Present {
		return r.FramedIPAddress.Value
	}
	octets := r.FramedIPv6Prefix.Value.Addr().As16()
	if r.FramedInterfaceID.Present {
		binary.BigEndian.PutUint64(octets[8:], r.FramedInterfaceID.Value)
	}
	return netip.AddrFrom16(octets)
}

func (r *authorization) apn() string {
	return operatorIdentifier.ReplaceAllString(r.CalledStationID.Value, "")
}

// bearerFor goes by the address and the APN. A UE first asks on the APN that it already
// has, so for one the address will do, and the answer names the right APN.
func (s *BMSC) bearerFor(r *authorization, hasUser bool) (*bearer, error) {
	if !r.group().IsValid() {
		return nil, diameter.Errorf(avp.ResultMissingAVP, "a new session needs the multicast address").Blame(dict.Standard().Example(avp.KeyFramedIPAddress))
	}
	candidates, apn := s.byAddress[r.group()], r.apn()
	if i := slices.IndexFunc(candidates, func(b *bearer) bool { return strings.EqualFold(b.def.APN, apn) }); i >= 0 {
		return candidates[i], nil
	} else if len(candidates) == 1 && (hasUser || apn == "") {
		return candidates[0], nil
	}
	return nil, diameter.Errorf(avp.ResultUnknownMBMSBearerService, "no multicast service has the address %v and the APN %.70q", r.group(), apn)
}

func (r *authorization) describe(b *bearer) {
	r.answer.TMGI, r.answer.RequiredMBMSBearerCapabilities = diameter.Some(b.service.TMGI), edge.Given(b.service.Capabilities)
	if r.CalledStationID.Present && !strings.EqualFold(r.apn(), b.def.APN) {
		r.answer.AlternativeAPN = diameter.Some(b.def.APN)
	}
}

func (s *BMSC) serveSTR(call edge.Call) {
	str := new(gmb.STR)
	if !call.Decode(str) {
		return
	}
	answer := &gmb.STA{SessionID: str.SessionID, ResultCode: avp.ResultSuccess.Code(), OriginHost: s.Edge.Host, OriginRealm: s.Edge.Realm}
	s.fromGGSN(call, str.SessionID, func() diameter.Typed { return answer }, func(tx *engine.Tx, w waiter) {
		w.tell(tx, s.endSession(tx, call.Caller, str))
	})
}

// endSession is a Leave Indication, or a Deregistration Request.
func (s *BMSC) endSession(tx *engine.Tx, caller edge.Caller, str *gmb.STR) error {
	if m := s.contexts[str.SessionID]; m != nil && m.catchUp(tx) {
		i := slices.IndexFunc(m.sessions, func(session gmbSession) bool { return session.id == str.SessionID })
		switch cause := str.TerminationCause; {
		case !s.Edge.MayAct(caller, m.sessions[i].client):
			return rejected(caller.NotOwner())
		case str.AdditionalMBMSTraceInfo.Present:
		case i < len(m.sessions)-1: // the UE context is on the later one
			m.dropSession(tx, i)
		case cause == avp.TerminationCauseLinkBroken || cause == avp.TerminationCauseBadAnswer || cause == avp.TerminationCauseServiceNotProvided:
			m.leave(tx, m.bearer.read(tx.Now), failure)
		default:
			m.leave(tx, m.bearer.read(tx.Now), deactivation)
		}
		return nil
	}
	n := s.registrations[str.SessionID]
	_, ended := tx.Recall(store.Members, str.SessionID)
	switch {
	case n == nil && (ended || str.AdditionalMBMSTraceInfo.Present):
	case n == nil:
		return diameter.Errorf(avp.ResultUnknownSessionID, "there is no such session")
	case !s.Edge.MayAct(caller, n.client):
		return rejected(caller.NotOwner())
	case n.bearer.isMulticast():
		n.deregister(tx)
		n.bearer.drive(tx)
	default: // a broadcast's node stays in the list, and is asked again for the next session
		n.asked, n.started, n.refused = 0, false, n.bearer.number
		n.bearer.touch()
	}
	return nil
}

// forget ends a session on Gmb, and remembers it for the STR or the copy that may follow.
func (s *BMSC) forget(tx *engine.Tx, id string) {
	if id != "" {
		delete(s.contexts, id)
		delete(s.registrations, id)
		tx.Remember(store.Members, id, nil)
	}
}
