package server

import (
	"cmp"
	"slices"
	"strings"

	"github.com/tollgate/tollgate/internal/admission"
	"github.com/tollgate/tollgate/internal/api"
	"github.com/tollgate/tollgate/internal/border"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/ga"
)

// maxLinkSeries bounds the labels of a network with very many links.
const maxLinkSeries = 1000

// totals add up the zones that are open here. So a counter falls when one leaves, as it does at a restart.
type totals struct {
	sums  map[series]float64
	links []linkUse
}

type series struct {
	*metric
	values string // of its labels, each after a zero octet
}

type linkUse struct {
	*catalog.Link
	reserved admission.Bandwidth
}

func (t *totals) add(m *metric, value float64, labels ...string) {
	t.sums[series{m, strings.Join(append([]string{""}, labels...), "\x00")}] += value
}

func (s *server) collectZones(put meter) {
	t := totals{sums: map[series]float64{}}
	for _, z := range s.openZones() {
		z.collect(&t)
		z.collectMediaPlane(&t)
	}
	for key, sum := range t.sums {
		put(key.metric, sum, strings.Split(key.values, "\x00")[1:]...)
	}
	slices.SortStableFunc(t.links, func(a, b linkUse) int {
		return cmp.Compare(b.reserved.Share(b.Capacity()), a.reserved.Share(a.Capacity()))
	})
	for _, link := range t.links[:min(len(t.links), maxLinkSeries)] {
		put(reservedMetric, float64(link.reserved.Up), link.Name, "up")
		put(reservedMetric, float64(link.reserved.Down), link.Name, "down")
		put(capacityMetric, float64(link.Up), link.Name, "up")
		put(capacityMetric, float64(link.Down), link.Name, "down")
	}
	for _, name := range s.router.Zones() {
		put(zoneMetric, oneIf(s.openZone(name) != nil), name)
	}
	if put(heldMetric, float64(s.router.Held.Load())); s.cluster != nil {
		alive := 0.0
		for _, n := range s.cluster.Roster().Nodes {
			alive += oneIf(n.Alive)
		}
		put(nodesMetric, alive, "alive")
		put(nodesMetric, float64(len(s.cluster.Links())), "linked")
		put(forwardedMetric, float64(s.router.Forwarded.Load()))
	}
}

func (z *zone) collect(t *totals) {
	var records api.RecordStatus
	z.engine.Decide(func(tx *engine.Tx) {
		for _, link := range z.catalog.Current().Links() {
			t.links = append(t.links, linkUse{link, z.spdf.RACF.Reserved(tx, link.Name)})
		}
		t.add(sessionsMetric, float64(z.spdf.RACF.Count(tx)))
		t.add(chargingMetric, float64(z.ocs.Count(tx)))
		records = z.charging.Status(tx)
		for _, r := range z.logins.Routers(tx) {
			t.add(loginsMetric, float64(r.Logins), r.Dialect)
			t.add(backlogMetric, float64(r.Waiting+r.Outstanding), r.Dialect)
		}
	}, nil)
	for step, count := range map[string]int{
		"acrs": records.BMSC.Waiting, "refused_acrs": records.BMSC.Refused, "open_records": records.CDF.Open, "unsent_records": records.Ga.Waiting,
		"doubtful_records": records.Ga.InDoubt, "held_records": records.CGF.Held, "unfiled_records": records.CGF.Unfiled, "undelivered_files": records.CGF.Undelivered,
	} {
		t.add(waitingMetric, float64(count), step)
	}
	for kind, count := range map[string]uint64{"duplicate": records.CDF.Duplicates, "late": records.CDF.Late, "missing": records.CDF.Missing, "other_service": records.CDF.Others} {
		t.add(acrsMetric, float64(count), kind)
	}
	for _, g := range records.Ga.CGFs {
		t.add(cgfMetric, oneIf(g.State == ga.Up), g.Address)
	}
	t.add(membersMetric, float64(records.BMSC.Members))
	t.add(recordsMetric, float64(records.CDF.Closed))
	stats := z.engine.Stats()
	t.add(outboxMetric, float64(stats.Letters))
	t.add(decisionsMetric, float64(stats.Decisions))
	t.add(commitsMetric, float64(stats.Commits))
	t.add(commitTimeMetric, stats.CommitTime.Seconds())
}

func (z *zone) collectMediaPlane(t *totals) {
	for _, g := range z.spdf.Gateways.Gateways() {
		t.add(gatewayMetric, oneIf(g.State == border.Up), g.Name)
		t.add(contextsMetric, float64(g.Contexts), g.Name)
	}
	if z.bgf != nil {
		status := z.bgf.Status()
		for address, free := range status.FreePairs {
			t.add(portsMetric, float64(free), address)
		}
		p := status.Packets
		for fate, count := range map[string]uint64{"relayed": p.Relayed, "filtered": p.Filtered, "gated": p.Gated, "policed": p.Policed, "undeliverable": p.Undeliverable} {
			t.add(packetsMetric, float64(count), fate)
		}
	}
	if z.rcef != nil {
		t.add(rulesMetric, float64(z.rcef.Rules()))
	}
}
