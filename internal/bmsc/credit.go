package bmsc

import (
	"cmp"
	"container/heap"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/ledger"
	"github.com/tollgate/tollgate/internal/mbms"
	"github.com/tollgate/tollgate/internal/store"
)

// creditWindow is how many CCRs may be unanswered.
const creditWindow = 256

// A credit is what one subscriber owes for one service, and its credit-control
// session (§5.3). It outlives its member until the OCS has heard of all the usage.
type credit struct {
	entry
	bearer *bearer
	user   mbms.User
	attachment
	// memberSerial names the member that a denial removes, if any.
	memberSerial store.Serial
	plan         catalog.Online
	// key names the key delivery that it pays for, if any.
	key string
	// session is the number of the one that an ECUR or an IEC was begun for, if any.
	session uint64

	id       string
	number   uint32
	open     bool
	server   string
	failover bool
	handling avp.CreditControlFailureHandling
	reopened uint8

	// What is owed runs from mark to the bearer's counter or, if it is not counting, to end.
	// While it is withheld, nothing is owed.
	mark, end          uint64
	counting, withheld bool
	grant              grant
	armed, fired       triggers

	// reason is that of an update that is due, and closing that of the termination.
	reason  diameter.Optional[avp.ReportingReason]
	closing avp.TerminationCause
	denied  bool
	request *request

	queued, flying bool
	waiters        waiters
	timer          engine.Timer
	// spentAt is its key in the bearer's heap, and place its place there from 1.
	spentAt uint64
	place   int
}

// A grant is the quota that a session holds.
type grant struct {
	units, threshold uint64
	change, expires  time.Time
	final            bool
}

// triggers are a set of Trigger-Types.
type triggers uint64

func (t triggers) with(trigger avp.TriggerType) triggers { return t | 1<<trigger }

func (c *credit) table() store.Table { return store.Credits }
func (c *credit) touch()             { c.bearer.bmsc.touch(c) }

func (b *bearer) newCredit(tx *engine.Tx, plan catalog.Online, user mbms.User, m *member) *credit {
	s := b.bmsc
	c := &credit{
		entry: s.newEntry(), user: user, plan: plan, id: s.newSession(), server: s.OCS[0], handling: avp.CreditControlFailureHandling(s.FailureHandling),
	}
	if m != nil {
		c.memberSerial, c.attachment = m.serial, m.attachment
	}
	b.enterCredit(c)
	c.review(tx)
	return c
}

func (b *bearer) enterCredit(c *credit) {
	c.bearer, b.bmsc.credits[c.id] = b, c
	b.credits++
}

func (c *credit) member() *member {
	if m := c.bearer.byIMSI[c.user.IMSI]; m != nil && m.serial == c.memberSerial {
		return m
	}
	return nil
}

// catchUp comes before anything that is read from the counters, since an event may have ended the count.
func (c *credit) catchUp(tx *engine.Tx) *member {
	if m := c.member(); m != nil && m.catchUp(tx) {
		return m
	}
	return nil
}

func (c *credit) detach() {
	if m := c.member(); m != nil && m.credit == c {
		m.credit, c.attachment = nil, m.attachment
	}
}

func (c *credit) drop(tx *engine.Tx) {
	b := c.bearer
	c.detach()
	c.disarm(tx)
	delete(b.bmsc.credits, c.id)
	delete(b.bmsc.keys, c.key)
	c.gone = true
	c.touch()
	if b.credits--; b.retired {
		b.touch()
	}
}

func (c *credit) level(r reading) uint64 {
	switch c.plan.Unit {
	case catalog.MeasureOctets:
		return r.octets
	case catalog.MeasureSeconds:
		return r.seconds
	case catalog.MeasureJoinedSeconds:
		return uint64(r.at.Unix())
	default:
		return c.end
	}
}

func (c *credit) owed(now reading) uint64 {
	switch {
	case c.withheld:
		return 0
	case c.counting:
		return max(c.level(now), c.mark) - c.mark
	default:
		return max(c.end, c.mark) - c.mark
	}
}

// count starts the meter. A session is one event.
func (c *credit) count(tx *engine.Tx, from reading) {
	if c.plan.Unit == catalog.MeasureEvents {
		c.end++
	} else {
		c.mark, c.counting = c.level(from), true
	}
	c.review(tx)
}

func (c *credit) freeze(at reading) {
	if c.counting {
		c.end, c.counting = c.level(at), false
	}
}

// update asks for a CCR Update. An ECUR has none, and reserves anew instead. The credit may be nil.
func (c *credit) update(tx *engine.Tx, why avp.ReportingReason) {
	if c != nil && c.open {
		c.reason = diameter.Some(why)
		c.review(tx)
	}
}

// sessionStopped settles an ECUR, unless its delivery is still to be confirmed. The credit may be nil.
func (c *credit) sessionStopped(tx *engine.Tx, at reading) {
	switch {
	case c == nil:
	case c.plan.Mode == catalog.SCUR:
		c.update(tx, avp.ReportingReasonRatingConditionChange)
	case c.withheld:
		c.freeze(at)
		c.review(tx)
	default:
		c.close(tx, at, avp.TerminationCauseLogout)
	}
}

func (c *credit) close(tx *engine.Tx, at reading, cause avp.TerminationCause) {
	c.freeze(at)
	c.detach()
	c.closing = cmp.Or(c.closing, cause)
	c.review(tx)
}

// deny ends the service, and with it the UE context (§5.3.3.1).
func (c *credit) deny(tx *engine.Tx, why string) {
	now := c.bearer.read(tx.Now)
	if c.plan.Unit == catalog.MeasureEvents && c.session != 0 && c.grant.units == 0 && c.closing == 0 { // it will not have the session after all
		c.end = c.mark
		c.bearer.unsettle(tx, c.session, c.user.IMSI)
	}
	if m := c.catchUp(tx); m != nil && (m.credit == c || c.plan.Mode == catalog.IEC) {
		m.expel(tx, now, why)
	}
	c.close(tx, now, avp.TerminationCauseAdministrative)
}

// limit is what may be owed before a request is due. A reservation may be used up to its last unit.
func (c *credit) limit() uint64 {
	if g := &c.grant; c.plan.Mode == catalog.SCUR {
		return max(g.units-min(g.threshold, g.units), 1)
	}
	return c.grant.units + 1
}

// due says whether a request is, and why (§5.3.3.2).
func (c *credit) due(now reading) (why diameter.Optional[avp.ReportingReason], due bool) {
	switch owed := c.owed(now); {
	case !c.open:
		return why, true
	case owed >= c.limit() && owed >= c.grant.units:
		return diameter.Some(avp.ReportingReasonQuotaExhausted), true
	case c.reason.Present:
		return c.reason, true
	case owed >= c.limit():
		return diameter.Some(avp.ReportingReasonThreshold), true
	case !c.grant.expires.IsZero() && !now.at.Before(c.grant.expires):
		return diameter.Some(avp.ReportingReasonValidityTime), true
	default:
		return why, c.closing != 0
	}
}

// review comes after every change. It queues a request, or waits for the next reason for one.
func (c *credit) review(tx *engine.Tx) {
	c.touch()
	c.watch(tx)
}

func (c *credit) watch(tx *engine.Tx) {
	if c.request != nil || c.queued || c.gone {
		return
	}
	b, now := c.bearer, c.bearer.read(tx.Now)
	if _, due := c.due(now); due {
		c.enqueue(tx)
		return
	}
	c.disarm(tx)
	wake := c.grant.expires
	switch unit := c.plan.Unit; {
	case !c.counting || c.withheld:
	case unit == catalog.MeasureOctets:
		c.spentAt = ledger.Sum(c.mark, c.limit())
		heap.Push(&b.exhaustion, c)
	case unit == catalog.MeasureJoinedSeconds || b.isSending():
		if spent := now.at.Add(seconds(uint32(c.limit() - c.owed(now)))); wake.IsZero() || spent.Before(wake) {
			wake = spent
		}
	}
	if !wake.IsZero() {
		tx.Schedule(&c.timer, wake, b.bmsc.whole(c.enqueue))
	}
}

func (c *credit) disarm(tx *engine.Tx) {
	if tx.Cancel(&c.timer); c.place > 0 {
		heap.Remove(&c.bearer.exhaustion, c.place-1)
	}
}

func (c *credit) enqueue(tx *engine.Tx) {
	s := c.bearer.bmsc
	if c.disarm(tx); c.queued || c.flying {
		return
	}
	if m := c.member(); m != nil && m.stage == Pending || c.memberSerial == 0 && c.plan.Mode == catalog.IEC {
		s.urgent = append(s.urgent, c)
	} else {
		s.ready = append(s.ready, c)
	}
	c.queued = true
}

func (c *credit) resume(tx *engine.Tx) {
	if !c.grant.change.IsZero() {
		c.bearer.expect(c.grant.change)
	}
	if r := c.request; r != nil {
		r.since = tx.Now
		c.enqueue(tx)
	}
	c.watch(tx)
}

// pump sends the requests that the window has room for.
func (s *BMSC) pump(tx *engine.Tx) {
	for _, queue := range [...]*[]*credit{&s.urgent, &s.ready} {
		for len(*queue) > 0 && s.flying < creditWindow {
			c := (*queue)[0]
			(*queue)[0], *queue = nil, (*queue)[1:]
			if !c.gone {
				c.proceed(tx)
			}
		}
	}
}
