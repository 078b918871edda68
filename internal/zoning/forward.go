package zoning

import (
	"sync"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/internal/cluster"
	"github.com/tollgate/tollgate/internal/record"
)

var writers = sync.Pool{New: func() any { return new(record.Writer) }}

// encode lends a record to use.
func encode(write func(*record.Writer), use func([]byte)) {
	w, _ := writers.Get().(*record.Writer)
	defer writers.Put(w)
	w.Reset()
	write(w)
	use(w.Bytes())
}

// forward sends the zone's name, the peer and the request. The reply has the answer and its subject, or nothing if the zone is not there.
func (l *lane) forward(link *cluster.Link, e errand) (sent bool) {
	r := e.Request
	replied := func(reply []byte, lost error) {
		var answer diameter.Message
		err := record.Read(reply, func(f record.Field) (err error) {
			switch f.Number {
			case 1:
				answer, err = diameter.Parse(f.Bytes)
			case 2:
				r.Subject = f.Text()
			}
			return err
		})
		switch {
		case err != nil:
			r.Fail(err)
		case answer.Body != "":
			r.Relay(answer)
		case time.Since(r.Arrived) >= l.router.Patience:
			l.refuse(errand{Request: r})
		default:
			if lost != nil { // it may have had its effect, which the next owner will know
				r.Flags |= diameter.FlagRetransmitted
			}
			l.router.Cluster.Look()
			l.hold(errand{Request: r, next: time.Now().Add(retryTime)})
		}
	}
	encode(func(w *record.Writer) {
		w.Text(1, l.name)
		start := w.Begin(2)
		cluster.WritePeer(w, r.Peer)
		w.End(start)
		w.Octets(3, r.Bytes())
	}, func(payload []byte) { sent = link.Call(cluster.KindRequest, payload, replied) == nil })
	if sent {
		l.router.Forwarded.Add(1)
	}
	return sent
}

// TakeRequest is the [cluster.Handler] of [cluster.KindRequest].
func (z *Router) TakeRequest(payload []byte, reply func([]byte)) {
	var to *lane
	var from *peer.Peer
	var request diameter.Message
	var isLetIn bool
	err := record.Read(payload, func(f record.Field) (err error) {
		switch f.Number {
		case 1:
			to = z.allLanes()[string(f.Bytes)]
		case 2:
			from, isLetIn, err = z.guests.find(z.Node, f.Bytes)
		case 3:
			request, err = diameter.Parse(f.Bytes)
		}
		return err
	})
	if err != nil || to == nil || from == nil {
		reply(nil)
		return
	}
	var r *peer.Request
	r = z.Node.Forwarded(from, request, func(answer diameter.Message) {
		if isLetIn {
			z.OnForwarded(r, answer)
		}
		encode(func(w *record.Writer) {
			w.Octets(1, answer.Bytes())
			w.Text(2, r.Subject)
		}, reply)
	})
	if isLetIn {
		to.deliver(errand{Request: r, giveBack: func() { reply(nil) }})
	} else {
		r.Fail(diameter.Errorf(avp.ResultUnableToDeliver, "%v", cluster.ErrNoRule))
	}
}

// guests are other nodes' peers, under this node's rules.
type guests struct {
	mu    sync.Mutex
	known map[string]*peer.Peer // by record
}

func (g *guests) find(node *peer.Node, told []byte) (p *peer.Peer, isLetIn bool, err error) {
	const most = 1 << 14 // those that have gone are not told of
	g.mu.Lock()
	defer g.mu.Unlock()
	if p = g.known[string(told)]; p != nil {
		return p, true, nil
	}
	if p, err = cluster.ReadPeer(told); err != nil || !node.Vouch(p) {
		return p, false, err
	}
	if g.known == nil || len(g.known) == most {
		g.known = map[string]*peer.Peer{}
	}
	g.known[string(told)] = p
	return p, true, nil
}

// Reconfigured has other nodes' peers judged by the rules that are now in force.
func (z *Router) Reconfigured() {
	z.guests.mu.Lock()
	defer z.guests.mu.Unlock()
	clear(z.guests.known)
}
