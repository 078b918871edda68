package cdf

import (
	"cmp"
	"net/netip"
	"strings"
	"time"
	"unique"

	"github.com/tollgate/tollgate/cdr"
	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/mbms"
	"github.com/tollgate/tollgate/internal/store"
)

// missedInterims is how many a client that states its interval may miss.
const missedInterims = 3

// A session is an accounting session with its open record.
type session struct {
	id     string
	serial store.Serial
	client unique.Handle[edge.Client]
	past

	// It has a user or a provider. A subscriber's nodes are its GGSN.
	user        mbms.User
	provider    string
	service     unique.Handle[mbms.Service]
	routingArea string
	nodes       []netip.Addr

	// These are of the open record, and octets are in its open container.
	opened     time.Time
	containers []container
	octets     uint64
	recipients []string
	// clock is the latest time that an ACR has stated. The tariff times up to tariffed have their containers.
	clock, tariffed time.Time

	heard    time.Time
	interval uint32
	timer    engine.Timer
}

// A container is a closed one.
type container struct {
	octets    uint64
	condition cdr.Condition
	at        time.Time
	qos       string
}

func (s *session) isSubscriber() bool { return s.user.IMSI != "" }

// A past is what outlives a session, to judge the ACRs that come after its end.
type past struct {
	started time.Time
	numbers numbers
	// records counts those that are closed.
	records uint32
	// stopped says that its Stop has come.
	stopped bool
}

// account handles an ACR that may be about MBMS.
func (f *CDF) account(tx *engine.Tx, r *request) (need, error) {
	f.observe(tx, r.caller)
	kind, live := r.AccountingRecordType, f.sessions[r.SessionID] != nil
	switch {
	case !r.claimed && (!live || kind == avp.AccountingRecordTypeEvent):
		return needJSON, nil
	case r.fault != nil:
		return needNothing, r.fault
	case !isNamed(r.reports[0]) && (kind == avp.AccountingRecordTypeStart || kind == avp.AccountingRecordTypeEvent):
		return needNothing, diameter.Errorf(avp.ResultMissingAVP, "a record needs a Subscription-Id with the IMSI or the content provider").
			Blame(dict.Standard().Example(avp.KeySubscriptionID))
	case kind == avp.AccountingRecordTypeEvent:
		return f.event(tx, r), nil
	}
	for _, report := range r.reports {
		s := f.sessions[report.Session]
		_, recent := tx.Recall(store.Closed, sessionName(report.Session))
		switch {
		case s != nil && !f.Edge.MayAct(r.caller, s.client.Value()):
			return needNothing, diameter.Errorf(avp.ResultAuthorizationRejected, "%s", r.caller.NotOwner())
		case s != nil && isNamed(report) && !s.isFor(report) && !r.startsAnew(&s.past):
			return needNothing, diameter.Errorf(avp.ResultUnableToComply, "the Session-Id is in use for another party")
		case s == nil && !recent && r.history == nil && (kind != avp.AccountingRecordTypeStart || r.mayBeOld()):
			return needHistory, nil
		}
	}
	if first := r.reports[0]; !live && !isNamed(first) {
		if before, _ := recall(tx, r, first.Session); !before.numbers.has(first.Number) {
			return needJSON, nil // no record can be made of it
		}
	}
	for _, report := range r.reports {
		f.report(tx, r, report)
	}
	return needNothing, nil
}

func (s *session) isFor(report *mbms.Information) bool {
	if s.isSubscriber() { // with no IMSI and no MBMS-Charged-Party, an MSISDN reads as a provider
		return report.IMSI == s.user.IMSI || !report.Party.Present
	}
	return report.Provider == s.provider
}

// startsAnew reports whether a client uses a Session-Id again, as some do after a restart.
func (r *request) startsAnew(before *past) bool {
	return r.AccountingRecordType == avp.AccountingRecordTypeStart && r.stamped && r.at.After(before.started) && before.numbers.has(r.AccountingRecordNumber)
}

func (f *CDF) report(tx *engine.Tx, r *request, report *mbms.Information) {
	s := f.sessions[report.Session]
	if s != nil && r.startsAnew(&s.past) {
		f.abandon(tx, s)
		s = nil
	}
	if s == nil {
		before, known := recall(tx, r, report.Session)
		if !known || r.startsAnew(&before) {
			before = past{started: r.at}
		} else if before.numbers.has(report.Number) {
			f.counts.Duplicates++
			return
		}
		s = f.open(r, report, before)
		f.enter(s)
	}
	w := f.writer(tx, s)
	if r.timeLimit = uint32(w.profile.TimeLimit); s.numbers.has(report.Number) {
		f.counts.Duplicates++
		return
	}
	late := s.numbers.add(report.Number, r.AccountingRecordType == avp.AccountingRecordTypeStart)
	if late {
		f.counts.Late++
	}
	s.stopped = s.stopped || r.AccountingRecordType == avp.AccountingRecordTypeStop
	if w.apply(report, r.at, late); s.stopped {
		f.leave(tx, s)
		return
	}
	f.epochs.Follow(&s.client, r.caller.Client)
	s.heard, s.interval = tx.Now, cmp.Or(r.AcctInterimInterval.Value, s.interval)
	f.supervise(tx, s, tx.Now)
	f.save(tx, s)
}

// open starts at the ACR's time, also when the Start has not come.
func (f *CDF) open(r *request, report *mbms.Information, before past) *session {
	s := &session{
		id: strings.Clone(report.Session), serial: f.next, client: unique.Make(r.caller.Client), past: before,
		user: mbms.User{IMSI: strings.Clone(report.IMSI)}, service: unique.Make(report.Service), opened: r.at, clock: r.at, tariffed: r.at,
	}
	if report.IMSI == "" {
		s.provider, s.nodes = strings.Clone(report.Provider), report.GGSNs
	}
	s.describe(report, true)
	return s
}

// event makes a record of no duration.
func (f *CDF) event(tx *engine.Tx, r *request) need {
	wanted, fresh := f.firstSight(tx, r)
	if fresh {
		s := f.open(r, r.reports[0], past{stopped: true})
		f.writer(tx, s).apply(r.reports[0], r.at, false)
	}
	return wanted
}

// keep puts the ACR of another service into its file.
func (f *CDF) keep(tx *engine.Tx, r *request) need {
	wanted, fresh := f.firstSight(tx, r)
	if fresh {
		f.others.Add(tx, r.line)
		f.counts.Others++
	}
	return wanted
}

func (f *CDF) enter(s *session) {
	f.sessions[s.id], f.next = s, s.serial+1
	f.epochs.Add(s.client.Value())
}

func (f *CDF) patience(s *session) time.Duration {
	if s.interval == 0 {
		return f.Supervision
	}
	return missedInterims * time.Duration(min(s.interval, uint32(f.Supervision/time.Second))) * time.Second
}

func (f *CDF) supervise(tx *engine.Tx, s *session, earliest time.Time) {
	deadline := s.heard.Add(f.patience(s))
	if deadline.Before(earliest) {
		deadline = earliest
	}
	tx.Schedule(&s.timer, deadline, func(tx *engine.Tx) {
		f.Edge.Inform(tx, "record closed as abnormal", "session", s.id, "reason", "the client fell silent")
		f.abandon(tx, s)
	})
}

// abandon ends a session at its last ACR. If another comes, it goes on in a further record.
func (f *CDF) abandon(tx *engine.Tx, s *session) {
	f.writer(tx, s).close(cdr.AbnormalRelease, s.clock, true, nil)
	f.leave(tx, s)
}

func (f *CDF) leave(tx *engine.Tx, s *session) {
	if missing := s.numbers.missing(); missing > 0 {
		f.counts.Missing += missing
		tx.Then(func(error) {
			f.Edge.Log.Warn("a session has ended with ACRs missing", "session", s.id, "missing", missing)
		})
	}
	delete(f.sessions, s.id)
	f.epochs.Remove(s.client.Value())
	tx.Cancel(&s.timer)
	tx.Delete(store.Recordings, s.serial.Key())
	f.scratch.Reset()
	s.Write(&f.scratch)
	bury(tx, sessionName(s.id), f.scratch.Bytes())
}
