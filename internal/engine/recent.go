package engine

import (
	"encoding/binary"
	"errors"
	"time"

	"github.com/cespare/xxhash/v2"

	"github.com/tollgate/tollgate/internal/store"
)

// A note lives through two to three generations: four to six minutes, of which
// time spent down is no part, since peers retransmit when we are back.
const (
	generations    = 3
	generationTime = 2 * time.Minute
)

// recentIndex holds short notes on things that have ended, so that a repeated
// request is known. It has no pointers for the collector to follow, and costs
// the store one record a batch.
type recentIndex struct {
	generations [generations]generation // newest first
	sealed      int                     // how much of the newest is in a batch
	next        store.Serial
	rotation    Timer
}

type generation struct {
	// entries are each a fingerprint, a length as a varint, and a note.
	entries []byte
	offsets map[uint64]int
	first   store.Serial // of its records
}

const fingerprintLength = 8

// fingerprint is stored, so its function may not change. Tables keep their
// names apart by the top octet.
func fingerprint(table store.Table, name string) uint64 {
	return xxhash.Sum64String(name) ^ uint64(table)<<56
}

// Remember keeps a note under a name for at least four minutes, in place of
// any earlier one.
func (tx *Tx) Remember(table store.Table, name string, note []byte) {
	tx.zone.recent.generations[0].add(fingerprint(table, name), note)
}

// Recall returns the note under a name. It must not be changed.
func (tx *Tx) Recall(table store.Table, name string) (note []byte, ok bool) {
	key := fingerprint(table, name)
	for i := range tx.zone.recent.generations {
		g := &tx.zone.recent.generations[i]
		if offset, ok := g.offsets[key]; ok {
			_, note, _ := cutEntry(g.entries[offset:])
			return note, true
		}
	}
	return nil, false
}

func (g *generation) add(key uint64, note []byte) {
	if g.offsets == nil {
		g.offsets = map[uint64]int{}
	}
	g.offsets[key] = len(g.entries)
	g.entries = binary.BigEndian.AppendUint64(g.entries, key)
	g.entries = append(binary.AppendUvarint(g.entries, uint64(len(note))), note...)
}

// cutEntry returns a size of zero if the entry is damaged.
func cutEntry(entries []byte) (key uint64, note []byte, size int) {
	if len(entries) <= fingerprintLength {
		return 0, nil, 0
	}
	length, n := binary.Uvarint(entries[fingerprintLength:])
	start := fingerprintLength + n
	if n <= 0 || length > uint64(len(entries)-start) {
		return 0, nil, 0
	}
	size = start + int(length)
	return binary.BigEndian.Uint64(entries), entries[start:size], size
}

// seal adds the notes made since the last call to a batch.
func (r *recentIndex) seal(b *store.Batch) {
	if entries := r.generations[0].entries; len(entries) > r.sealed {
		b.Put(store.Recent, r.next.Key(), entries[r.sealed:])
		r.sealed = len(entries)
		r.next++
	}
}

func (r *recentIndex) scheduleRotation(tx *Tx) {
	tx.Schedule(&r.rotation, tx.Now.Add(generationTime), r.rotate)
}

func (r *recentIndex) rotate(tx *Tx) {
	changes := &tx.zone.filling.changes
	r.seal(changes)
	if len(r.generations[generations-1].entries) > 0 {
		changes.DeleteBelow(store.Recent, r.generations[generations-2].first.Key())
	}
	copy(r.generations[1:], r.generations[:])
	r.generations[0], r.sealed = generation{first: r.next}, 0
	r.scheduleRotation(tx)
}

func (r *recentIndex) load(snapshot store.Snapshot) error {
	return snapshot.Scan(store.Recent, nil, func(key, entries []byte) error {
		for len(entries) > 0 {
			name, note, size := cutEntry(entries)
			if size == 0 {
				return errors.New("an entry is cut short")
			}
			r.generations[0].add(name, note)
			entries = entries[size:]
		}
		serial, err := store.ParseSerial(key)
		r.next, r.sealed = serial+1, len(r.generations[0].entries)
		return err
	})
}
