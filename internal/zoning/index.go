package zoning

import (
	"sync"

	"github.com/cespare/xxhash/v2"
)

// generationSize is how many sessions the index takes before it forgets those that have not been used for as long.
const generationSize = 1 << 21

// A sessionIndex spares the zones a question. It has no pointers for the collector to follow. The zero value is empty.
type sessionIndex struct {
	mu         sync.Mutex
	young, old map[uint64]uint16
	numbers    map[string]uint16 // from 1
	names      []string
}

// find returns "" for a session that it does not know.
func (x *sessionIndex) find(session string) string {
	key := xxhash.Sum64String(session)
	x.mu.Lock()
	defer x.mu.Unlock()
	number := x.young[key]
	if number == 0 {
		number = x.old[key]
	}
	if number == 0 {
		return ""
	}
	return x.names[number-1]
}

func (x *sessionIndex) note(session, zone string, lasts bool) {
	key := xxhash.Sum64String(session)
	x.mu.Lock()
	defer x.mu.Unlock()
	if delete(x.old, key); !lasts {
		delete(x.young, key)
		return
	}
	if x.young == nil || len(x.young) == generationSize {
		x.young, x.old = map[uint64]uint16{}, x.young
	}
	if x.numbers == nil {
		x.numbers = map[string]uint16{}
	}
	if x.numbers[zone] == 0 {
		x.names = append(x.names, zone)
		x.numbers[zone] = uint16(len(x.names))
	}
	x.young[key] = x.numbers[zone]
}
