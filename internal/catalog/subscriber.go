package catalog

import (
	"cmp"
	"fmt"
	"net/netip"
	"strings"

	"github.com/tollgate/tollgate/internal/admission"
)

// A Subscriber is one customer's line and identities.
type Subscriber struct {
	Name string `json:"name" need:"true" doc:"also the User-Name"`
	Plan string `json:"plan,omitempty"`
	Link string `json:"link,omitempty"`
	// Line, if given, takes the place of the plan's.
	Line         *admission.Bandwidth `json:"line,omitempty"`
	IP           Address              `json:"ip,omitzero"`
	ExtraIPs     []Address            `json:"extra_ips,omitempty"`
	AddressRealm string               `json:"address_realm,omitempty"`
	Port         string               `json:"port,omitempty" doc:"NAS-Port-Id and Logical-Access-ID"`
	CircuitID    string               `json:"circuit_id,omitempty"`
	// Router, if given, is the Origin-Host on which the port and the circuit are.
	Router    string   `json:"router,omitempty"`
	Suspended bool     `json:"suspended,omitempty"`
	IMSI      string   `json:"imsi,omitempty"`
	MSISDN    string   `json:"msisdn,omitempty"`
	URI       string   `json:"uri,omitempty"`
	NAI       string   `json:"nai,omitempty"`
	Packages  []string `json:"packages,omitempty" doc:"of channels, beside the plan's"`
	// Account, if given, is shared. Otherwise the subscriber has one of its own name, on these terms.
	Account string `json:"account,omitempty"`
	Terms
}

// Key implements [Entry].
func (s *Subscriber) Key() string { return s.Name }

// Is reports whether two are the same subscriber, or are both nil.
func (s *Subscriber) Is(other *Subscriber) bool {
	return s == nil && other == nil || s != nil && other != nil && s.Name == other.Name
}

// Addresses yields the subscriber's fixed addresses.
func (s *Subscriber) Addresses(yield func(netip.Prefix) bool) {
	if s.IP.Prefix.IsValid() && !yield(s.IP.Prefix) {
		return
	}
	for _, extra := range s.ExtraIPs {
		if !yield(extra.Prefix) {
			return
		}
	}
}

func (s *Subscriber) check(c *checker) {
	c.name(s.Name)
	c.refers("plan", Plans, s.Plan)
	c.refers("link", Links, s.Link)
	c.refers("account", Accounts, s.Account)
	c.refersToAll("packages", Packages, s.Packages)
	c.digits(identity{"imsi", s.IMSI})
	c.digits(identity{"msisdn", s.MSISDN})
	if s.URI != "" && !strings.Contains(s.URI, ":") {
		c.problem("uri", "uri %q needs a scheme, as in sip:alice@example.net", s.URI)
	}
	s.Terms.check(c)
	s.checkZone(c)
	switch listed := c.catalog.entries[Accounts][s.AccountName()] != nil; {
	case listed && s.Account == "":
		c.problem("name", "there is an account of the same name; write account: %s to use it, or rename one", s.Name)
	case listed && !s.isZero():
		c.problem("account", "opening_balance, credit_limit and bundles belong on account %q; move them there, or set them to null", s.Account)
	}
}

// Access returns where a subscriber's reservations are counted. It reports
// false if the catalog knows of neither a line nor a link.
func (c *Catalog) Access(s *Subscriber) (admission.Access, bool) {
	line := s.Line
	if plan := c.Plan(s.Plan); plan != nil {
		line = cmp.Or(line, plan.Line)
	}
	if line == nil {
		return admission.Access{Subscriber: s.Name, Link: s.Link, Line: admission.Bandwidth{Up: admission.MaxRate, Down: admission.MaxRate}}, s.Link != ""
	}
	return admission.Access{Subscriber: s.Name, Link: s.Link, Line: *line}, true
}

// AccessOf is for a reservation that exists, and must be counted whatever the catalog now says.
func (c *Catalog) AccessOf(subscriber string) admission.Access {
	access := admission.Access{Subscriber: subscriber}
	c.peek(subscriber, func(s *Subscriber) { access, _ = c.Access(s) })
	return access
}

// PlanOf returns a subscriber's plan, or nil, and the name of its account, or "" if there is no such subscriber.
func (c *Catalog) PlanOf(subscriber string) (plan *Plan, account string) {
	c.peek(subscriber, func(s *Subscriber) { plan, account = c.Plan(s.Plan), s.AccountName() })
	return plan, account
}

func (c *Catalog) peek(name string, look func(*Subscriber)) {
	c.subscribers.peek(name, func(s *Subscriber) {
		if c.own(s) != nil {
			look(s)
		}
	})
}

// An Address is an IP address or a prefix.
type Address struct{ Prefix netip.Prefix }

func (a Address) String() string {
	if a.Prefix.IsSingleIP() {
		return a.Prefix.Addr().String()
	}
	return a.Prefix.String()
}

// MarshalText implements [encoding.TextMarshaler].
func (a Address) MarshalText() ([]byte, error) { return []byte(a.String()), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (a *Address) UnmarshalText(text []byte) error {
	prefix, err := netip.ParsePrefix(string(text))
	if addr, notAddr := netip.ParseAddr(string(text)); notAddr == nil && addr.Zone() == "" {
		prefix, err = addr.Unmap().Prefix(addr.Unmap().BitLen())
	}
	switch {
	case err != nil:
		return fmt.Errorf("%q is not an IP address or a prefix, such as 192.0.2.7 or 2001:db8::/56", text)
	case prefix != prefix.Masked():
		return fmt.Errorf("%q has bits set beyond its length; write %v or %v", text, prefix.Masked(), prefix.Addr())
	}
	a.Prefix = prefix
	return nil
}

// SubscriberAt returns the subscriber whose longest prefix holds the address
// in an address realm, or nil, and that prefix's length. Those that name no
// realm are found under "".
func (c *Catalog) SubscriberAt(realm string, address netip.Prefix) (*Subscriber, int) {
	if place, bits := c.addresses.Find(realm, address); bits >= 0 {
		if s := c.own(c.subscribers.at(place)); s != nil {
			return s, bits
		}
	}
	return nil, -1
}
