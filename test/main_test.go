// Package test runs the built binary: against scripted peers for the
// scenarios, and against other people's software for interoperation.
package test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/internal/wiretest"
)

const module = "github.com/tollgate/tollgate"

// binary is the tollgate under test.
var binary string

func TestMain(m *testing.M) {
	var remove func()
	binary, remove = wiretest.Build()
	defer remove()
	m.Run()
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func readFile(t testing.TB, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	must(t, err)
	return string(text)
}

func writeFile(t testing.TB, folder, name, text string) string {
	t.Helper()
	path := filepath.Join(folder, name)
	must(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

// run returns the output of a command that must succeed.
func run(t testing.TB, name string, args ...string) string {
	t.Helper()
	out, err := exec.CommandContext(t.Context(), name, args...).CombinedOutput()
	if err != nil {
		t.Fatalf("%s %q: %v\n%s", name, args, err, out)
	}
	return string(out)
}

// need finds the programs of a peer.
func need(t testing.TB, programs ...string) {
	t.Helper()
	for _, program := range programs {
		_, err := exec.LookPath(program)
		wiretest.Need(t, program, err)
	}
}

func tail(log string) string { return log[max(len(log)-4000, 0):] }

var flags = regexp.MustCompile(` \[[VMP]*\]`)

// wantLines requires a message, as text without flags, to have each of the lines.
func wantLines(t testing.TB, m diameter.Message, lines ...string) {
	t.Helper()
	text := flags.ReplaceAllString(dict.Standard().Format(m), "")
	for _, line := range lines {
		if !strings.Contains(text, " "+line+"\n") {
			t.Fatalf("want %q in\n%s", line, text)
		}
	}
}
