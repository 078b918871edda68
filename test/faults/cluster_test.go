package faults

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/tollgate/tollgate/internal/api"
	"github.com/tollgate/tollgate/internal/pgtest"
)

// lease is shorter than the default, so that the tests wait less.
const lease = 2 * time.Second

// threeZones gives each of three nodes one.
var threeZones = network{zones: 3, actors: 2, sessions: 4}

// A cluster is a site whose nodes share a database.
type cluster struct {
	*site
	zones int
	// toDatabase has each node's cables to the database's servers, and toNode the one by which the others reach it.
	toDatabase, toNode map[*node][]*cable
}

// A plan is what a cluster is made from.
type plan struct {
	network
	size  int
	lease time.Duration // zero for the default
	// cabled puts cables in the way, which cost time.
	cabled bool
	// servers start with the primary. With none, there is one.
	servers []*pgtest.Server
}

func openCluster(t testing.TB, p plan) *cluster {
	t.Helper()
	if p.servers == nil {
		p.servers = []*pgtest.Server{pgtest.Start(t)}
	}
	c := &cluster{zones: p.zones, toDatabase: map[*node][]*cable{}, toNode: map[*node][]*cable{}}
	database, nodes := p.servers[0].NewDatabase(), []*node{}
	for i := range p.size {
		n := newNode(t, fmt.Sprint("node", i+1))
		through := func(cables map[*node][]*cable, address string) string {
			if !p.cabled {
				return address
			}
			cables[n] = append(cables[n], newCable(t, n.address, address))
			return cables[n][len(cables[n])-1].at
		}
		var hosts []string
		for _, server := range p.servers {
			hosts = append(hosts, through(c.toDatabase, server.Address))
		}
		link, leaseSetting := n.address.String()+":7000", ""
		if p.lease != 0 {
			leaseSetting = fmt.Sprint(", lease: ", p.lease)
		}
		n.settings = fmt.Sprintf("store: \"postgres://tollgate@%s/%s?sslmode=disable&target_session_attrs=read-write\"\ncluster: {node: %s, listen: %q, advertise: %q%s}\n",
			strings.Join(hosts, ","), database, n.name, link, through(c.toNode, link), leaseSetting) + p.fileLimit()
		nodes = append(nodes, n)
	}
	c.site = openSite(t, p.network, nodes...)
	c.billing.byName = true
	c.tenures = func(through *node) (string, error) {
		zones, err := c.serving(through)
		return fmt.Sprint(zones), err
	}
	c.awaitSpread()
	return c
}

// serving has the zones that are open, as a node knows them.
func (c *cluster) serving(through *node) (map[string]api.ZoneStatus, error) {
	ctx, cancel := context.WithTimeout(c.t.Context(), lease)
	defer cancel()
	status, err := through.api.Cluster(ctx)
	zones := map[string]api.ZoneStatus{}
	for _, zone := range status.Zones {
		if zone.Serving {
			zones[zone.Name] = zone
		}
	}
	if err == nil && len(zones) < c.zones {
		err = fmt.Errorf("%s sees %+v", through.name, status)
	}
	return zones, err
}

// awaitOwners returns each zone's owner, once these nodes have them all and share them evenly.
func (c *cluster) awaitOwners(among ...*node) (owners []*node) {
	c.t.Helper()
	c.insist("the zones to be spread", func() error {
		zones, err := c.serving(among[0])
		if err != nil {
			return err
		}
		owners = nil
		for zone := range c.zones {
			at := slices.IndexFunc(among, func(n *node) bool { return n.name == zones[zoneName(zone)].Node })
			if at < 0 {
				return fmt.Errorf("the owners are %v", zones)
			}
			owners = append(owners, among[at])
		}
		for _, n := range among {
			if len(owners)-len(without(owners, n)) < c.zones/len(among) {
				return fmt.Errorf("the owners are %v", zones)
			}
		}
		return nil
	})
	return owners
}

func (c *cluster) awaitSpread() []*node { c.t.Helper(); return c.awaitOwners(c.nodes...) }

func without(nodes []*node, left *node) []*node {
	return slices.DeleteFunc(slices.Clone(nodes), func(n *node) bool { return n == left })
}

// strike makes a fault on a node that owns zones, in each round. The fault ends by itself, and then all nodes must have zones again.
func (c *cluster) strike(rounds int, fault func(round int, victim *node)) {
	c.t.Helper()
	first := c.random.IntN(len(c.nodes))
	c.repeat(rounds, func(round int) {
		fault(round, c.nodes[(first+round)%len(c.nodes)])
		c.pace(waiting)
		c.awaitSpread()
		c.awaitService()
	})
}

// outlive waits until the other nodes serve a lost one's zones, and have moved on from what it knew.
func (c *cluster) outlive(victim *node) {
	c.t.Helper()
	c.pace(waiting)
	c.awaitOwners(without(c.nodes, victim)...)
	c.awaitService()
	c.awaitAnswers(50)
}
