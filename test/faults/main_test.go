// Package faults runs the built binary under a mixed workload, breaks things
// under it, and audits what is left against what was acknowledged.
// docs/faults.md lists the faults and the checks.
package faults

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/tollgate/tollgate/internal/wiretest"
)

var (
	seed   = flag.Uint64("seed", 1, "chooses the requests, and when and where each fault strikes")
	rounds = flag.Int("rounds", 0, "how often each test makes its fault, if that is more than its short form does")
)

// binary is the tollgate under test.
var binary string

func TestMain(m *testing.M) {
	var remove func()
	binary, remove = wiretest.Build()
	defer remove()
	m.Run()
}

// chance returns one of the seed's streams.
func chance(stream int) *rand.Rand { return rand.New(rand.NewPCG(*seed, uint64(stream))) }

// atLeast gives the rounds of a test whose short form has that many.
func atLeast(short int) int { return max(*rounds, short) }

// choices are the flags that a test takes along when it runs again somewhere else.
func choices() []string {
	return []string{fmt.Sprint("-seed=", *seed), fmt.Sprint("-rounds=", *rounds), "-test.timeout=" + flag.Lookup("test.timeout").Value.String()}
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
