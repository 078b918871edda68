package catalog

import (
	"cmp"
	"slices"
	"strings"

	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/paging"
)

// Identified lists those of whom a text is the name or an identity, a fixed address, the line or the account.
func (c *Catalog) Identified(text string) []*Subscriber {
	if c.whole != nil {
		return slices.DeleteFunc(c.whole.Identified(text), func(s *Subscriber) bool { return c.own(s) == nil })
	}
	if s := c.Subscriber(text); s != nil {
		return []*Subscriber{s}
	}
	found := []*Subscriber{c.SubscriberBy(avp.SubscriptionIDTypePrivate, text), c.SubscriberBy(avp.SubscriptionIDTypeSIPURI, "sip:"+text)}
	if address := new(Address); address.UnmarshalText([]byte(text)) == nil {
		for _, realm := range c.addressRealms {
			s, _ := c.SubscriberAt(realm, address.Prefix)
			found = append(found, s)
		}
	} else {
		found = append(found, c.SubscriberBy(avp.SubscriptionIDTypeIMSI, text), c.SubscriberBy(avp.SubscriptionIDTypeE164, text))
	}
	for _, name := range c.sharers[text] {
		found = append(found, c.Subscriber(name))
	}
	return ByName(append(found, c.allOn(text)...))
}

// ByName sorts subscribers, and leaves out nil and repeats.
func ByName(list []*Subscriber) []*Subscriber {
	list = slices.DeleteFunc(list, func(s *Subscriber) bool { return s == nil })
	slices.SortFunc(list, func(a, b *Subscriber) int { return strings.Compare(a.Name, b.Name) })
	return slices.CompactFunc(list, (*Subscriber).Is)
}

// A SubscriberQuery selects subscribers. Empty fields select all.
type SubscriberQuery struct {
	Search string `query:"q" doc:"any identity, address or Session-Id; failing that, part of a name or an identity"`
	Plan   string `query:"plan"`
	Link   string `query:"link" doc:"those on it or below it"`
	From   string `query:"from" doc:"next of the page before"`
	Limit  int    `query:"limit" default:"1000" minimum:"1" maximum:"10000"`
}

// SubscriberPage returns some by name, and where the next page starts. If any are identified, they are the only ones looked at.
func (c *Catalog) SubscriberPage(q SubscriberQuery, identified []*Subscriber) (page []*Subscriber, next string) {
	below, room := c.linksBelow(q.Link), new(unpacked)
	wanted := func(s *Subscriber) bool {
		return c.own(s) != nil && cmp.Or(q.Plan, s.Plan) == s.Plan && (q.Link == "" || below[s.Link]) &&
			(len(identified) > 0 || paging.Has(q.Search, s.Name, s.IMSI, s.MSISDN, s.URI, s.NAI, s.Port, s.CircuitID))
	}
	window := paging.NameWindow{From: q.From, Limit: q.Limit}
	if len(identified) > 0 {
		return paging.ByName(identified, window, (*Subscriber).Key, wanted)
	}
	found, next := paging.ByName(c.subscribers.list(), window, packed.name, func(p packed) bool { return wanted(p.unpack(room)) })
	return unpackAll(found), next
}

func unpackAll(list []packed) []*Subscriber {
	all := make([]*Subscriber, len(list))
	for i, p := range list {
		all[i] = p.unpack(new(unpacked))
	}
	return all
}

// linksBelow includes the link itself.
func (c *Catalog) linksBelow(name string) map[string]bool {
	below := map[string]bool{}
	for i := 0; i < len(c.links) && name != ""; i++ {
		for above := c.links[i]; above != nil; above = c.Link(above.Parent) {
			if above.Name == name {
				below[c.links[i].Name] = true
			}
		}
	}
	return below
}

// Subscribers lists them all by name.
func (c *Catalog) Subscribers() []*Subscriber {
	return unpackAll(c.subscribers.list())
}

// Entries lists those of a kind, by key.
func (c *Catalog) Entries(kind Kind) []Entry {
	if kind != Subscribers {
		return sorted[Entry](c, kind)
	}
	list := make([]Entry, 0, c.Count(kind))
	for _, s := range c.Subscribers() {
		list = append(list, s)
	}
	return list
}

// AccountPage returns the names of some accounts, and where the next page starts.
func (c *Catalog) AccountPage(w paging.NameWindow) (names []string, next string) {
	wider := w
	wider.Limit++
	names, _ = paging.ByName(slices.Sorted(c.keys(Accounts)), wider, strings.Clone, func(name string) bool { return c.showsAccount(name) && paging.Has(w.Search, name) })
	room := new(unpacked)
	own, _ := paging.ByName(c.subscribers.list(), wider, packed.name, func(p packed) bool {
		s := p.unpack(room)
		return s.Account == "" && c.own(s) != nil && paging.Has(w.Search, s.Name)
	})
	for _, p := range own {
		names = append(names, p.name())
	}
	slices.Sort(names)
	return paging.ByName(names, w, strings.Clone, nil)
}
