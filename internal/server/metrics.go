package server

import (
	"cmp"
	"maps"
	"net/http"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/internal/admission"
	"github.com/tollgate/tollgate/internal/api"
	"github.com/tollgate/tollgate/internal/border"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/ga"
	"github.com/tollgate/tollgate/internal/journal"
)

func describe(name, help string, labels ...string) *prometheus.Desc {
	return prometheus.NewDesc("tollgate_"+name, help, labels, nil)
}

var (
	answersMetric     = describe("diameter_answers_total", "Answers sent.", "application", "command", "result")
	refusalsMetric    = describe("refusals_total", "Requests, or services in them, that were refused.", "interface", "result")
	peerMetric        = describe("diameter_peer_up", "Whether a peer that the config names is connected.", "peer")
	buildMetric       = describe("build_info", "The version.", "version")
	readyMetric       = describe("ready", "Whether decisions are becoming durable.")
	reloadMetric      = describe("config_reload_succeeded", "Whether the last reload, if any, was taken up.")
	subscribersMetric = describe("subscribers", "Subscribers in the catalog.")
	peersMetric       = describe("diameter_peers", "Connected peers.")
	sessionsMetric    = describe("sessions", "Live reservations.")
	chargingMetric    = describe("charging_sessions", "Open charging sessions.")
	loginsMetric      = describe("logins", "Subscribers' sessions on routers.", "dialect")
	backlogMetric     = describe("login_backlog", "Logins that wait for a router, or for its answer.", "dialect")
	reservedMetric    = describe("link_reserved_bits_per_second", "Bandwidth reserved on a link.", "link", "direction")
	capacityMetric    = describe("link_capacity_bits_per_second", "Capacity of a link.", "link", "direction")
	decisionsMetric   = describe("decisions_total", "Decisions made.")
	commitsMetric     = describe("store_commits_total", "Synced batches.")
	commitTimeMetric  = describe("store_commit_seconds_total", "Time spent waiting for the store.")
	gatewayMetric     = describe("gateway_up", "Whether a border gateway takes new calls.", "gateway")
	contextsMetric    = describe("gateway_contexts", "Sessions that go through a border gateway.", "gateway")
	portsMetric       = describe("bgf_free_port_pairs", "Free ports of this process's border gateway.", "address")
	packetsMetric     = describe("bgf_packets_total", "Media packets, by what became of them.", "fate")
	rulesMetric       = describe("rcef_rules", "Rules that this process's RCEF enforces.")
	membersMetric     = describe("mbms_members", "Subscribers who have joined an MBMS service.")
	waitingMetric     = describe("cdr_waiting", "What waits at each step from the BM-SC to billing.", "step")
	recordsMetric     = describe("cdr_records_total", "Records that the CDF has closed.")
	acrsMetric        = describe("cdr_irregular_acrs_total", "ACRs that did not simply come once, in order, and about MBMS.", "kind")
	cgfMetric         = describe("cdr_cgf_up", "Whether a CGF takes records.", "cgf")
	outboxMetric      = describe("outbox_requests", "Requests that await their answer.")
)

// metrics reads the server's state when it is scraped, so that the hot path
// pays for little.
type metrics struct {
	server  *server
	mu      sync.Mutex
	answers map[answerKind]uint64
	// refusals include a service that was refused in a command that succeeded.
	refusals map[[2]string]uint64
	latency  *prometheus.HistogramVec
	// timers spare each answer the search for its histogram.
	timers       map[string]prometheus.Observer
	reloadFailed atomic.Bool
}

// An answerKind has no grammar if the dictionary lacks the command, so a peer
// cannot make labels up.
type answerKind struct {
	grammar     *diameter.CommandDefinition
	application diameter.ApplicationID
	result      diameter.Result
}

func newMetrics(s *server) *metrics {
	return &metrics{
		server: s, answers: map[answerKind]uint64{}, refusals: map[[2]string]uint64{}, timers: map[string]prometheus.Observer{},
		latency: prometheus.NewHistogramVec(prometheus.HistogramOpts{
			Name: "tollgate_diameter_answer_seconds", Help: "From a request's arrival to its answer.", Buckets: prometheus.ExponentialBuckets(0.000125, 2, 16),
		}, []string{"interface"}),
	}
}

func (m *metrics) countAnswer(request diameter.Header, result diameter.Result, d *journal.Decision, took time.Duration) {
	kind := answerKind{grammar: m.server.config.Dictionary.Command(request), result: result}
	if kind.grammar != nil {
		kind.application = request.Application
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.answers[kind]++; d.Adverse {
		m.refusals[[2]string{d.Interface, d.Result}]++
	}
	if m.timers[d.Interface] == nil {
		m.timers[d.Interface] = m.latency.WithLabelValues(d.Interface)
	}
	m.timers[d.Interface].Observe(took.Seconds())
}

func (m *metrics) handler() http.Handler {
	registry := prometheus.NewRegistry()
	registry.MustRegister(m, m.latency, collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	return promhttp.HandlerFor(registry, promhttp.HandlerOpts{})
}

// Describe says nothing, which lets the set of metrics vary.
func (m *metrics) Describe(chan<- *prometheus.Desc) {}

func oneIf(condition bool) float64 { return map[bool]float64{true: 1}[condition] }

// maxLinkSeries bounds the labels of a network with very many links.
const maxLinkSeries = 1000

// fullest returns the places of the links to report.
func fullest(links []*catalog.Link, reserved []admission.Bandwidth) []int {
	places := make([]int, len(links))
	for i := range places {
		places[i] = i
	}
	slices.SortStableFunc(places, func(a, b int) int {
		return cmp.Compare(reserved[b].Share(links[b].Capacity()), reserved[a].Share(links[a].Capacity()))
	})
	return places[:min(len(places), maxLinkSeries)]
}

// Collect implements [prometheus.Collector].
func (m *metrics) Collect(out chan<- prometheus.Metric) {
	gauge := func(d *prometheus.Desc, value float64, labels ...string) {
		out <- prometheus.MustNewConstMetric(d, prometheus.GaugeValue, value, labels...)
	}
	counter := func(d *prometheus.Desc, value float64, labels ...string) {
		out <- prometheus.MustNewConstMetric(d, prometheus.CounterValue, value, labels...)
	}
	s := m.server
	s.collectOverload(out)
	m.mu.Lock()
	answers, refusals := maps.Clone(m.answers), maps.Clone(m.refusals)
	m.mu.Unlock()
	for labels, count := range refusals {
		counter(refusalsMetric, float64(count), labels[:]...)
	}
	for _, host := range s.edge.Named() {
		gauge(peerMetric, oneIf(s.edge.Node.IsOpen(host)), host)
	}
	gauge(buildMetric, 1, Version())
	gauge(readyMetric, oneIf(s.zone.Ready() == nil))
	gauge(reloadMetric, oneIf(!m.reloadFailed.Load()))
	gauge(subscribersMetric, float64(s.catalog.Current().Count(catalog.Subscribers)))
	for kind, count := range answers {
		application, command := "other", "other"
		if kind.grammar != nil {
			application, command = s.config.Dictionary.ApplicationName(kind.application), kind.grammar.Name
		}
		counter(answersMetric, float64(count), application, command, kind.result.String())
	}

	links := s.catalog.Current().Links()
	reserved, sessions, charging := make([]admission.Bandwidth, len(links)), 0, 0
	logins, backlog, records := map[string]int{}, map[string]int{}, api.RecordStatus{}
	s.zone.Decide(func(tx *engine.Tx) {
		for i, link := range links {
			reserved[i] = s.spdf.RACF.Reserved(tx, link.Name)
		}
		sessions, charging = s.spdf.RACF.Count(tx), s.ocs.Count(tx)
		records = s.charging.Status(tx)
		for _, r := range s.logins.Routers(tx) {
			logins[r.Dialect], backlog[r.Dialect] = logins[r.Dialect]+r.Logins, backlog[r.Dialect]+r.Waiting+r.Outstanding
		}
	}, nil)
	for dialect := range logins {
		gauge(loginsMetric, float64(logins[dialect]), dialect)
		gauge(backlogMetric, float64(backlog[dialect]), dialect)
	}
	for _, i := range fullest(links, reserved) {
		link := links[i]
		gauge(reservedMetric, float64(reserved[i].Up), link.Name, "up")
		gauge(reservedMetric, float64(reserved[i].Down), link.Name, "down")
		gauge(capacityMetric, float64(link.Up), link.Name, "up")
		gauge(capacityMetric, float64(link.Down), link.Name, "down")
	}
	for _, g := range s.spdf.Gateways.Gateways() {
		gauge(gatewayMetric, oneIf(g.State == border.Up), g.Name)
		gauge(contextsMetric, float64(g.Contexts), g.Name)
	}
	if s.bgf != nil {
		status := s.bgf.Status()
		for address, free := range status.FreePairs {
			gauge(portsMetric, float64(free), address)
		}
		p := status.Packets
		for fate, count := range map[string]uint64{"relayed": p.Relayed, "filtered": p.Filtered, "gated": p.Gated, "policed": p.Policed, "undeliverable": p.Undeliverable} {
			counter(packetsMetric, float64(count), fate)
		}
	}
	if s.rcef != nil {
		gauge(rulesMetric, float64(s.rcef.Rules()))
	}
	for step, count := range map[string]int{
		"acrs": records.BMSC.Waiting, "refused_acrs": records.BMSC.Refused, "open_records": records.CDF.Open, "unsent_records": records.Ga.Waiting,
		"doubtful_records": records.Ga.InDoubt, "held_records": records.CGF.Held, "unfiled_records": records.CGF.Unfiled, "undelivered_files": records.CGF.Undelivered,
	} {
		gauge(waitingMetric, float64(count), step)
	}
	for kind, count := range map[string]uint64{"duplicate": records.CDF.Duplicates, "late": records.CDF.Late, "missing": records.CDF.Missing, "other_service": records.CDF.Others} {
		counter(acrsMetric, float64(count), kind)
	}
	for _, g := range records.Ga.CGFs {
		gauge(cgfMetric, oneIf(g.State == ga.Up), g.Address)
	}
	gauge(membersMetric, float64(records.BMSC.Members))
	counter(recordsMetric, float64(records.CDF.Closed))
	stats := s.zone.Stats()
	gauge(sessionsMetric, float64(sessions))
	gauge(chargingMetric, float64(charging))
	gauge(peersMetric, float64(len(s.edge.Node.Peers())))
	gauge(outboxMetric, float64(stats.Letters))
	counter(decisionsMetric, float64(stats.Decisions))
	counter(commitsMetric, float64(stats.Commits))
	counter(commitTimeMetric, stats.CommitTime.Seconds())
}
