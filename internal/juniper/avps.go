package juniper

import (
	"maps"
	"net/netip"
	"slices"
	"strconv"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
)

// Spoken reports whether a message has an AVP of Juniper's at its top level.
// Those of its wireline Gx do not count, since that is 3GPP's in all else.
func Spoken(body diameter.Group) bool {
	for a := range body.All() {
		if a.Key.Vendor() == avp.VendorJuniper && (a.Key.Code() < firstWirelineCode || a.Key.Code() > lastRuleParameter) {
			return true
		}
	}
	return false
}

// NoIdentity is the Subscription-Id that a router sends when it has none.
const NoIdentity = "reserved"

// HasSessions reports whether any AVP of Juniper's, known or not, is a group
// with a Session-Id.
func HasSessions(body diameter.Group) bool {
	for a := range body.All() {
		if _, ok := diameter.Group(a.Data).Find(avp.KeySessionID); ok && a.Key.Vendor() == avp.VendorJuniper {
			return true
		}
	}
	return false
}

// Prefixes returns the one that router advertisements give the subscriber, if
// it is there in the form of Framed-IPv6-Prefix.
func Prefixes(body diameter.Group) []netip.Prefix {
	a, _ := body.Find(avp.KeyJuniperIPv6NdraPrefix)
	if a.Data == "" {
		return nil
	}
	if prefix, err := a.IPv6Prefix(); err == nil {
		return []netip.Prefix{prefix}
	}
	return nil
}

// PolicyName reads it from either place that the manuals allow.
func PolicyName(install *avp.JuniperPolicyInstall) string {
	return install.JuniperPolicyName.Or(install.JuniperPolicyDefinition.Value.JuniperPolicyName.Value)
}

// Substitutions gives a template's parameters, by name.
func Substitutions(parameters map[string]string) (list []avp.JuniperSubstitution) {
	for _, name := range slices.Sorted(maps.Keys(parameters)) {
		list = append(list, avp.JuniperSubstitution{JuniperSubstitutionName: diameter.Some(name), JuniperSubstitutionValue: diameter.Some(parameters[name])})
	}
	return list
}

const firstWirelineCode = 10001

// The codes that a router's rule-param statement gives names to.
const (
	firstRuleParameter = 12000
	lastRuleParameter  = 12019
)

// RuleParameters gives them for a Charging-Rule-Definition. One that is named by
// such a code goes in the AVP of that code.
func RuleParameters(parameters map[string]string) []diameter.AVP {
	var e diameter.Encoder
	for _, s := range Substitutions(parameters) {
		if code, err := strconv.Atoi(s.JuniperSubstitutionName.Value); err == nil && code >= firstRuleParameter && code <= lastRuleParameter {
			e.Octets(diameter.NewKey(avp.VendorJuniper, uint32(code)), 0, s.JuniperSubstitutionValue.Value)
		} else {
			s.EncodeAVP(&e)
		}
	}
	return slices.Collect(diameter.Group(e.Bytes()).All())
}
