package catalog_test

import (
	"errors"
	"fmt"
	"net/netip"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/yamlfile"
)

const zoned = `links:
  - {name: core, up: 1Gbit/s, down: 1Gbit/s}
  - {name: rim, zone: east, up: 1Gbit/s, down: 1Gbit/s}
  - {name: far, parent: rim, up: 1Gbit/s, down: 1Gbit/s}
pools: [{name: eastern, zone: east, first: 100.64.0.1, last: 100.64.0.9}]
plans: [{name: pooled, pool: eastern}]
accounts: [{name: family}]
subscribers:
  - {name: ann, link: far, plan: pooled, account: family, imsi: "1", ip: 10.0.0.1, port: own}
  - {name: kid, account: family}
  - {name: eve, link: rim, port: shared}
  - {name: bob, link: core, imsi: "2", port: shared}`

func changedAccounts(c *catalog.Catalog) (names []string) {
	for name := range c.ChangedAccounts() {
		names = append(names, name)
	}
	slices.Sort(names)
	return names
}

func TestAZoneSeesItsOwnPart(t *testing.T) {
	whole := apply(t, new(catalog.Catalog), zoned, false).Next
	for zone, want := range map[string]string{
		"east":    "2 [eve family] true true true true true true 1 2",
		"default": "1 [bob] false false false false false false 0 2",
	} {
		c := whole.In(zone)
		at, _ := c.SubscriberAt("", netip.MustParsePrefix("10.0.0.1/32"))
		_, own := c.SubscriberOnAny("own")
		_, shared := c.SubscriberOnAny("shared")
		if got := fmt.Sprintln(len(c.Links()), changedAccounts(c), c.Link("far") != nil, c.Subscriber("kid") != nil, c.Terms("family") != nil, c.Pool("eastern") != nil,
			c.SubscriberBy(avp.SubscriptionIDTypeIMSI, "1") != nil, at != nil, own, shared); got != want+"\n" {
			t.Errorf("%s sees %swant %s", zone, got, want)
		}
		if _, err := c.Claimed("bob", []avp.SubscriptionID{{SubscriptionIDType: avp.SubscriptionIDTypeIMSI, SubscriptionIDData: "1"}}); err == nil {
			t.Errorf("%s takes identities of two zones' subscribers for one's", zone)
		}
	}
}

func TestNothingReachesAcrossZones(t *testing.T) {
	c := apply(t, new(catalog.Catalog), zoned, false).Next
	var crowd strings.Builder
	for i := range catalog.MaxZones - 1 {
		fmt.Fprintf(&crowd, "{name: l%d, zone: z%d, up: 1bit/s, down: 1bit/s},", i, i)
	}
	for text, want := range map[string]string{
		"subscribers: [{name: bob, account: family}]": "cannot be shared across zones",
		"accounts: [{name: family, zone: west}]":      "cannot be shared across zones",
		"subscribers: [{name: bob, plan: pooled}]":    `its plan's pool "eastern" is in zone east`,
		"links: [{name: far, zone: west}]":            "only a link with no parent chooses its zone",
		"links: [{name: far, rcef: local}]":           "the local RCEF serves the default zone only",
		"links: [{name: core, zone: North}]":          "up to 12 small letters",
		"links: [{name: core, zone: thirteen-char}]":  "up to 12 small letters",
		"links: [" + crowd.String() + "]":             "there may be 256 zones, and there are 257",
	} {
		if _, err := c.Apply("net.yaml", []byte(text), false); !yamlfile.IsProblem(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60s gives %.200v; want %s", text, err, want)
		}
	}
	if moved := apply(t, c, "links: [{name: core, zone: east}]\nsubscribers: [{name: new, link: core}]", false).Moves; !slices.Equal(moved, []catalog.Move{{Name: "bob", From: "default", To: "east"}}) {
		t.Errorf("%q are moved", moved)
	}
	if moved := apply(t, c, "accounts: [{name: club}]\nsubscribers: [{name: kid, account: club, link: core}]", false).Moves; len(moved) != 1 {
		t.Errorf("a subscriber that leaves its account and its zone gives %q", moved)
	}
}

func TestANoticeLeadsToTheSameVersion(t *testing.T) {
	leader, follower := new(catalog.Catalog), new(catalog.Catalog)
	for _, edit := range []func() (*catalog.Change, error){
		func() (*catalog.Change, error) { return leader.Apply("a", []byte(zoned), false) },
		func() (*catalog.Change, error) { return leader.Amend("eve", catalog.Amendment{Suspended: new(true)}) },
		func() (*catalog.Change, error) { return leader.Remove(catalog.Subscribers, "kid") },
		func() (*catalog.Change, error) { return leader.Apply("b", []byte(network), true) },
	} {
		change, err := edit()
		if err != nil {
			t.Fatal(err)
		}
		if _, err := follower.After(change.Notice(10)); !errors.Is(err, catalog.ErrBehind) {
			t.Errorf("a change that is too large gives %v", err)
		}
		leader = change.Next
		if follower, err = follower.After(change.Notice(1 << 20)); err != nil {
			t.Fatal(err)
		}
		var told, got strings.Builder
		if err := errors.Join(yamlfile.Encode(&told, leader.Document()), yamlfile.Encode(&got, follower.Document())); err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(told.String(), got.String()); diff != "" || follower.Version != leader.Version || (follower.Amended() == nil) != (leader.Amended() == nil) {
			t.Errorf("version %d is followed as %d: %s", leader.Version, follower.Version, diff)
		}
	}
}

func TestAZoneThatMissedVersionsLooksAtEveryAccount(t *testing.T) {
	change, err := apply(t, new(catalog.Catalog), zoned, false).Next.Amend("eve", catalog.Amendment{Suspended: new(true)})
	if err != nil {
		t.Fatal(err)
	}
	for adopted, want := range []string{"[eve family] false", "[eve] true", "[] false"} {
		if c := change.Next.Since(uint64(adopted)).In("east"); fmt.Sprint(changedAccounts(c), c.Amended() != nil) != want {
			t.Errorf("since %d: %q, %v; want %s", adopted, changedAccounts(c), c.Amended(), want)
		}
	}
}
