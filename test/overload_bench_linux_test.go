package test

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/HdrHistogram/hdrhistogram-go"
)

var overloadRounds = flag.Int("overload-rounds", 3, "rounds of BenchmarkThreeTimesCapacity, of 12 s each; from 40 up it outlasts the memory of ended sessions")

// BenchmarkThreeTimesCapacity alternates two servers. One is at its peak in a closed
// loop. The other is offered three times the sessions that the first has just served.
func BenchmarkThreeTimesCapacity(b *testing.B) {
	const (
		turn        = 6 * time.Second
		window      = 256
		subscribers = 10000
		// The server remembers ended sessions for so long, and its memory grows until then at any load.
		settled = 7 * time.Minute
	)
	steady, flooded := loadLab(b, subscribers), loadLab(b, subscribers)
	closed, open := newFloods(steady, "closed", subscribers), newFloods(flooded, "open", subscribers)
	figures := map[string][]float64{}
	var steadyMB, floodedMB, settledMB float64
	for b.Loop() {
		began := time.Now()
		for range *overloadRounds {
			peak, peakPerCPU := closed.rate(b, turn, func(f *flood, _ time.Duration) {
				if !f.refill.Swap(true) {
					f.start(window)
				}
			})
			sessionsPerSecond, started, shed := peak, map[*flood]int{}, open.shed() // a session has three answers
			good, goodPerCPU := open.rate(b, turn, func(f *flood, elapsed time.Duration) {
				due := int(sessionsPerSecond * elapsed.Seconds() / float64(len(open)))
				f.start(due - started[f])
				started[f] = due
			})
			for unit, value := range map[string]float64{
				"peak-answers/s": peak, "successes/s": good, "shed/s": (open.shed() - shed) / turn.Seconds(),
				"share-of-peak": good / peak, "share-per-cpu-s": goodPerCPU / peakPerCPU,
			} {
				figures[unit] = append(figures[unit], value)
			}
			steadyMB, floodedMB = max(steadyMB, residentMB(steady)), max(floodedMB, residentMB(flooded))
			if time.Since(began) < settled {
				settledMB = floodedMB
			}
			b.Logf("%3.0f s: peak %.0f/s in %.0f MB; flooded %.0f/s in %.0f MB", time.Since(began).Seconds(), peak, residentMB(steady), good, residentMB(flooded))
		}
	}
	for unit, values := range figures {
		slices.Sort(values)
		median := values[len(values)/2]
		if b.ReportMetric(median, unit); unit == "share-of-peak" && median <= 0.8 {
			b.Errorf("successful answers fell to %.2f of the peak", median)
		}
	}
	grants, refusals := newWaits(), newWaits()
	for _, f := range open {
		grants.Merge(f.grantWait)
		refusals.Merge(f.shedWait)
	}
	for name, waits := range map[string]*hdrhistogram.Histogram{"grant": grants, "3004": refusals} {
		b.ReportMetric(float64(waits.ValueAtQuantile(50))/1e3, name+"-p50-ms")
		b.ReportMetric(float64(waits.ValueAtQuantile(99))/1e3, name+"-p99-ms")
	}
	b.ReportMetric(steadyMB, "peak-MB")
	b.ReportMetric(floodedMB, "flooded-MB")
	if closed.shed() > 0 {
		b.Errorf("the closed loop had %v sessions refused", closed.shed())
	}
	if floodedMB > 1.5*steadyMB || floodedMB > 1.15*settledMB {
		b.Errorf("the flooded server grew to %.0f MB, from %.0f MB in the first %v; at the peak one has %.0f MB", floodedMB, settledMB, settled, steadyMB)
	}
}

// rate returns the successful answers a second and for each of the server's CPU-seconds,
// while drive is called for each peer every other millisecond. It then lets the sessions end.
func (all floods) rate(t testing.TB, length time.Duration, drive func(*flood, time.Duration)) (perSecond, perCPU float64) {
	server := all[0].lab.Process
	before, began, cpu := all.succeeded(), time.Now(), cpuSeconds(t, server)
	for elapsed := time.Duration(0); elapsed < length; elapsed = time.Since(began) {
		for _, f := range all {
			drive(f, elapsed)
		}
		time.Sleep(2 * time.Millisecond)
	}
	defer all.drain(t)
	answers := all.succeeded() - before
	return answers / time.Since(began).Seconds(), answers / (cpuSeconds(t, server) - cpu)
}

func residentMB(l *lab) float64 {
	pages, err := strconv.Atoi(strings.Fields(readFile(l.t, fmt.Sprintf("/proc/%d/statm", l.Process)))[1])
	must(l.t, err)
	return float64(pages*os.Getpagesize()) / 1e6
}
