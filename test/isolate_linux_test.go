package test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/tollgate/tollgate/internal/wiretest"
)

// isolate runs the test again in its own user, network and mount namespaces,
// and reports whether this is that run. There the standard ports are free, the
// example.test names resolve, and no packet can leave.
func isolate(t *testing.T, programs ...string) (inside bool) {
	t.Helper()
	return isolateBy(t, asUser, programs...)
}

// asUser and asRoot make the namespaces. Only a test that marks packets needs
// root: some kernels let no rule in a user namespace change a packet.
var (
	asUser = []string{"unshare", "--map-root-user", "--net", "--mount"}
	asRoot = func() []string {
		if os.Getuid() == 0 {
			return []string{"unshare", "--net", "--mount"}
		}
		return []string{"sudo", "--non-interactive", "--preserve-env", "env", "PATH=" + os.Getenv("PATH"), "unshare", "--net", "--mount"}
	}()
)

func isolateBy(t *testing.T, unshare []string, programs ...string) (inside bool) {
	t.Helper()
	if wiretest.IsIsolated() {
		furnish(t)
		return true
	}
	need(t, append(programs, "ip")...)
	cmd := wiretest.Isolated(t, unshare, append(wiretest.Only(t), "-test.timeout=2m")...)
	t.Parallel()
	wiretest.WantPass(t, cmd)
	return false
}

func furnish(t testing.TB) {
	t.Helper()
	run(t, "ip", "link", "set", "lo", "up")
	// freeDiameter will not start without an address that is not loopback.
	run(t, "ip", "link", "add", "spare", "type", "veth", "peer", "name", "spare-end")
	run(t, "ip", "address", "add", "192.0.2.1/32", "dev", "spare")
	machine, err := os.Hostname()
	must(t, err)
	// Kamailio answers an ASR only if it dialled the server by its Origin-Host.
	hosts := writeFile(t, t.TempDir(), "hosts", "127.0.0.1 localhost server.example.test relay.example.test pcscf.example.test scscf.example.test "+machine+"\n")
	must(t, syscall.Mount(hosts, "/etc/hosts", "", syscall.MS_BIND, ""))
}

// A daemon is another program that runs beside the test.
type daemon struct {
	t      *testing.T
	log    string
	exited chan struct{}
	err    error
	cmd    *exec.Cmd
}

func startDaemon(t *testing.T, folder, program string, args ...string) *daemon {
	t.Helper()
	log, err := os.CreateTemp(folder, filepath.Base(program))
	must(t, err)
	defer log.Close()
	d := &daemon{t: t, log: log.Name(), exited: make(chan struct{}), cmd: exec.CommandContext(t.Context(), program, args...)}
	d.cmd.Dir, d.cmd.Stdout, d.cmd.Stderr, d.cmd.SysProcAttr = folder, log, log, &syscall.SysProcAttr{Setpgid: true}
	d.cmd.Cancel = func() error { return syscall.Kill(-d.cmd.Process.Pid, syscall.SIGKILL) }
	must(t, d.cmd.Start())
	go func() {
		d.err = d.cmd.Wait()
		close(d.exited)
	}()
	t.Cleanup(func() {
		if <-d.exited; t.Failed() {
			t.Logf("%s said:\n%s", program, tail(readFile(t, d.log)))
		}
	})
	return d
}

func (d *daemon) awaitLog(text string) {
	d.t.Helper()
	wiretest.Eventually(d.t, text, func() bool { return strings.Contains(readFile(d.t, d.log), text) })
}

func (d *daemon) awaitSuccess() {
	d.t.Helper()
	<-d.exited
	must(d.t, d.err)
}

// copyTestdata gives a peer a folder of its own.
func copyTestdata(t *testing.T, names ...string) string {
	t.Helper()
	folder := t.TempDir()
	for _, name := range names {
		must(t, os.CopyFS(folder, os.DirFS(filepath.Join("testdata", name))))
	}
	return folder
}
