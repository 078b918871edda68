package catalog

import "github.com/tollgate/tollgate/internal/yamlfile"

const (
	maxDSCP = 63
	// maxDelayVariation is ten seconds, which is far beyond any jitter.
	maxDelayVariation = 10_000_000
	// leastBurst is an Ethernet packet, which a smaller bucket would never pass.
	leastBurst = 1500
)

// A Source is a part of a packet's origin.
type Source string

// The parts. The port never counts without its address.
const (
	SourceAddress Source = "address"
	SourcePort    Source = "port"
)

// ParseText lets a YAML file hold a part.
func (s *Source) ParseText(text string) error {
	*s = Source(text)
	return yamlfile.OneOf(text, string(SourceAddress), string(SourcePort))
}

// A TransportClass says how a border gateway treats the packets of a Transport-Class.
type TransportClass struct {
	Class uint32 `json:"class" need:"true"`
	DSCP  uint8  `json:"dscp" need:"true"`
	// Police, if false, lets a stream exceed what it was granted.
	Police *bool `json:"police,omitempty"`
	// SustainedPercent is the share of the peak rate that a variable rate may keep up.
	SustainedPercent uint8 `json:"sustained_percent,omitempty"`
}

// Key implements [Entry].
func (t *TransportClass) Key() string { return decimal(t.Class) }

func (t *TransportClass) check(c *checker) {
	if t.DSCP > maxDSCP {
		c.problem("dscp", "dscp must be from 0 to %d", maxDSCP)
	}
	if t.SustainedPercent > 100 {
		c.problem("sustained_percent", "sustained_percent must be from 1 to 100")
	}
}

// TransportClass returns a transport class, or nil.
func (c *Catalog) TransportClass(class uint32) *TransportClass {
	return find[*TransportClass](c, TransportClasses, decimal(class))
}

// A ReservationClass says how bursty the streams of a Reservation-Class may be.
type ReservationClass struct {
	Class          uint32 `json:"class" need:"true"`
	BurstOctets    uint32 `json:"burst_octets,omitempty" doc:"above the sustained rate"`
	DelayVariation uint32 `json:"delay_variation_us,omitempty" doc:"how early a packet may be for the peak rate"`
}

// Key implements [Entry].
func (r *ReservationClass) Key() string { return decimal(r.Class) }

func (r *ReservationClass) check(c *checker) {
	if r.BurstOctets != 0 && r.BurstOctets < leastBurst {
		c.problem("burst_octets", "burst_octets must be at least %d, to hold one packet", leastBurst)
	}
	if r.DelayVariation > maxDelayVariation {
		c.problem("delay_variation_us", "delay_variation_us is in microseconds, and must be at most %d", maxDelayVariation)
	}
}

// ReservationClass returns a reservation class, or nil.
func (c *Catalog) ReservationClass(class uint32) *ReservationClass {
	return find[*ReservationClass](c, ReservationClasses, decimal(class))
}
