package rcef

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/admission"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/media"
	"github.com/tollgate/tollgate/internal/nft"
)

// maxFilters bounds one session, and so the switch-over of one request.
const maxFilters = 512

const cannotMark = "the kernel does not let this RCEF set DSCP; run it outside any user namespace"

// A session is a RACF's rules for one line. It is replaced, and never changed in place.
type session struct {
	id     string
	serial uint64
	racf   edge.Client
	// next is the lowest PI-Request-Number that is new, and reports the next CC-Request-Number.
	next, reports uint32
	line          string
	rules         map[string]*rule
	// join is the membership that pulled it, if any. One with no rules is being asked for, or given back.
	join *join
}

func bySerial(a, b *session) int { return cmp.Compare(a.serial, b.serial) }

type rule struct {
	// definition is the Policy-Rule-Definition as it is stored.
	definition diameter.Group
	gates      []*nft.Gate
}

func (s *session) gates() (gates []*nft.Gate) {
	if s != nil {
		for _, name := range slices.Sorted(maps.Keys(s.rules)) {
			gates = append(gates, s.rules[name].gates...)
		}
	}
	return gates
}

// A failure is why a rule is not installed.
type failure struct {
	rule   string
	code   avp.RuleFailureCode
	result diameter.Result
	reason string
}

func (f *failure) Error() string { return f.reason }

func refuse(rule string, code avp.RuleFailureCode, format string, args ...any) *failure {
	return &failure{rule, code, avp.ResultPolicyActivationFailure, fmt.Sprintf(format, args...)}
}

// deviceOf returns a line's interface, or "".
func (r *RCEF) deviceOf(line string) string {
	if device := cmp.Or(r.Lines[line], line); r.IsAccess(device) {
		return strings.Clone(device)
	}
	return ""
}

// ruleOf opens the direction of a rule's Flow-Status, and shuts its other filters.
// Where the line's interface is known, no other line's packets fit.
func (r *RCEF) ruleOf(d *avp.PolicyRuleDefinition, line string, usualClass []byte) (*rule, *failure) {
	var e diameter.Encoder
	qos, status := &d.QoSInformation.Value, d.FlowStatus.Or(avp.FlowStatusEnabled)
	if !slices.ContainsFunc(qos.Extra, isTrafficClass) && len(usualClass) > 0 {
		qos.Extra, d.QoSInformation.Present = append(qos.Extra, diameter.AVP{Key: avp.KeyToSTrafficClass, Data: string(usualClass)}), true
	}
	d.EncodeAVP(&e)
	made := &rule{definition: diameter.Group(e.Bytes())}
	line = d.LogicalAccessID.Or(line)
	pattern := nft.Gate{Precedence: d.Precedence.Value, Device: r.deviceOf(line)}
	if i := slices.IndexFunc(qos.Extra, isTrafficClass); i >= 0 && qos.Extra[i].Data != "" {
		if pattern.DSCP = diameter.Some(qos.Extra[i].Data[0] >> 2); !r.canMark {
			return made, refuse(d.PolicyRuleName, avp.RuleFailureCodePCEFMalfunction, cannotMark)
		}
	}
	for _, text := range d.FlowDescription {
		parsed, err := media.ParseGate(text)
		if err != nil {
			return made, refuse(d.PolicyRuleName, avp.RuleFailureCodePCEFMalfunction, "Flow-Description %.200q: %v", text, err)
		}
		f, opening, limit := parsed.Filters[0], avp.FlowStatusEnabledDownlink, qos.MaxRequestedBandwidthDL
		// A group's packets do not say for whom they are, so the gate must be on the line's interface.
		if f.IsMulticast() && pattern.Device == "" && d.PolicyRuleName != "" {
			return made, &failure{d.PolicyRuleName, avp.RuleFailureCodePCEFMalfunction, avp.ResultUnknownTransportResource, fmt.Sprintf("line %.80q is none of rcef.access, and is not in rcef.lines", line)}
		}
		if f.Uplink {
			opening, limit = avp.FlowStatusEnabledUplink, qos.MaxRequestedBandwidthUL
		}
		pattern.Shut = parsed.Denies || status != avp.FlowStatusEnabled && status != opening
		pattern.Limit = diameter.Optional[admission.Rate]{Value: admission.Rate(limit.Value), Present: limit.Present}
		if made.add(pattern, parsed.Filters); countFilters(made.gates) > maxFilters {
			return made, refuse(d.PolicyRuleName, avp.RuleFailureCodeResourcesLimitation, "a session has at most %d filters", maxFilters)
		}
	}
	if made.gates == nil {
		return made, refuse(d.PolicyRuleName, avp.RuleFailureCodePCEFMalfunction, "it has no Flow-Description")
	}
	return made, nil
}

// add gives filters to the gate that does the same in their direction.
func (r *rule) add(pattern nft.Gate, filters []media.Filter) {
	for _, g := range r.gates {
		if g.Shut == pattern.Shut && g.Filters[0].Uplink == filters[0].Uplink {
			g.Filters = append(g.Filters, filters...)
			return
		}
	}
	pattern.Filters = filters
	r.gates = append(r.gates, &pattern)
}

func countFilters(gates []*nft.Gate) (n int) {
	for _, g := range gates {
		n += len(g.Filters)
	}
	return n
}

func isTrafficClass(a diameter.AVP) bool { return a.Key == avp.KeyToSTrafficClass }

// with returns a session after some removals and installs, all or none.
func (r *RCEF) with(s session, removals []avp.PolicyRuleRemove, installs []avp.PolicyRuleInstall, usualClass []byte) (*session, *failure) {
	old, had := s.rules, len(s.rules)
	s.rules = map[string]*rule{}
	maps.Copy(s.rules, old)
	for _, removal := range removals {
		for _, name := range removal.PolicyRuleName {
			delete(s.rules, name)
		}
	}
	last, shapes, room := "", map[nft.Shape]bool{}, nft.MaxShapes
	for _, install := range installs {
		for _, name := range slices.Concat(install.PolicyRuleName, install.PolicyRuleBaseName) {
			return nil, &failure{name, avp.RuleFailureCodeUnknownRuleName, avp.ResultUnknownPolicyRule, "there are no predefined rules"}
		}
		for i := range install.PolicyRuleDefinition {
			d := &install.PolicyRuleDefinition[i]
			if last = strings.Clone(d.PolicyRuleName); last == "" {
				return nil, refuse(last, avp.RuleFailureCodeUnknownRuleName, "a rule needs a name")
			}
			made, fault := r.ruleOf(d, s.line, usualClass)
			if fault != nil {
				return nil, fault
			}
			if same := old[last]; same != nil && same.definition == made.definition { // its policer and counters go on
				made = same
			}
			s.rules[last] = made
			for _, g := range made.gates {
				for shape := range g.Shapes {
					if r.shapes[shape] > 0 {
						continue
					}
					if shapes[shape] = true; !shape.IsUsual() {
						room = nft.MaxShapes / 2
					}
				}
			}
		}
	}
	switch grown := len(s.rules) - had; {
	case grown > 0 && r.rules+grown > int(r.MaxRules):
		return nil, refuse(last, avp.RuleFailureCodeResourcesLimitation, "it has %d rules, and rcef.max_rules is %d", r.rules, r.MaxRules)
	case len(shapes) > 0 && len(r.shapes)+len(shapes) > room:
		return nil, refuse(last, avp.RuleFailureCodeResourcesLimitation, "its filters have %d shapes already", len(r.shapes))
	case countFilters(s.gates()) > maxFilters:
		return nil, refuse(last, avp.RuleFailureCodeResourcesLimitation, "a session has at most %d filters", maxFilters)
	}
	return &s, nil
}
