package catalog

import (
	"cmp"
	"iter"
	"reflect"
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
	Zone string `json:"zone,omitempty" doc:"left out, that of its subscribers' links"`
	Terms
}

// Key implements [Entry].
func (a *Account) Key() string { return a.Name }

func (a *Account) check(c *checker) {
	c.name(a.Name)
	c.zone(a.Zone)
	a.Terms.check(c)
}

// AccountName is that of the account which pays for the subscriber.
func (s *Subscriber) AccountName() string { return cmp.Or(s.Account, s.Name) }

// changedAccounts are subscribers' own by their places in the register, and any by name.
type changedAccounts struct {
	own   []uint32
	named []string
}

// ChangedAccounts yields those that are new in this version, or whose terms may have changed. The terms are valid for one turn.
func (c *Catalog) ChangedAccounts() iter.Seq2[string, *Terms] {
	return func(yield func(string, *Terms) bool) {
		room := new(unpacked)
		for _, place := range c.changed.own {
			if s := c.subscribers.record(place).unpack(room); c.own(s) != nil && !yield(s.Name, c.withBundles(&s.Terms, s.Plan)) {
				return
			}
		}
		for _, name := range c.changed.named {
			if c.showsAccount(name) && !yield(name, c.Terms(name)) {
				return
			}
		}
	}
}

// NewOpeningBalances names the accounts to which the change gives one that they did not have.
func (c *Change) NewOpeningBalances() (names []string) {
	for name, terms := range c.Next.ChangedAccounts() {
		if old := c.before.Terms(name); terms.OpeningBalance != nil && (old == nil || old.OpeningBalance == nil || *old.OpeningBalance != *terms.OpeningBalance) {
			names = append(names, name)
		}
	}
	return names
}

// noteChangedAccounts spares the zone a look at every account while it holds its lock.
func (c *Change) noteChangedAccounts() {
	next, plans := c.Next, map[string]bool{}
	for name := range next.keys(Plans) {
		old := c.before.Plan(name)
		plans[name] = old == nil || !reflect.DeepEqual(old.Bundles, next.Plan(name).Bundles)
	}
	from, _ := slices.BinarySearchFunc(c.records, ref{kind: Subscribers}, func(r storedRecord, at ref) int { return r.compare(at) })
	records := c.records[from:]
	for place, s := range next.subscribers.glance {
		at := ref{Subscribers, s.Name}
		for len(records) > 0 && records[0].compare(at) < 0 {
			records = records[1:]
		}
		if s.Account == "" && (plans[s.Plan] || len(records) > 0 && records[0].ref == at) {
			next.changed.own = append(next.changed.own, place)
		}
	}
	for name := range next.keys(Accounts) {
		if !reflect.DeepEqual(next.Terms(name), c.before.Terms(name)) {
			next.changed.named = append(next.changed.named, name)
		}
	}
}

// PaidBy names the subscribers for whom an account may pay.
func (c *Catalog) PaidBy(account string) []string {
	if sharers := c.sharers[account]; sharers != nil {
		return sharers
	}
	return []string{account}
}

// Terms returns an account's terms, or nil if the catalog no longer has it.
func (c *Catalog) Terms(account string) *Terms {
	shared := find[*Account](c, Accounts, account)
	if s := c.Subscriber(account); shared == nil && s != nil && s.Account == "" {
		return c.withBundles(&s.Terms, s.Plan)
	} else if shared == nil || !c.showsAccount(account) {
		return nil
	}
	var plans []string
	for _, name := range c.sharers[account] {
		plans = append(plans, c.Subscriber(name).Plan)
	}
	slices.Sort(plans)
	return c.withBundles(&shared.Terms, slices.Compact(plans)...)
}

// withBundles adds those of plans, once each. The account's own win a clash of names.
func (c *Catalog) withBundles(terms *Terms, plans ...string) *Terms {
	for _, name := range plans {
		if plan := c.Plan(name); plan != nil && len(plan.Bundles) > 0 {
			terms = new(*terms)
			for _, bundle := range plan.Bundles {
				if !slices.ContainsFunc(terms.Bundles, func(a ledger.Allowance) bool { return a.Name == bundle.Name }) {
					terms.Bundles = append(slices.Clip(terms.Bundles), bundle)
				}
			}
		}
	}
	return terms
}
