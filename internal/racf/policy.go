package racf

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/internal/admission"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/media"
)

// permit applies the operator's policy: the service class's, each
// application's, then the QoS profiles of the subscriber's plan and of its
// access profile. A list that is left empty allows everything.
func (f *RACF) permit(dialect Dialect, subscriber *catalog.Subscriber, t *terms) *Outcome {
	c := f.catalog
	if subscriber.Suspended && !t.emergency {
		return refuse(NotPermitted, "subscriber %s is suspended", subscriber.Name)
	}
	if t.serviceClass != "" && c.Count(catalog.ServiceClasses) > 0 {
		class := c.ServiceClass(t.serviceClass)
		if class == nil {
			return refuse(NotPermitted, "there is no service class %q", t.serviceClass)
		}
		if refusal := t.within(&class.Limits, "service class "+class.Name, func(*media.Component) bool { return true }); refusal != nil {
			return refusal
		}
	}
	if refusal := permitApplications(c, t); refusal != nil && dialect != Re { // a join comes from no application
		return refusal
	}
	for i := range t.media {
		class := t.media[i].TransportClass
		if class.Present && c.Count(catalog.TransportClasses) > 0 && c.TransportClass(class.Value) == nil {
			return refuse(NotPermitted, "there is no transport class %d", class.Value)
		}
	}
	if t.emergency {
		return nil
	}
	return cmp.Or(permitByProfiles(cmp.Or(c.Plan(subscriber.Plan), noPlan).QoS, "plan "+subscriber.Plan, t),
		permitByProfiles(f.qosOf(f.attachmentFor(t)), "the access profile of "+subscriber.Name, t))
}

func permitApplications(c *catalog.Catalog, t *terms) *Outcome {
	if c.Count(catalog.Applications) == 0 {
		return nil
	}
	var names []string
	for i := range t.media {
		if name := t.applicationOf(&t.media[i]); !t.media[i].Removed() && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	if len(names) == 0 && t.application != "" {
		names = append(names, t.application)
	}
	for _, name := range names {
		policy := c.Application(name)
		switch {
		case policy == nil && name == "":
			return refuse(NotPermitted, "the request names no application, and the catalog has no application %q for that", catalog.Others)
		case policy == nil:
			return refuse(NotPermitted, "there is no application %q", name)
		case t.serviceClass != "" && len(policy.ServiceClasses) > 0 && !slices.Contains(policy.ServiceClasses, t.serviceClass):
			return refuse(NotPermitted, "application %s may not use service class %q", policy.Name, t.serviceClass)
		}
		if refusal := t.within(&policy.Limits, "application "+policy.Name, func(m *media.Component) bool {
			return c.Application(t.applicationOf(m)) == policy
		}); refusal != nil {
			return refusal
		}
	}
	return nil
}

var noPlan = new(catalog.Plan)

// permitByProfiles holds each component to the first profile that is for it.
func permitByProfiles(profiles []catalog.QoSProfile, whose string, t *terms) *Outcome {
	for i := range t.media {
		c := &t.media[i]
		if c.Removed() || len(profiles) == 0 {
			continue
		}
		profile := t.profileOf(profiles, c)
		if profile == nil {
			return refuse(NotPermitted, "%s has no QoS profile for %s%s", whose, catalog.MediaOf(c.MediaType()), t.describe(c))
		}
		if refusal := t.within(&profile.Limits, whose, func(m *media.Component) bool { return t.profileOf(profiles, m) == profile }); refusal != nil {
			return refusal
		}
	}
	return nil
}

func (t *terms) describe(c *media.Component) (text string) {
	if name := t.applicationOf(c); name != "" {
		text = fmt.Sprintf(" of application %q", name)
	}
	if c.TransportClass.Present {
		text += fmt.Sprintf(" in transport class %d", c.TransportClass.Value)
	}
	return text
}

func (t *terms) profileOf(profiles []catalog.QoSProfile, c *media.Component) *catalog.QoSProfile {
	for i := range profiles {
		p := &profiles[i]
		if (p.Application == "" || t.applicationOf(c) == "" && len(c.Channels) > 0 || p.Application == t.applicationOf(c)) && p.Covers(c.MediaType()) &&
			(p.TransportClass == nil || c.TransportClass.Or(*p.TransportClass) == *p.TransportClass) {
			return p
		}
	}
	return nil
}

// within holds the components that a policy concerns to its limits. An
// emergency call has its rank whatever the ceiling on priorities.
func (t *terms) within(limits *catalog.Limits, whose string, concerns func(*media.Component) bool) *Outcome {
	var total admission.Bandwidth
	var highest admission.Priority
	for i := range t.media {
		c := &t.media[i]
		if c.Removed() || !concerns(c) {
			continue
		}
		if !limits.Covers(c.MediaType()) {
			return refuse(NotPermitted, "%s does not allow %s", whose, catalog.MediaOf(c.MediaType()))
		}
		total, highest = total.Plus(c.Granted), max(highest, t.priorityOf(c))
	}
	if len(t.media) == 0 {
		highest = admission.Priority(t.priority)
	}
	switch {
	case limits.Up != nil && total.Up > *limits.Up:
		return refuse(NotPermitted, "%s allows %v up, and %v is asked", whose, *limits.Up, total.Up)
	case limits.Down != nil && total.Down > *limits.Down:
		return refuse(NotPermitted, "%s allows %v down, and %v is asked", whose, *limits.Down, total.Down)
	case limits.MaxPriority != nil && highest > *limits.MaxPriority && !t.emergency:
		return refuse(PriorityDenied, "%s allows priority %v, and %v is asked", whose, *limits.MaxPriority, highest)
	}
	return nil
}

// transportClass is the component's own, or else its QoS profile's.
func (f *RACF) transportClass(t *terms, c *media.Component) diameter.Optional[uint32] {
	if c.TransportClass.Present || t.transit {
		return c.TransportClass
	}
	for _, profiles := range [...][]catalog.QoSProfile{f.qosOf(f.attachmentFor(t)), cmp.Or(f.catalog.Plan(cmp.Or(f.catalog.Subscriber(t.subscriber), nobody).Plan), noPlan).QoS} {
		if profile := t.profileOf(profiles, c); profile != nil && profile.TransportClass != nil {
			return diameter.Some(*profile.TransportClass)
		}
	}
	return c.TransportClass
}
