package overload

import (
	"hash/maphash"
	"slices"
	"sync"
)

// A bucket has fingerprints, the latest first and zeros last. It fills one cache line.
type bucket [16]uint32

// A sessionSet holds Session-Ids in fixed memory. A full bucket forgets the one
// that was added longest ago, so a session that ends unseen costs nothing for good.
type sessionSet struct {
	seed    maphash.Seed
	mu      sync.Mutex
	buckets []bucket
	// pending wait to be made together, so that the processor fetches their buckets side by side.
	pending []edit
}

const mostPending = 64

type edit struct {
	hash   uint64
	adding bool
	latest uint32 // of its bucket; reading it is what fetches that
}

func newSessionSet(slots int) *sessionSet {
	return &sessionSet{seed: maphash.MakeSeed(), buckets: make([]bucket, slots/len(bucket{}))}
}

func (s *sessionSet) bucketOf(hash uint64) *bucket {
	return &s.buckets[(hash>>32)*uint64(len(s.buckets))>>32]
}

func fingerprintOf(hash uint64) uint32 { return uint32(hash) | 1 }

func (s *sessionSet) has(session string) bool {
	hash := maphash.String(s.seed, session)
	s.mu.Lock()
	defer s.mu.Unlock()
	s.catchUp()
	return slices.Contains(s.bucketOf(hash)[:], fingerprintOf(hash))
}

func (s *sessionSet) add(session string)    { s.change(session, true) }
func (s *sessionSet) remove(session string) { s.change(session, false) }

func (s *sessionSet) change(session string, adding bool) {
	e := edit{hash: maphash.String(s.seed, session), adding: adding}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.pending = append(s.pending, e); len(s.pending) == mostPending {
		s.catchUp()
	}
}

func (s *sessionSet) catchUp() {
	for i := range s.pending {
		s.pending[i].latest = s.bucketOf(s.pending[i].hash)[0]
	}
	for _, e := range s.pending {
		b, fingerprint := s.bucketOf(e.hash), fingerprintOf(e.hash)
		switch place := slices.Index(b[:], fingerprint); {
		case e.adding:
			if place < 0 {
				place = len(b) - 1
			}
			copy(b[1:], b[:place])
			b[0] = fingerprint
		case place >= 0:
			copy(b[place:], b[place+1:])
			b[len(b)-1] = 0
		}
	}
	s.pending = s.pending[:0]
}
