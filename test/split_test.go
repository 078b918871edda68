package test

import (
	"context"
	"fmt"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/internal/api"
	"github.com/tollgate/tollgate/internal/wiretest"
)

const (
	racfHost = "racf." + realm
	rcefHost = "rcef." + realm
	// dryRCEF needs no privilege.
	dryRCEF = "rcef: {mode: router, access: 'sub*', dry_run: true}"
)

// TestOnThreeProcesses runs the Gq' scenarios as they are. Under its name, newLab is newSplit.
func TestOnThreeProcesses(t *testing.T) {
	runScenarios(t,
		TestReserveThenCommitThenEnd, TestEveryModification, TestRefusalSaysWhyAndChangesNothing, TestFixedAVPs, TestBadServiceInformation,
		TestForkingHoldsTheMaximum, TestCallWaitingSharesBandwidth, TestFindingTheSubscriber, TestRx,
		TestLifetimesGranted, TestSoftStateExpiresUnlessRefreshed, TestTimersAndAbortsSurviveACrash, TestDowntimeIsNoPartOfTheGracePeriod,
		TestSessionsBelongToTheirOrigin, TestRequestsGoBackByTheLastHop, TestRepeatedRequestsHaveOneEffect, TestRequestsInOneWriteAreHandledInOrder,
		TestRestartsAreToldByOriginStateID, TestOperatorPolicy, TestHeadroomAndPreemption, TestPreemptionCanBeTurnedOff, TestCatalogChangesUnderLiveCalls,
		TestSessionFromTheCoreSide, TestEarlyDialogues, TestCallWaiting, TestBindingsAloneSayWhereMediaGo,
	)
}

func runScenarios(t *testing.T, scenarios ...func(*testing.T)) {
	t.Helper()
	for _, scenario := range scenarios {
		_, name, _ := strings.Cut(runtime.FuncForPC(reflect.ValueOf(scenario).Pointer()).Name(), "test.Test")
		t.Run(name, scenario)
	}
}

// node starts a process of the lab under a name of its own, with further peers and sections.
func node(t testing.TB, config, host, sections string, peers ...string) *lab {
	t.Helper()
	config = strings.NewReplacer(slices.Concat(withPeers(peers...), []string{
		"host: server." + realm, "host: " + host, "diameter:\n", sections + "\ndiameter:\n  reconnect: 100ms\n",
	})...).Replace(config)
	return startServer(t, t.TempDir(), config)
}

// newSplit returns a RACF that has the catalog. AFs connect to an SPDF in front
// of it, which has none, and its lines are behind an RCEF.
func newSplit(t testing.TB, rcefSection string, replacements ...string) *lab {
	t.Helper()
	steady := steadyPort(t)
	dial := fmt.Sprintf(`{host: %s, connect: "tcp://%s"}`, racfHost, steady[1])
	l := node(t, labConfig(t, slices.Concat(steady, []string{labGateway, ""}, replacements)...), racfHost, "", "{host: server.example.test, from: 127.0.0.1, role: spdf, bundles: true}")
	config := labConfig(t, replacements...)
	if !strings.Contains(config, "spdf: {") {
		config += "\nspdf: {}"
	}
	l.spdf = node(t, strings.Replace(config, "spdf: {", "spdf: {racfs: [{host: "+racfHost+"}], ", 1), "server."+realm, "", dial)
	l.rcef = node(t, labConfig(t, labGateway, ""), rcefHost, rcefSection, dial)
	l.apply(readFile(t, "testdata/lab/network.yaml"))
	l.apply("links: [{name: bng-1, rcef: " + rcefHost + "}]")
	l.awaitNeighbours()
	t.Cleanup(func() { l.awaitAgreement() })
	return l
}

// front is the process to which AFs connect.
func (l *lab) front() *lab {
	if l.spdf != nil {
		return l.spdf
	}
	return l
}

// back is the process that has the RCEF.
func (l *lab) back() *lab {
	if l.rcef != nil {
		return l.rcef
	}
	return l
}

func (l *lab) hasPeer(host string) bool {
	list, err := l.API.Peers(l.t.Context())
	return err == nil && slices.ContainsFunc(list.Peers, func(p api.PeerStatus) bool { return p.Host == host && p.State == peer.Okay })
}

func (l *lab) awaitNeighbours() {
	l.t.Helper()
	wiretest.Eventually(l.t, "the three processes' links", func() bool {
		return l.spdf.hasPeer(racfHost) && l.rcef.hasPeer(racfHost) && l.hasPeer("server."+realm) && l.hasPeer(rcefHost)
	})
}

func (l *lab) report() api.Report {
	l.t.Helper()
	report, err := l.API.Audit(context.Background())
	if err != nil || len(report.Faults) > 0 {
		l.t.Fatalf("audit: %q, %v", report.Faults, err)
	}
	return report
}

// awaitAgreement requires that the SPDF and the RACF have as many sessions, and that nothing is in doubt.
func (l *lab) awaitAgreement() {
	l.t.Helper()
	wiretest.Eventually(l.t, "the processes to agree", func() bool {
		front, own := l.front().report(), l.report()
		sessions := map[string]bool{}
		for rule, err := range l.back().API.Rules(context.Background(), "") {
			must(l.t, err)
			if !rule.Pulled {
				sessions[rule.Session] = true
			} else if l.spdf != nil { // the SPDF knows nothing of it
				front.Sessions++
			}
		}
		doubts := slices.ContainsFunc(append(front.Notes, own.Notes...), func(note string) bool { return strings.Contains(note, "yet to confirm") })
		return front.Sessions == own.Sessions && own.Pushes == len(sessions) && !doubts
	})
}
