package bgf

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/tollgate/tollgate/h248"
	"github.com/tollgate/tollgate/internal/ia"
)

// maxStreams leaves room for a session's components, and for as many that await their removal.
const maxStreams = 64

// A termination is replaced whole by each command, so one that fails leaves no trace.
type termination struct {
	id      h248.TerminationID
	iface   string
	added   time.Time
	streams map[uint16]*stream
	events  watch
}

// checkDescriptors refuses a command or a descriptor that the profile does not have.
func checkDescriptors(c *h248.Command) *h248.Error {
	sets := c.Verb == h248.Add || c.Verb == h248.Modify
	switch {
	case !sets && c.Verb != h248.Subtract && c.Verb != h248.AuditValue:
		return h248.Errorf(h248.UnsupportedCommand, "%s is not supported here", c.Verb)
	case len(c.Other) > 0:
		return h248.Errorf(h248.UnsupportedDescriptor, "the descriptor %s is not supported", c.Other[0].Name)
	case c.Audit != nil && len(c.Audit.Other) > 0:
		return h248.Errorf(h248.UnsupportedDescriptor, "this audit of %s is not supported", c.Audit.Other[0].Name)
	case c.Observed != nil, c.Services != nil, c.Packages != nil, c.Error != nil,
		!sets && (c.Media != nil || c.Events != nil || c.Signals != nil || c.Statistics != nil):
		return h248.Errorf(h248.CommandSyntax, "a descriptor may not stand in %s", c.Verb)
	}
	return checkStatistics(c.Statistics)
}

func (g *Gateway) notFound(id h248.TerminationID) *h248.Error {
	if strings.Contains(string(id), string(h248.AllTerminations)) {
		return h248.Errorf(h248.NoMatch, "no termination matches %s", id)
	}
	for _, c := range g.contexts {
		if len(c.matching(&h248.Command{Termination: id})) > 0 {
			return h248.Errorf(h248.NotInContext, "%s is in context %v", id, c.id)
		}
	}
	return h248.Errorf(h248.UnknownTermination, "there is no termination %s", id)
}

// add makes an ephemeral termination. Its interface is named by its id, or else by ipdc/realm.
func (x *execution) add(c *call, command *h248.Command, later []h248.Command) (h248.Command, *h248.Error) {
	const choose = string(h248.ChooseTermination)
	parts := strings.Split(string(command.Termination), "/")
	if command.Termination == h248.ChooseTermination {
		parts = []string{"ip", choose, choose, choose}
	}
	if len(parts) != 4 || parts[0] != "ip" || parts[3] != choose && !x.restoring || command.More != nil {
		return h248.Command{}, h248.Errorf(h248.IncorrectIdentifier, "Add takes an id such as ip/1/access/$, not %s", command.Termination)
	}
	group, err := strconv.ParseUint(strings.Replace(parts[1], choose, "1", 1), 10, 16)
	t, side := &termination{iface: parts[2], added: time.Now()}, slices.Index(c.terminations[:], nil)
	if t.iface == choose {
		t.iface = realmOf(command)
	}
	switch {
	case err != nil:
		return h248.Command{}, h248.Errorf(h248.IncorrectIdentifier, "%s is not a group", parts[1])
	case t.iface == "":
		return h248.Command{}, h248.Errorf(h248.MissingInformation, "name an interface in the termination id or in %s", ia.Realm)
	case x.Interfaces[t.iface] == nil:
		return h248.Command{}, h248.Errorf(h248.UnknownTermination, "there is no interface %s, only %s", t.iface, strings.Join(slices.Sorted(maps.Keys(x.Interfaces)), ", "))
	case side < 0:
		return h248.Command{}, h248.Errorf(h248.ContextFull, "a context has at most two terminations")
	}
	if t.id = command.Termination; !x.restoring {
		x.lastTermination = max(x.lastTermination+1, 1)
		t.id = ia.Termination(uint16(group), t.iface, strconv.FormatUint(uint64(x.lastTermination), 10))
	}
	return x.modify(c, side, t, command, later)
}

func realmOf(command *h248.Command) string {
	for _, s := range cmp.Or(command.Media, new(h248.Media)).Streams {
		if realm, ok := h248.Find(cmp.Or(s.Control, new(h248.LocalControl)).Properties, ia.Realm); ok {
			return strings.ToLower(realm.Text())
		}
	}
	return ""
}

// modify applies a command's descriptors, each of which replaces the old one whole.
func (x *execution) modify(c *call, side int, old *termination, command *h248.Command, later []h248.Command) (reply h248.Command, fault *h248.Error) {
	next := *old
	next.streams = map[uint16]*stream{}
	maps.Copy(next.streams, old.streams)
	defer func() {
		if fault != nil {
			x.releaseUnused(&next, old)
		}
	}()
	media := cmp.Or(command.Media, new(h248.Media))
	if fault := checkState(media.State); fault != nil {
		return reply, fault
	}
	var chosen h248.Media
	for i := range media.Streams {
		given := &media.Streams[i]
		s := new(*cmp.Or(next.streams[given.Number()], new(stream)))
		if next.streams[given.Number()] = s; len(next.streams) > maxStreams {
			return reply, h248.Errorf(h248.InsufficientResources, "a termination has at most %d streams", maxStreams)
		}
		if fault := x.configure(s, given, next.iface, c.emergency); fault != nil {
			return reply, h248.Errorf(fault.Code, "stream %d: %s", given.Number(), fault.Text)
		}
		if given.Local != nil && s.local != nil {
			chosen.Streams = append(chosen.Streams, h248.Stream{ID: given.ID, Local: new(s.local.text)})
		}
		if s.isVoid() {
			delete(next.streams, given.Number())
		}
	}
	if command.Events != nil {
		if next.events, fault = newWatch(command.Events, &next); fault != nil {
			return reply, fault
		}
	}
	signal, fault := latching(command.Signals, &next)
	if fault != nil {
		return reply, fault
	}
	// Both sides of a call change their codec one after the other, so only the end is judged.
	if other := c.terminations[1-side]; other != nil && !slices.ContainsFunc(later, func(l h248.Command) bool { return l.Media != nil && l.Termination.Matches(other.id) }) && !x.restoring {
		if fault := checkCodecs(&next, other); fault != nil {
			return reply, fault
		}
	}
	next.events.addressed = time.Now()
	x.replace(c, side, &next)
	c.signal(side, signal)
	if reply = c.audit(side, command.Verb, command.Audit); reply.Media == nil && chosen.Streams != nil {
		reply.Media = &chosen
	}
	return reply, nil
}

func checkState(items []h248.Item) *h248.Error {
	for _, item := range items {
		if !item.Is(h248.ServiceStates) || !(&h248.Item{Name: string(item.Value)}).Is(h248.InService) {
			return h248.Errorf(h248.UnsupportedProperty, "%s=%s is not supported in TerminationState", item.Name, item.Value)
		}
	}
	return nil
}

func (x *execution) subtract(c *call, side int, command *h248.Command) h248.Command {
	reply := c.audit(side, h248.Subtract, cmp.Or(command.Audit, &h248.Audit{Statistics: true}))
	x.replace(c, side, nil)
	return reply
}
