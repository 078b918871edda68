package catalog_test

import (
	"encoding/json"
	"errors"
	"log/slog"
	"net/netip"
	"strings"
	"testing"
	"time"

	"github.com/cockroachdb/pebble/v2/vfs"
	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/unicode"

	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/store"
)

const network = `links:
  - {name: core, up: 1Gbit/s, down: 1Gbit/s, headroom: [{priority: emergency, up: 1Mbit/s, down: 1Mbit/s}]}
  - {name: dslam, parent: core, up: 400kbit/s, down: 10Mbit/s}
services:
  - {name: internet, parameters: {rate: 8M}, filters: [{protocol: udp, remote: 192.0.2.0/24, local_ports: 53}], qci: 9, online: false}
pools: [{name: homes, first: 100.64.0.1, last: 100.64.3.254, hold: 5m}]
accounts: []
plans:
  - name: home
    line: {up: 256kbit/s, down: 8Mbit/s}
    services: [internet]
    pool: homes
    caps: [{name: month, octets: 9, renew: monthly, time_zone: Europe/Berlin, services: internet}]
    qos: [{application: voip, media: audio, max_priority: 3, up: 200kbit/s, transport_class: 1}]
tariffs: [{rating_group: 0, unit: octets, per: 1024, price: 0.10}]
applications: [{name: voip, service_classes: [gold]}]
service_classes: [{name: gold, emergency: true}]
default_bandwidths: [{media: audio, reservation_class: 2, up: 64kbit/s, down: 64kbit/s}]
transport_classes: [{class: 1, dscp: 46}]
subscribers:
  - {name: zoë, plan: home, link: dslam, ip: 10.0.0.1, imsi: 001010000000001, opening_balance: 10.00}
  - {name: bob, bundles: [], ip: 10.0.0.0/24, extra_ips: ["2001:db8:0:1::/64"]}
  - {name: eve, ip: 10.0.0.1, address_realm: North}
`

func apply(t *testing.T, c *catalog.Catalog, text string, prune bool) *catalog.Change {
	t.Helper()
	change, err := c.Apply("net.yaml", []byte(text), prune)
	if err != nil {
		t.Fatal(err)
	}
	return change
}

func sample(t *testing.T) *catalog.Catalog {
	t.Helper()
	return apply(t, new(catalog.Catalog), network, false).Next
}

func asJSON(t *testing.T, c *catalog.Catalog) string {
	t.Helper()
	text, err := json.MarshalIndent(c.Document(), "", "\t")
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestValuesStayAsTyped(t *testing.T) {
	got, err := json.Marshal(sample(t).Subscriber("zoë"))
	if want := `{"name":"zoë","plan":"home","link":"dslam","ip":"10.0.0.1","imsi":"001010000000001","opening_balance":"10.00"}`; err != nil || string(got) != want {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	utf16 := func(order unicode.Endianness, bom unicode.BOMPolicy) string {
		text, _ := unicode.UTF16(order, bom).NewEncoder().String(network)
		return text
	}
	c := sample(t)
	for name, text := range map[string]string{
		"the same": network, "byte order mark": "\ufeff" + network, "CRLF": strings.ReplaceAll(network, "\n", "\r\n"),
		"CR": strings.ReplaceAll(network, "\n", "\r"), "document marks": "---\n" + network + "---\n",
		"UTF-16": utf16(unicode.LittleEndian, unicode.UseBOM), "UTF-16 with no mark": utf16(unicode.BigEndian, unicode.IgnoreBOM),
		"Windows-1252": strings.ReplaceAll(network, "ë", "\xeb"), "Mbps": strings.ReplaceAll(network, "Mbit/s", " Mbps"),
		"exported as JSON": asJSON(t, c),
		"anchors":          strings.Replace(strings.Replace(network, "{name: core, up", "&c {name: core, up", 1), "{name: dslam,", "{<<: *c, headroom: null, name: dslam,", 1),
	} {
		if change := apply(t, c, text, true); !change.IsEmpty() || change.Summary != (catalog.Summary{Version: 1, Unchanged: 13}) {
			t.Errorf("%s: %+v", name, change.Summary)
		}
	}
	if apply(t, c, `{"services": [{"name": "\ud83d\ude00\\ud83d"}]}`, false).Next.Document().Services[1].Name != `😀\ud83d` {
		t.Error("JSON's escapes were misread")
	}
}

func TestMistakesNameTheLineAndTheFix(t *testing.T) {
	c := sample(t)
	for text, want := range map[string]string{
		"": "1: this is not a catalog",
		"services:\n- {name: x, max: {up: 1, down: 1}}":                        "need filters",
		"services:\n- {name: x, filters: [{remote_ports: 80}]}":                "ports need protocol",
		"services:\n- {name: x, filters: [{protocol: tcp, local_ports: 9-1}]}": "is not a list of ports",
		"services:\n- {name: x, filters: [{remote: assigned}]}":                "is not an IP address",
		"services:\n- {name: x, parameters: [a]}":                              "parameters must be a mapping",
		"services:\n- {name: x, parameters: {a: }}":                            "a needs a value",
		"services:\n- {name: x, template: " + strings.Repeat("x", 2000) + "}":  "split it",
		"pools:\n- {name: homes, last: 100.63.0.1}":                            "in that order",
		"pools:\n- {name: homes, last: '::1'}":                                 "must be IPv4",
		"plans:\n- {name: a, default: true}\n- {name: b, default: true}":       "is the default too",
		"plans:\n- {name: home, default: true}":                                "neither requires_credit nor caps",
		"plans:\n- {name: home, out_of_credit_services: internet}":             "needs requires_credit",
		"plans:\n- {name: home, caps: [{name: c, octets: 1, renew: daily}]}":   "changes nothing",
		"plans:\n- {name: home, caps: [{name: c, octets: 1, renew: yearly}]}":  `"yearly" is not known`,
		"link: []":                                                   `1: unknown key "link"; did you mean "links"?`,
		"links:\n- {name: x, upp: 1, down: 1}":                       `2: unknown key "upp"; did you mean "up"?`,
		"links:\n- {name: x, up: 1}":                                 "2: the key down is missing",
		"links:\n- name: core\n  up: 1MB/s":                          `3: up: "1MB/s" is`,
		"links:\n- {name: core, up: null}":                           "2: up needs a value",
		"links:\n- {name: core, up: [1]}":                            "2: up takes a single value",
		"links:\n- {name: core, up: 1}":                              "headroom of 1Mbit/s up and 1Mbit/s down is more than the link has",
		"links:\n- {name: core, parent: dslam}":                      `2: link "core": its parents form a loop`,
		"links:\n- core":                                             "2: this must be a mapping, with keys such as name, parent",
		"links:\n-\n":                                                "2: links has an empty item",
		"links:\n\t- {name: core}":                                   "2: found character that cannot start any token; indent with spaces",
		"links: []\nlinks: []":                                       `2: the key "links" is given twice`,
		"links: []\n---\nplans: []":                                  "3: a second document starts here",
		"services:\n- name: a\n- name: a":                            `3: service "a" is also on line 2`,
		"plans:\n- name:\u00a0home\n  services: []":                  "2: the line has a no-break space",
		"services:\n- name: café\n- name: caf\xe9":                   "3: ",
		"services:\n- name: \"a\\nb\"":                               "an invisible character",
		"services: &a [*a]":                                          "inside its own anchor",
		"services: " + strings.Repeat("[", 100000):                   "exceeded max depth",
		"tariffs:\n- {unit: events, per: 1, price: 1}":               "2: the key rating_group is missing",
		"tariffs:\n- {rating_group: 0, price: '1,5'}":                `2: price: "1,5" is not an amount`,
		"tariffs:\n- {rating_group: 0, unit: octet}":                 "write octets, seconds or events",
		"transport_classes:\n- {class: 1, dscp: 64}":                 "dscp must be from 0 to 63",
		"subscribers:\n- name: x\n  plan: hom":                       `3: subscriber "x": there is no plan "hom"; did you mean "home"?`,
		"subscribers:\n- {name: x, ip: 10.0.0.1}":                    `2: subscriber "x": ip 10.0.0.1 belongs to "zoë"`,
		"subscribers:\n- {name: x, ip: 10.1.0.1/24}":                 "write 10.1.0.0/24 or 10.1.0.1",
		"subscribers:\n- {name: x, msisdn: 555-CALL}":                "digits",
		"subscribers:\n- {name: x, imsi: 1}\n- {name: y, imsi: '1'}": `3: subscriber "y": imsi 1 belongs to "x"`,
	} {
		if _, err := c.Apply("net.yaml", []byte(text), false); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "net.yaml:") {
			t.Errorf("%.60q gives: %v\nwant: %s", text, err, want)
		}
	}
	if diff := cmp.Diff(asJSON(t, sample(t)), asJSON(t, c)); diff != "" {
		t.Errorf("a refused file changed the catalog:\n%s", diff)
	}
}

func TestAliasesCannotBlowAFileUp(t *testing.T) {
	many := func(item string) string { return "[" + strings.Repeat(item+",", 2000) + "]" }
	lists := "plans:\n- &p {name: x, qos: [&q {media: " + many("audio") + "}]}\n- &r {name: y, qos: " + many("*q") + "}\n" + strings.Repeat("- *r\n", 2000)
	scalars := "plans: [{name: &s " + strings.Repeat("x", 50000) + ", services: " + many("*s") + "}]"
	for _, text := range []string{lists, scalars} {
		if _, err := new(catalog.Catalog).Apply("net.yaml", []byte(text), false); err == nil || !strings.Contains(err.Error(), "aliases make the file far larger") {
			t.Errorf("got %.200v", err)
		}
	}
}

func TestUpdateKeepsWhatIsLeftOut(t *testing.T) {
	before := sample(t)
	change := apply(t, before, "subscribers: [{name: zoë, msisdn: 1555, link: null}]", false)
	if s := change.Next.Subscriber("zoë"); s.MSISDN != "1555" || s.Link != "" || s.Plan != "home" || change.Summary != (catalog.Summary{Version: 2, Updated: 1}) {
		t.Errorf("%+v after %+v", s, change.Summary)
	}
	if before.Subscriber("zoë").Link != "dslam" {
		t.Error("the earlier version changed")
	}
}

func TestRemoval(t *testing.T) {
	c := sample(t)
	if _, err := c.Remove(catalog.Plans, "home"); err == nil || err.Error() != `subscriber "zoë": it still uses plan "home"; change or remove it first` {
		t.Errorf("removing a plan in use: %v", err)
	}
	if _, err := c.Remove(catalog.Plans, "office"); !errors.Is(err, catalog.ErrNotFound) {
		t.Errorf("removing what is not there: %v", err)
	}
	if got := apply(t, c, "services: [{name: internet}]", true).Summary; got != (catalog.Summary{Version: 2, Updated: 1, Removed: 12}) {
		t.Errorf("pruning: %+v", got)
	}
}

func TestStoredCatalogFindsAddresses(t *testing.T) {
	disk, err := store.OpenPebble("store", vfs.NewMem(), slog.New(slog.DiscardHandler))
	if err != nil {
		t.Fatal(err)
	}
	defer disk.Close()
	var batch store.Batch
	first := apply(t, new(catalog.Catalog), strings.Replace(network, "subscribers:", "subscribers:\n  - {name: gone, ip: 10.0.0.2}", 1), false)
	second := apply(t, first.Next, network, true)
	first.Write(&batch)
	second.Write(&batch)
	if err := disk.Commit(&batch); err != nil {
		t.Fatal(err)
	}
	snapshot := disk.Snapshot()
	defer snapshot.Close()
	c, err := catalog.Load(snapshot)
	if err != nil || c.Version != 2 || asJSON(t, c) != asJSON(t, sample(t)) {
		t.Fatalf("loaded version %d, %v:\n%s", c.Version, err, asJSON(t, c))
	}
	for _, lookup := range [][3]string{
		{"", "10.0.0.1/32", "zoë"}, {"", "10.0.0.2/32", "bob"}, {"north", "10.0.0.1/32", "eve"}, {"north", "10.0.0.2/32", ""},
		{"", "2001:db8:0:1::7/128", "bob"}, {"", "2001:db8::/48", ""}, {"", "10.0.1.1/32", ""},
	} {
		if s, _ := c.SubscriberAt(lookup[0], netip.MustParsePrefix(lookup[1])); !s.Is(c.Subscriber(lookup[2])) {
			t.Errorf("%q finds %+v", lookup, s)
		}
	}
}

func TestCapPeriods(t *testing.T) {
	for _, c := range []struct {
		limit           catalog.Cap
		now, start, end string
	}{
		{catalog.Cap{Renew: "daily", TimeZone: "Europe/Berlin"}, "2027-03-28T12:00:00Z", "2027-03-27T23:00:00Z", "2027-03-28T22:00:00Z"},
		{catalog.Cap{Renew: "weekly"}, "2027-01-03T23:59:59Z", "2026-12-28T00:00:00Z", "2027-01-04T00:00:00Z"},
		{catalog.Cap{Renew: "weekly", RenewDay: 7}, "2027-01-03T00:00:00Z", "2027-01-03T00:00:00Z", "2027-01-10T00:00:00Z"},
		{catalog.Cap{Renew: "monthly", RenewDay: 31}, "2027-03-15T00:00:00Z", "2027-02-28T00:00:00Z", "2027-03-31T00:00:00Z"},
	} {
		now, _ := time.Parse(time.RFC3339, c.now)
		if start, end := c.limit.Period(now); start.UTC().Format(time.RFC3339) != c.start || end.UTC().Format(time.RFC3339) != c.end {
			t.Errorf("%+v: from %v to %v", c, start.UTC(), end.UTC())
		}
	}
}
