package test

import (
	"encoding/json"
	"flag"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/tollgate/tollgate/internal/pgtest"
	"github.com/tollgate/tollgate/internal/wiretest"
)

// Each folder of testdata/stored has what one version wrote: a data folder, a dump of a database and a backup,
// all with the same records, and what the API then said. No folder is ever changed.
var newFixture = flag.String("fixture", "", "the name of a folder of testdata/stored that TestStoredDataOpens is to write first")

const storedFolder = "testdata/stored"

var storedRoutes = []string{
	"catalog", "links", "accounts", "subscribers", "sessions", "logins", "charging-sessions", "attachments", "routers",
	"mbms", "mbms/news/members", "cdr", "cdr/files", "accounts/ann/statement",
}

// moving are the fields that time or a start changes.
var moving = []string{"time", "expires", "deadline", "waiting", "outstanding", "surveying", "last_survey", "trouble", "busy", "since"}

// timeless keeps a fixture's statements for as long as there can be a config.
func timeless(t testing.TB, more ...string) string {
	t.Helper()
	return labConfig(t, more...) + "\nocs: {retention_days: 36500}\n"
}

// facts flattens JSON values into lines such as "links/0/name=bng-1", so that a later version may add fields.
func facts(t testing.TB, path string, text json.RawMessage) (lines []string) {
	t.Helper()
	var fields map[string]json.RawMessage
	var items []json.RawMessage
	if json.Unmarshal(text, &fields) != nil && json.Unmarshal(text, &items) != nil {
		return []string{path + "=" + string(text)}
	}
	for i, item := range items {
		lines = append(lines, facts(t, fmt.Sprint(path, "/", i), item)...)
	}
	for name, field := range fields {
		if !slices.Contains(moving, name) {
			lines = append(lines, facts(t, path+"/"+name, field)...)
		}
	}
	return lines
}

func (l *lab) facts() (lines []string) {
	l.t.Helper()
	for _, route := range storedRoutes {
		status, body := l.http(http.MethodGet, "/v1/"+route, "")
		if status != http.StatusOK {
			l.t.Fatalf("%s gives %d %s", route, status, body)
		}
		lines = append(lines, facts(l.t, route, json.RawMessage("["+strings.ReplaceAll(strings.TrimSpace(body), "\n", ",")+"]"))...)
	}
	slices.Sort(lines)
	return lines
}

func writeFixture(t *testing.T, into string) {
	t.Helper()
	must(t, os.Mkdir(into, 0o750))
	lab := startLab(t, t.TempDir(), timeless(t))
	lab.spread()
	lab.bill("first")
	lab.loadZones()
	lab.clf().notify("100.64.7.7", "ge-1/0/0.103").want(success)
	lab.gsn(1).join("001010000000011")
	lab.af("sbc").reserve("bob", audio(kbit)).want(success).abort() // its ASR stays in the outbox
	lab.settle()
	lab.crash()
	writeFile(t, into, "facts.txt", strings.Join(lab.facts(), "\n")+"\n")
	lab.printed("backup", filepath.Join(into, "backup.tar.gz"))
	must(t, lab.Stop())
	must(t, os.CopyFS(filepath.Join(into, "data"), os.DirFS(filepath.Join(filepath.Dir(lab.config), "data"))))
	lab.start()

	server, folder := pgtest.Start(t), t.TempDir()
	name := server.NewDatabase()
	config := timeless(t, withSection("store: "+server.URL(name))...)
	run(t, binary, "restore", filepath.Join(into, "backup.tar.gz"), "--config", writeFile(t, folder, "tollgate.yaml", config))
	writeFile(t, filepath.Join(folder, "data"), "node", "first")
	node := startServer(t, folder, config)
	wiretest.Eventually(t, "the file", func() bool { return len(node.closedFiles()) > 0 })
	writeFile(t, into, "database.sql", server.Run("pg_dump", "--no-owner", server.URL(name)))
}

func TestStoredDataOpens(t *testing.T) {
	t.Parallel()
	if *newFixture != "" {
		writeFixture(t, filepath.Join(storedFolder, *newFixture))
	}
	fixtures, err := filepath.Glob(filepath.Join(storedFolder, "*"))
	if must(t, err); len(fixtures) == 0 {
		t.Fatal("there is no fixture")
	}
	for _, fixture := range fixtures {
		for name, prepare := range map[string]func(t *testing.T, folder string) (config string){
			"folder": func(t *testing.T, folder string) string {
				must(t, os.CopyFS(filepath.Join(folder, "data"), os.DirFS(filepath.Join(fixture, "data"))))
				return timeless(t)
			},
			"backup": func(t *testing.T, folder string) string {
				run(t, binary, "restore", filepath.Join(fixture, "backup.tar.gz"), "--config", writeFile(t, folder, "tollgate.yaml", timeless(t)))
				return timeless(t)
			},
			"database": func(t *testing.T, _ string) string {
				server := pgtest.Start(t)
				url, dump := server.URL(server.NewDatabase()), writeFile(t, server.Folder, "dump.sql", readFile(t, filepath.Join(fixture, "database.sql")))
				must(t, os.Chmod(dump, 0o644))
				server.Run("psql", "--quiet", "--set", "ON_ERROR_STOP=1", "--file", dump, url)
				return timeless(t, withSection("store: "+url)...)
			},
		} {
			t.Run(filepath.Base(fixture)+"/"+name, func(t *testing.T) {
				folder := t.TempDir()
				lab := startServer(t, folder, prepare(t, folder))
				lab.awaitSpread()
				now := lab.facts()
				for fact := range strings.Lines(readFile(t, filepath.Join(fixture, "facts.txt"))) {
					if !slices.Contains(now, strings.TrimSpace(fact)) {
						t.Error("it no longer says", fact)
					}
				}
				lab.topUp("ann", "first", "2")
				lab.wantMoney("ann", "5.00", "0.01")
				wiretest.Eventually(t, "the file", func() bool { return len(lab.closedFiles()) > 0 })
				if next := lab.bill("later"); !strings.HasPrefix(next, "server-east_-_2.") {
					t.Error("the next file is", next)
				}
				lab.wantOutput("2 files", "cdr", "verify", lab.ready())
			})
		}
	}
}
