package test

import (
	"bufio"
	"bytes"
	endian "encoding/binary"
	"fmt"
	"io"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/HdrHistogram/hdrhistogram-go"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/gq"
	"github.com/tollgate/tollgate/internal/wiretest"
)

// A flood is a peer that starts Gq' sessions whatever the server does. Each that
// is granted is committed and ended. It stamps ready-made messages, and keeps what
// it must know in their ids, so that it leaves the cores to the server.
type flood struct {
	*af
	steps [3][]byte
	// Where each step has the digits of the session and of the subscriber.
	sessionAt, userAt [3]int
	began             time.Time
	subscribers       uint32

	mu      sync.Mutex
	out     []byte
	wake    chan struct{}
	started uint32
	// refill has it start a session for each that ends, which closes the loop.
	refill atomic.Bool

	// probed has the answers to other requests.
	probed chan diameter.Message

	succeeded, shed, failed, ended atomic.Int64
	// The waits of first requests, in microseconds. They may be read once it has drained.
	grantWait, shedWait *hdrhistogram.Histogram
}

const (
	firstUser   = 1000 // the first whose number has four digits
	sessionMark = "########"
	userMark    = "@@@@"
	probeStep   = 3
)

func newWaits() *hdrhistogram.Histogram { return hdrhistogram.New(1, time.Hour.Microseconds(), 2) }

// newFlood is for a loadLab of that many subscribers, from 1,001 to 10,000.
func newFlood(l *lab, name string, subscribers uint32) *flood {
	f := &flood{
		af: l.af(name), subscribers: subscribers - firstUser, began: time.Now(), wake: make(chan struct{}, 1), probed: make(chan diameter.Message, 1024), grantWait: newWaits(), shedWait: newWaits(),
	}
	session := f.Host + ";1;" + sessionMark
	aar := func(s avp.FlowStatus) *gq.AAR {
		aar := f.build.AAR(session)
		aar.UserName = diameter.Some("user" + userMark)
		audio(8*kbit, status(s), filters("permit out 17 from 192.0.2.9 to any 4000", "permit in 17 from any to 192.0.2.9 5000"))(aar)
		return aar
	}
	for i, request := range []diameter.Typed{aar(avp.FlowStatusDisabled), aar(avp.FlowStatusEnabled), f.build.STR(session)} {
		f.steps[i] = diameter.NewMessage(request).Bytes()
		f.sessionAt[i], f.userAt[i] = bytes.Index(f.steps[i], []byte(sessionMark)), bytes.Index(f.steps[i], []byte(userMark))
	}
	must(l.t, f.SetReadDeadline(time.Time{}))
	var workers sync.WaitGroup
	workers.Go(f.readAnswers)
	workers.Go(f.writeRequests)
	l.t.Cleanup(func() {
		f.Close()
		workers.Wait()
	})
	return f
}

func stamp(digits []byte, n uint32) {
	for i := range digits {
		digits[len(digits)-1-i], n = byte('0'+n%10), n/10
	}
}

// queue puts the session and the step in the End-to-End id, and the time in
// the Hop-by-Hop id. The caller holds the lock.
func (f *flood) queue(session, step uint32, now time.Duration) {
	f.out = append(f.out, f.steps[step]...)
	m := f.out[len(f.out)-len(f.steps[step]):]
	endian.BigEndian.PutUint32(m[12:], uint32(now.Microseconds()))
	endian.BigEndian.PutUint32(m[16:], session<<2|step)
	stamp(m[f.sessionAt[step]:][:len(sessionMark)], session)
	if at := f.userAt[step]; at >= 0 {
		stamp(m[at:][:len(userMark)], firstUser+session*7919%f.subscribers)
	}
}

func (f *flood) flush() {
	select {
	case f.wake <- struct{}{}:
	default:
	}
}

func (f *flood) start(sessions int) {
	f.mu.Lock()
	defer f.mu.Unlock()
	now := time.Since(f.began)
	for range sessions {
		f.started++
		f.queue(f.started, 0, now)
	}
	f.flush()
}

// probe sends other requests amid the flood, and returns their answers in the same order.
func (f *flood) probe(requests ...diameter.Typed) []diameter.Message {
	f.mu.Lock()
	for i, request := range requests {
		m := f.Number(request)
		m.HopByHop, m.EndToEnd = uint32(i), m.EndToEnd<<2|probeStep
		f.out = append(f.out, m.Bytes()...)
	}
	f.flush()
	f.mu.Unlock()
	wiretest.Eventually(f.lab.t, "the probes' answers", func() bool { return len(f.probed) == len(requests) })
	answers := make([]diameter.Message, len(requests))
	for range requests {
		answer := <-f.probed
		answers[answer.HopByHop] = answer
	}
	return answers
}

func (f *flood) writeRequests() {
	var batch []byte
	for {
		select {
		case <-f.wake:
		case <-f.lab.t.Context().Done():
			return
		}
		f.mu.Lock()
		batch, f.out = f.out, batch[:0]
		f.mu.Unlock()
		_, _ = f.Write(batch) // the read fails too
	}
}

func (f *flood) readAnswers() {
	in, now := bufio.NewReaderSize(f.Conn, 1<<16), time.Duration(0)
	for m := make([]byte, 1<<16); ; {
		if in.Buffered() < diameter.HeaderLength {
			f.flush()
			_, _ = in.Peek(1) // the read fails too
			now = time.Since(f.began)
		}
		_, err := io.ReadFull(in, m[:diameter.HeaderLength])
		header, length, bad := diameter.ParseHeader(m)
		if err != nil || bad != nil {
			return
		}
		if _, err := io.ReadFull(in, m[diameter.HeaderLength:length]); err != nil {
			return
		}
		switch answer := (diameter.Message{Header: header, Body: diameter.Group(m[diameter.HeaderLength:length])}); {
		case header.IsRequest():
		case header.EndToEnd&3 == probeStep:
			f.probed <- answer
		default:
			f.follow(header, avp.ResultOf(answer), now)
		}
	}
}

func (f *flood) follow(answer diameter.Header, result diameter.Result, now time.Duration) {
	session, step, wait := answer.EndToEnd>>2, answer.EndToEnd&3, max(now.Microseconds()-int64(answer.HopByHop), 1)
	f.mu.Lock()
	defer f.mu.Unlock()
	switch {
	case result == avp.ResultTooBusy && step == 0:
		f.shed.Add(1)
		_ = f.shedWait.RecordValue(wait) // it is within the range
	case result != success:
		f.failed.Add(1)
	default:
		if f.succeeded.Add(1); step == 0 {
			_ = f.grantWait.RecordValue(wait)
		}
		if step < 2 {
			f.queue(session, step+1, now)
			return
		}
	}
	if f.refill.Load() {
		f.started++
		f.queue(f.started, 0, now)
	}
	f.ended.Add(1)
}

func (f *flood) open() int64 {
	f.mu.Lock()
	defer f.mu.Unlock()
	return int64(f.started) - f.ended.Load()
}

// floods share a load evenly.
type floods []*flood

func newFloods(l *lab, name string, subscribers uint32) (all floods) {
	for i := range 4 {
		all = append(all, newFlood(l, fmt.Sprint(name, i), subscribers))
	}
	return all
}

func (all floods) sum(of func(*flood) int64) (total float64) {
	for _, f := range all {
		total += float64(of(f))
	}
	return total
}

func (all floods) succeeded() float64 {
	return all.sum(func(f *flood) int64 { return f.succeeded.Load() })
}

func (all floods) shed() float64 { return all.sum(func(f *flood) int64 { return f.shed.Load() }) }

// drain waits for every session to end. Only a first request may have been refused.
func (all floods) drain(t testing.TB) {
	t.Helper()
	for _, f := range all {
		f.refill.Store(false)
	}
	wiretest.Eventually(t, "every answer", func() bool { return all.sum((*flood).open) == 0 })
	if failed := all.sum(func(f *flood) int64 { return f.failed.Load() }); failed > 0 {
		t.Fatalf("%v requests failed that were not shed as new", failed)
	}
}
