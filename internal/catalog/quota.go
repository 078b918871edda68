package catalog

import (
	"fmt"
	"maps"
	"net/netip"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/yamlfile"
)

// QuotaControl tells a client when to come back, and what to do when credit ends.
type QuotaControl struct {
	ValidityTime Seconds `json:"validity_time,omitempty" doc:"seconds"`
	HoldingTime  Seconds `json:"holding_time,omitempty" doc:"seconds"`
	// Threshold is the percentage of a grant that is left when the client asks again.
	Threshold uint8     `json:"threshold,omitempty"`
	Triggers  []Trigger `json:"triggers,omitempty"`
	// With neither Redirect nor a restriction, the service ends with the credit.
	Redirect        string   `json:"redirect,omitempty"`
	RestrictFilters []string `json:"restrict_filters,omitempty" doc:"IPFilterRules"`
	RestrictIDs     []string `json:"restrict_filter_ids,omitempty" doc:"names of filters on the gateway"`
}

func (q *QuotaControl) check(c *checker) {
	if q.Threshold >= 100 {
		c.problem("threshold", "threshold is a percentage, from 0 to 99")
	}
	c.redirect(q.Redirect)
	for _, rule := range q.RestrictFilters {
		if words := strings.Fields(rule); len(words) < 7 || words[0] != "permit" && words[0] != "deny" || words[3] != "from" {
			c.problem("restrict_filters", "%q is not a filter, such as permit out ip from 192.0.2.1 to any", rule)
		}
	}
}

func (c *checker) redirect(address string) {
	if _, ok := RedirectType(address); !ok && address != "" {
		c.problem("redirect", "redirect %q must be an http or https URL, a SIP URI or an IP address", address)
	}
}

// RedirectType tells what kind of address that is, if it is one.
func RedirectType(address string) (avp.RedirectAddressType, bool) {
	if ip, err := netip.ParseAddr(address); err == nil && ip.Is4() {
		return avp.RedirectAddressTypeIPv4, true
	} else if err == nil {
		return avp.RedirectAddressTypeIPv6, true
	}
	parsed, err := url.Parse(address)
	if err == nil && (parsed.Scheme == "sip" || parsed.Scheme == "sips") {
		return avp.RedirectAddressTypeSIPURI, true
	}
	return avp.RedirectAddressTypeURL, err == nil && parsed.Host != "" && (parsed.Scheme == "http" || parsed.Scheme == "https")
}

// FinalUnit is what the client must do when credit ends (RFC 8506 §5.6).
func (q *QuotaControl) FinalUnit() avp.FinalUnitIndication {
	final := avp.FinalUnitIndication{FinalUnitAction: avp.FinalUnitActionTerminate, RestrictionFilterRule: q.RestrictFilters, FilterID: q.RestrictIDs}
	if kind, ok := RedirectType(q.Redirect); ok {
		final.FinalUnitAction = avp.FinalUnitActionRedirect
		final.RedirectServer = diameter.Some(avp.RedirectServer{RedirectAddressType: kind, RedirectServerAddress: q.Redirect})
	} else if len(q.RestrictFilters)+len(q.RestrictIDs) > 0 {
		final.FinalUnitAction = avp.FinalUnitActionRestrictAccess
	}
	return final
}

// Seconds is a length of time, written as 10m or as a number of seconds.
type Seconds uint32

// ParseText lets a YAML file hold it.
func (s *Seconds) ParseText(text string) error {
	if _, err := strconv.ParseUint(text, 10, 32); err == nil {
		text += "s"
	}
	d, err := time.ParseDuration(text)
	if err != nil || d < 0 || d%time.Second != 0 || d > 366*day {
		return fmt.Errorf("%q is not whole seconds up to a year, such as 90s or 10m", text)
	}
	*s = Seconds(d / time.Second)
	return nil
}

// A Trigger is a change on which a client must report. It is a Trigger-Type.
type Trigger avp.TriggerType

var triggers = map[string]avp.TriggerType{
	"sgsn": avp.TriggerTypeSGSNAddress, "qos": avp.TriggerTypeQoS, "location": avp.TriggerTypeLocation,
	"rat": avp.TriggerTypeRAT, "time_zone": avp.TriggerTypeTimeZone,
}

// ParseText lets a YAML file hold a trigger by name or number.
func (t *Trigger) ParseText(s string) error {
	if number, err := strconv.ParseUint(s, 10, 32); err == nil {
		*t = Trigger(number)
		return nil
	}
	*t = Trigger(triggers[s])
	return yamlfile.OneOf(s, slices.Collect(maps.Keys(triggers))...)
}
