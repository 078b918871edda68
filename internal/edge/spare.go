package edge

import "sync"

// Spares lends out values that are needed only while a request is decoded and decided. One that
// has just been used is still in the processor's cache, and has room in its lists. The zero value is ready.
type Spares[T any] struct{ pool sync.Pool }

// Take returns one as it was last left.
func (s *Spares[T]) Take() *T {
	if spare, ok := s.pool.Get().(*T); ok {
		return spare
	}
	return new(T)
}

// Return gives one back. Its texts may be kept, but none of its lists.
func (s *Spares[T]) Return(spare *T) { s.pool.Put(spare) }
