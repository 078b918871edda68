package faults

import (
	"errors"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/tollgate/tollgate/internal/api"
)

// oneZone is the network of a single server.
var oneZone = network{zones: 1, actors: 6, sessions: 4}

// A site is the nodes, their workload and their billing system.
type site struct {
	*workload
	nodes   []*node
	billing *billing
	// random is for the faults.
	random *rand.Rand
	// tenures changes whenever a zone moves.
	tenures func(through *node) (string, error)
}

func openSite(t testing.TB, n network, nodes ...*node) *site {
	t.Helper()
	for _, node := range nodes {
		node.open()
	}
	s := &site{workload: newWorkload(t, n, nodes), nodes: nodes, billing: newBilling(), random: chance(0)}
	s.tenures = func(*node) (string, error) { return "", nil }
	s.insist("the catalog", func() error {
		_, err := nodes[0].api.Apply(t.Context(), api.Source{File: "network.yaml"}, []byte(n.catalog()), false)
		return err
	})
	return s
}

// insist repeats a call that may meet a zone on the move.
func (s *site) insist(what string, call func() error) {
	s.t.Helper()
	s.await(what, func() bool {
		err := call()
		if isRefusal(err) {
			s.t.Fatal(err)
		} else if err != nil {
			s.trouble.Store(&err)
			time.Sleep(retryPause)
		}
		return err == nil
	})
}

// busy puts the site under full load, and returns at a moment that the seed chooses.
func (s *site) busy() {
	s.t.Helper()
	s.start(churn)
	s.awaitAnswers(100 + s.random.IntN(300))
}

// collect is a visit of the billing system to every node, up or down.
func (s *site) collect() {
	s.t.Helper()
	for _, n := range s.nodes {
		must(s.t, s.billing.take(n.data))
	}
}

// inspect stops the load, settles what is in doubt, and returns what the auditor finds.
func (s *site) inspect() findings {
	s.t.Helper()
	s.halt()
	s.finish()
	var v *view
	through := s.nodes[s.random.IntN(len(s.nodes))]
	s.insist("the API", func() error {
		before, err := s.tenures(through)
		if err != nil {
			return err
		}
		if v, err = look(s.t.Context(), through.api, s.books); err != nil {
			return err
		}
		s.collect()
		if after, err := s.tenures(through); after != before {
			return errors.Join(err, errors.New("a zone has moved, and its files with it"))
		}
		return nil
	})
	return check(s.books, v, s.billing)
}

func (s *site) audit() {
	s.t.Helper()
	if found := s.inspect(); len(found) > 0 {
		s.t.Fatalf("with -seed %d, after %d answers, the auditor has %d findings:\n%v", *seed, s.answered.Load(), len(found), found)
	}
}

// repeat makes a fault under load in each round, and audits after each. In the end it closes the site.
func (s *site) repeat(rounds int, fault func(round int)) {
	s.t.Helper()
	for round := range rounds {
		s.busy()
		fault(round)
		s.audit()
	}
	s.close()
	s.t.Logf("seed %d, %d rounds: %d requests, of which %d were repeated; %d met a full link and %d an empty account; %d CDRs in %d files, and %d copies",
		*seed, rounds, s.answered.Load(), s.repeated.Load(), s.books.fullLinks, s.books.emptyAccounts, s.billing.records, len(s.billing.files), s.billing.copies)
}

// close ends every session, so that the last audit finds all volumes in files, and then stops the nodes.
func (s *site) close() {
	s.t.Helper()
	s.start(churn)
	s.await("a full link and an empty account", func() bool {
		s.books.Lock()
		defer s.books.Unlock()
		return s.books.fullLinks > 0 && s.books.emptyAccounts > 0
	})
	s.halt()
	s.finish()
	s.start(drain)
	s.finish()
	s.audit()
	for _, n := range s.nodes {
		if err := n.Stop(); err != nil || strings.Contains(n.log(), "goroutine ") {
			s.t.Errorf("%s ended with %v, or has logged a stack", n.name, err)
		}
	}
}
