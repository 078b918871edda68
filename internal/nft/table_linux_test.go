package nft

import (
	"net/netip"
	"testing"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/internal/admission"
	"github.com/tollgate/tollgate/internal/config"
	"github.com/tollgate/tollgate/internal/media"
	"github.com/tollgate/tollgate/internal/wiretest"
)

// The keys are the longest that there are, and more than one netlink attribute holds.
func TestATableLargerThanTheSocketsBuffers(t *testing.T) {
	if !wiretest.IsIsolated() {
		wiretest.WantPass(t, wiretest.Isolated(t, []string{"unshare", "--map-root-user", "--net"}, wiretest.Only(t)...))
		return
	}
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	table := New(&config.RCEF{Table: "tollgate", Access: []string{"sub*"}}, nil)
	defer table.Close()
	must(table.Rebuild(nil))
	const small = 212992 // what most machines allow a process without privilege
	must(table.kernel.socket.SetReadBuffer(small))
	must(table.kernel.socket.SetWriteBuffer(small))
	table.kernel.room = 2 * small / messageRoom

	host, gates := netip.MustParsePrefix("2001:db8::1/128"), make([]*Gate, 1000)
	for i := range gates {
		end := media.Endpoint{Prefix: host, Port: uint16(1 + i)}
		gates[i] = &Gate{Filters: []media.Filter{{Protocol: 17, From: end, To: end}}, Device: "sub1", Limit: diameter.Some(admission.Rate(1<<32 - 1))}
	}
	must(table.Rebuild(gates[:500]))
	must(table.Change(gates[:100], gates[500:]))
	must(table.Check(true))
	must(table.Rebuild(gates))
	must(table.Check(true))
	const dispatchers, bases = 2, 2
	if chains, _, err := table.kernel.list(); len(chains) != len(gates)+dispatchers+bases {
		t.Errorf("there are %d chains, %v", len(chains), err)
	}
}
