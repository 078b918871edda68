package faults

import (
	"syscall"
	"testing"
	"time"
)

// setClock makes the guest's clock wrong by that much.
func setClock(t *testing.T, wrongBy time.Duration) {
	t.Helper()
	if !isGuest() {
		t.Fatal("only the guest's clock may be set")
	}
	must(t, syscall.Settimeofday(new(syscall.NsecToTimeval(epoch.Add(time.Since(epoch)+wrongBy).UnixNano()))))
}

// The clock jumps past every lifetime and supervision time, and across days. It does so under sessions that
// this process has opened, under those that it has loaded, and while it is down. The equipment keeps the true time.
func TestClockJumps(t *testing.T) {
	if !isGuest() {
		runInGuest(t)
		return
	}
	n := newNode(t, "alone")
	// The supervision is due before the server's own periodic timers, which would hide it for as long as a test takes.
	n.settings = "cgf: {file: {age: 300ms}}\nocs: {validity_time: 55s, supervision: 110s}"
	s := openSite(t, network{zones: 1, actors: 2, sessions: 20}, n)
	jump := func(direction int) {
		const hour = 3600
		setClock(t, time.Duration(direction*(25*hour+s.random.IntN(47*hour)))*time.Second)
	}
	s.repeat(atLeast(2), func(round int) {
		direction := 1 - round%2*2
		jump(direction)
		s.awaitAnswers(100)
		n.Kill()
		s.halt()
		if round%3 == 0 {
			jump(-direction)
		}
		n.start()
		s.finish()
		jump(-direction)
		time.Sleep(time.Second) // for timers to fire before requests renew them
		s.start(churn)
		s.awaitAnswers(100)
		s.halt()
		s.finish()
		setClock(t, 0)
		s.await("the open file to be closed for its age", func() bool {
			status, err := n.api.RecordStatus(t.Context())
			return err == nil && status.CGF.Unfiled == 0
		})
	})
}
