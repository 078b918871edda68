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
			Name: latencyMetric.name, Help: latencyMetric.help, Buckets: prometheus.ExponentialBuckets(0.000125, 2, 16),
		}, latencyMetric.labels),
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

// Collect implements [prometheus.Collector].
func (m *metrics) Collect(out chan<- prometheus.Metric) {
	put := func(of *metric, value float64, labels ...string) {
		out <- prometheus.MustNewConstMetric(of.desc, of.kind, value, labels...)
	}
	s := m.server
	s.collectOverload(put)
	m.mu.Lock()
	answers, refusals := maps.Clone(m.answers), maps.Clone(m.refusals)
	m.mu.Unlock()
	for labels, count := range refusals {
		put(refusalsMetric, float64(count), labels[:]...)
	}
	for _, host := range s.roll.Named() {
		put(peerMetric, oneIf(s.network.IsOpen(host)), host)
	}
	put(buildMetric, 1, Version())
	put(readyMetric, oneIf(s.ready() == nil))
	put(reloadMetric, oneIf(!m.reloadFailed.Load()))
	put(subscribersMetric, float64(s.catalog.Load().Count(catalog.Subscribers)))
	for kind, count := range answers {
		application, command := "other", "other"
		if kind.grammar != nil {
			application, command = s.config.Dictionary.ApplicationName(kind.application), kind.grammar.Name
		}
		put(answersMetric, float64(count), application, command, kind.result.String())
	}
	put(peersMetric, float64(len(s.node.Peers())))
	put(panicsMetric, float64(m.panics.Load()))
	s.collectZones(put)
}
