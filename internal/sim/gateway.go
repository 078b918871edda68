package sim

import (
	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/ro"
)

// CCR returns a credit-control request of a subscriber, as a gateway sends it.
func (c *Client) CCR(session, subscriber string, kind avp.CCRequestType, number uint32, services ...avp.MultipleServicesCreditControl) *ro.CCR {
	return &ro.CCR{
		SessionID: session, OriginHost: c.Host, OriginRealm: Realm, DestinationRealm: Realm, AuthApplicationID: diameter.Some(uint32(ro.Application)),
		ServiceContextID: diameter.Some("32251@3gpp.org"), CCRequestType: kind, CCRequestNumber: number,
		UserName: diameter.Optional[string]{Value: subscriber, Present: subscriber != ""}, MultipleServicesCreditControl: services,
	}
}

// Octets asks for and reports a rating group's octets. Zero leaves either out.
func Octets(ratingGroup uint32, asked, used uint64) avp.MultipleServicesCreditControl {
	m := avp.MultipleServicesCreditControl{RatingGroup: diameter.Some(ratingGroup)}
	if asked > 0 {
		m.RequestedServiceUnit = diameter.Some(avp.RequestedServiceUnit{CCTotalOctets: diameter.Some(asked)})
	}
	if used > 0 {
		m.UsedServiceUnit = []avp.UsedServiceUnit{{CCTotalOctets: diameter.Some(used)}}
	}
	return m
}
