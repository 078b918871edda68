package cluster

import (
	"cmp"
	"slices"

	"github.com/tollgate/tollgate/internal/store"
	"github.com/tollgate/tollgate/internal/store/postgres"
)

// plan says which node should hold each zone. Every node works it out from the roster and does
// its own part. The counts differ by one at most, and no more zones move than that takes.
// It is empty if no node can take any.
func plan(r *postgres.Roster) map[string]int64 {
	held, wanted := map[int64]int{}, map[string]int64{}
	for _, z := range r.Zones {
		held[z.Holder]++
	}
	nodes := slices.DeleteFunc(slices.Clone(r.Nodes), func(n postgres.Node) bool { return !n.Alive || n.Draining })
	slices.SortStableFunc(nodes, func(a, b postgres.Node) int { return cmp.Compare(held[b.Incarnation], held[a.Incarnation]) })
	room := map[int64]int{}
	for i, n := range nodes {
		room[n.Incarnation] = (len(r.Zones) + len(nodes) - 1 - i) / len(nodes)
	}
	give := func(zone string, to int64) {
		if wanted[zone] == 0 && room[to] > 0 {
			wanted[zone] = to
			room[to]--
		}
	}
	// The default zone is the last to move, since it has the sockets of the media and of Ga.
	if i := slices.IndexFunc(r.Zones, func(z postgres.Zone) bool { return z.Name == store.DefaultZone }); i >= 0 {
		give(store.DefaultZone, r.Zones[i].Holder)
	}
	for _, z := range r.Zones {
		give(z.Name, z.Holder)
	}
	for _, z := range r.Zones {
		for _, n := range nodes {
			give(z.Name, n.Incarnation)
		}
	}
	return wanted
}
