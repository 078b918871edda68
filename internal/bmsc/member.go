package bmsc

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/mbms"
	"github.com/tollgate/tollgate/internal/store"
)

// A Stage is how far a UE has come in joining.
type Stage string

// The stages. Only an active member receives, and is charged for what is sent.
const (
	// Pending waits for the OCS.
	Pending    Stage = "pending"
	Authorized Stage = "authorized"
	Active     Stage = "active"
	// Removed waits for its leave.
	Removed Stage = "removed"
)

// A member is a subscriber of a service: its MBMS UE context.
type member struct {
	entry
	bearer *bearer
	place  int
	user   mbms.User
	attachment
	// sessions are its authorization's and its activation's, the newest last. One who came by the API has none.
	sessions []gmbSession
	stage    Stage
	joined   time.Time
	// reason is why it was removed.
	reason string
	// seen counts the bearer's events that it has undergone, or came after.
	seen    uint64
	account account
	credit  *credit

	// eager says that a pending member is to be active at once.
	eager   bool
	waiters waiters
	timer   engine.Timer
}

// A parting is how an account and a credit session end.
type parting struct {
	condition avp.ChangeCondition
	// diagnostics is a cause of TS 24.008 §10.5.6.6.
	diagnostics uint32
	cause       avp.TerminationCause
}

var (
	deactivation = parting{avp.ChangeConditionNormalRelease, 36, avp.TerminationCauseLogout}
	termination  = parting{avp.ChangeConditionNormalRelease, 36, avp.TerminationCauseAdministrative}
	barring      = parting{avp.ChangeConditionNormalRelease, 8, avp.TerminationCauseAdministrative}
	failure      = parting{avp.ChangeConditionAbnormalRelease, 38, avp.TerminationCauseLinkBroken}
)

func (m *member) table() store.Table { return store.Members }
func (m *member) touch()             { m.bearer.bmsc.touch(m) }

func (m *member) context() (newest gmbSession) {
	if len(m.sessions) > 0 {
		newest = m.sessions[len(m.sessions)-1]
	}
	return newest
}

func (b *bearer) enter(m *member) {
	m.bearer, m.account.bearer, m.account.member = b, b, m
	m.place, b.members, b.byIMSI[m.user.IMSI] = len(b.members), append(b.members, m), m
}

// find returns a member that has caught up, or nil.
func (b *bearer) find(tx *engine.Tx, imsi string) *member {
	if m := b.byIMSI[imsi]; m != nil && m.catchUp(tx) {
		return m
	}
	return nil
}

// An application is a UE's wish to join, or to go on under new conditions.
type application struct {
	user mbms.User
	attachment
	session gmbSession
	// complete says that the UE context exists. So does it at a second application on Gmb.
	complete bool
}

// join follows §5.2.2.2.4 and §5.3.2.2.4.
func (b *bearer) join(tx *engine.Tx, a application, w waiter) {
	user, err := b.identify(a.user)
	if err == nil && b.ending {
		err = rejected(fmt.Sprintf("service %s is being terminated", b.def.Name))
	} else if err == nil {
		if why := b.admits(user); why != nil {
			err = rejected(why.Error())
		}
	}
	if err != nil {
		w.tell(tx, err)
		return
	}
	now, m := b.read(tx.Now), b.find(tx, user.IMSI)
	if m != nil && m.stage == Removed {
		m.leave(tx, now, deactivation)
	}
	if m != nil && !m.gone {
		m.proceed(tx, a, w)
		return
	}
	m = &member{entry: b.bmsc.newEntry(), user: user, stage: Pending, joined: now.at, seen: b.logged, eager: a.complete, waiters: waiters{w}}
	b.enter(m)
	m.merge(a.attachment)
	m.addSession(tx, a.session)
	if online := b.def.Online; online != nil && online.Mode == catalog.SCUR {
		m.openCredit(tx)
	} else {
		m.authorize(tx)
	}
}

func (m *member) proceed(tx *engine.Tx, a application, w waiter) {
	complete := a.complete || a.session.id != ""
	m.addSession(tx, a.session)
	switch {
	case m.stage == Pending:
		m.merge(a.attachment)
		m.eager, m.waiters = m.eager || complete, append(m.waiters, w)
		return
	case m.stage == Authorized && complete:
		m.merge(a.attachment)
		now := m.bearer.read(tx.Now)
		if m.bearer.bmsc.Triggers.Subscriber.Activation {
			m.account.interim(tx, now, mbms.Condition{})
		}
		m.activate(tx, now)
	default:
		m.modify(tx, a.attachment)
	}
	w.tell(tx, nil)
}

func (m *member) addSession(tx *engine.Tx, session gmbSession) {
	if m.touch(); session.id == "" {
		return
	}
	s := m.bearer.bmsc
	if len(m.sessions) == 2 {
		m.dropSession(tx, 0)
	}
	m.sessions, s.contexts[session.id] = append(m.sessions, session), m
	s.meet(tx, session.client)
}

func (m *member) dropSession(tx *engine.Tx, i int) {
	m.bearer.bmsc.forget(tx, m.sessions[i].id)
	m.sessions = slices.Delete(m.sessions, i, i+1)
	m.touch()
}

// authorize lets a pending member in.
func (m *member) authorize(tx *engine.Tx) {
	b, now := m.bearer, m.bearer.read(tx.Now)
	if m.stage = Authorized; b.isMulticast() && b.def.Records(catalog.PartySubscriber) {
		m.account.start(tx, now)
	}
	if m.touch(); m.eager {
		m.activate(tx, now)
	} else {
		m.awaitActivation(tx)
	}
	m.waiters.tell(tx, nil)
}

func (m *member) awaitActivation(tx *engine.Tx) {
	s := m.bearer.bmsc
	tx.Schedule(&m.timer, tx.Now.Add(s.ActivationTimeout), s.whole(func(tx *engine.Tx) {
		if m.catchUp(tx) {
			m.remove(tx, m.bearer.read(tx.Now), failure, "its UE context was never activated; if the GGSN asks only once, set bmsc.single_authorization")
		}
	}))
}

// activate starts the count.
func (m *member) activate(tx *engine.Tx, now reading) {
	tx.Cancel(&m.timer)
	m.stage, m.account.mark.octets = Active, now.octets
	if m.touch(); m.credit != nil {
		m.credit.count(tx, now)
	}
	if m.bearer.isSending() {
		m.receive(tx, m.bearer.latest().number, now)
	}
}

// receive is an active member's start in a session, at that one's start or later.
func (m *member) receive(tx *engine.Tx, session uint64, from reading) {
	b := m.bearer
	if !b.isMulticast() && b.bmsc.Triggers.Subscriber.BroadcastStart && b.def.Records(catalog.PartySubscriber) && m.account.id == "" {
		m.account.start(tx, from)
	}
	b.listRecipient(tx, m.user.MSISDN)
	online := b.def.Online
	if c := m.credit; c != nil && (online == nil || c.plan != *online || c.plan.Mode == catalog.ECUR) {
		c.close(tx, from, avp.TerminationCauseLogout) // an earlier delivery was never confirmed, or the catalog has changed
	}
	switch {
	case online == nil || m.credit != nil:
	case online.Unit == catalog.MeasureEvents && !b.def.Notification && !b.settle(tx, session, m.user.IMSI): // it has come back
	case online.Mode != catalog.IEC:
		m.openCredit(tx)
		m.credit.session, m.credit.withheld = session, online.Mode == catalog.ECUR && b.def.Notification
		m.credit.count(tx, from)
	case !b.def.Notification:
		b.newCredit(tx, *online, m.user, m).session = session
	}
}

// redefine follows the catalog in what lasts from join to leave. The rest follows at the next session.
func (m *member) redefine(tx *engine.Tx, at reading) {
	b, online := m.bearer, m.bearer.def.Online
	if m.stage == Pending || m.stage == Removed {
		return
	}
	if !b.def.Records(catalog.PartySubscriber) {
		m.account.stop(tx, at, termination)
	} else if b.isMulticast() && m.account.id == "" {
		m.account.start(tx, at)
	}
	if c := m.credit; c != nil && c.plan.Mode == catalog.SCUR && (online == nil || c.plan != *online) {
		c.close(tx, at, avp.TerminationCauseAdministrative)
	}
	if m.credit == nil && online != nil && online.Mode == catalog.SCUR {
		if m.openCredit(tx); m.stage == Active {
			m.credit.count(tx, at)
		}
	}
}

func (m *member) openCredit(tx *engine.Tx) {
	m.credit = m.bearer.newCredit(tx, *m.bearer.def.Online, m.user, m)
}

// leave ends a membership (§5.2.2.2.5, §5.3.2.2.5).
func (m *member) leave(tx *engine.Tx, at reading, how parting) {
	b := m.bearer
	m.account.stop(tx, at, how)
	m.deactivate(tx, at, how, "it has left")
	for len(m.sessions) > 0 {
		m.dropSession(tx, 0)
	}
	last := b.members[len(b.members)-1]
	b.members[m.place], last.place = last, m.place
	b.members = slices.Delete(b.members, len(b.members)-1, len(b.members))
	delete(b.byIMSI, m.user.IMSI)
	if m.gone = true; b.retired {
		b.touch()
	}
}

func (m *member) deactivate(tx *engine.Tx, at reading, how parting, why string) {
	if m.credit != nil {
		m.credit.close(tx, at, how.cause)
	}
	tx.Cancel(&m.timer)
	m.waiters.tell(tx, rejected(why))
	m.stage, m.reason = Removed, cmp.Or(m.reason, why)
	m.touch()
}

// expel removes a UE that may not go on.
func (m *member) expel(tx *engine.Tx, at reading, why string) { m.remove(tx, at, barring, why) }

// remove tells the GGSN. A member that came by the API stays in view, with the reason, until its leave.
func (m *member) remove(tx *engine.Tx, at reading, how parting, why string) {
	was := m.stage
	if was == Removed {
		return
	}
	m.account.stop(tx, at, how)
	if m.deactivate(tx, at, how, why); was != Pending {
		m.abortContext(tx)
		name := cmp.Or(m.bearer.subscriber(m.user), new(catalog.Subscriber)).Name
		m.bearer.bmsc.Edge.Report(tx, edge.Act{Interface: "Gmb", What: "MBMS member removed", Subscriber: name, Reason: why}, "service", m.bearer.def.Name, "imsi", m.user.IMSI)
	}
	if was == Pending || len(m.sessions) > 0 {
		m.leave(tx, at, how)
	}
}

func (m *member) abortContext(tx *engine.Tx) {
	if s, session := m.bearer.bmsc, m.context(); session.id != "" {
		s.Edge.Post(tx, session.client, s.abortion(session), abortPatience)
	}
}

// terminate is the end of the user service. With that trigger off, the account stays open until the leave.
func (m *member) terminate(tx *engine.Tx, at reading) {
	const why = "the service was terminated"
	if b := m.bearer; b.bmsc.Triggers.Subscriber.Termination || b.retired || m.account.id == "" {
		m.waiters.tell(tx, rejected(why))
		m.leave(tx, at, termination)
	} else if m.stage != Removed {
		m.account.interim(tx, at, sessionBoundary)
		m.deactivate(tx, at, termination, why)
	}
}
