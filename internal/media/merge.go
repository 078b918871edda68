package media

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
)

// A Dialogue says how a request's media relate to what the session has.
type Dialogue int

const (
	// Single is the ordinary case: the request changes what it names.
	Single Dialogue = iota
	// Several is one more early dialogue of a forked call. The session keeps
	// what any dialogue needs: the maximum, not the sum.
	Several
	// Final is the dialogue that won a fork. What it does not name is dropped.
	Final
)

// Merge returns the description after a request.
func (d Description) Merge(changes []Component, dialogue Dialogue, defaults Defaults) (Description, *Error) {
	if len(changes) > MaxComponents {
		return nil, tooManyComponents()
	}
	merged := make(Description, 0, max(len(d), len(changes)))
	if dialogue != Final {
		merged = append(merged, d...)
	}
	for i := range changes {
		change := &changes[i]
		if slices.ContainsFunc(changes[:i], func(c Component) bool { return c.Number == change.Number }) {
			return nil, invalid("media component %d is given twice", change.Number)
		}
		c, err := mergeComponent(d.Find(change.Number), change, dialogue, defaults)
		if err != nil {
			err.Reason = fmt.Sprintf("media component %d: %s", change.Number, err.Reason)
			return nil, err
		}
		if place, found := merged.search(c.Number); found {
			merged[place] = c
		} else {
			merged = slices.Insert(merged, place, c)
		}
	}
	if len(merged) > MaxComponents {
		return nil, tooManyComponents()
	}
	return merged, nil
}

func tooManyComponents() *Error {
	return invalid("a session may have at most %d media components", MaxComponents)
}

var (
	enabled = diameter.Some(avp.FlowStatusEnabled)
	removed = diameter.Some(avp.FlowStatusRemoved)
)

func mergeComponent(old, change *Component, dialogue Dialogue, defaults Defaults) (Component, *Error) {
	live := old != nil && !old.Removed()
	switch {
	case change.Removed() && live && dialogue == Several:
		return *old, nil // another dialogue still uses it
	case change.Removed():
		return Component{Number: change.Number, Status: removed}, nil
	case old != nil && !live && dialogue == Single:
		return Component{}, &Error{Reason: "it was REMOVED, which is final", Final: true}
	case !live:
		old = &Component{Status: enabled}
	}
	c := Component{
		Number: change.Number, Application: cmp.Or(change.Application, old.Application),
		Type: cmp.Or(change.Type, old.Type), Status: cmp.Or(change.Status, old.Status), Requested: change.Requested.or(old.Requested),
		RS: cmp.Or(change.RS, old.RS), RR: cmp.Or(change.RR, old.RR), Priority: cmp.Or(change.Priority, old.Priority),
		Class: cmp.Or(change.Class, old.Class), TransportClass: cmp.Or(change.TransportClass, old.TransportClass),
		Contexts: old.Contexts, Anchor: old.Anchor, Latching: old.Latching,
	}
	if c.Class == old.Class && c.Type == old.Type {
		c.Default = old.Default
	}
	if len(change.Contexts) > 0 {
		c.Contexts = change.Contexts
	}
	if err := c.mergeFlows(old, change, dialogue); err != nil {
		return c, err
	}
	if err := c.grant(defaults); err != nil {
		return c, err
	}
	if live && dialogue == Several {
		c.Granted = c.Granted.Max(old.Granted)
		c.Status.Value = eitherOpen(c.Status.Value, old.Status.Value)
	}
	c.Committed = old.Committed || c.Gate() != avp.FlowStatusDisabled
	return c, nil
}

func (r Requested) or(old Requested) Requested {
	return Requested{Up: cmp.Or(r.Up, old.Up), Down: cmp.Or(r.Down, old.Down)}
}

func (c *Component) mergeFlows(old, change *Component, dialogue Dialogue) *Error {
	if len(change.Flows) > MaxFlows {
		return tooManyFlows()
	}
	c.Flows = make([]Flow, 0, max(len(old.Flows), len(change.Flows)))
	if dialogue != Final || len(change.Flows) == 0 {
		for _, f := range old.Flows {
			c.Flows = append(c.Flows, f.under(change, dialogue))
		}
	}
	for i := range change.Flows {
		news := &change.Flows[i]
		if slices.ContainsFunc(change.Flows[:i], func(f Flow) bool { return f.Number == news.Number }) {
			return invalid("flow %d is given twice", news.Number)
		}
		var before *Flow
		if place, found := old.search(news.Number); found {
			before = &old.Flows[place]
		}
		f, err := c.mergeFlow(before, news, change, dialogue)
		if err != nil {
			return err
		}
		if place, found := c.search(f.Number); found {
			c.Flows[place] = f
		} else {
			c.Flows = slices.Insert(c.Flows, place, f)
		}
	}
	if len(c.Flows) > MaxFlows {
		return tooManyFlows()
	}
	return nil
}

func tooManyFlows() *Error { return invalid("it may have at most %d flows", MaxFlows) }

// under applies a component's new values to a flow: they override what the
// flow's own Media-Sub-Component said in an earlier request.
func (f Flow) under(change *Component, dialogue Dialogue) Flow {
	if f.Removed() {
		return f
	}
	if change.Requested.Up.Present {
		f.Requested.Up = diameter.Optional[uint32]{}
	}
	if change.Requested.Down.Present {
		f.Requested.Down = diameter.Optional[uint32]{}
	}
	if change.Status.Present && dialogue == Several {
		f.Status.Value = eitherOpen(f.Status.Value, change.Status.Value)
	} else if change.Status.Present {
		f.Status = change.Status
	}
	return f
}

// mergeFlow lets a flow's values beat its component's in the same request.
func (c *Component) mergeFlow(old, news *Flow, change *Component, dialogue Dialogue) (Flow, *Error) {
	live := old != nil && !old.Removed()
	f := Flow{Number: news.Number, Status: c.Status}
	switch {
	case news.Removed() && live && dialogue == Several:
		return *old, nil
	case news.Removed():
		return Flow{Number: news.Number, Status: removed}, nil
	case old != nil && !live && dialogue == Single:
		return f, &Error{Reason: fmt.Sprintf("flow %d was REMOVED, which is final", news.Number), Final: true}
	case live:
		f = old.under(change, Single)
	}
	f.Status, f.Usage, f.Requested = cmp.Or(news.Status, f.Status), cmp.Or(news.Usage, f.Usage), news.Requested.or(f.Requested)
	if live && dialogue == Several {
		f.Status.Value = eitherOpen(f.Status.Value, old.Status.Value)
		f.Filters = slices.Clip(f.Filters)
		for _, filter := range news.Filters[:min(len(news.Filters), MaxFilters+1)] {
			if !slices.Contains(f.Filters, filter) {
				f.Filters = append(f.Filters, filter)
			}
		}
	} else if len(news.Filters) > 0 {
		f.Filters = news.Filters
	}
	if max(len(f.Filters), len(news.Filters)) > MaxFilters {
		return f, invalid("flow %d may have at most %d filters", f.Number, MaxFilters)
	}
	return f, nil
}

// Restated returns the flows of a request that has been merged into the component: those
// that it does not release, each with its Flow-Usage, which only an earlier one may have given.
func (c *Component) Restated(news []Flow) (flows []Flow) {
	for _, f := range news {
		if place, found := c.search(f.Number); found && !f.Removed() {
			f.Usage = c.Flows[place].Usage
			flows = append(flows, f)
		}
	}
	return flows
}

// Without returns the description with one component released.
func (d Description) Without(number uint32) Description {
	rest := slices.Clone(d)
	if c := rest.Find(number); c != nil {
		*c = Component{Number: number, Status: removed}
	}
	return rest
}

// Living returns the description without what has been REMOVED.
func (d Description) Living() Description {
	living := slices.DeleteFunc(slices.Clone(d), func(c Component) bool { return c.Removed() })
	for i := range living {
		living[i].Flows = slices.DeleteFunc(slices.Clone(living[i].Flows), func(f Flow) bool { return f.Removed() })
	}
	return living
}
