package overload

import (
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"
)

type visitor struct {
	net.Conn
	source byte
	closed bool
}

func (v *visitor) RemoteAddr() net.Addr { return &net.TCPAddr{IP: net.IPv4(127, 0, 0, v.source)} }
func (v *visitor) Close() error         { v.closed = true; return nil }

func TestConnectionsAreCountedBySourceAndInAll(t *testing.T) {
	follow := BoundHTTP(new(http.Server)).ConnState
	connect := func(source byte, times int) (seated []*visitor) {
		for range times {
			v := &visitor{source: source}
			if follow(v, http.StateNew); v.closed {
				follow(v, http.StateClosed)
			} else {
				seated = append(seated, v)
			}
		}
		return seated
	}
	var last []*visitor
	for source := range byte(maxConnections / maxFromOne) {
		if last = connect(source, maxFromOne+1); len(last) != maxFromOne {
			t.Fatalf("client %d got %d connections", source, len(last))
		}
	}
	if len(connect(99, 1)) != 0 {
		t.Error("a full server took another")
	}
	follow(last[0], http.StateIdle)
	if follow(last[1], http.StateClosed); len(connect(last[1].source, 2)) != 1 {
		t.Error("a closed connection did not leave one seat")
	}
}

type deadlineRecorder struct {
	http.ResponseWriter
	deadline time.Time
}

func (d *deadlineRecorder) SetReadDeadline(at time.Time) error { d.deadline = at; return nil }

func TestHeadersAndBodiesAreBounded(t *testing.T) {
	server := httptest.NewUnstartedServer(http.NotFoundHandler())
	handler := BoundHTTP(server.Config).Handler
	server.Start()
	defer server.Close()
	for size, want := range map[int]int{maxHeader / 2: http.StatusNotFound, 2 * maxHeader: http.StatusRequestHeaderFieldsTooLarge} {
		r, err := http.NewRequestWithContext(t.Context(), http.MethodGet, server.URL+"?"+strings.Repeat("x", size), nil)
		if err != nil {
			t.Fatal(err)
		}
		answer, err := server.Client().Do(r)
		if err != nil {
			t.Fatal(err)
		}
		if answer.Body.Close(); answer.StatusCode != want {
			t.Errorf("a header of %d octets got %s", size, answer.Status)
		}
	}
	for _, body := range []string{"", "x"} { // a deadline would end a long trace
		w := &deadlineRecorder{ResponseWriter: httptest.NewRecorder()}
		if handler.ServeHTTP(w, httptest.NewRequestWithContext(t.Context(), http.MethodPost, "/", strings.NewReader(body))); w.deadline.IsZero() != (body == "") {
			t.Errorf("the body %q has the deadline %v", body, w.deadline)
		}
	}
}
