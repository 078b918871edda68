package ocs

import (
	"cmp"
	"slices"
	"time"

	"github.com/cespare/xxhash/v2"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/diameter/ro"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/ledger"
)

// maxServices bounds the services of one request, and those of one session.
const maxServices = 64

// A request is a CCR, with its two forms made one.
type request struct {
	ro.CCR
	caller edge.Caller
	id     edge.RequestID
	called string
	// subject is told whom it is about, once that is known.
	subject *string
	// single says that the one service is at command level.
	single   bool
	services []service
}

// A serviceKey tells a session's quotas apart.
type serviceKey struct{ ratingGroup, service diameter.Optional[uint32] }

// A service is what a request says about one quota.
type service struct {
	serviceKey
	// identifiers are all of its Service-Identifiers, to be echoed.
	identifiers []uint32
	asked       diameter.Optional[avp.RequestedServiceUnit]
	used        []avp.UsedServiceUnit
	// returned says that the client has given the quota up.
	returned bool
	reported time.Time
}

// gather sets all but the CCR, which it reads.
func (r *request) gather(m diameter.Message, caller edge.Caller, subject *string) *diameter.Error {
	r.caller, r.subject, r.id, r.single, r.services = caller, subject, 0, false, r.services[:0]
	if r.CCRequestType == avp.CCRequestTypeInitial {
		r.id = edge.Identify(m)
	}
	if len(r.MultipleServicesCreditControl) > maxServices {
		return diameter.Errorf(avp.ResultUnableToComply, "a request may have at most %d Multiple-Services-Credit-Control", maxServices)
	}
	isEvent := r.CCRequestType == avp.CCRequestTypeEvent
	if isEvent && !r.RequestedAction.Present {
		return diameter.Errorf(avp.ResultMissingAVP, "an event needs Requested-Action").Blame(dict.Standard().Example(avp.KeyRequestedAction))
	}
	for i := range r.MultipleServicesCreditControl {
		r.add(&r.MultipleServicesCreditControl[i], isEvent)
	}
	if len(r.services) == 0 && (isEvent || r.RequestedServiceUnit.Present || len(r.UsedServiceUnit) > 0) {
		r.single, r.services = true, append(r.services, service{serviceKey: serviceKey{r.RatingGroup, r.ServiceIdentifier}, asked: r.RequestedServiceUnit, used: r.UsedServiceUnit})
	}
	for i := range r.services {
		r.services[i].reported = r.EventTimestamp.Value
	}
	information := r.ServiceInformation.Value
	r.called = catalog.Number(avp.Text(diameter.Group(avp.Text(information, avp.KeyIMSInformation)), avp.KeyCalledPartyAddress))
	for a := range information.All() {
		if id := diameter.Group(a.Data); a.Key == avp.KeySubscriptionID {
			r.SubscriptionID = append(r.SubscriptionID, avp.SubscriptionID{
				SubscriptionIDType: avp.SubscriptionIDType(avp.Uint32(id, avp.KeySubscriptionIDType)), SubscriptionIDData: avp.Text(id, avp.KeySubscriptionIDData),
			})
		}
	}
	return nil
}

// add joins groups that are about one quota. Each group of an event is a
// purchase of its own.
func (r *request) add(m *avp.MultipleServicesCreditControl, isEvent bool) {
	next := service{serviceKey: serviceKey{ratingGroup: m.RatingGroup}, identifiers: m.ServiceIdentifier, asked: m.RequestedServiceUnit, used: m.UsedServiceUnit}
	if len(m.ServiceIdentifier) > 0 {
		next.service = diameter.Some(m.ServiceIdentifier[0])
	} else if !m.RatingGroup.Present {
		next.service = r.ServiceIdentifier
	}
	next.returned = slices.Contains(m.ReportingReason, avp.ReportingReasonFinal) || slices.Contains(m.ReportingReason, avp.ReportingReasonHoldingTime)
	// Some clients open with a bare rating group, and expect a grant.
	next.asked.Present = next.asked.Present || r.CCRequestType == avp.CCRequestTypeInitial
	for i := range next.used {
		next.used[i].TariffChangeUsage = cmp.Or(next.used[i].TariffChangeUsage, m.TariffChangeUsage)
	}
	i := slices.IndexFunc(r.services, func(s service) bool { return s.serviceKey == next.serviceKey })
	if i < 0 || isEvent {
		r.services = append(r.services, next)
		return
	}
	if r.services[i].used = append(slices.Clip(r.services[i].used), next.used...); next.asked.Present {
		r.services[i].asked = next.asked
	}
}

// counts are the units of a Requested- or Used-Service-Unit.
type counts struct{ octets, seconds, events uint64 }

func countsOf(seconds diameter.Optional[uint32], total, in, out, events diameter.Optional[uint64]) counts {
	return counts{octets: cmp.Or(total.Value, ledger.Sum(in.Value, out.Value)), seconds: uint64(seconds.Value), events: events.Value}
}

func usedCounts(u *avp.UsedServiceUnit) counts {
	return countsOf(u.CCTime, u.CCTotalOctets, u.CCInputOctets, u.CCOutputOctets, u.CCServiceSpecificUnits)
}

func (s *service) askedCounts() counts {
	u := &s.asked.Value
	return countsOf(u.CCTime, u.CCTotalOctets, u.CCInputOctets, u.CCOutputOctets, u.CCServiceSpecificUnits)
}

func (c counts) of(unit ledger.Unit) uint64 {
	switch unit {
	case ledger.Octets:
		return c.octets
	case ledger.Seconds:
		return c.seconds
	default:
		return c.events
	}
}

// unit is the one that has a count, if just one has.
func (c counts) unit() ledger.Unit {
	switch c {
	case counts{}:
		return ""
	case counts{octets: c.octets}:
		return ledger.Octets
	case counts{seconds: c.seconds}:
		return ledger.Seconds
	case counts{events: c.events}:
		return ledger.Events
	default:
		return ""
	}
}

func (s *service) usage(unit ledger.Unit) (u ledger.Usage) {
	u.At = s.reported
	for i := range s.used {
		side := &u.Unplaced
		switch s.used[i].TariffChangeUsage {
		case diameter.Some(avp.TariffChangeUsageBefore):
			side = &u.Before
		case diameter.Some(avp.TariffChangeUsageAfter):
			side = &u.After
		}
		*side = ledger.Sum(*side, usedCounts(&s.used[i]).of(unit))
	}
	return u
}

// reportsOtherThan reports whether something was used, and all of it in other units.
func (s *service) reportsOtherThan(unit ledger.Unit) bool {
	return s.hasUsed() && !slices.ContainsFunc(s.used, func(u avp.UsedServiceUnit) bool {
		return unit == ledger.Octets && (u.CCTotalOctets.Present || u.CCInputOctets.Present || u.CCOutputOctets.Present) ||
			unit == ledger.Seconds && u.CCTime.Present || unit == ledger.Events && u.CCServiceSpecificUnits.Present
	})
}

func (s *service) hasUsed() bool {
	return slices.ContainsFunc(s.used, func(u avp.UsedServiceUnit) bool { return usedCounts(&u) != counts{} })
}

// purpose digests whom and what an event is for.
func (r *request) purpose() edge.RequestID {
	var e diameter.Encoder
	(&ro.CCR{UserName: r.UserName, SubscriptionID: r.SubscriptionID, RequestedServiceUnit: r.RequestedServiceUnit, MultipleServicesCreditControl: r.MultipleServicesCreditControl}).EncodeAVPs(&e)
	return edge.RequestID(xxhash.Sum64(e.Bytes()))
}

func (s *service) use(plan, called string) catalog.Use {
	unit := s.askedCounts().unit()
	if unit == "" && len(s.used) > 0 {
		unit = usedCounts(&s.used[0]).unit()
	}
	return catalog.Use{RatingGroup: s.ratingGroup, Service: s.service, Plan: plan, Called: called, Unit: unit}
}

// wanted returns how many of an offer's units are asked for. An empty request
// gets the default grant.
func (s *service) wanted(o *ledger.Offer) (uint64, *diameter.Error) {
	asked := s.askedCounts()
	if asked.of(o.Unit) == 0 && (asked != counts{} || s.asked.Value.CCMoney.Present) {
		return 0, diameter.Errorf(avp.ResultRatingFailed, "tariff %s counts %s, and the request asks for something else", o.Tariff, o.Unit)
	}
	return cmp.Or(asked.of(o.Unit), o.DefaultGrant), nil
}

func (r *request) identify(c *catalog.Catalog) (*catalog.Subscriber, *diameter.Error) {
	switch found, err := c.Claimed(r.UserName.Value, r.SubscriptionID); {
	case err != nil:
		return nil, diameter.Errorf(avp.ResultUserUnknown, "%v", err)
	case found != nil:
		*r.subject = found.Name
		return found, nil
	case len(r.SubscriptionID) > 0:
		return nil, diameter.Errorf(avp.ResultUserUnknown, "no subscriber has the %v %.100q, or another identity of the request",
			r.SubscriptionID[0].SubscriptionIDType, r.SubscriptionID[0].SubscriptionIDData)
	case r.UserName.Present:
		return nil, diameter.Errorf(avp.ResultUserUnknown, "there is no subscriber %.100q", r.UserName.Value)
	default:
		return nil, diameter.Errorf(avp.ResultUserUnknown, "the request has neither Subscription-Id nor User-Name")
	}
}
