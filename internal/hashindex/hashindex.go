// Package hashindex finds an item's place in a list by its key. It is for lists
// of millions: it keeps neither keys nor pointers, so it takes a third of a map's
// memory, costs the collector nothing, and mostly answers from one cache line.
package hashindex

import "hash/maphash"

var seed = maphash.MakeSeed()

// An Index has each key once. The zero value is empty and ready.
// Its methods take a function that says whether the item at a place has the key.
type Index[K comparable] struct {
	// slots is a table with linear probing, in which zero is a free slot.
	slots []slot
	count int
}

// A slot is 32 bits of the key's hash, which are never zero, and then the place.
type slot uint64

func (s slot) tag() uint32   { return uint32(s >> 32) }
func (s slot) place() uint32 { return uint32(s) }

func tagOf[K comparable](key K) uint32 { return uint32(maphash.Comparable(seed, key)) | 1 }

// Sized returns an empty index that takes so many keys before it grows.
func Sized[K comparable](count int) Index[K] { return Index[K]{slots: make([]slot, count+count/2+2)} }

// Len counts the keys.
func (x *Index[K]) Len() int { return x.count }

// Find returns the place of a key.
func (x *Index[K]) Find(key K, has func(place uint32) bool) (place uint32, found bool) {
	if x.count == 0 {
		return 0, false
	}
	s := x.slots[x.search(tagOf(key), has)]
	return s.place(), s != 0
}

// Put sets the place of a key, and returns the one that it had.
func (x *Index[K]) Put(key K, has func(place uint32) bool, place uint32) (before uint32, had bool) {
	if 4*(x.count+1) > 3*len(x.slots) {
		x.grow()
	}
	tag := tagOf(key)
	at := &x.slots[x.search(tag, has)]
	if before, had = at.place(), *at != 0; !had {
		x.count++
	}
	*at = slot(tag)<<32 | slot(place)
	return before, had
}

// Delete forgets a key, and returns the place that it had.
func (x *Index[K]) Delete(key K, has func(place uint32) bool) (before uint32, had bool) {
	if x.count == 0 {
		return 0, false
	}
	hole := x.search(tagOf(key), has)
	if x.slots[hole] == 0 {
		return 0, false
	}
	before, x.count = x.slots[hole].place(), x.count-1
	// A search ends at a free slot, so each later one that was pushed past the hole moves into it.
	for i := x.next(hole); x.slots[i] != 0; i = x.next(i) {
		if x.distance(x.home(x.slots[i].tag()), i) >= x.distance(hole, i) {
			x.slots[hole], hole = x.slots[i], i
		}
	}
	x.slots[hole] = 0
	return before, true
}

func (x *Index[K]) home(tag uint32) int { return int(uint64(tag) * uint64(len(x.slots)) >> 32) }

func (x *Index[K]) next(i int) int {
	if i+1 == len(x.slots) {
		return 0
	}
	return i + 1
}

func (x *Index[K]) distance(from, to int) int {
	if to < from {
		return to + len(x.slots) - from
	}
	return to - from
}

// search returns the key's slot, or the free one that it would take.
func (x *Index[K]) search(tag uint32, has func(uint32) bool) int {
	for i := x.home(tag); ; i = x.next(i) {
		if s := x.slots[i]; s == 0 || s.tag() == tag && has(s.place()) {
			return i
		}
	}
}

// grow reads and writes in order, since slots are nearly sorted by their tags.
func (x *Index[K]) grow() {
	old := x.slots
	x.slots = make([]slot, 2*len(old)+8)
	for _, s := range old {
		if s != 0 {
			x.slots[x.search(s.tag(), func(uint32) bool { return false })] = s
		}
	}
}
