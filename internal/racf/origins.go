package racf

import (
	"strings"
	"unique"

	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/engine"
)

// origins counts the live sessions of each host by the Origin-State-Id under
// which they were last touched, so that a restart is seen without a search.
type origins map[string]map[uint32]int

func (o origins) add(c edge.Client) {
	if c.StateID == 0 { // RFC 6733 §8.16: nothing may be inferred
		return
	}
	host := strings.ToLower(c.Host)
	if o[host] == nil {
		o[strings.Clone(host)] = map[uint32]int{}
	}
	o[host][c.StateID]++
}

func (o origins) remove(c edge.Client) {
	if c.StateID == 0 {
		return
	}
	host := strings.ToLower(c.Host)
	if o[host][c.StateID]--; o[host][c.StateID] == 0 {
		delete(o[host], c.StateID)
	}
	if len(o[host]) == 0 {
		delete(o, host)
	}
}

func (o origins) hasOlder(c edge.Client) bool {
	if c.StateID == 0 {
		return false
	}
	for id := range o[strings.ToLower(c.Host)] {
		if id < c.StateID {
			return true
		}
	}
	return false
}

// Observe ends the sessions that a caller had before it lost its state, which
// it shows by a higher Origin-State-Id (RFC 6733 §8.16). It is not told, since
// it no longer knows them.
func (f *RACF) Observe(tx *engine.Tx, caller edge.Caller) {
	if !f.origins.hasOlder(caller.Client) {
		return
	}
	released := 0
	for _, r := range f.sessions {
		owner := r.client.Value()
		if owner.StateID != 0 && owner.StateID < caller.StateID && strings.EqualFold(owner.Host, caller.Host) && f.options.MayAct(caller, owner) {
			r.history = nil // it may use the same ids again
			f.end(tx, r, forgotten)
			released++
		}
	}
	host := caller.Host
	tx.Then(func(err error) {
		if err == nil && released > 0 {
			f.options.Log.Info("client restarted", "host", host, "sessions_released", released)
		}
	})
}

// follow sends later requests for a session to whoever last changed it.
func (f *RACF) follow(r *reservation, to edge.Client) {
	from := r.client.Value()
	if to.StateID == 0 && strings.EqualFold(from.Host, to.Host) {
		to.StateID = from.StateID
	}
	if from != to {
		f.origins.remove(from)
		f.origins.add(to)
		r.client = unique.Make(to)
	}
}
