package test

import (
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/sim"
	"github.com/tollgate/tollgate/internal/wiretest"
)

func TestBehindFreeDiameter(t *testing.T) {
	for _, transport := range []string{"tcp", "tls"} {
		t.Run(transport, func(t *testing.T) {
			if isolate(t, "freeDiameterd") {
				behindFreeDiameter(t, transport)
			}
		})
	}
}

func behindFreeDiameter(t *testing.T, transport string) {
	folder := copyTestdata(t, "freediameter")
	wiretest.NewAuthority(t).Save(folder, "server."+realm, "relay."+realm)
	if transport == "tls" {
		writeFile(t, folder, "relay.conf", strings.Replace(readFile(t, filepath.Join(folder, "relay.conf")), "No_TLS;", "", 1))
	}
	lab := startLab(t, folder, strings.NewReplacer("tcp://", transport+"://",
		"  peers:", "  tls: {certificate: server.example.test.crt, key: server.example.test.key, ca: ca.crt}\n  peers:",
	).Replace(readFile(t, "testdata/lab/tollgate.yaml")))
	relay := startDaemon(t, folder, "freeDiameterd", "-c", "relay.conf")
	relay.awaitLog("'STATE_OPEN'\t'server.example.test'")

	const host = "pcscf." + realm
	pcscf := &af{Conn: wiretest.Dial(t, "127.0.0.1:3870", host), lab: lab, build: &sim.Client{Host: host}}
	cer := pcscf.CER()
	cer.OriginRealm = "clients.test" // or the relay would route our realm's requests back to us
	pcscf.Want(cer, success)
	relay.awaitLog("'STATE_OPEN'\t'" + host + "'")

	call := pcscf.reserve("alice", audio(200*kbit)).want(success)
	pcscf.reserve("alice", audio(200*kbit)).want(full, "the line of alice")
	pcscf.rx("127.0.0.3", 64*kbit).want(success).endRx().want(success)
	if s := call.session(); s.Origin != host || s.Via != "relay."+realm {
		t.Errorf("the session is %+v", s)
	}
	call.abort()
	if asr := call.hearsASR(avp.AbortCauseBearerReleased); avp.Text(asr.Body, avp.KeyRouteRecord) != "server."+realm {
		t.Error("the ASR did not come through the relay")
	}
	lab.awaitMetric("tollgate_outbox_requests 0")
	call.end().want(success)
	lab.wantReserved(0)

	pcscf.Close()
	must(t, relay.cmd.Process.Signal(syscall.SIGTERM))
	lab.awaitLog("disconnected in order")
}
