package h248

import (
	"cmp"
	"context"
	"fmt"
	"strconv"
	"strings"
	"time"
)

// OnRoot is an action with one command for the gateway as a whole.
func OnRoot(c Command) Action {
	c.Termination = Root
	return Action{Commands: []Command{c}}
}

// ServiceChange returns the parameters of a transaction that starts with a
// ServiceChange on ROOT, or nil.
func (t *Transaction) ServiceChange() *Services {
	if len(t.Actions) == 0 || len(t.Actions[0].Commands) == 0 {
		return nil
	}
	if c := &t.Actions[0].Commands[0]; c.Verb == ServiceChange && c.Termination == Root {
		return c.Services
	}
	return nil
}

// A Redirection is a controller's answer that the gateway should try another.
type Redirection struct{ MID string }

func (r *Redirection) Error() string { return fmt.Sprintf("the controller says to try %.80q", r.MID) }

// Register offers a gateway to a controller, and returns the version to use with
// it (H.248.1 §11.2, §11.3). The offer needs a Method and a Reason.
func (e *Endpoint) Register(ctx context.Context, l *Link, offer Services) (version int, err error) {
	offer.Version, offer.Time = cmp.Or(offer.Version, LatestVersion), cmp.Or(offer.Time, TimestampOf(time.Now()))
	// The header says version 1, which every controller can read.
	reply, err := e.Send(ctx, l, 1, OnRoot(Command{Verb: ServiceChange, Services: &offer}))
	if err = cmp.Or(err, reply.Err()); err != nil {
		return 0, err
	}
	switch terms := cmp.Or(reply.ServiceChange(), new(Services)); {
	case terms.MGCToTry != "":
		return 0, &Redirection{terms.MGCToTry}
	case terms.Version > offer.Version:
		return 0, Errorf(VersionNotSupported, "the controller asks for version %d", terms.Version)
	default:
		return cmp.Or(terms.Version, offer.Version), nil
	}
}

// Accept is a controller's answer to an offer. Its Version is the one to use from then on.
func Accept(offer *Services) *Services {
	return &Services{Version: min(max(offer.Version, 1), LatestVersion), Time: TimestampOf(time.Now())}
}

// ListContexts is the audit that asks a gateway for all its contexts (§7.2.5).
func ListContexts() Action {
	return Action{Context: AllContexts, Commands: []Command{{Verb: AuditValue, Termination: Root, Audit: new(Audit)}}}
}

// Contexts reads the reply to [ListContexts]: an action for each, or a list.
// A gateway that has none may say so with an error.
func (t *Transaction) Contexts() (ids []ContextID, err error) {
	if fault, ok := t.Err().(*Error); ok && fault.Code != UnknownContext && fault.Code != NoMatch { //nolint:errorlint // Err wraps nothing
		return nil, fault
	}
	for _, a := range t.Actions {
		if a.Context != NullContext && a.Context < ChooseContext {
			ids = append(ids, a.Context)
		}
		for _, attributes := range a.Other {
			for _, list := range attributes.Items {
				if !attributes.Is(ContextAttr) || !list.Is(ContextList) {
					continue
				}
				for _, member := range list.Value.List() {
					if id, err := strconv.ParseUint(strings.TrimSpace(string(member)), 10, 32); err == nil {
						ids = append(ids, ContextID(id))
					}
				}
			}
		}
	}
	return ids, nil
}
