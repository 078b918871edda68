package bmsc

import (
	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/diameter/ro"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/engine"
)

// Handlers are for the requests of an OCS, and are offered to the one in this process.
func (s *BMSC) Handlers() map[diameter.Command]peer.Handler {
	return map[diameter.Command]peer.Handler{
		ro.CommandRA: s.Edge.Offer(ro.Application, ro.CommandRA, func(call edge.Call) {
			if rar := new(ro.RAR); call.Decode(rar) {
				answer := &ro.RAA{SessionID: rar.SessionID, ResultCode: avp.ResultLimitedSuccess.Code(), OriginHost: s.Edge.Host, OriginRealm: s.Edge.Realm}
				s.obey(call, rar.SessionID, answer, func(tx *engine.Tx, c *credit) { c.update(tx, avp.ReportingReasonForcedReauthorisation) })
			}
		}),
		ro.CommandAS: s.Edge.Offer(ro.Application, ro.CommandAS, func(call edge.Call) {
			if asr := new(ro.ASR); call.Decode(asr) {
				answer := &ro.ASA{SessionID: asr.SessionID, ResultCode: avp.ResultSuccess.Code(), OriginHost: s.Edge.Host, OriginRealm: s.Edge.Realm}
				s.obey(call, asr.SessionID, answer, func(tx *engine.Tx, c *credit) {
					c.denied = true
					c.deny(tx, "the OCS aborted its session")
				})
			}
		}),
	}
}

func (s *BMSC) obey(call edge.Call, id string, answer diameter.Typed, act func(*engine.Tx, *credit)) {
	w := answering(call, func() diameter.Typed { return answer })
	s.ask(w, func(tx *engine.Tx) {
		switch c := s.credits[id]; {
		case c == nil:
			w.tell(tx, diameter.Errorf(avp.ResultUnknownSessionID, "there is no such session"))
		case !s.Edge.MayAct(call.Caller, s.Edge.Neighbour(c.server)):
			w.tell(tx, rejected(call.NotOwner()))
		default:
			w.tell(tx, nil)
			act(tx, c)
		}
	})
}
