package bgf

import (
	"errors"
	"math"
	"math/rand/v2"
	"net"
	"net/netip"
	"slices"
	"syscall"

	"github.com/tollgate/tollgate/h248"
	"github.com/tollgate/tollgate/internal/config"
	"github.com/tollgate/tollgate/internal/relay"
)

const (
	// One pair in so many is kept for emergency calls.
	emergencyShare = 100
	// spareDescriptors are left for the store and for peers.
	spareDescriptors = 2048
)

// ports hands out sockets.
type ports struct {
	pools map[netip.Addr]*pool // it never changes
	// room is how many more sockets may be opened.
	room   int
	closed bool
}

// A pool has an address's even ports, each of which stands for a pair.
type pool struct {
	// free is a queue, so a port rests as long as it can and the last call's
	// stray packets are not latched on. It starts shuffled, so none can be guessed.
	free []uint16
	size int
}

func newPorts(c config.BGF) ports {
	p := ports{pools: map[netip.Addr]*pool{}, room: math.MaxInt32}
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_NOFILE, &limit) == nil {
		p.room = int(min(limit.Cur-min(limit.Cur/2, spareDescriptors), math.MaxInt32))
	}
	for _, addresses := range c.Interfaces {
		for _, address := range addresses {
			var free []uint16
			for port := int(c.Ports.First) + int(c.Ports.First)%2; port < int(c.Ports.Last); port += 2 {
				free = append(free, uint16(port))
			}
			rand.Shuffle(len(free), func(i, j int) { free[i], free[j] = free[j], free[i] })
			p.pools[address] = &pool{free: free, size: len(free)}
		}
	}
	return p
}

// choose opens the next free pair, or with no RTCP its first port.
func (p *ports) choose(address netip.Addr, withRTCP, emergency bool) (sockets [2]*relay.Socket, fault *h248.Error) {
	pool := p.pools[address]
	if !emergency && len(pool.free) <= pool.size/emergencyShare {
		return sockets, h248.Errorf(h248.InsufficientResources, "no port is free on %v", address)
	}
	for range len(pool.free) {
		port := pool.free[0]
		var err error
		if sockets[relay.RTP], err = p.open(netip.AddrPortFrom(address, port), relay.Own); err == nil && withRTCP {
			if sockets[relay.RTCP], err = p.open(netip.AddrPortFrom(address, port+1), relay.Own); err != nil {
				p.shut(sockets[relay.RTP])
			}
		}
		switch {
		case err == nil:
			pool.free = pool.free[1:]
			return sockets, nil
		case !errors.Is(err, syscall.EADDRINUSE):
			return [2]*relay.Socket{}, refusal(netip.AddrPortFrom(address, port), err)
		}
		pool.free = append(pool.free[1:], port) // another program has it
	}
	return [2]*relay.Socket{}, h248.Errorf(h248.InsufficientResources, "no port is free on %v", address)
}

// claim opens a given port: an even one of the pool, the RTCP port above one
// that is held, or one of another host.
func (p *ports) claim(at netip.AddrPort, use relay.Use) (*relay.Socket, *h248.Error) {
	pool, place := p.pools[at.Addr()], -1
	if use == relay.Own && at.Port()%2 == 0 {
		if place = slices.Index(pool.free, at.Port()); place < 0 {
			return nil, h248.Errorf(h248.InsufficientResources, "%v is not a free port of this gateway", at)
		}
	}
	socket, err := p.open(at, use)
	if err != nil {
		return nil, refusal(at, err)
	}
	if place >= 0 {
		pool.free = slices.Delete(pool.free, place, place+1)
	}
	return socket, nil
}

var errNoDescriptors = errors.New("the limit on open files is near")

func (p *ports) open(at netip.AddrPort, use relay.Use) (*relay.Socket, error) {
	if p.room == 0 {
		return nil, errNoDescriptors
	}
	socket, err := relay.Open(at, use)
	if err == nil {
		p.room--
	}
	return socket, err
}

func refusal(at netip.AddrPort, err error) *h248.Error {
	if errors.Is(err, relay.ErrNoPrivilege) {
		return h248.Errorf(h248.NotImplemented, "cannot use %v: %v", at, err)
	}
	return h248.Errorf(h248.InsufficientResources, "cannot use %v: %v", at, err)
}

func (p *ports) shut(s *relay.Socket) {
	s.Close()
	p.room++
}

// release undoes choose or claim.
func (p *ports) release(s *relay.Socket) {
	if p.shut(s); s.Use == relay.Own && s.Address.Port()%2 == 0 {
		pool := p.pools[s.Address.Addr()]
		pool.free = append(pool.free, s.Address.Port())
	}
}

// isMediaPort reports whether an address is one that this gateway hands out.
func (g *Gateway) isMediaPort(at netip.AddrPort) bool {
	return g.ports.pools[at.Addr()] != nil && g.Ports.Contains(at.Port())
}

// barred reports whether media must not go to an address: it would come back
// in, pass for a controller's request, or reach what only this machine may.
// It takes no lock.
func (g *Gateway) barred(from, to netip.AddrPort) bool {
	ip := to.Addr()
	if !ip.IsGlobalUnicast() && (!ip.IsLoopback() || !from.Addr().IsLoopback()) || to.Port() == 0 || g.isMediaPort(to) {
		return true
	}
	return slices.ContainsFunc(g.Control, func(own h248.Address) bool {
		return !own.TCP && own.Port == to.Port() && (own.IP == ip || own.IP.IsUnspecified())
	})
}

// isOfThisMachine reports whether packets for an address would never leave.
func isOfThisMachine(ip netip.Addr) bool {
	addresses, _ := net.InterfaceAddrs() // with none, bind still refuses a port that is taken
	return ip.IsLoopback() || slices.ContainsFunc(addresses, func(a net.Addr) bool {
		prefix, err := netip.ParsePrefix(a.String())
		return err == nil && prefix.Addr() == ip
	})
}
