package peer

import (
	"net"
	"runtime"
	"sync"
	"time"

	"github.com/tollgate/tollgate/diameter"
)

// maxInFlight is how many of a peer's requests may await their answer's
// write. Beyond it the connection is not read, which slows the peer down.
const maxInFlight = 4096

// weightOf counts a large request as several, since an answer may quote it.
func weightOf(m diameter.Message) int { return 1 + len(m.Body)/2048 }

// maxUnwritten is how many octets may gather for a peer that reads slowly,
// before our requests go elsewhere.
const maxUnwritten = 16 << 20

// largestSpare is the most memory that an idle buffer keeps.
const largestSpare = 1 << 20

// A writer gathers messages from any goroutine without waiting for the
// socket, and writes all that has gathered at once.
type writer struct {
	mu         sync.Mutex
	work       sync.Cond // there is something to write
	progress   sync.Cond // a count fell
	buffer     *diameter.Encoder
	answers    int // the weight of those in the buffer
	unanswered int // requests that handlers hold
	inFlight   int // the weight of requests whose answer is not yet written
	closed     bool
}

func newWriter() *writer {
	w := &writer{buffer: new(diameter.Encoder)}
	w.work.L, w.progress.L = &w.mu, &w.mu
	return w
}

// expect counts a request that will be answered, once there is room for it.
func (w *writer) expect(weight int) {
	w.mu.Lock()
	defer w.mu.Unlock()
	for w.inFlight >= maxInFlight && !w.closed {
		w.progress.Wait()
	}
	w.inFlight += weight
	w.unanswered++
}

// answer lets encode append an answer, and then tells written of it. If encode
// panics, nothing of its work stays and the request is still expected.
func (w *writer) answer(weight int, encode func(*diameter.Encoder), written func()) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.closed {
		w.unanswered--
		return
	}
	whole := len(w.buffer.Bytes())
	defer func() { w.buffer.Truncate(whole) }()
	encode(w.buffer)
	whole = len(w.buffer.Bytes())
	w.unanswered--
	w.answers += weight
	w.work.Signal()
	written()
}

func (w *writer) hasRoom() bool {
	w.mu.Lock()
	defer w.mu.Unlock()
	return len(w.buffer.Bytes()) < maxUnwritten
}

func (w *writer) request(m diameter.Message) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if !w.closed {
		w.buffer.Message(m)
		w.work.Signal()
	}
}

// run writes until the writer is closed or the socket fails.
func (w *writer) run(socket net.Conn, timeout time.Duration) error {
	spare := new(diameter.Encoder)
	w.mu.Lock()
	defer w.mu.Unlock()
	for !w.closed {
		if len(w.buffer.Bytes()) == 0 {
			w.work.Wait()
			// A write costs as much as dozens of messages, so those who are about to add theirs go first.
			w.mu.Unlock()
			runtime.Gosched()
			w.mu.Lock()
			continue
		}
		full, answers := w.buffer, w.answers
		w.buffer, w.answers = spare, 0
		w.mu.Unlock()
		_ = socket.SetWriteDeadline(time.Now().Add(timeout)) // a closed socket fails the write too
		_, err := socket.Write(full.Bytes())
		if spare = full; len(spare.Bytes()) > largestSpare {
			spare = new(diameter.Encoder)
		}
		spare.Reset()
		w.mu.Lock()
		if err != nil {
			return err
		}
		w.inFlight -= answers
		w.progress.Broadcast()
	}
	return nil
}

// awaitHandlers waits until handlers hold at most that many requests.
func (w *writer) awaitHandlers(held int) { w.await(func() bool { return w.unanswered <= held }) }

// flush waits until every request's answer is written.
func (w *writer) flush() { w.await(func() bool { return w.inFlight == 0 }) }

func (w *writer) await(done func() bool) {
	w.mu.Lock()
	defer w.mu.Unlock()
	for !done() && !w.closed {
		w.progress.Wait()
	}
}

func (w *writer) close() {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.closed = true
	w.work.Signal()
	w.progress.Broadcast()
}
