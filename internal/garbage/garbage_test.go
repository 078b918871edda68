package garbage

import (
	"context"
	"runtime/debug"
	"testing"
	"testing/synctest"
	"time"
)

func TestGarbageFollowsWhatMustBeScanned(t *testing.T) {
	for mebibytes, want := range map[[2]uint64]int{{0, 0}: 400, {64, 4}: 200, {100, 50}: 200, {800, 10}: 15, {1600, 1200}: 20, {20_000, 16_000}: 20} {
		if got := percentFor(mebibytes[0]<<20, mebibytes[1]<<20); got != want {
			t.Errorf("%d MiB may gather %d%%; want %d%%", mebibytes, got, want)
		}
	}
}

func TestTheCollectorIsPacedUnlessGOGCIsSet(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(100))
	for setting, want := range map[string]int{"": 400, "100": 100} {
		t.Setenv("GOGC", setting)
		synctest.Test(t, func(t *testing.T) {
			ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
			defer cancel()
			Pace(ctx)
		})
		if got := debug.SetGCPercent(100); got != want {
			t.Errorf("with GOGC=%q it is %d; want %d", setting, got, want)
		}
	}
}
