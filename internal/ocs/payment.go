package ocs

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cespare/xxhash/v2"

	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/ledger"
	"github.com/tollgate/tollgate/internal/record"
	"github.com/tollgate/tollgate/internal/store"
)

// The ways in which an operator's request can fail.
var (
	ErrNotFound = errors.New("is not known")
	ErrInvalid  = errors.New("nothing was changed")
	ErrConflict = errors.New("was already used for something else")
)

// A Payment is relative, so it cannot race with a debit.
type Payment struct {
	ID     string        `json:"id" minLength:"1" maxLength:"256" doc:"any text; the same id adds nothing again"`
	Amount ledger.Amount `json:"amount"`
	Note   string        `json:"note,omitempty" maxLength:"1024"`
}

// A Receipt is an account after a payment.
type Receipt struct {
	AccountStatus
	Repeated bool `json:"repeated" doc:"the id had been used, so nothing was added"`
}

// TopUp adds money.
func (o *OCS) TopUp(account string, p Payment) (Receipt, error) {
	if p.Amount <= 0 {
		return Receipt{}, fmt.Errorf("a top-up must be above zero, so %w; to take money off, make an adjustment", ErrInvalid)
	}
	return o.pay(account, Line{Kind: TopUp, Reference: p.ID, Amount: p.Amount, Note: p.Note}, "", nil)
}

// Adjust adds money or takes it off, even into a negative balance.
func (o *OCS) Adjust(account string, p Payment) (Receipt, error) {
	return o.pay(account, Line{Kind: Adjustment, Reference: p.ID, Amount: p.Amount, Note: p.Note}, "", nil)
}

// AddBundle gives an account a bundle of its own. The name serves as the id.
func (o *OCS) AddBundle(name string, allowance ledger.Allowance) (Receipt, error) {
	if err := allowance.Check(); err != nil {
		return Receipt{}, fmt.Errorf("%w, so %w", err, ErrInvalid)
	}
	bundle := &ledger.Bundle{Allowance: asStored(allowance)}
	var terms record.Writer
	bundle.Write(&terms)
	line := Line{Kind: BundleAdded, Reference: bundle.Name, Note: fmt.Sprint(bundle.Units, " ", bundle.Unit)}
	return o.pay(name, line, string(terms.Bytes()), func(tx *engine.Tx, a *account) error {
		kept := slices.DeleteFunc(slices.Clone(a.Bundles), func(b *ledger.Bundle) bool {
			return !b.Declared && b.Reserved == 0 && (b.Expired(tx.Now) || b.Renew == "" && b.Used >= b.Units)
		})
		switch {
		case a.Bundle(bundle.Name, false) != nil:
			return fmt.Errorf("the name %q %w", bundle.Name, ErrConflict)
		case bundle.Expired(tx.Now):
			return fmt.Errorf("the bundle would have expired already, so %w", ErrInvalid)
		case len(slices.DeleteFunc(slices.Clone(kept), func(b *ledger.Bundle) bool { return b.Declared })) >= catalog.MaxBundles:
			return fmt.Errorf("the account has %d bundles of its own, so %w", catalog.MaxBundles, ErrInvalid)
		}
		a.Bundles = slices.Concat(kept, []*ledger.Bundle{bundle})
		return nil
	})
}

// pay posts a line once. Its id is kept for good, with what it was used for.
func (o *OCS) pay(name string, line Line, terms string, also func(*engine.Tx, *account) error) (receipt Receipt, err error) {
	turn := &o.paying[xxhash.Sum64String(name)%uint64(len(o.paying))]
	turn.Lock()
	defer turn.Unlock()

	// No UTF-8 text has the last octet, so no key is the start of another.
	key := append(append(keyOf(nil, name), line.Reference...), 0xff)
	purpose := strings.Join([]string{string(line.Kind), line.Amount.String(), terms}, " ")
	history, earlier := o.zone.History(), ""
	err = history.Scan(store.Payments, key, func(_, value []byte) error {
		earlier = string(value)
		return nil
	})
	if err = errors.Join(err, history.Close()); err != nil {
		return receipt, err
	}
	if receipt.Repeated = earlier != ""; receipt.Repeated && earlier != purpose {
		return receipt, fmt.Errorf("the id %q %w", line.Reference, ErrConflict)
	}
	err = o.zone.Do(func(tx *engine.Tx) error {
		a, err := o.account(name)
		if err == nil && !receipt.Repeated {
			if err = o.credit(tx, a, &line, also); err == nil {
				tx.Put(store.Payments, key, []byte(purpose))
			}
		}
		if err == nil {
			receipt.AccountStatus = o.status(tx, a)
		}
		return err
	})
	return receipt, err
}

func (o *OCS) credit(tx *engine.Tx, a *account, line *Line, also func(*engine.Tx, *account) error) error {
	if payer := paidBy(o.catalog, a.name); payer != a.name && line.Kind != Adjustment {
		return fmt.Errorf("subscriber %s is now paid for by account %s, so %w", a.name, payer, ErrInvalid)
	}
	if after := a.Balance + line.Amount; after > ledger.MaxAmount || after < -ledger.MaxAmount {
		return fmt.Errorf("a balance cannot go beyond %v, so %w", ledger.MaxAmount, ErrInvalid)
	}
	if also != nil {
		if err := also(tx, a); err != nil {
			return err
		}
	}
	a.Balance += line.Amount
	o.post(tx, a, line)
	if o.saveAccount(tx, a); line.Amount >= 0 {
		o.wake(tx, a)
	}
	return nil
}
