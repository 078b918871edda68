package test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// cloneOf commits the files as they are now to a repository of its own, and clones that by its URL.
func cloneOf(t *testing.T, folder string) (clone string) {
	origin, clone := filepath.Join(folder, "origin"), filepath.Join(folder, "clone")
	run(t, "git", "init", "-q", "--bare", origin)
	for _, args := range [][]string{{"add", "-A"}, {"commit", "-qm", "Test"}} {
		run(t, "git", append([]string{"-C", "..", "--git-dir", origin, "--work-tree", ".", "-c", "user.name=test", "-c", "user.email=test@example.test", "-c", "commit.gpgsign=false"}, args...)...)
	}
	run(t, "git", "clone", "-q", "file://"+origin, clone)
	return clone
}

func TestInstalledBinariesRunTheDemo(t *testing.T) {
	need(t, "git", "make", "dpkg-deb")
	t.Parallel()
	folder := t.TempDir()
	clone, root := cloneOf(t, folder), filepath.Join(folder, "root")
	run(t, "env", "-C", clone, "CGO_ENABLED=0", "GOBIN="+folder, "go", "install", "-trimpath", "./cmd/tollgate")
	run(t, "make", "-C", clone, "deb", "DIST="+folder)
	must(t, os.RemoveAll(clone))
	packages, _ := filepath.Glob(filepath.Join(folder, "tollgate_0.0.0~*.deb"))
	if len(packages) != 1 {
		t.Fatalf("the packages are %q", packages)
	}
	run(t, "dpkg-deb", "-x", packages[0], root)
	for _, program := range []string{filepath.Join(folder, "tollgate"), filepath.Join(root, "usr/bin/tollgate")} {
		demo := exec.CommandContext(t.Context(), program, "demo", "--once")
		demo.Dir, demo.Env = t.TempDir(), []string{"TMPDIR=" + t.TempDir()}
		if out, err := demo.CombinedOutput(); err != nil {
			t.Errorf("%s: %v\n%s", program, err, out)
		}
	}
	run(t, binary, "check", filepath.Join(root, "etc/tollgate/tollgate.yaml"))
	if unit := readFile(t, filepath.Join(root, "lib/systemd/system/tollgate.service")); !strings.Contains(unit, "ExecStart=/usr/bin/tollgate serve") {
		t.Errorf("the unit is\n%s", unit)
	}
}

func TestFirstStepsRunAsPasted(t *testing.T) {
	if !isolate(t) {
		return
	}
	// paste runs lines on a machine where the server is slow to start.
	paste := func(folder, lines string) {
		const shell = `set -e; program=$0; trap 'kill $!; wait' EXIT
tollgate() { if [ $1 = serve ]; then sleep 0.3; exec "$program" "$@"; fi; "$program" "$@"; }
`
		if out := run(t, "env", "-C", folder, "sh", "-c", shell+lines, binary); !strings.Contains(out, "alice") {
			t.Errorf("%s\nprints\n%s", lines, out)
		}
	}
	_, readme, _ := strings.Cut(readFile(t, "../README.md"), "go install ./cmd/tollgate\n")
	readme, _, _ = strings.Cut(readme, "```")
	paste(t.TempDir(), readme)
	folder := t.TempDir()
	_, advice, _ := strings.Cut(run(t, "env", "-C", folder, binary, "init"), "Next:")
	paste(folder, advice)
}

// CI brings a linter of its own, so nothing else tries the Makefile's. Make has a LINT built in, which ?= would not replace.
func TestMakeFetchesTheLinterByItself(t *testing.T) {
	need(t, "make")
	t.Parallel()
	if out := run(t, "env", "-i", "PATH="+os.Getenv("PATH"), "make", "-C", "..", "--dry-run", "lint"); !strings.Contains(out, "go run github.com/golangci/golangci-lint/") {
		t.Errorf("make lint would do this:\n%s", out)
	}
}
