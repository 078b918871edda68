package relay

import (
	"net/netip"
	"time"
)

// Settings say what an end does. The zero value holds nothing and passes nothing.
type Settings struct {
	// Sockets receive. They also send, unless there are Senders.
	Sockets, Senders [2]*Socket
	Remote           [2]netip.AddrPort
	// Receives and Sends are the gates. RTCP passes shut ones at its share of the rate, to keep a call on hold alive.
	Receives, Sends bool
	// Loopback sends back what comes in.
	Loopback bool
	// Hairpin says that Remote is one of the gateway's own ports. Nothing that
	// came from one goes there, so no packet can circle.
	Hairpin bool
	// Filters are for what comes in.
	Filters  [2]Filter
	Policing Policing
	// DSCP marks what goes out.
	DSCP uint8
	// Transcoder converts what comes in, if it is not nil.
	Transcoder *Transcoder
}

// A Filter says which sources pass. One that is on and names none lets none pass.
type Filter struct {
	ByAddress, ByPort bool
	Prefix            netip.Prefix
	Port              uint16
}

func (f *Filter) passes(from netip.AddrPort) bool {
	return (!f.ByAddress || f.Prefix.Contains(from.Addr())) && (!f.ByPort || f.Port == from.Port())
}

// An End is one termination's side of a stream.
type End struct {
	worker   *worker
	opposite *End
	settings Settings
	flows    [2]flow
	// trickle is for RTCP through a shut gate.
	policer, trickle policer
	counts           Counts
	// lastIn and lastOut count from the worker's epoch.
	lastIn, lastOut time.Duration
	failure         error
}

// Counts are of RTP packets and their payload, but for Filtered, which has RTCP too.
type Counts struct{ PacketsIn, OctetsIn, PacketsOut, OctetsOut, Filtered uint64 }

// Plus adds counts.
func (c Counts) Plus(d Counts) Counts {
	return Counts{c.PacketsIn + d.PacketsIn, c.OctetsIn + d.OctetsIn, c.PacketsOut + d.PacketsOut, c.OctetsOut + d.OctetsOut, c.Filtered + d.Filtered}
}

// Set changes an end between two packets. Sockets that it no longer names may
// be closed afterwards. If the kernel will not watch or mark one, that shows as
// the end's failure.
func (e *End) Set(s Settings) {
	w := e.worker
	w.mu.Lock()
	defer w.mu.Unlock()
	note := func(err error) {
		if err != nil {
			e.failure = err
		}
	}
	for kind, socket := range s.Sockets {
		if old := e.settings.Sockets[kind]; old != socket && old != nil {
			w.unwatch(old)
			if f := &e.flows[kind]; f.Latched.IsValid() { // the peer must find the new one
				f.Latch = Latch{Waiting: true}
			}
		}
		if socket != nil && socket != e.settings.Sockets[kind] {
			note(w.watch(socket, &e.flows[kind]))
		}
		for _, out := range [...]*Socket{socket, s.Senders[kind]} {
			if out != nil && out.dscp != s.DSCP {
				out.dscp = s.DSCP
				note(out.mark())
			}
		}
	}
	if s.Policing != e.settings.Policing {
		e.policer = policer{}
	}
	e.settings = s
}

// Clear makes an end as new, and returns what it had counted.
func (e *End) Clear() (counts Counts) {
	e.Set(Settings{})
	e.worker.mu.Lock()
	defer e.worker.mu.Unlock()
	counts, e.counts, e.failure = e.counts, Counts{}, nil
	e.flows[RTP].Latch, e.flows[RTCP].Latch = Latch{}, Latch{}
	return counts
}

// Latching sets the state of both flows' latches, by a function of the old one.
func (e *End) Latching(change func(Kind, Latch) Latch) {
	e.worker.mu.Lock()
	defer e.worker.mu.Unlock()
	for i := range e.flows {
		e.flows[i].Latch = change(Kind(i), e.flows[i].Latch)
	}
}

// A Report is an end's state.
type Report struct {
	Counts
	Latches [2]Latch
	// LastIn and LastOut are before the end was made if there has been no packet.
	LastIn, LastOut time.Time
	// Failure is why the last packet could not be sent.
	Failure error
}

// Report returns the state.
func (e *End) Report() Report {
	w := e.worker
	w.mu.Lock()
	defer w.mu.Unlock()
	return Report{e.counts, [2]Latch{e.flows[RTP].Latch, e.flows[RTCP].Latch}, w.epoch.Add(e.lastIn), w.epoch.Add(e.lastOut), e.failure}
}
