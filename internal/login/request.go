package login

import (
	"fmt"
	"net/netip"
	"slices"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/juniper"
)

// A Dialect is the application in which a router speaks. It is stored.
type Dialect uint8

// The dialects.
const (
	Gx     Dialect = 1
	GxPlus Dialect = 2
	JSRC   Dialect = 3
	PTSP   Dialect = 4
)

var dialectNames = map[Dialect]string{Gx: "gx", GxPlus: "gx-plus", JSRC: "jsrc", PTSP: "ptsp"}

func (d Dialect) String() string { return dialectNames[d] }

// family is the same for the dialects of one application.
func (d Dialect) family() Dialect {
	if d == GxPlus {
		return Gx
	}
	return d
}

// An Envelope says who asks, about which session. Its strings may be parts of
// a message; those that are kept are copied.
type Envelope struct {
	Session string
	ID      edge.RequestID
	Dialect Dialect
	Caller  edge.Caller
}

// A Claim is what a router says of a subscriber.
type Claim struct {
	Identity
	Addresses []netip.Prefix
	// Fixed says that the access is wireline, where Gx has other AVPs for rates.
	Fixed bool
	// Proposal is the rates and the bearer that a gateway asks for, as its AVPs.
	Proposal string
}

// An Identity is the ways in which a login names its subscriber.
type Identity struct {
	UserName      string
	Subscriptions []avp.SubscriptionID
	Port, Circuit string
}

// NewIdentity leaves out the Subscription-Id that Junos sends for everybody.
func NewIdentity(userName string, ids []avp.SubscriptionID, port, circuit string) Identity {
	return Identity{userName, slices.DeleteFunc(ids, func(id avp.SubscriptionID) bool { return id.SubscriptionIDData == juniper.NoIdentity }), port, circuit}
}

// maxAddresses is how many addresses and prefixes a login keeps.
const maxAddresses = 8

// Addresses gathers a request's, without those that stand for no address.
func Addresses(ipv4 diameter.Optional[netip.Addr], ipv6 []netip.Addr, prefixes ...[]netip.Prefix) (list []netip.Prefix) {
	add := func(p netip.Prefix) {
		if p = p.Masked(); (p.Addr().IsGlobalUnicast() || p.Addr().IsLoopback()) && p.Addr() != netip.AddrFrom4([4]byte{255, 255, 255, 254}) && len(list) < maxAddresses {
			list = append(list, p)
		}
	}
	for _, a := range append([]netip.Addr{ipv4.Value}, ipv6...) {
		add(netip.PrefixFrom(a.Unmap(), a.Unmap().BitLen()))
	}
	for _, some := range prefixes {
		for _, p := range some {
			add(p)
		}
	}
	return list
}

// News is what a router tells of a session that it has.
type News struct {
	// Number is CC-Request-Number, in the dialects that have one.
	Number diameter.Optional[uint32]
	Rules  []Report
	// Confirmed says that every rule which has been sent is active.
	Confirmed bool
	Usage
	Gained, Lost []netip.Prefix
	Proposal     string
}

// A Report is the state of one rule: Active, Paused or Failed.
type Report struct {
	Name   string
	Status Status
	// Reason is empty for a rule that is merely not there.
	Reason string
}

// Usage is octets in the form of either family.
type Usage struct {
	// Monitored is what was used since the last report (TS 29.212 §4.5.17).
	Monitored diameter.Optional[uint64]
	Totals    []Total
}

// A Total is what one service has carried since it started.
type Total struct {
	Service string `json:"service"`
	Up      uint64 `json:"up"`
	Down    uint64 `json:"down"`
	// Start is the request that told of the start, if this is or follows one.
	Start   edge.RequestID `json:"-"`
	Stopped bool           `json:"stopped,omitempty"`
}

// A Cause is why a request was refused. The numbers are stored.
type Cause uint8

// The causes.
const (
	Granted        Cause = 0
	UnknownSession Cause = 1
	NotOwner       Cause = 2
	Stranger       Cause = 3
	Barred         Cause = 4
	NoAddress      Cause = 5
)

// An Outcome is the answer to a request.
type Outcome struct {
	Cause  Cause
	Reason string
	Order
	// Address is one that was authorized.
	Address netip.Addr
}

func refuse(cause Cause, format string, args ...any) Outcome {
	return Outcome{Cause: cause, Reason: fmt.Sprintf(format, args...)}
}
