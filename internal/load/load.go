// Package load plays sessions against any server at a set rate. It is an open
// loop: a slow server does not slow the arrivals down, so its latency shows.
package load

import (
	"maps"
	"net/netip"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/HdrHistogram/hdrhistogram-go"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/internal/admission"
	"github.com/tollgate/tollgate/internal/dissect"
)

const (
	// MaxOpen is how many sessions may be under way. Beyond it, new ones are skipped and counted.
	MaxOpen = 200_000
	// timerSlack is how late a sleep may end. A start that is later than that counts from when it was due.
	timerSlack = 2 * time.Millisecond
)

// Interfaces lists those that can be played.
func Interfaces() []string { return slices.Sorted(maps.Keys(flows)) }

// Application is that of one of the [Interfaces].
func Application(name string) diameter.ApplicationID { return flows[name].application }

// A Subscriber has an address if it is to be sent. Rx needs one.
type Subscriber struct {
	Name    string
	Address netip.Addr
}

// A Plan says what to play.
type Plan struct {
	Interface   string
	ServerRealm string
	// Sessions start at Rate a second. Each lasts Hold, and waits Patience for an answer.
	Sessions       int
	Rate           float64
	Hold, Patience time.Duration
	// Subscriber gives the one of each session.
	Subscriber func(session int) Subscriber
	Media      avp.MediaType
	Bandwidth  admission.Rate
	// Each report on Ro has Use units of the grant.
	RatingGroup uint32
	Use         uint64
}

// A Report is what came of a run.
type Report struct {
	Sessions   int     `json:"sessions"`
	Skipped    int     `json:"skipped" doc:"sessions that were due while too many were open"`
	Answers    int     `json:"answers"`
	Refused    int     `json:"refused"`
	Unanswered int     `json:"unanswered"`
	Seconds    float64 `json:"seconds"`
	// Results count the answers, and Reasons have one Error-Message for each result that came with any.
	Results map[string]int    `json:"results"`
	Reasons map[string]string `json:"reasons"`
	Latency Latency           `json:"latency_us"`
}

// Latency is percentiles in microseconds, to three digits.
type Latency struct {
	P50  int64 `json:"p50"`
	P90  int64 `json:"p90"`
	P99  int64 `json:"p99"`
	P999 int64 `json:"p99.9"`
	Max  int64 `json:"max"`
}

// A Run is a plan under way.
type Run struct {
	Plan
	mu      sync.Mutex
	began   time.Time
	report  Report
	results map[diameter.Result]int
	reasons map[diameter.Result]string
	latency *hdrhistogram.Histogram
}

// New returns a run that has yet to be played.
func New(p Plan) *Run {
	return &Run{Plan: p, began: time.Now(), latency: hdrhistogram.New(1, time.Hour.Microseconds(), 3), results: map[diameter.Result]int{}, reasons: map[diameter.Result]string{}}
}

// Report may be called at any time.
func (r *Run) Report() Report {
	r.mu.Lock()
	defer r.mu.Unlock()
	report, at := r.report, r.latency.ValueAtQuantile
	report.Results, report.Reasons, report.Seconds = byName(r.results), byName(r.reasons), time.Since(r.began).Seconds()
	report.Latency = Latency{at(50), at(90), at(99), at(99.9), r.latency.Max()}
	return report
}

func byName[T any](byResult map[diameter.Result]T) map[string]T {
	named := map[string]T{}
	for result, value := range byResult {
		named[dissect.Result(dict.Standard(), result)] = value
	}
	return named
}

func (r *Run) note(change func(*Report)) {
	r.mu.Lock()
	defer r.mu.Unlock()
	change(&r.report)
}

func (r *Run) noteAnswer(answer diameter.Message, took time.Duration) {
	result, reason := dissect.Outcome(answer)
	r.note(func(report *Report) {
		report.Answers++
		if r.results[result]++; !result.IsSuccess() {
			report.Refused++
		}
		if reason != "" && r.reasons[result] == "" {
			r.reasons[result] = strings.Clone(reason)
		}
		_ = r.latency.RecordValue(min(took, time.Hour).Microseconds()) // it is within the range
	})
}
