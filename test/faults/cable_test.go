package faults

import (
	"context"
	"net"
	"net/netip"
	"strings"
	"sync"
	"testing"
)

// A cable carries TCP connections to one address, and can be cut.
type cable struct {
	at string

	mu      sync.Mutex
	changed sync.Cond
	state   cableState
	// only confines the state to the connections whose first words have this text.
	only     string
	greeting map[net.Conn]string // of each socket's connection
}

type cableState int

const (
	whole cableState = iota
	// dropping lets nothing through, and tells neither end. What was sent arrives once the cable is whole, as TCP would have it.
	dropping
	// resetting ends each connection, with whatever was on its way.
	resetting
)

// newCable is for protocols in which the side that dials speaks first.
func newCable(t testing.TB, host netip.Addr, to string) *cable {
	t.Helper()
	listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: host.AsSlice()})
	must(t, err)
	c := &cable{at: listener.Addr().String(), greeting: map[net.Conn]string{}}
	c.changed.L = &c.mu
	var carriers sync.WaitGroup
	carriers.Go(func() {
		for near, err := listener.Accept(); err == nil; near, err = listener.Accept() {
			carriers.Go(func() { c.connect(t.Context(), near, to) })
		}
	})
	t.Cleanup(func() {
		must(t, listener.Close())
		c.set(resetting)
		carriers.Wait()
	})
	return c
}

func (c *cable) set(state cableState) { c.setFor("", state) }

func (c *cable) setFor(only string, state cableState) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.state, c.only = state, only
	for socket, greeting := range c.greeting {
		if state == resetting && strings.Contains(greeting, only) {
			_ = socket.Close() // its carrier may have done so
		}
	}
	c.changed.Broadcast()
}

func (c *cable) connect(ctx context.Context, near net.Conn, to string) {
	defer context.AfterFunc(ctx, func() { c.unplug(near) })()
	defer c.unplug(near)
	first := make([]byte, 1<<10)
	n, err := near.Read(first)
	if c.plug(near, first[:n]); err != nil || !c.passes(near) {
		return
	}
	far, err := new(net.Dialer).DialContext(ctx, "tcp", to)
	if err != nil {
		return
	}
	c.plug(far, first[:n])
	_, _ = far.Write(first[:n]) // if it fails, so does the read
	var back sync.WaitGroup
	back.Go(func() { c.carry(far, near) })
	c.carry(near, far)
	back.Wait()
}

func (c *cable) plug(socket net.Conn, greeting []byte) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.greeting[socket] = string(greeting)
}

func (c *cable) unplug(socket net.Conn) {
	c.mu.Lock()
	defer c.mu.Unlock()
	_ = socket.Close()
	delete(c.greeting, socket)
}

// passes waits while the cable drops.
func (c *cable) passes(socket net.Conn) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	for c.state != whole && strings.Contains(c.greeting[socket], c.only) {
		if c.state == resetting {
			return false
		}
		c.changed.Wait()
	}
	return true
}

// carry holds back the end of a connection too.
func (c *cable) carry(from, to net.Conn) {
	defer c.unplug(to)
	for buffer := make([]byte, 32<<10); ; {
		n, err := from.Read(buffer)
		if !c.passes(from) || err != nil {
			return
		}
		if _, err := to.Write(buffer[:n]); err != nil {
			return
		}
	}
}
