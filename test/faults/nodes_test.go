package faults

import (
	"os"
	"strings"
	"syscall"
	"testing"
	"time"
)

func TestNodeKilled(t *testing.T) {
	t.Parallel()
	c := openCluster(t, plan{network: threeZones, size: 3, lease: lease})
	c.strike(atLeast(3), func(round int, victim *node) {
		switch victim.Kill(); round % 4 {
		case 0: // its disk is gone too, with the files that billing has not taken
			must(t, os.RemoveAll(victim.data))
			c.outlive(victim)
		case 1: // it is back at once
			c.collect()
		case 2: // another dies while the zones move
			second := without(c.nodes, victim)[c.random.IntN(2)]
			time.Sleep(time.Duration(c.random.IntN(100)) * time.Millisecond)
			second.Kill()
			c.collect()
			second.start()
		default:
			c.collect()
			c.outlive(victim)
		}
		victim.start()
	})
}

// The node wakes with requests in its sockets, and zones in its memory that others have changed since.
func TestNodePaused(t *testing.T) {
	t.Parallel()
	c := openCluster(t, plan{network: threeZones, size: 3, lease: lease})
	c.strike(atLeast(1), func(_ int, victim *node) {
		must(t, victim.Signal(syscall.SIGSTOP))
		c.outlive(victim)
		c.collect()
		must(t, victim.Signal(syscall.SIGCONT))
	})
}

// The equipment reaches every node throughout.
func TestPartition(t *testing.T) {
	t.Parallel()
	c := openCluster(t, plan{network: threeZones, size: 3, lease: lease, cabled: true})
	c.strike(atLeast(3), func(round int, victim *node) {
		// Each of the three cuts is made in both ways within six rounds.
		fromDatabase, fromNodes, how := round%3 != 1, round%3 != 0, []cableState{dropping, resetting}[round%2]
		var cut []*cable
		if fromDatabase {
			cut = c.toDatabase[victim]
		}
		for _, n := range c.nodes {
			// A cable cannot tell who dials, so to stop the victim's calls it takes them all.
			if fromNodes && (n == victim || !fromDatabase) {
				cut = append(cut, c.toNode[n]...)
			}
		}
		for _, cable := range cut {
			cable.set(how)
		}
		if fromDatabase {
			c.outlive(victim)
		} else {
			c.pace(waiting)
			time.Sleep(lease * 3 / 2)
		}
		for _, cable := range cut {
			cable.set(whole)
		}
	})
}

// The node loses only the connection that shows it to be alive. So others take its zones while its own
// clock says that it has them and it can still reach the database, and nothing but the fence stops it.
func TestStaleOwner(t *testing.T) {
	t.Parallel()
	c := openCluster(t, plan{network: threeZones, size: 3, lease: lease, cabled: true})
	c.strike(atLeast(1), func(_ int, victim *node) {
		c.toDatabase[victim][0].setFor("tollgate node "+victim.name, resetting) // its application_name
		c.awaitOwners(without(c.nodes, victim)...)
		c.awaitAnswers(200)
		c.toDatabase[victim][0].set(whole)
	})
}

// The nodes that stay turn no request away. The lease is long, so that a busy machine costs no node its zones.
func TestRollingRestart(t *testing.T) {
	t.Parallel()
	c := openCluster(t, plan{network: threeZones, size: 3, lease: 4 * lease})
	c.strike(atLeast(len(c.nodes)), func(_ int, victim *node) {
		said := len(victim.log())
		must(t, victim.Signal(syscall.SIGTERM))
		c.outlive(victim)
		if must(t, victim.Stop()); !strings.Contains(victim.log()[said:], "zone released") {
			t.Errorf("%s has handed no zone over", victim.name)
		}
		for _, n := range without(c.nodes, victim) {
			if refusal := n.refusal.Load(); refusal != nil {
				t.Fatal(*refusal)
			}
		}
		victim.start()
		victim.refusal.Store(nil)
	})
}
