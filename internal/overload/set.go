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
}

func newSessionSet(slots int) *sessionSet {
	return &sessionSet{seed: maphash.MakeSeed(), buckets: make([]bucket, slots/len(bucket{}))}
}

// find returns a place of -1 if the session is not in its bucket. The caller holds the lock.
func (s *sessionSet) find(session string) (b *bucket, fingerprint uint32, place int) {
	hash := maphash.String(s.seed, session)
	b, fingerprint = &s.buckets[(hash>>32)%uint64(len(s.buckets))], uint32(hash)|1
	return b, fingerprint, slices.Index(b[:], fingerprint)
}

func (s *sessionSet) has(session string) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	_, _, place := s.find(session)
	return place >= 0
}

func (s *sessionSet) add(session string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	b, fingerprint, place := s.find(session)
	if place < 0 {
		place = len(b) - 1
	}
	copy(b[1:], b[:place])
	b[0] = fingerprint
}

func (s *sessionSet) remove(session string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if b, _, place := s.find(session); place >= 0 {
		copy(b[place:], b[place+1:])
		b[len(b)-1] = 0
	}
}
