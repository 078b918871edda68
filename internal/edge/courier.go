package edge

import (
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/engine"
)

// answerTime is how long one attempt waits for its answer.
const answerTime = 10 * time.Second

// Post puts a request to a client in the outbox, to be tried for that long.
func (e *Edge) Post(tx *engine.Tx, to Client, request diameter.Typed, patience time.Duration) {
	m := diameter.NewMessage(request)
	m.EndToEnd = e.Node.NextEndToEnd()
	tx.Post(engine.Letter{
		Lane: fmt.Sprintf("%s %d", strings.ToLower(to.Host), m.Command), Via: to.Via, Body: m.Bytes(), Expires: tx.Now.Add(patience),
	})
}

// Deliver implements [engine.Courier]. Any answer from the client will do,
// even that it no longer knows the session.
func (e *Edge) Deliver(ctx context.Context, l engine.Letter, again bool) error {
	m, err := diameter.Parse(l.Body)
	if err != nil {
		return err
	}
	if again {
		m.Flags |= diameter.FlagRetransmitted
	}
	ctx, cancel := context.WithTimeout(ctx, answerTime)
	defer cancel()
	answer, err := e.Node.Send(ctx, m, l.Via)
	switch result := avp.ResultOf(answer); result {
	case avp.ResultUnableToDeliver, avp.ResultRealmNotServed, avp.ResultTooBusy, avp.ResultLoopDetected, avp.ResultRedirectIndication:
		return fmt.Errorf("an agent answered %v", result)
	default:
		return err
	}
}

// GiveUp implements [engine.Courier].
func (e *Edge) GiveUp(l engine.Letter, last error) {
	m, _ := diameter.Parse(l.Body) // if it is damaged, last says so
	e.Log.Warn("request never answered", "command", m.Command, "session", avp.Text(m.Body, avp.KeySessionID),
		"host", avp.Text(m.Body, avp.KeyDestinationHost), "reason", last)
}
