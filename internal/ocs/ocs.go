// Package ocs is the online charging system: the credit-control server of
// RFC 8506 on Ro and Gy (3GPP TS 32.299 §6.3). It keeps accounts, their
// sessions and their statements; package ledger does the arithmetic. Every
// method that takes a transaction runs in a decision of the zone.
package ocs

import (
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/config"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/hashindex"
	"github.com/tollgate/tollgate/internal/ledger"
	"github.com/tollgate/tollgate/internal/record"
	"github.com/tollgate/tollgate/internal/store"
)

// longestReprieve is how long after a start no session is closed for silence,
// since clients could not report while the server was down.
const longestReprieve = 5 * time.Minute

// An OCS is one zone's accounts and charging sessions.
type OCS struct {
	// OnCredit, if set, is told when an account runs out or is in credit again.
	OnCredit func(tx *engine.Tx, account string)

	config   config.OCS
	edge     *edge.Edge
	zone     *engine.Zone
	catalog  *catalog.Catalog
	accounts hashindex.Table[*account]
	sessions hashindex.Table[*session]
	epochs   edge.Epochs
	next     store.Serial
	expiry   engine.Timer // of statement lines
	scratch  record.Writer
	encoder  diameter.Encoder
	verdicts []verdict
	said     [64]diameter.Group
	// paying keeps two payments to one account from crossing between the
	// search for their id and their commit.
	paying [64]sync.Mutex
}

// Load reads the accounts and sessions, and adds up balances and what is reserved. Timers
// wait for [OCS.Resume].
func Load(snapshot store.Snapshot, c *catalog.Catalog, settings config.OCS, e *edge.Edge, zone *engine.Zone) (*OCS, error) {
	var clients edge.Clients
	o := &OCS{config: settings, edge: e, zone: zone, catalog: c, epochs: edge.Epochs{}}
	accounts := snapshot.Scan(store.Accounts, nil, func(key, value []byte) error {
		a := &account{name: string(key)}
		o.accounts.Put(a)
		return record.Read(value, a.ReadField)
	})
	return o, errors.Join(accounts, snapshot.Scan(store.Charging, nil, func(key, value []byte) error {
		s, accountName, err := readSession(key, value, &clients)
		if err != nil {
			return err
		}
		if s.account = o.accounts.Get(accountName); s.account == nil {
			return fmt.Errorf("there is no account %q", accountName)
		}
		if slices.ContainsFunc(s.tab, func(m ledger.Meter) bool { return m.Per == 0 }) {
			return errors.New("a price is for no units")
		}
		o.enter(s)
		s.account.Balance -= s.tab.Cost()
		for i := range s.quotas {
			s.account.Hold(&s.quotas[i].grant)
		}
		return nil
	}))
}

// Resume schedules the timers of what was loaded.
func (o *OCS) Resume(tx *engine.Tx) {
	o.Adopt(tx, o.catalog)
	reprieve := tx.Now.Add(min(o.config.Supervision/2, longestReprieve))
	for s := range o.sessions.All {
		if s.deadline.Before(reprieve) {
			s.deadline = reprieve
		}
		o.supervise(tx, s)
	}
	o.expireLines(tx)
}

// Adopt moves to a new catalog. It makes the accounts that are new and updates
// the terms of the others; it never touches a balance or removes an account.
func (o *OCS) Adopt(tx *engine.Tx, next *catalog.Catalog) {
	o.catalog = next
	if next.Amended() == nil {
		o.abortOrphans(tx, next)
	}
	for name, terms := range next.ChangedAccounts() {
		o.adoptTerms(tx, name, terms)
	}
}

func (o *OCS) abortOrphans(tx *engine.Tx, next *catalog.Catalog) {
	for s := range o.sessions.All {
		switch _, account := next.PlanOf(s.subscriber); {
		case s.aborted:
		case account == "":
			o.abort(tx, s, "the subscriber was removed")
		case account != s.account.name:
			o.abort(tx, s, "the subscriber has moved to another account")
		}
	}
}

func (o *OCS) adoptTerms(tx *engine.Tx, name string, terms *catalog.Terms) {
	if a := o.accounts.Get(name); a == nil {
		o.openAccount(tx, name, terms)
	} else if a.adopt(terms) {
		o.saveAccount(tx, a)
		o.wake(tx, a)
	}
}

// Connected is told of a peer that has opened, and may have restarted.
func (o *OCS) Connected(tx *engine.Tx, p *peer.Peer) { o.observe(tx, o.edge.Self(p)) }

// observe closes the sessions that a caller had before it lost its state.
func (o *OCS) observe(tx *engine.Tx, caller edge.Caller) {
	if !o.epochs.HasOlder(caller.Client) {
		return
	}
	before := o.sessions.Len()
	for s := range o.sessions.All {
		if o.edge.Forgot(caller, s.client.Value()) {
			o.close(tx, s, "the client restarted")
		}
	}
	if closed := before - o.sessions.Len(); closed > 0 {
		o.edge.Inform(tx, "client restarted", "host", caller.Host, "charging_sessions_closed", closed)
	}
}

// Blank returns an OCS that can only list its commands.
func Blank(e *edge.Edge) *OCS { return &OCS{edge: e} }
