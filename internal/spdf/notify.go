package spdf

import (
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/gq"
	"github.com/tollgate/tollgate/diameter/rx"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/racf"
)

// eventPatience is how long RAR is tried. News of an event soon goes stale, and
// Kamailio never answers it.
const eventPatience = time.Minute

// Notify sends ASR, or RAR if the client subscribed to the event.
func (s *SPDF) Notify(tx *engine.Tx, n racf.Notice) (sent bool) {
	patience := racf.AbortPatience
	if n.Dialect == racf.Rq {
		patience = edge.ReleasePatience
	}
	switch action, exists := actionOf(n); {
	case n.Event == racf.Aborted, n.Event == racf.BundleAborted:
		s.Edge.Post(tx, n.Client, s.abortRequest(n, avp.AbortCauseBearerReleased), patience)
	case n.Event == racf.NoResources:
		s.Edge.Post(tx, n.Client, s.abortRequest(n, avp.AbortCauseInsufficientBearerResources), patience)
	case exists && n.Actions.Has(action) && n.Dialect == racf.Rq && n.Event != racf.Expiring: // an SPDF's own state depends on it
		s.Edge.Post(tx, n.Client, s.eventRequest(n, action), patience)
	case exists && n.Actions.Has(action):
		s.Edge.Post(tx, n.Client, s.eventRequest(n, action), eventPatience)
	default:
		return false
	}
	return true
}

// actionOf returns false if the dialect has no word for the event.
func actionOf(n racf.Notice) (avp.SpecificAction, bool) {
	switch n.Event {
	case racf.ComponentFailed:
		if n.Dialect == racf.Rx && n.Actions.Has(rx.IndicationOfFailedResourcesAllocation) {
			return rx.IndicationOfFailedResourcesAllocation, true
		}
		fallthrough
	case racf.ComponentReleased:
		return avp.SpecificActionIndicationOfReleaseOfBearer, true
	case racf.MediaLost:
		return avp.SpecificActionIndicationOfLossOfBearer, true
	case racf.MediaRecovered:
		return avp.SpecificActionIndicationOfRecoveryOfBearer, true
	case racf.Allocated:
		return rx.IndicationOfSuccessfulResourcesAllocation, n.Dialect == racf.Rx
	case racf.Expiring:
		return gq.IndicationOfReservationExpiration, n.Dialect.IsETSI()
	case racf.SubscriberDetached:
		return gq.IndicationOfSubscriberDetachment, n.Dialect.IsETSI()
	default:
		return 0, false
	}
}

func (s *SPDF) abortRequest(n racf.Notice, cause avp.AbortCause) diameter.Typed {
	asr := gq.ASR{
		SessionID: n.Session, OriginHost: s.Edge.Host, OriginRealm: s.Edge.Realm, DestinationRealm: n.Client.Realm,
		DestinationHost: n.Client.Host, AuthApplicationID: uint32(gq.Application), AbortCause: cause,
	}
	if n.Event == racf.BundleAborted {
		asr.SessionBundleID = []uint32{n.Bundle}
	}
	if n.Dialect == racf.Rx {
		return &rx.ASR{
			SessionID: asr.SessionID, OriginHost: asr.OriginHost, OriginRealm: asr.OriginRealm, DestinationRealm: asr.DestinationRealm,
			DestinationHost: asr.DestinationHost, AuthApplicationID: uint32(rx.Application), AbortCause: cause,
		}
	}
	return &asr
}

func (s *SPDF) eventRequest(n racf.Notice, action avp.SpecificAction) diameter.Typed {
	var flows []avp.Flows
	var cause diameter.Optional[avp.AbortCause]
	if n.Event == racf.ComponentReleased || n.Event == racf.ComponentFailed {
		flows, cause = []avp.Flows{{MediaComponentNumber: n.Component}}, diameter.Some(avp.AbortCauseBearerReleased)
	}
	if n.Event == racf.ComponentFailed {
		cause.Value = avp.AbortCauseInsufficientBearerResources
	}
	if n.Dialect == racf.Rx {
		return &rx.RAR{
			SessionID: n.Session, OriginHost: s.Edge.Host, OriginRealm: s.Edge.Realm, DestinationRealm: n.Client.Realm, DestinationHost: n.Client.Host,
			AuthApplicationID: uint32(rx.Application), SpecificAction: []avp.SpecificAction{action}, Flows: flows, AbortCause: cause,
		}
	}
	return &gq.RAR{
		SessionID: n.Session, OriginHost: s.Edge.Host, OriginRealm: s.Edge.Realm, DestinationRealm: n.Client.Realm, DestinationHost: n.Client.Host,
		AuthApplicationID: uint32(gq.Application), SpecificAction: []avp.SpecificAction{action}, Flows: flows, AbortCause: cause,
	}
}
