package catalog

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/cespare/xxhash/v2"

	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/admission"
	"github.com/tollgate/tollgate/internal/yamlfile"
)

// Limits that keep a login's answer within one message.
const (
	MaxServices       = 32
	maxDefinitionSize = 1500 // as JSON
)

// A Service is something that a router gives a subscriber. With filters it is
// a dynamic rule; otherwise it is predefined on the router.
type Service struct {
	Name string `json:"name" need:"true"`
	// Replaces are services that are off while this one is on.
	Replaces []string `json:"replaces,omitempty"`
	Definition
}

// A Definition is what a router is told of a service.
type Definition struct {
	// Template, if given, is the service's name on the router.
	Template   string            `json:"template,omitempty"`
	Parameters map[string]string `json:"parameters,omitempty"`
	// Accounting has a JSRC or PTSP router count the service's octets.
	Accounting bool `json:"accounting,omitempty"`

	Filters    []Filter             `json:"filters,omitempty"`
	Blocked    bool                 `json:"blocked,omitempty" doc:"closes the gate"`
	Max        *admission.Bandwidth `json:"max,omitempty"`
	Guaranteed *admission.Bandwidth `json:"guaranteed,omitempty"`
	Bearer
	Precedence *uint32 `json:"precedence,omitempty" doc:"the lowest wins"`
	Redirect   string  `json:"redirect,omitempty"`

	RatingGroup       *uint32 `json:"rating_group,omitempty"`
	ServiceIdentifier *uint32 `json:"service_identifier,omitempty"`
	Online            *bool   `json:"online,omitempty"`
	Offline           *bool   `json:"offline,omitempty"`
}

// A Bearer is a class of QoS. Zero leaves either part to the gateway.
type Bearer struct {
	QCI uint8 `json:"qci,omitempty"`
	ARP uint8 `json:"arp,omitempty" doc:"the priority level, from 1, the highest, to 15"`
}

const lowestARP = 15

func (b Bearer) check(c *checker) {
	if b.ARP > lowestARP {
		c.problem("arp", "arp must be from 1 to %d", lowestARP)
	}
}

// Key implements [Entry].
func (s *Service) Key() string { return s.Name }

func (s *Service) check(c *checker) {
	c.name(s.Name)
	c.services("replaces", s.Replaces)
	s.Bearer.check(c)
	switch text, _ := json.Marshal(s.Definition); { // it has nothing that cannot be written
	case len(text) > maxDefinitionSize:
		c.problem("name", "its definition takes %d characters as JSON, and may take %d; split it", len(text), maxDefinitionSize)
	case len(s.Filters) == 0 && (s.Blocked || s.Max != nil || s.Guaranteed != nil || s.Bearer != Bearer{} || s.Redirect != "" || s.Precedence != nil):
		c.problem("name", "a gate, rates, qci, precedence and redirect need filters; for all traffic, write filters: [{direction: both}]")
	}
	for _, rate := range [...]*admission.Bandwidth{s.Max, s.Guaranteed} {
		if rate != nil && max(rate.Up, rate.Down) > math.MaxUint32 {
			c.problem("max", "a rule's rate may be at most %v", admission.Rate(math.MaxUint32))
		}
	}
	if s.Max != nil && s.Guaranteed != nil && s.Guaranteed.Exceeds(*s.Max) {
		c.problem("guaranteed", "guaranteed is above max")
	}
	c.redirect(s.Redirect)
	for _, f := range s.Filters {
		if (f.RemotePorts != "" || f.LocalPorts != "") && f.Protocol != "6" && f.Protocol != "17" && f.Protocol != "132" {
			c.problem("filters", "ports need protocol: tcp, udp or sctp")
		}
	}
}

func (c *checker) services(field string, names []string) {
	if len(names) > MaxServices {
		c.problem(field, "%s may have at most %d services", field, MaxServices)
		return
	}
	c.refersToAll(field, Services, names)
}

// IsBare reports whether a name is all that a Gx gateway is told.
func (d *Definition) IsBare() bool {
	return len(d.Filters) == 0 && d.RatingGroup == nil && d.ServiceIdentifier == nil && d.Online == nil && d.Offline == nil
}

// Digest changes when the definition does. It is stored, and is zero for a
// service that is nothing but its name.
func (d *Definition) Digest() uint64 {
	text, _ := json.Marshal(d) // it has nothing that cannot be written
	if string(text) == "{}" {
		return 0
	}
	return xxhash.Sum64(text)
}

// Service returns a service, or nil, with the digest of its definition.
func (c *Catalog) Service(name string) (*Service, uint64) {
	return find[*Service](c, Services, name), c.digests[name]
}

// A Filter picks packets between the subscriber and the far end. What is left
// out matches all.
type Filter struct {
	Direction   Direction `json:"direction,omitempty" enum:"up,down,both"`
	Protocol    Protocol  `json:"protocol,omitempty"`
	Remote      Address   `json:"remote,omitzero"`
	RemotePorts Ports     `json:"remote_ports,omitempty"`
	LocalPorts  Ports     `json:"local_ports,omitempty"`
}

// Flow gives the filter as Gx has it: from the far end, whatever its direction
// (TS 29.212 §5.4.2).
func (f Filter) Flow() (description string, direction avp.FlowDirection) {
	remote := "any"
	if f.Remote.Prefix.IsValid() {
		remote = f.Remote.String()
	}
	description = fmt.Sprintf("permit out %s from %s %s to any %s", cmp.Or(f.Protocol, "ip"), remote, f.RemotePorts, f.LocalPorts)
	return strings.Join(strings.Fields(description), " "), directions[cmp.Or(f.Direction, "both")]
}

// A Direction is up, down or both.
type Direction string

var directions = map[Direction]avp.FlowDirection{"up": avp.FlowDirectionUplink, "down": avp.FlowDirectionDownlink, "both": avp.FlowDirectionBidirectional}

// ParseText lets a YAML file hold a direction.
func (d *Direction) ParseText(s string) error {
	*d = Direction(s)
	return yamlfile.OneOf(s, "up", "down", "both")
}

// A Protocol is an IP protocol's number in decimal.
type Protocol string

// ParseText lets a YAML file hold a protocol by name or number.
func (p *Protocol) ParseText(s string) error {
	names := map[string]string{"icmp": "1", "tcp": "6", "udp": "17", "sctp": "132"}
	number, err := strconv.ParseUint(cmp.Or(names[strings.ToLower(s)], s), 10, 8)
	if *p = Protocol(strconv.FormatUint(number, 10)); err != nil {
		return fmt.Errorf("%q is not a protocol; write tcp, udp, sctp, icmp or a number up to 255", s)
	}
	return nil
}

// Ports are a list of ports and ranges, such as 80,8000-8999.
type Ports string

// ParseText lets a YAML file hold ports.
func (p *Ports) ParseText(s string) error {
	var items []string
	for item := range strings.SplitSeq(strings.ReplaceAll(s, " ", ""), ",") {
		from, to, isRange := strings.Cut(item, "-")
		first, badFirst := strconv.ParseUint(from, 10, 16)
		last, badLast := strconv.ParseUint(to, 10, 16)
		if badFirst != nil || isRange && (badLast != nil || last < first) {
			return fmt.Errorf(`%q is not a list of ports, such as 443 or "80,8000-8999"`, s)
		}
		if item = strconv.FormatUint(first, 10); isRange {
			item += "-" + strconv.FormatUint(last, 10)
		}
		items = append(items, item)
	}
	*p = Ports(strings.Join(items, ","))
	return nil
}
