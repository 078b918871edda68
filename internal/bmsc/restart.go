package bmsc

import (
	"net/netip"
	"strings"
	"unique"

	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/store"
)

// meet stores the Origin-State-Id of a GGSN that has something here, the first time that it gives one.
func (s *BMSC) meet(tx *engine.Tx, c edge.Client) {
	if host := strings.ToLower(c.Host); c.StateID != 0 && s.ggsns[host].StateID == 0 && len(s.ggsns) < maxGGSNs {
		s.storeGGSN(tx, c)
	}
}

func (s *BMSC) storeGGSN(tx *engine.Tx, c edge.Client) {
	c = unique.Make(c).Value() // with strings of its own
	host := strings.ToLower(c.Host)
	s.ggsns[host] = c
	s.scratch.Reset()
	c.Write(&s.scratch)
	tx.Put(store.Counters, []byte(store.GGSNPrefix+host), s.scratch.Bytes())
}

// observe ends what a GGSN had before it lost its state, and starts its broadcasts again.
func (s *BMSC) observe(tx *engine.Tx, caller edge.Caller) {
	if !s.Edge.Forgot(caller, s.ggsns[strings.ToLower(caller.Host)]) {
		return
	}
	s.storeGGSN(tx, caller.Client)
	host := strings.Clone(caller.Host)
	s.Edge.Inform(tx, "GGSN restarted", "host", host)
	for _, b := range s.bearers {
		if b.def.External {
			continue
		}
		n := b.nodeOf(host, netip.Addr{})
		if b.isMulticast() {
			b.announce(tx, event{kind: nodeRestarted, host: host})
		}
		if n != nil && b.isMulticast() {
			n.deregister(tx)
		} else if n != nil && !n.busy {
			n.asked, n.started, n.refused = 0, false, 0
			b.touch()
		}
		b.drive(tx)
	}
}
