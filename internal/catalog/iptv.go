package catalog

import (
	"cmp"
	"net/netip"
	"slices"

	"github.com/tollgate/tollgate/internal/admission"
)

// A Channel is a multicast stream.
type Channel struct {
	Name  string  `json:"name" need:"true"`
	Group Address `json:"group" need:"true"`
	// Source, if given, makes it one of several channels that may have the group.
	Source         Address        `json:"source,omitzero"`
	Rate           admission.Rate `json:"rate" need:"true" doc:"in bit/s"`
	TransportClass *uint32        `json:"transport_class,omitempty"`
}

// Key implements [Entry].
func (ch *Channel) Key() string { return ch.Name }

func (ch *Channel) check(c *checker) {
	c.name(ch.Name)
	group, source := ch.Group.Prefix, ch.Source.Prefix
	switch other := c.catalog.ChannelAt(group.Addr(), source.Addr()); {
	case !group.IsSingleIP() || !group.Addr().IsMulticast() || group.Addr().IsLinkLocalMulticast():
		c.problem("group", "group must be one multicast address that is not link-local, such as 239.1.1.1 or ff3e::1")
	case source.IsValid() && (!source.IsSingleIP() || source.Addr().IsMulticast() || source.Addr().Is4() != group.Addr().Is4()):
		c.problem("source", "source must be one unicast address of the group's IP version")
	case other != ch:
		c.problem("group", "channel %q has the same group and source", other.Name)
	case ch.Rate == 0:
		c.problem("rate", "rate must be above zero")
	}
	if ch.TransportClass != nil {
		c.refers("transport_class", TransportClasses, decimal(*ch.TransportClass))
	}
}

// Channel returns a channel, or nil.
func (c *Catalog) Channel(name string) *Channel { return find[*Channel](c, Channels, name) }

// ChannelAt finds the channel of a group and a source, or nil. With no source
// given, a group's only channel will do.
func (c *Catalog) ChannelAt(group, source netip.Addr) (found *Channel) {
	list := c.groups[group]
	for _, ch := range list {
		if ch.Source.Prefix.Addr() == source {
			return ch
		} else if !ch.Source.Prefix.IsValid() || !source.IsValid() && len(list) == 1 {
			found = cmp.Or(found, ch)
		}
	}
	return found
}

// A Package is an authorization context: channels that may be watched, and channels that may not.
type Package struct {
	Name     string   `json:"name" need:"true" doc:"the Authorization-Package-Id or Media-Authorization-Context-Id"`
	Channels []string `json:"channels,omitempty"`
	Barred   []string `json:"barred,omitempty" doc:"whatever another package allows"`
}

// Key implements [Entry].
func (p *Package) Key() string { return p.Name }

func (p *Package) check(c *checker) {
	c.name(p.Name)
	c.refersToAll("channels", Channels, p.Channels)
	c.refersToAll("barred", Channels, p.Barred)
}

// Package returns a package, or nil. A channel's name stands for a package of that channel alone.
func (c *Catalog) Package(name string) *Package {
	if p := find[*Package](c, Packages, name); p != nil || c.Channel(name) == nil {
		return p
	}
	return &Package{Name: name, Channels: []string{name}}
}

// StandingPackages are those that a subscriber has with no session.
func (c *Catalog) StandingPackages(s *Subscriber) []string {
	return slices.Concat(s.Packages, cmp.Or(c.Plan(s.Plan), new(Plan)).Packages)
}

func (c *checker) refersToAll(field string, kind Kind, keys []string) {
	for _, key := range keys {
		c.refers(field, kind, key)
	}
}
