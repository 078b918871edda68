package cluster

import (
	"bufio"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"net"
	"sync"
	"time"
)

// A frame is the payload's length in four octets, its kind in one, an id in
// eight, and the payload. A frame with id zero gets no reply.
const (
	frameHeader = 13
	maxPayload  = 4 << 20
	// maxUnsent bounds what waits for a node that reads too slowly.
	maxUnsent = 32 << 20
)

// A Kind is that of a frame. Its number is never reused, and a node replies with nothing
// to one that it does not know, so that two releases can share a cluster.
type Kind uint8

// The kinds.
const (
	kindAlive Kind = iota
	kindReply
	// kindHello starts a connection, with the caller's incarnation and the generation of its data.
	kindHello
	// kindLook says that the roster has changed.
	kindLook
	kindPeerOpened
	kindPeerClosed
	// kindSend has a request for one of the node's peers.
	kindSend
	// KindRequest has a peer's request for one of the node's zones.
	KindRequest
	// KindProbe asks what the node's zones know of a session or an address.
	KindProbe
	// KindCatalog tells of a new version.
	KindCatalog
)

var errCongested = errors.New("the link to the node is congested")

// A wire carries frames both ways. Any goroutine may send, and none waits for the socket.
type wire struct {
	socket net.Conn
	// silence is how long the other end may say nothing.
	silence time.Duration
	life    context.Context
	end     context.CancelCauseFunc

	mu     sync.Mutex
	unsent []byte
	work   chan struct{}
}

func newWire(ctx context.Context, socket net.Conn, silence time.Duration) *wire {
	w := &wire{socket: socket, silence: silence, work: make(chan struct{}, 1)}
	w.life, w.end = context.WithCancelCause(ctx)
	return w
}

func (w *wire) send(kind Kind, id uint64, payload []byte) error {
	w.mu.Lock()
	defer w.mu.Unlock()
	if len(payload) > maxPayload || len(w.unsent) > maxUnsent {
		return errCongested
	}
	w.unsent = append(binary.BigEndian.AppendUint32(w.unsent, uint32(len(payload))), byte(kind))
	w.unsent = append(binary.BigEndian.AppendUint64(w.unsent, id), payload...)
	select {
	case w.work <- struct{}{}:
	default:
	}
	return nil
}

// tell sends what must not be lost: if it cannot, the connection ends, and the next one starts afresh.
func (w *wire) tell(kind Kind, id uint64, payload []byte) {
	if err := w.send(kind, id, payload); err != nil {
		w.end(err)
	}
}

// run hands each frame to receive, during which its payload is valid, and returns why the connection has ended.
func (w *wire) run(receive func(kind Kind, id uint64, payload []byte)) error {
	var workers sync.WaitGroup
	defer workers.Wait()
	workers.Go(func() { w.end(w.write()) })
	workers.Go(func() {
		<-w.life.Done()
		_ = w.socket.SetDeadline(time.Now()) // so that TLS does not wait to say goodbye
		_ = w.socket.Close()
	})
	w.end(readFrames(bufio.NewReaderSize(w, 64<<10), receive))
	return context.Cause(w.life)
}

func (w *wire) Read(b []byte) (int, error) {
	_ = w.socket.SetReadDeadline(time.Now().Add(w.silence)) // a closed socket fails the read too
	return w.socket.Read(b)
}

func readFrames(from io.Reader, receive func(kind Kind, id uint64, payload []byte)) error {
	var header [frameHeader]byte
	var payload []byte
	for {
		if _, err := io.ReadFull(from, header[:]); err != nil {
			return err
		}
		length := binary.BigEndian.Uint32(header[:])
		if length > maxPayload {
			return fmt.Errorf("a frame has %d octets, and the limit is %d", length, maxPayload)
		}
		payload = append(payload[:0], make([]byte, length)...)
		if _, err := io.ReadFull(from, payload); err != nil {
			return err
		}
		if kind := Kind(header[4]); kind != kindAlive {
			receive(kind, binary.BigEndian.Uint64(header[5:]), payload)
		}
	}
}

// write also shows that the node lives, whatever its reader may be waiting for.
func (w *wire) write() error {
	pulse := time.NewTicker(w.silence / 4)
	defer pulse.Stop()
	var full []byte
	for {
		select {
		case <-w.life.Done():
			return nil
		case <-pulse.C:
			_ = w.send(kindAlive, 0, nil) // if there is no room, there is enough to say
			continue
		case <-w.work:
		}
		w.mu.Lock()
		full, w.unsent = w.unsent, full[:0]
		w.mu.Unlock()
		if _, err := w.socket.Write(full); err != nil {
			return err
		}
		if cap(full) > maxPayload {
			full = nil
		}
	}
}
