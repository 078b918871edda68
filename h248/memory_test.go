package h248

import (
	"slices"
	"testing"
	"time"
)

func TestLongRepliesFillTheMemoryUntilTheyExpire(t *testing.T) {
	const each = 8 << 20
	var m memory
	now, reply := time.Now(), slices.Repeat([][]byte{make([]byte, segmentSize)}, each/segmentSize)
	for i := range maxRememberedOctets / each {
		if m.isFull() {
			t.Fatalf("it is full after %d replies", i)
		}
		m.keep(new(served), reply, now.Add(time.Duration(i)*time.Second))
	}
	full := m.isFull()
	if m.expire(now.Add(time.Millisecond)); !full || m.isFull() {
		t.Errorf("at the limit it is full: %v; with one reply less: %v", full, m.isFull())
	}
}
