package server

import (
	"cmp"
	"slices"
	"strings"

	"github.com/prometheus/client_golang/prometheus"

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
	desc      *prometheus.Desc
	labels    string // each after a zero octet
	isCounter bool
}

type linkUse struct {
	*catalog.Link
	reserved admission.Bandwidth
}

func (t *totals) gauge(d *prometheus.Desc, value float64, labels ...string) {
	t.sums[series{desc: d, labels: strings.Join(append([]string{""}, labels...), "\x00")}] += value
}

func (t *totals) counter(d *prometheus.Desc, value float64, labels ...string) {
	t.sums[series{desc: d, labels: strings.Join(append([]string{""}, labels...), "\x00"), isCounter: true}] += value
}

func (s *server) collectZones(m meter) {
	t := totals{sums: map[series]float64{}}
	for _, z := range s.openZones() {
		z.collect(&t)
		z.collectMediaPlane(&t)
	}
	for key, sum := range t.sums {
		if labels := strings.Split(key.labels, "\x00")[1:]; key.isCounter {
			m.counter(key.desc, sum, labels...)
		} else {
			m.gauge(key.desc, sum, labels...)
		}
	}
	slices.SortStableFunc(t.links, func(a, b linkUse) int {
		return cmp.Compare(b.reserved.Share(b.Capacity()), a.reserved.Share(a.Capacity()))
	})
	for _, link := range t.links[:min(len(t.links), maxLinkSeries)] {
		m.gauge(reservedMetric, float64(link.reserved.Up), link.Name, "up")
		m.gauge(reservedMetric, float64(link.reserved.Down), link.Name, "down")
		m.gauge(capacityMetric, float64(link.Up), link.Name, "up")
		m.gauge(capacityMetric, float64(link.Down), link.Name, "down")
	}
	for _, name := range s.router.Zones() {
		m.gauge(zoneMetric, oneIf(s.openZone(name) != nil), name)
	}
	if m.gauge(heldMetric, float64(s.router.Held.Load())); s.cluster != nil {
		alive := 0.0
		for _, n := range s.cluster.Roster().Nodes {
			alive += oneIf(n.Alive)
		}
		m.gauge(nodesMetric, alive, "alive")
		m.gauge(nodesMetric, float64(len(s.cluster.Links())), "linked")
		m.counter(forwardedMetric, float64(s.router.Forwarded.Load()))
	}
}

func (z *zone) collect(t *totals) {
	var records api.RecordStatus
	z.engine.Decide(func(tx *engine.Tx) {
		for _, link := range z.catalog.Current().Links() {
			t.links = append(t.links, linkUse{link, z.spdf.RACF.Reserved(tx, link.Name)})
		}
		t.gauge(sessionsMetric, float64(z.spdf.RACF.Count(tx)))
		t.gauge(chargingMetric, float64(z.ocs.Count(tx)))
		records = z.charging.Status(tx)
		for _, r := range z.logins.Routers(tx) {
			t.gauge(loginsMetric, float64(r.Logins), r.Dialect)
			t.gauge(backlogMetric, float64(r.Waiting+r.Outstanding), r.Dialect)
		}
	}, nil)
	for step, count := range map[string]int{
		"acrs": records.BMSC.Waiting, "refused_acrs": records.BMSC.Refused, "open_records": records.CDF.Open, "unsent_records": records.Ga.Waiting,
		"doubtful_records": records.Ga.InDoubt, "held_records": records.CGF.Held, "unfiled_records": records.CGF.Unfiled, "undelivered_files": records.CGF.Undelivered,
	} {
		t.gauge(waitingMetric, float64(count), step)
	}
	for kind, count := range map[string]uint64{"duplicate": records.CDF.Duplicates, "late": records.CDF.Late, "missing": records.CDF.Missing, "other_service": records.CDF.Others} {
		t.counter(acrsMetric, float64(count), kind)
	}
	for _, g := range records.Ga.CGFs {
		t.gauge(cgfMetric, oneIf(g.State == ga.Up), g.Address)
	}
	t.gauge(membersMetric, float64(records.BMSC.Members))
	t.counter(recordsMetric, float64(records.CDF.Closed))
	stats := z.engine.Stats()
	t.gauge(outboxMetric, float64(stats.Letters))
	t.counter(decisionsMetric, float64(stats.Decisions))
	t.counter(commitsMetric, float64(stats.Commits))
	t.counter(commitTimeMetric, stats.CommitTime.Seconds())
}

func (z *zone) collectMediaPlane(t *totals) {
	for _, g := range z.spdf.Gateways.Gateways() {
		t.gauge(gatewayMetric, oneIf(g.State == border.Up), g.Name)
		t.gauge(contextsMetric, float64(g.Contexts), g.Name)
	}
	if z.bgf != nil {
		status := z.bgf.Status()
		for address, free := range status.FreePairs {
			t.gauge(portsMetric, float64(free), address)
		}
		p := status.Packets
		for fate, count := range map[string]uint64{"relayed": p.Relayed, "filtered": p.Filtered, "gated": p.Gated, "policed": p.Policed, "undeliverable": p.Undeliverable} {
			t.counter(packetsMetric, float64(count), fate)
		}
	}
	if z.rcef != nil {
		t.gauge(rulesMetric, float64(z.rcef.Rules()))
	}
}
