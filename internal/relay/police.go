package relay

import "time"

// Policing limits what comes in, RTP and RTCP together. Sizes count from the IP
// header up, and rates are in octets a second (H.248.53).
type Policing struct {
	ByPeak bool
	Peak   uint32
	// Tolerance is how early a packet may be for the peak rate.
	Tolerance time.Duration

	BySustained bool
	Sustained   uint32
	Burst       uint32
}

// rtcpShare is a twentieth of the rate (RFC 3550 §6.2), with room for reports that come together.
func (p *Policing) rtcpShare() Policing {
	return Policing{ByPeak: p.ByPeak || p.BySustained, Peak: (max(p.Peak, p.Sustained) + 19) / 20, Tolerance: time.Second}
}

// A policer is two leaky buckets, each kept as the time at which it will be empty.
type policer struct{ peak, sustained time.Duration }

// admits charges both buckets or neither.
func (p *policer) admits(limits *Policing, size int, now time.Duration) bool {
	next := *p
	if limits.ByPeak {
		// Any one packet fits, so that a low rate does not bar a large packet for good.
		if limits.Peak == 0 || p.peak-now > limits.Tolerance {
			return false
		}
		next.peak = max(p.peak, now) + drainTime(uint32(size), limits.Peak)
	}
	if limits.BySustained {
		if limits.Sustained == 0 {
			return false
		}
		if next.sustained = max(p.sustained, now) + drainTime(uint32(size), limits.Sustained); next.sustained-now > drainTime(limits.Burst, limits.Sustained) {
			return false
		}
	}
	*p = next
	return true
}

func drainTime(octets, rate uint32) time.Duration {
	return time.Duration(octets) * time.Second / time.Duration(rate)
}
