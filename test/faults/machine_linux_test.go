package faults

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/tollgate/tollgate/internal/wiretest"
	"github.com/tollgate/tollgate/test/faults/disk"
)

// The syncs of the store, and those of CDR files and their folders, by how their paths start.
const anySync, storeSync, fileSync = "", "data/store", "data/cdr"

// A machine is a node on a disk that can fail.
type machine struct {
	*node
	disk *disk.Disk
}

// onMachine runs a test again in user and mount namespaces of its own, where it may mount a disk.
func onMachine(t *testing.T, test func(machine)) {
	if !wiretest.IsIsolated() {
		device, err := os.OpenFile("/dev/fuse", os.O_RDWR, 0)
		wiretest.Need(t, "the right to use FUSE", err)
		must(t, device.Close())
		cmd := wiretest.Isolated(t, []string{"unshare", "--map-root-user", "--mount"}, append(wiretest.Only(t), choices()...)...)
		t.Parallel()
		relay(t, wiretest.WantPass(t, cmd))
		return
	}
	folder := t.TempDir()
	d, err := disk.Mount(folder)
	must(t, err)
	t.Cleanup(func() { must(t, d.Unmount()) })
	m := machine{newNode(t, "alone"), d}
	m.data = filepath.Join(folder, "data")
	test(m)
}

// relay logs what a test has logged somewhere else.
func relay(t *testing.T, output string) {
	t.Helper()
	for line := range strings.Lines(output) {
		if _, logged, found := strings.Cut(line, "_test.go:"); found {
			t.Log(strings.TrimSpace(strings.TrimLeft(logged, "0123456789:")))
		}
	}
}

// doom gives one sync a fate, after some others of its kind. The context ends when it comes.
func (m machine) doom(kind string, after int, fate disk.Fate) context.Context {
	ctx, struck := context.WithCancel(m.t.Context())
	m.t.Cleanup(struck)
	m.disk.OnSync(func(path string) disk.Fate {
		if !strings.HasPrefix(path, kind) {
			return disk.Succeed
		} else if after--; after != -1 {
			return disk.Succeed
		}
		struck()
		return fate
	})
	return ctx
}

// strike is doom on a machine at work.
func (m machine) strike(s *site, kind string, fate disk.Fate) {
	s.t.Helper()
	struck := m.doom(kind, s.random.IntN(8), fate)
	s.await("a sync", func() bool { return struck.Err() != nil })
}

// blackOut leaves the machine with power again, and the server not yet started. Billing
// reads what it could see at the last moment, and then takes what is left.
func (m machine) blackOut(s *site) {
	s.t.Helper()
	m.Kill()
	s.halt()
	_, err := s.billing.peek(m.data)
	must(s.t, err)
	tear := s.random
	if s.random.IntN(2) == 0 {
		tear = nil
	}
	must(s.t, m.disk.Reboot(tear))
	s.collect()
}

// wantExit requires the server to end by itself, and to say why.
func (m machine) wantExit(s *site, why syscall.Errno) {
	s.t.Helper()
	s.await("the server to give up", m.hasExited)
	s.halt()
	lines := strings.Split(strings.TrimSpace(m.log()), "\n")
	if err := m.Stop(); err == nil || !strings.Contains(strings.Join(lines[max(len(lines)-3, 0):], "\n"), why.Error()) {
		s.t.Fatalf("the server ended with %v, and should have said %q", err, why.Error())
	}
}
