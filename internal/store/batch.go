package store

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"slices"
)

// A Batch is a list of changes. The zero value is empty and ready.
type Batch struct {
	changes []change
	data    []byte   // each change's key, then its value
	sorted  []change // room for [Batch.Net]
}

type change struct {
	kind                 Kind
	table                Table
	order                int32
	start, keyEnd, limit int
	// head is the start of the key, which settles most comparisons.
	head uint64
}

// A Kind says what a change does.
type Kind uint8

// The kinds are named after the methods of [Batch].
const (
	Put Kind = iota
	Delete
	DeleteBelow
)

// A Change is one of a batch's. Its slices belong to the batch.
type Change struct {
	Kind       Kind
	Table      Table
	Key, Value []byte
}

func (b *Batch) keyOf(c change) []byte { return b.data[c.start:c.keyEnd] }

func (b *Batch) spell(c change) Change {
	return Change{c.kind, c.table, b.keyOf(c), b.data[c.keyEnd:c.limit]}
}

// Net yields what the changes come to: the ranges, and then the last change of each key that
// no later range takes. The keys are in order, which is the cheapest way into a store.
func (b *Batch) Net(yield func(Change) bool) {
	var counts [256]int
	for _, c := range b.changes {
		counts[c.table]++
	}
	var tables [256][]change
	b.sorted = slices.Grow(b.sorted[:0], len(b.changes))
	for table, room := 0, b.sorted; table < len(tables); table++ {
		tables[table], room = room[:0:counts[table]], room[counts[table]:counts[table]]
	}
	for _, c := range b.changes {
		if c.kind != DeleteBelow {
			tables[c.table] = append(tables[c.table], c)
			continue
		}
		if !yield(b.spell(c)) {
			return
		}
		tables[c.table] = slices.DeleteFunc(tables[c.table], func(earlier change) bool { return bytes.Compare(b.keyOf(earlier), b.keyOf(c)) < 0 })
	}
	for _, list := range &tables {
		slices.SortFunc(list, func(x, y change) int { return cmp.Or(b.compareKeys(x, y), int(x.order-y.order)) })
		for i, c := range list {
			if (i+1 == len(list) || b.compareKeys(c, list[i+1]) != 0) && !yield(b.spell(c)) {
				return
			}
		}
	}
}

func (b *Batch) compareKeys(x, y change) int {
	if x.head != y.head {
		return cmp.Compare(x.head, y.head)
	}
	return bytes.Compare(b.keyOf(x), b.keyOf(y))
}

// A Putter is a batch, or a decision that fills one.
type Putter interface {
	Put(table Table, key, value []byte)
}

// Put sets a record. It copies the key and the value.
func (b *Batch) Put(table Table, key, value []byte) { b.add(Put, table, key, value) }

// Delete removes a record, if it is there.
func (b *Batch) Delete(table Table, key []byte) { b.add(Delete, table, key, nil) }

// DeleteBelow removes every record of the table whose key sorts before key.
func (b *Batch) DeleteBelow(table Table, key []byte) { b.add(DeleteBelow, table, key, nil) }

func (b *Batch) add(kind Kind, table Table, key, value []byte) {
	var head [8]byte
	copy(head[:], key)
	start := len(b.data)
	b.data = append(append(withRoom(b.data, len(key)+len(value)), key...), value...)
	b.changes = append(withRoom(b.changes, 1), change{kind: kind, table: table, order: int32(len(b.changes)), start: start, keyEnd: len(b.data) - len(value), limit: len(b.data), head: binary.BigEndian.Uint64(head[:])})
}

// withRoom grows faster than append, whose small steps would copy an import many times over.
func withRoom[T any](list []T, more int) []T {
	if len(list)+more <= cap(list) {
		return list
	}
	return append(make([]T, 0, 4*len(list)+more), list...)
}

// Len counts the changes.
func (b *Batch) Len() int { return len(b.changes) }

// Truncate keeps the first changes.
func (b *Batch) Truncate(length int) {
	if b.changes, b.data = b.changes[:length], b.data[:0]; length > 0 {
		b.data = b.data[:b.changes[length-1].limit]
	}
}

// Reset empties the batch. It keeps its memory, unless an import has made that huge.
func (b *Batch) Reset() {
	if b.changes, b.data = b.changes[:0], b.data[:0]; cap(b.data) > 16<<20 {
		*b = Batch{}
	}
}

// Batches are several zones' changes, to be committed as one.
type Batches map[string]*Batch

// Of returns a zone's.
func (b Batches) Of(zone string) *Batch {
	if b[zone] == nil {
		b[zone] = new(Batch)
	}
	return b[zone]
}
