package bmsc

import (
	"net/netip"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/mbms"
)

// An account is an accounting session on Rf: a member's, or else the content provider's.
// While it has no id, it is closed and reports nothing.
type account struct {
	bearer *bearer
	member *member

	id     string
	number uint32
	// mark is what its ACRs have covered.
	mark     reading
	interval uint32
	timer    engine.Timer
}

func (a *account) touch() {
	if a.member != nil {
		a.member.touch()
	} else {
		a.bearer.touch()
	}
}

func (a *account) start(tx *engine.Tx, at reading) {
	s := a.bearer.bmsc
	a.id, a.number, a.mark, a.interval = s.newSession(), 0, at, uint32(s.InterimInterval/time.Second)
	s.accounts[a.id] = a
	a.report(tx, avp.AccountingRecordTypeStart, at, mbms.Information{})
}

func (a *account) interim(tx *engine.Tx, at reading, why mbms.Condition) {
	if a.id != "" {
		a.report(tx, avp.AccountingRecordTypeInterim, at, mbms.Information{Condition: why, Volumes: a.volumes(at, why)})
	}
}

func (a *account) stop(tx *engine.Tx, at reading, how parting) {
	if a.id == "" {
		return
	}
	why := diameter.Some(how.condition)
	a.report(tx, avp.AccountingRecordTypeStop, at, mbms.Information{Condition: why, Diagnostics: how.diagnostics, Volumes: a.volumes(at, why)})
	delete(a.bearer.bmsc.accounts, a.id)
	tx.Cancel(&a.timer)
	a.id = ""
}

// volumes has what was sent since the mark, cut at the tariff times. Of those
// before which nothing was sent, only the last is given; the CDF knows the others.
func (a *account) volumes(upTo reading, why mbms.Condition) (list []mbms.Volume) {
	b, from := a.bearer, a.mark.octets
	if a.member != nil && a.member.stage != Active {
		from = upTo.octets
	}
	profile := b.profile()
	passed := func(at time.Time) bool { return !at.IsZero() && !at.After(upTo.at) }
	for at := profile.NextTariffTime(a.mark.at); passed(at); {
		next, count := profile.NextTariffTime(at), min(max(b.readPast(at).octets, from), upTo.octets)
		if count > from || !passed(next) {
			list = append(list, mbms.Volume{Octets: count - from, Condition: diameter.Some(avp.ChangeConditionTariffTime), At: at})
		}
		from, at = count, next
	}
	return append(list, mbms.Volume{Octets: upTo.octets - from, Condition: why, At: upTo.at})
}

func (a *account) report(tx *engine.Tx, kind avp.AccountingRecordType, at reading, i mbms.Information) {
	b, s := a.bearer, a.bearer.bmsc
	if i.Service = b.service; kind != avp.AccountingRecordTypeStart {
		i.SDP = ""
	}
	if m := a.member; m != nil {
		describeUser(&i, m.user, m.attachment)
	} else {
		i.Party, i.Provider, i.GGSNs, i.Recipients = diameter.Some(avp.MBMSChargedPartyContentProvider), b.def.Provider, b.downstream(), b.takeRecipients(tx)
	}
	if s.group.on && a.member != nil && kind == avp.AccountingRecordTypeInterim {
		s.addToGroup(tx, a, at.at, &i)
	} else {
		s.queueReport(tx, a.id, a.number, kind, at.at, &i)
	}
	a.number, a.mark = a.number+1, at
	a.touch()
	a.schedule(tx)
}

func describeUser(i *mbms.Information, user mbms.User, at attachment) {
	i.Party, i.User, i.Context = diameter.Some(avp.MBMSChargedPartySubscriber), user, at.Context
	if at.ggsn.IsValid() {
		i.GGSNs = []netip.Addr{at.ggsn}
	}
}

// schedule waits for the expiry of Acct-Interim-Interval.
func (a *account) schedule(tx *engine.Tx) {
	s := a.bearer.bmsc
	if a.interval == 0 || a.member != nil && !s.Triggers.Subscriber.Interval || a.member == nil && !s.Triggers.Provider.Interval {
		tx.Cancel(&a.timer)
		return
	}
	tx.Schedule(&a.timer, a.mark.at.Add(seconds(a.interval)), s.whole(func(tx *engine.Tx) {
		if number := a.number; (a.member == nil || a.member.catchUp(tx)) && a.number == number {
			a.interim(tx, a.bearer.read(tx.Now), mbms.Condition{})
		}
	}))
}

// reportEvent is an ACR Event, for the user service (§5.2.2.1.1).
func (b *bearer) reportEvent(tx *engine.Tx, user mbms.User, sessionIdentity string) {
	s := b.bmsc
	if !s.Triggers.Subscriber.Event || !b.def.Records(catalog.PartySubscriber) {
		return
	}
	i, at := mbms.Information{Service: b.service}, attachment{}
	if m := b.byIMSI[user.IMSI]; m != nil {
		at = m.attachment
	}
	describeUser(&i, user, at)
	i.SessionIdentity = sessionIdentity
	s.queueReport(tx, s.newSession(), 0, avp.AccountingRecordTypeEvent, second(tx.Now), &i)
}
