package test

import (
	"bytes"
	endian "encoding/binary"
	"fmt"
	"net"
	"net/netip"
	"os/exec"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/tollgate/tollgate/internal/sim/phone"
	"github.com/tollgate/tollgate/internal/wiretest"
)

// A leg is a phone and where it sends.
type leg struct {
	socket *net.UDPConn
	target netip.AddrPort
}

// A relayed is a process that has calls set up.
type relayed struct {
	pid  int
	legs []leg
	// played is how many packets each leg has sent.
	played uint32
}

func tollgateCalls(t testing.TB, calls int) relayed {
	s := newSite(t, "local", "inactivity: 0s,")
	s.apply(wideNetwork + "\ntransport_classes: [{class: 1, dscp: 46}]\nservice_classes: [{name: strict, source_filter: port}]\n" +
		"reservation_classes: [{class: 1, delay_variation_us: 1000000}]") // the load generator may be held up
	r, pcscf := relayed{pid: s.Process}, s.af("pcscf")
	for range calls {
		k := s.talk(pcscf, named("alice"), classes(1, 1), serviceClass("strict")).connect()
		r.legs = append(r.legs, leg{k.phones[access].RTP, k.targets[access]}, leg{k.phones[core].RTP, k.targets[core]})
	}
	return r
}

// rtpengineCalls keeps it in user space, and otherwise as it comes.
func rtpengineCalls(t testing.TB, calls int) relayed {
	need(t, "rtpengine")
	control, ng := steadyAddress(t), listenUDP(t, "127.0.0.1:0")
	cmd := exec.CommandContext(t.Context(), "rtpengine", "--config-file=none", "--foreground", "--table=-1", "--log-stderr", "--log-level=3",
		"--interface=127.0.0.14", "--port-min=20000", "--port-max=29999", "--timeout=3600", "--listen-ng="+control.String())
	cmd.Cancel = func() error { return cmd.Process.Signal(syscall.SIGKILL) }
	must(t, cmd.Start())
	t.Cleanup(func() { _ = cmd.Wait() }) // the context has killed it
	cookie := 0
	ask := func(patience time.Duration, pairs ...string) []byte {
		cookie++
		request := fmt.Append(nil, cookie, " d")
		for _, text := range pairs {
			request = fmt.Appendf(request, "%d:%s", len(text), text)
		}
		sendTo(t, ng, control, append(request, 'e'))
		for {
			if reply, _ := receive(t, ng, patience); reply == nil || bytes.HasPrefix(reply, fmt.Append(nil, cookie, " ")) {
				return reply
			}
		}
	}
	wiretest.Eventually(t, "rtpengine", func() bool { return ask(100*time.Millisecond, "command", "ping") != nil })
	r := relayed{pid: cmd.Process.Pid}
	for i := range calls {
		phones := [2]*phone.Phone{newPhone(t, "127.0.0.2", "PCMA"), newPhone(t, "127.0.0.50", "PCMA")}
		for side, command := range [][]string{{"command", "offer"}, {"command", "answer", "to-tag", "b"}} {
			reply := ask(wiretest.Patience, append(command, "call-id", fmt.Sprint(i), "from-tag", "a", "ICE", "remove", "sdp", string(phones[side].SDP()))...)
			_, sdp, _ := bytes.Cut(reply, []byte("v=0"))
			target, err := phone.Target(sdp[:bytes.LastIndex(sdp, []byte("\r\n"))+1])
			must(t, err)
			r.legs = append(r.legs, leg{phones[1-side].RTP, target})
		}
	}
	return r
}

// cpuSeconds is a process's user and system time.
func cpuSeconds(t testing.TB, pid int) float64 {
	_, rest, _ := strings.Cut(readFile(t, fmt.Sprintf("/proc/%d/stat", pid)), ") ")
	const user, system, ticksASecond = 11, 12, 100
	ticks := 0
	for _, field := range strings.Fields(rest)[user : system+1] {
		n, err := strconv.Atoi(field)
		must(t, err)
		ticks += n
	}
	return float64(ticks) / ticksASecond
}

// load has every leg send G.711, with the calls spread evenly over the 20 ms. It
// returns the packets that arrived, those that did not, and the relay's CPU time.
func (r *relayed) load(t testing.TB, length time.Duration) (arrived, missing, seconds float64) {
	const packetTime, slots = 20 * time.Millisecond, 20
	var received atomic.Int64
	var listeners sync.WaitGroup
	for _, l := range r.legs {
		must(t, l.socket.SetReadDeadline(time.Time{}))
		listeners.Go(func() {
			for buffer := make([]byte, 256); ; {
				n, err := l.socket.Read(buffer)
				if err != nil {
					return
				}
				if n == 172 {
					received.Add(1)
				}
			}
		})
	}
	packet, sent := append([]byte{0x80, 8}, make([]byte, 170)...), int64(0)
	before, start := cpuSeconds(t, r.pid), time.Now()
	for step := range int(length / packetTime * slots) {
		time.Sleep(time.Until(start.Add(time.Duration(step) * packetTime / slots)))
		for i := step % slots; i < len(r.legs); i += slots {
			endian.BigEndian.PutUint16(packet[2:], uint16(r.played+uint32(step/slots)))
			endian.BigEndian.PutUint32(packet[4:], (r.played+uint32(step/slots))*160)
			endian.BigEndian.PutUint32(packet[8:], uint32(i+1))
			sendTo(t, r.legs[i].socket, r.legs[i].target, packet)
			sent++
		}
	}
	r.played += uint32(length / packetTime)
	for end := time.Now().Add(2 * time.Second); received.Load() < sent && time.Now().Before(end); {
		time.Sleep(10 * time.Millisecond)
	}
	seconds = cpuSeconds(t, r.pid) - before
	for _, l := range r.legs {
		must(t, l.socket.SetReadDeadline(time.Now()))
	}
	listeners.Wait()
	return float64(received.Load()), float64(sent - received.Load()), seconds
}

func TestBothRelaysCarryASmallLoad(t *testing.T) {
	for _, r := range []relayed{tollgateCalls(t, 10), rtpengineCalls(t, 10)} {
		if arrived, missing, _ := r.load(t, 400*time.Millisecond); arrived != 400 || missing != 0 {
			t.Errorf("%v arrived, and %v did not", arrived, missing)
		}
	}
}

// BenchmarkRelayAgainstRtpengine alternates the two three times, and reports medians.
func BenchmarkRelayAgainstRtpengine(b *testing.B) {
	const calls, length, leastRatio = 400, 10 * time.Second, 1.0
	ours, theirs := tollgateCalls(b, calls), rtpengineCalls(b, calls)
	var own, baseline, ratios []float64
	for b.Loop() {
		for range 3 {
			arrived, missing, seconds := theirs.load(b, length)
			b.Logf("rtpengine: %.0f packets, %.0f lost, %.2f CPU-seconds", arrived, missing, seconds)
			baseline = append(baseline, arrived/seconds)
			arrived, missing, seconds = ours.load(b, length)
			if b.Logf("tollgate: %.0f packets, %.0f lost, %.2f CPU-seconds", arrived, missing, seconds); missing != 0 {
				b.Error("packets were lost")
			}
			own, ratios = append(own, arrived/seconds), append(ratios, arrived/seconds/baseline[len(baseline)-1])
		}
	}
	b.ReportMetric(median(own), "packets/cpu-s")
	b.ReportMetric(median(baseline), "rtpengine-packets/cpu-s")
	if b.ReportMetric(median(ratios), "ratio"); median(ratios) < leastRatio {
		b.Errorf("the ratio is %.2f; want at least %.2f", median(ratios), leastRatio)
	}
}
