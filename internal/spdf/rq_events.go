package spdf

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/gq"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/racf"
)

// onEvent acts on a RACF's request behind the session's own, since it may have
// overtaken the AAA that is still being stored. Then it answers.
func (s *SPDF) onEvent(call edge.Call, session string, first func(*engine.Tx) bool, act func(*engine.Tx, string)) {
	// RAA and ASA need the same AVPs, and the header comes from the request.
	answer := func(err error) {
		if err != nil {
			call.Fail(edge.TooBusy(err))
			return
		}
		call.Answer(&gq.ASA{SessionID: session, OriginHost: s.Edge.Host, OriginRealm: s.Edge.Realm, ResultCode: success})
	}
	var refusal error
	queued := false
	s.Zone.Decide(func(tx *engine.Tx) {
		done := first != nil && first(tx) // it may end this very session
		switch p := s.delegated[session]; {
		case p == nil && done:
		case p == nil:
			refusal = diameter.Errorf(avp.ResultUnknownSessionID, "there is no such session")
		case !s.Edge.MayAct(call.Caller, s.Edge.Neighbour(p.remote.host)):
			refusal = diameter.Errorf(avp.ResultAuthorizationRejected, "%s", call.NotOwner())
		case p.jobs >= 2*maxJobs:
			refusal = crowded()
		default:
			queued = true
			s.enqueue(tx, p, func(context.Context) {
				s.Zone.Decide(func(tx *engine.Tx) {
					if s.delegated[session] == p {
						act(tx, p.session)
					}
				}, answer)
			})
		}
	}, func(err error) {
		if err == nil && refusal != nil {
			call.Fail(refusal)
		} else if err != nil || !queued {
			answer(err)
		}
	})
}

func eventOf(cause avp.AbortCause) racf.Event {
	if cause == avp.AbortCauseBearerReleased {
		return racf.Aborted
	}
	return racf.NoResources
}

func (s *SPDF) rqASR(call edge.Call) {
	var asr gq.ASR
	if !call.Decode(&asr) {
		return
	}
	cut := func(tx *engine.Tx, session string) {
		s.RACF.Cut(tx, session, eventOf(asr.AbortCause), "RACF "+call.Host+" has aborted it")
	}
	s.onEvent(call, asr.SessionID, func(tx *engine.Tx) (found bool) {
		for i, id := range asr.SessionBundleID {
			if i < mostBundles && len(s.delegated) > 0 {
				bundleOf(call.Host, id).abort().Set(tx)
			}
			for _, p := range slices.Clone(s.bundles[bundleOf(call.Host, id)]) {
				if p.remote != nil && s.Edge.MayAct(call.Caller, s.Edge.Neighbour(p.remote.host)) {
					cut(tx, p.session)
					found = true
				}
			}
		}
		return found
	}, cut)
}

// abortedSince reports whether a bundle of a delegation has been. Such an ASR may have overtaken the AAA that names it.
func abortedSince(tx *engine.Tx, d *delegation, moment time.Time) bool {
	return slices.ContainsFunc(d.bundles, func(id uint32) bool { return bundleOf(d.host, id).abort().IsSince(tx, moment) })
}

func (s *SPDF) rqRAR(call edge.Call) {
	var rar gq.RAR
	if !call.Decode(&rar) {
		return
	}
	s.onEvent(call, rar.SessionID, nil, func(tx *engine.Tx, session string) {
		why, event := "RACF "+call.Host+" has released it", eventOf(rar.AbortCause.Value)
		for _, action := range rar.SpecificAction {
			switch action {
			case gq.IndicationOfReservationExpiration:
				s.RACF.Tell(tx, session, racf.Expiring)
			case gq.IndicationOfSubscriberDetachment:
				s.RACF.Cut(tx, session, racf.SubscriberDetached, "RACF "+call.Host+" says that the subscriber has gone")
			case avp.SpecificActionIndicationOfReleaseOfBearer:
				if len(rar.Flows) == 0 {
					s.RACF.Cut(tx, session, event, why)
				}
				for _, flows := range rar.Flows { // one flow lost is its component lost
					if event == racf.NoResources {
						s.RACF.Failed(tx, session, flows.MediaComponentNumber, why)
					} else {
						_ = s.RACF.ReleaseComponent(tx, session, flows.MediaComponentNumber) // it may have gone already
					}
				}
			default:
			}
		}
	})
}

// regained ends the sessions of a RACF that has lost its state, and tries again what it has missed.
func (s *SPDF) regained(tx *engine.Tx, peer edge.Caller) {
	for _, p := range s.delegated {
		switch d := p.remote; {
		case !strings.EqualFold(d.host, peer.Host):
		case d.stateID != 0 && d.stateID < peer.StateID:
			s.RACF.Cut(tx, p.session, racf.Aborted, "RACF "+peer.Host+" has lost its state")
		case d.sent == 0 && p.jobs == 0:
			s.Changed(tx, p.session)
		}
	}
}
