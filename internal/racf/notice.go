package racf

import (
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/engine"
)

// An Event is something that a client may have to hear of.
type Event int

// The events. From Aborted on, the session is gone.
const (
	Allocated Event = iota
	Expiring
	ComponentReleased
	ComponentFailed
	SubscriberDetached
	MediaLost
	MediaRecovered
	Aborted
	// NoResources is by pre-emption, or because the router could not carry it.
	NoResources
	// BundleAborted stands for all the sessions of a bundle, of which the others are Untold.
	BundleAborted
	Untold
)

// A Notice is an event in a session.
type Notice struct {
	Event     Event
	Component uint32 // for ComponentReleased and ComponentFailed
	Bundle    uint32
	Session   string
	Dialect   Dialect
	Client    edge.Client
	Actions   Actions
}

func (r *reservation) notice(event Event) Notice {
	return Notice{Event: event, Bundle: r.bundle, Session: r.hold.Session, Dialect: r.dialect, Client: r.client.Value(), Actions: r.actions}
}

func (f *RACF) notify(tx *engine.Tx, r *reservation, event Event) {
	f.options.Notify(tx, r.notice(event))
}

// Tell passes an event on to a session's client, and reports whether it had subscribed.
func (f *RACF) Tell(tx *engine.Tx, session string, event Event) bool {
	r := f.sessions.Get(session)
	return r != nil && f.options.Notify(tx, r.notice(event))
}

// Hears reports whether a session's client has subscribed to an action.
func (f *RACF) Hears(session string, action avp.SpecificAction) bool {
	r := f.sessions.Get(session)
	return r != nil && r.actions.Has(action)
}

func (r *reservation) act(what, why string) edge.Act {
	return edge.Act{Interface: r.dialect.String(), What: what, Session: r.hold.Session, Subscriber: r.subscriber, Reason: why}
}

// Report tells the operator what has befallen a live session.
func (f *RACF) Report(tx *engine.Tx, session, what, why string) {
	if r := f.sessions.Get(session); r != nil {
		f.options.Edge.Report(tx, r.act(what, why))
	}
}
