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

func (s *SPDF) gqAAR(r *peer.Request) {
	var aar gq.AAR
	if !r.Decode(&aar) {
		return
	}
	e, ok := s.envelope(r, racf.Gq, edge.Origin{Session: aar.SessionID, Host: aar.OriginHost, Realm: aar.OriginRealm, StateID: aar.OriginStateID, RouteRecord: aar.RouteRecord})
	if !ok {
		return
	}
	address := &aar.GloballyUniqueAddress.Value
	req := &racf.Request{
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
	req.Transit = req.Who == racf.Identity{} && s.Edge.Own(e.Caller).Role == config.RoleIBCF
	work := &request{Request: req, wire: r, news: border.News{Binds: aar.BindingInformation.Present, Latching: aar.LatchingIndication}}
	if work.news.Binds {
		var err error
		if work.inputs, err = gq.Bindings(aar.BindingInformation.Value.BindingInputList); err != nil {
			r.Reject(err)
			return
		}
	}
	work.granted = func() diameter.Typed {
		aaa := &gq.AAA{
			SessionID: req.Session, AuthApplicationID: uint32(gq.Application), OriginHost: s.Edge.Host, OriginRealm: s.Edge.Realm,
			ResultCode: success, AuthorizationLifetime: work.outcome.Lifetime, AuthGracePeriod: work.outcome.Grace,
		}
		if work.outcome.Bundle != 0 {
			aaa.SessionBundleID = []uint32{work.outcome.Bundle}
		}
		if work.news.Binds {
			aaa.BindingInformation = diameter.Some(avp.BindingInformation{
				BindingInputList: gq.BindingList(work.inputs...), BindingOutputList: diameter.Some(gq.BindingList(work.outputs...)),
			})
		}
		return aaa
	}
	s.reserve(work, aar.MediaComponentDescription)
}

func (s *SPDF) gqSTR(r *peer.Request) {
	var str gq.STR
	if r.Decode(&str) {
		s.terminate(r, racf.Gq, edge.Origin{Session: str.SessionID, Host: str.OriginHost, Realm: str.OriginRealm, StateID: str.OriginStateID, RouteRecord: str.RouteRecord},
			&gq.STA{SessionID: str.SessionID, OriginHost: s.Edge.Host, OriginRealm: s.Edge.Realm, ResultCode: success})
	}
}

func extra(avps []diameter.AVP, key diameter.Key) string {
	for _, a := range avps {
		if a.Key == key {
			return a.Data
		}
	}
	return ""
}
