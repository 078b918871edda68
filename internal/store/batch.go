package store

// A Batch is a list of changes. The zero value is empty and ready.
type Batch struct {
	changes []change
	data    []byte // each change's key, then its value
}

type change struct {
	kind          Kind
	table         Table
	keyEnd, limit int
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

// All yields the changes in order.
func (b *Batch) All(yield func(Change) bool) {
	start := 0
	for _, c := range b.changes {
		if !yield(Change{c.kind, c.table, b.data[start:c.keyEnd], b.data[c.keyEnd:c.limit]}) {
			return
		}
		start = c.limit
	}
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
	b.data = append(append(withRoom(b.data, len(key)+len(value)), key...), value...)
	b.changes = append(withRoom(b.changes, 1), change{kind: kind, table: table, keyEnd: len(b.data) - len(value), limit: len(b.data)})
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
