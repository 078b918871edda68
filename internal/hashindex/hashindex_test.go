package hashindex_test

import (
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/tollgate/tollgate/internal/hashindex"
)

// With this many keys, some dozen pairs have the same tag.
func TestItAgreesWithAMap(t *testing.T) {
	const size = 300_000
	for _, index := range []hashindex.Index[uint32]{{}, hashindex.Sized[uint32](1)} {
		random, keys, model := rand.New(rand.NewPCG(1, 2)), []uint32{}, map[uint32]uint32{}
		for place := range uint32(size) {
			key := random.Uint32N(4 * size)
			has := func(place uint32) bool { return keys[place] == key }
			want, known := model[key]
			if got, found := index.Find(key, has); got != want || found != known {
				t.Fatalf("%d is at %d, %v; want %d, %v", key, got, found, want, known)
			}
			if got, had := index.Put(key, has, place); got != want || had != known {
				t.Fatalf("%d was at %d, %v; want %d, %v", key, got, had, want, known)
			}
			keys, model[key] = append(keys, key), place
		}
		if index.Len() != len(model) {
			t.Errorf("it has %d keys; want %d", index.Len(), len(model))
		}
	}
}

type item struct{ key string }

func (i *item) Key() string { return i.key }

func TestATableAgreesWithAMap(t *testing.T) {
	for _, keys := range []int{3, 7, 40, 1000} {
		var table hashindex.Table[*item]
		random, model := rand.New(rand.NewPCG(1, 2)), map[string]*item{}
		for range 20_000 {
			key := strconv.Itoa(random.IntN(keys))
			if table.Get(key) != model[key] || table.Len() != len(model) {
				t.Fatalf("%s is %p among %d; want %p among %d", key, table.Get(key), table.Len(), model[key], len(model))
			}
			if random.IntN(3) == 0 {
				table.Delete(key)
				delete(model, key)
			} else {
				model[key] = &item{key}
				table.Put(model[key])
			}
		}
		for key := range table.Keys() {
			if table.Delete(key); model[key] == nil {
				t.Fatalf("%s is yielded twice, or was deleted", key)
			}
			delete(model, key)
		}
		if table.Len()+len(model) > 0 {
			t.Errorf("%d were not yielded, and %d are left", len(model), table.Len())
		}
	}
}
