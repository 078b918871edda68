package engine

import (
	"encoding/binary"
	"errors"
	"slices"
	"time"

	"github.com/cespare/xxhash/v2"

	"github.com/tollgate/tollgate/internal/hashindex"
	"github.com/tollgate/tollgate/internal/store"
)

// A note lives through two to three rotations: four to six minutes, of which
// time spent down is no part, since peers retransmit when we are back.
const (
	rotations      = 3
	generationTime = 2 * time.Minute
)

// recentIndex holds short notes on things that have ended, so that a repeated
// request is known. It has no pointers for the collector to follow, and costs
// the store one record a batch.
type recentIndex struct {
	generations []*generation // oldest first
	// unsealed are the entries that are in no batch yet.
	unsealed []byte
	next     store.Serial
	rotation Timer
}

// A generation is the notes from one rotation to the next, or as many of them as fit.
type generation struct {
	// pages have entries: each a fingerprint, a length as a varint, and a note.
	pages [][]byte
	// places are a page's number and an offset in it, of pageBits each.
	places hashindex.Index[uint64]
	age    int // in rotations
	// beyond is the first record with none of its notes, once it has been through a rotation.
	beyond store.Serial
}

const (
	fingerprintLength = 8
	pageBits          = 16
	pageSize          = 1 << pageBits
	maxPages          = 1 << pageBits
)

// fingerprint is stored, so its function may not change. Tables keep their
// names apart by the top octet.
func fingerprint(table store.Table, name string) uint64 {
	return xxhash.Sum64String(name) ^ uint64(table)<<56
}

// Remember keeps a note under a name for at least four minutes, in place of
// any earlier one.
func (tx *Tx) Remember(table store.Table, name string, note []byte) {
	r := &tx.zone.recent
	start := len(r.unsealed)
	r.unsealed = appendEntry(r.unsealed, fingerprint(table, name), note)
	r.add(r.unsealed[start:])
}

// Recall returns the note under a name. It must not be changed.
func (tx *Tx) Recall(table store.Table, name string) (note []byte, ok bool) {
	return tx.zone.recent.find(fingerprint(table, name))
}

func (r *recentIndex) find(key uint64) (note []byte, ok bool) {
	for _, g := range slices.Backward(r.generations) {
		if place, ok := g.places.Find(key, g.has(key)); ok {
			note, _ := cutEntry(g.from(place))
			return note, true
		}
	}
	return nil, false
}

func (g *generation) from(place uint32) []byte { return g.pages[place>>pageBits][place%pageSize:] }

func (g *generation) has(key uint64) func(uint32) bool {
	return func(place uint32) bool { return binary.BigEndian.Uint64(g.from(place)) == key }
}

// newest returns the generation that takes notes. A new one expects as many as the last had.
func (r *recentIndex) newest() *generation {
	expected := 0
	if len(r.generations) > 0 {
		g := r.generations[len(r.generations)-1]
		if expected = g.places.Len(); g.age == 0 && len(g.pages) < maxPages {
			return g
		}
	}
	r.generations = append(r.generations, &generation{places: hashindex.Sized[uint64](expected)})
	return r.generations[len(r.generations)-1]
}

func (r *recentIndex) add(entry []byte) {
	g, key := r.newest(), binary.BigEndian.Uint64(entry)
	last := len(g.pages) - 1
	if last < 0 || len(g.pages[last])+len(entry) > pageSize {
		g.pages, last = append(g.pages, make([]byte, 0, pageSize)), last+1
	}
	g.places.Put(key, g.has(key), uint32(last<<pageBits|len(g.pages[last])))
	g.pages[last] = append(g.pages[last], entry...)
}

func appendEntry(entries []byte, key uint64, note []byte) []byte {
	return append(binary.AppendUvarint(binary.BigEndian.AppendUint64(entries, key), uint64(len(note))), note...)
}

// cutEntry returns a size of zero if the entry is damaged.
func cutEntry(entries []byte) (note []byte, size int) {
	if len(entries) <= fingerprintLength {
		return nil, 0
	}
	length, n := binary.Uvarint(entries[fingerprintLength:])
	start := fingerprintLength + n
	if n <= 0 || length > uint64(len(entries)-start) {
		return nil, 0
	}
	size = start + int(length)
	return entries[start:size], size
}

// seal adds the notes made since the last call to a batch.
func (r *recentIndex) seal(b *store.Batch) {
	if len(r.unsealed) == 0 {
		return
	}
	b.Put(store.Recent, r.next.Key(), r.unsealed)
	if r.unsealed, r.next = r.unsealed[:0], r.next+1; cap(r.unsealed) > pageSize {
		r.unsealed = nil
	}
}

func (r *recentIndex) scheduleRotation(tx *Tx) {
	tx.Schedule(&r.rotation, tx.Now.Add(generationTime), r.rotate)
}

func (r *recentIndex) rotate(tx *Tx) {
	r.seal(&tx.zone.filling.changes)
	for _, g := range r.generations {
		if g.age++; g.age == 1 {
			g.beyond = r.next
		} else if g.age == rotations {
			tx.DeleteBelow(store.Recent, g.beyond.Key())
		}
	}
	r.generations = slices.DeleteFunc(r.generations, func(g *generation) bool { return g.age == rotations })
	r.scheduleRotation(tx)
}

func (r *recentIndex) load(snapshot store.Snapshot) error {
	return snapshot.Scan(store.Recent, nil, func(key, entries []byte) error {
		for len(entries) > 0 {
			_, size := cutEntry(entries)
			if size == 0 {
				return errors.New("an entry is cut short")
			}
			r.add(entries[:size])
			entries = entries[size:]
		}
		serial, err := store.ParseSerial(key)
		r.next = serial + 1
		return err
	})
}
