// Package paging takes one page out of an unordered set, without sorting it all.
package paging

import (
	"cmp"
	"iter"
	"math"
	"slices"
)

// Select returns up to limit of the wanted items, by rising serial from that
// one on. Next is where the following page starts, or zero if there is none.
func Select[T any](all iter.Seq[T], from uint64, limit int, serial func(T) uint64, wanted func(T) bool) (page []T, next uint64) {
	trim := func() {
		slices.SortFunc(page, func(a, b T) int { return cmp.Compare(serial(a), serial(b)) })
		page = page[:min(len(page), limit+1)]
	}
	beyond := uint64(math.MaxUint64) // nothing from here on can be on the page
	for item := range all {
		if serial(item) < from || serial(item) >= beyond || !wanted(item) {
			continue
		}
		if page = append(page, item); len(page) > 2*limit+2 {
			trim()
			beyond = serial(page[limit])
		}
	}
	if trim(); len(page) > limit {
		return page[:limit], serial(page[limit])
	}
	return page, 0
}
