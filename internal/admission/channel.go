package admission

import "slices"

// A Channel is a multicast stream. A line or a link carries it once, however
// many holds below have it.
type Channel struct {
	Name string
	Rate Rate
}

// An audience counts the holds that have each channel.
type audience map[Channel]int

// growth is what a line or a link would carry more if one hold changed its channels.
func (a audience) growth(old, next []Channel) (more Bandwidth) {
	for _, c := range next {
		if a[c] == 0 {
			more.Down += c.Rate
		}
	}
	for _, c := range old {
		if a[c] == 1 && !slices.Contains(next, c) {
			more.Down -= c.Rate
		}
	}
	return more
}

// change returns the growth.
func (a *audience) change(old, next []Channel) Bandwidth {
	more := a.growth(old, next)
	for _, c := range next {
		if *a == nil {
			*a = audience{}
		}
		(*a)[c]++
	}
	for _, c := range old {
		if (*a)[c]--; (*a)[c] == 0 {
			delete(*a, c)
		}
	}
	return more
}

// With adds channels to a demand, each once.
func (d Demand) With(channels []Channel) Demand {
	for _, c := range channels {
		if !slices.Contains(d.Channels, c) {
			d.Channels = append(slices.Clip(d.Channels), c)
		}
	}
	return d
}

// Viewers returns how many holds have each channel on a link.
func (l *Ledger) Viewers(link string) map[string]int {
	viewers := map[string]int{}
	if found := l.links[link]; found != nil {
		for c, count := range found.audience {
			viewers[c.Name] += count
		}
	}
	return viewers
}
