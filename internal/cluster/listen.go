package cluster

import (
	"crypto/tls"
	"encoding/binary"
	"log/slog"
	"net/http"
	"time"

	"golang.org/x/net/netutil"
)

// maxCallers bounds the connections to the link's port, which has the other nodes' HTTP requests too.
const maxCallers = 4096

// A Handler serves another node's call, in their order. The payload is valid
// until it returns. It replies once, from any goroutine.
type Handler func(payload []byte, reply func([]byte))

func (c *Cluster) listen() {
	settings := c.tls.Clone()
	settings.NextProtos = []string{framesProtocol, "http/1.1"}
	c.web = &http.Server{
		Handler: c.HTTP, ReadHeaderTimeout: 10 * time.Second, IdleTimeout: 2 * time.Minute, ErrorLog: slog.NewLogLogger(c.Log.Handler(), slog.LevelDebug),
		TLSNextProto: map[string]func(*http.Server, *tls.Conn, http.Handler){framesProtocol: func(_ *http.Server, socket *tls.Conn, _ http.Handler) { c.answer(socket) }},
	}
	c.workers.Go(func() { _ = c.web.Serve(tls.NewListener(netutil.LimitListener(c.socket, maxCallers), settings)) }) // it ends with Close
}

// answer serves the calls of one connection.
func (c *Cluster) answer(socket *tls.Conn) {
	w, from := newWire(c.life, socket, c.Lease), &caller{peers: map[string]*remotePeer{}}
	defer c.forgetPeers(from)
	_ = w.run(func(kind Kind, id uint64, payload []byte) { // the caller says why it has ended
		reply := func(answer []byte) {
			if id != 0 {
				w.tell(kindReply, id, answer)
			}
		}
		switch handle := c.Handlers[kind]; {
		case w.life.Err() != nil: // what has been read ahead is dropped
		case handle != nil:
			handle(payload, reply)
		case kind == kindHello && len(payload) >= 16:
			from.incarnation = int64(binary.BigEndian.Uint64(payload))
			if c.Look(); int64(binary.BigEndian.Uint64(payload[8:])) != c.DB.Generation { // one of the two routes by what is no more
				w.end(ErrRestored)
			}
		case kind == kindLook:
			c.Look()
		case kind == kindPeerOpened, kind == kindPeerClosed:
			c.hearOfPeer(from, payload, kind == kindPeerOpened)
		case kind == kindSend:
			c.sendForNode(payload, reply)
		default:
			reply(nil)
		}
	})
}
