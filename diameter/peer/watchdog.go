package peer

import (
	"math/rand/v2"
	"time"
)

// A State is how far a connection is trusted (RFC 3539 §3.4.1). Requests are
// routed only over connections that are Okay.
type State string

// The states of an open connection.
const (
	Okay    State = "okay"
	Suspect State = "suspect"
	Reopen  State = "reopen"
)

type watchdogAction int

const (
	doNothing watchdogAction = iota
	sendWatchdog
	failover
	failback
	closeConnection
)

// watchdog is the table of RFC 3539 appendix A. INITIAL and DOWN are not
// here: they are the absence of a connection.
type watchdog struct {
	state    State
	interval time.Duration
	pending  bool
	answers  int // NumDWA
	deadline time.Time
}

// start is "Connection up", from INITIAL or, if the peer last fell silent, from DOWN.
func (w *watchdog) start(now time.Time, wasDown bool) watchdogAction {
	w.set(now)
	if !wasDown {
		w.state = Okay
		return doNothing
	}
	w.state, w.pending = Reopen, true
	return sendWatchdog
}

// set is SetWatchdog. The jitter is the RFC's 2 s at the default Tw.
func (w *watchdog) set(now time.Time) {
	jitter := min(w.interval/15, 2*time.Second)
	w.deadline = now.Add(w.interval - jitter + rand.N(2*jitter+1))
}

func (w *watchdog) received(now time.Time, isDWA bool) watchdogAction {
	if isDWA {
		w.pending = false
	}
	switch {
	case w.state == Okay:
		w.set(now)
		return doNothing
	case w.state == Suspect, isDWA && w.answers == 2:
		w.set(now)
		w.state = Okay
		return failback
	case isDWA:
		// The RFC waits Tw before each of the three probes, which would
		// hold back aborts to a healthy peer for a minute.
		w.answers++
		w.set(now)
		w.pending = true
		return sendWatchdog
	default:
		// The RFC throws the message away. The peer may not know that we
		// doubt it, so its requests are served.
		return doNothing
	}
}

func (w *watchdog) tick(now time.Time) watchdogAction {
	if now.Before(w.deadline) {
		return doNothing
	}
	w.set(now)
	switch {
	case w.state == Suspect, w.state == Reopen && w.answers < 0:
		return closeConnection
	case w.state == Reopen:
		w.answers = -1
		return doNothing
	case w.pending:
		w.state = Suspect
		return failover
	default:
		w.pending = true
		return sendWatchdog
	}
}
