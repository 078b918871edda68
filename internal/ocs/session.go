package ocs

import (
	"slices"
	"strings"
	"time"
	"unique"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/ledger"
	"github.com/tollgate/tollgate/internal/store"
)

// keptReplies is how many of a session's last answers can be given again.
const keptReplies = 4

// A session is charging with reservation: SCUR, or ECUR, which is the same
// with no update.
type session struct {
	id         string
	serial     store.Serial
	client     unique.Handle[edge.Client]
	account    *account
	place      int // among the account's sessions
	subscriber string
	called     string
	started    time.Time
	tab        ledger.Tab
	quotas     []quota
	// aborted says that ASR was sent. Usage is still debited.
	aborted  bool
	updates  edge.Window
	replies  []reply
	deadline time.Time
	timer    engine.Timer
}

func (s *session) Key() string { return s.id }

// control handles a CCR.
func (o *OCS) control(tx *engine.Tx, r *request) reply {
	o.observe(tx, r.caller)
	if r.CCRequestType == avp.CCRequestTypeEvent {
		return o.event(tx, r)
	}
	s := o.sessions.Get(r.SessionID)
	if s == nil {
		return o.open(tx, r)
	}
	switch *r.subject = s.subscriber; {
	case !o.edge.MayAct(r.caller, s.client.Value()):
		return o.refusal(r, diameter.Errorf(avp.ResultAuthorizationRejected, "%s", r.caller.NotOwner()))
	case r.CCRequestType == avp.CCRequestTypeTermination:
		return o.terminate(tx, s, r)
	case r.CCRequestType == avp.CCRequestTypeUpdate && s.updates.Admit(r.CCRequestNumber):
		o.epochs.Follow(&s.client, r.caller.Client)
		return o.conclude(tx, s, o.served(tx, s, r))
	case r.CCRequestType == avp.CCRequestTypeInitial:
		if subscriber, _ := r.identify(o.catalog); subscriber != nil && subscriber.Name != s.subscriber {
			return o.refusal(r, diameter.Errorf(avp.ResultUnableToComply, "the Session-Id is in use for another subscriber"))
		}
	}
	for _, earlier := range s.replies {
		if earlier.kind == r.CCRequestType && earlier.number == r.CCRequestNumber {
			return earlier
		}
	}
	return o.refusal(r, diameter.Errorf(avp.ResultUnableToComply, "the session is past request %d, which has no further effect", r.CCRequestNumber))
}

func (o *OCS) open(tx *engine.Tx, r *request) reply {
	past, known := recall(tx, r.SessionID)
	switch {
	case known && past.answers(r):
		return past.reply
	case known && past.ended != "":
		return o.refusal(r, diameter.Errorf(avp.ResultUnknownSessionID, "the session has ended: %s", past.ended))
	case r.CCRequestType != avp.CCRequestTypeInitial:
		return o.refusal(r, diameter.Errorf(avp.ResultUnknownSessionID, "there is no such session"))
	}
	subscriber, fault := r.identify(o.catalog)
	if fault != nil {
		return o.refusal(r, fault)
	}
	s := &session{
		id: strings.Clone(r.SessionID), serial: o.next, client: unique.Make(r.caller.Client), account: o.accounts.Get(subscriber.AccountName()),
		subscriber: subscriber.Name, called: strings.Clone(r.called), started: tx.Now,
	}
	answer := o.served(tx, s, r)
	if answer.result != avp.ResultSuccess && len(s.tab) == 0 {
		// Nothing was granted. The note keeps a late copy from succeeding unseen.
		o.remember(tx, r.SessionID, tombstone{request: r.id, reply: answer})
		return answer
	}
	o.enter(s)
	return o.conclude(tx, s, answer)
}

// served tells a session that holds no quota when to come back, so that it is
// not taken for a dead one.
func (o *OCS) served(tx *engine.Tx, s *session, r *request) reply {
	return o.reply(r, nil, o.serve(tx, s, r), func(e *diameter.Encoder) {
		if len(s.quotas) == 0 {
			e.Uint32(avp.KeyValidityTime, diameter.FlagMandatory, uint32(o.config.ValidityTime/time.Second))
		}
	})
}

func (o *OCS) enter(s *session) {
	o.sessions.Put(s)
	o.next = s.serial + 1
	s.place, s.account.sessions = len(s.account.sessions), append(s.account.sessions, s)
	o.epochs.Add(s.client.Value())
}

// conclude stores a session that lives on, and restarts its supervision. It may
// be silent for as long as its grants are good, and for the rest of Tcc.
func (o *OCS) conclude(tx *engine.Tx, s *session, answer reply) reply {
	if s.replies = append(s.replies, answer); len(s.replies) > keptReplies {
		s.replies = slices.Delete(s.replies, 0, 1)
	}
	silence := o.config.ValidityTime
	for i := range s.quotas {
		silence = max(silence, s.quotas[i].lasts)
	}
	s.deadline = tx.Now.Add(silence + o.config.Supervision - o.config.ValidityTime)
	o.supervise(tx, s)
	o.saveSession(tx, s)
	return answer
}

func (o *OCS) supervise(tx *engine.Tx, s *session) {
	if tx.Move(&s.timer, s.deadline) {
		return
	}
	tx.Schedule(&s.timer, s.deadline, func(tx *engine.Tx) {
		const why = "the client fell silent"
		o.close(tx, s, why)
		o.remember(tx, s.id, tombstone{ended: why})
		o.report(tx, s, "charging session closed", why)
	})
}

func (o *OCS) saveSession(tx *engine.Tx, s *session) {
	o.scratch.Reset()
	s.write(&o.scratch)
	tx.Put(store.Charging, s.serial.Key(), o.scratch.Bytes())
}

func (o *OCS) terminate(tx *engine.Tx, s *session, r *request) reply {
	o.touch(tx, s.account)
	verdicts := o.blankVerdicts(r)
	for i := range r.services {
		verdicts[i].fault = o.settle(tx, s, &r.services[i])
	}
	answer, note := o.reply(r, nil, verdicts, nil), ""
	if s.aborted {
		note = "aborted"
	}
	o.close(tx, s, note)
	o.remember(tx, s.id, tombstone{ended: terminated, reply: answer})
	return answer
}

// close frees what a session holds, and puts it on the statement.
func (o *OCS) close(tx *engine.Tx, s *session, note string) {
	a := s.account
	for i := range s.quotas {
		a.Release(&s.quotas[i].grant)
	}
	for line := range s.lines(Session) {
		line.Note = note
		o.post(tx, a, &line)
	}
	o.saveAccount(tx, a)
	last := a.sessions[len(a.sessions)-1]
	a.sessions[s.place], last.place = last, s.place
	a.sessions = slices.Delete(a.sessions, len(a.sessions)-1, len(a.sessions))
	o.sessions.Delete(s.id)
	o.epochs.Remove(s.client.Value())
	tx.Cancel(&s.timer)
	tx.Delete(store.Charging, s.serial.Key())
}
