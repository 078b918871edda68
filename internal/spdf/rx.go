package spdf

import (
	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/diameter/rx"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/media"
	"github.com/tollgate/tollgate/internal/racf"
)

var (
	rxAARs edge.Spares[rx.AAR]
	rxSTRs edge.Spares[rx.STR]
)

func (s *SPDF) rxAAR(r *peer.Request) {
	aar := rxAARs.Take()
	defer rxAARs.Return(aar)
	if !r.Decode(aar) {
		return
	}
	e, ok := s.envelope(r, racf.Rx, edge.Origin{Session: aar.SessionID, Host: aar.OriginHost, Realm: aar.OriginRealm, StateID: aar.OriginStateID, RouteRecord: aar.RouteRecord})
	if !ok {
		return
	}
	req := racf.Request{
		Envelope:    e,
		Who:         racf.Identity{Location: racf.LocationOf(aar.FramedIPAddress, aar.FramedIPv6Prefix, aar.IPDomainID.Value)},
		Application: aar.AFApplicationIdentifier.Value, ChargingID: aar.AFChargingIdentifier.Value,
		Actions: racf.ActionsOf(aar.SpecificAction), Priority: aar.ReservationPriority, Lifetime: aar.AuthorizationLifetime,
		Forking:   aar.SIPForkingIndication,
		Emergency: media.IsEmergency(aar.ServiceURN.Value), UpdateOnly: aar.RxRequestType.Value == avp.RxRequestTypeUpdate,
	}
	s.reserve(newRequest(request{Request: req, wire: r, granted: (*SPDF).rxAAA, features: edge.SharedFeatures(aar.SupportedFeatures, featureRel8)}), aar.MediaComponentDescription)
}

func (s *SPDF) rxAAA(req *request, e *diameter.Encoder) {
	(&rx.AAA{
		SessionID: req.Session, AuthApplicationID: uint32(rx.Application), OriginHost: s.Edge.Host, OriginRealm: s.Edge.Realm,
		ResultCode: success, SupportedFeatures: req.features, AuthorizationLifetime: req.outcome.Lifetime, AuthGracePeriod: req.outcome.Grace,
	}).EncodeAVPs(e)
}

func (s *SPDF) rxSTR(r *peer.Request) {
	str := rxSTRs.Take()
	defer rxSTRs.Return(str)
	if r.Decode(str) {
		s.terminate(r, racf.Rx, edge.Origin{Session: str.SessionID, Host: str.OriginHost, Realm: str.OriginRealm, StateID: str.OriginStateID, RouteRecord: str.RouteRecord}, (*SPDF).rxSTA)
	}
}

func (s *SPDF) rxSTA(req *request, e *diameter.Encoder) {
	(&rx.STA{SessionID: req.Session, OriginHost: s.Edge.Host, OriginRealm: s.Edge.Realm, ResultCode: success}).EncodeAVPs(e)
}

// Of Rx's optional features (TS 29.214 §5.4.1), only Rel8 is served.
const featureRel8 = 1 << 0
