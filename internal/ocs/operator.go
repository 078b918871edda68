package ocs

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"time"

	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/ledger"
	"github.com/tollgate/tollgate/internal/paging"
)

// AccountStatus is an account as the operator sees it.
type AccountStatus struct {
	Name        string         `json:"name"`
	Balance     ledger.Amount  `json:"balance" doc:"includes what is reserved"`
	Reserved    ledger.Amount  `json:"reserved"`
	CreditLimit ledger.Amount  `json:"credit_limit"`
	Available   ledger.Amount  `json:"available" doc:"the balance and the credit limit, less what is reserved"`
	Sessions    int            `json:"sessions"`
	Bundles     []BundleStatus `json:"bundles"`
}

// BundleStatus is a bundle and its use in this period.
type BundleStatus struct {
	ledger.Allowance
	Used     uint64    `json:"used"`
	Reserved uint64    `json:"reserved"`
	Left     uint64    `json:"left"`
	Renews   time.Time `json:"renews,omitzero"`
}

func (o *OCS) account(name string) (*account, error) {
	if a := o.accounts.Get(name); a != nil {
		return a, nil
	}
	if s := o.catalog.Subscriber(name); s != nil {
		return nil, fmt.Errorf("account %q %w; that subscriber's is %q", name, ErrNotFound, s.Account)
	}
	return nil, fmt.Errorf("account %q %w", name, ErrNotFound)
}

// Account returns an account's state.
func (o *OCS) Account(tx *engine.Tx, name string) (AccountStatus, error) {
	a, err := o.account(name)
	if err != nil {
		return AccountStatus{}, err
	}
	return o.status(tx, a), nil
}

func (o *OCS) status(tx *engine.Tx, a *account) AccountStatus {
	o.touch(tx, a)
	status := AccountStatus{
		Name: a.name, Balance: a.Balance, Reserved: a.Reserved, CreditLimit: a.CreditLimit, Available: a.Available(),
		Sessions: len(a.sessions), Bundles: []BundleStatus{},
	}
	for _, b := range a.Bundles {
		if b.Units > 0 { // or else the catalog has withdrawn it
			status.Bundles = append(status.Bundles, BundleStatus{b.Allowance, b.Used, b.Reserved, b.Left(tx.Now), b.Renews.UTC()})
		}
	}
	return status
}

// ChargingSession is a session as the operator sees it.
type ChargingSession struct {
	ID         string         `json:"id"`
	Account    string         `json:"account"`
	Subscriber string         `json:"subscriber"`
	Origin     string         `json:"origin"`
	Called     string         `json:"called,omitempty"`
	Started    time.Time      `json:"started"`
	Deadline   time.Time      `json:"deadline" doc:"when it is closed if the client stays silent"`
	Aborted    bool           `json:"aborted,omitempty"`
	Debited    ledger.Amount  `json:"debited"`
	Reserved   ledger.Amount  `json:"reserved"`
	Grants     []Grant        `json:"grants"`
	Usage      []ledger.Meter `json:"usage"`
}

// A Grant is an outstanding quota as the operator sees it.
type Grant struct {
	Tariff string      `json:"tariff"`
	Unit   ledger.Unit `json:"unit"`
	Units  uint64      `json:"units"`
	Final  bool        `json:"final,omitempty" doc:"credit cut it short"`
}

// A ChargingPage is some sessions, oldest first.
type ChargingPage struct {
	Sessions []ChargingSession `json:"sessions"`
	Next     uint64            `json:"next,omitempty" doc:"pass it as from for the next page; absent on the last"`
}

// List returns a page of the sessions of an account, or of all if it is empty.
func (o *OCS) List(_ *engine.Tx, account string, w paging.Window) ChargingPage {
	all := iter.Seq[*session](o.sessions.All)
	if a := o.accounts.Get(account); a != nil {
		all = slices.Values(a.sessions)
	}
	found, next := paging.Select(all, w.From, w.Limit,
		func(s *session) uint64 { return uint64(s.serial) },
		func(s *session) bool {
			return cmp.Or(account, s.account.name) == s.account.name && paging.Has(w.Search, s.id, s.subscriber, s.called)
		})
	page := ChargingPage{Sessions: []ChargingSession{}, Next: next}
	for _, s := range found {
		page.Sessions = append(page.Sessions, s.view())
	}
	return page
}

func (s *session) view() ChargingSession {
	view := ChargingSession{
		ID: s.id, Account: s.account.name, Subscriber: s.subscriber, Origin: s.client.Value().Host, Called: s.called,
		Started: s.started.UTC(), Deadline: s.deadline.UTC(), Aborted: s.aborted, Debited: s.tab.Cost(),
		Grants: []Grant{}, Usage: append([]ledger.Meter{}, s.tab...),
	}
	for i := range s.quotas {
		g := &s.quotas[i].grant
		view.Reserved, view.Grants = view.Reserved+g.Reserved, append(view.Grants, Grant{g.Tariff, g.Unit, g.Units, g.Final})
	}
	return view
}

// SubscriberOf names the subscriber of an open session, or nobody.
func (o *OCS) SubscriberOf(_ *engine.Tx, id string) string {
	return cmp.Or(o.sessions.Get(id), new(session)).subscriber
}

// Count returns the number of open sessions.
func (o *OCS) Count(*engine.Tx) int { return o.sessions.Len() }

// Reauthorize asks a session's client to report, and to ask again.
func (o *OCS) Reauthorize(tx *engine.Tx, id string) (ChargingSession, error) {
	return o.withSession(id, func(s *session) { o.reauthorize(tx, s) })
}

// Abort asks a session's client to end it. Asked again, it closes the session
// without its last report.
func (o *OCS) Abort(tx *engine.Tx, id string) (ChargingSession, error) {
	return o.withSession(id, func(s *session) {
		if s.aborted {
			const why = "the operator closed it"
			o.close(tx, s, why)
			o.remember(tx, s.id, tombstone{ended: why})
		} else {
			o.abort(tx, s, "the operator asked")
		}
	})
}

func (o *OCS) withSession(id string, act func(*session)) (ChargingSession, error) {
	s := o.sessions.Get(id)
	if s == nil {
		return ChargingSession{}, fmt.Errorf("charging session %q %w", id, ErrNotFound)
	}
	before := s.view()
	act(s)
	return before, nil
}
