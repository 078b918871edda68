package media

import (
	"slices"
	"testing"
)

// A filter is printed as text that reads the same. A gate is a bounded list of such, and takes every filter as itself.
func FuzzFilters(f *testing.F) {
	for _, rule := range []string{
		"permit out 17 from 192.0.2.9 5000 to 10.0.0.1 4000", "permit  in udp from 10.0.0.7/24 to any 0\x00", "permit out ip from 2001:db8::/64 to ::ffff:10.0.0.1",
		"deny in 6 from assigned 1-65535 to any 80,443,8000-8007", "permit out 132 from any 1-8 to assigned 11-18",
	} {
		f.Add(rule)
	}
	f.Fuzz(func(t *testing.T, rule string) {
		gate, refused := ParseGate(rule)
		if filter, err := ParseFilter(rule); err == nil && (refused != nil || !slices.Equal(gate.Filters, []Filter{filter})) {
			t.Fatalf("the filter %v is the gate %v: %v", filter, gate, refused)
		}
		if refused != nil {
			return
		}
		if n := len(gate.Filters); n == 0 || n > maxGatePorts {
			t.Fatalf("it has %d filters", n)
		}
		for _, filter := range gate.Filters {
			if again, err := ParseFilter(filter.String()); err != nil || again != filter {
				t.Fatalf("%v reads as %v: %v", filter, again, err)
			}
		}
	})
}
