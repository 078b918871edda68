package relay

import (
	"cmp"
	"errors"
	"net/netip"
	"syscall"
	"time"

	"github.com/tollgate/tollgate/internal/sdp"
)

const (
	rtpVersion = 2
	rtpHeader  = 12
	// maxDatagram is the most that UDP can carry, so none is ever cut.
	maxDatagram = 1<<16 - 1
)

// A flow is the packets of one port.
type flow struct {
	end  *End
	kind Kind
	Latch
}

// A Latch learns where a peer behind a NAT really is (H.248.37). Once it has,
// packets go there, and those from anywhere else are dropped.
type Latch struct {
	Latched netip.AddrPort
	// Waiting is for the next source; with Again, for one other than Latched.
	Waiting, Again bool
}

// take handles a packet that has come in. The worker's lock is held.
func (f *flow) take(packet []byte, from netip.AddrPort, now time.Duration) {
	e, totals := f.end, &f.end.worker.totals
	s, out := &e.settings, e.opposite
	if !s.Filters[f.kind].passes(from) || !f.latches(from) {
		e.counts.Filtered++
		totals.Filtered++
		return
	}
	if e.lastIn = now; s.Loopback {
		out = e
	}
	if f.kind == RTP && (s.Loopback || s.Receives) {
		e.counts.PacketsIn++
		e.counts.OctetsIn += payloadSize(packet)
	}
	size := len(packet) + sdp.Headers(from.Addr().Is6())
	switch shut := !s.Loopback && (!s.Receives || !out.settings.Sends); {
	case shut && (!isRTCP(packet) || !e.trickle.admits(new(s.Policing.rtcpShare()), size, now)):
		totals.Gated++
	case out.settings.Hairpin && e.worker.barred(s.Sockets[f.kind].Address, from):
		totals.Undeliverable++
	case !e.policer.admits(&s.Policing, size, now):
		totals.Policed++
	case f.kind == RTP && s.Transcoder != nil && !s.Loopback:
		if !s.Transcoder.convert(packet, &out.flows[RTP], now) {
			totals.Undeliverable++
		}
	default:
		out.flows[f.kind].send(packet, now)
	}
}

// latches learns a source if one is awaited, and reports whether this one may pass.
func (f *flow) latches(from netip.AddrPort) bool {
	if !f.Waiting || f.Again && from == f.Latched {
		return !f.Latched.IsValid() || from == f.Latched
	}
	e := f.end
	rtp, rtcp := &e.flows[RTP], &e.flows[RTCP]
	// A phone may send no RTCP for a long time, in which a stranger must not claim it.
	if f == rtcp && !rtp.Waiting && rtp.Latched.IsValid() && rtp.Latched.Addr() != from.Addr() ||
		e.worker.barred(e.settings.Sockets[f.kind].Address, from) {
		return false
	}
	f.Latch = Latch{Latched: from}
	if f == rtp && rtcp.Latched.IsValid() && rtcp.Latched.Addr() != from.Addr() {
		rtcp.Latch = Latch{Waiting: true}
	}
	return true
}

func (f *flow) send(packet []byte, now time.Duration) {
	e, totals := f.end, &f.end.worker.totals
	socket, to := cmp.Or(e.settings.Senders[f.kind], e.settings.Sockets[f.kind]), cmp.Or(f.Latched, e.settings.Remote[f.kind])
	if socket == nil || !to.IsValid() {
		totals.Undeliverable++
		return
	}
	if err := socket.send(packet, to); err != nil {
		// A full queue or a giant is one packet's bad luck, and no fault of the path.
		if totals.Undeliverable++; !errors.Is(err, syscall.EAGAIN) && !errors.Is(err, syscall.ENOBUFS) && !errors.Is(err, syscall.EMSGSIZE) && f.kind == RTP {
			e.failure = err
		}
		return
	}
	totals.Relayed++
	if e.lastOut = now; f.kind == RTP {
		e.failure = nil
		e.counts.PacketsOut++
		e.counts.OctetsOut += payloadSize(packet)
	}
}

// isRTCP goes by the packet type, so it holds on a shared port too (RFC 5761 §4).
func isRTCP(packet []byte) bool {
	return len(packet) >= 8 && packet[0]>>6 == rtpVersion && packet[1] >= 192 && packet[1] <= 223
}

// payloadSize leaves out RTP's fixed header, if the packet seems to have one.
func payloadSize(packet []byte) uint64 {
	if len(packet) >= rtpHeader && packet[0]>>6 == rtpVersion {
		return uint64(len(packet) - rtpHeader)
	}
	return uint64(len(packet))
}
