package server

import (
	"sync"
	"time"

	"github.com/prometheus/client_golang/prometheus"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/internal/dissect"
	"github.com/tollgate/tollgate/internal/engine"
)

var (
	shedMetric      = describe("overload_shed_total", "Requests that got 3004 because the server was behind with their peer.", "interface")
	reductionMetric = describe("overload_reduction_percent", "How much less an overloading peer should send.", "peer")
)

// shedding counts what overload control refuses. The zero value is ready.
type shedding struct {
	mu     sync.Mutex
	counts map[string]uint64 // by interface
}

// teachTriage tells it of the sessions that the zone was loaded with.
func (z *zone) teachTriage(tx *engine.Tx) {
	for session := range z.spdf.RACF.SessionIDs(tx) {
		z.server.triage.Know(session)
	}
}

// shed counts every refusal, and keeps a sample as decisions.
func (s *server) shed(r *peer.Request, answer diameter.Message) {
	words := s.config.Dictionary
	name := dissect.Interface(words, r.ApplicationID())
	s.shedding.mu.Lock()
	if s.shedding.counts == nil {
		s.shedding.counts = map[string]uint64{}
	}
	s.shedding.counts[name]++
	s.shedding.mu.Unlock()
	if s.journal.Shed(time.Now(), name, words.ResultName(avp.ResultTooBusy)) {
		s.journal.Note(new(s.decisionOf(r.Message, answer, "")))
	}
}

func (s *server) collectOverload(out chan<- prometheus.Metric) {
	var metrics []prometheus.Metric
	s.shedding.mu.Lock()
	for name, count := range s.shedding.counts {
		metrics = append(metrics, prometheus.MustNewConstMetric(shedMetric, prometheus.CounterValue, float64(count), name))
	}
	s.shedding.mu.Unlock()
	for _, p := range s.node.Peers() {
		if reduction, err := prometheus.NewConstMetric(reductionMetric, prometheus.GaugeValue, float64(p.Reduction), p.Host); err == nil && p.Reduction > 0 {
			metrics = append(metrics, reduction) // a host that is not UTF-8 cannot be a label
		}
	}
	for _, m := range metrics {
		out <- m
	}
}
