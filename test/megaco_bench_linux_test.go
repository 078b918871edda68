package test

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/tollgate/tollgate/h248"
)

// decodingRates gives messages a second for Erlang's decoder and then ours, on those of the files that Erlang's can read.
func decodingRates(t testing.TB, files []string, length time.Duration) (theirs, ours float64) {
	lines := strings.Fields(run(t, "escript", append([]string{erlangCodec, "time", fmt.Sprint(length.Milliseconds())}, files...)...))
	theirs, err := strconv.ParseFloat(lines[0], 64)
	if must(t, err); len(lines)-1 < len(files)*9/10 {
		t.Fatalf("Erlang reads only %d of %d messages", len(lines)-1, len(files))
	}
	var messages [][]byte
	for _, file := range lines[1:] {
		messages = append(messages, []byte(readFile(t, file)))
	}
	count, began := 0, time.Now()
	for ; time.Since(began) < length; count += len(messages) {
		for _, text := range messages {
			if _, err := h248.Parse(text); err != nil {
				t.Fatal(err)
			}
		}
	}
	return theirs, float64(count) / time.Since(began).Seconds()
}

// BenchmarkDecodingAgainstMegaco alternates the two on one thread each, with Erlang's own messages for measuring.
func BenchmarkDecodingAgainstMegaco(b *testing.B) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))   // so that the collector's time counts
	defer debug.SetGCPercent(debug.SetGCPercent(400)) // as in a small server
	pretty := erlangExamples(b)
	var compact []string
	for i, text := range rewritten(b, pretty) {
		if i%2 == 0 {
			compact = append(compact, text)
		}
	}
	for form, messages := range map[string][]string{"pretty": pretty, "compact": compact} {
		var files []string
		var theirs, ours float64
		folder := b.TempDir()
		for i, text := range messages {
			files = append(files, writeFile(b, folder, fmt.Sprint(i), text))
		}
		const rounds, leastRatio = 5, 3
		for range rounds {
			baseline, own := decodingRates(b, files, time.Second)
			theirs, ours = theirs+baseline/rounds, ours+own/rounds
		}
		b.Logf("%s: %.0f messages/s, and megaco %.0f", form, ours, theirs)
		if b.ReportMetric(ours/theirs, form+"-ratio"); ours/theirs < leastRatio {
			b.Errorf("the ratio is %.1f; want at least %d", ours/theirs, leastRatio)
		}
	}
}
