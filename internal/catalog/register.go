package catalog

import (
	"hash/maphash"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/tollgate/tollgate/internal/hashindex"
)

const (
	// pageLength is how many subscribers an amendment copies.
	pageLength = 1024
	// handLength covers the subscribers whose requests are being served at one time.
	handLength = 1024
)

// A register is a version's subscribers, in the order of their names. They stay packed, which takes a
// quarter of the memory and gives the collector nothing to follow, and are unpacked when they are asked for.
// The zero value is empty.
type register struct {
	pages [][]packed
	count int
	names hashindex.Index[string]
	// hand has those that were asked for last, by a hash of their names.
	hand *[handLength]held
}

// held has a part of the hash beside it, so that another's subscriber need not be fetched to be passed over.
type held struct {
	atomic.Pointer[Subscriber]
	tag atomic.Uint32
}

var handSeed = maphash.MakeSeed()

func newRegister(sorted []packed) register {
	r := register{
		pages: slices.Collect(slices.Chunk(sorted, pageLength)), count: len(sorted),
		names: hashindex.Sized[string](len(sorted)), hand: new([handLength]held),
	}
	for place, p := range sorted {
		name := p.name()
		r.names.Put(name, r.isNamed(name), uint32(place))
	}
	return r
}

func (r *register) record(place uint32) packed { return r.pages[place/pageLength][place%pageLength] }

func (r *register) isNamed(name string) func(uint32) bool {
	return func(place uint32) bool { return r.record(place).name() == name }
}

func (r *register) placeOf(name string) (place uint32, found bool) {
	return r.names.Find(name, r.isNamed(name))
}

// named returns a subscriber, or nil. Two calls may return different copies of one.
func (r *register) named(name string) *Subscriber {
	if r.count == 0 || name == "" {
		return nil
	}
	if s := r.inHand(name); s != nil {
		return s
	}
	if place, found := r.placeOf(name); found {
		return r.at(place)
	}
	return nil
}

var rooms = sync.Pool{New: func() any { return new(unpacked) }}

// peek is named for a caller that keeps only texts, and leaves no garbage.
func (r *register) peek(name string, look func(*Subscriber)) {
	if r.count == 0 {
		return
	}
	if s := r.inHand(name); s != nil {
		look(s)
	} else if place, found := r.placeOf(name); found {
		room, _ := rooms.Get().(*unpacked)
		defer rooms.Put(room)
		look(r.record(place).unpack(room))
	}
}

func (r *register) inHand(name string) *Subscriber {
	hash := maphash.String(handSeed, name)
	if h := &r.hand[hash%handLength]; h.tag.Load() == uint32(hash>>32) {
		if s := h.Load(); s != nil && s.Name == name {
			return s
		}
	}
	return nil
}

func (r *register) at(place uint32) *Subscriber {
	p := r.record(place)
	s := r.inHand(p.name())
	if s == nil {
		s = p.unpack(new(unpacked))
		hash := maphash.String(handSeed, s.Name)
		r.hand[hash%handLength].Store(s)
		r.hand[hash%handLength].tag.Store(uint32(hash >> 32))
	}
	return s
}

func (p packed) unpack(room *unpacked) *Subscriber {
	_ = room.read(p) // it has been read before
	return &room.Subscriber
}

func (r *register) list() []packed { return slices.Concat(r.pages...) }

// records yields them all, with their places.
func (r *register) records(yield func(uint32, packed) bool) {
	for place := range uint32(r.count) {
		if !yield(place, r.record(place)) {
			return
		}
	}
}

// glance yields each subscriber in the same memory, so only its texts and lists may be kept.
func (r *register) glance(yield func(uint32, *Subscriber) bool) {
	room := new(unpacked)
	for place, p := range r.records {
		if !yield(place, p.unpack(room)) {
			return
		}
	}
}

// with returns a register in which one subscriber is changed, though not its name.
func (r *register) with(p packed) register {
	place, _ := r.placeOf(p.name())
	next := register{pages: slices.Clone(r.pages), count: r.count, names: r.names, hand: new([handLength]held)}
	page := slices.Clone(r.pages[place/pageLength])
	page[place%pageLength], next.pages[place/pageLength] = p, page
	return next
}
