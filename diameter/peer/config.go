// Package peer is a Diameter node (RFC 6733 §5, §6): it keeps connections to
// configured peers over TCP, TLS and SCTP, hands their requests to handlers,
// and routes requests of its own, with failover and redirects.
package peer

import (
	"cmp"
	"crypto/tls"
	"log/slog"
	"net/netip"
	"path"
	"slices"
	"strings"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/dict"
)

// Config describes a node. Host and Realm are required; zero values elsewhere
// mean the defaults.
type Config struct {
	Host  string
	Realm string
	// Aliases and Realms are patterns for further hosts and realms that the
	// node answers for.
	Aliases, Realms []string
	// Speaks, if given, knows further hosts that change while the node runs,
	// such as the other nodes of a cluster. It must not block.
	Speaks func(host string) bool
	// OwnOrigin puts Host in place of any other Origin-Host in what the node sends.
	OwnOrigin bool
	// StateID is the Origin-State-Id. Raise it only when sessions were lost.
	StateID uint32
	Product string

	Applications []Application
	// Rules say who may connect. The first that matches wins.
	Rules  []Rule
	Routes []Route
	// TLS holds the node's certificate, and in RootCAs the authorities that
	// sign its peers' certificates.
	TLS        *tls.Config
	Dictionary *diameter.Dictionary

	// MaxMessage bounds a received message, in octets.
	MaxMessage     int
	MaxConnections int
	// HandshakeTimeout bounds the time from connecting to CER or CEA.
	HandshakeTimeout time.Duration
	// Watchdog is Tw of RFC 3539.
	Watchdog time.Duration
	// Reconnect is Tc: the wait between attempts doubles up to it.
	Reconnect time.Duration

	// Sheddable, if given, turns overload control on. It says whether a request
	// starts something new, which may get DIAMETER_TOO_BUSY while the handlers
	// are behind with its peer. It is asked only then, and must not block.
	// Peers that offer DOIC (RFC 7683) are asked to send less.
	Sheddable func(*Request) bool

	Log *slog.Logger
	// OnOpen is called when a peer has exchanged capabilities, before its
	// first request is handled, and again when it recovers from silence.
	OnOpen func(*Peer)
	// OnClose is called when a peer falls silent, and when it has gone. One
	// that connects again is another Peer, whose OnOpen may come first.
	OnClose func(*Peer)
	// OnAnswer is told of each answer that the node sends. It must not block.
	OnAnswer func(request *Request, answer diameter.Message)
	// OnShed is told in its place of a refusal for overload, and must be cheap.
	OnShed func(request *Request, answer diameter.Message)
	// OnMessage is told of each message that comes or goes. It must not block.
	OnMessage func(Passage)
}

// A Passage is a message on a connection.
type Passage struct {
	diameter.Message
	Sent bool
	// Host is the peer's. It is empty until one that dialled in is accepted.
	Host          string
	Local, Remote netip.AddrPort
}

// The defaults of [Config].
const (
	DefaultMaxMessage       = 64 << 10
	DefaultMaxConnections   = 1024
	DefaultHandshakeTimeout = 10 * time.Second
	DefaultWatchdog         = 30 * time.Second
	DefaultReconnect        = 30 * time.Second
)

func (c Config) withDefaults() Config {
	c.Product = cmp.Or(c.Product, "Tollgate")
	c.Dictionary = cmp.Or(c.Dictionary, dict.Standard())
	c.MaxMessage = cmp.Or(c.MaxMessage, DefaultMaxMessage)
	c.MaxConnections = cmp.Or(c.MaxConnections, DefaultMaxConnections)
	c.HandshakeTimeout = cmp.Or(c.HandshakeTimeout, DefaultHandshakeTimeout)
	c.Watchdog = cmp.Or(c.Watchdog, DefaultWatchdog)
	c.Reconnect = cmp.Or(c.Reconnect, DefaultReconnect)
	c.Log = cmp.Or(c.Log, slog.New(slog.DiscardHandler))
	return c
}

// An Application is one that the node advertises.
type Application struct {
	ID diameter.ApplicationID
	// Vendor goes in Vendor-Specific-Application-Id, unless it is zero.
	Vendor diameter.VendorID
	// SupportedVendors are those whose AVPs the application uses.
	SupportedVendors []diameter.VendorID
	Accounting       bool
	Handlers         map[diameter.Command]Handler
}

// A Handler must answer the request exactly once, from any goroutine. One
// goroutine runs the handlers for a peer, so its requests arrive in order, and
// they should not wait. Each runs under [Request.Serve].
type Handler func(*Request)

// A Rule lets peers in.
type Rule struct {
	// ID is for the caller, to tell its rules apart.
	ID int
	// Host is a name, or a pattern as for [Match].
	Host string
	// From lists the source addresses; none means that the peer cannot dial in.
	From []netip.Prefix
	// Applications, if given, are the only ones that the peer may use.
	Applications []diameter.ApplicationID
	// TLS refuses the peer on any other transport.
	TLS bool
	// Lenient keeps unknown AVPs even if they have the M bit.
	Lenient bool
	// Connect, if given, is where the node dials the peer. With TLS, Host must then be a name.
	Connect Address
}

func (r *Rule) admits(source netip.Addr) bool {
	return slices.ContainsFunc(r.From, func(p netip.Prefix) bool { return p.Contains(source) })
}

func (r *Rule) allows(id diameter.ApplicationID) bool {
	return len(r.Applications) == 0 || slices.Contains(r.Applications, id)
}

// A Route names the next hops for a realm, in order of preference.
type Route struct {
	// Realm is a name, or a pattern as for [Match].
	Realm string
	Via   []string
}

// Match reports whether a host or realm fits a pattern in which * stands for
// any text. Case does not matter.
func Match(pattern, name string) bool {
	// A name, or a domain after a star, is nearly every pattern, and needs no matcher.
	switch domain, starred := strings.CutPrefix(pattern, "*"); {
	case strings.ContainsAny(domain, `*?[\`):
	case starred:
		return len(name) >= len(domain) && strings.EqualFold(name[len(name)-len(domain):], domain)
	default:
		return strings.EqualFold(pattern, name)
	}
	ok, _ := path.Match(strings.ToLower(pattern), strings.ToLower(name))
	return ok || strings.EqualFold(pattern, name)
}
