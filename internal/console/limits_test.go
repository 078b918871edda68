package console

import (
	"crypto/sha256"
	"testing"
	"testing/synctest"
	"time"
)

func TestTheOldestLoginMakesRoom(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var all sessions
		oldest := sha256.Sum256([]byte(all.begin("token")))
		for others := 1; others <= 1000; others++ {
			time.Sleep(time.Millisecond)
			if all.begin("token"); (all.open[oldest] == nil) != (others == 1000) {
				t.Fatalf("after %d more logins there are %d", others, len(all.open))
			}
		}
	})
}
