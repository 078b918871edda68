package h248

import (
	"cmp"
	"slices"
	"strings"
)

// isTimestamp reports whether a name is eight digits, a t and eight more.
func isTimestamp(name string) bool {
	const half, digits = 8, "0123456789"
	return len(name) == 2*half+1 && strings.Trim(name, digits) == "t" && name[half] == 't'
}

// distinct refuses a list that has a name twice, but for streams.
func (p *parser) distinct(items []Item, code Code) {
	if len(items) < 2 {
		return
	}
	seen := map[string]bool{}
	for _, item := range items {
		name := cmp.Or(string(tokenOf(item.Name)), item.Name)
		if seen[name] && name != string(tokenStream) {
			p.failWith(code, "%.40s is given twice", name)
		}
		seen[name] = true
	}
}

// withRoom sizes a new list for as many as the items from which it is made.
func withRoom[T any](list []T, items []Item) []T {
	if list == nil {
		return make([]T, 0, len(items))
	}
	return list
}

func (p *parser) descriptor(c *Command, item Item) {
	// In the reply to an audit, a bare name stands for an empty descriptor.
	switch token, filled := tokenOf(item.Name), len(item.Items) > 0; {
	case token == tokenMedia && filled:
		c.Media = p.media(item.Items)
	case token == tokenEvents:
		c.Events = p.events(item)
	case token == tokenObserved && filled:
		c.Observed = p.events(item)
	case token == tokenSignals:
		c.Signals = new(Signals)
		for _, signal := range item.Items {
			if signal.Is(tokenSignalList) {
				c.Signals.Other = append(c.Signals.Other, signal.clone())
			} else {
				c.Signals.List = append(c.Signals.List, p.event(signal))
			}
		}
	case token == tokenAudit:
		c.Audit = audit(item.Items)
	case token == tokenStatistics && filled:
		c.Statistics = cloneItems(item.Items)
	case token == tokenPackages && filled:
		for _, name := range item.Items {
			c.Packages = append(c.Packages, name.Name)
		}
	case token == tokenServices:
		c.Services = p.services(item.Items)
	case token == tokenError:
		c.Error = p.error(item)
	default:
		c.Other = append(c.Other, item.clone())
	}
}

func (p *parser) media(items []Item) *Media {
	var m Media
	alone := make([]Item, 0, 4)
	p.distinct(items, DescriptorTwice)
	for _, item := range items {
		switch tokenOf(item.Name) {
		case tokenState:
			m.State = cloneItems(item.Items)
		case tokenStream:
			s := p.stream(item.Items)
			s.ID = new(uint16(p.number(item.Value, 16, "a stream id")))
			m.Streams = append(m.Streams, s)
		default:
			alone = append(alone, item)
		}
	}
	if len(alone) > 0 {
		m.Streams = append(m.Streams, p.stream(alone))
	}
	seen := map[uint16]bool{}
	for _, s := range m.Streams {
		if seen[s.Number()] {
			p.failWith(DescriptorTwice, "stream %d is given twice", s.Number())
		}
		seen[s.Number()] = true
	}
	return &m
}

func (p *parser) stream(items []Item) (s Stream) {
	p.distinct(items, DescriptorTwice)
	for _, item := range items {
		switch token := tokenOf(item.Name); {
		case token == tokenControl:
			s.Control = p.control(item.Items)
		case token == tokenLocal && item.Octets != nil:
			s.Local = item.Octets
		case token == tokenRemote && item.Octets != nil:
			s.Remote = item.Octets
		case token == tokenStatistics:
			s.Statistics = cloneItems(item.Items)
		default:
			p.fail("'%.40s' may not stand in a stream", item.Name)
		}
	}
	return s
}

func (p *parser) control(items []Item) *LocalControl {
	var c LocalControl
	p.distinct(items, PropertyTwice)
	for _, item := range items {
		switch tokenOf(item.Name) {
		case tokenMode:
			if c.Mode = tokenOf(string(item.Value)); !slices.Contains([]Token{Inactive, SendOnly, ReceiveOnly, SendReceive, Loopback}, c.Mode) {
				p.failWith(UnsupportedMode, "'%.40s' is not a mode", item.Value)
			}
		case tokenReserveValue:
			c.ReserveValue = p.flag(item)
		case tokenReserveGroup:
			c.ReserveGroup = p.flag(item)
		default:
			c.Properties = append(withRoom(c.Properties, items), item.clone())
		}
	}
	return &c
}

func (p *parser) flag(item Item) *bool {
	on, ok := item.Value.Bool()
	if !ok {
		p.fail("%s must be ON or OFF", tokenOf(item.Name))
	}
	return &on
}

func (p *parser) events(item Item) *Events {
	var e Events
	switch {
	case len(item.Items) == 0:
	case item.Value == "*":
		e.RequestID = AllRequests
	default:
		e.RequestID = uint32(p.number(item.Value, 32, "a request id"))
	}
	for _, event := range item.Items {
		e.List = append(withRoom(e.List, item.Items), p.event(event))
	}
	return &e
}

func (p *parser) event(item Item) Event {
	e := Event{Name: item.Name}
	if when, name, timed := strings.Cut(item.Name, ":"); timed && isTimestamp(when) {
		e.Time, e.Name = Timestamp(strings.ToUpper(when)), name
	}
	if !strings.Contains(e.Name, "/") || strings.ContainsAny(e.Name, `:"`) || item.Value != "" {
		p.fail("'%.40s' is not an event or a signal of a package", item.Name)
	}
	for _, parameter := range item.Items {
		switch token := tokenOf(parameter.Name); {
		case token == tokenStream:
			e.Stream = new(uint16(p.number(parameter.Value, 16, "a stream id")))
		case token == tokenKeepActive && parameter.Value == "":
			e.KeepActive = true
		default:
			e.Parameters = append(withRoom(e.Parameters, item.Items), parameter.clone())
		}
	}
	return e
}

type auditFlag struct {
	token Token
	asked *bool
}

func (a *Audit) flags() []auditFlag {
	return []auditFlag{{tokenMedia, &a.Media}, {tokenEvents, &a.Events}, {tokenSignals, &a.Signals}, {tokenStatistics, &a.Statistics}, {tokenPackages, &a.Packages}}
}

func audit(items []Item) *Audit {
	a := new(Audit)
	flags := a.flags()
	for _, item := range items {
		if i := slices.IndexFunc(flags, func(f auditFlag) bool { return item.Is(f.token) }); i >= 0 && item.Items == nil && item.Value == "" {
			*flags[i].asked = true
		} else {
			a.Other = append(a.Other, item.clone())
		}
	}
	return a
}

func (p *parser) services(items []Item) *Services {
	var s Services
	for _, item := range items {
		method := tokenOf(string(item.Value))
		switch token := tokenOf(item.Name); {
		case token == tokenMethod && slices.Contains([]Token{Restart, Forced, Graceful, Disconnected, HandOff, Failover}, method):
			s.Method = method
		case token == tokenReason:
			s.Reason = item.Value.Text()
		case token == tokenDelay:
			s.Delay = new(uint32(p.number(item.Value, 32, "a delay")))
		case token == tokenAddress && item.Items == nil:
			s.Address = string(item.Value)
		case token == tokenMGCToTry && item.Items == nil:
			s.MGCToTry = string(item.Value)
		case token == tokenProfile:
			s.Profile = string(item.Value)
		case token == tokenVersion:
			s.Version = int(p.number(item.Value, 8, "a version"))
		case isTimestamp(item.Name):
			s.Time = Timestamp(strings.ToUpper(item.Name))
		default:
			s.Other = append(s.Other, item.clone())
		}
	}
	return &s
}
