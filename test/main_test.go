// Package test runs the built binary: against scripted peers for the
// scenarios, and against other people's software for interoperation.
package test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/internal/wiretest"
)

const module = "github.com/tollgate/tollgate"

// binary is the tollgate under test. A test that runs again inside a namespace
// inherits it through binaryVariable.
var binary = os.Getenv(binaryVariable)

const binaryVariable = "TOLLGATE_TEST_BINARY"

func TestMain(m *testing.M) {
	if binary != "" {
		m.Run()
		return
	}
	folder, err := os.MkdirTemp("", "tollgate-test-")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(folder)
	binary = filepath.Join(folder, "tollgate")
	info, _ := debug.ReadBuildInfo()
	race := slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"})
	if out, err := exec.CommandContext(context.Background(), "go", "build", fmt.Sprint("-race=", race), "-o", binary, module+"/cmd/tollgate").CombinedOutput(); err != nil {
		panic(fmt.Sprintf("%v\n%s", err, out))
	}
	// Debian puts the peers where a user's PATH does not look.
	if err := errors.Join(os.Setenv("PATH", os.Getenv("PATH")+":/usr/sbin:/sbin"), os.Setenv("GORACE", "halt_on_error=1 atexit_sleep_ms=0")); err != nil {
		panic(err)
	}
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
