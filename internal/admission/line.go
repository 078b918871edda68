package admission

// A line is a subscriber's own resource. What it carries, each link above it
// carries too.
type line struct {
	access     Access
	link       *link
	place      int
	holds      []*Hold
	overbooked int // of the holds
	audience   audience
	// used is unicast and the audience's channels.
	used, unicast Bandwidth
}

func (ln *line) Key() string { return ln.access.Subscriber }

func (ln *line) set(h *Hold, d Demand) {
	change := ln.unicastWith(h, d).Minus(ln.unicast)
	for up := ln.link; up != nil; up = up.parent {
		up.used = up.used.Plus(change).Plus(up.audience.change(h.demand.Channels, d.Channels))
	}
	if h.demand.Overbooked {
		ln.overbooked--
	}
	if d.Overbooked {
		ln.overbooked++
	}
	ln.unicast, ln.used = ln.unicast.Plus(change), ln.used.Plus(change).Plus(ln.audience.change(h.demand.Channels, d.Channels))
	h.demand = d
}

// unicastWith is what the line would carry, but for channels, if the hold had that demand.
func (ln *line) unicastWith(h *Hold, d Demand) Bandwidth {
	if ln.overbooked == 0 && !d.Overbooked {
		return ln.unicast.Minus(h.demand.unicast()).Plus(d.unicast())
	}
	shares := sharing{}
	shares.add(d)
	for _, other := range ln.holds {
		if other != h {
			shares.add(other.demand)
		}
	}
	return shares.total()
}

// sharing counts overbooking (TS 183 017 §5.1.1), which is how a waiting call
// uses the bandwidth of the call that is put on hold.
type sharing map[Kind]share

// A share is one kind of media on one line. It needs the largest of its parts.
type share struct {
	ordinary Bandwidth // the sum over sessions that are not overbooked
	largest  Bandwidth // of those that are
	twoWay   Bandwidth // the sum of all that is open both ways
}

func (s sharing) add(d Demand) {
	for _, c := range d.Claims {
		share := s[c.Kind]
		if c.TwoWay {
			share.twoWay = share.twoWay.Plus(c.Bandwidth)
		}
		if d.Overbooked {
			share.largest = share.largest.Max(d.totalOf(c.Kind))
		} else {
			share.ordinary = share.ordinary.Plus(c.Bandwidth)
		}
		s[c.Kind] = share
	}
}

func (s sharing) total() (total Bandwidth) {
	for _, share := range s {
		total = total.Plus(share.ordinary.Max(share.largest).Max(share.twoWay))
	}
	return total
}

func (d Demand) totalOf(kind Kind) (total Bandwidth) {
	for _, c := range d.Claims {
		if c.Kind == kind {
			total = total.Plus(c.Bandwidth)
		}
	}
	return total
}
