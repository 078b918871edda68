package ocs

import (
	"reflect"
	"slices"
	"time"

	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/ledger"
	"github.com/tollgate/tollgate/internal/store"
)

// An account is money with a name, a statement and sessions.
type account struct {
	ledger.Account
	name string
	// settled is the sum of every line that the statement has ever had. It
	// differs from the balance by what open sessions have used.
	settled ledger.Amount
	lines   uint64
	// The days of the statement's first and last lines.
	firstDay, lastDay day
	// purchases are the last events, which a refund undoes exactly.
	purchases []ledger.Purchase
	sessions  []*session
	// inCredit is as it was last seen.
	inCredit bool
}

func (a *account) Key() string { return a.name }

func (o *OCS) openAccount(tx *engine.Tx, name string, terms *catalog.Terms) {
	a := &account{name: name, firstDay: dayOf(tx.Now)}
	a.adopt(terms)
	if terms.OpeningBalance != nil {
		a.Balance = *terms.OpeningBalance
	}
	o.accounts.Put(a)
	o.post(tx, a, &Line{Kind: Opening, Amount: a.Balance})
	o.saveAccount(tx, a)
}

// adopt takes on the catalog's terms, and reports whether they changed. A
// bundle keeps what it has used, even one that is withdrawn and comes back.
func (a *account) adopt(terms *catalog.Terms) (changed bool) {
	changed, a.CreditLimit = a.CreditLimit != terms.CreditLimit, terms.CreditLimit
	for _, b := range a.Bundles {
		if b.Declared && b.Units > 0 && !slices.ContainsFunc(terms.Bundles, func(d ledger.Allowance) bool { return d.Name == b.Name }) {
			b.Units, changed = 0, true
		}
	}
	for _, declared := range terms.Bundles {
		declared = asStored(declared)
		b := a.Bundle(declared.Name, true)
		if b == nil {
			b = new(ledger.Bundle)
			a.Bundles = append(a.Bundles, b)
		}
		if !reflect.DeepEqual(b.Allowance, declared) {
			b.Allowance, b.Declared, changed = declared, true, true
		}
	}
	return changed
}

func asStored(a ledger.Allowance) ledger.Allowance {
	if !a.Expires.IsZero() {
		a.Expires = time.Unix(a.Expires.Unix(), 0).UTC()
	}
	a.RatingGroups = append([]uint32(nil), a.RatingGroups...)
	return a
}

// touch brings an account's bundles up to date before a decision uses them.
func (o *OCS) touch(tx *engine.Tx, a *account) {
	if a.Renew(tx.Now) {
		o.saveAccount(tx, a)
	}
}

func (o *OCS) saveAccount(tx *engine.Tx, a *account) {
	a.Renew(tx.Now)
	o.scratch.Reset()
	a.Write(&o.scratch)
	tx.Put(store.Accounts, []byte(a.name), o.scratch.Bytes())
	o.noteCredit(tx, a)
}

func (o *OCS) noteCredit(tx *engine.Tx, a *account) (has bool, until time.Time) {
	has, until = a.InCredit(tx.Now)
	changed := has != a.inCredit
	if a.inCredit = has; changed && o.OnCredit != nil {
		o.OnCredit(tx, a.name)
	}
	return has, until
}

// CountKnown says how many of the accounts have been opened.
func (o *OCS) CountKnown(_ *engine.Tx, names []string) (count int) {
	for _, name := range names {
		if o.accounts.Get(name) != nil {
			count++
		}
	}
	return count
}

// InCredit reports whether an account of the catalog has anything left to
// spend, and when time alone may change that.
func (o *OCS) InCredit(tx *engine.Tx, name string) (has bool, until time.Time) {
	o.touch(tx, o.accounts.Get(name))
	return o.noteCredit(tx, o.accounts.Get(name))
}

// wake asks the sessions that ran short of credit to try again.
func (o *OCS) wake(tx *engine.Tx, a *account) {
	for _, s := range a.sessions {
		if !s.aborted && slices.ContainsFunc(s.quotas, func(q quota) bool { return q.grant.Final }) {
			o.reauthorize(tx, s)
		}
	}
}

// paidBy names the account that has taken the place of a subscriber's own, if one has.
func paidBy(c *catalog.Catalog, account string) string {
	if s := c.Subscriber(account); s != nil && c.Terms(account) == nil {
		return s.AccountName()
	}
	return account
}
