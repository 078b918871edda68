package test

import (
	"compress/gzip"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/base"
	"github.com/tollgate/tollgate/internal/paging"
	"github.com/tollgate/tollgate/internal/racf"
	"github.com/tollgate/tollgate/internal/wiretest"
)

func (l *lab) wantOutput(want string, args ...string) {
	l.t.Helper()
	if out, ok := l.tollgate(args...); !ok || !strings.Contains(out, want) {
		l.t.Errorf("%q should succeed and say %q:\n%s", args, want, out)
	}
}

func (l *lab) awaitMetric(line string) {
	l.t.Helper()
	wiretest.Eventually(l.t, line, func() bool {
		_, metrics := get(l.t, "http://"+l.HTTP+"/metrics", "")
		return strings.Contains(metrics, line)
	})
}

func (l *lab) wantFailure(want string, args ...string) {
	l.t.Helper()
	if out, ok := l.tollgate(args...); ok || !strings.Contains(out, want) {
		l.t.Errorf("%q should fail and say %q:\n%s", args, want, out)
	}
}

func get(t testing.TB, url, token string) (status int, body string) {
	t.Helper()
	return fetch(t, http.MethodGet, url, token, "")
}

func fetch(t testing.TB, method, url, token, content string) (status int, body string) {
	t.Helper()
	request, err := http.NewRequestWithContext(t.Context(), method, url, strings.NewReader(content))
	must(t, err)
	request.Header.Set("Authorization", "Bearer "+token)
	answer, err := http.DefaultClient.Do(request)
	must(t, err)
	defer answer.Body.Close()
	text, err := io.ReadAll(answer.Body)
	must(t, err)
	return answer.StatusCode, string(text)
}

func TestRoutes(t *testing.T) {
	lab := newLab(t)
	lab.af("pcscf").reserve("alice", audio(80*kbit)).want(success)
	const token = "lab-only-token"
	for _, c := range []struct {
		path, token string
		status      int
		body        string
	}{
		{"/healthz", "", 200, "alive"},
		{"/readyz", "", 200, "ready"},
		{"/metrics", "", 200, `tollgate_diameter_answers_total{application="gq",command="AAR",result="2001"} 1`},
		{"/metrics", "", 200, `tollgate_link_reserved_bits_per_second{direction="up",link="dslam-1"} 80000`},
		{"/openapi.json", "", 200, `"/v1/links/{name}"`},
		{"/v1/links/dslam-1", "", 401, "Bearer"},
		{"/v1/links/dslam-1", token + "x", 401, "Bearer"},
		{"//v1/../v1/links/dslam-1", "", 401, "Bearer"},
		{"/v1/links/dslam-1", token, 200, `"reserved":{"up":80000,"down":80000}`},
		{"/v1/links/dslam-9", token, 404, "dslam-9"},
		{"/v1/subscribers/alice", token, 200, `{"name":"alice","plan":"home","link":"dslam-1","ip":"127.0.0.2","port":"ge-1/0/0.101",` +
			`"imsi":"001010000000001","msisdn":"15550100001","uri":"sip:alice@example.test","opening_balance":"10.00","reserved":{"up":80000`},
		{"/v1/subscribers/nobody", token, 404, "nobody"},
		{"/v1/catalog", token, 200, `{"rating_group":100,"unit":"seconds","per":1,"price":"0.002"}`},
	} {
		if status, body := get(t, "http://"+lab.HTTP+c.path, c.token); status != c.status || !strings.Contains(body, c.body) {
			t.Errorf("%s gives %d %.500s\nwant %d %s", c.path, status, body, c.status, c.body)
		}
	}
}

func TestApplyIsAllOrNothing(t *testing.T) {
	lab, folder := newLab(t), t.TempDir()
	lab.wantOutput("version 1: 0 added, 0 updated, 0 removed, 10 unchanged", "apply", "testdata/lab/network.yaml")
	bad := writeFile(t, folder, "bad.yaml", "links:\n  - {name: new, up: 1, down: 1}\nsubscribers:\n  - {name: dave, link: dslam1}\n")
	lab.wantFailure(bad+`:4: subscriber "dave": there is no link "dslam1"; did you mean "dslam-1"?`, "apply", bad)
	lab.wantFailure("this is not a catalog", "apply", "--prune", writeFile(t, folder, "empty.yaml", ""))
	lab.wantFailure("no such file", "apply", "absent.yaml")
	lab.wantFailure("usage: tollgate apply FILE", "apply")
	lab.wantFailure("still uses", "delete", "link", "bng-1")
	lab.wantFailure("not in the catalog", "delete", "link", "new")
	lab.wantOutput("version 2: 1 added, 0 updated, 10 removed", "apply", "--prune", writeFile(t, folder, "one.json", `{"services": [{"name": "tv"}]}`))
}

func TestListingAndAbortingSessions(t *testing.T) {
	lab := newLab(t)
	pcscf := lab.af("pcscf")
	hostile := call{exchange{af: pcscf}, "a/b?c#d%e \x1b[2J\nforged"}
	hostile.modify(audio(kbit), at("127.0.0.3", "")).want(success)
	var calls []call
	for range 20 {
		calls = append(calls, pcscf.reserve("alice", audio(kbit), video(2*kbit), subscribing(avp.SpecificActionIndicationOfReleaseOfBearer)).want(success))
	}
	for filter, want := range map[racf.Query]int{
		{Window: paging.Window{Limit: 3}}: 21, {Window: paging.Window{Limit: 1}, Subscriber: "alice"}: 20, {Window: paging.Window{Search: "ALI"}}: 20,
		{Link: "bng-1"}: 21, {Link: "none"}: 0, {Origin: pcscf.Host}: 21, {Origin: "none"}: 0,
	} {
		var ids []string
		for session, err := range lab.API.Sessions(t.Context(), filter) {
			must(t, err)
			ids = append(ids, session.ID)
		}
		if len(ids) != want || want > 0 && ids[want-1] != calls[19].id {
			t.Errorf("%+v lists %q", filter, ids)
		}
	}
	lab.wantOutput(`"a/b?c#d%e \x1b[2J\nforged"`, "sessions", "--subscriber", "bob")
	lab.wantOutput(`"subscriber":"bob"`, "sessions", "list", "--json")
	lab.wantOutput(`"type": "video"`, "sessions", "show", calls[0].id, "--json")
	lab.wantOutput("type: video, status: enabled, priority: 0, reserved: {up: 2kbit/s, down: 2kbit/s}", "sessions", "show", calls[0].id)
	lab.wantOutput("61kbit/s of 400kbit/s", "links")
	lab.wantOutput("pcscf.example.test", "peers")

	lab.wantOutput("aborted bob's session", "sessions", "abort", hostile.id)
	hostile.hearsASR(avp.AbortCauseBearerReleased)
	lab.wantFailure("is not live", "sessions", "abort", hostile.id)
	lab.wantOutput("released", "sessions", "abort", calls[0].id, "--media", "2")
	calls[0].hearsRAR(avp.SpecificActionIndicationOfReleaseOfBearer)
	lab.wantReserved(58 * kbit)
	lab.wantOutput("clean: 20 sessions on 2 links", "audit")
	if strings.Contains(lab.log(), "\nforged") {
		t.Error("a Session-Id forged a line of the log")
	}
}

func TestTokenIsMadeOnceAndKept(t *testing.T) {
	lab := newLab(t, "token: lab-only-token", "")
	token := lab.API.Token
	lab.crash()
	info, err := os.Stat(filepath.Join(filepath.Dir(lab.config), "data", "token"))
	must(t, err)
	if len(token) < 26 || lab.API.Token != token || info.Mode().Perm() != 0o600 {
		t.Errorf("the token went from %q to %q, with mode %v", token, lab.API.Token, info.Mode())
	}
	lab.wantOutput("clean", "audit")
}

func TestShutdownDisconnectsAndKeepsSessions(t *testing.T) {
	lab := newLab(t)
	lab.wantFailure("another tollgate is using", "serve")
	pcscf := lab.af("pcscf")
	pcscf.reserve("alice", audio(80*kbit)).want(success)
	stopped := make(chan error)
	go func() { stopped <- lab.Stop() }()
	dpr := pcscf.WantRequest(base.CommandDP)
	if status, _ := get(t, "http://"+lab.HTTP+"/readyz", ""); status != http.StatusServiceUnavailable {
		t.Errorf("/readyz gives %d", status)
	}
	pcscf.Reply(dpr, success)
	must(t, <-stopped)
	lab.wantFailure("start `tollgate serve`", "audit")
	lab.wantFailure("start `tollgate serve`", "status", "--wait", "100ms")
	lab.start()
	lab.wantReserved(80 * kbit)
}

func TestDemoAndVersion(t *testing.T) {
	if out := run(t, binary, "demo", "--once"); !strings.Contains(out, "link dslam is full") || !strings.Contains(out, "2 sessions, 0 faults") || strings.Contains(out, "has -") {
		t.Error(out)
	}
	if out := run(t, binary, "version"); !strings.Contains(out, "store format 1") {
		t.Error(out)
	}
}

func TestTheServerPacesItsCollector(t *testing.T) {
	t.Setenv("GOGC", "")
	lab := newLab(t)
	wiretest.Eventually(t, "a GOGC of the server's own", func() bool {
		_, metrics := get(t, "http://"+lab.HTTP+"/metrics", "")
		return strings.Contains(metrics, "\ngo_gc_gogc_percent ") && !strings.Contains(metrics, "go_gc_gogc_percent 100\n")
	})
}

func TestProfilesNeedAToken(t *testing.T) {
	t.Parallel()
	lab := newLab(t)
	for query, want := range map[string]string{"cpu?seconds=1": "nanoseconds", "heap": "inuse_space", "goroutine": "engine.(*Zone).commitLoop"} {
		if status, _ := get(t, lab.API.URL()+"/v1/profiles/"+query, ""); status != 401 {
			t.Errorf("%s gives %d with no token", query, status)
		}
		_, body := get(t, lab.API.URL()+"/v1/profiles/"+query, lab.API.Token)
		unzipped, err := gzip.NewReader(strings.NewReader(body))
		must(t, err)
		if profile, err := io.ReadAll(unzipped); err != nil || !strings.Contains(string(profile), want) {
			t.Errorf("%s lacks %s: %v", query, want, err)
		}
	}
}
