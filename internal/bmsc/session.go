package bmsc

import (
	"slices"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/engine"
)

// A Phase is how far a service's session is.
type Phase string

// The phases. A session is charged from the first response to its start up to the first response to its stop.
const (
	Idle     Phase = "idle"
	Starting Phase = "starting"
	Running  Phase = "running"
	Stopping Phase = "stopping"
)

// MaxDuration is the longest that MBMS-Session-Duration holds, in seconds.
const MaxDuration = 19 * 24 * 60 * 60

// A Plan is what is known of a session before it starts.
type Plan struct {
	Identity *uint8 `json:"identity,omitempty" doc:"the MBMS-Session-Identity"`
	Duration uint32 `json:"duration,omitempty" maximum:"1641600" doc:"the seconds that it is expected to take"`
	Octets   uint64 `json:"octets,omitempty" doc:"its expected volume, which ECUR reserves"`
}

func (p Plan) identity() string {
	if p.Identity == nil {
		return ""
	}
	return string([]byte{*p.Identity})
}

func (b *bearer) isSending() bool { return b.phase == Running || b.phase == Stopping }

func (b *bearer) setPhase(phase Phase) {
	b.phase = phase
	b.touch()
}

// start begins the MBMS Session Start procedure. To ask again changes nothing.
func (b *bearer) start(tx *engine.Tx, plan Plan) error {
	switch {
	case b.ending:
		return conflict("service %s is being terminated", b.def.Name)
	case b.phase == Stopping:
		return conflict("the last session of service %s is still stopping", b.def.Name)
	case b.phase != Idle && plan.identity() != b.plan.identity():
		return conflict("service %s has a session of another identity; stop it first", b.def.Name)
	case b.phase != Idle:
		return nil
	}
	if plan.identity() != b.plan.identity() || b.outdated {
		b.finishSweep(tx) // the last session's events are reported under its own identity and description
	}
	b.number, b.plan, b.trouble = b.number+1, plan, ""
	b.define(b.def)
	if b.setPhase(Starting); b.def.External {
		b.started(tx)
	}
	b.wake(tx)
	return nil
}

// started is the first Session Start Response (§5.2.2.1.2, §5.2.2.2.1, §5.3.2.2.1).
func (b *bearer) started(tx *engine.Tx) {
	b.setPhase(Running)
	b.since = second(tx.Now)
	b.keepSpans(tx, keptSessions-1)
	b.spans = append(b.spans, span{number: b.number, identity: b.plan.identity(), from: b.read(tx.Now), settled: map[string]bool{}})
	if b.posted.IsZero() {
		b.posted = b.since
	}
	if b.def.Records(catalog.PartyProvider) {
		b.provider.start(tx, b.latest().from)
	}
	b.announce(tx, event{kind: sessionStarted, session: b.number})
	b.bmsc.Edge.Inform(tx, "MBMS session started", "service", b.def.Name, "members", len(b.members))
}

// stop begins the MBMS Session Stop procedure.
func (b *bearer) stop(tx *engine.Tx) {
	switch b.phase {
	case Starting:
		b.setPhase(Idle)
	case Running:
		b.setPhase(Stopping)
	case Idle, Stopping:
	}
	b.wake(tx)
}

// stopped is the first Session Stop Response (§5.2.2.1.3, §5.2.2.2.2, §5.3.2.2.2).
func (b *bearer) stopped(tx *engine.Tx) {
	b.closeSession(tx)
	b.announce(tx, event{kind: sessionStopped})
}

func (b *bearer) closeSession(tx *engine.Tx) {
	if b.isSending() {
		if slices.ContainsFunc(b.events, func(e event) bool { return e.kind == sessionStarted }) {
			b.finishSweep(tx) // so that the provider's last ACR has all the recipients
		}
		now, last := b.read(tx.Now), b.latest()
		last.to = now
		b.provider.stop(tx, now, deactivation)
		b.seconds, b.since = now.seconds, time.Time{}
		b.bmsc.Edge.Inform(tx, "MBMS session stopped", "service", b.def.Name, "octets", now.octets-last.from.octets, "seconds", now.seconds-last.from.seconds)
	}
	b.setPhase(Idle)
}

// terminate ends the user service: a multicast by deregistering its GGSNs (§5.2.2.2.3,
// §5.3.2.2.3), a broadcast by stopping its session.
func (b *bearer) terminate(tx *engine.Tx) {
	b.ending = true
	if b.touch(); !b.isMulticast() {
		b.stop(tx)
		return
	}
	if b.phase == Starting {
		b.setPhase(Idle)
	}
	for b.def.External && len(b.nodes) > 0 {
		b.nodes[0].deregistered(tx)
	}
	b.wake(tx)
}

// drive sends each GGSN what it has yet to be told, and goes on where none is left to wait for.
func (b *bearer) drive(tx *engine.Tx) {
	for _, n := range b.nodes {
		n.drive(tx)
	}
	deregistering := b.ending && b.isMulticast()
	if b.phase == Stopping && !deregistering && !slices.ContainsFunc(b.nodes, func(n *node) bool { return n.busy }) {
		b.stopped(tx)
	}
	if deregistering && len(b.nodes) == 0 || b.ending && !deregistering && b.phase == Idle {
		b.closeSession(tx)
		b.ending = false
		b.announce(tx, event{kind: terminated})
		b.bmsc.Edge.Inform(tx, "MBMS service terminated", "service", b.def.Name, "members", len(b.members))
	}
}

// nodesChanged tells the provider's CDF of a new list of downstream nodes, if that trigger is on.
func (b *bearer) nodesChanged(tx *engine.Tx, triggers bool) {
	if b.touch(); triggers {
		b.provider.interim(tx, b.read(tx.Now), diameter.Some(avp.ChangeConditionServingNodeChange))
	}
}
