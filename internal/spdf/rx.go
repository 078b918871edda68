package spdf

import (
	"strings"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/diameter/rx"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/racf"
)

func (s *SPDF) rxAAR(r *peer.Request) {
	var aar rx.AAR
	if !r.Decode(&aar) {
		return
	}
	e, ok := s.envelope(r, racf.Rx, edge.Origin{Session: aar.SessionID, Host: aar.OriginHost, Realm: aar.OriginRealm, StateID: aar.OriginStateID, RouteRecord: aar.RouteRecord})
	if !ok {
		return
	}
	req := &racf.Request{
		Envelope:    e,
		Who:         racf.Identity{Location: racf.LocationOf(aar.FramedIPAddress, aar.FramedIPv6Prefix, aar.IPDomainID.Value)},
		Application: aar.AFApplicationIdentifier.Value, ChargingID: aar.AFChargingIdentifier.Value,
		Actions: racf.ActionsOf(aar.SpecificAction), Priority: aar.ReservationPriority, Lifetime: aar.AuthorizationLifetime,
		Forking:   aar.SIPForkingIndication,
		Emergency: isEmergency(aar.ServiceURN.Value), UpdateOnly: aar.RxRequestType.Value == avp.RxRequestTypeUpdate,
	}
	features := edge.SharedFeatures(aar.SupportedFeatures, featureRel8)
	work := &request{Request: req, wire: r}
	work.granted = func() diameter.Typed {
		return &rx.AAA{
			SessionID: req.Session, AuthApplicationID: uint32(rx.Application), OriginHost: s.Edge.Host, OriginRealm: s.Edge.Realm,
			ResultCode: success, SupportedFeatures: features, AuthorizationLifetime: work.outcome.Lifetime, AuthGracePeriod: work.outcome.Grace,
		}
	}
	s.reserve(work, aar.MediaComponentDescription)
}

func (s *SPDF) rxSTR(r *peer.Request) {
	var str rx.STR
	if r.Decode(&str) {
		s.terminate(r, racf.Rx, edge.Origin{Session: str.SessionID, Host: str.OriginHost, Realm: str.OriginRealm, StateID: str.OriginStateID, RouteRecord: str.RouteRecord},
			&rx.STA{SessionID: str.SessionID, OriginHost: s.Edge.Host, OriginRealm: s.Edge.Realm, ResultCode: success})
	}
}

// isEmergency reports whether a Service-URN is sos or one below it (RFC 5031).
// It should come without "urn:service:", but not every P-CSCF strips that.
func isEmergency(urn string) bool {
	service, _, _ := strings.Cut(strings.TrimPrefix(strings.ToLower(urn), "urn:service:"), ".")
	return service == "sos"
}

// Of Rx's optional features (TS 29.214 §5.4.1), only Rel8 is served.
const featureRel8 = 1 << 0
