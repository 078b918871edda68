package test

import (
	"encoding/json"
	"fmt"
	"net"
	"os/exec"
	"path/filepath"
	"slices"
	"syscall"
	"testing"
	"time"

	"github.com/tollgate/tollgate/internal/load"
	"github.com/tollgate/tollgate/internal/wiretest"
)

func (y yardstick) echo(t testing.TB) loaded {
	spot := steadyAddress(t)
	echo := exec.CommandContext(t.Context(), filepath.Join(string(y), "echo"), "-listen", spot.String())
	must(t, echo.Start())
	t.Cleanup(func() { _ = echo.Wait() }) // the context has killed it
	wiretest.Eventually(t, "echo", func() bool {
		probe, err := new(net.Dialer).DialContext(t.Context(), "tcp", spot.String())
		return err == nil && probe.Close() == nil
	})
	return loaded{spot.Port(), echo.Process.Pid}
}

func (l *loader) pause()  { _ = l.Process.Signal(syscall.SIGSTOP) } // it may have ended
func (l *loader) resume() { _ = l.Process.Signal(syscall.SIGCONT) }

// takeTurns lets one of two loaders run at a time, and then both. The turns are short, since a
// shared machine's speed drifts from second to second, and so that both servers meet the same.
func takeTurns(one, other *loader, length time.Duration) {
	const turn = 500 * time.Millisecond
	for range length / turn {
		other.pause()
		one.resume()
		time.Sleep(turn)
		one, other = other, one
	}
	one.resume()
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

// BenchmarkAgainstEcho compares answers per CPU-second. The rates and p99 are from a run of each server by itself.
func BenchmarkAgainstEcho(b *testing.B) {
	const length, leastRatio = 30 * time.Second, 0.9
	tools := buildYardstick(b)
	echo := tools.echo(b)
	for _, mode := range loadModes {
		b.Run(mode, func(b *testing.B) {
			server := loadLab(b, 10_000).loaded()
			tools.load(b, server, "-mode", mode, "-for", "5s") // until the store uses its logs again
			alone, echoAlone := tools.load(b, server, "-mode", mode, "-for", "5s"), tools.load(b, echo, "-for", "5s")
			ours, theirs := tools.start(b, server, "-mode", mode, "-for", length.String()), tools.start(b, echo, "-for", length.String())
			takeTurns(ours, theirs, length)
			own, baseline := ours.figures()["per_cpu_s"], theirs.figures()["per_cpu_s"]
			b.Logf("%s: %.2f times echo's answers per CPU-second: %.0f against %.0f. Alone, %.0f against %.0f a second, with a p99 of %.1f against %.1f ms",
				mode, own/baseline, own, baseline, alone["tps"], echoAlone["tps"], alone["p99_ms"], echoAlone["p99_ms"])
			if b.ReportMetric(own/baseline, "ratio"); own/baseline < leastRatio {
				b.Errorf("want at least %.1f", leastRatio)
			}
		})
	}
}

// BenchmarkLatencyAtHalfThePeak finds the peak afresh before each open loop, and reports medians.
func BenchmarkLatencyAtHalfThePeak(b *testing.B) {
	const rounds, mostP99 = 7, 20
	tools := buildYardstick(b)
	for _, mode := range loadModes {
		b.Run(mode, func(b *testing.B) {
			lab, requests := loadLab(b, 10_000), map[string]float64{"ro": 3, "gx": 2, "gq": 3}[mode]
			var rates, p50, p99 []float64
			for range rounds {
				half := tools.load(b, lab.loaded(), "-mode", mode, "-for", "2s")["tps"] / 2
				var report load.Report
				must(b, json.Unmarshal([]byte(lab.printed("load", mode, "--json", "--name", "user%d", "--duration", "5s", "--rate", fmt.Sprint(half/requests))), &report))
				if report.Refused > 0 {
					b.Fatalf("%+v", report)
				}
				rates, p50, p99 = append(rates, half), append(p50, float64(report.Latency.P50)/1000), append(p99, float64(report.Latency.P99)/1000)
			}
			b.Logf("%s: %.0f requests a second, p50 %.1f ms, p99 %.1f ms, from %.1f to %.1f", mode, median(rates), median(p50), median(p99), slices.Min(p99), slices.Max(p99))
			if b.ReportMetric(median(p99), "p99-ms"); median(p99) > mostP99 {
				b.Errorf("want at most %d ms", mostP99)
			}
		})
	}
}
