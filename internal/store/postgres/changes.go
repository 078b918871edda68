package postgres

import (
	"bytes"
	"crypto/sha256"
	"slices"

	"github.com/tollgate/tollgate/internal/store"
)

// maxKey is well below the third of a page that a B-tree takes.
const maxKey = 2000

// indexed returns a key as the index has it, and beside it the whole key if that differs.
// Two keys that agree in their first maxKey octets may thus sort the other way round.
func indexed(key []byte) (short, long []byte) {
	if len(key) <= maxKey {
		return key, nil
	}
	digest := sha256.Sum256(key)
	return append(key[:maxKey:maxKey], digest[:]...), key
}

func keyOf(table store.Table, key []byte) []byte {
	return append(append(make([]byte, 0, 1+len(key)), byte(table)), key...)
}

// changes are a batch as tollgate_commit takes it: the ranges first, and each key once.
type changes struct {
	lows, highs, gone      [][]byte
	keys, longKeys, values [][]byte
}

func (c *changes) gather(b *store.Batch) {
	type pending struct {
		key, value []byte
		order      int
		kind       store.Kind
	}
	list := make([]pending, 0, b.Len())
	for change := range b.All {
		key := keyOf(change.Table, change.Key)
		if change.Kind != store.DeleteBelow {
			list = append(list, pending{key, change.Value, b.Len() - len(list), change.Kind})
			continue
		}
		c.lows, c.highs = append(c.lows, key[:1]), append(c.highs, key)
		for i := range list {
			if list[i].key[0] == key[0] && bytes.Compare(list[i].key, key) < 0 {
				list[i].kind = store.Delete
			}
		}
	}
	// In the index's order, with a key's last change first.
	slices.SortFunc(list, func(x, y pending) int {
		if order := bytes.Compare(x.key, y.key); order != 0 {
			return order
		}
		return x.order - y.order
	})
	for _, p := range slices.CompactFunc(list, func(x, y pending) bool { return bytes.Equal(x.key, y.key) }) {
		if short, long := indexed(p.key); p.kind == store.Delete {
			c.gone = append(c.gone, short)
		} else {
			c.keys, c.longKeys, c.values = append(c.keys, short), append(c.longKeys, long), append(c.values, notNull(p.value))
		}
	}
}

func notNull(value []byte) []byte {
	if value == nil {
		return []byte{}
	}
	return value
}
