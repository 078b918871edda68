package hashindex

import "iter"

// Keyed is a pointer to something that keeps its key while it is in a [Table].
type Keyed interface {
	comparable
	Key() string
}

// A Table does the work of a map from strings to millions of sessions or accounts. Its pointers lie
// in the order in which they came, which the collector follows many times faster than a map's.
// The zero value is empty and ready.
type Table[T Keyed] struct {
	items  []T // nil where one has been deleted
	free   []uint32
	places Index[string]
}

func (t *Table[T]) has(key string) func(uint32) bool {
	return func(place uint32) bool { return t.items[place].Key() == key }
}

// Len counts the items.
func (t *Table[T]) Len() int { return t.places.Len() }

// Get returns an item, or nil.
func (t *Table[T]) Get(key string) (item T) {
	if place, found := t.places.Find(key, t.has(key)); found {
		return t.items[place]
	}
	return item
}

// Put adds an item, in place of any that has its key.
func (t *Table[T]) Put(item T) {
	key, place := item.Key(), uint32(len(t.items))
	if last := len(t.free) - 1; last >= 0 {
		place, t.free = t.free[last], t.free[:last]
		t.items[place] = item
	} else {
		t.items = append(t.items, item)
	}
	if before, had := t.places.Put(key, t.has(key), place); had {
		t.vacate(before)
	}
}

// Delete removes an item, if it is there.
func (t *Table[T]) Delete(key string) {
	if place, had := t.places.Delete(key, t.has(key)); had {
		t.vacate(place)
	}
}

func (t *Table[T]) vacate(place uint32) {
	var none T
	t.items[place], t.free = none, append(t.free, place)
}

// All yields the items. As with a map, they may be put and deleted meanwhile.
func (t *Table[T]) All(yield func(T) bool) {
	var none T
	for place := range len(t.items) {
		if item := t.items[place]; item != none && !yield(item) {
			return
		}
	}
}

// Keys is [Table.All] for their keys.
func (t *Table[T]) Keys() iter.Seq[string] {
	return func(yield func(string) bool) { t.All(func(item T) bool { return yield(item.Key()) }) }
}
