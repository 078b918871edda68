package journal

import (
	"slices"
	"time"

	"github.com/HdrHistogram/hdrhistogram-go"
)

// KeptSeconds is how far back the rates go.
const KeptSeconds = 900

// A Second is the answers that were given in one.
type Second struct {
	Time     time.Time      `json:"time"`
	Answers  map[string]int `json:"answers" doc:"by interface"`
	Refusals map[string]int `json:"refusals" doc:"by result"`
	Median   int64          `json:"p50_us" doc:"from a request's arrival to its answer, in microseconds"`
	Slow     int64          `json:"p99_us"`
}

type activity struct {
	past    []Second
	now     Second
	shed    int // in this second
	latency *hdrhistogram.Histogram
}

func (a *activity) count(d *Decision, took time.Duration) {
	a.tally(d)
	_ = a.latency.RecordValue(min(max(took, 0), time.Minute).Microseconds()) // it is within the range
}

func (a *activity) tally(d *Decision) {
	if d.Time.Unix() > a.now.Time.Unix() || d.Time.Unix() < a.now.Time.Unix()-1 { // answers may overtake each other, and a clock may be set back
		a.turn(d.Time)
	}
	if a.now.Answers[d.Interface]++; d.Adverse {
		a.now.Refusals[d.Result]++
	}
}

// turn ends the second that was being counted.
func (a *activity) turn(now time.Time) {
	if a.latency == nil {
		a.latency = hdrhistogram.New(1, time.Minute.Microseconds(), 2)
	}
	if len(a.now.Answers) > 0 {
		a.now.Median, a.now.Slow = a.latency.ValueAtQuantile(50), a.latency.ValueAtQuantile(99)
		a.past = append(a.past[max(len(a.past)+1-KeptSeconds, 0):], a.now)
	}
	a.latency.Reset()
	a.shed = 0
	a.now = Second{Time: now.Truncate(time.Second).UTC(), Answers: map[string]int{}, Refusals: map[string]int{}}
}

// Activity is the seconds that have ended and had any answer, oldest first.
type Activity struct {
	Until   time.Time `json:"until"`
	Seconds []Second  `json:"seconds"`
}

// Activity returns that many seconds before now. They do not change afterwards.
func (j *Journal) Activity(now time.Time, seconds int) Activity {
	j.mu.Lock()
	defer j.mu.Unlock()
	until := now.Truncate(time.Second).UTC()
	if j.activity.now.Time.Before(until) {
		j.activity.turn(now)
	}
	since := until.Add(-time.Duration(seconds) * time.Second)
	return Activity{until, slices.DeleteFunc(append([]Second{}, j.activity.past...), func(s Second) bool { return s.Time.Before(since) || !s.Time.Before(until) })}
}
