package router

import (
	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/jsrc"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/internal/edge"
)

// syncState is the synchronization of JSRC and PTSP.
type syncState struct {
	// cycle is the server's number, and round counts starts here.
	cycle, round uint32
	left         int
}

func (r *Router) srq() *jsrc.SRQ {
	return &jsrc.SRQ{
		SessionID: edge.Given(r.newID()), AuthApplicationID: r.application(), OriginHost: r.config.Host, OriginRealm: r.config.Realm, DestinationRealm: edge.Given(r.config.ServerRealm),
	}
}

func (r *Router) query(kind avp.JuniperSynchronizationType) {
	srq := r.srq()
	srq.JuniperSynchronizationType = diameter.Some(kind)
	r.add(r.control, &job{build: func(int) diameter.Typed { return srq }, handle: func(answer diameter.Message) bool {
		if avp.ResultOf(answer).IsSuccess() && kind != avp.JuniperSynchronizationTypeNoState {
			r.synchronize(avp.Uint32(answer.Body, avp.KeyJuniperStateID))
		}
		return true
	}})
}

func (r *Router) queried(request *peer.Request) {
	var srq jsrc.SRQ
	if request.Message = r.config.Numbers.In(request.Message); !request.Decode(&srq) {
		return
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	srr := &jsrc.SRR{SessionID: srq.SessionID, ResultCode: success, OriginHost: r.config.Host, OriginRealm: r.config.Realm, JuniperStateID: srq.JuniperStateID}
	if srr.JuniperSynchronizationType = diameter.Some(avp.JuniperSynchronizationTypeFull); len(r.byName) == 0 {
		srr.JuniperSynchronizationType.Value = avp.JuniperSynchronizationTypeNoState
	}
	if request.Answer(r.config.Numbers.Out(srr)); len(r.byName) > 0 {
		r.synchronize(srq.JuniperStateID.Value)
	}
}

func (r *Router) synchronize(cycle uint32) {
	if cycle < r.syncing.cycle {
		return
	}
	r.syncing.cycle, r.syncing.round = cycle, r.syncing.round+1
	for _, s := range r.byName {
		if !s.unsynced {
			s.unsynced = true
			r.syncing.left++
			r.present(s)
		}
	}
	r.complete()
}

// present tells the server of a session, after whatever else it has to send.
func (r *Router) present(s *session) {
	var round uint32
	r.add(s, &job{build: func(int) diameter.Typed {
		aar := r.aar(s, avp.JuniperRequestTypeSynchronization)
		round, aar.JuniperStateID, aar.JuniperSynchronization = r.syncing.round, diameter.Some(r.syncing.cycle), diameter.Some(avp.JuniperSynchronizationInProgress)
		for name := range s.rules {
			aar.JuniperPolicyInstall = append(aar.JuniperPolicyInstall, avp.JuniperPolicyInstall{JuniperPolicyName: edge.Given(name)})
		}
		return aar
	}, handle: func(diameter.Message) bool {
		if round != r.syncing.round && s.unsynced {
			r.present(s)
		} else {
			r.synced(s)
		}
		return true
	}})
}

func (r *Router) synced(s *session) {
	if s.unsynced {
		s.unsynced = false
		r.syncing.left--
		r.complete()
	}
}

// complete marks the end with an SRQ, once every session has been answered for.
func (r *Router) complete() {
	if r.syncing.left > 0 {
		return
	}
	srq := r.srq()
	srq.JuniperSynchronization, srq.JuniperStateID = diameter.Some(avp.JuniperSynchronizationComplete), diameter.Some(r.syncing.cycle)
	r.add(r.control, &job{most: 1, build: func(int) diameter.Typed { return srq }, handle: func(diameter.Message) bool { return true }})
}
