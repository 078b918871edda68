package bgf

import (
	"fmt"
	"net/netip"
	"slices"

	"github.com/tollgate/tollgate/h248"
	"github.com/tollgate/tollgate/internal/relay"
	"github.com/tollgate/tollgate/internal/sdp"
)

const (
	choose = "$"
	// maxDescriptor bounds what a stream keeps.
	maxDescriptor = 8192
)

// A descriptor is the one alternative of a Local or a Remote that is in use.
type descriptor struct {
	text      string
	session   sdp.Lines
	media     sdp.Media
	addresses [2]netip.AddrPort
}

// alternatives returns none for an empty descriptor.
func (s *stream) alternatives(text string) ([]sdp.Description, *h248.Error) {
	list, err := sdp.Parse(text)
	switch {
	case len(text) > maxDescriptor:
		return nil, h248.Errorf(h248.InsufficientResources, "a descriptor has at most %d octets", maxDescriptor)
	case err != nil:
		return nil, h248.Errorf(h248.InvalidSDP, "%v", err)
	case slices.ContainsFunc(list, func(d sdp.Description) bool { return len(d.Media) != 1 }):
		return nil, h248.Errorf(h248.InvalidSDP, "each session description needs exactly one m= line")
	case len(list) > 1 && s.control.ReserveGroup != nil && *s.control.ReserveGroup:
		return nil, h248.Errorf(h248.InsufficientResources, "only one alternative can be reserved")
	}
	return list, nil
}

func checkTransport(m *sdp.Media) *h248.Error {
	if m.IsTCP() || slices.Contains(m.Formats, choose) {
		return h248.Errorf(h248.UnsupportedMedia, "only given formats over UDP are relayed, not %s %v", m.Protocol, m.Formats)
	}
	return nil
}

func (s *stream) readRemote(text string) (*descriptor, *h248.Error) {
	list, fault := s.alternatives(text)
	if len(list) == 0 {
		return nil, fault
	}
	d := &descriptor{text: list[0].String(), media: list[0].Media[0]}
	var err error
	if d.addresses[relay.RTP], d.addresses[relay.RTCP], err = list[0].Addresses(&d.media); err != nil {
		return nil, h248.Errorf(h248.InvalidSDP, "Remote: %v", err)
	}
	return d, checkTransport(&d.media)
}

// setLocal takes the first alternative that can be had.
func (x *execution) setLocal(s *stream, text, iface string, emergency bool) *h248.Error {
	list, first := s.alternatives(text)
	if len(list) == 0 || list[0].Media[0].Port == "0" {
		s.local, s.settings.Sockets = nil, [2]*relay.Socket{}
		return first
	}
	for i := range list {
		fault := x.bind(s, &list[i], iface, emergency)
		if fault == nil {
			return nil
		}
		if first == nil || first.Code == h248.UnsupportedValue {
			first = fault
		}
	}
	return first
}

// localAddress reads c=, where $ stands for the interface's address of that version.
func (g *Gateway) localAddress(d *sdp.Description, iface string) (ip netip.Addr, use relay.Use, fault *h248.Error) {
	family, text, err := d.ConnectionOf(&d.Media[0])
	own := g.Interfaces[iface]
	if err == nil && text == choose {
		if i := slices.IndexFunc(own, func(a netip.Addr) bool {
			return family == choose || a.Is4() && family == "IP4" || a.Is6() && family == "IP6"
		}); i >= 0 {
			return own[i], relay.Own, nil
		}
		return ip, use, h248.Errorf(h248.UnsupportedValue, "interface %s has no %s address", iface, family)
	}
	if err == nil {
		ip, err = sdp.ParseAddress(text)
	}
	switch {
	case err != nil:
		return ip, use, h248.Errorf(h248.InvalidSDP, "Local: %v", err)
	case slices.Contains(own, ip):
		return ip, relay.Own, nil
	case !ip.IsGlobalUnicast() || isOfThisMachine(ip):
		return ip, use, h248.Errorf(h248.UnsupportedValue, "Local %v is neither on interface %s nor another host's", ip, iface)
	}
	return ip, relay.Foreign, nil
}

// bind opens a Local's port. With $, a port that the stream has already stays.
func (x *execution) bind(s *stream, d *sdp.Description, iface string, emergency bool) *h248.Error {
	m, sockets := d.Media[0], s.settings.Sockets
	ip, use, fault := x.localAddress(d, iface)
	if fault != nil {
		return fault
	}
	if fault := checkTransport(&m); fault != nil {
		return fault
	}
	held, chosen := sockets[relay.RTP], m.Port == choose
	if chosen {
		m.Port = "0"
	}
	m.Lines = append(sdp.Lines{"c=" + sdp.Connection(ip)}, m.Lines.Without("c=")...)
	rtp, rtcp, err := d.Addresses(&m)
	switch own := use == relay.Own; {
	case err != nil:
		return h248.Errorf(h248.InvalidSDP, "Local: %v", err)
	case own && (rtp.Port()%2 != 0 || rtcp != netip.AddrPortFrom(ip, rtp.Port()+1)), !own && (chosen || rtcp.Addr() != ip):
		return h248.Errorf(h248.UnsupportedValue, "Local must have an even port with RTCP on the next, or be another host's address and port")
	case held != nil && (held.Address == rtp || chosen && held.Address.Addr() == ip):
	case chosen:
		sockets, fault = x.ports.choose(ip, s.properties.withRTCP, emergency)
	default:
		sockets[relay.RTP], fault = x.ports.claim(rtp, use)
	}
	if fault != nil {
		return fault
	}
	if rtp = sockets[relay.RTP].Address; use == relay.Own {
		rtcp = netip.AddrPortFrom(ip, rtp.Port()+1)
	}
	m.Port, m.Lines = fmt.Sprint(rtp.Port()), m.Lines[1:]
	filled := sdp.Description{Media: []sdp.Media{m}, Lines: slices.Concat(
		sdp.Lines{"v=0", "o=- 0 0 " + sdp.Connection(ip), "s=-", "c=" + sdp.Connection(ip)}, d.Lines.Starting("b="), sdp.Lines{"t=0 0"}, d.Lines.Starting("a="))}
	s.settings.Sockets, s.local = sockets, &descriptor{text: filled.String(), session: filled.Lines, media: m, addresses: [2]netip.AddrPort{rtp, rtcp}}
	return nil
}
