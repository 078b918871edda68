// Package pcrf serves gateways on Gx (3GPP TS 29.212), and Juniper's routers on
// Gx-Plus with its session recovery. It translates their messages to and from
// the one session of package login, and decides nothing itself.
package pcrf

import (
	"net/netip"
	"slices"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/gx"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/diameter/recovery"
	"github.com/tollgate/tollgate/internal/config"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/juniper"
	"github.com/tollgate/tollgate/internal/login"
)

// A PCRF answers on both applications.
type PCRF struct {
	Edge    *edge.Edge
	Logins  *login.Table
	Juniper config.Juniper
}

// Applications gives the node its handlers.
func (p *PCRF) Applications() []peer.Application {
	vendors := []diameter.VendorID{avp.Vendor3GPP, avp.VendorJuniper}
	return []peer.Application{
		{ID: gx.Application, Vendor: avp.Vendor3GPP, SupportedVendors: vendors,
			Handlers: map[diameter.Command]peer.Handler{gx.CommandCC: p.control, recovery.CommandJSE: p.event}},
		{ID: recovery.Application, Vendor: avp.VendorJuniper, Handlers: map[diameter.Command]peer.Handler{recovery.CommandJSE: p.event}},
	}
}

var ccrs edge.Spares[gx.CCR]

func (p *PCRF) control(r *peer.Request) {
	speaksJuniper := juniper.Spoken(r.Body)
	if speaksJuniper {
		r.Message = p.Juniper.Numbers.In(r.Message)
	}
	ccr := ccrs.Take()
	defer ccrs.Return(ccr)
	if !r.Decode(ccr) {
		return
	}
	caller, ok := p.Edge.Caller(r, edge.Origin{Session: ccr.SessionID, Host: ccr.OriginHost, Realm: ccr.OriginRealm, StateID: ccr.OriginStateID, RouteRecord: ccr.RouteRecord})
	if !ok {
		return
	}
	x := exchangeOf(ccr)
	e := &x.Envelope
	*e = login.Envelope{Session: ccr.SessionID, Dialect: login.Gx, Caller: caller, ID: edge.Identify(r.Message, avp.KeyUserName, avp.KeyFramedIPAddress, avp.KeyNASPortID)}
	if role := p.Edge.Own(caller).Role; role == config.RoleGxPlus || speaksJuniper && role != config.RoleGx {
		e.Dialect = login.GxPlus
	}
	// CCR-N is a login that the router has let in by itself, having had no answer.
	extra := diameter.NewGroup(ccr.Extra...)
	isLocal := avp.Uint32(extra, avp.KeyJuniperProvisioningSource) == uint32(avp.JuniperProvisioningSourceLocal)
	var decision func(*engine.Tx) login.Outcome
	switch kind := ccr.CCRequestType; {
	case kind == avp.CCRequestTypeTermination:
		usage := usageOf(ccr.UsageMonitoringInformation)
		decision = func(tx *engine.Tx) login.Outcome { return p.Logins.Close(tx, e, usage) }
	case kind == avp.CCRequestTypeInitial, isLocal && len(ccr.ChargingRuleReport)+len(ccr.UsageMonitoringInformation) == 0:
		claim := claimOf(ccr, extra)
		decision = func(tx *engine.Tx) login.Outcome { return p.Logins.Open(tx, e, &claim) }
	case kind == avp.CCRequestTypeUpdate:
		news := newsOf(ccr, extra)
		decision = func(tx *engine.Tx) login.Outcome { return p.Logins.Update(tx, e, news) }
	default:
		sent, _ := r.Body.Find(avp.KeyCCRequestType)
		r.Reject(diameter.Errorf(avp.ResultInvalidAVPValue, "Gx has no event requests").Blame(sent))
		return
	}
	p.Logins.Answer(r, e, decision, resultOf, func(o *login.Outcome, to *diameter.Encoder) { p.answer(x, &o.Order, to) })
}

// resultOf has one refusal for Gx-Plus, whose routers retry on any other.
func resultOf(dialect login.Dialect, cause login.Cause, r *peer.Request) diameter.Result {
	isUpdate := avp.Uint32(r.Body, avp.KeyCCRequestType) == uint32(avp.CCRequestTypeUpdate)
	switch {
	case cause == login.UnknownSession && (dialect == login.Gx || isUpdate):
		return avp.ResultUnknownSessionID
	case cause == login.Stranger && dialect == login.Gx:
		return avp.ResultUserUnknown
	default:
		return avp.ResultAuthorizationRejected
	}
}

func addressesOf(ccr *gx.CCR, extra diameter.Group) []netip.Prefix {
	return login.Addresses(ccr.FramedIPAddress, ccr.FramedIPv6Address, ccr.FramedIPv6Prefix, ccr.DelegatedIPv6Prefix, juniper.Prefixes(extra))
}

func claimOf(ccr *gx.CCR, extra diameter.Group) login.Claim {
	circuit := ccr.LogicalAccessID.Or(avp.Text(extra, avp.KeyJuniperAgentCircuitID))
	return login.Claim{
		Identity:  login.NewIdentity(ccr.UserName.Value, ccr.SubscriptionID, ccr.NASPortID.Value, circuit),
		Addresses: addressesOf(ccr, extra), Fixed: ccr.IPCANType.Value == avp.IPCANTypeFBA, Proposal: proposalOf(ccr),
	}
}

// proposalOf keeps only what may have to be given back.
func proposalOf(ccr *gx.CCR) string {
	var e diameter.Encoder
	if rates := ccr.QoSInformation.Value; ccr.QoSInformation.Present {
		(&avp.QoSInformation{APNAggregateMaxBitrateUL: rates.APNAggregateMaxBitrateUL, APNAggregateMaxBitrateDL: rates.APNAggregateMaxBitrateDL}).EncodeAVP(&e)
	}
	if bearer := ccr.DefaultEPSBearerQoS.Value; ccr.DefaultEPSBearerQoS.Present {
		bearer.Extra, bearer.AllocationRetentionPriority.Value.Extra = nil, nil
		bearer.EncodeAVP(&e)
	}
	return string(e.Bytes())
}

func newsOf(ccr *gx.CCR, extra diameter.Group) *login.News {
	news := &login.News{
		Number: diameter.Some(ccr.CCRequestNumber), Rules: reportsOf(ccr.ChargingRuleReport), Usage: usageOf(ccr.UsageMonitoringInformation),
		Gained: addressesOf(ccr, extra), Proposal: proposalOf(ccr),
	}
	if slices.Contains(ccr.EventTrigger, avp.EventTriggerUEIPAddressRelease) && !slices.Contains(ccr.EventTrigger, avp.EventTriggerUEIPAddressAllocate) {
		news.Gained, news.Lost = nil, news.Gained
	}
	return news
}
