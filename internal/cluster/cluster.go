// Package cluster makes a process one of the nodes that share a database. It keeps
// the node's lease, takes its share of the zones, and links it to the other nodes
// and through them to their peers. It decides nothing by vote: the database says
// who is alive, and fences a zone's former holder.
package cluster

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/internal/config"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/store/postgres"
)

// beats is how often in a lease's time it is renewed.
const beats = 8

// Options are what a node is made from.
type Options struct {
	config.Cluster
	DB *postgres.DB
	// Folder, Host and Version are as in [postgres.Node].
	Folder, Host, Version string
	Log                   *slog.Logger

	// Diameter has this node's own peers, and OnPeer is told of each that connects to another.
	Diameter *peer.Node
	OnPeer   func(*peer.Peer)
	// Serve runs a zone until it fails or ctx ends, with [ErrHandOver] as the cause if another node is to have it.
	// It calls opened once the zone takes requests.
	Serve func(ctx context.Context, zone string, lease *postgres.Lease, opened func()) error
	// Zones lists those that the catalog names, and OnRoster is told of each roster. Neither may wait.
	Zones    func() []string
	OnRoster func(*postgres.Roster)
	// Handlers and HTTP serve the other nodes.
	Handlers map[Kind]Handler
	HTTP     http.Handler
}

// A Cluster is this node's view of it. It is safe for concurrent use.
type Cluster struct {
	Options
	member *postgres.Member
	tls    *tls.Config
	socket net.Listener
	web    *http.Server

	life    context.Context
	end     context.CancelCauseFunc
	workers sync.WaitGroup
	look    chan struct{}
	// renewed is when the last renewal that succeeded was begun.
	renewed  atomic.Pointer[time.Time]
	draining atomic.Bool
	diallers map[int64]context.CancelFunc // these belong to the beat
	sending  chan struct{}                // a slot for each request that another node has us send

	mu       sync.RWMutex
	roster   postgres.Roster
	holders  map[string]int64
	tenures  map[string]*tenure
	closing  bool
	links    map[int64]*Link
	ownPeers map[*peer.Peer]struct{}
	remote   map[string][]*remotePeer // by lower-case host
}

// ErrRestored says that the database has other data than the node was started on.
var ErrRestored = errors.New("the cluster's data has been replaced")

// New returns a node that does nothing until [Cluster.Join].
func New(o Options) *Cluster {
	c := &Cluster{
		Options: o, look: make(chan struct{}, 1), sending: make(chan struct{}, maxSending), diallers: map[int64]context.CancelFunc{},
		tenures: map[string]*tenure{}, links: map[int64]*Link{}, ownPeers: map[*peer.Peer]struct{}{}, remote: map[string][]*remotePeer{},
	}
	c.life, c.end = context.WithCancelCause(context.Background())
	c.renewed.Store(new(time.Time))
	return c
}

// Join returns once the node has opened the zones that were free and fell to it.
func (c *Cluster) Join(ctx context.Context) (err error) {
	if c.tls, err = trust(c.DB.Secret); err != nil {
		return err
	}
	if c.socket, err = new(net.ListenConfig).Listen(ctx, "tcp", c.Listen); err != nil {
		return fmt.Errorf("%w; change cluster.listen in the config", err)
	}
	c.listen()
	self := postgres.Node{Name: c.Node, Folder: c.Folder, Host: c.Host, Version: c.Version, Address: cmp.Or(c.Advertise, c.socket.Addr().String())}
	if c.member, err = c.DB.Join(ctx, self, c.Lease); err != nil {
		return fmt.Errorf("cannot join the cluster: %w", err)
	}
	if err := c.beat(); err != nil {
		return fmt.Errorf("cannot join the cluster: %w", err)
	}
	first := c.review()
	c.workers.Go(c.keepLease)
	for _, t := range first {
		// A port that is taken is the config's fault. Any other failure is one zone's, or passes.
		if failure, ok := errors.AsType[*net.OpError](t.await(ctx)); ok && failure.Op == "listen" {
			return t.failure
		}
	}
	return nil
}

// Look has the roster read again now.
func (c *Cluster) Look() { engine.Nudge(c.look) }

func (c *Cluster) keepLease() {
	expiry := time.AfterFunc(c.leaseLeft(), c.expire)
	defer expiry.Stop()
	var failure error
	var settled time.Time
	for {
		select {
		case <-c.life.Done():
			return
		case <-c.look:
			sleep(c.life, 5*time.Millisecond) // it bounds their rate
		case <-time.After(c.Lease / beats):
		}
		hadExpired, err := c.leaseLeft() <= 0, c.beat()
		switch {
		case errors.Is(err, ErrRestored), errors.Is(err, postgres.ErrDisplaced):
			c.abandon(err)
			c.end(err)
		case err != nil && failure == nil && c.life.Err() == nil:
			c.Log.Warn("the lease cannot be renewed", "reason", err)
		case err == nil && failure != nil:
			if c.Log.Info("the database answers again"); hadExpired { // so may the other leases have; their nodes get a moment
				settled = time.Now().Add(2 * c.Lease / beats)
			}
		}
		if failure = err; err == nil {
			if expiry.Reset(c.leaseLeft()); time.Now().After(settled) {
				c.review()
			}
		}
	}
}

var errExpired = errors.New("the node's lease has run out, since the database does not answer")

func (c *Cluster) leaseLeft() time.Duration { return time.Until(c.renewed.Load().Add(c.Lease)) }

// expire is not what keeps a stale node from acknowledging; the fence is. It ends the waits
// on a database that is silent, and covers one that has been replaced without knowing it.
func (c *Cluster) expire() {
	if c.leaseLeft() <= 0 {
		c.abandon(errExpired)
	}
}

func (c *Cluster) beat() error {
	known, began := c.ZoneNames(), time.Now()
	c.member.Draining = c.draining.Load()
	// Adding a zone waits for a restore, so none is added before the roster has been seen.
	added := slices.DeleteFunc(slices.Clone(c.Zones()), func(zone string) bool { return known == nil || slices.Contains(known, zone) })
	roster, err := c.member.Renew(c.life, added)
	if err != nil {
		return err
	} else if roster.Generation != c.DB.Generation {
		return ErrRestored
	}
	holders := map[string]int64{}
	for _, z := range roster.Zones {
		holders[z.Name] = z.Holder
	}
	c.mu.Lock()
	c.roster, c.holders = roster, holders
	c.mu.Unlock()
	c.reviewDiallers(roster.Nodes)
	c.OnRoster(&roster)
	c.renewed.Store(&began)
	return nil
}

func (c *Cluster) reviewDiallers(nodes []postgres.Node) {
	for incarnation, stop := range c.diallers {
		if !slices.ContainsFunc(nodes, func(n postgres.Node) bool { return n.Incarnation == incarnation && n.Alive }) {
			stop()
			delete(c.diallers, incarnation)
		}
	}
	for _, n := range nodes {
		if n.Alive && n.Incarnation != c.member.Incarnation && c.diallers[n.Incarnation] == nil {
			var wanted context.Context
			wanted, c.diallers[n.Incarnation] = context.WithCancel(c.life)
			c.workers.Go(func() { c.keepLinked(wanted, n) })
		}
	}
}

// announce has every node read the roster.
func (c *Cluster) announce() {
	c.Look()
	for _, l := range c.Links() {
		l.wire.tell(kindLook, 0, nil)
	}
}

// Roster returns the last that was read. It must not be changed.
func (c *Cluster) Roster() postgres.Roster {
	c.mu.RLock()
	defer c.mu.RUnlock()
	return c.roster
}

// ZoneNames lists the roster's zones.
func (c *Cluster) ZoneNames() (names []string) {
	for _, z := range c.Roster().Zones {
		names = append(names, z.Name)
	}
	return names
}

// Speaks reports whether a host is the cluster's, or that of any node that it has had.
func (c *Cluster) Speaks(host string) bool {
	return strings.EqualFold(host, c.DB.Host) || slices.ContainsFunc(c.Roster().Nodes, func(n postgres.Node) bool { return strings.EqualFold(n.Host, host) })
}

// Ready says why the node should get no requests, or nil.
func (c *Cluster) Ready() error {
	if c.leaseLeft() <= 0 {
		return errExpired
	}
	return nil
}

// Done is closed when the node can be no member any more, and Err says why.
func (c *Cluster) Done() <-chan struct{} { return c.life.Done() }

// Err is nil until [Cluster.Done] is closed.
func (c *Cluster) Err() error { return context.Cause(c.life) }

// Leave closes the zones that the node still has, and then its links. The other nodes' HTTP requests have until ctx ends.
func (c *Cluster) Leave(ctx context.Context) {
	c.closeZones()
	c.end(nil)
	if c.web != nil && c.web.Shutdown(ctx) != nil {
		_ = c.web.Close() // it only drops connections
	}
	if c.workers.Wait(); c.member != nil {
		c.member.Leave()
	}
}
