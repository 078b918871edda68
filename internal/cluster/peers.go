package cluster

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/internal/record"
)

// A caller is another node, as one of its connections has told of it.
type caller struct {
	incarnation int64
	peers       map[string]*remotePeer // by record
}

// A remotePeer is connected to another node.
type remotePeer struct {
	*peer.Peer
	at int64
}

func peerRecord(p *peer.Peer) []byte {
	var w record.Writer
	WritePeer(&w, p)
	return w.Bytes()
}

// WritePeer appends a peer as other nodes are told of it.
func WritePeer(w *record.Writer, p *peer.Peer) {
	w.Text(1, p.Host)
	w.Text(2, p.Realm)
	w.Text(3, p.Product)
	w.Uint(4, uint64(p.StateID))
	w.AddrPort(5, p.Address)
	for _, id := range p.Applications {
		w.Always(6, uint64(id))
	}
	w.Bool(7, p.Relay)
	w.Bool(8, p.Dialled)
	w.Time(9, p.Since)
}

// ReadPeer undoes [WritePeer]. The peer has no rule yet.
func ReadPeer(from []byte) (*peer.Peer, error) {
	p := new(peer.Peer)
	return p, record.Read(from, func(f record.Field) error {
		switch f.Number {
		case 1:
			p.Host = f.Text()
		case 2:
			p.Realm = f.Text()
		case 3:
			p.Product = f.Text()
		case 4:
			p.StateID = uint32(f.Uint)
		case 5:
			return p.Address.UnmarshalBinary(f.Bytes)
		case 6:
			p.Applications = append(p.Applications, diameter.ApplicationID(f.Uint))
		case 7:
			p.Relay = true
		case 8:
			p.Dialled = true
		case 9:
			p.Since = f.Time()
		}
		return nil
	})
}

// ErrNoRule says that nodes' configs differ.
var ErrNoRule = errors.New("the node that has the zone does not let that peer in; give every node the same diameter.peers")

// PeerOpened tells the other nodes of one of this node's peers, before any of its requests.
func (c *Cluster) PeerOpened(p *peer.Peer) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.ownPeers[p] = struct{}{}
	for _, l := range c.links {
		l.wire.tell(kindPeerOpened, 0, peerRecord(p))
	}
}

// PeerClosed undoes [Cluster.PeerOpened].
func (c *Cluster) PeerClosed(p *peer.Peer) {
	c.mu.Lock()
	defer c.mu.Unlock()
	delete(c.ownPeers, p)
	for _, l := range c.links {
		l.wire.tell(kindPeerClosed, 0, peerRecord(p))
	}
}

func (c *Cluster) hearOfPeer(from *caller, told []byte, isOpen bool) {
	if c.forgetPeer(from, string(told)); !isOpen {
		return
	}
	p, err := ReadPeer(told)
	if err == nil && !c.Diameter.Vouch(p) {
		err = ErrNoRule
	}
	if err != nil {
		c.Log.Warn("another node's peer cannot be served here", "peer", p.Host, "reason", err)
		return
	}
	known, host := &remotePeer{p, from.incarnation}, strings.ToLower(p.Host)
	c.mu.Lock()
	from.peers[string(told)], c.remote[host] = known, append(c.remote[host], known)
	c.mu.Unlock()
	c.OnPeer(p)
}

func (c *Cluster) forgetPeer(from *caller, told string) {
	if gone := from.peers[told]; gone != nil {
		delete(from.peers, told)
		host := strings.ToLower(gone.Host)
		c.mu.Lock()
		defer c.mu.Unlock()
		if c.remote[host] = slices.DeleteFunc(c.remote[host], func(p *remotePeer) bool { return p == gone }); len(c.remote[host]) == 0 {
			delete(c.remote, host)
		}
	}
}

func (c *Cluster) forgetPeers(from *caller) {
	for _, told := range slices.Collect(maps.Keys(from.peers)) {
		c.forgetPeer(from, told)
	}
}

// IsOpen reports whether a peer is connected to any node.
func (c *Cluster) IsOpen(host string) bool {
	if c.Diameter.IsOpen(host) {
		return true
	}
	c.mu.RLock()
	defer c.mu.RUnlock()
	return len(c.remote[strings.ToLower(host)]) > 0
}

// Peers lists by host those of every node. One with several connections is there once.
func (c *Cluster) Peers() []peer.Status {
	list := c.Diameter.Peers()
	c.mu.RLock()
	for _, connections := range c.remote {
		list = append(list, peer.Status{Peer: connections[0].Peer, State: peer.Okay})
	}
	c.mu.RUnlock()
	slices.SortStableFunc(list, func(a, b peer.Status) int { return strings.Compare(a.Host, b.Host) })
	return slices.CompactFunc(list, func(a, b peer.Status) bool { return a.Host == b.Host })
}
