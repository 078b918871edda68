package test

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"fmt"
	"io"
	"math/big"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/gq"
	"github.com/tollgate/tollgate/internal/pgtest"
	"github.com/tollgate/tollgate/internal/wiretest"
)

// twoNodes has the zones default and east on the first, and west on the second.
func twoNodes(t *testing.T) (first, second *lab) {
	t.Helper()
	t.Parallel()
	config := labConfig(t, slices.Concat(steadyPort(t), inNewDatabase(pgtest.Start(t)))...)
	first = startLab(t, t.TempDir(), config)
	first.spread()
	second = startServer(t, t.TempDir(), ownerConfig(t, config, "second"))
	first.awaitZones(second, "west")
	second.awaitZones(first, "default", "east")
	return first, second
}

func TestEachNodeSpeaksUnderItsOwnName(t *testing.T) {
	first, second := twoNodes(t)
	pcscf := second.af("pcscf")
	call := pcscf.reserve("ann", audio(kbit), func(aar *gq.AAR) { aar.DestinationHost = diameter.Some("server." + realm) }).want(success)
	wantLines(t, call.answer, `Origin-Host "second.example.test"`)
	pcscf.reserve("ann", audio(kbit), func(aar *gq.AAR) { aar.DestinationHost = diameter.Some("third." + realm) }).want(avp.ResultUnableToDeliver)
	first.wantOutput("pcscf.example.test", "peers")
	first.printed("sessions", "abort", call.id)
	wantLines(t, call.hearsASR(avp.AbortCauseBearerReleased), `Origin-Host "second.example.test"`)
	second.awaitMetric("tollgate_cluster_forwarded_total 1")
	second.wantOutput("ann", "decisions", "ann")
}

func TestAZoneCatchesUpWithTheCatalog(t *testing.T) {
	first, second := twoNodes(t)
	pcscf := first.af("pcscf")
	call := pcscf.reserve("bea", audio(kbit)).want(success)
	must(t, second.Signal(syscall.SIGSTOP))
	defer second.Signal(syscall.SIGCONT) //nolint:errcheck // its audit fails if it stays paused
	first.apply(`subscribers: [{name: dee, plan: home, link: bng-west, opening_balance: "7.00"}]`)
	first.printed("delete", "subscriber", "bea")
	first.awaitZones(first, "west")
	call.hearsASR(avp.AbortCauseBearerReleased)
	first.wantMoney("dee", "7.00", "0.00")

	t.Log("a node that has missed the changes reads them")
	must(t, second.Signal(syscall.SIGCONT))
	second.awaitMetric("tollgate_subscribers 6")
	first.awaitZones(second, "west")
	second.wantMoney("dee", "7.00", "0.00")
}

func TestClosedFilesFollowTheirZone(t *testing.T) {
	first, second := twoNodes(t)
	taken, kept := first.bill("one"), first.bill("two")
	content := readFile(t, filepath.Join(first.ready(), kept))
	must(t, os.Remove(filepath.Join(first.ready(), taken)))
	awaitFile := func(at *lab) {
		t.Helper()
		wiretest.Eventually(t, "the file", func() bool { return len(at.closedFiles()) > 0 })
		if wantSame(t, at.closedFiles(), []string{kept}); readFile(t, filepath.Join(at.ready(), kept)) != content {
			t.Error("the file has changed")
		}
	}
	must(t, first.Stop())
	awaitFile(second)
	wantSame(t, first.closedFiles(), nil)

	t.Log("they outlive their node")
	second.Kill()
	first.start()
	awaitFile(first)
	if next := first.bill("three"); !strings.HasPrefix(next, "server-east_-_3.") {
		t.Error("the next file is", next)
	}
	second.start()
	second.awaitSpread()
}

// The files of other services' ACRs have no image in the store, so the node that committed one must publish it.
func TestANodePublishesOnlyWhatItHasCommitted(t *testing.T) {
	t.Parallel()
	server := pgtest.Start(t)
	name, folder := server.NewDatabase(), t.TempDir()
	lab := startServer(t, folder, labConfig(t, withSection("store: "+server.URL(name))...))
	lab.Kill()
	holder, aside := strings.TrimSpace(readFile(t, filepath.Join(folder, "data", "node"))), filepath.Join(folder, "data", "cdr", "open", "other")
	for file, by := range map[string]string{"ours": holder, "theirs": "another"} {
		writeFile(t, aside, file, "")
		server.Exec(name, fmt.Sprintf("insert into tollgate_records select id, 'NuO%s/%s', null, '' from tollgate_zones", by, file))
	}
	lab.start()
	published, _ := filepath.Glob(filepath.Join(folder, "data", "cdr", "*", "*"))
	left, _ := os.ReadDir(aside)
	if !slices.Contains(published, filepath.Join(folder, "data", "cdr", "other", "ours")) || len(published) != 3 || len(left) > 0 {
		t.Errorf("there are %q and %v", published, left)
	}
}

func TestANodeWithoutTheDatabaseRoutesNothing(t *testing.T) {
	t.Parallel()
	server := pgtest.Start(t)
	lab := startLab(t, t.TempDir(), labConfig(t, inNewDatabase(server)...))
	pcscf := lab.af("pcscf")
	server.Crash()
	lab.awaitMetric("tollgate_ready 0")
	pcscf.reserve("alice", audio(kbit)).want(avp.ResultTooBusy, "the database does not answer")
	server.Resume()
	lab.awaitZones(lab, "default")
	pcscf.reserve("alice", audio(kbit)).want(success)
}

func TestOnlyNodesGetOnTheLink(t *testing.T) {
	first, _ := twoNodes(t)
	pass := url.QueryEscape(`{"name": "root", "role": "admin", "zone": "default"}`)
	public, key, err := ed25519.GenerateKey(nil)
	must(t, err)
	template := &x509.Certificate{SerialNumber: big.NewInt(1)}
	certificate, err := x509.CreateCertificate(rand.Reader, template, template, public, key)
	must(t, err)
	link := first.cluster().Nodes[0].Address
	for _, try := range []struct {
		url          string
		certificates []tls.Certificate
	}{
		{"http://" + first.HTTP, nil}, {"http://" + link, nil}, {"https://" + link, nil},
		{"https://" + link, []tls.Certificate{{Certificate: [][]byte{certificate}, PrivateKey: key}}},
	} {
		request, err := http.NewRequestWithContext(t.Context(), http.MethodGet, try.url+"/v1/catalog", nil)
		must(t, err)
		request.Header.Set("Tollgate-Pass", pass)
		transport := &http.Transport{TLSClientConfig: &tls.Config{InsecureSkipVerify: true, Certificates: try.certificates}, DisableKeepAlives: true}
		if answer, err := transport.RoundTrip(request); err == nil {
			body, _ := io.ReadAll(answer.Body)
			if answer.Body.Close(); answer.StatusCode < http.StatusBadRequest || strings.HasPrefix(try.url, "https") {
				t.Errorf("%s gives %s %s", try.url, answer.Status, body)
			}
		}
	}
}

func TestANodeThatCannotStartSaysWhy(t *testing.T) {
	t.Parallel()
	server := pgtest.Start(t)
	config := labConfig(t, inNewDatabase(server)...) + "\ncluster: {node: one}"
	running := startServer(t, t.TempDir(), config)
	running.wantFailure("another tollgate is using", "serve")
	for text, want := range map[string]string{
		config: "a node named one is running",
		labConfig(t, withSection("store: "+server.URL("absent"))...):                                    `database "absent" does not exist`,
		labConfig(t, withSection("store: postgres://u:hidden@"+steadyAddress(t).String()+"/db")...):     "connection refused",
		labConfig(t, withSection("store: postgres://u:hidden@127.0.0.1:no-port/db?password=hidden")...): "not a URL",
	} {
		other := &lab{t: t, config: writeFile(t, t.TempDir(), "tollgate.yaml", text)}
		if out, ok := other.tollgate("serve"); ok || !strings.Contains(out, want) || strings.Contains(out, "hidden") {
			t.Errorf("want %q, got %s", want, out)
		}
	}
}
