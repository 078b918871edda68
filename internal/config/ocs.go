package config

import (
	"time"

	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/yamlfile"
)

// NoCurrency is the ISO 4217 code for amounts in no stated currency.
const NoCurrency = 999

// OCS tunes online charging.
type OCS struct {
	// Currency is an ISO 4217 number.
	Currency uint16 `json:"currency"`
	// ValidityTime is for tariffs that name none.
	ValidityTime time.Duration `json:"validity_time"`
	// Supervision is how long a session may be silent (Tcc).
	Supervision time.Duration `json:"supervision"`
	// Overuse is how many times its grant a report is debited up to.
	Overuse          uint8           `json:"overuse"`
	TariffTimeChange bool            `json:"tariff_time_change"`
	FailureHandling  FailureHandling `json:"failure_handling"`
	SessionFailover  bool            `json:"session_failover"`
	RetentionDays    uint16          `json:"retention_days"`
}

// DefaultOCS has the values of the keys that are left out.
func DefaultOCS() OCS {
	return OCS{Currency: NoCurrency, ValidityTime: 30 * time.Minute, Overuse: 2, TariffTimeChange: true, RetentionDays: 400}
}

// FailureHandling is what a client is to do when it cannot reach the OCS.
type FailureHandling avp.CreditControlFailureHandling

// ParseText lets a YAML file hold it.
func (h *FailureHandling) ParseText(s string) error {
	*h = FailureHandling(map[string]avp.CreditControlFailureHandling{
		"continue": avp.CreditControlFailureHandlingContinue, "retry_and_terminate": avp.CreditControlFailureHandlingRetryAndTerminate,
	}[s])
	return yamlfile.OneOf(s, "terminate", "continue", "retry_and_terminate")
}

func (c checker) ocs() {
	o := &c.OCS
	c.require(o.Currency >= 1 && o.Currency <= NoCurrency, "ocs.currency", "write its ISO 4217 number, such as 978 for the euro")
	c.require(o.ValidityTime >= time.Second && o.ValidityTime <= longestLifetime, "ocs.validity_time", "it must be from 1s to %v", longestLifetime)
	c.require(o.Supervision > o.ValidityTime && o.Supervision <= 2*longestLifetime, "ocs.supervision", "it must be longer than validity_time, which is %v", o.ValidityTime)
	c.require(o.Overuse >= 1, "ocs.overuse", "it must be at least 1")
	c.require(o.RetentionDays >= 1, "ocs.retention_days", "it must be at least 1")
}
