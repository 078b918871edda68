package edge

import (
	"strings"
	"unique"
)

// Epochs counts the live sessions of each host by the Origin-State-Id under
// which they were last touched, so that a restart is seen without a search.
type Epochs map[string]map[uint32]int

// Add counts a client's session.
func (o Epochs) Add(c Client) {
	if c.StateID == 0 { // RFC 6733 §8.16: nothing may be inferred
		return
	}
	host := strings.ToLower(c.Host)
	if o[host] == nil {
		o[strings.Clone(host)] = map[uint32]int{}
	}
	o[host][c.StateID]++
}

// Remove undoes Add.
func (o Epochs) Remove(c Client) {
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

// HasOlder reports whether the client has lost its state since some session
// was touched, which it shows by a higher Origin-State-Id (RFC 6733 §8.16).
func (o Epochs) HasOlder(c Client) bool {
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

// Follow makes whoever last changed a session its client, so that later
// requests go there.
func (o Epochs) Follow(client *unique.Handle[Client], to Client) {
	from := client.Value()
	if to.StateID == 0 && strings.EqualFold(from.Host, to.Host) {
		to.StateID = from.StateID
	}
	if from != to {
		o.Remove(from)
		o.Add(to)
		*client = unique.Make(to)
	}
}

// Forgot reports whether the caller is a session's client, and has restarted since.
func (e *Edge) Forgot(caller Caller, owner Client) bool {
	return owner.StateID != 0 && owner.StateID < caller.StateID && strings.EqualFold(owner.Host, caller.Host) && e.MayAct(caller, owner)
}
