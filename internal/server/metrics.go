package server

import (
	"maps"
	"net/http"
	"sync"
	"sync/atomic"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/internal/catalog"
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
	panicsMetric      = describe("zone_reloads_total", "Times that a zone was loaded again after a panic.")
	zoneMetric        = describe("zone_here", "Whether a zone is open in this process.", "zone")
	heldMetric        = describe("zone_held_requests", "Requests that wait for their zone to have an owner.")
	forwardedMetric   = describe("cluster_forwarded_total", "Requests that were passed to another node.")
	nodesMetric       = describe("cluster_nodes", "Nodes that are alive, and those of the others to which this one has a link.", "state")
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
	panics       atomic.Uint64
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

// A meter sends samples to a scrape.
type meter struct{ out chan<- prometheus.Metric }

func (m meter) gauge(d *prometheus.Desc, value float64, labels ...string) {
	m.out <- prometheus.MustNewConstMetric(d, prometheus.GaugeValue, value, labels...)
}

func (m meter) counter(d *prometheus.Desc, value float64, labels ...string) {
	m.out <- prometheus.MustNewConstMetric(d, prometheus.CounterValue, value, labels...)
}

// Collect implements [prometheus.Collector].
func (m *metrics) Collect(out chan<- prometheus.Metric) {
	gauge, counter := meter{out}.gauge, meter{out}.counter
	s := m.server
	s.collectOverload(out)
	m.mu.Lock()
	answers, refusals := maps.Clone(m.answers), maps.Clone(m.refusals)
	m.mu.Unlock()
	for labels, count := range refusals {
		counter(refusalsMetric, float64(count), labels[:]...)
	}
	for _, host := range s.roll.Named() {
		gauge(peerMetric, oneIf(s.network.IsOpen(host)), host)
	}
	gauge(buildMetric, 1, Version())
	gauge(readyMetric, oneIf(s.ready() == nil))
	gauge(reloadMetric, oneIf(!m.reloadFailed.Load()))
	gauge(subscribersMetric, float64(s.catalog.Load().Count(catalog.Subscribers)))
	for kind, count := range answers {
		application, command := "other", "other"
		if kind.grammar != nil {
			application, command = s.config.Dictionary.ApplicationName(kind.application), kind.grammar.Name
		}
		counter(answersMetric, float64(count), application, command, kind.result.String())
	}
	gauge(peersMetric, float64(len(s.node.Peers())))
	counter(panicsMetric, float64(m.panics.Load()))
	s.collectZones(meter{out})
}
