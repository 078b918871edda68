package peer

import (
	"sync/atomic"
	"time"
)

// maxLines is how many lines a second one source of faults may put in the log.
const maxLines = 100

// A throttle keeps a flood of faults from filling the disk. The zero value is ready.
type throttle struct{ second, lines atomic.Int64 }

func (t *throttle) allows() bool {
	if now := time.Now().Unix(); t.second.Swap(now) != now {
		t.lines.Store(0)
	}
	return t.lines.Add(1) <= maxLines
}
