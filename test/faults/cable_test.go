package faults

import (
	"net"
	"net/netip"
	"sync"
	"testing"
)

// A cable carries TCP connections to one address, and can be cut.
type cable struct {
	at, to string

	mu       sync.Mutex
	changed  sync.Cond
	state    cableState
	sockets  map[net.Conn]bool
	carriers sync.WaitGroup
}

type cableState int

const (
	whole cableState = iota
	// dropping lets nothing through, and tells neither end. What was sent arrives once the cable is whole, as TCP would have it.
	dropping
	// resetting ends each connection, with whatever was on its way.
	resetting
)

func (s cableState) String() string { return [...]string{"whole", "dropping", "resetting"}[s] }

func newCable(t testing.TB, host netip.Addr, to string) *cable {
	t.Helper()
	listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: host.AsSlice()})
	must(t, err)
	c := &cable{at: listener.Addr().String(), to: to, sockets: map[net.Conn]bool{}}
	c.changed.L = &c.mu
	c.carriers.Go(func() {
		for near, err := listener.Accept(); err == nil; near, err = listener.Accept() {
			c.carriers.Go(func() {
				defer c.unplug(near)
				if !c.plug(near) {
					return
				}
				if far, err := new(net.Dialer).DialContext(t.Context(), "tcp", to); err == nil && c.plug(far) {
					c.carriers.Go(func() { c.carry(far, near) })
					c.carry(near, far)
				}
			})
		}
	})
	t.Cleanup(func() {
		must(t, listener.Close())
		c.set(resetting)
		c.carriers.Wait()
	})
	return c
}

func (c *cable) set(state cableState) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.state = state; state == resetting {
		for socket := range c.sockets {
			_ = socket.Close() // its carrier may have done so
		}
	}
	c.changed.Broadcast()
}

// plug reports whether the socket is of use, and closes it if not.
func (c *cable) plug(socket net.Conn) bool {
	c.mu.Lock()
	c.sockets[socket] = true
	c.mu.Unlock()
	if !c.passes() {
		c.unplug(socket)
		return false
	}
	return true
}

func (c *cable) unplug(socket net.Conn) {
	c.mu.Lock()
	defer c.mu.Unlock()
	_ = socket.Close()
	delete(c.sockets, socket)
}

// passes waits while the cable drops.
func (c *cable) passes() bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	for c.state == dropping {
		c.changed.Wait()
	}
	return c.state == whole
}

// carry holds back the end of a connection too.
func (c *cable) carry(from, to net.Conn) {
	defer c.unplug(to)
	for buffer := make([]byte, 32<<10); ; {
		n, err := from.Read(buffer)
		if !c.passes() || err != nil {
			return
		}
		if _, err := to.Write(buffer[:n]); err != nil {
			return
		}
	}
}
