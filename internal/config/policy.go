package config

import (
	"time"

	"github.com/tollgate/tollgate/internal/juniper"
)

// Policy tunes the sessions of subscribers on routers.
type Policy struct {
	// AnswerTimeout is how long a router has to answer. The other waits are multiples of it.
	AnswerTimeout time.Duration `json:"answer_timeout"`
}

// DefaultPolicy has the values of the keys that are left out.
func DefaultPolicy() Policy { return Policy{AnswerTimeout: 10 * time.Second} }

// Juniper holds what no public source confirms.
type Juniper struct {
	Corrections     map[string]uint32 `json:"numbers"`
	PoliciesPerPush uint8             `json:"policies_per_push"`
	DiscoveryPage   uint16            `json:"discovery_page"`
	// InterimInterval is how often a router reports a service's octets.
	InterimInterval time.Duration `json:"interim_interval"`

	Numbers juniper.Numbers `json:"-"`
}

// DefaultJuniper has the values of the keys that are left out.
func DefaultJuniper() Juniper {
	return Juniper{PoliciesPerPush: 3, DiscoveryPage: 100, InterimInterval: 10 * time.Minute}
}

func (c checker) policy() {
	j := &c.Juniper
	c.require(c.Policy.AnswerTimeout >= 100*time.Millisecond && c.Policy.AnswerTimeout <= time.Hour, "policy.answer_timeout", "it must be from 100ms to 1h")
	c.require(j.PoliciesPerPush >= 1, "juniper.policies_per_push", "it must be at least 1")
	c.require(j.DiscoveryPage >= 1, "juniper.discovery_page", "it must be at least 1")
	c.require(j.InterimInterval >= 10*time.Minute && j.InterimInterval <= 24*time.Hour, "juniper.interim_interval", "routers take 10m to 24h")
	var err error
	j.Numbers, err = juniper.Correct(j.Corrections)
	c.require(err == nil, "juniper.numbers", "%v", err)
}
