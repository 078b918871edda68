// Package garbage paces the collector by what a collection costs, and not by the size of the heap alone.
package garbage

import (
	"context"
	"os"
	"runtime/debug"
	gauges "runtime/metrics"
	"time"
)

// A collection costs as much as there is live memory with pointers in it, so garbage may gather in proportion to that.
const (
	// A modest heap may gather scannedTimes as much, within these bounds.
	scannedTimes              = 4
	leastGarbage, mostGarbage = 128 << 20, 320 << 20
	// A large one may gather this part.
	scannedPart = 4
	// percentStep keeps changes rare, since each stops the world.
	percentStep, mostPercent = 5, 400
)

// percentFor is the value of GOGC for so many live octets, and so many of them that must be scanned.
func percentFor(live, scanned uint64) int {
	garbage := max(min(scannedTimes*scanned, mostGarbage), leastGarbage, scanned/scannedPart)
	percent := min(100*garbage/max(live, 1), mostPercent)
	return int(max(percent-percent%percentStep, percentStep))
}

// Pace keeps the heap close to what is live until ctx ends, unless GOGC is set.
func Pace(ctx context.Context) {
	if os.Getenv("GOGC") != "" {
		return
	}
	ticker := time.NewTicker(time.Second / 4)
	defer ticker.Stop()
	heap, percent := []gauges.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/scan/heap:bytes"}, {Name: "/gc/cycles/total:gc-cycles"}}, 0
	for cycles := uint64(0); ; {
		// Only just after a collection is all that is counted as scannable live.
		if gauges.Read(heap); heap[2].Value.Uint64() != cycles || percent == 0 {
			cycles = heap[2].Value.Uint64()
			if wanted := percentFor(heap[0].Value.Uint64(), heap[1].Value.Uint64()); wanted != percent {
				percent = wanted
				debug.SetGCPercent(percent)
			}
		}
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
	}
}
