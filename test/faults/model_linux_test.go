package faults

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/tollgate/tollgate/internal/space"
	"github.com/tollgate/tollgate/test/faults/disk"
)

// A disk that kept too much would let every other test pass.
func TestDiskKeepsOnlyWhatWasSynced(t *testing.T) {
	onMachine(t, func(m machine) {
		at := func(name string) string { return filepath.Join(filepath.Dir(m.data), name) }
		add := func(name, text string, synced bool) error {
			file, err := os.OpenFile(at(name), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
			must(t, err)
			defer file.Close()
			if _, err = file.WriteString(text); err == nil && synced {
				err = file.Sync()
			}
			return err
		}
		read := func(name string) string {
			text, err := os.ReadFile(at(name))
			if err != nil {
				return "missing"
			}
			return string(text)
		}
		want := func(got, want string) {
			if t.Helper(); got != want {
				t.Errorf("got %q, want %q", got, want)
			}
		}
		must(t, errors.Join(os.Mkdir(at("in"), 0o700), add("log", "kept", true), add("empty", "lost", false), add("moved", "here", true), add("holed", "a", true), space.SyncFolder(at(""))))
		must(t, errors.Join(add("log", " lost", false), add("nameless", "lost", true), os.Rename(at("moved"), at("in/moved")), os.Remove(at("empty"))))
		m.doom("holed", 0, disk.Fail)
		if err := add("holed", "b", true); !errors.Is(err, syscall.EIO) {
			t.Errorf("a failing sync gave %v", err)
		}
		must(t, add("holed", "c", true))
		want(read("holed"), "abc")
		must(t, m.disk.Reboot(nil))
		want(strings.Join([]string{read("log"), read("empty"), read("nameless"), read("moved"), read("in/moved"), read("holed")}, ","), "kept,,missing,here,missing,a\x00c")

		must(t, errors.Join(os.Rename(at("moved"), at("in/moved")), space.SyncFolder(at("in"))))
		m.doom(anySync, 0, disk.Cut)
		if add("log", " lost", true) == nil || add("log", " too", true) == nil {
			t.Error("a sync succeeded with no power")
		}
		must(t, m.disk.Reboot(nil))
		want(read("log")+","+read("moved")+","+read("in/moved"), "kept,missing,here")

		long := strings.Repeat("x", 1<<16)
		must(t, errors.Join(add("log", long, false), m.disk.Reboot(chance(0))))
		if torn := read("log"); !strings.HasPrefix("kept"+long, torn) || len(torn) <= len("kept") || len(torn) == len("kept"+long) {
			t.Errorf("a torn write has left %d octets", len(torn))
		}
		m.disk.SetRoom(3)
		if err := add("log", "four", false); !errors.Is(err, syscall.ENOSPC) {
			t.Errorf("a write to the full disk gave %v", err)
		}
	})
}
