package test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/tollgate/tollgate/internal/api"
	"github.com/tollgate/tollgate/internal/pgtest"
	"github.com/tollgate/tollgate/internal/wiretest"
)

// database is that of the clusters of TestOnACluster, whose scenarios run one at a time.
var database *pgtest.Server

// TestOnACluster runs scenarios as they are, with the lab's network in a zone that another node has. Under its name, newLab is newPair.
func TestOnACluster(t *testing.T) {
	t.Parallel()
	database = pgtest.Start(t)
	runScenarios(t,
		TestEveryModification, TestFindingTheSubscriber, TestRepeatedRequestsHaveOneEffect, TestRequestsInOneWriteAreHandledInOrder, TestRestartsAreToldByOriginStateID,
		TestRequestsGoBackByTheLastHop, TestSessionCharging, TestLoginTellsWhereAnAddressIs, TestStrangerGetsTheDefaultPlan, TestAnAddressMovesToAnotherLine, TestAccountRoutes,
	)
}

var diameterPort = regexp.MustCompile(`listen: \["tcp://[0-9.:]+`)

func inNewDatabase(server *pgtest.Server) []string {
	return withSection(fmt.Sprintf("store: %q", server.URL(server.NewDatabase())))
}

// ownerConfig is that of a further node, to which no peer connects.
func ownerConfig(t testing.TB, config, name string) string {
	t.Helper()
	config = strings.Replace(config, "host: server."+realm, "host: "+name+"."+realm, 1)
	return diameterPort.ReplaceAllString(config, `listen: ["tcp://127.0.0.1:0`)
}

// newPair returns the node to which peers connect. It has the default zone, and its owner has east.
func newPair(t testing.TB, replacements ...string) *lab {
	t.Helper()
	config := labConfig(t, replacements...) + fmt.Sprintf("\nstore: %q\n", database.URL(database.NewDatabase()))
	if strings.Contains(config, labGateway) {
		config = strings.Replace(config, labGateway, "zones:\n east:\n  "+strings.ReplaceAll(labGateway, "\n", "\n  "), 1)
	}
	l := startServer(t, t.TempDir(), config)
	l.owner = startServer(t, t.TempDir(), ownerConfig(t, config, "owner"))
	l.apply(strings.Replace(readFile(t, "testdata/lab/network.yaml"), "name: bng-1,", "name: bng-1, zone: east,", 1))
	l.awaitZones(l.owner, "east")
	return l
}

func (l *lab) cluster() api.ClusterStatus {
	l.t.Helper()
	status, err := l.API.Cluster(l.t.Context())
	must(l.t, err)
	return status
}

// awaitZones waits until this node has its requests for each of them served by that one.
func (l *lab) awaitZones(holder *lab, zones ...string) {
	l.t.Helper()
	name := holder.cluster().Node
	wiretest.Eventually(l.t, fmt.Sprint(name, " to have ", zones), func() bool {
		served := slices.DeleteFunc(l.cluster().Zones, func(z api.ZoneStatus) bool { return !z.Serving || z.Node != name || !slices.Contains(zones, z.Name) })
		return len(served) == len(zones)
	})
}
