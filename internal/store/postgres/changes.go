package postgres

import (
	"crypto/sha256"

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
	for change := range b.Net {
		key := keyOf(change.Table, change.Key)
		switch short, long := indexed(key); change.Kind {
		case store.DeleteBelow:
			c.lows, c.highs = append(c.lows, key[:1]), append(c.highs, key)
		case store.Delete:
			c.gone = append(c.gone, short)
		case store.Put:
			c.keys, c.longKeys, c.values = append(c.keys, short), append(c.longKeys, long), append(c.values, notNull(change.Value))
		}
	}
}

func notNull(value []byte) []byte {
	if value == nil {
		return []byte{}
	}
	return value
}
