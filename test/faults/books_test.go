package faults

import (
	"sync"

	"github.com/tollgate/tollgate/internal/admission"
	"github.com/tollgate/tollgate/internal/ledger"
)

// The books are what the server has acknowledged, as its peers know it. They owe nothing to its API.
type books struct {
	sync.Mutex

	// calls has each live reservation's rate, by Session-Id.
	calls map[string]admission.Rate
	// held is what a link carries for certain: a rise counts from its answer, and a fall from its request.
	held, peak map[string]admission.Rate

	// logins has the octets that each live one has reported, and usage those of each subscriber.
	logins, usage map[string]uint64

	// lines has what moved on each account, by Session-Id or the id of a payment.
	lines map[string]map[string]ledger.Amount
	// grants has what each live charging session holds.
	grants map[string]ledger.Amount

	// volumes has the octets of each accounting session or event, by its IMSI. Those in open have had no Stop.
	volumes map[string]uint64
	open    map[string]bool

	// These show that the limits were reached.
	fullLinks, emptyAccounts int
	surprises                findings
}

func newBooks(n network) *books {
	b := &books{
		calls: map[string]admission.Rate{}, held: map[string]admission.Rate{}, peak: map[string]admission.Rate{},
		logins: map[string]uint64{}, usage: map[string]uint64{}, lines: map[string]map[string]ledger.Amount{},
		grants: map[string]ledger.Amount{}, volumes: map[string]uint64{}, open: map[string]bool{},
	}
	for zone := range n.zones {
		for i := range n.subscribers() {
			b.usage[customer(zone, i)], b.lines[customer(zone, i)] = 0, map[string]ledger.Amount{"": openingBalance}
		}
	}
	return b
}

// resize moves a call's share of its links from one rate to another.
func (b *books) resize(links [2]string, from, to admission.Rate) {
	for _, link := range links {
		b.held[link] += to - from
		b.peak[link] = max(b.peak[link], b.held[link])
	}
}
