package catalog

import (
	"cmp"
	"iter"
	"maps"
	"slices"

	"github.com/tollgate/tollgate/internal/ledger"
)

// MaxBundles is how many bundles one list, or an account's own, may have.
const MaxBundles = 32

// Terms are what the catalog says of an account. Its balance is not one.
type Terms struct {
	OpeningBalance *ledger.Amount `json:"opening_balance,omitempty" doc:"used when the account is made, and never again"`
	// CreditLimit makes it postpaid.
	CreditLimit ledger.Amount      `json:"credit_limit,omitzero"`
	Bundles     []ledger.Allowance `json:"bundles,omitempty"`
}

func (t *Terms) isZero() bool {
	return t.OpeningBalance == nil && t.CreditLimit == 0 && len(t.Bundles) == 0
}

func (t *Terms) check(c *checker) {
	if t.CreditLimit < 0 {
		c.problem("credit_limit", "credit_limit is how far below zero the balance may go; write it without a minus")
	}
	c.bundles(t.Bundles)
}

func (c *checker) bundles(list []ledger.Allowance) {
	if len(list) > MaxBundles {
		c.problem("bundles", "there may be at most %d bundles", MaxBundles)
		return
	}
	for i, bundle := range list {
		if err := bundle.Check(); err != nil {
			c.problem("bundles", "bundle %q: %v", bundle.Name, err)
		} else if slices.ContainsFunc(list[:i], func(a ledger.Allowance) bool { return a.Name == bundle.Name }) {
			c.problem("bundles", "two bundles are named %q", bundle.Name)
		}
	}
}

// An Account is one that several subscribers can share.
type Account struct {
	Name string `json:"name" need:"true"`
	Terms
}

// Key implements [Entry].
func (a *Account) Key() string { return a.Name }

func (a *Account) check(c *checker) {
	c.name(a.Name)
	a.Terms.check(c)
}

// AccountName is that of the account which pays for the subscriber.
func (s *Subscriber) AccountName() string { return cmp.Or(s.Account, s.Name) }

// Accounts yields every account's name and terms. The bundles include those of
// its subscribers' plans, once each; the account's own win a clash of names.
func (c *Catalog) Accounts() iter.Seq2[string, *Terms] { return maps.All(c.accounts) }

// Terms returns an account's terms, or nil if the catalog no longer has it.
func (c *Catalog) Terms(account string) *Terms { return c.accounts[account] }

// PaidBy names the subscribers for whom an account may pay.
func (c *Catalog) PaidBy(account string) []string {
	if sharers := c.sharers[account]; sharers != nil {
		return sharers
	}
	return []string{account}
}

func (c *Catalog) indexAccounts() {
	c.accounts, c.sharers = make(map[string]*Terms, c.Count(Subscribers)), map[string][]string{}
	for name := range c.keys(Accounts) {
		c.accounts[name] = &find[*Account](c, Accounts, name).Terms
	}
	plans := map[string][]string{} // those with bundles, by account
	for name := range c.keys(Subscribers) {
		s := c.Subscriber(name)
		if s.Account == "" && c.accounts[name] == nil {
			c.accounts[name] = &s.Terms
		}
		if s.Account != "" {
			c.sharers[s.Account] = append(c.sharers[s.Account], name)
		}
		if plan := c.Plan(s.Plan); plan != nil && len(plan.Bundles) > 0 {
			plans[s.AccountName()] = append(plans[s.AccountName()], s.Plan)
		}
	}
	for account, names := range plans {
		if c.accounts[account] == nil {
			continue // the check reports it
		}
		terms := *c.accounts[account]
		for _, name := range slices.Compact(slices.Sorted(slices.Values(names))) {
			for _, bundle := range c.Plan(name).Bundles {
				if !slices.ContainsFunc(terms.Bundles, func(a ledger.Allowance) bool { return a.Name == bundle.Name }) {
					terms.Bundles = append(slices.Clip(terms.Bundles), bundle)
				}
			}
		}
		c.accounts[account] = &terms
	}
}
