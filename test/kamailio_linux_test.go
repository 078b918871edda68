package test

import (
	"fmt"
	"net"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tollgate/tollgate/internal/api"
	"github.com/tollgate/tollgate/internal/wiretest"
)

// A phones is one SIPp call from alice to bob, through Kamailio.
type phones struct {
	t              *testing.T
	id, trace      string
	caller, callee *daemon
}

func placeCall(t *testing.T, folder, id string) phones {
	t.Helper()
	sipp := func(args ...string) *daemon {
		return startDaemon(t, folder, "sipp", append(args, strings.Fields("-i 127.0.0.1 -mi 127.0.0.1 -ci 127.0.0.1 -m 1 -nostdin -trace_msg -timeout 20s -timeout_error")...)...)
	}
	p := phones{t: t, id: id, trace: filepath.Join(folder, id)}
	p.callee = sipp("-sf", "callee.xml", "-p", "5061", "-message_file", p.trace+".callee")
	p.caller = sipp("-sf", "caller.xml", "-p", "5062", "-message_file", p.trace+".caller", "-cid_str", id, "127.0.0.1:5060")
	return p
}

// hangUp prompts the caller to send BYE.
func (p phones) hangUp() {
	socket, err := new(net.Dialer).DialContext(p.t.Context(), "udp", "127.0.0.1:5062")
	must(p.t, err)
	defer socket.Close()
	_, err = fmt.Fprintf(socket, "INFO sip:alice@127.0.0.1 SIP/2.0\r\nVia: SIP/2.0/UDP 127.0.0.1\r\nFrom: <sip:bob@example.test>;tag=b1\r\n"+
		"To: <sip:alice@example.test>;tag=a1\r\nCall-ID: %s\r\nCSeq: 1 INFO\r\nContent-Length: 0\r\n\r\n", p.id)
	must(p.t, err)
}

func (p phones) awaitAnswer() {
	p.t.Helper()
	wiretest.Eventually(p.t, "the ACK to pass Kamailio", func() bool { return strings.Contains(readFile(p.t, p.trace+".callee"), "CSeq: 1 ACK") })
}

// awaitEnd requires the caller to have sent or received a line.
func (p phones) awaitEnd(line string) {
	p.t.Helper()
	p.caller.awaitSuccess()
	if trace := readFile(p.t, p.trace+".caller"); !strings.Contains(trace, line) {
		p.t.Errorf("the caller did not see %q:\n%s", line, trace)
	}
}

// The lab's two files are used as they are.
func TestKamailio(t *testing.T) {
	if !isolate(t, "kamailio", "sipp") {
		return
	}
	lab, folder := startLab(t, t.TempDir(), readFile(t, "testdata/lab/tollgate.yaml")), copyTestdata(t, "kamailio")
	kamailio := startDaemon(t, folder, "kamailio", "-f", filepath.Join(folder, "kamailio.cfg"), "-DD", "-E", "-w", folder, "-Y", folder)
	kamailio.awaitLog("DIAMETER-READY")

	t.Log("a call holds its bandwidth until BYE, across a crash")
	call := placeCall(t, folder, "admitted")
	kamailio.awaitLog("DIAMETER-RESULT 1")
	call.awaitAnswer()
	lab.crash()
	lab.wantReserved(64 * kbit)
	wiretest.Eventually(t, "Kamailio to come back", func() bool { return strings.Count(lab.log(), "peer open") == 2 })
	call.hangUp()
	call.awaitEnd("BYE sip:bob")
	call.callee.awaitSuccess()
	lab.awaitReserved(0)

	t.Log("an ASR hangs a call up")
	call = placeCall(t, folder, "aborted")
	lab.awaitReserved(64 * kbit)
	call.awaitAnswer()
	for session, err := range lab.API.Sessions(t.Context(), api.SessionFilter{}) {
		must(t, err)
		lab.wantOutput("aborted alice's session", "sessions", "abort", session.ID)
	}
	call.awaitEnd("BYE sip:alice")
	call.callee.awaitSuccess()
	lab.wantReserved(0)
	lab.awaitMetric("tollgate_outbox_requests 0")

	t.Log("on a full line a call is refused")
	lab.af("sbc").reserve("alice", audio(200*kbit)).want(success)
	call = placeCall(t, folder, "refused")
	call.awaitEnd("SIP/2.0 488 No bandwidth")
	lab.wantReserved(200 * kbit)
	if !strings.Contains(lab.log(), `result=5063 reason="the line of alice is full: asked for 64kbit/s up`) {
		t.Error("the log does not say why")
	}
}

func (l *lab) awaitMetric(line string) {
	l.t.Helper()
	wiretest.Eventually(l.t, line, func() bool {
		_, metrics := get(l.t, "http://"+l.HTTP+"/metrics", "")
		return strings.Contains(metrics, line)
	})
}
