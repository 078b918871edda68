package config

import (
	"crypto/tls"
	"crypto/x509"
	"net"
	"net/netip"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/yamlfile"
)

const (
	smallestMaxMessage = 4096
	longestLifetime    = 10 * 365 * 24 * time.Hour
)

var domainName = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9._-]{0,254}$`)

// A checker judges what decoding cannot, and reads the files that the config names.
type checker struct {
	*Config
	file   *yamlfile.File
	folder string
}

func (c checker) path(p string) string {
	if filepath.IsAbs(p) {
		return p
	}
	return filepath.Join(c.folder, p)
}

// require notes a mistake unless ok. The key is written with dots.
func (c checker) require(ok bool, key, format string, args ...any) {
	if !ok {
		c.file.Problemf(c.file.Root.At(strings.Split(key, ".")...), key+": "+format, args...)
	}
}

func (c checker) oneOf(key, word string, allowed ...string) {
	err := yamlfile.OneOf(word, allowed...)
	c.require(err == nil, key, "%v", err)
}

func (c checker) listenAddress(key, address, example string) {
	host, port, err := net.SplitHostPort(address)
	if err == nil {
		_, err = strconv.ParseUint(port, 10, 16)
	}
	c.require(err == nil && host != "", key, "%q is not a host and a port, such as %s", address, example)
}

func (c checker) run() {
	c.require(domainName.MatchString(c.Identity.Host), "identity.host", "%q is not a domain name, such as pcrf.example.net", c.Identity.Host)
	c.require(domainName.MatchString(c.Identity.Realm), "identity.realm", "%q is not a domain name, such as example.net", c.Identity.Realm)
	c.cluster()
	c.http()
	c.oneOf("log.level", c.Log.Level, "debug", "info", "warn", "error")
	c.oneOf("log.format", c.Log.Format, "text", "json")

	d := &c.Diameter
	c.require(d.Watchdog >= time.Second, "diameter.watchdog", "it must be at least 1s")
	c.require(d.Reconnect >= 100*time.Millisecond, "diameter.reconnect", "it must be at least 100ms")
	c.require(d.MaxMessage >= smallestMaxMessage && d.MaxMessage <= diameter.MaxLength/16,
		"diameter.max_message", "it must be from %d to %d octets", smallestMaxMessage, diameter.MaxLength/16)
	c.require(d.TLS != nil || !slices.ContainsFunc(d.Listen, func(a peer.Address) bool { return a.Transport == peer.TLS }),
		"diameter.listen", "tls:// needs diameter.tls, with certificate, key and ca")
	c.ocs()
	c.policy()
	c.racs()
	c.rcef()
	c.bgf()
	c.spdf()
	c.bmsc()
	c.cdf()
	c.cgf()
	c.peers()
	c.certificates()
	c.dictionaries()
}

func (c checker) peers() {
	list := c.file.Root.At("diameter").Get("peers")
	if list == nil {
		c.Diameter.Peers = []Peer{{Host: "*", From: []catalog.Address{
			{Prefix: netip.MustParsePrefix("127.0.0.0/8")}, {Prefix: netip.MustParsePrefix("::1/128")},
		}}}
		return
	}
	for i, node := range list.Elements() {
		p := &c.Diameter.Peers[i]
		for _, pattern := range append([]string{p.Host}, p.Origins...) {
			if _, err := path.Match(pattern, ""); err != nil || pattern == "" {
				c.file.Problemf(node, "%q is not a host name, or a pattern such as \"*.example.net\"", pattern)
			}
		}
		if err := yamlfile.OneOf(p.Role, roles...); p.Role != "" && err != nil {
			c.file.Problemf(node.At("role"), "role: %v", err)
		}
		switch dials := !p.Connect.IsZero(); {
		case !dials && len(p.From) == 0:
			c.file.Problemf(node, "peer %s needs from, the addresses it may connect from, or connect, where to dial it", p.Host)
		case dials && strings.ContainsAny(p.Host, "*?["):
			c.file.Problemf(node.At("connect"), "connect needs the peer's exact host name, not a pattern")
		case dials && p.TLS && p.Connect.Transport != peer.TLS:
			c.file.Problemf(node.At("connect"), "with tls: true, connect must start with tls://")
		case (p.TLS || p.Connect.Transport == peer.TLS) && c.Diameter.TLS == nil:
			c.file.Problemf(node, "peer %s uses TLS, which needs diameter.tls, with certificate, key and ca", p.Host)
		}
	}
}

func (c checker) certificates() {
	files := c.Diameter.TLS
	if files == nil {
		return
	}
	pair, err := tls.LoadX509KeyPair(c.path(files.Certificate), c.path(files.Key))
	c.require(err == nil, "diameter.tls.certificate", "%v", err)
	authorities := x509.NewCertPool()
	pem, err := os.ReadFile(c.path(files.CA))
	c.require(err == nil, "diameter.tls.ca", "%v", err)
	c.require(err != nil || authorities.AppendCertsFromPEM(pem), "diameter.tls.ca", "%s holds no certificate in PEM form", files.CA)
	c.TLS = &tls.Config{Certificates: []tls.Certificate{pair}, RootCAs: authorities, MinVersion: tls.VersionTLS12}
}

func (c checker) dictionaries() {
	for _, name := range c.Diameter.Dictionaries {
		source, err := yamlfile.ReadText(c.path(name))
		extended := c.Dictionary
		if err == nil {
			extended, err = c.Dictionary.Extend(name, source)
		}
		if c.require(err == nil, "diameter.dictionaries", "%v", err); err != nil {
			return
		}
		c.Dictionary = extended
	}
}
