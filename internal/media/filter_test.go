package media_test

import (
	"net/netip"
	"testing"

	"github.com/tollgate/tollgate/internal/media"
)

func TestFiltersPrintFromTheirValues(t *testing.T) {
	for rule, want := range map[string]string{
		"permit out 17 from 192.0.2.9 5000 to 10.0.0.1 4000":   "",
		"permit in 6 from 10.0.0.1 to any":                     "",
		"permit out ip from 2001:db8::/64 to 2001:db8::1 5060": "",
		"permit out 17 from any to any 0":                      "",
		"permit  in udp from 10.0.0.7/24 to 10.0.0.1/32 9\x00": "permit in 17 from 10.0.0.0/24 to 10.0.0.1 9",
	} {
		if want == "" {
			want = rule
		}
		if f, err := media.ParseFilter(rule); err != nil || f.String() != want {
			t.Errorf("%q is %q, %v", rule, f, err)
		}
	}
}

func TestForbiddenFilters(t *testing.T) {
	for _, rule := range []string{
		"", "deny out 17 from any to any 1", "permit both 17 from any to any 1", "permit out 256 from any to any 1",
		"permit out 17 from assigned to any 1", "permit out 17 from !10.0.0.1 to any 1", "permit out 17 from ! 10.0.0.1 to any 1",
		"permit out 17 from  to 10.0.0.1 1", "permit out 17 from any to", "permit out 17 from any to any",
		"permit out 17 from any to any 1-2", "permit out 17 from any 1,2 to any 1", "permit out 17 from any to any 65536",
		"permit out 6 from any to any 1 established", "permit out 6 from any to any setup", "permit out 17 from 10.0.0.1 to ::1 1",
		"permit out 17 from fe80::1%eth0 to any 1", "permit out 17 from 10.0.0.1/33 to any 1",
	} {
		if f, err := media.ParseFilter(rule); err == nil {
			t.Errorf("%q was read as %q", rule, f)
		}
	}
}

func TestOrientation(t *testing.T) {
	for rule, uplink := range map[string]bool{
		"permit out 17 from 10.0.0.1 to 192.0.2.9 1":  true,
		"permit in 17 from 192.0.2.9 to 10.0.0.1 1":   false,
		"permit in 17 from 10.0.0.1 to 10.0.0.1 1":    true,
		"permit out 17 from 10.0.0.0/8 to any 1":      false,
		"permit out 17 from 192.0.2.8 to 192.0.2.9 1": false,
	} {
		f, _ := media.ParseFilter(rule)
		if got := f.Oriented(netip.MustParsePrefix("10.0.0.1/32")).Oriented(netip.Prefix{}); got.Uplink != uplink {
			t.Errorf("%q became %q", rule, got)
		}
	}
}
