package peer

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"net"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/tollgate/tollgate/diameter"
)

// maxStrangers bounds the connections from addresses that no rule admits.
// They are counted apart, so that they cannot crowd peers out.
const maxStrangers = 16

// A Node is one Diameter identity with its connections. It is safe for
// concurrent use.
type Node struct {
	config       Config
	access       atomic.Pointer[Access]
	lenient      *diameter.Dictionary
	applications map[diameter.ApplicationID]*Application
	endToEnd     atomic.Uint32
	redirects    redirectCache
	load         load
	refusals     throttle

	life, running context.Context // running ends when Shutdown begins
	end, stop     context.CancelFunc
	workers       sync.WaitGroup
	known, others chan struct{} // a slot for each accepted connection

	mu         sync.Mutex
	open       map[string]*conn
	dialling   map[string]*attempt
	diallers   map[destination]context.CancelFunc // nil before Connect
	fellSilent map[string]bool
}

// New returns a node that does nothing until [Node.Listen] or [Node.Connect].
// End it with [Node.Shutdown].
func New(config Config) *Node {
	config = config.withDefaults()
	n := &Node{
		config: config, lenient: config.Dictionary.Lenient(), applications: map[diameter.ApplicationID]*Application{},
		known: make(chan struct{}, config.MaxConnections), others: make(chan struct{}, maxStrangers),
		open: map[string]*conn{}, dialling: map[string]*attempt{}, fellSilent: map[string]bool{},
	}
	n.access.Store(&Access{config.Rules, config.Routes, config.TLS})
	for i := range config.Applications {
		n.applications[config.Applications[i].ID] = &config.Applications[i]
	}
	// RFC 6733 §3: the clock in the high 12 bits keeps ids apart across restarts.
	n.endToEnd.Store(uint32(time.Now().Unix())<<20 | rand.Uint32N(1<<20))
	n.load.sequence.Store(uint64(time.Now().UnixNano())) // RFC 7683 §5.2.1.4: it must rise across restarts
	n.life, n.end = context.WithCancel(context.Background())
	n.running, n.stop = context.WithCancel(n.life)
	return n
}

// Listen accepts peers at the address, and returns it with the port filled in.
func (n *Node) Listen(a Address) (Address, error) {
	listener, err := n.listen(n.running, a)
	if err != nil {
		return Address{}, fmt.Errorf("cannot listen on %v: %w", a, err)
	}
	a.Port = addrPort(listener.Addr()).Port()
	n.workers.Go(func() {
		<-n.running.Done()
		_ = listener.Close() // it only stops the accepting
	})
	n.workers.Go(func() { n.accept(listener) })
	return a, nil
}

// Connect starts dialling the peers whose rule says where, and keeps them connected.
func (n *Node) Connect() {
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.diallers == nil {
		n.diallers = map[destination]context.CancelFunc{}
	}
	n.reviewDiallers()
}

func (n *Node) accept(listener net.Listener) {
	for {
		socket, err := listener.Accept()
		if errors.Is(err, net.ErrClosed) {
			return
		} else if err != nil { // out of descriptors, say
			n.config.Log.Warn("cannot accept a connection", "reason", err)
			sleep(n.running, firstRetry)
			continue
		}
		source, slots := addrPort(socket.RemoteAddr()), n.others
		if slices.ContainsFunc(n.access.Load().Rules, func(r Rule) bool { return r.admits(source.Addr()) }) {
			slots = n.known
		}
		select {
		case slots <- struct{}{}:
			n.workers.Go(func() {
				defer func() { <-slots }()
				n.respond(socket)
			})
		default:
			n.logRefusal(socket, fmt.Sprintf("there are already %d", cap(slots)))
			_ = socket.Close() // nothing was sent on it
		}
	}
}

func (n *Node) logRefusal(socket net.Conn, reason string) {
	if n.refusals.allows() {
		n.config.Log.Warn("connection refused", "address", socket.RemoteAddr(), "reason", reason)
	}
}

func (n *Node) respond(socket net.Conn) {
	c := n.newConn(socket)
	if err := c.awaitCER(); err != nil {
		n.logRefusal(socket, clip(err.Error()))
		c.close(err)
		return
	}
	c.serve()
}

// Shutdown stops accepting, answers new requests with DIAMETER_TOO_BUSY, lets
// the answers in flight leave and disconnects each peer with DPR. When ctx
// ends, what is left is closed at once.
func (n *Node) Shutdown(ctx context.Context) {
	n.stop()
	var parting sync.WaitGroup
	for _, c := range n.connections() {
		parting.Go(func() { c.disconnect(ctx) })
	}
	parting.Wait()
	n.end()
	n.workers.Wait()
}

// NextEndToEnd returns a fresh End-to-End id, which is never zero. A request
// that is stored for later takes one, so that its copies can be told.
func (n *Node) NextEndToEnd() uint32 {
	for {
		if id := n.endToEnd.Add(1); id != 0 {
			return id
		}
	}
}

func (n *Node) newMessage(t diameter.Typed) diameter.Message {
	m := diameter.NewMessage(t)
	m.EndToEnd = n.NextEndToEnd()
	return m
}

func (n *Node) stateID() diameter.Optional[uint32] {
	return diameter.Optional[uint32]{Value: n.config.StateID, Present: n.config.StateID != 0}
}
