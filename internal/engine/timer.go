package engine

import (
	"container/heap"
	"math"
	"time"
)

// timersPerDecision bounds how long due timers keep requests waiting.
const timersPerDecision = 256

// A Timer runs a decision at a set time. Timers are not stored: a role keeps
// the time in the record that it concerns, and schedules it again on load.
// The zero value is not scheduled.
type Timer struct {
	fire  func(*Tx)
	at    moment
	place int // in the heap, from 1
}

// A moment is a time since the zone was opened, by the monotonic clock.
type moment time.Duration

// farthest keeps a moment from overflowing.
const farthest = 200 * 365 * 24 * time.Hour

func (tx *Tx) momentOf(at time.Time) moment {
	return moment(tx.Now.Sub(tx.zone.opened) + min(at.Sub(tx.Now), farthest))
}

// Schedule sets or moves a timer. It runs by the monotonic clock from now on,
// so that a step of the wall clock ends no session that was loaded from the store.
func (tx *Tx) Schedule(t *Timer, at time.Time, fire func(*Tx)) {
	if t.fire = fire; t.place == 0 {
		tx.zone.timers.Push(t)
	}
	tx.Move(t, at)
}

// Move sets another time for a timer that is scheduled, and reports whether it is.
func (tx *Tx) Move(t *Timer, at time.Time) bool {
	if t.place == 0 {
		return false
	}
	z := tx.zone
	// Most are put off again and again, so the heap learns of that only when the old time has come.
	if t.at = tx.momentOf(at); t.at < z.timers[t.place-1].at {
		z.timers[t.place-1].at = t.at
		if heap.Fix(&z.timers, t.place-1); t.place == 1 {
			Nudge(z.rewind)
		}
	}
	return true
}

// Cancel stops a timer, if it is scheduled.
func (tx *Tx) Cancel(t *Timer) {
	if t.place != 0 {
		heap.Remove(&tx.zone.timers, t.place-1)
	}
}

func (z *Zone) timerLoop() {
	alarm := time.NewTimer(0)
	defer alarm.Stop()
	for {
		select {
		case <-z.life.Done():
			return
		case <-alarm.C:
		case <-z.rewind:
		}
		z.Decide(func(tx *Tx) {
			now := tx.momentOf(tx.Now)
			for i := 0; i < timersPerDecision && len(z.timers) > 0 && z.timers[0].at <= now; i++ {
				if first := &z.timers[0]; first.at < first.timer.at {
					first.at = first.timer.at
					heap.Fix(&z.timers, 0)
				} else {
					due := first.timer
					tx.Cancel(due)
					due.fire(tx)
				}
			}
			if len(z.timers) > 0 {
				alarm.Reset(time.Duration(max(z.timers[0].at, now) - now))
			}
		}, nil)
	}
}

// The times are in the heap itself, so that comparing them visits no session's memory.
type timerHeap []appointment

// An appointment is never later than its timer.
type appointment struct {
	timer *Timer
	at    moment
}

func (h *timerHeap) Len() int           { return len(*h) }
func (h *timerHeap) Less(i, j int) bool { return (*h)[i].at < (*h)[j].at }

func (h *timerHeap) Swap(i, j int) {
	timers := *h
	timers[i], timers[j] = timers[j], timers[i]
	timers[i].timer.place, timers[j].timer.place = i+1, j+1
}

func (h *timerHeap) Push(x any) {
	if t, ok := x.(*Timer); ok {
		*h = append(*h, appointment{t, math.MaxInt64})
		t.place = len(*h)
	}
}

func (h *timerHeap) Pop() any {
	last := len(*h) - 1
	t := (*h)[last].timer
	(*h)[last], t.place = appointment{}, 0
	*h = (*h)[:last]
	return t
}
