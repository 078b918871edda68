package catalog

import (
	"slices"
	"strings"

	"github.com/tollgate/tollgate/internal/hashindex"
)

// A lineID is a port or a circuit id on one router, on none that is named, or on any that is.
type lineID struct {
	router, line string
	onAny        bool
}

// A lineIndex finds who is on a line. Most lines have one subscriber.
type lineIndex struct {
	first hashindex.Index[lineID]
	// others are by the first one's place.
	others map[sharedLine][]uint32
}

type sharedLine struct {
	first         uint32
	isPort, onAny bool
}

// IsOn reports whether a line is the subscriber's port or circuit id, on whatever router.
func (s *Subscriber) IsOn(line string) bool {
	return line != "" && (s.Port == line || s.CircuitID == line)
}

func (c *Catalog) hasLine(id lineID) func(uint32) bool {
	return func(place uint32) bool {
		s := c.subscribers.at(place)
		return s.IsOn(id.line) && (id.onAny && s.Router != "" || !id.onAny && strings.ToLower(s.Router) == id.router)
	}
}

func (c *Catalog) firstOn(id lineID) (at sharedLine, found bool) {
	if at.first, found = c.lines.first.Find(id, c.hasLine(id)); found {
		at.isPort, at.onAny = c.subscribers.at(at.first).Port == id.line, id.onAny
	}
	return at, found
}

func (c *Catalog) indexLines(place uint32, s *Subscriber) {
	add := func(id lineID) {
		at, isShared := c.firstOn(id)
		if !isShared {
			c.lines.first.Put(id, c.hasLine(id), place)
			return
		}
		if c.lines.others == nil {
			c.lines.others = map[sharedLine][]uint32{}
		}
		c.lines.others[at] = append(c.lines.others[at], place)
	}
	for _, line := range slices.Compact([]string{s.Port, s.CircuitID}) {
		if line == "" {
			continue
		}
		if add(lineID{router: strings.ToLower(s.Router), line: line}); s.Router != "" {
			add(lineID{line: line, onAny: true})
		}
	}
}

// SubscriberOn counts those whose port or circuit id that is on a router, and returns the one if there is just one.
func (c *Catalog) SubscriberOn(router, line string) (only *Subscriber, count int) {
	id := lineID{router: strings.ToLower(router), line: line}
	if _, found := c.firstOn(id); !found {
		id.router = ""
	}
	return c.onlyOn(id)
}

// SubscriberOnAny is [Catalog.SubscriberOn] for any router.
func (c *Catalog) SubscriberOnAny(line string) (only *Subscriber, count int) {
	return c.onlyOn(onAnyRouter(line)...)
}

func onAnyRouter(line string) []lineID { return []lineID{{line: line}, {line: line, onAny: true}} }

// onlyOn counts several subscribers whatever their zones, so that no zone takes a shared line for one's own.
func (c *Catalog) onlyOn(ids ...lineID) (only *Subscriber, count int) {
	for _, id := range ids {
		if at, found := c.firstOn(id); found {
			only, count = c.subscribers.at(at.first), count+1+len(c.lines.others[at])
		}
	}
	switch {
	case count != 1:
		return nil, count
	case c.own(only) == nil:
		return nil, 0
	default:
		return only, 1
	}
}

// allOn lists those of every zone who are on a line of any router.
func (c *Catalog) allOn(line string) (list []*Subscriber) {
	for _, id := range onAnyRouter(line) {
		if at, found := c.firstOn(id); found {
			for _, place := range append([]uint32{at.first}, c.lines.others[at]...) {
				list = append(list, c.subscribers.at(place))
			}
		}
	}
	return list
}
