package server

import (
	"strings"
	"testing"

	"github.com/prometheus/client_golang/prometheus"

	"github.com/tollgate/tollgate/internal/doctest"
)

func TestTheReferenceIsGenerated(t *testing.T) {
	var table strings.Builder
	table.WriteString("\n| Metric | Type | Labels | Meaning |\n|---|---|---|---|\n")
	for _, m := range allMetrics {
		kind, labels := "gauge", ""
		if m == latencyMetric {
			kind = "histogram"
		} else if m.kind == prometheus.CounterValue {
			kind = "counter"
		}
		if len(m.labels) > 0 {
			labels = "`" + strings.Join(m.labels, "`, `") + "`"
		}
		table.WriteString(doctest.Row("`"+m.name+"`", kind, labels, strings.TrimSuffix(m.help, ".")))
	}
	doctest.WantGenerated(t, "metrics.md", table.String())
}
