package cluster

import (
	"context"
	"crypto/tls"
	"encoding/binary"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"net/http/httputil"
	"sync"
	"time"

	"github.com/tollgate/tollgate/internal/store/postgres"
)

const (
	// maxCalls bounds those of one link that await their reply.
	maxCalls   = 1 << 16
	redialTime = 100 * time.Millisecond
)

// A Link is a connection on which this node calls another. That one's own calls come on another.
type Link struct {
	// Node is the other's name.
	Node    string
	address string
	wire    *wire
	web     *http.Transport
	log     *slog.Logger

	mu    sync.Mutex
	last  uint64
	calls map[uint64]func([]byte, error) // nil once it is down
}

// Call does not wait. Unless it returns an error, done is called once: with the reply, which is valid
// during that call, or with why none will come. Done must not wait. Calls arrive in order.
func (l *Link) Call(kind Kind, payload []byte, done func(reply []byte, err error)) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	switch {
	case l.calls == nil:
		return l.failure()
	case len(l.calls) == maxCalls:
		return errCongested
	}
	l.last++
	err := l.wire.send(kind, l.last, payload)
	if err == nil {
		l.calls[l.last] = done
	}
	return err
}

// Ask is [Link.Call] in two halves, of which the second waits.
func (l *Link) Ask(kind Kind, payload []byte) func(context.Context) ([]byte, error) {
	var reply []byte
	done := make(chan error, 1)
	if err := l.Call(kind, payload, func(b []byte, err error) {
		reply = append(reply, b...)
		done <- err
	}); err != nil {
		done <- err
	}
	return func(ctx context.Context) ([]byte, error) {
		select {
		case err := <-done:
			return reply, err
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}

func (l *Link) failure() error {
	return fmt.Errorf("the link to node %s is down: %w", l.Node, context.Cause(l.wire.life))
}

func (l *Link) replied(_ Kind, id uint64, reply []byte) {
	l.mu.Lock()
	done := l.calls[id]
	delete(l.calls, id)
	l.mu.Unlock()
	if done != nil {
		done(reply, nil)
	}
}

func (l *Link) failCalls() {
	l.mu.Lock()
	calls := l.calls
	l.calls = nil
	l.mu.Unlock()
	for _, done := range calls {
		done(nil, l.failure())
	}
}

// Proxy has the other node serve an HTTP request, for as long as the link is up.
func (l *Link) Proxy(w http.ResponseWriter, r *http.Request, failed func(http.ResponseWriter, *http.Request, error)) {
	ctx, cancel := context.WithCancel(r.Context())
	defer cancel()
	defer context.AfterFunc(l.wire.life, cancel)()
	proxy := httputil.ReverseProxy{
		Rewrite: func(p *httputil.ProxyRequest) {
			p.Out.URL.Scheme, p.Out.URL.Host, p.Out.URL.RawQuery = "https", l.address, r.URL.RawQuery
		},
		Transport: l.web, FlushInterval: -1, ErrorHandler: failed, ErrorLog: slog.NewLogLogger(l.log.Handler(), slog.LevelDebug),
	}
	proxy.ServeHTTP(w, r.WithContext(ctx))
}

// keepLinked dials a node whenever the link is down, until ctx ends.
func (c *Cluster) keepLinked(ctx context.Context, to postgres.Node) {
	settings := c.tls.Clone()
	settings.NextProtos = []string{framesProtocol}
	dialer := &tls.Dialer{NetDialer: &net.Dialer{Timeout: c.Lease}, Config: settings}
	for warned := false; ; {
		socket, err := dialer.DialContext(ctx, "tcp", to.Address)
		if err == nil {
			err, warned = c.runLink(ctx, socket, to), false
		}
		if !sleep(ctx, redialTime) {
			return
		}
		if !warned {
			warned = true
			c.Log.Warn("a node cannot be reached", "node", to.Name, "address", to.Address, "reason", err)
		}
	}
}

func (c *Cluster) runLink(ctx context.Context, socket net.Conn, to postgres.Node) error {
	l := &Link{
		Node: to.Name, address: to.Address, wire: newWire(ctx, socket, c.Lease), log: c.Log, calls: map[uint64]func([]byte, error){},
		web: &http.Transport{TLSClientConfig: c.tls, DisableCompression: true, MaxIdleConnsPerHost: 16, IdleConnTimeout: time.Minute},
	}
	l.wire.tell(kindHello, 0, binary.BigEndian.AppendUint64(binary.BigEndian.AppendUint64(nil, uint64(c.member.Incarnation)), uint64(c.DB.Generation)))
	c.mu.Lock()
	for p := range c.ownPeers {
		l.wire.tell(kindPeerOpened, 0, peerRecord(p))
	}
	c.links[to.Incarnation] = l
	c.mu.Unlock()
	c.Look() // a zone may have waited for this, to be handed over
	c.Log.Info("node linked", "node", to.Name, "address", to.Address)

	err := l.wire.run(l.replied)

	c.mu.Lock()
	if c.links[to.Incarnation] == l {
		delete(c.links, to.Incarnation)
	}
	c.mu.Unlock()
	l.failCalls()
	l.web.CloseIdleConnections()
	c.Look()
	return err
}

// Links lists those that are up.
func (c *Cluster) Links() (up []*Link) {
	c.mu.RLock()
	defer c.mu.RUnlock()
	for _, l := range c.links {
		up = append(up, l)
	}
	return up
}

// LinkTo returns that to the node which holds a zone. It is nil if no other node does, or if that cannot be reached.
func (c *Cluster) LinkTo(zone string) *Link {
	c.mu.RLock()
	defer c.mu.RUnlock()
	return c.links[c.holders[zone]]
}

// sleep reports whether the time passed before the context ended.
func sleep(ctx context.Context, d time.Duration) bool {
	select {
	case <-time.After(d):
	case <-ctx.Done():
	}
	return ctx.Err() == nil
}
