package faults

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/tollgate/tollgate/internal/wiretest"
)

// buildStatic runs the go command for a program that needs no libraries. It links faster too.
func buildStatic(t *testing.T, verb string, args ...string) {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "go", append([]string{verb, "-ldflags=-s"}, args...)...)
	cmd.Env = append(os.Environ(), "CGO_ENABLED=0")
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
}

// guestMark is on the command line of the guest's kernel, and of no other.
const guestMark = "tollgate_fault_guest=1"

func isGuest() bool {
	line, _ := os.ReadFile("/proc/cmdline")
	return strings.Contains(string(line), guestMark)
}

// runInGuest runs the test again under User-mode Linux, which has a clock of its own and no network but loopback.
// Each system call and page fault there is a switch between two processes, so it runs alone and on one processor.
func runInGuest(t *testing.T) {
	_, err := exec.LookPath("linux.uml")
	wiretest.Need(t, "linux.uml", err)
	busybox, err := exec.LookPath("busybox")
	wiretest.Need(t, "busybox", err)
	root := t.TempDir()
	buildStatic(t, "test", "-c", "-vet=off", "-o", root+"/faults.test")
	buildStatic(t, "build", "-o", root+"/tollgate", wiretest.Command)
	program, err := os.ReadFile(busybox)
	must(t, err)
	must(t, os.WriteFile(filepath.Join(root, "busybox"), program, 0o700))
	must(t, os.WriteFile(filepath.Join(root, "init"), fmt.Appendf(nil, `#!/busybox sh
/busybox mkdir /proc /tmp; /busybox mount -t proc proc /proc; /busybox mount -t tmpfs tmp /tmp; /busybox ip link set lo up
%s=/tollgate /faults.test '%s'
/busybox poweroff -f
`, wiretest.BinaryVariable, strings.Join(append(wiretest.Only(t), choices()...), "' '")), 0o700))
	must(t, os.Mkdir(filepath.Join(root, "dev"), 0o700))

	ctx := t.Context()
	if deadline, limited := t.Deadline(); limited { // the guest must not outlive the test
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, deadline.Add(-wiretest.Patience))
		defer cancel()
	}
	guest := exec.CommandContext(ctx, "taskset", "--cpu-list", firstProcessor(t), "linux.uml", "mem=1G",
		"rootfstype=hostfs", "rootflags="+root, "rw", "init=/init", "uml_dir="+root, "con=null", "con0=null,fd:1", "quiet", guestMark)
	guest.SysProcAttr = &syscall.SysProcAttr{Setsid: true}
	guest.Cancel = func() error { return syscall.Kill(-guest.Process.Pid, syscall.SIGKILL) }
	relay(t, wiretest.WantPass(t, guest))
}

func firstProcessor(t *testing.T) string {
	var allowed unix.CPUSet
	must(t, unix.SchedGetaffinity(0, &allowed))
	first := 0
	for !allowed.IsSet(first) {
		first++
	}
	return fmt.Sprint(first)
}
