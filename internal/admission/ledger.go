package admission

import (
	"fmt"
	"slices"

	"github.com/tollgate/tollgate/internal/hashindex"
)

// A Link is a shared resource between subscribers and the core.
type Link struct {
	Name     string
	Parent   string
	Capacity Bandwidth
	Headroom []Headroom
}

// Headroom is capacity that requests below a priority may not take.
type Headroom struct {
	Priority Priority `json:"priority" need:"true" doc:"0 to 15, or 16 for emergency calls"`
	Up       Rate     `json:"up" need:"true"`
	Down     Rate     `json:"down" need:"true"`
}

// Access says where a subscriber is attached.
type Access struct {
	Subscriber string
	// Link is the name of a link in the ledger, or empty for none.
	Link string
	Line Bandwidth
}

// A Claim is the bandwidth of one media component.
type Claim struct {
	Component uint32
	Bandwidth Bandwidth
	Priority  Priority
	// Kind says which claims an overbooked one shares with.
	Kind Kind
	// TwoWay says that media flows both ways, so it cannot share.
	TwoWay bool
}

// Kind is an application and a media type.
type Kind struct {
	Application string
	Media       uint32
}

// Demand is all that a session holds.
type Demand struct {
	Claims []Claim
	// Channels are each there once. Their components have claims of no bandwidth.
	Channels   []Channel
	Overbooked bool
}

// Total adds the claims and the channels up.
func (d Demand) Total() Bandwidth { return d.unicast().Plus(audience(nil).growth(nil, d.Channels)) }

func (d Demand) unicast() (total Bandwidth) {
	for _, c := range d.Claims {
		total = total.Plus(c.Bandwidth)
	}
	return total
}

// Covering returns a demand that holds both this one and the next.
func (d Demand) Covering(next Demand) Demand {
	both := Demand{Claims: slices.Clone(next.Claims), Overbooked: next.Overbooked && (d.Overbooked || len(d.Claims) == 0)}
	for _, old := range d.Claims {
		if i := slices.IndexFunc(both.Claims, func(c Claim) bool { return c.Component == old.Component }); i >= 0 {
			both.Claims[i].Bandwidth, both.Claims[i].TwoWay = both.Claims[i].Bandwidth.Max(old.Bandwidth), both.Claims[i].TwoWay || old.TwoWay
		} else {
			both.Claims = append(both.Claims, old)
		}
	}
	return both.With(next.Channels).With(d.Channels)
}

// A Hold is a session's place in a ledger. The zero value holds nothing.
type Hold struct {
	Session string
	// Serial is higher for a newer session, which is pre-empted first.
	Serial uint64
	demand Demand
	line   *line
	place  int
}

// Demand returns what is held.
func (h *Hold) Demand() Demand { return h.demand }

// Access says where it is held, if it is in a ledger.
func (h *Hold) Access() (at Access, held bool) {
	if h.line == nil {
		return at, false
	}
	return h.line.access, true
}

// A Ledger knows what is reserved on each line and link.
type Ledger struct {
	links map[string]*link
	lines hashindex.Table[*line] // only those with holds
}

type link struct {
	Link
	parent   *link
	children []*link
	lines    []*line
	audience audience
	used     Bandwidth
}

// NewLedger returns an empty ledger. The links must form a forest.
func NewLedger(links []Link) *Ledger {
	l := &Ledger{links: make(map[string]*link, len(links))}
	for _, spec := range links {
		l.links[spec.Name] = &link{Link: spec}
	}
	for _, spec := range links {
		if child, parent := l.links[spec.Name], l.links[spec.Parent]; parent != nil {
			child.parent, parent.children = parent, append(parent.children, child)
		}
	}
	return l
}

// Reserved returns what is held on a link.
func (l *Ledger) Reserved(name string) Bandwidth {
	if found := l.links[name]; found != nil {
		return found.used
	}
	return Bandwidth{}
}

// ReservedBy returns what is held on a subscriber's line.
func (l *Ledger) ReservedBy(subscriber string) Bandwidth {
	if found := l.lines.Get(subscriber); found != nil {
		return found.used
	}
	return Bandwidth{}
}

// HoldsOf lists the holds on a subscriber's line.
func (l *Ledger) HoldsOf(subscriber string) []*Hold {
	if found := l.lines.Get(subscriber); found != nil {
		return slices.Clone(found.holds)
	}
	return nil
}

// Admit sets a hold to a demand if what that adds fits the line and every link
// above it. If not, nothing changes. A direction that does not grow is not
// checked, so a link shrunk below its use still lets sessions shrink.
func (l *Ledger) Admit(h *Hold, at Access, d Demand) *Shortfall {
	if short := l.Check(h, at, d); short != nil {
		return short
	}
	l.Force(h, at, d)
	return nil
}

// Force sets a hold whether it fits or not, as for one that was admitted before.
func (l *Ledger) Force(h *Hold, at Access, d Demand) {
	ln := l.lineAt(at)
	if len(ln.holds) == 0 {
		l.lines.Put(ln)
		if ln.link != nil {
			ln.place, ln.link.lines = len(ln.link.lines), append(ln.link.lines, ln)
		}
	}
	ln.set(h, d)
	if h.line == nil {
		h.line, h.place, ln.holds = ln, len(ln.holds), append(ln.holds, h)
	}
}

// Release frees a hold.
func (l *Ledger) Release(h *Hold) {
	ln := h.line
	if ln == nil {
		return
	}
	ln.set(h, Demand{})
	ln.holds[len(ln.holds)-1].place = h.place
	ln.holds, h.line = withoutPlace(ln.holds, h.place), nil
	if len(ln.holds) > 0 {
		return
	}
	l.lines.Delete(ln.access.Subscriber)
	if ln.link != nil {
		ln.link.lines[len(ln.link.lines)-1].place = ln.place
		ln.link.lines = withoutPlace(ln.link.lines, ln.place)
	}
}

// withoutPlace moves the last element into the place.
func withoutPlace[T any](list []*T, place int) []*T {
	last := len(list) - 1
	list[place] = list[last]
	list[last] = nil
	return list[:last]
}

func (l *Ledger) lineAt(at Access) *line {
	if ln := l.lines.Get(at.Subscriber); ln != nil {
		return ln
	}
	return &line{access: at, link: l.links[at.Link]}
}

// Check says whether [Ledger.Admit] would succeed.
func (l *Ledger) Check(h *Hold, at Access, d Demand) (short *Shortfall) {
	l.climb(h, at, d, func(r Room) bool {
		if r.Asked.Exceeds(r.Free) {
			short = new(Shortfall(r))
		}
		return short == nil
	})
	return short
}

// Path is what [Ledger.Check] looks at: the line, and then each link above it.
func (l *Ledger) Path(h *Hold, at Access, d Demand) (path []Room) {
	l.climb(h, at, d, func(r Room) bool { path = append(path, r); return true })
	return path
}

func (l *Ledger) climb(h *Hold, at Access, d Demand, visit func(Room) bool) {
	ln := l.lineAt(at)
	unicast := ln.unicastWith(h, d).Minus(ln.unicast)
	asked := unicast.Plus(ln.audience.growth(h.demand.Channels, d.Channels)).Max(Bandwidth{})
	if !visit(Room{Subscriber: at.Subscriber, Asked: asked, Free: at.Line.Minus(ln.used).Max(Bandwidth{}), Capacity: at.Line}) {
		return
	}
	priority := growthPriority(h.demand, d)
	for up := ln.link; up != nil; up = up.parent {
		r := Room{Link: up.Name, Subscriber: at.Subscriber, Capacity: up.Capacity, Asked: unicast.Plus(up.audience.growth(h.demand.Channels, d.Channels)).Max(Bandwidth{})}
		for _, room := range up.Headroom {
			if room.Priority > priority {
				r.Kept = r.Kept.Plus(Bandwidth{room.Up, room.Down})
			}
		}
		if r.Free = up.Capacity.Minus(r.Kept).Minus(up.used).Max(Bandwidth{}); !visit(r) {
			return
		}
	}
}

// growthPriority is the lowest priority among the claims that grow, so that
// a low one cannot enter headroom beside a high one. If none grows, sharing has
// ended, and it is the lowest of all.
func growthPriority(before, after Demand) Priority {
	lowest, lowestGrowing, grows := Emergency, Emergency, false
	for _, c := range after.Claims {
		lowest = min(lowest, c.Priority)
		var had Bandwidth
		if i := slices.IndexFunc(before.Claims, func(b Claim) bool { return b.Component == c.Component }); i >= 0 {
			had = before.Claims[i].Bandwidth
		}
		if c.Bandwidth.Exceeds(had) {
			lowestGrowing, grows = min(lowestGrowing, c.Priority), true
		}
	}
	if grows {
		return lowestGrowing
	}
	return lowest
}

// A Shortfall says where a demand does not fit.
type Shortfall Room

// Room is what a line or a link has for a demand.
type Room struct {
	// Link is empty if it is the subscriber's own line.
	Link       string
	Subscriber string
	// Asked is what the request would add, and Free what it may take.
	Asked, Free Bandwidth
	// Kept is the headroom that the request's priority may not use.
	Kept     Bandwidth
	Capacity Bandwidth
}

func (s *Shortfall) String() string {
	where := "link " + s.Link
	if s.Link == "" {
		where = "the line of " + s.Subscriber
	}
	text := fmt.Sprintf("%s is full: asked for %v, free %v", where, s.Asked, s.Free)
	if s.Kept != (Bandwidth{}) {
		text += fmt.Sprintf(" (%v is kept for higher priorities)", s.Kept)
	}
	return text
}
