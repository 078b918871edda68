package server

import (
	"strings"

	"github.com/prometheus/client_golang/prometheus"
)

// A metric is declared once, for its samples and for docs/metrics.md.
type metric struct {
	name, help string
	labels     []string
	kind       prometheus.ValueType
	desc       *prometheus.Desc
}

var allMetrics []*metric

// declare makes a counter of a name that ends in _total, and a gauge of any other.
func declare(name, help string, labels ...string) *metric {
	m := &metric{name: "tollgate_" + name, help: help, labels: labels, kind: prometheus.GaugeValue}
	if m.desc = prometheus.NewDesc(m.name, help, labels, nil); strings.HasSuffix(name, "_total") {
		m.kind = prometheus.CounterValue
	}
	allMetrics = append(allMetrics, m)
	return m
}

// A meter takes samples.
type meter func(m *metric, value float64, labels ...string)

var (
	buildMetric       = declare("build_info", "Always 1.", "version")
	readyMetric       = declare("ready", "Whether decisions are becoming durable.")
	reloadMetric      = declare("config_reload_succeeded", "Whether the last reload, if any, was taken up.")
	subscribersMetric = declare("subscribers", "Subscribers in the catalog.")

	answersMetric   = declare("diameter_answers_total", "Answers sent.", "application", "command", "result")
	latencyMetric   = declare("diameter_answer_seconds", "From a request's arrival to its answer.", "interface")
	refusalsMetric  = declare("refusals_total", "Requests, or services in them, that were refused.", "interface", "result")
	peersMetric     = declare("diameter_peers", "Connected peers.")
	peerMetric      = declare("diameter_peer_up", "Whether a peer that the config names is connected.", "peer")
	shedMetric      = declare("overload_shed_total", "Requests that got 3004 because the server was behind with their peer.", "interface")
	reductionMetric = declare("overload_reduction_percent", "How much less an overloading peer should send.", "peer")

	sessionsMetric = declare("sessions", "Live reservations.")
	reservedMetric = declare("link_reserved_bits_per_second", "Bandwidth reserved on a link, for the 1,000 fullest.", "link", "direction")
	capacityMetric = declare("link_capacity_bits_per_second", "Capacity of those links.", "link", "direction")
	gatewayMetric  = declare("gateway_up", "Whether a border gateway takes new calls.", "gateway")
	contextsMetric = declare("gateway_contexts", "Sessions that go through a border gateway.", "gateway")
	portsMetric    = declare("bgf_free_port_pairs", "Free ports of this process's border gateway.", "address")
	packetsMetric  = declare("bgf_packets_total", "Media packets, by what became of them.", "fate")
	rulesMetric    = declare("rcef_rules", "Rules that this process's RCEF enforces.")

	loginsMetric  = declare("logins", "Subscribers' sessions on routers.", "dialect")
	backlogMetric = declare("login_backlog", "Logins that wait for a router, or for its answer.", "dialect")

	chargingMetric = declare("charging_sessions", "Open charging sessions.")
	membersMetric  = declare("mbms_members", "Subscribers who have joined an MBMS service.")
	waitingMetric  = declare("cdr_waiting", "What waits at each step from the BM-SC to billing.", "step")
	recordsMetric  = declare("cdr_records_total", "Records that the CDF has closed.")
	acrsMetric     = declare("cdr_irregular_acrs_total", "ACRs that did not simply come once, in order, and about MBMS.", "kind")
	cgfMetric      = declare("cdr_cgf_up", "Whether a CGF takes records.", "cgf")

	decisionsMetric  = declare("decisions_total", "Decisions made.")
	commitsMetric    = declare("store_commits_total", "Synced batches.")
	commitTimeMetric = declare("store_commit_seconds_total", "Time spent waiting for the store.")
	outboxMetric     = declare("outbox_requests", "Requests that await their answer.")

	zoneMetric      = declare("zone_here", "Whether a zone is open in this process.", "zone")
	heldMetric      = declare("zone_held_requests", "Requests that wait for their zone to have an owner.")
	panicsMetric    = declare("zone_reloads_total", "Times that a zone was loaded again after a panic.")
	nodesMetric     = declare("cluster_nodes", "Nodes that are alive, and those of the others to which this one has a link.", "state")
	forwardedMetric = declare("cluster_forwarded_total", "Requests that were passed to another node.")
)
