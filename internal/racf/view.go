package racf

import (
	"strings"
	"time"

	"github.com/tollgate/tollgate/internal/admission"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/media"
)

// A Session is a reservation as the operator sees it.
type Session struct {
	ID           string              `json:"id"`
	Interface    string              `json:"interface"`
	Subscriber   string              `json:"subscriber" doc:"empty for an IBCF's transit call"`
	Link         string              `json:"link,omitempty"`
	Origin       string              `json:"origin"`
	Via          string              `json:"via"`
	Login        string              `json:"login,omitempty" doc:"the Session-Id of the login that it is bound to"`
	Application  string              `json:"application,omitempty"`
	ServiceClass string              `json:"service_class,omitempty"`
	Grouping     string              `json:"flow_grouping,omitempty"`
	Packages     []string            `json:"authorization_packages,omitempty"`
	Emergency    bool                `json:"emergency,omitempty"`
	Overbooked   bool                `json:"overbooked,omitempty"`
	Reserved     admission.Bandwidth `json:"reserved" doc:"before any sharing by overbooking"`
	Started      time.Time           `json:"started"`
	Expires      time.Time           `json:"expires,omitzero" doc:"absent for hard state"`
	Media        []Component         `json:"media"`
	Gateway      *Passage            `json:"gateway,omitempty"`
	RACF         *Neighbour          `json:"racf,omitempty" doc:"the one that admitted it, if that is another"`
	RCEF         *Neighbour          `json:"rcef,omitempty" doc:"the one that has its rules"`
}

// A Neighbour is another node's part in a session.
type Neighbour struct {
	Host    string `json:"host"`
	Session string `json:"session" doc:"the Session-Id there"`
	InDoubt bool   `json:"in_doubt,omitempty" doc:"it has yet to confirm the latest change"`
}

// A Passage is a session's way through a border gateway.
type Passage struct {
	Gateway   string          `json:"name"`
	Context   uint32          `json:"context"`
	NAPT      bool            `json:"napt"`
	Latching  bool            `json:"latching,omitempty"`
	MediaLost bool            `json:"media_lost,omitempty"`
	Streams   []PassageStream `json:"streams"`
}

// A PassageStream has a component's addresses, in the order in which an uplink packet meets them.
type PassageStream struct {
	Component    uint32 `json:"component"`
	AccessRemote string `json:"access_remote,omitempty"`
	AccessLocal  string `json:"access_local,omitempty"`
	CoreLocal    string `json:"core_local,omitempty"`
	CoreRemote   string `json:"core_remote,omitempty"`
	Transcoded   bool   `json:"transcoded,omitempty"`
}

// A Component is a live media component as the operator sees it.
type Component struct {
	Number   uint32              `json:"number"`
	Type     catalog.Media       `json:"type"`
	Status   string              `json:"status"`
	Priority admission.Priority  `json:"priority"`
	Reserved admission.Bandwidth `json:"reserved"`
	DSCP     *uint8              `json:"dscp,omitempty"`
	Contexts []string            `json:"authorization_contexts,omitempty"`
	Channels []string            `json:"channels,omitempty"`
	Flows    []Flow              `json:"flows,omitempty"`
}

// A Flow is a live flow as the operator sees it.
type Flow struct {
	Number  uint32   `json:"number"`
	Status  string   `json:"status"`
	Usage   string   `json:"usage,omitempty"`
	Filters []string `json:"filters,omitempty"`
}

func (f *RACF) view(r *reservation) Session {
	client := r.client.Value()
	s := Session{
		ID: r.hold.Session, Interface: r.dialect.String(), Subscriber: r.subscriber, Link: f.catalog.AccessOf(r.subscriber).Link,
		Origin: client.Host, Via: client.Via, Login: r.login, Application: r.application, ServiceClass: r.serviceClass, Grouping: r.grouping,
		Packages: r.packages, Emergency: r.emergency, Overbooked: r.overbooked, Reserved: r.hold.Demand().Total(),
		Started: r.started.UTC(), Expires: r.expires.UTC(), Media: []Component{},
	}
	if f.options.Describe(&s); r.transit {
		s.Link, s.Reserved = "", admission.Bandwidth{}
	}
	for i := range r.media {
		if c := &r.media[i]; !c.Removed() {
			s.Media = append(s.Media, Component{
				Number: c.Number, Type: catalog.MediaOf(c.MediaType()), Status: strings.ToLower(c.Status.Value.String()),
				Priority: r.priorityOf(c), Reserved: c.Granted, DSCP: f.dscp(r, c), Contexts: c.Contexts, Flows: viewFlows(c.Flows),
			})
			for _, channel := range c.Channels {
				s.Media[len(s.Media)-1].Channels = append(s.Media[len(s.Media)-1].Channels, channel.Name)
			}
		}
	}
	return s
}

func (f *RACF) dscp(r *reservation, c *media.Component) *uint8 {
	class := f.transportClass(&r.terms, c)
	if known := f.catalog.TransportClass(class.Value); class.Present && known != nil {
		return &known.DSCP
	}
	return nil
}

func viewFlows(flows []media.Flow) (views []Flow) {
	for _, flow := range flows {
		if flow.Removed() {
			continue
		}
		view := Flow{Number: flow.Number, Status: strings.ToLower(flow.Status.Value.String())}
		if flow.Usage.Present {
			view.Usage = strings.ToLower(flow.Usage.Value.String())
		}
		for _, filter := range flow.Filters {
			view.Filters = append(view.Filters, filter.String())
		}
		views = append(views, view)
	}
	return views
}

// An AttachmentView is an attachment as the operator sees it.
type AttachmentView struct {
	Attachment
	Subscriber string `json:"subscriber,omitempty" doc:"absent if its line is not in the catalog"`
}
