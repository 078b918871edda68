package test

import (
	"flag"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"testing"
	"time"
)

var enduranceMinutes = flag.Int("minutes", 1, "how long BenchmarkEndurance runs; from 10 up it judges whether memory and rate are flat")

const million = 1_000_000

// shuffled takes the subscribers in a random order, so that all of them are used and no cache helps.
func shuffled(mode string, subscribers int, more ...string) []string {
	return append(more, "-mode", mode, "-shuffle", "-subs", fmt.Sprint(subscribers))
}

// BenchmarkRateWithAMillion compares two servers, of which one has a tenth of the subscribers.
func BenchmarkRateWithAMillion(b *testing.B) {
	const length, leastRatio = 30 * time.Second, 0.75
	tools, labs := buildYardstick(b), []*lab{loadLab(b, million), loadLab(b, million/10)}
	for _, mode := range loadModes {
		large := tools.start(b, labs[0].loaded(), shuffled(mode, million, "-for", (length+3*time.Second).String())...)
		large.pause()
		small := tools.start(b, labs[1].loaded(), shuffled(mode, million/10, "-for", length.String())...)
		var answers, seconds [2]float64
		count := func() {
			for i, l := range labs {
				answers[i], seconds[i] = l.totals()[answersTotal]-answers[i], cpuSeconds(b, l.Process)-seconds[i]
			}
		}
		count()
		takeTurns(small, large, length)
		count()
		small.figures()
		large.figures()
		ratio := answers[0] / answers[1]
		b.Logf("%s: %.2f times the answers a second, and %.2f times those per CPU-second", mode, ratio, ratio*seconds[1]/seconds[0])
		if b.ReportMetric(ratio, mode+"-ratio"); ratio < leastRatio {
			b.Errorf("want at least %.2f", leastRatio)
		}
	}
}

// BenchmarkAMillionSessions opens one for each subscriber, and then kills the server.
func BenchmarkAMillionSessions(b *testing.B) {
	const mostMB, longestStart = 2500, 15 * time.Second
	tools := buildYardstick(b)
	for _, mode := range loadModes {
		b.Run(mode, func(b *testing.B) {
			lab := loadLab(b, million)
			tools.load(b, lab.loaded(), shuffled(mode, million, "-leave", "-for", "10m")...)
			loadedMB := residentMB(lab)
			lab.Kill()
			began := time.Now()
			lab.start()
			took, startedMB, totals := time.Since(began), residentMB(lab), lab.totals()
			if live := totals["tollgate_sessions"] + totals["tollgate_charging_sessions"] + totals["tollgate_logins"]; live != million {
				b.Fatalf("%.0f sessions are live", live)
			}
			b.Logf("%s: %.0f MB; ready %.1f s after kill -9, with %.0f MB", mode, loadedMB, took.Seconds(), startedMB)
			b.ReportMetric(took.Seconds(), "s/start")
			if b.ReportMetric(max(loadedMB, startedMB), "MB"); max(loadedMB, startedMB) > mostMB || took > longestStart {
				b.Errorf("want at most %d MB and %v", mostMB, longestStart)
			}
		})
	}
}

// storeMB passes over files that the store removes meanwhile.
func storeMB(l *lab) (size float64) {
	_ = filepath.Walk(filepath.Join(filepath.Dir(l.config), "data", "store"), func(_ string, file fs.FileInfo, err error) error {
		if err == nil {
			size += float64(file.Size()) / 1e6
		}
		return nil
	})
	return size
}

// BenchmarkEndurance keeps all three interfaces at full load together. Short turns
// of echo's show how fast the machine is meanwhile, so that its drift is not taken for ours.
func BenchmarkEndurance(b *testing.B) {
	const subscribers = 33_333 // for each interface, since a logout would end its subscriber's call
	const settled = 6          // minutes, for which ended sessions are remembered
	tools, lab := buildYardstick(b), loadLab(b, subscribers*len(loadModes))
	echo := tools.echo(b)
	var loaders []*loader
	for i, mode := range loadModes {
		args := shuffled(mode, subscribers, "-first", fmt.Sprint(i*subscribers), "-inflight", "22", "-for", fmt.Sprint(*enduranceMinutes, "m5s"))
		loaders = append(loaders, tools.start(b, lab.loaded(), args...))
	}
	var ratios, memory []float64
	for minute := range *enduranceMinutes {
		const probes = 10
		answers, seconds, began := lab.totals()[answersTotal], cpuSeconds(b, lab.Process), time.Now()
		var baseline, mostMB float64
		for i := range probes {
			for _, l := range loaders {
				l.pause()
			}
			baseline += tools.load(b, echo, "-for", "300ms", "-subs", "100")["per_cpu_s"] / probes
			for _, l := range loaders {
				l.resume()
			}
			time.Sleep(time.Until(began.Add(time.Duration(i+1) * time.Minute / probes)))
			mostMB = max(mostMB, residentMB(lab))
		}
		answers, seconds = lab.totals()[answersTotal]-answers, cpuSeconds(b, lab.Process)-seconds
		ratios, memory = append(ratios, answers/seconds/baseline), append(memory, mostMB)
		fmt.Printf("minute %d: %.0f answers, %.0f per CPU-second, %.2f times echo's; %.0f MB resident, %.0f MB on disk\n", minute+1, answers, answers/seconds, ratios[minute], mostMB, storeMB(lab))
	}
	for _, l := range loaders {
		l.figures()
	}
	if last := len(ratios) - 3; last > settled && (median(ratios[last:]) < 0.8*median(ratios[:3]) || slices.Max(memory[last:]) > 1.25*slices.Max(memory[:last])) {
		b.Error("the rate has fallen by a fifth, or memory has gone on rising")
	}
}
