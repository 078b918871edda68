package media_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/media"
)

func TestGatesAreBounded(t *testing.T) {
	const permit, deny = "permit out 17 from any to any 1", "deny out 17 from any to any 1"
	for want, rules := range map[string]func(more int) []string{
		"at most 1024 octets":         func(more int) []string { return []string{fmt.Sprintf("%-*s", 1024+more, permit)} },
		"more than 64 pairs of ports": func(more int) []string { return []string{fmt.Sprint(permit, "-", 64+more)} },
		"at most 128 filters":         func(more int) []string { return slices.Repeat([]string{permit}, 128+more) },
		"in 16 runs":                  func(more int) []string { return slices.Repeat([]string{permit, deny}, 9)[:16+more] },
	} {
		_, err := media.ParseGates(rules(0))
		if _, past := media.ParseGates(rules(1)); err != nil || past == nil || !strings.Contains(past.Error(), want) {
			t.Errorf("at the limit %v, and past it %v; want %s", err, past, want)
		}
	}
	if _, err := media.ParseGate(fmt.Sprintf("%-1025s", permit)); err == nil {
		t.Error("a long rule was read on its own")
	}
}

func TestGroupingIsBounded(t *testing.T) {
	d := media.Description{{Number: 1, Flows: []media.Flow{{Number: 0}}}}
	for count, fits := range map[int]bool{1024: true, 1025: false} {
		g := media.Grouping{{Flows: []avp.Flows{{MediaComponentNumber: 1, FlowNumber: make([]uint32, count)}}}}
		if fault := g.Check(d); (fault == nil) != fits {
			t.Errorf("%d flows give %v", count, fault)
		}
	}
}
