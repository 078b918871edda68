package bgf

import (
	"cmp"
	"math"
	"net/netip"
	"time"

	"github.com/tollgate/tollgate/h248"
	"github.com/tollgate/tollgate/internal/ia"
	"github.com/tollgate/tollgate/internal/relay"
)

// What holds where a controller gives a rate and no more. Both are meant to
// pass the jitter of a fixed network, and little else.
const (
	defaultTolerance = 150 * time.Millisecond
	leastBurst       = 1500
)

// A stream is what a termination has been told of one flow of media.
type stream struct {
	control       h248.LocalControl
	properties    properties
	local, remote *descriptor
	settings      relay.Settings
}

// isVoid reports whether the stream is as if it had never been named.
func (s *stream) isVoid() bool {
	return s.local == nil && s.remote == nil && len(s.control.Properties) == 0 && cmp.Or(s.control.Mode, h248.Inactive) == h248.Inactive
}

func (s *stream) describe(id uint16) h248.Stream {
	d := h248.Stream{ID: new(id), Control: new(s.control)}
	d.Control.Mode = cmp.Or(d.Control.Mode, h248.Inactive)
	if s.local != nil {
		d.Local = new(s.local.text)
	}
	if s.remote != nil {
		d.Remote = new(s.remote.text)
	}
	return d
}

// configure changes a copy of a stream. Each socket that it opens is in the
// copy's settings, even after a fault.
func (x *execution) configure(s *stream, given *h248.Stream, iface string, emergency bool) (fault *h248.Error) {
	if given.Control != nil {
		s.control = *given.Control
		if s.properties, fault = x.readProperties(s.control.Properties, iface); fault != nil {
			return fault
		}
	}
	if fault := checkStatistics(given.Statistics); fault != nil {
		return fault
	}
	if given.Remote != nil {
		if s.remote, fault = s.readRemote(*given.Remote); fault != nil {
			return fault
		}
	}
	if given.Local != nil {
		if fault := x.setLocal(s, *given.Local, iface, emergency); fault != nil {
			return fault
		}
	}
	for _, step := range []func(*stream) *h248.Error{x.setRTCP, x.setSenders, x.setRemote, (*stream).setPolicing} {
		if fault := step(s); fault != nil {
			return fault
		}
	}
	mode := s.control.Mode
	s.settings.Receives, s.settings.Sends = mode == h248.SendReceive || mode == h248.ReceiveOnly, mode == h248.SendReceive || mode == h248.SendOnly
	s.settings.Loopback, s.settings.DSCP = mode == h248.Loopback, s.properties.dscp
	s.setFilters()
	return nil
}

func (x *execution) setRTCP(s *stream) (fault *h248.Error) {
	sockets := &s.settings.Sockets
	switch {
	case s.local == nil || !s.properties.withRTCP:
		sockets[relay.RTCP] = nil
	case sockets[relay.RTCP] == nil || sockets[relay.RTCP].Address != s.local.addresses[relay.RTCP]:
		sockets[relay.RTCP] = nil
		if at := s.local.addresses; at[relay.RTCP] != at[relay.RTP] { // or else they share a port
			sockets[relay.RTCP], fault = x.ports.claim(at[relay.RTCP], sockets[relay.RTP].Use)
		}
	}
	return fault
}

// setSenders opens the sockets of a forced source address or port.
func (x *execution) setSenders(s *stream) (fault *h248.Error) {
	p := &s.properties
	for kind, receiver := range s.settings.Sockets {
		sender := &s.settings.Senders[kind]
		if receiver == nil {
			*sender = nil
			continue
		}
		ip, port := receiver.Address.Addr(), receiver.Address.Port()
		if p.forceAddress {
			ip = p.forcedAddress
		}
		if p.forcePort {
			port = p.forcedPort + uint16(kind)
		}
		switch source := netip.AddrPortFrom(ip, port); {
		case source == receiver.Address:
			*sender = nil
		case *sender != nil && (*sender).Address == source:
		case ip.Is4() != receiver.Address.Addr().Is4():
			return h248.Errorf(h248.ConflictingValues, "%s is of another IP version than Local", ia.ForcedAddress)
		case x.barred(receiver.Address, source):
			return h248.Errorf(h248.UnsupportedValue, "%v cannot be a forced source", source)
		default:
			if *sender, fault = x.ports.claim(source, relay.Disguise); fault != nil {
				return fault
			}
		}
	}
	return nil
}

func (x *execution) setRemote(s *stream) *h248.Error {
	s.settings.Remote, s.settings.Hairpin = [2]netip.AddrPort{}, false
	if s.remote == nil || s.remote.addresses[relay.RTP].Addr().IsUnspecified() || s.remote.addresses[relay.RTP].Port() == 0 {
		return nil
	}
	for kind, to := range s.remote.addresses {
		from := s.settings.Sockets[kind]
		switch {
		case from == nil:
		case from.Address.Addr().Is4() != to.Addr().Is4():
			return h248.Errorf(h248.ConflictingValues, "Remote %v is of another IP version than Local %v", to, from.Address)
		// A disguised packet would not be known when it comes back in.
		case x.isMediaPort(to) && x.Hairpin && from.Use == relay.Own && s.settings.Senders[kind] == nil:
			s.settings.Hairpin = true
		case x.isMediaPort(to):
			return h248.Errorf(h248.UnsupportedValue, "Remote %v is this gateway's own port; calls between its own contexts need bgf.hairpin", to)
		case x.barred(from.Address, to):
			return h248.Errorf(h248.UnsupportedValue, "media may not be sent to %v", to)
		}
		s.settings.Remote[kind] = to
	}
	return nil
}

// setFilters takes Remote's address and port where none is given.
func (s *stream) setFilters() {
	p := &s.properties
	for kind, remote := range s.settings.Remote {
		f := relay.Filter{ByAddress: p.filterAddress, ByPort: p.filterPort, Prefix: p.sourceMask, Port: remote.Port()}
		if !f.Prefix.IsValid() {
			f.Prefix = netip.PrefixFrom(remote.Addr(), remote.Addr().BitLen())
		}
		if p.sourcePort != 0 && (kind == int(relay.RTP) || p.sourcePort != s.settings.Remote[relay.RTP].Port()) {
			f.Port = p.sourcePort + uint16(kind)
		}
		s.settings.Filters[kind] = f
	}
}

// setPolicing takes the peak rate from Local's b=AS where no rate is given.
func (s *stream) setPolicing() *h248.Error {
	p, limits := &s.properties, &s.settings.Policing
	if *limits = (relay.Policing{}); !p.police {
		return nil
	}
	peak := p.peak
	if peak == nil && p.sustained == nil && s.local != nil {
		kbits, given, _ := append(s.local.media.Lines.Starting("b="), s.local.session...).Bandwidth("AS")
		if !given {
			return h248.Errorf(h248.MissingInformation, "%s needs %s, %s or b=AS in Local", ia.Police, ia.PeakRate, ia.SustainedRate)
		}
		peak = new(uint32(min(uint64(kbits)*1000/8, math.MaxUint32)))
	}
	if peak != nil {
		limits.ByPeak, limits.Peak, limits.Tolerance = true, *peak, defaultTolerance
	}
	if p.variation != nil {
		limits.Tolerance = time.Duration(*p.variation) * time.Microsecond / 10
	}
	// A burst with no sustained rate is one above the peak.
	if rate := cmp.Or(p.sustained, peak); p.sustained != nil || p.burst != nil && rate != nil {
		usual := max(uint32(time.Duration(*rate)*defaultTolerance/time.Second), leastBurst)
		limits.BySustained, limits.Sustained, limits.Burst = true, *rate, *cmp.Or(p.burst, &usual)
		// With one rate and no tolerance of its own, the burst alone says how uneven it may be.
		limits.ByPeak = limits.ByPeak && (limits.Peak != limits.Sustained || p.variation != nil)
	}
	return nil
}
