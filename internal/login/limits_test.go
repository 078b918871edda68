package login

import (
	"fmt"
	"net/netip"
	"slices"
	"strings"
	"testing"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
)

func TestWhatALoginKeepsIsBounded(t *testing.T) {
	if kept := Addresses(diameter.Optional[netip.Addr]{}, slices.Repeat([]netip.Addr{netip.MustParseAddr("2001:db8::1")}, 9)); len(kept) != 8 {
		t.Errorf("it keeps %d addresses", len(kept))
	}
	if kept := (&Identity{UserName: strings.Repeat("x", 257), Subscriptions: make([]avp.SubscriptionID, 7)}).kept(); len(kept.UserName) != 256 || len(kept.Subscriptions) != 6 {
		t.Errorf("it keeps %d octets of a name, and %d identities", len(kept.UserName), len(kept.Subscriptions))
	}
	var s session
	var names []string
	var usage Usage
	for i := range 257 {
		names, usage.Totals = append(names, fmt.Sprint(i)), append(usage.Totals, Total{Service: fmt.Sprint(i), Up: 1})
	}
	if s.agree(names, false); s.read(usage) != 256 || len(s.rules) != 256 {
		t.Errorf("it keeps %d rules and %d totals", len(s.rules), len(s.totals))
	}
}
