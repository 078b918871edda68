package overload

import (
	"net"
	"net/http"
	"sync"
	"time"
)

const (
	maxConnections = 2048
	// maxFromOne keeps one client from taking them all.
	maxFromOne = 512
	maxHeader  = 64 << 10
	// bodyTime is how long a body may take, unless its handler allows more.
	bodyTime = time.Minute
)

// BoundHTTP limits what its clients can make a server hold, and returns it. A
// connection past the limit is closed at once.
func BoundHTTP(s *http.Server) *http.Server {
	next := s.Handler
	s.Handler = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.ContentLength != 0 { // net/http lifts the deadline at the body's end
			_ = http.NewResponseController(w).SetReadDeadline(time.Now().Add(bodyTime)) // the read fails too
		}
		next.ServeHTTP(w, r)
	})
	s.MaxHeaderBytes, s.ConnState = maxHeader, newSeats().follow
	return s
}

// seats count the connections that were let in.
type seats struct {
	mu       sync.Mutex
	taken    map[net.Conn]string
	bySource map[string]int
}

func newSeats() *seats { return &seats{taken: map[net.Conn]string{}, bySource: map[string]int{}} }

func (s *seats) follow(conn net.Conn, state http.ConnState) {
	s.mu.Lock()
	defer s.mu.Unlock()
	switch source, seated := s.taken[conn]; {
	case state == http.StateNew:
		source, _, _ = net.SplitHostPort(conn.RemoteAddr().String()) // those with no address count as one client
		if len(s.taken) >= maxConnections || s.bySource[source] >= maxFromOne {
			_ = conn.Close() // nothing was sent on it
			return
		}
		s.taken[conn] = source
		s.bySource[source]++
	case seated && (state == http.StateClosed || state == http.StateHijacked):
		delete(s.taken, conn)
		if s.bySource[source]--; s.bySource[source] == 0 {
			delete(s.bySource, source)
		}
	}
}
