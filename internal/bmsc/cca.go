package bmsc

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/diameter/ro"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/store"
)

const (
	longestRetry = 30 * time.Second
	// creditPatience is how long usage waits for its OCS. A debit that may have arrived
	// is repeated only while a server must know it for a copy (RFC 6733 §3).
	creditPatience = 7 * 24 * time.Hour
	debitPatience  = 4 * time.Minute
	// maxReopened bounds how often in a row a session that the OCS has lost is opened again.
	maxReopened = 3
)

// A verdict is a CCA, or why there was none.
type verdict struct {
	failure  error
	handling diameter.Optional[avp.CreditControlFailureHandling]
	failover bool
	// control is the service's, with what the command says for it. It is set if the result is success.
	control *avp.MultipleServicesCreditControl
	// result is the command's, or else the service's. With opens, the OCS has a session.
	result diameter.Result
	opens  bool
	words  string
}

func (s *BMSC) judge(answer diameter.Message, err error) *verdict {
	v := &verdict{failure: err, result: avp.ResultOf(answer)}
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		v.failure = fmt.Errorf("no answer came in %v", s.AnswerTimeout)
	case err != nil:
	case answer.Flags&diameter.FlagError != 0:
		v.failure = fmt.Errorf("the answer was %s", edge.Verdict(answer))
	case v.result != avp.ResultSuccess:
		v.words = edge.Verdict(answer)
	default:
		v.opens = true
		v.read(answer, s.lenient)
	}
	return v
}

func (v *verdict) read(answer diameter.Message, known *diameter.Dictionary) {
	var cca ro.CCA
	err := cca.Decode(answer, known)
	v.handling, v.failover = cca.CreditControlFailureHandling, cca.CCSessionFailover.Value == avp.CCSessionFailoverSupported
	if err != nil {
		v.result, v.words = avp.ResultUnableToComply, fmt.Sprintf("with a malformed CCA: %.200q", err)
		return
	}
	if len(cca.MultipleServicesCreditControl) > 0 {
		v.control = &cca.MultipleServicesCreditControl[0]
	} else {
		v.control = &avp.MultipleServicesCreditControl{GrantedServiceUnit: cca.GrantedServiceUnit}
	}
	// Table 6.2.1.2.2 has these two at the top, though the grant is in the group.
	v.control.FinalUnitIndication.Present = v.control.FinalUnitIndication.Present || cca.FinalUnitIndication.Present
	v.control.ValidityTime.Value = cmp.Or(v.control.ValidityTime.Value, cca.ValidityTime.Value)
	if v.result = diameter.Result(v.control.ResultCode.Or(cca.ResultCode)); v.result != avp.ResultSuccess {
		v.words = fmt.Sprintf("%v %s: %.200q", v.result, dict.Standard().ResultName(v.result), cca.ErrorMessage.Value)
	}
}

func (c *credit) answered(tx *engine.Tx, v *verdict) {
	m, r := c.catchUp(tx), c.request
	if c.flying = false; v.failure != nil {
		c.unanswered(tx, v.failure)
		return
	}
	c.request, c.number = nil, c.number+1
	c.handling, c.failover = v.handling.Or(c.handling), c.failover || v.failover
	switch {
	case r.kind == avp.CCRequestTypeEvent:
		c.debited(tx, v)
	case v.result == avp.ResultUnknownSessionID && c.open && !c.denied && c.reopened < maxReopened:
		if c.reopened++; !r.again {
			c.mark -= r.before + r.after
		} else if r.before+r.after > 0 {
			c.warn(tx, "usage may not have been debited", fmt.Sprintf("the OCS has lost the session, and may have had an earlier copy of a report of %d %s", r.before+r.after, c.plan.Unit))
		}
		c.renew(tx)
	case r.renews:
		c.reopened = 0
		c.renew(tx)
	case r.kind == avp.CCRequestTypeTermination:
		if v.result != avp.ResultSuccess && r.before+r.after > 0 {
			c.warn(tx, "the OCS refused the last report of usage", v.words)
		}
		c.drop(tx)
	case v.result == avp.ResultCreditControlNotApplicable && !v.opens:
		c.drop(tx)
	case v.result == avp.ResultCreditControlNotApplicable: // the service is free, and its session is ended
		c.open, c.withheld = true, true
		c.close(tx, c.bearer.read(tx.Now), avp.TerminationCauseLogout)
	default:
		c.open = c.open || v.opens
		if why := c.accept(tx, r, v); why != "" {
			c.denied = true
			c.deny(tx, why)
		}
	}
	if c.review(tx); m != nil && !m.gone && m.stage == Pending {
		m.authorize(tx)
	}
}

// accept takes a grant, or says why there is none.
func (c *credit) accept(tx *engine.Tx, r *request, v *verdict) (denial string) {
	if c.grant = (grant{}); v.result != avp.ResultSuccess {
		return "the OCS answered " + v.words
	}
	control, given := v.control, &v.control.GrantedServiceUnit.Value
	g := grant{change: given.TariffTimeChange.Value, final: control.FinalUnitIndication.Present}
	switch c.plan.Unit {
	case catalog.MeasureOctets:
		g.units, g.threshold = min(cmp.Or(given.CCTotalOctets.Value, given.CCOutputOctets.Value), maxOctets), uint64(control.VolumeQuotaThreshold.Value)
	case catalog.MeasureEvents:
		g.units = min(given.CCServiceSpecificUnits.Value, maxOctets)
	case catalog.MeasureSeconds, catalog.MeasureJoinedSeconds:
		g.units, g.threshold = uint64(min(given.CCTime.Value, math.MaxInt32)), uint64(control.TimeQuotaThreshold.Value)
	}
	if g.units == 0 {
		return fmt.Sprintf("the OCS granted no %s for rating group %d", c.plan.Unit, c.plan.RatingGroup)
	}
	if g.final {
		g.threshold = 0
	}
	if validity := control.ValidityTime.Value; validity > 0 {
		g.expires = second(tx.Now).Add(seconds(validity))
	}
	if !g.change.IsZero() {
		c.bearer.expect(g.change)
	}
	if control.Trigger.Present {
		c.armed = 0
		for _, trigger := range control.Trigger.Value.TriggerType {
			c.armed = c.armed.with(trigger)
		}
	}
	if c.grant = g; r.kind == avp.CCRequestTypeUpdate {
		c.reopened = 0
	}
	return ""
}

// renew goes on under a new Session-Id.
func (c *credit) renew(tx *engine.Tx) {
	s := c.bearer.bmsc
	delete(s.credits, c.id)
	c.id, c.number, c.open, c.grant = s.newSession(), 0, false, grant{units: c.grant.units}
	s.credits[c.id] = c
	c.review(tx)
}

// debited ends an IEC.
func (c *credit) debited(tx *engine.Tx, v *verdict) {
	if v.result == avp.ResultSuccess || v.result == avp.ResultCreditControlNotApplicable {
		c.deliverKey(tx)
	} else if why := "the OCS answered " + v.words; c.key != "" {
		c.waiters.tell(tx, rejected(why))
	} else if c.deny(tx, why); c.memberSerial == 0 {
		c.warn(tx, "a delivery was not debited", v.words)
	}
	c.drop(tx)
}

func (c *credit) deliverKey(tx *engine.Tx) {
	if c.key != "" {
		c.bearer.reportEvent(tx, c.user, "")
		tx.Remember(store.Bearers, c.key, nil)
		delete(c.bearer.bmsc.keys, c.key)
		c.key = ""
		c.waiters.tell(tx, nil)
	}
}

func (c *credit) warn(tx *engine.Tx, message, reason string) {
	details := []any{"service", c.bearer.def.Name, "imsi", c.user.IMSI, "session", c.id, "reason", reason}
	tx.Then(func(error) { c.bearer.bmsc.Edge.Log.Warn(message, details...) })
}

// unanswered follows RFC 8506 §5.7. Whatever becomes of the service, the request is tried again, so that its usage is debited.
func (c *credit) unanswered(tx *engine.Tx, failure error) {
	s, r := c.bearer.bmsc, c.request
	if !r.again && errors.Is(failure, peer.ErrNoRoute) {
		r.left = time.Time{}
	}
	isDebit, waited, patience := r.kind == avp.CCRequestTypeEvent, tx.Now.Sub(r.since), s.AnswerTimeout
	if c.handling == avp.CreditControlFailureHandlingRetryAndTerminate {
		patience *= 2
	}
	pause := min(max(waited, retryTime), longestRetry)
	if waited < patience {
		pause = min(pause, patience-waited)
	} else if c.lapse(tx, failure); c.gone {
		return
	}
	remote := s.Edge.Neighbour(c.server).Via != s.Edge.Host
	if tx.Now.Sub(r.at) > creditPatience || isDebit && remote && !r.left.IsZero() && tx.Now.Sub(r.left) > debitPatience {
		c.warn(tx, "CCR never answered, and given up", failure.Error())
		c.lapse(tx, failure)
		if !c.gone {
			c.drop(tx)
		}
		return
	}
	if len(s.OCS) > 1 && (c.failover || !c.open && (!isDebit || r.left.IsZero())) {
		next := (slices.Index(s.OCS, c.server) + 1) % len(s.OCS)
		if c.server = s.OCS[next]; next > 0 {
			pause = 0
		}
	}
	c.touch()
	tx.Schedule(&c.timer, tx.Now.Add(pause), s.whole(c.enqueue))
}

// lapse applies the failure handling.
func (c *credit) lapse(tx *engine.Tx, failure error) {
	r, m, why := c.request, c.member(), fmt.Sprint("the OCS cannot be reached: ", failure)
	switch {
	case c.handling == avp.CreditControlFailureHandlingContinue:
		if c.deliverKey(tx); m != nil && m.stage == Pending {
			m.authorize(tx)
		}
		return
	case c.key != "":
		c.waiters.tell(tx, diameter.Errorf(avp.ResultUnableToDeliver, "%s; repeat the request with the same id", why))
	case m != nil:
		c.deny(tx, why)
	case c.plan.Mode == catalog.IEC: // it was delivered, and is still to be paid for
		return
	}
	if !c.open && r.left.IsZero() && c.owed(c.bearer.read(tx.Now)) == 0 {
		c.drop(tx)
	}
}
