package bgf

import (
	"maps"
	"slices"
	"time"

	"github.com/tollgate/tollgate/h248"
)

const maxPriority = 15

// An execution is one request under way. The gateway's lock is held.
type execution struct {
	*Gateway
	replies []h248.Action
	// restoring lets Add name its termination.
	restoring bool
}

func (x *execution) refuse(context h248.ContextID, fault *h248.Error) bool {
	x.replies = append(x.replies, h248.Action{Context: context, Error: fault})
	return false
}

// action is false if the request ends here.
func (x *execution) action(a *h248.Action) bool {
	c := x.contexts[a.Context]
	if a.Context == h248.ChooseContext {
		c = &call{id: x.newContextID()}
	}
	switch attributed := a.Priority != nil || a.Emergency != nil || len(a.Other) > 0; {
	case c != nil:
		return x.inContext(c, a)
	case a.Context != h248.NullContext && a.Context != h248.AllContexts:
		return x.refuse(a.Context, h248.Errorf(h248.UnknownContext, "there is no context %v", a.Context))
	case attributed:
		return x.refuse(a.Context, h248.Errorf(h248.IllegalAction, "context %v has no attributes", a.Context))
	}
	for i := range a.Commands {
		command := &a.Commands[i]
		var replies []h248.Action
		var fault *h248.Error
		if a.Context == h248.AllContexts {
			replies, fault = x.everywhere(command)
		} else {
			var reply h248.Command
			reply, fault = x.onRoot(command)
			replies = []h248.Action{{Commands: []h248.Command{reply}}}
		}
		if fault != nil {
			replies = []h248.Action{{Context: a.Context, Commands: []h248.Command{failed(command, fault)}}}
		}
		if last := len(x.replies) - 1; i > 0 && a.Context == h248.NullContext {
			x.replies[last].Commands = append(x.replies[last].Commands, replies[0].Commands...)
		} else {
			x.replies = append(x.replies, replies...)
		}
		if fault != nil && !command.Optional {
			return false
		}
	}
	return true
}

func failed(c *h248.Command, fault *h248.Error) h248.Command {
	return h248.Command{Verb: c.Verb, Termination: c.Termination, Error: fault}
}

func (g *Gateway) newContextID() h248.ContextID {
	for {
		g.lastContext++
		if id := h248.ContextID(g.lastContext); id != h248.NullContext && id < h248.ChooseContext && g.contexts[id] == nil {
			return id
		}
	}
}

func (x *execution) inContext(c *call, a *h248.Action) (ok bool) {
	reply := h248.Action{Context: c.id}
	if fault := c.setAttributes(a, &reply); fault != nil {
		return x.refuse(a.Context, fault)
	}
	ok = true
	changed, existed := a.Priority != nil || a.Emergency != nil, !c.isEmpty()
	for i := 0; i < len(a.Commands) && ok; i++ {
		command := &a.Commands[i]
		replies, fault := x.command(c, command, a.Commands[i+1:])
		if fault != nil {
			replies, ok = append(replies, failed(command, fault)), command.Optional
		}
		changed, existed = changed || command.Verb != h248.AuditValue, existed || !c.isEmpty()
		reply.Commands = append(reply.Commands, replies...)
	}
	if !existed && len(a.Commands) == 0 {
		return x.refuse(a.Context, h248.Errorf(h248.IllegalAction, "a new context needs an Add"))
	}
	if !existed {
		reply.Context = a.Context
	} else if changed {
		x.keep(c)
	}
	x.replies = append(x.replies, reply)
	return ok
}

func (c *call) isEmpty() bool { return c.terminations == [2]*termination{} }

func (c *call) setAttributes(a, reply *h248.Action) *h248.Error {
	audited := len(a.Commands) == 0 // a reply may not be empty
	for _, item := range a.Other {
		if !item.Is(h248.ContextAudit) || slices.ContainsFunc(item.Items, func(i h248.Item) bool { return !i.Is(h248.Priority) && !i.Is(h248.Emergency) || i.Value != "" }) {
			return h248.Errorf(h248.UnsupportedDescriptor, "%s is not supported; a context has only Priority and Emergency", item.Name)
		}
		audited = true
	}
	if a.Priority != nil && *a.Priority > maxPriority {
		return h248.Errorf(h248.UnsupportedValue, "a priority is at most %d", maxPriority)
	}
	if a.Priority != nil {
		c.priority = *a.Priority
	}
	if a.Emergency != nil {
		c.emergency = *a.Emergency
	}
	if audited {
		reply.Priority, reply.Emergency = new(c.priority), new(c.emergency)
	}
	return nil
}

// command returns a reply for each termination that it got through.
func (x *execution) command(c *call, command *h248.Command, later []h248.Command) (replies []h248.Command, fault *h248.Error) {
	if fault := checkDescriptors(command); fault != nil {
		return nil, fault
	}
	if command.Verb == h248.Add {
		reply, fault := x.add(c, command, later)
		if fault != nil {
			return nil, fault
		}
		return []h248.Command{reply}, nil
	}
	sides := c.matching(command)
	if len(sides) == 0 {
		return nil, x.notFound(command.Termination)
	}
	for i, side := range sides {
		var reply h248.Command
		switch command.Verb {
		case h248.Modify:
			if i+1 < len(sides) {
				later = append([]h248.Command{*command}, later...)
			}
			if reply, fault = x.modify(c, side, c.terminations[side], command, later); fault != nil {
				return replies, fault
			}
			later = later[min(len(sides)-1-i, 1):]
		case h248.Subtract:
			reply = x.subtract(c, side, command)
		default:
			reply, c.terminations[side].events.addressed = c.audit(side, command.Verb, command.Audit), time.Now()
		}
		replies = append(replies, reply)
	}
	if command.Wildcarded {
		replies = []h248.Command{{Verb: command.Verb, Termination: command.Termination}}
	}
	return replies, nil
}

func (c *call) matching(command *h248.Command) (sides []int) {
	for side, t := range c.terminations {
		if t != nil && (command.Termination.Matches(t.id) || slices.ContainsFunc(command.More, func(id h248.TerminationID) bool { return id.Matches(t.id) })) {
			sides = append(sides, side)
		}
	}
	return sides
}

// everywhere carries out a command in the context ALL.
func (x *execution) everywhere(command *h248.Command) (replies []h248.Action, fault *h248.Error) {
	if command.Verb != h248.AuditValue && command.Verb != h248.Subtract {
		return nil, h248.Errorf(h248.IllegalAction, "only AuditValue and Subtract may be for all contexts")
	}
	if fault := checkDescriptors(command); fault != nil {
		return nil, fault
	}
	for _, id := range slices.Sorted(maps.Keys(x.contexts)) {
		c := x.contexts[id]
		if command.Verb == h248.AuditValue && command.Termination == h248.Root {
			replies = append(replies, h248.Action{Context: id, Commands: []h248.Command{{Verb: h248.AuditValue, Termination: h248.Root}}})
		} else if len(c.matching(command)) > 0 {
			commands, _ := x.command(c, command, nil) // neither verb fails once it has a match
			if replies = append(replies, h248.Action{Context: id, Commands: commands}); command.Verb == h248.Subtract {
				x.keep(c)
			}
		}
	}
	switch {
	case replies == nil && command.Termination == h248.Root:
		return nil, h248.Errorf(h248.UnknownContext, "there are no contexts")
	case replies == nil:
		return nil, x.notFound(command.Termination)
	case command.Wildcarded && command.Termination != h248.Root:
		return []h248.Action{{Context: h248.AllContexts, Commands: replies[0].Commands}}, nil
	}
	return replies, nil
}
