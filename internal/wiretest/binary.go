package wiretest

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"slices"
)

// Command is the package of the binary.
const Command = "github.com/tollgate/tollgate/cmd/tollgate"

// BinaryVariable hands the binary down to a test that runs again somewhere else.
const BinaryVariable = "TOLLGATE_TEST_BINARY"

// Build is for TestMain. It builds the binary, with the race detector if the
// tests have it, and panics if it cannot.
func Build() (binary string, remove func()) {
	if binary = os.Getenv(BinaryVariable); binary != "" {
		return binary, func() {}
	}
	folder, err := os.MkdirTemp("", "tollgate-test-")
	if err != nil {
		panic(err)
	}
	binary, remove = filepath.Join(folder, "tollgate"), func() { _ = os.RemoveAll(folder) }
	info, _ := debug.ReadBuildInfo()
	race := slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"})
	out, err := exec.CommandContext(context.Background(), "go", "build", fmt.Sprint("-race=", race), "-o", binary, Command).CombinedOutput()
	// Debian puts the peers where a user's PATH does not look.
	err = errors.Join(err, os.Setenv("PATH", os.Getenv("PATH")+":/usr/sbin:/sbin"), os.Setenv("GORACE", "halt_on_error=1 atexit_sleep_ms=0"), os.Setenv(BinaryVariable, binary))
	if err != nil {
		remove()
		panic(fmt.Sprintf("%v\n%s", err, out))
	}
	return binary, remove
}
