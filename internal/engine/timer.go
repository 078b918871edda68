package engine

import (
	"container/heap"
	"time"
)

// timersPerDecision bounds how long due timers keep requests waiting.
const timersPerDecision = 256

// A Timer runs a decision at a set time. Timers are not stored: a role keeps
// the time in the record that it concerns, and schedules it again on load.
// The zero value is not scheduled.
type Timer struct {
	fire  func(*Tx)
	place int // in the heap, from 1
}

// Schedule sets or moves a timer. It runs by the monotonic clock from now on,
// so that a step of the wall clock ends no session that was loaded from the store.
func (tx *Tx) Schedule(t *Timer, at time.Time, fire func(*Tx)) {
	z := tx.zone
	if t.fire = fire; t.place == 0 {
		z.timers.Push(t)
	}
	z.timers[t.place-1].at = tx.Now.Add(at.Sub(tx.Now))
	if heap.Fix(&z.timers, t.place-1); t.place == 1 {
		Nudge(z.rewind)
	}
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
			for range timersPerDecision {
				if len(z.timers) == 0 || z.timers[0].at.After(tx.Now) {
					break
				}
				due := z.timers[0].Timer
				tx.Cancel(due)
				due.fire(tx)
			}
			if len(z.timers) > 0 {
				alarm.Reset(z.timers[0].at.Sub(tx.Now))
			}
		}, nil)
	}
}

// The times are in the heap itself, so that comparing them visits no session's memory.
type timerHeap []appointment

type appointment struct {
	*Timer
	at time.Time
}

func (h *timerHeap) Len() int           { return len(*h) }
func (h *timerHeap) Less(i, j int) bool { return (*h)[i].at.Before((*h)[j].at) }

func (h *timerHeap) Swap(i, j int) {
	timers := *h
	timers[i], timers[j] = timers[j], timers[i]
	timers[i].place, timers[j].place = i+1, j+1
}

func (h *timerHeap) Push(x any) {
	if t, ok := x.(*Timer); ok {
		*h = append(*h, appointment{Timer: t})
		t.place = len(*h)
	}
}

func (h *timerHeap) Pop() any {
	last := len(*h) - 1
	t := (*h)[last].Timer
	(*h)[last], t.place = appointment{}, 0
	*h = (*h)[:last]
	return t
}
