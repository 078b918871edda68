package bmsc

import (
	"cmp"
	"context"
	"slices"

	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/mbms"
	"github.com/tollgate/tollgate/internal/store"
)

// keptSessions is how many of a service's last sessions can still be confirmed.
const keptSessions = 4

// A span is a session that has started. While it runs it has no end.
type span struct {
	number   uint64
	identity string
	from, to reading
	// settled has the IMSIs that have confirmed it, or have been charged for it as an event.
	settled map[string]bool
}

// latest is the last session that has started, or an empty one.
func (b *bearer) latest() *span {
	if len(b.spans) == 0 {
		return new(span)
	}
	return &b.spans[len(b.spans)-1]
}

func (b *bearer) span(number uint64) *span {
	if i := slices.IndexFunc(b.spans, func(s span) bool { return s.number == number }); i >= 0 {
		return &b.spans[i]
	}
	return nil
}

func (b *bearer) settledKey(number uint64, imsi string) []byte {
	return slices.Concat(b.serial.Key(), store.Serial(number).Key(), []byte(imsi))
}

// keepSpans forgets all but the last few.
func (b *bearer) keepSpans(tx *engine.Tx, last int) {
	for ; len(b.spans) > last; b.spans = slices.Delete(b.spans, 0, 1) {
		for imsi := range b.spans[0].settled {
			tx.Delete(store.Settled, b.settledKey(b.spans[0].number, imsi))
		}
	}
}

// settle reports whether this is a subscriber's first time for a session.
func (b *bearer) settle(tx *engine.Tx, number uint64, imsi string) bool {
	s := b.span(number)
	if s != nil && s.settled[imsi] {
		return false
	} else if s != nil {
		s.settled[imsi] = true
		tx.Put(store.Settled, b.settledKey(number, imsi), nil)
	}
	return true
}

// unsettle lets a subscriber who could not pay try again.
func (b *bearer) unsettle(tx *engine.Tx, number uint64, imsi string) {
	if s := b.span(number); s != nil {
		delete(s.settled, imsi)
		tx.Delete(store.Settled, b.settledKey(number, imsi))
	}
}

// A Delivery is that of a key, to one subscriber.
type Delivery struct {
	ID string `json:"id" minLength:"1" maxLength:"200" doc:"the same id charges nothing again, for at least four minutes"`
	mbms.User
}

// DeliverKey charges for a key (table 5.3.1). With no error, the key may be handed over.
func (s *BMSC) DeliverKey(ctx context.Context, name string, d Delivery) error {
	return s.wait(ctx, name, func(tx *engine.Tx, b *bearer, w waiter) {
		user, err := b.identify(d.User)
		errand := b.errand("key "+user.IMSI, d.ID)
		if _, done := tx.Recall(store.Bearers, errand); err != nil || done {
			w.tell(tx, err)
		} else if c := s.keys[errand]; c != nil {
			c.waiters = append(c.waiters, w)
		} else if why := b.admits(user); why != nil {
			w.tell(tx, rejected(why.Error()))
		} else if group := b.def.KeyRatingGroup; group != nil {
			c := b.newCredit(tx, catalog.Online{Mode: catalog.IEC, Unit: catalog.MeasureEvents, RatingGroup: *group}, user, nil)
			c.key, c.waiters, s.keys[errand] = errand, waiters{w}, c
		} else {
			b.reportEvent(tx, user, "")
			tx.Remember(store.Bearers, errand, nil)
			w.tell(tx, nil)
		}
	})
}

// A Notification is a subscriber's confirmation of a download. It counts once for each session.
type Notification struct {
	mbms.User
	Session uint64 `json:"session_number,omitempty" doc:"left out, the last; it is needed once a later session has started"`
}

// Notify takes a delivery notification.
func (s *BMSC) Notify(ctx context.Context, name string, n Notification) error {
	return s.wait(ctx, name, func(tx *engine.Tx, b *bearer, w waiter) { w.tell(tx, b.notify(tx, n)) })
}

func (b *bearer) notify(tx *engine.Tx, n Notification) error {
	user, err := b.identify(n.User)
	session := b.span(cmp.Or(n.Session, b.latest().number))
	switch {
	case err != nil:
		return err
	case b.def.Type != catalog.Download:
		return conflict("service %s is no download", b.def.Name)
	case session == nil:
		return conflict("service %s has had no such session among its last %d", b.def.Name, keptSessions)
	case n.Session == 0 && b.isSending() && len(b.spans) > 1:
		return conflict("session %d of service %s is running, so say in session_number which was delivered", session.number, b.def.Name)
	}
	if why := b.admits(user); why != nil {
		return rejected(why.Error())
	}
	m, online, now := b.find(tx, user.IMSI), b.def.Online, b.read(tx.Now)
	if !b.settle(tx, session.number, confirmed+user.IMSI) {
		return nil
	}
	switch b.reportEvent(tx, user, session.identity); {
	case m != nil && m.credit != nil && m.credit.withheld && m.credit.session == session.number:
		m.credit.withheld = false
		m.credit.close(tx, now, avp.TerminationCauseLogout)
	case online == nil || !b.def.Notification || online.Mode == catalog.SCUR:
	case online.Mode == catalog.IEC:
		b.newCredit(tx, *online, user, nil)
	default: // nothing is reserved, as for a broadcast that nobody need join, so all of the session is owed
		c := b.newCredit(tx, *online, user, nil)
		if c.count(tx, session.from); !session.to.at.IsZero() {
			now = session.to
		}
		c.close(tx, now, avp.TerminationCauseLogout)
	}
	return nil
}

// confirmed keeps a notification apart from a charge at the session's start, among the settled.
const confirmed = "n"
