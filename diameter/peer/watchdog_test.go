package peer

import (
	"testing"
	"time"
)

// Each course is a path through the table of RFC 3539 appendix A.
func TestWatchdogTable(t *testing.T) {
	type step struct {
		event  string
		action watchdogAction
		state  State
	}
	for name, c := range map[string]struct {
		wasDown bool
		steps   []step
	}{
		"idle and healthy": {false, []step{{"timer", sendWatchdog, Okay}, {"DWA", doNothing, Okay}, {"timer", sendWatchdog, Okay}}},
		"busy":             {false, []step{{"half", doNothing, Okay}, {"other", doNothing, Okay}, {"half", doNothing, Okay}}},
		"dead":             {false, []step{{"timer", sendWatchdog, Okay}, {"timer", failover, Suspect}, {"timer", closeConnection, Suspect}}},
		"recovers":         {false, []step{{"timer", sendWatchdog, Okay}, {"timer", failover, Suspect}, {"other", failback, Okay}, {"timer", failover, Suspect}}},
		"reopens":          {true, []step{{"other", doNothing, Reopen}, {"DWA", sendWatchdog, Reopen}, {"DWA", sendWatchdog, Reopen}, {"DWA", failback, Okay}}},
		"fails to reopen":  {true, []step{{"timer", doNothing, Reopen}, {"timer", closeConnection, Reopen}}},
		"counts again": {true, []step{
			{"DWA", sendWatchdog, Reopen}, {"timer", doNothing, Reopen}, {"DWA", sendWatchdog, Reopen},
			{"DWA", sendWatchdog, Reopen}, {"DWA", sendWatchdog, Reopen}, {"DWA", failback, Okay},
		}},
	} {
		now, w := time.Unix(0, 0), watchdog{interval: DefaultWatchdog}
		w.start(now, c.wasDown)
		for i, s := range c.steps {
			var action watchdogAction
			if wait, isTime := map[string]time.Duration{"timer": 32 * time.Second, "half": 27 * time.Second}[s.event]; isTime {
				now = now.Add(wait)
				action = w.tick(now)
			} else {
				action = w.received(now, s.event == "DWA")
			}
			if action != s.action || w.state != s.state {
				t.Errorf("%s, step %d: action %d in state %s; want %+v", name, i, action, w.state, s)
			}
		}
	}
}
