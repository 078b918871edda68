package spdf

import (
	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/gq"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/internal/border"
	"github.com/tollgate/tollgate/internal/config"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/media"
	"github.com/tollgate/tollgate/internal/racf"
)

var (
	gqAARs edge.Spares[gq.AAR]
	gqSTRs edge.Spares[gq.STR]
)

func (s *SPDF) gqAAR(r *peer.Request) {
	aar := gqAARs.Take()
	defer gqAARs.Return(aar)
	if !r.Decode(aar) {
		return
	}
	e, ok := s.envelope(r, racf.Gq, edge.Origin{Session: aar.SessionID, Host: aar.OriginHost, Realm: aar.OriginRealm, StateID: aar.OriginStateID, RouteRecord: aar.RouteRecord})
	if !ok {
		return
	}
	address := &aar.GloballyUniqueAddress.Value
	req := racf.Request{
		Envelope: e,
		Who: racf.Identity{
			UserName: aar.UserName.Value,
			Location: racf.LocationOf(address.FramedIPAddress, address.FramedIPv6Prefix, address.AddressRealm.Value),
		},
		Application: aar.AFApplicationIdentifier.Value, ServiceClass: aar.ServiceClass.Value, ChargingID: aar.AFChargingIdentifier.Value,
		Actions: racf.ActionsOf(aar.SpecificAction), Grouping: aar.FlowGrouping, Priority: aar.ReservationPriority,
		Overbooking: aar.OverbookingIndicator, Lifetime: aar.AuthorizationLifetime, Packages: cloned(aar.AuthorizationPackageID),
		Forking: aar.SIPForkingIndication,
		// Gq' has no Service-URN of its own, but a P-CSCF may add that of Rx.
		Emergency: media.IsEmergency(extra(aar.Extra, avp.KeyServiceURN)),
	}
	aar.FlowGrouping = nil // the request keeps it
	req.Transit = req.Who == racf.Identity{} && s.Edge.Own(e.Caller).Role == config.RoleIBCF
	work := newRequest(request{Request: req, wire: r, granted: (*SPDF).gqAAA, news: border.News{Binds: aar.BindingInformation.Present, Latching: aar.LatchingIndication}})
	if work.news.Binds {
		var err error
		if work.inputs, err = gq.Bindings(aar.BindingInformation.Value.BindingInputList); err != nil {
			r.Reject(err)
			return
		}
	}
	s.reserve(work, aar.MediaComponentDescription)
}

func (s *SPDF) gqAAA(req *request, e *diameter.Encoder) {
	aaa := gq.AAA{
		SessionID: req.Session, AuthApplicationID: uint32(gq.Application), OriginHost: s.Edge.Host, OriginRealm: s.Edge.Realm,
		ResultCode: success, AuthorizationLifetime: req.outcome.Lifetime, AuthGracePeriod: req.outcome.Grace,
	}
	if req.outcome.Bundle != 0 {
		aaa.SessionBundleID = []uint32{req.outcome.Bundle}
	}
	if req.news.Binds {
		aaa.BindingInformation = diameter.Some(avp.BindingInformation{
			BindingInputList: gq.BindingList(req.inputs...), BindingOutputList: diameter.Some(gq.BindingList(req.outputs...)),
		})
	}
	aaa.EncodeAVPs(e)
}

func (s *SPDF) gqSTR(r *peer.Request) {
	str := gqSTRs.Take()
	defer gqSTRs.Return(str)
	if r.Decode(str) {
		s.terminate(r, racf.Gq, edge.Origin{Session: str.SessionID, Host: str.OriginHost, Realm: str.OriginRealm, StateID: str.OriginStateID, RouteRecord: str.RouteRecord}, (*SPDF).gqSTA)
	}
}

func (s *SPDF) gqSTA(req *request, e *diameter.Encoder) {
	(&gq.STA{SessionID: req.Session, OriginHost: s.Edge.Host, OriginRealm: s.Edge.Realm, ResultCode: success}).EncodeAVPs(e)
}

func extra(avps []diameter.AVP, key diameter.Key) string {
	for _, a := range avps {
		if a.Key == key {
			return a.Data
		}
	}
	return ""
}
