package ocs

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/ledger"
)

// longestWait is the Validity-Time of a service with no credit, after which
// the client asks again even if it missed the RAR.
const longestWait = 5 * time.Minute

// A quota is a session's outstanding grant for one service.
type quota struct {
	serviceKey
	grant ledger.Grant
	// lasts is how long the client may stay silent on it. A call may use all
	// of its seconds, whatever the Validity-Time.
	lasts time.Duration
}

// serve debits every report before it grants, so that what one service gives
// back another can have.
func (o *OCS) serve(tx *engine.Tx, s *session, r *request) []verdict {
	o.touch(tx, s.account)
	verdicts, reported, ranOut := o.blankVerdicts(r), false, [maxServices]bool{}
	for i := range r.services {
		v := &r.services[i]
		if held := s.quotaOf(v.serviceKey); held >= 0 && s.quotas[held].grant.Final {
			ranOut[i] = true
			// RFC 8506 §5.6.4: after a top-up, a client need not say that it asks.
			v.asked.Present = v.asked.Present || s.quotas[held].grant.Units == 0 && !v.hasUsed() && !v.returned
		}
		verdicts[i].fault = o.settle(tx, s, v)
		reported = reported || len(v.used) > 0
	}
	if reported && len(s.account.Bundles) > 0 {
		o.saveAccount(tx, s.account)
	} else if reported { // the money is in the session's record
		o.noteCredit(tx, s.account)
	}
	for i := range r.services {
		switch v := &r.services[i]; {
		case verdicts[i].fault != nil:
		case v.asked.Present:
			verdicts[i] = o.grant(tx, s, v)
		case ranOut[i] && s.quotaOf(v.serviceKey) < 0:
			verdicts[i] = o.park(s, v)
		}
	}
	return verdicts
}

// park keeps a service that is now redirected or restricted waiting for a top-up
// (RFC 8506 §5.6.2).
func (o *OCS) park(s *session, v *service) (outcome verdict) {
	if tariff, fault := o.tariff(v.use(o.planOf(s.subscriber), s.called)); fault == nil && tariff.FinalUnit().FinalUnitAction != avp.FinalUnitActionTerminate {
		wait := min(o.config.ValidityTime, longestWait)
		s.quotas = append(s.quotas, quota{serviceKey: v.serviceKey, grant: ledger.Grant{Final: true}, lasts: wait})
		outcome.ValidityTime = diameter.Some(uint32(wait / time.Second))
	}
	return outcome
}

// quotaOf returns the place of a service's quota, or -1. A client may name a
// service in one message and only its rating group in the next.
func (s *session) quotaOf(key serviceKey) int {
	agree := func(a, b diameter.Optional[uint32]) bool { return a == b || !a.Present || !b.Present }
	near := -1
	for i := range s.quotas {
		q := &s.quotas[i]
		if q.serviceKey == key {
			return i
		}
		if near < 0 && agree(q.ratingGroup, key.ratingGroup) && agree(q.service, key.service) {
			near = i
		}
	}
	return near
}

// settle takes a service's quota back, and debits what was used. A group that
// neither reports nor asks leaves the quota with the client.
func (o *OCS) settle(tx *engine.Tx, s *session, v *service) *diameter.Error {
	var grant ledger.Grant
	if i := s.quotaOf(v.serviceKey); i >= 0 && (len(v.used) > 0 || s.quotas[i].serviceKey == v.serviceKey && (v.asked.Present || v.returned)) {
		grant = s.quotas[i].grant
		v.serviceKey = serviceKey{cmp.Or(v.ratingGroup, s.quotas[i].ratingGroup), cmp.Or(v.service, s.quotas[i].service)}
		s.quotas = slices.Delete(s.quotas, i, i+1)
		s.account.Release(&grant)
	}
	if len(v.used) == 0 {
		return nil
	}
	if grant.Units == 0 {
		tariff, fault := o.tariff(v.use(o.planOf(s.subscriber), s.called))
		if fault != nil {
			return fault
		}
		grant = ledger.Grant{Offer: tariff.Offer(tx.Now, 0), At: tx.Now}
	}
	if v.reportsOtherThan(grant.Unit) {
		return diameter.Errorf(avp.ResultRatingFailed, "tariff %s counts %s, and the report has none, so nothing was debited", grant.Tariff, grant.Unit)
	}
	if excess := s.account.Debit(&s.tab, &grant, v.usage(grant.Unit), uint64(o.config.Overuse), tx.Now); excess > 0 {
		o.edge.Inform(tx, "overuse not debited", "session", s.id, "account", s.account.name, "rating_group", grant.RatingGroup,
			"unit", grant.Unit, "granted", grant.Units, "undebited", excess)
	}
	return nil
}

func (o *OCS) planOf(subscriber string) string {
	if plan, _ := o.catalog.PlanOf(subscriber); plan != nil {
		return plan.Name
	}
	return ""
}

func (o *OCS) tariff(use catalog.Use) (catalog.Rated, *diameter.Error) {
	tariff, ok := o.catalog.Tariff(use)
	if !ok {
		return tariff, diameter.Errorf(avp.ResultRatingFailed, "there is no tariff for %v", use)
	}
	return tariff, nil
}

func (o *OCS) grant(tx *engine.Tx, s *session, v *service) (outcome verdict) {
	switch {
	case s.aborted:
		return verdict{fault: diameter.Errorf(avp.ResultEndUserServiceDenied, "the session was aborted")}
	case len(s.quotas) >= maxServices:
		return verdict{fault: diameter.Errorf(avp.ResultUnableToComply, "a session may hold at most %d quotas", maxServices)}
	}
	tariff, fault := o.tariff(v.use(o.planOf(s.subscriber), s.called))
	if fault != nil {
		return verdict{fault: fault}
	}
	validity := cmp.Or(time.Duration(tariff.ValidityTime)*time.Second, o.config.ValidityTime)
	offer := tariff.Offer(tx.Now, validity)
	if !o.config.TariffTimeChange && offer.Unit != ledger.Seconds {
		offer = offer.Flat()
	}
	asked, fault := v.wanted(&offer)
	if fault != nil {
		return verdict{fault: fault}
	}
	a := s.account
	q := quota{serviceKey: v.serviceKey, grant: a.Grant(&s.tab, offer, asked, tx.Now), lasts: validity}
	if g := &q.grant; g.Units > 0 {
		outcome.describe(g, &tariff.QuotaControl)
		if g.Unit == ledger.Seconds {
			q.lasts = max(q.lasts, time.Duration(g.Units)*time.Second)
		}
	} else {
		validity = min(validity, longestWait)
		outcome.fault = a.noCredit(offer.Tariff, offer.Price+offer.Fee)
		if final := tariff.FinalUnit(); final.FinalUnitAction != avp.FinalUnitActionTerminate {
			outcome.FinalUnitIndication = diameter.Some(final) // RFC 8506 §5.6.2
		}
	}
	outcome.ValidityTime = diameter.Some(uint32(a.Lifetime(&q.grant, validity)))
	s.quotas = append(s.quotas, q)
	return outcome
}

func (a *account) noCredit(tariff string, needed ledger.Amount) *diameter.Error {
	what := "the request"
	if tariff != "" {
		what = "tariff " + tariff
	}
	return diameter.Errorf(avp.ResultCreditLimitReached, "account %s has %v available, and %s needs %v", a.name, a.Available(), what, needed)
}

func (v *verdict) describe(g *ledger.Grant, control *catalog.QuotaControl) {
	v.GrantedServiceUnit = grantedUnits(g.Unit, g.Units)
	if !g.Change.IsZero() && g.Unit != ledger.Seconds { // RFC 8506 §5.1.1: the server can split time itself
		v.GrantedServiceUnit.Value.TariffTimeChange = diameter.Some(g.Change)
	}
	v.QuotaHoldingTime = diameter.Optional[uint32]{Value: uint32(control.HoldingTime), Present: control.HoldingTime > 0}
	for _, trigger := range control.Triggers {
		v.Trigger.Value.TriggerType, v.Trigger.Present = append(v.Trigger.Value.TriggerType, avp.TriggerType(trigger)), true
	}
	if g.Final { // with no threshold, since asking early would bring nothing
		v.FinalUnitIndication = diameter.Some(control.FinalUnit())
		return
	}
	left := uint32(min(g.Units*uint64(control.Threshold)/100, math.MaxUint32))
	threshold := diameter.Optional[uint32]{Value: left, Present: left > 0}
	switch g.Unit {
	case ledger.Octets:
		v.VolumeQuotaThreshold = threshold
	case ledger.Seconds:
		v.TimeQuotaThreshold = threshold
	case ledger.Events:
		v.UnitQuotaThreshold = threshold
	}
}
