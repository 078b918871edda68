package bgf

import (
	"cmp"

	"github.com/tollgate/tollgate/h248"
)

var packages = []string{"g-1", "root-1", "nt-1", "rtp-1", "ds-1", "gm-1", "tman-1", "ipnapt-1", "ipdc-1", "mgcinfo-1", "it-1", "hangterm-1", "adid-1"}

// onRoot carries out a command in the null context, where only ROOT is.
func (x *execution) onRoot(command *h248.Command) (reply h248.Command, fault *h248.Error) {
	reply = h248.Command{Verb: command.Verb, Termination: h248.Root}
	switch {
	case command.Verb == h248.Add, command.Verb == h248.Subtract:
		return reply, h248.Errorf(h248.IllegalAction, "%s needs a context", command.Verb)
	case command.Termination != h248.Root:
		return reply, x.notFound(command.Termination)
	case command.Verb == h248.ServiceChange:
		return reply, x.serviceChange(command.Services)
	}
	if fault := checkDescriptors(command); fault != nil {
		return reply, fault
	}
	if command.Media != nil || command.Statistics != nil || command.Signals != nil && len(command.Signals.List)+len(command.Signals.Other) > 0 {
		return reply, h248.Errorf(h248.UnsupportedProperty, "of ROOT only the events can be set")
	}
	if command.Events != nil {
		events, fault := newWatch(command.Events, nil)
		if fault != nil {
			return reply, fault
		}
		x.rootEvents = events
	}
	asked := cmp.Or(command.Audit, new(h248.Audit))
	if asked.Packages {
		reply.Packages = packages
	}
	if asked.Events {
		reply.Events = new(x.rootEvents.Events)
	}
	if asked.Media {
		pairs := 0
		for _, pool := range x.ports.pools {
			pairs += pool.size
		}
		reply.Media = &h248.Media{State: []h248.Item{
			{Name: string(h248.ServiceStates), Value: h248.Value(h248.InService)},
			{Name: "root/maxNumberOfContexts", Value: h248.Uint(uint64(pairs / 2))}, {Name: "root/maxTerminationsPerContext", Value: h248.Uint(2)},
		}}
	}
	return reply, nil
}

// serviceChange takes a controller's word that the gateway is to register again.
func (x *execution) serviceChange(s *h248.Services) *h248.Error {
	if s == nil || x.remote == nil || s.Method != h248.HandOff && s.Method != h248.Restart && s.Method != h248.Forced {
		return h248.Errorf(h248.NotImplemented, "a controller may send ServiceChange with HandOff, Restart or Forced")
	}
	if s.Method == h248.HandOff {
		return x.remote.handOff(s.MGCToTry)
	}
	for _, c := range x.contexts {
		x.replace(c, 0, nil)
		x.replace(c, 1, nil)
		x.keep(c)
	}
	x.remote.again(coldBoot)
	return nil
}
