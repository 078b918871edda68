package catalog

import (
	"maps"
	"slices"
	"strings"

	"github.com/tollgate/tollgate/internal/hashindex"
	"github.com/tollgate/tollgate/internal/prefixes"
)

// A subscriberIndex finds subscribers' places in the register by other things than their names.
type subscriberIndex struct {
	identities    [identityKinds]hashindex.Index[string]
	addresses     prefixes.Index[uint32]
	addressRealms []string
	lines         lineIndex
	sharers       map[string][]string
}

// A clashFunc is told of an identity that two subscribers claim.
type clashFunc func(a, b string, id identity)

// index builds what finds entries by other things than their keys.
func (c *Catalog) index(clash clashFunc) {
	c.indexSubscribers(clash)
	c.links, c.tariffs, c.digests = sorted[*Link](c, Links), tariffIndex{}, map[string]uint64{}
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

func (c *Catalog) indexSubscribers(clash clashFunc) {
	realms := map[string]bool{}
	c.sharers = map[string][]string{}
	for place, s := range c.subscribers.glance {
		for kind, id := range s.identities() {
			if id.value == "" {
				continue
			}
			if other, had := c.identities[kind].Put(id.value, c.hasIdentity(kind, id.value), place); had {
				clash(s.Name, c.subscribers.at(other).Name, id)
			}
		}
		if realm := strings.ToLower(s.AddressRealm); !realms[realm] {
			realms[realm] = true
		}
		for prefix := range s.Addresses {
			if other, had := c.addresses.Put(s.AddressRealm, prefix, place); had && other != place {
				clash(s.Name, c.subscribers.at(other).Name, identity{"ip", Address{prefix}.String()})
			}
		}
		if c.indexLines(place, s); s.Account != "" {
			c.sharers[s.Account] = append(c.sharers[s.Account], s.Name)
		}
	}
	c.addressRealms = slices.Collect(maps.Keys(realms))
}

func (c *Catalog) hasIdentity(kind int, value string) func(uint32) bool {
	return func(place uint32) bool { return c.subscribers.at(place).identities()[kind].value == value }
}
