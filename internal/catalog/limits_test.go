package catalog_test

import (
	"fmt"
	"net/netip"
	"strings"
	"testing"

	"github.com/tollgate/tollgate/internal/catalog"
)

// items joins the format's text for each number from 1 to n.
func items(n int, format string) string {
	list := make([]string, n)
	for i := range list {
		list[i] = fmt.Sprintf(format, i+1)
	}
	return "[" + strings.Join(list, ", ") + "]"
}

func TestTheCatalogIsBounded(t *testing.T) {
	const service = "mbms_services: [{name: a, type: streaming, tmgi: 00000a-310-260, provider: p, address: 239.0.0.1, apn: tv, bearer: broadcast, "
	for _, c := range []struct {
		limit int
		want  string
		text  func(n int) string
	}{
		{253, "1 to 253 characters", func(n int) string { return "services: [{name: " + strings.Repeat("x", n) + "}]" }},
		{16, "a chain of more than 16", func(n int) string {
			text := []byte("links:\n- {name: l1, up: 1, down: 1}")
			for i := 1; i < n; i++ {
				text = fmt.Appendf(text, "\n- {name: l%d, parent: l%d, up: 1, down: 1}", i+1, i)
			}
			return string(text)
		}},
		{32, "at most 32 services", func(n int) string {
			return "services: " + items(n, "{name: s%d}") + "\nplans: [{name: p, services: " + items(n, "s%d") + "}]"
		}},
		{32, "at most 32 bundles", func(n int) string {
			return "accounts: [{name: a, bundles: " + items(n, "{name: b%d, unit: octets, units: 1}") + "}]"
		}},
		{8, "at most 8 caps", func(n int) string {
			return "services: [{name: s}]\nplans: [{name: p, caps: " + items(n, "{name: c%d, octets: 1, renew: daily, services: s}") + "}]"
		}},
		{1 << 22, "at most 4194304", func(n int) string {
			last := n - 1
			return fmt.Sprintf("pools: [{name: p, first: 10.0.0.0, last: %v}]", netip.AddrFrom4([4]byte{10, byte(last >> 16), byte(last >> 8), byte(last)}))
		}},
		{48, "there may be 48", func(n int) string {
			return "charging_profiles: [{name: p, time_zone: UTC, tariff_times: " + items(n, `"00:%02d"`) + "}]"
		}},
		{256, "256 ggsns", func(n int) string { return service + "ggsns: " + items(n, "{host: g%d}") + "}]" }},
		{256, "256 sgsns", func(n int) string { return service + "ggsns: [{host: g, sgsns: " + items(n, `"2001:db8::%d"`) + "}]}]" }},
		{256, "256 areas", func(n int) string { return service + "ggsns: [{host: g}], areas: " + items(n, "%d") + "}]" }},
		{64, "more than 64 keys", func(n int) string {
			return "services: [{name: s, parameters: {" + strings.Trim(items(n, "k%d: v"), "[]") + "}}]"
		}},
	} {
		_, err := new(catalog.Catalog).Apply("net.yaml", []byte(c.text(c.limit)), false)
		if _, past := new(catalog.Catalog).Apply("net.yaml", []byte(c.text(c.limit+1)), false); err != nil || past == nil || !strings.Contains(past.Error(), c.want) {
			t.Errorf("at the limit %v, and past it %v; want %s", err, past, c.want)
		}
	}
	deep := "services: " + strings.Repeat("[", 33) + strings.Repeat("]", 33)
	if _, err := new(catalog.Catalog).Apply("net.yaml", []byte(deep), false); err == nil || !strings.Contains(err.Error(), "nested more than 32 deep") {
		t.Errorf("deep lists give %v", err)
	}
}
