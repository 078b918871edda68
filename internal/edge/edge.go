// Package edge is what every Diameter role needs at its boundary: who sent a
// request, whose session it may touch, whether it was seen before, and how to
// send a request that must arrive.
package edge

import (
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/internal/config"
	"github.com/tollgate/tollgate/internal/engine"
)

// A Network is a [peer.Node], or all those of a cluster.
type Network interface {
	Begin(request diameter.Message, via ...string) peer.Pending
	IsOpen(host string) bool
	Peers() []peer.Status
	NextEndToEnd() uint32
}

// An Edge is a zone's Diameter side.
type Edge struct {
	config.Identity
	Node Network
	// StateID is the node's Origin-State-Id.
	StateID uint32
	Log     *slog.Logger

	// OnLocal, if set, is told of each request to a role in this process, and returns what is told of its answer.
	OnLocal func(request diameter.Message) func(answer diameter.Message)
	// OnAct, if set, is told of each act once it is durable.
	OnAct func(Act)

	*Roll
	services map[serviceKey]Service
}

// NewSession returns a Session-Id for an exchange that belongs to no subscriber.
func (e *Edge) NewSession() string {
	return fmt.Sprintf("%s;%d;%d", e.Host, uint32(time.Now().Unix()), e.Node.NextEndToEnd())
}

// Inform logs what a decision did, once that is durable.
func (e *Edge) Inform(tx *engine.Tx, message string, details ...any) {
	tx.Then(func(err error) {
		if err == nil {
			e.Log.Info(message, details...)
		}
	})
}

// An Act is something that a subscriber lost, or did not get, other than by a refused request.
type Act struct{ Interface, What, Session, Subscriber, Reason string }

// Report is [Edge.Inform] for an act, which the subscriber's recent decisions then show too.
func (e *Edge) Report(tx *engine.Tx, a Act, details ...any) {
	e.Inform(tx, a.What, slices.Concat([]any{"session", a.Session, "subscriber", a.Subscriber}, details, []any{"reason", a.Reason})...)
	tx.Then(func(err error) {
		if err == nil && e.OnAct != nil {
			e.OnAct(a)
		}
	})
}

// Undecided answers a request whose decision will never be durable, so that the
// client tries again elsewhere or later.
func Undecided(r *peer.Request, err error) { r.Fail(TooBusy(err)) }

// TooBusy is the fault with which [Undecided] answers.
func TooBusy(err error) *diameter.Error {
	if _, ok := errors.AsType[*engine.Panic](err); ok { // another try would fare no better
		return diameter.Errorf(avp.ResultUnableToComply, "this request has met a fault in the server; see its log")
	}
	if errors.Is(err, engine.ErrStore) {
		err = engine.ErrStore // the detail names local files
	}
	return diameter.Errorf(avp.ResultTooBusy, "%v", err)
}
