package h248

import (
	"net/netip"
	"slices"
	"time"
)

const (
	maxRunning    = 1024
	maxRemembered = 1 << 19
	// maxRememberedOctets is reached first only by long replies, such as those to audits.
	maxRememberedOctets = 512 << 20
	// segmentSize keeps a segment to a few IP fragments.
	segmentSize = 8192
)

// A peerID has the address as well, so that no peer can use up another's ids.
type peerID struct {
	ip  netip.Addr
	mid string
}

// A served is a request that has been seen (H.248.1 §D.1.1).
type served struct {
	peer    peerID
	id      uint32
	restart Timestamp // that of a gateway's Restart
	running bool
	pending bool // a Pending has been sent
	// replies are the segments, each nil once it is confirmed.
	replies [][]byte
	octets  int // of the whole reply
	expires time.Time
}

type memory struct {
	peers  map[peerID]map[uint32]*served
	queue  []*served // those that have finished, oldest first
	octets int
}

func (m *memory) isFull() bool {
	return len(m.queue) >= maxRemembered || m.octets >= maxRememberedOctets
}

// keep takes a request that has finished.
func (m *memory) keep(s *served, replies [][]byte, until time.Time) {
	s.running, s.replies, s.expires = false, slices.Clone(replies), until
	for _, segment := range replies {
		s.octets += len(segment)
	}
	m.queue, m.octets = append(m.queue, s), m.octets+s.octets
}

func (m *memory) expire(now time.Time) {
	for len(m.queue) > 0 && m.queue[0].expires.Before(now) {
		old := m.queue[0]
		m.octets -= old.octets
		if m.queue[0], m.queue = nil, m.queue[1:]; m.peers[old.peer][old.id] == old {
			delete(m.peers[old.peer], old.id)
		}
		if len(m.peers[old.peer]) == 0 {
			delete(m.peers, old.peer)
		}
	}
}

// accept returns the work for a request that is new, and answers one that is not.
func (e *Endpoint) accept(l *Link, m *Message, t *Transaction) (run func()) {
	s := &served{peer: peerID{l.Remote.IP, m.MID}, id: t.ID, running: true}
	restarts := false
	if services := t.ServiceChange(); services != nil && services.Method == Restart {
		restarts, s.restart = true, services.Time
	}
	e.mu.Lock()
	e.served.expire(time.Now())
	old := e.served.peers[s.peer][s.id]
	switch {
	// A gateway that has restarted may use its ids again.
	case old != nil && (!restarts || old.restart == s.restart):
		old.pending = old.pending || old.running
		running, replies := old.running, slices.Clone(old.replies)
		e.mu.Unlock()
		if running {
			replies = [][]byte{e.encode(l, m.Version, Transaction{Kind: Pending, ID: t.ID})}
		}
		l.writeAll(replies)
		return nil
	case e.running >= maxRunning || e.served.isFull():
		e.mu.Unlock()
		l.write(e.encode(l, m.Version, Transaction{Kind: Reply, ID: t.ID, Error: Errorf(Busy, "too many requests are under way")}))
		return nil
	case restarts || e.served.peers[s.peer] == nil:
		e.served.peers[s.peer] = map[uint32]*served{}
	}
	e.served.peers[s.peer][s.id] = s
	e.running++
	e.mu.Unlock()
	return func() { e.run(l, m.Version, t, s) }
}

func (l *Link) writeAll(messages [][]byte) {
	for _, message := range messages {
		if message != nil {
			l.write(message)
		}
	}
}

func (e *Endpoint) run(l *Link, version int, request *Transaction, s *served) {
	slow := time.AfterFunc(e.config.Provisional, func() {
		e.mu.Lock()
		s.pending = true
		e.mu.Unlock()
		l.write(e.encode(l, version, Transaction{Kind: Pending, ID: s.id}))
	})
	reply := Transaction{Error: Errorf(NotImplemented, "no requests are served here")}
	if e.config.Handle != nil {
		reply = e.config.Handle(l, request)
	}
	slow.Stop()
	e.mu.Lock()
	reply.Kind, reply.ID, reply.ImmediateAck = Reply, s.id, s.pending && !l.Remote.TCP
	e.mu.Unlock()
	replies := e.segments(l, version, reply)
	e.mu.Lock()
	e.served.keep(s, replies, time.Now().Add(e.config.Memory))
	e.running--
	e.mu.Unlock()
	l.writeAll(replies)
}

// segments encodes a reply, in parts if it does not fit and the version has them (§D.1.6).
func (e *Endpoint) segments(l *Link, version int, reply Transaction) (parts [][]byte) {
	whole := e.encode(l, version, reply)
	if len(whole) <= MaxMessage {
		return [][]byte{whole}
	}
	groups := slices.Collect(slices.Chunk(reply.Actions, max(len(reply.Actions)*segmentSize/len(whole), 1)))
	for i, group := range groups {
		reply.Actions, reply.Segment, reply.LastSegment = group, uint16(i+1), i == len(groups)-1
		parts = append(parts, e.encode(l, version, reply))
	}
	if version < LatestVersion || len(parts) == 0 || len(parts) > maxSegments || slices.ContainsFunc(parts, func(p []byte) bool { return len(p) > MaxMessage }) {
		return [][]byte{e.encode(l, version, Transaction{Kind: Reply, ID: reply.ID, Error: Errorf(ReplyTooLarge, "the reply has %d octets", len(whole))})}
	}
	return parts
}

// acknowledged frees the replies that have arrived. Their ids stay, so that a
// late copy of a request is dropped.
func (e *Endpoint) acknowledged(peer peerID, t *Transaction) {
	e.mu.Lock()
	defer e.mu.Unlock()
	known := e.served.peers[peer]
	// The last segment stays, since a peer that has none of them would not know what is missing.
	if s := known[t.ID]; t.Kind == SegmentAck && s != nil && t.Segment >= 1 && int(t.Segment) < len(s.replies) {
		s.replies[t.Segment-1] = nil
	}
	// Freeing is only a saving, so a vast range is not walked.
	budget := maxRunning
	for _, r := range t.Acks {
		for id := uint64(r.First); id <= uint64(r.Last) && budget > 0; id++ {
			if s := known[uint32(id)]; s != nil {
				s.replies = nil
			}
			budget--
		}
	}
}
