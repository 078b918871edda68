package catalog

import (
	"maps"
	"slices"
	"strings"

	"github.com/tollgate/tollgate/internal/prefixes"
)

// A subscriberIndex finds subscribers by other things than their names.
type subscriberIndex struct {
	identities    [identityKinds]map[string]*Subscriber
	addresses     prefixes.Index[Subscriber]
	addressRealms []string
	// lines has those that name no router, and the other two the rest.
	lines, routedLines map[string][]*Subscriber
	routerLines        map[lineID][]*Subscriber
	sharers            map[string][]string
}

// A lineID is a port or a circuit id on one router.
type lineID struct{ router, line string }

// SubscribersOn lists those whose port or circuit id that is on a router.
func (c *Catalog) SubscribersOn(router, line string) []*Subscriber {
	if own := c.routerLines[lineID{strings.ToLower(router), line}]; len(own) > 0 {
		return c.onLine(own)
	}
	return c.onLine(c.lines[line])
}

// SubscribersAt is [Catalog.SubscribersOn] for any router.
func (c *Catalog) SubscribersAt(line string) []*Subscriber {
	found, routed := c.lines[line], c.routedLines[line]
	if len(found) == 0 {
		return c.onLine(routed)
	}
	return c.onLine(append(slices.Clip(found), routed...))
}

// onLine keeps several subscribers together whatever their zones, so that no zone takes a shared line for one's own.
func (c *Catalog) onLine(found []*Subscriber) []*Subscriber {
	if len(found) == 1 && c.own(found[0]) == nil {
		return nil
	}
	return c.allLatest(found)
}

// A clashFunc is told of an identity that two subscribers claim.
type clashFunc func(a, b *Subscriber, id identity)

// index builds what finds entries by other things than their keys.
func (c *Catalog) index(clash clashFunc) {
	c.indexIdentities(c.subscribers, clash)
	c.indexAddresses(c.subscribers, clash)
	c.indexLines(c.subscribers)
	c.links, c.tariffs, c.digests, c.sharers = sorted[*Link](c, Links), tariffIndex{}, map[string]uint64{}, map[string][]string{}
	for _, s := range c.subscribers {
		if s.Account != "" {
			c.sharers[s.Account] = append(c.sharers[s.Account], s.Name)
		}
	}
	for key := range c.keys(Tariffs) {
		c.tariffs.add(key, find[*Tariff](c, Tariffs, key))
	}
	for name := range c.keys(Services) {
		c.digests[name] = find[*Service](c, Services, name).Digest()
	}
	for _, plan := range sorted[*Plan](c, Plans) {
		if plan.Default {
			c.defaultPlan = plan
		}
	}
	c.indexAccess()
	c.indexMBMS()
	c.indexZones()
}

// count lets a map be made at its full size, which for a million keys saves seconds.
func count(all []*Subscriber, has func(*Subscriber) bool) (n int) {
	for _, s := range all {
		if has(s) {
			n++
		}
	}
	return n
}

func (x *subscriberIndex) indexIdentities(all []*Subscriber, clash clashFunc) {
	for kind := range x.identities {
		x.identities[kind] = make(map[string]*Subscriber, count(all, func(s *Subscriber) bool { return [...]string{s.IMSI, s.MSISDN, s.URI, s.NAI}[kind] != "" }))
	}
	for _, s := range all {
		for kind, id := range s.identities() {
			if id.value == "" {
				continue
			}
			if other := x.identities[kind][id.value]; other != nil {
				clash(s, other, id)
			} else {
				x.identities[kind][id.value] = s
			}
		}
	}
}

func (x *subscriberIndex) indexAddresses(all []*Subscriber, clash clashFunc) {
	x.addresses = prefixes.Sized[Subscriber](count(all, func(s *Subscriber) bool { return s.IP.Prefix.IsValid() }))
	realms := map[string]bool{}
	for _, s := range all {
		realms[strings.ToLower(s.AddressRealm)] = true
		for prefix := range s.Addresses {
			if other := x.addresses.Put(s.AddressRealm, prefix, s); other != nil && other != s {
				clash(s, other, identity{"ip", Address{prefix}.String()})
			}
		}
	}
	x.addressRealms = slices.Collect(maps.Keys(realms))
}

func (x *subscriberIndex) indexLines(all []*Subscriber) {
	x.lines = make(map[string][]*Subscriber, count(all, func(s *Subscriber) bool { return s.Router == "" && (s.Port != "" || s.CircuitID != "") }))
	x.routerLines, x.routedLines = make(map[lineID][]*Subscriber, count(all, func(s *Subscriber) bool { return s.Router != "" })), map[string][]*Subscriber{}
	for _, s := range all {
		for _, line := range slices.Compact([]string{s.Port, s.CircuitID}) {
			switch at := (lineID{strings.ToLower(s.Router), line}); {
			case line == "":
			case s.Router == "":
				x.lines[line] = append(x.lines[line], s)
			default:
				x.routerLines[at], x.routedLines[line] = append(x.routerLines[at], s), append(x.routedLines[line], s)
			}
		}
	}
}
