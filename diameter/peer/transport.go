package peer

import (
	"context"
	"crypto/tls"
	"errors"
	"net"
	"net/netip"
	"strings"
)

var errNoCertificate = errors.New("tls:// needs a certificate, its key and a CA")

// ErrNoSCTP says that the operating system cannot open SCTP sockets.
var ErrNoSCTP = errors.New("this kernel has no SCTP: on Linux run `modprobe sctp`, or else use tcp:// or tls://")

func (n *Node) listen(ctx context.Context, a Address) (net.Listener, error) {
	switch {
	case a.Transport == SCTP:
		return listenSCTP(ctx, a)
	case a.Transport == TLS && n.config.TLS == nil:
		return nil, errNoCertificate
	}
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", a.hostPort())
	if err != nil || a.Transport == TCP {
		return listener, err
	}
	config := n.config.TLS.Clone()
	config.ClientAuth, config.ClientCAs = tls.RequireAndVerifyClientCert, config.RootCAs
	return tls.NewListener(listener, config), nil
}

func (n *Node) dial(ctx context.Context, rule *Rule) (net.Conn, error) {
	switch a := rule.Connect; {
	case a.Transport == SCTP:
		return dialSCTP(ctx, a)
	case a.Transport == TCP:
		return new(net.Dialer).DialContext(ctx, "tcp", a.hostPort())
	case n.config.TLS == nil:
		return nil, errNoCertificate
	default:
		dialer := tls.Dialer{Config: n.config.TLS.Clone()}
		dialer.Config.ServerName = rule.Host
		return dialer.DialContext(ctx, "tcp", a.hostPort())
	}
}

// certifies reports whether the other end's certificate names the host.
func certifies(socket *tls.Conn, host string) bool {
	chain := socket.ConnectionState().PeerCertificates
	if len(chain) == 0 {
		return false
	}
	if leaf := chain[0]; len(leaf.DNSNames) == 0 && len(leaf.IPAddresses) == 0 {
		return strings.EqualFold(leaf.Subject.CommonName, host) // RFC 6125 §6.4.4
	}
	return chain[0].VerifyHostname(host) == nil
}

// A multiHomed socket has more addresses than LocalAddr tells.
type multiHomed interface {
	localAddresses() []netip.Addr
}

func localAddresses(socket net.Conn) []netip.Addr {
	if m, ok := socket.(multiHomed); ok {
		return m.localAddresses()
	}
	return []netip.Addr{addrPort(socket.LocalAddr()).Addr()}
}
