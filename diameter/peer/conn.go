package peer

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"sync"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/base"
)

// lingerTime bounds each step of parting: answers in flight, DPA, the close.
const lingerTime = 2 * time.Second

var (
	errSilent     = errors.New("the peer does not answer the watchdog")
	errDisconnect = errors.New("disconnected in order")
)

// A conn is one transport connection. Its peer is set once capabilities are
// exchanged, before other goroutines can find it.
type conn struct {
	node   *Node
	socket net.Conn
	in     *framer
	out    *writer
	gate   gate
	// queue lets the socket be read while handlers work, so that a backlog can
	// be seen. Answers keep their place among the requests.
	queue chan turn
	peer  *Peer
	// dialled is the zero value if the peer dialled in.
	dialled       destination
	local, remote netip.AddrPort

	life    context.Context // its cause is why the connection closed
	end     context.CancelCauseFunc
	workers sync.WaitGroup

	mu       sync.Mutex
	watchdog watchdog
	parting  bool // a DPR has been sent or received
	unwanted bool // the peer asked not to be dialled again soon
	hopByHop uint32
	pending  map[uint32]waiter
}

// A turn is a request for its handler, or else an answer to deliver.
type turn struct {
	request *Request
	handler Handler
	waiter  waiter
	answer  diameter.Message
}

// A waiter takes an answer through a channel, which is closed instead if the request must fail over, or else through a function.
type waiter struct {
	reply    chan diameter.Message
	answered func(diameter.Message)
}

func (w waiter) fail() {
	if w.reply != nil {
		close(w.reply)
	}
}

func (n *Node) newConn(socket net.Conn) *conn {
	c := &conn{
		node: n, socket: socket, in: newFramer(socket, n.config.MaxMessage), out: newWriter(), gate: gate{load: &n.load},
		local: addrPort(socket.LocalAddr()), remote: addrPort(socket.RemoteAddr()),
		watchdog: watchdog{interval: n.config.Watchdog}, hopByHop: n.NextEndToEnd(), pending: map[uint32]waiter{},
	}
	c.life, c.end = context.WithCancelCause(n.life)
	c.workers.Go(func() { c.end(c.out.run(socket, 2*n.config.Watchdog)) })
	c.workers.Go(func() {
		<-c.life.Done()
		c.out.close()
		_ = socket.Close() // nothing more can be done for it
	})
	return c
}

// dict is the dictionary by which the peer's messages are judged.
func (c *conn) dict() *diameter.Dictionary { return c.node.dictFor(c.peer) }

func (n *Node) dictFor(p *Peer) *diameter.Dictionary {
	if p != nil && p.Rule().Lenient {
		return n.lenient
	}
	return n.config.Dictionary
}

func (c *conn) observe(m diameter.Message, sent bool) {
	if observe := c.node.config.OnMessage; observe != nil {
		host := c.dialled.host
		if c.peer != nil {
			host = c.peer.Host
		}
		observe(Passage{Message: m, Sent: sent, Host: host, Local: c.local, Remote: c.remote})
	}
}

// close gives the answers in flight a moment to leave, and closes.
func (c *conn) close(why error) {
	defer time.AfterFunc(lingerTime, func() { c.end(why) }).Stop()
	c.out.flush()
	c.end(why)
	c.workers.Wait()
}

// serve runs an open connection to its end.
func (c *conn) serve() {
	log := c.node.config.Log.With("peer", c.peer.Host, "address", c.peer.Address)
	log.Info("peer open")
	c.workers.Go(c.watch)
	c.node.announce(c.peer)
	err := c.read()

	c.mu.Lock()
	if c.parting {
		err = errDisconnect
	} else if c.life.Err() != nil {
		err = context.Cause(c.life)
	}
	c.parting = true
	c.mu.Unlock()
	c.node.withdraw(c, errors.Is(err, errSilent))
	c.failPending()
	c.close(err)
	log.Info("peer closed", "reason", err)
}

// read returns when what it has read has been handed over.
func (c *conn) read() error {
	c.queue = make(chan turn, maxInFlight)
	var handing sync.WaitGroup
	defer handing.Wait()
	defer close(c.queue)
	handing.Go(func() {
		for t := range c.queue {
			switch {
			case t.request != nil:
				t.request.Serve(t.handler)
			case t.waiter.reply != nil:
				t.waiter.reply <- t.answer
			case t.waiter.answered != nil:
				t.waiter.answered(t.answer)
			}
		}
	})
	for {
		m, fault, err := c.in.next()
		if err == nil || fault != nil {
			c.receive(m, fault)
		}
		if err != nil {
			return err
		}
	}
}

func (c *conn) receive(m diameter.Message, fault *diameter.Error) {
	now := c.in.source.at
	c.observe(m, false)
	c.mu.Lock()
	action := c.watchdog.received(now, m.Command == base.CommandDW && !m.IsRequest())
	// Only the hop-by-hop id counts: Kamailio's ASA has application 0.
	var asker waiter
	var isAwaited bool
	if !m.IsRequest() && fault == nil {
		asker, isAwaited = c.pending[m.HopByHop]
		delete(c.pending, m.HopByHop)
	}
	c.mu.Unlock()
	c.act(action)
	if m.IsRequest() {
		c.newRequest(m, now).Serve(func(r *Request) { c.node.dispatch(r, fault) })
	} else if isAwaited {
		c.queue <- turn{waiter: asker, answer: m}
	}
}

func (c *conn) watch() {
	for {
		c.mu.Lock()
		action := c.watchdog.tick(time.Now())
		deadline := c.watchdog.deadline
		c.mu.Unlock()
		c.act(action)
		if !sleep(c.life, time.Until(deadline)) {
			return
		}
	}
}

func (c *conn) act(action watchdogAction) {
	switch action {
	case doNothing:
	case sendWatchdog:
		c.post(c.node.watchdogRequest(), waiter{})
	case failover:
		c.node.config.Log.Warn("peer is silent", "peer", c.peer.Host)
		c.failPending()
		c.node.announceLoss(c.peer)
	case failback:
		c.node.announce(c.peer)
	case closeConnection:
		c.end(errSilent)
	}
}

func (c *conn) state() (state State, usable bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.watchdog.state, c.watchdog.state == Okay && !c.parting
}

// post queues a request.
func (c *conn) post(m diameter.Message, w waiter) (hopByHop uint32) {
	m.Body, _ = c.node.withOwnOrigin(m.Body)
	c.mu.Lock()
	c.hopByHop++
	m.HopByHop = c.hopByHop
	if w.reply != nil || w.answered != nil {
		c.pending[m.HopByHop] = w
	}
	c.mu.Unlock()
	if c.out.hasRoom() {
		c.observe(m, true)
		c.out.request(m)
	} else {
		c.failOver(m.HopByHop)
	}
	return m.HopByHop
}

var errPeerFailed = errors.New("the connection failed before the answer came")

func (c *conn) exchange(ctx context.Context, m diameter.Message) (diameter.Message, error) {
	reply := make(chan diameter.Message, 1)
	return c.await(ctx, c.post(m, waiter{reply: reply}), reply)
}

func (c *conn) await(ctx context.Context, hopByHop uint32, reply chan diameter.Message) (diameter.Message, error) {
	err := errPeerFailed
	select {
	case answer, ok := <-reply:
		if ok {
			return answer, nil
		}
	case <-c.life.Done():
	case <-ctx.Done():
		err = ctx.Err()
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	delete(c.pending, hopByHop)
	if len(reply) > 0 { // it came just before the end
		return <-reply, nil
	}
	return diameter.Message{}, fmt.Errorf("%s: %w", c.peer.Host, err)
}

func (c *conn) failOver(hopByHop uint32) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.pending[hopByHop].fail()
	delete(c.pending, hopByHop)
}

func (c *conn) failPending() {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, w := range c.pending {
		w.fail()
	}
	clear(c.pending)
}

// disconnect is the sending side of RFC 6733 §5.4. DPR follows the answers in
// flight, since a peer may close as soon as it has sent DPA.
func (c *conn) disconnect(ctx context.Context) {
	defer context.AfterFunc(ctx, func() { c.end(errDisconnect) })()
	c.mu.Lock()
	c.parting = true
	c.mu.Unlock()
	c.out.awaitHandlers(0)
	ctx, cancel := context.WithTimeout(ctx, lingerTime)
	defer cancel()
	config := &c.node.config
	// With or without DPA the connection ends.
	_, _ = c.exchange(ctx, c.node.newMessage(&base.DPR{OriginHost: config.Host, OriginRealm: config.Realm, DisconnectCause: avp.DisconnectCauseRebooting}))
	c.end(errDisconnect)
}

// part is the receiving side: DPA follows the answers in flight, and the peer
// then has a moment to close first.
func (c *conn) part(r *Request) {
	var dpr base.DPR
	if !r.Decode(&dpr) {
		return
	}
	c.mu.Lock()
	c.parting, c.unwanted = true, dpr.DisconnectCause != avp.DisconnectCauseRebooting
	c.mu.Unlock()
	c.node.withdraw(c, false)
	giveUp := time.AfterFunc(lingerTime, func() { c.end(errDisconnect) })
	c.out.awaitHandlers(1)
	giveUp.Stop()
	r.Answer(&base.DPA{ResultCode: avp.ResultSuccess.Code(), OriginHost: c.node.config.Host, OriginRealm: c.node.config.Realm})
	_ = c.socket.SetReadDeadline(time.Now().Add(lingerTime)) // a closed socket fails the read too
}

// sleep reports whether the time passed before the context ended.
func sleep(ctx context.Context, d time.Duration) bool {
	timer := time.NewTimer(d)
	defer timer.Stop()
	select {
	case <-timer.C:
		return true
	case <-ctx.Done():
		return false
	}
}
