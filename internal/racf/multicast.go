package racf

import (
	"cmp"
	"iter"
	"net/netip"
	"slices"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/internal/admission"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/media"
)

// channelOf finds a filter's channel in the catalog, or nil.
func channelOf(c *catalog.Catalog, filter media.Filter) *catalog.Channel {
	var source netip.Addr
	if filter.From.Prefix.IsSingleIP() {
		source = filter.From.Prefix.Addr()
	}
	return c.ChannelAt(filter.Group(), source)
}

// rateChannels lets a request leave out a channel's rate, which the catalog has.
func (f *RACF) rateChannels(req *Request) {
	for i := range req.Media {
		c := &req.Media[i]
		for range c.Multicast {
			if f.catalog.Count(catalog.Channels) > 0 && !c.Requested.Down.Present {
				c.Requested.Down = diameter.Some[uint32](0)
			}
		}
	}
}

// tune gives each multicast component its channels (TS 183 017 annex C). On a
// line where joins pull them, an AF's component only authorizes.
func (f *RACF) tune(t *terms, dialect Dialect, subscriber *catalog.Subscriber) {
	own := false
	for i := range t.media {
		var channels []admission.Channel
		c := t.media[i]
		for filter := range c.Multicast {
			channel := admission.Channel{Name: filter.Group().String(), Rate: admission.Rate(c.Requested.Down.Or(uint32(c.Default.Value.Down)))}
			if known := channelOf(f.catalog, filter); known != nil {
				channel = admission.Channel{Name: known.Name, Rate: known.Rate}
			} else if old := slices.IndexFunc(c.Channels, func(ch admission.Channel) bool { return f.catalog.Channel(ch.Name) == nil }); old >= 0 {
				channel.Rate = max(channel.Rate, c.Channels[old].Rate) // it has left the catalog
			}
			channels = admission.Demand{Channels: channels}.With([]admission.Channel{channel}).Channels
		}
		if channels == nil {
			continue
		}
		c.Channels, c.Dormant = channels, dialect != Re && f.catalog.EnforcementOf(subscriber).Pulls
		if c.Granted = c.Unicast().Granted; !c.Dormant {
			c.Granted = c.Granted.Plus(admission.Demand{Channels: channels}.Total())
		}
		if !own {
			t.media, own = slices.Clone(t.media), true
		}
		t.media[i] = c
	}
}

// permitChannels checks what is new in a session's authorization contexts and
// channels. A catalog with no packages, or with no channels, allows all.
func (f *RACF) permitChannels(r *reservation, next *terms, subscriber *catalog.Subscriber) *Outcome {
	for i := range max(len(next.media), 1) {
		c, old := new(media.Component), new(media.Component)
		if len(next.media) > 0 {
			c, old = &next.media[i], cmp.Or(r.media.Find(next.media[i].Number), old)
		}
		for filter := range c.Multicast {
			if !filter.Group().IsValid() {
				return refuse(NotPermitted, "%v is a range of groups; name each channel", filter.To.Prefix)
			}
		}
		if slices.Equal(c.Channels, old.Channels) && slices.Equal(c.Contexts, old.Contexts) && slices.Equal(next.packages, r.packages) {
			continue
		}
		for _, name := range slices.Concat(next.packages, c.Contexts) {
			if f.catalog.Count(catalog.Packages) > 0 && f.catalog.Package(name) == nil {
				return refuse(NotPermitted, "there is no package or channel %q", name)
			}
		}
		for _, channel := range c.Channels {
			if refusal := f.mayWatch(subscriber, channel.Name, r.dialect, next, c); refusal != nil {
				return refusal
			}
		}
	}
	return nil
}

// mayWatch asks the subscriber's own packages, and for a push those of its
// component, or else of its session. A pull has those of all the subscriber's sessions.
func (f *RACF) mayWatch(subscriber *catalog.Subscriber, channel string, dialect Dialect, t *terms, c *media.Component) *Outcome {
	if f.catalog.Channel(channel) == nil && (dialect == Re || f.catalog.Count(catalog.Channels) > 0) {
		return refuse(NotPermitted, "group %s is no channel of the catalog", channel)
	}
	allowing, barring := f.catalog.StandingPackages(subscriber), slices.Clone(t.packages)
	switch {
	case dialect == Re:
		for _, other := range f.reservationsOf(subscriber.Name) {
			allowing = append(allowing, other.packages...)
			for i := range other.media {
				allowing = append(allowing, other.media[i].Contexts...)
			}
		}
	case len(c.Contexts) > 0:
		allowing = append(allowing, c.Contexts...)
	default:
		allowing = append(allowing, t.packages...)
	}
	allowed := f.catalog.Count(catalog.Packages) == 0
	for i, name := range append(allowing, barring...) {
		p := cmp.Or(f.catalog.Package(name), new(catalog.Package))
		if slices.Contains(p.Barred, channel) {
			return refuse(NotPermitted, "package %s bars channel %s", name, channel)
		}
		allowed = allowed || i < len(allowing) && slices.Contains(p.Channels, channel)
	}
	if !allowed {
		return refuse(NotPermitted, "no package of %s has channel %s", subscriber.Name, channel)
	}
	return nil
}

// pulledRules returns those of each session on Re.
func (f *RACF) pulledRules(among iter.Seq[*reservation]) map[*reservation][]Rule {
	rules := map[*reservation][]Rule{}
	for r := range among {
		if r.dialect == Re && f.sessions.Get(r.hold.Session) == r {
			rules[r] = f.grantOf(r, &r.terms).Policy().Rules
		}
	}
	return rules
}

// reviewPulls stops the channels that a subscriber has joined, and may no longer watch.
func (f *RACF) reviewPulls(tx *engine.Tx, name string) {
	if f.pulls == 0 {
		return
	}
	subscriber := f.catalog.Subscriber(name)
	for _, r := range f.reservationsOf(name) {
		for i := 0; r.dialect == Re && subscriber != nil && i < len(r.media); i++ {
			for _, channel := range r.media[i].Channels {
				refusal := f.mayWatch(subscriber, channel.Name, Re, &r.terms, &r.media[i])
				if subscriber.Suspended {
					refusal = refuse(NotPermitted, "the subscriber is suspended")
				}
				if refusal != nil && f.sessions.Get(r.hold.Session) == r {
					f.abort(tx, r, Aborted, refusal.Reason)
				}
			}
		}
	}
}

// Viewers returns how many sessions have each channel on a link.
func (f *RACF) Viewers(_ *engine.Tx, link string) map[string]int { return f.ledger.Viewers(link) }
