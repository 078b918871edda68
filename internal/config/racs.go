package config

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/media"
)

// Local stands in place of an Origin-Host for the role in this process.
const Local = "local"

// RACS tunes admission.
type RACS struct {
	MaxLifetime time.Duration `json:"max_lifetime"`
	Grace       time.Duration `json:"grace"`
	Preemption  bool          `json:"preemption"`
	// AddressRealm names the pool of the subscribers that name none.
	AddressRealm string `json:"address_realm"`
	// CLF is asked for missing access profiles. Left out, it is a connected peer of that role.
	CLF string `json:"clf"`
	// AnswerTimeout is how long a CLF or an RCEF has to answer, and a RACF on Re.
	AnswerTimeout time.Duration `json:"answer_timeout"`
}

// DefaultRACS has the values of the keys that are left out.
func DefaultRACS() RACS {
	return RACS{MaxLifetime: 24 * time.Hour, Grace: 10 * time.Second, Preemption: true, AnswerTimeout: time.Second}
}

// A RACFRoute leads sessions to a RACF. A condition that is left out fits all.
type RACFRoute struct {
	Host         string            `json:"host" need:"true"`
	AddressRealm string            `json:"address_realm"`
	Prefixes     []catalog.Address `json:"prefixes"`
}

// The ways in which the machine of an RCEF passes packets on.
const (
	Bridge = "bridge"
	Router = "router"
)

// RCEF describes an enforcement point in this process.
type RCEF struct {
	Mode string `json:"mode" need:"true"`
	// Access are the interfaces towards subscribers. A name may end in *.
	Access []string `json:"access" need:"true"`
	// Lines gives a Logical-Access-ID its interface, where that has another name.
	Lines map[string]string `json:"lines"`
	// Guarded, if given, are the only far networks that need a rule.
	Guarded []catalog.Address `json:"guarded"`
	// Open are IPFilterRules that hold for everyone.
	Open []string `json:"open"`
	// RACF is asked about each IGMP or MLD join. Left out, joins are not watched.
	RACF string `json:"racf"`
	// ServiceContext is the Service-Context-Id of its CCRs.
	ServiceContext string `json:"service_context"`
	// Membership is how long a join lasts with no further report.
	Membership time.Duration `json:"membership"`
	Table      string        `json:"table"`
	MaxRules   uint32        `json:"max_rules"`
	// DryRun prints the changes, and makes none.
	DryRun bool `json:"dry_run"`
}

// dhcp is open unless the config says what is, since a subscriber needs an address before any rule.
var dhcp = []string{
	"permit in 17 from 0.0.0.0/0 68 to any 67", "permit out 17 from 0.0.0.0/0 67 to any 68",
	"permit in 17 from ::/0 546 to any 547", "permit out 17 from ::/0 547 to any 546",
}

var (
	deviceName = regexp.MustCompile(`^[A-Za-z0-9_.:-]{1,15}$`)
	tableName  = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9_]{0,31}$`)
)

// IsAccess reports whether an interface is one of those towards subscribers.
func (r *RCEF) IsAccess(device string) bool {
	return deviceName.MatchString(device) && slices.ContainsFunc(r.Access, func(pattern string) bool {
		prefix, wild := strings.CutSuffix(pattern, "*")
		return device == pattern || wild && strings.HasPrefix(device, prefix)
	})
}

func (c checker) racs() {
	r := &c.RACS
	c.require(r.MaxLifetime >= time.Second && r.MaxLifetime <= longestLifetime, "racs.max_lifetime", "it must be from 1s to %v", longestLifetime)
	c.require(r.Grace%time.Second == 0 && r.Grace <= longestLifetime, "racs.grace", "it must be whole seconds, up to %v", longestLifetime)
	c.require(r.AnswerTimeout >= 100*time.Millisecond && r.AnswerTimeout <= time.Minute, "racs.answer_timeout", "it must be from 100ms to 1m")
	c.require(r.CLF == "" || domainName.MatchString(r.CLF), "racs.clf", "%q is not a host name", r.CLF)
	for _, route := range c.SPDF.RACFs {
		c.require(domainName.MatchString(route.Host) && !strings.EqualFold(route.Host, c.Identity.Host), "spdf.racfs", "%q is not another node's Origin-Host, or %s", route.Host, Local)
	}
}

func (c checker) rcef() {
	r := c.RCEF
	if r == nil {
		return
	}
	const mostInterfaces, mostNetworks, usualMembership, usualRules = 32, 16, 260 * time.Second, 100_000
	r.ServiceContext = cmp.Or(r.ServiceContext, "183060@etsi.org") // no public source gives ETSI's
	r.Table, r.Membership, r.MaxRules = cmp.Or(r.Table, "tollgate"), cmp.Or(r.Membership, usualMembership), cmp.Or(r.MaxRules, usualRules)
	if r.Open == nil {
		r.Open = dhcp
	}
	c.oneOf("rcef.mode", r.Mode, Bridge, Router)
	c.require(tableName.MatchString(r.Table), "rcef.table", "use up to 32 letters, digits and underscores, starting with a letter")
	c.require(r.RACF == "" || domainName.MatchString(r.RACF), "rcef.racf", "%q is not an Origin-Host, or %s", r.RACF, Local)
	c.require(r.Membership >= time.Second, "rcef.membership", "it must be at least 1s")
	c.require(len(r.Access) >= 1 && len(r.Access) <= mostInterfaces, "rcef.access", "name 1 to %d interfaces; one such as \"sub*\" stands for many", mostInterfaces)
	c.require(len(r.Guarded) <= mostNetworks, "rcef.guarded", "name at most %d networks", mostNetworks)
	for _, pattern := range r.Access {
		c.require(deviceName.MatchString(strings.TrimSuffix(pattern, "*")), "rcef.access", "%q is not the name of an interface, or the start of one followed by *", pattern)
	}
	lines := map[string]string{}
	for line, device := range r.Lines {
		c.require(r.IsAccess(device), "rcef.lines", "%q is not one of rcef.access", device)
		c.require(lines[device] == "", "rcef.lines", "%s is the interface of both %q and %q", device, line, lines[device])
		lines[device] = line
	}
	for _, rule := range r.Open {
		_, err := media.ParseGate(rule)
		c.require(err == nil, "rcef.open", "%q: %v", rule, err)
	}
}
