package router

import (
	"maps"
	"slices"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/diameter/recovery"
	"github.com/tollgate/tollgate/internal/edge"
)

// pageOctets keeps JSDA well within the 64 KiB that servers take.
const pageOctets = 32 << 10

func (r *Router) tell(event avp.JuniperEventType) {
	jser := &recovery.JSER{
		SessionID: edge.Given(r.newID()), AuthApplicationID: diameter.Some(uint32(recovery.Application)), OriginHost: r.config.Host, OriginRealm: r.config.Realm,
		DestinationRealm: edge.Given(r.config.ServerRealm), OriginStateID: diameter.Some(r.stateID), JuniperEventType: diameter.Some(event),
	}
	r.add(r.control, &job{
		build:  func(int) diameter.Typed { return jser },
		handle: func(answer diameter.Message) bool { return avp.ResultOf(answer) == avp.ResultSuccess },
	})
}

func (r *Router) discover(request *peer.Request) {
	var jsdr recovery.JSDR
	if request.Message = r.config.Numbers.In(request.Message); !request.Decode(&jsdr) {
		return
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	jsda := &recovery.JSDA{SessionID: jsdr.SessionID, ResultCode: avp.ResultSuccess.Code(), OriginHost: r.config.Host, OriginRealm: r.config.Realm}
	asked := jsdr.JuniperDiscoveryDescriptor.Value
	ids := []string{asked.JuniperStringA.Value}
	switch asked.JuniperDiscoveryType.Or(avp.JuniperDiscoveryTypeBulk) {
	case avp.JuniperDiscoveryTypeExact:
	case avp.JuniperDiscoveryTypeBulk:
		if ids[0] == "" || r.listing == nil {
			r.listing = slices.Sorted(maps.Keys(r.sessions))
		}
		next, _ := slices.BinarySearch(r.listing, ids[0]+"\x00")
		ids = r.listing[next:]
	default:
		ids, r.listing = nil, nil
	}
	var size diameter.Encoder
	for _, id := range ids {
		if len(size.Bytes()) > pageOctets || diameter.Some(uint32(len(jsda.JuniperProvisioningDescriptor))) == asked.JuniperUnsigned32A {
			jsda.ResultCode = avp.ResultLimitedSuccess.Code()
			break
		}
		if s := r.sessions[id]; s != nil && !s.leaving {
			d := s.descriptor()
			d.EncodeAVP(&size)
			jsda.JuniperProvisioningDescriptor = append(jsda.JuniperProvisioningDescriptor, d)
		}
	}
	request.Answer(r.config.Numbers.Out(jsda))
}

func (s *session) descriptor() avp.JuniperProvisioningDescriptor {
	d := avp.JuniperProvisioningDescriptor{
		SessionID: edge.Given(s.id), JuniperProvisioningSource: diameter.Some(avp.JuniperProvisioningSourceRemote),
		UserName: edge.Given(s.Name), NASPortID: edge.Given(s.Port), JuniperAgentCircuitID: edge.Given(s.Circuit),
		ChargingRuleReport: []avp.ChargingRuleReport{{ChargingRuleName: slices.Sorted(maps.Keys(s.rules)), PCCRuleStatus: diameter.Some(avp.PCCRuleStatusActive)}},
	}
	if d.FramedIPAddress, d.FramedIPv6Prefix, d.DelegatedIPv6Prefix = s.framed(); s.local {
		d.JuniperProvisioningSource.Value = avp.JuniperProvisioningSourceLocal
	}
	return d
}
