package spdf

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/cespare/xxhash/v2"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/diameter/gq"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/config"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/media"
	"github.com/tollgate/tollgate/internal/racf"
)

// racfFor returns the RACF of the first route that fits, or "" for the one in this process.
func (s *SPDF) racfFor(req *racf.Request) string {
	realm := cmp.Or(req.Who.Realm, req.Caller.Rule.AddressRealm, s.AddressRealm)
	for _, route := range s.Config.RACFs {
		covers := func(a catalog.Address) bool {
			own := req.Who.Address(a.Prefix.Addr().Is6())
			return own.Bits() >= a.Prefix.Bits() && a.Prefix.Contains(own.Addr())
		}
		switch {
		case req.Transit || req.Dialect == racf.Rq:
		case !strings.EqualFold(cmp.Or(route.AddressRealm, realm), realm), len(route.Prefixes) > 0 && !slices.ContainsFunc(route.Prefixes, covers):
		case route.Host == config.Local:
			return ""
		default:
			return route.Host
		}
	}
	return ""
}

// newDelegation ends its Session-Id with the AF's, so that an operator can find the one from the other.
func (s *SPDF) newDelegation(host, session string) *delegation {
	id := s.Edge.NewSession() + ";" + session
	return &delegation{host: host, session: strings.ToValidUTF8(id[:min(len(id), edge.MaxSessionID)], "")}
}

// events are all subscribed to, since the session here must follow them whether the AF does or not.
var events = []avp.SpecificAction{avp.SpecificActionIndicationOfReleaseOfBearer, gq.IndicationOfSubscriberDetachment, gq.IndicationOfReservationExpiration}

// aar states the whole of a grant (ES 283 026), so that sending it twice does no
// harm, and the same request undoes a change. It has no lifetime yet.
func (s *SPDF) aar(d *delegation, g *racf.Grant) *gq.AAR {
	to := s.Edge.Neighbour(d.host)
	aar := &gq.AAR{
		SessionID: d.session, AuthApplicationID: uint32(gq.Application), OriginHost: s.Edge.Host, OriginRealm: s.Edge.Realm,
		DestinationRealm: to.Realm, DestinationHost: diameter.Some(to.Host), OriginStateID: diameter.Some(s.Edge.StateID), SpecificAction: events,
		UserName: edge.Given(g.UserName), GloballyUniqueAddress: g.AVP(), ServiceClass: edge.Given(g.ServiceClass), AuthorizationPackageID: g.Packages,
		ReservationPriority: diameter.Optional[avp.ReservationPriority]{Value: g.Priority, Present: g.Priority != 0 && g.Dialect.IsETSI()},
	}
	if g.Dialect.IsETSI() { // on Rx it may change, and on Rq it may not
		aar.AFChargingIdentifier = edge.Given(g.ChargingID)
	} else if d.priority != 0 {
		aar.ReservationPriority = diameter.Some(d.priority)
	}
	if g.Overbooked {
		aar.OverbookingIndicator = diameter.Some(avp.OverbookingIndicatorRequired)
	} else if d.overbooked {
		aar.OverbookingIndicator = diameter.Some(avp.OverbookingIndicatorNotRequired)
	}
	if g.Emergency { // Rq has no word for it, so it goes without the M bit, for the RACFs that know it
		aar.Extra = []diameter.AVP{{Key: avp.KeyServiceURN, Data: "sos"}}
	}
	for _, c := range g.Media.Living() {
		aar.MediaComponentDescription = append(aar.MediaComponentDescription, describe(c.Unforked(), g))
	}
	if len(aar.MediaComponentDescription) == 0 {
		aar.AFApplicationIdentifier = edge.Given(g.Application)
	}
	return aar
}

func describe(c media.Component, g *racf.Grant) avp.MediaComponentDescription {
	d := avp.MediaComponentDescription{
		MediaComponentNumber: c.Number, AFApplicationIdentifier: edge.Given(c.Application), MediaType: c.Type, FlowStatus: c.Status,
		MaxRequestedBandwidthUL: c.Requested.Up, MaxRequestedBandwidthDL: c.Requested.Down, RSBandwidth: c.RS, RRBandwidth: c.RR,
		ReservationClass: c.Class, ReservationPriority: c.Priority, TransportClass: c.TransportClass, MediaAuthorizationContextID: c.Contexts,
	}
	for _, flow := range c.Flows {
		sub := avp.MediaSubComponent{
			FlowNumber: flow.Number, FlowStatus: flow.Status, FlowUsage: flow.Usage, MaxRequestedBandwidthUL: flow.Requested.Up, MaxRequestedBandwidthDL: flow.Requested.Down,
		}
		for _, filter := range c.OnTheLine(flow, g.IPv4, g.IPv6).Filters {
			sub.FlowDescription = append(sub.FlowDescription, filter.String())
		}
		d.MediaSubComponent = append(d.MediaSubComponent, sub)
	}
	return d
}

// digest covers what the RACF keeps of a request.
func (s *SPDF) digest(d *delegation, g *racf.Grant) uint64 {
	aar := s.aar(d, g)
	aar.DestinationRealm = ""
	return max(xxhash.Sum64String(string(diameter.NewMessage(aar).Body)), 1)
}

// withRemovals adds what the RACF may have and the request does not.
func withRemovals(list []avp.MediaComponentDescription, parts []part) []avp.MediaComponentDescription {
	removed := diameter.Some(avp.FlowStatusRemoved)
	for _, p := range parts {
		i := slices.IndexFunc(list, func(c avp.MediaComponentDescription) bool { return c.MediaComponentNumber == p.component })
		switch {
		case i < 0:
			list = append(list, avp.MediaComponentDescription{MediaComponentNumber: p.component, FlowStatus: removed})
		case p.flow.Present && list[i].FlowStatus != removed && !slices.ContainsFunc(list[i].MediaSubComponent, func(f avp.MediaSubComponent) bool { return f.FlowNumber == p.flow.Value }):
			list[i].MediaSubComponent = append(list[i].MediaSubComponent, avp.MediaSubComponent{FlowNumber: p.flow.Value, FlowStatus: removed})
		}
	}
	return list
}

// delegate asks the RACF for a grant. It returns the delegation as it then
// stands, or nil with a refusal. One that is silent refuses with 3002.
func (s *SPDF) delegate(ctx context.Context, d *delegation, g *racf.Grant, req *racf.Request) (*delegation, racf.Outcome) {
	aar := s.aar(d, g)
	aar.MediaComponentDescription, aar.FlowGrouping = withRemovals(aar.MediaComponentDescription, d.parts), req.Grouping
	if g.Dialect.IsETSI() { // Rx has no refresh, so its lifetime is kept here
		aar.AuthorizationLifetime = cmp.Or(req.Lifetime, g.Lifetime)
	}
	to := s.Edge.Neighbour(d.host)
	answer, err := s.Edge.Ask(ctx, to, aar, s.Config.AnswerTimeout)
	if err != nil {
		silence := racf.Refusal(racf.Foreign, fmt.Sprintf("RACF %s: %v", d.host, err))
		silence.Result = avp.ResultUnableToDeliver
		return nil, *silence
	}
	if result := avp.ResultOf(answer); !result.IsSuccess() {
		refusal := racf.Refusal(racf.CauseOf(result), cmp.Or(avp.Text(answer.Body, avp.KeyErrorMessage), "RACF "+d.host+" answers "+edge.Verdict(answer)))
		refusal.Result = cmp.Or(result, avp.ResultUnableToComply)
		return nil, *refusal
	}
	var aaa gq.AAA
	_ = aaa.Decode(answer, dict.Standard().Lenient()) // it has granted, whatever else is amiss
	next := *d
	next.parts, next.sent, next.stateID = partsOf(nil, g), s.digest(d, g), to.StateID
	if len(aaa.SessionBundleID) > 0 {
		next.bundles = aaa.SessionBundleID[:min(len(aaa.SessionBundleID), mostBundles)]
	}
	return &next, racf.Outcome{Lifetime: aaa.AuthorizationLifetime, Grace: aaa.AuthGracePeriod}
}

func isSilence(o *racf.Outcome) bool { return o != nil && o.Result == avp.ResultUnableToDeliver }
