package test

import (
	"flag"

	"github.com/tollgate/tollgate/internal/ledger"
)

// The roles beyond the reach of test/faults have crash tests of their own here.
var crashes = flag.Int("crashes", 4, "how often the TestKillUnderLoad tests kill the server")

const cent ledger.Amount = 1e4

const wideNetwork = `links: [{name: dslam-1, up: 1Gbit/s, down: 1Gbit/s}]
plans: [{name: home, line: {up: 1Gbit/s, down: 1Gbit/s}}]`
