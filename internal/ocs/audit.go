package ocs

import (
	"bytes"
	"errors"

	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/config"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/ledger"
	"github.com/tollgate/tollgate/internal/record"
	"github.com/tollgate/tollgate/internal/store"
)

// A Tally is what memory held at one moment, by account.
type Tally map[string]totals

type totals struct {
	Balance, Reserved          ledger.Amount
	Sessions                   int
	BundleUsed, BundleReserved uint64
}

func (a *account) totals() totals {
	t := totals{Balance: a.Balance, Reserved: a.Reserved, Sessions: len(a.sessions)}
	for _, b := range a.Bundles {
		t.BundleUsed, t.BundleReserved = t.BundleUsed+b.Used, t.BundleReserved+b.Reserved
	}
	return t
}

// Tally copies the totals, to be compared with the store outside the lock.
func (o *OCS) Tally(*engine.Tx) Tally {
	tally := make(Tally, o.accounts.Len())
	for a := range o.accounts.All {
		tally[a.name] = a.totals()
	}
	return tally
}

// Audit adds each account up afresh from its stored sessions and statement,
// and compares. It returns how many sessions there are.
func (t Tally) Audit(snapshot store.Snapshot, c *catalog.Catalog, found *engine.Findings) (int, error) {
	stored, err := Load(snapshot, c, config.OCS{}, nil, nil)
	if err != nil {
		return 0, err
	}
	sums, err := addUpStatements(snapshot, found)
	for name := range t {
		if stored.accounts.Get(name) == nil {
			found.Fault("account %q is in memory and not in the store", name)
		}
	}
	for a := range stored.accounts.All {
		name := a.name
		if t[name] != a.totals() {
			found.Fault("account %q has %+v in memory and %+v in the store", name, t[name], a.totals())
		}
		sum, hasLines := sums[name]
		if !hasLines { // they have all expired
			sum = a.settled
		}
		for _, s := range a.sessions {
			sum -= s.tab.Cost()
		}
		if sum != a.Balance {
			found.Fault("account %q has a balance of %v, and its statement adds up to %v", name, a.Balance, sum)
		}
		if payer := paidBy(c, name); payer != name && a.Balance != 0 {
			found.Note("account %q still has %v, and its subscriber is now paid for by %q; move it with two adjustments", name, a.Balance, payer)
		}
		if a.Balance < -a.CreditLimit {
			found.Note("account %q has a balance of %v, and a credit limit of %v", name, a.Balance, a.CreditLimit)
		}
	}
	return stored.sessions.Len(), err
}

// addUpStatements also prices every line of usage again.
func addUpStatements(snapshot store.Snapshot, found *engine.Findings) (map[string]ledger.Amount, error) {
	sums := map[string]ledger.Amount{}
	return sums, snapshot.Scan(store.Statements, nil, func(key, value []byte) error {
		var line Line
		name, _, ok := bytes.Cut(key[min(len(key), len(day(0).key())):], []byte{0})
		if err := record.Read(value, line.readField); err != nil || !ok {
			return errors.Join(err, errors.New("it is not a line of a statement"))
		}
		sum, begun := sums[string(name)]
		if !begun {
			sum = line.Balance - line.Amount
		}
		sums[string(name)] = sum + line.Amount
		if line.Meter != nil && line.Cost() != max(line.Amount, -line.Amount) {
			found.Fault("account %q has a line of %v for %q, whose units cost %v", name, line.Amount, line.Reference, line.Cost())
		}
		return nil
	})
}
