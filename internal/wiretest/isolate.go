package wiretest

import (
	"bytes"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

const isolatedVariable = "TOLLGATE_ISOLATED"

// IsIsolated reports whether this process was started by [Isolated].
func IsIsolated() bool { return os.Getenv(isolatedVariable) != "" }

// Isolated is this test program with other flags, in the namespaces that a command such as unshare makes.
func Isolated(t testing.TB, unshare []string, flags ...string) *exec.Cmd {
	t.Helper()
	Need(t, "the right to run "+strings.Join(unshare, " "), exec.CommandContext(t.Context(), unshare[0], slices.Concat(unshare[1:], []string{"true"})...).Run())
	cmd := exec.CommandContext(t.Context(), unshare[0], slices.Concat(unshare[1:], os.Args[:1], flags)...)
	cmd.Env = append(os.Environ(), isolatedVariable+"=1")
	return cmd
}

// Only returns the flags with which this test program runs one test.
func Only(t *testing.T) []string {
	return []string{"-test.v", "-test.run=^" + strings.ReplaceAll(t.Name(), "/", "$/^") + "$"}
}

// WantPass runs a command in which the test runs again, and returns its output if the test passed there.
func WantPass(t *testing.T, cmd *exec.Cmd) string {
	t.Helper()
	out, err := cmd.CombinedOutput()
	if err != nil || !bytes.Contains(out, []byte("--- PASS: "+t.Name())) {
		t.Fatalf("%v\n%s", err, out)
	}
	return string(out)
}
