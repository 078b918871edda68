package faults

import (
	"testing"
	"time"

	"github.com/tollgate/tollgate/internal/pgtest"
	"github.com/tollgate/tollgate/internal/wiretest"
)

func TestDatabaseRestart(t *testing.T) {
	t.Parallel()
	database := pgtest.Start(t)
	c := openCluster(t, plan{network: threeZones, size: 3, lease: lease, servers: []*pgtest.Server{database}})
	c.strike(atLeast(2), func(round int, _ *node) {
		database.Crash()
		if c.pace(waiting); round%3 == 1 { // or else it is back before the leases end
			time.Sleep(lease * 3 / 2)
		}
		database.Resume()
	})
}

// The standby is cut off first, so the primary dies with commits that exist nowhere else. None of them may have been acknowledged.
func TestStandbyPromoted(t *testing.T) {
	t.Parallel()
	primary := pgtest.Start(t)
	standby := primary.Spare()
	follow := func() *cable {
		host, _ := wiretest.OwnAddress() // the nodes have asked for it too
		replication := newCable(t, host, primary.Address)
		standby.Follow(primary, replication.at)
		return replication
	}
	replication := follow()
	c := openCluster(t, plan{network: threeZones, size: 3, lease: lease, servers: []*pgtest.Server{primary, standby}})
	c.strike(atLeast(2), func(round int, _ *node) {
		replication.set(dropping)
		c.pace(waiting)
		// The longer wait is for nodes to give up on their commits, and to try again what the primary alone has.
		time.Sleep([]time.Duration{lease * 2, lease / 10}[round%2])
		primary.Crash()
		replication.set(resetting)
		standby.Promote()
		primary, standby = standby, primary
		replication = follow()
	})
}
