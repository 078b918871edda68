package test

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/tollgate/tollgate/internal/pgtest"
	"github.com/tollgate/tollgate/internal/wiretest"
)

func TestGuidesRunWordForWord(t *testing.T) {
	t.Parallel()
	paths, _ := filepath.Glob("../docs/guides/*.md")
	if len(paths) == 0 {
		t.Fatal("there are no guides")
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			if guide := readFile(t, path); strings.Contains(guide, "$DATABASE") { // its ports are free ones
				t.Parallel()
				database := pgtest.Start(t)
				follow(t, guide, "DATABASE="+database.URL(database.NewDatabase()))
			} else if isolate(t) {
				follow(t, guide)
			}
		})
	}
}

// follow pastes each sh block into one shell, and wants the text block after it among what it prints.
// One that starts with sleep only looks, so it is repeated until it sees that, however slow the machine is.
func follow(t *testing.T, guide string, environment ...string) {
	blocks := regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```$").FindAllStringSubmatch(guide, -1)
	terminal := openTerminal(t, environment)
	for i, block := range blocks {
		if block[1] != "sh" {
			continue
		}
		want := ""
		if i+1 < len(blocks) && blocks[i+1][1] == "text" {
			want = blocks[i+1][2]
		}
		lines, looks := block[2], strings.HasPrefix(block[2], "sleep ")
		if looks {
			lines = "(set +e; sleep() { :; }\n" + lines + ") || :\n"
		}
		for deadline := time.Now().Add(wiretest.Patience); ; time.Sleep(100 * time.Millisecond) {
			if got := terminal.paste(lines); shows(got, want) {
				break
			} else if !looks || time.Now().After(deadline) {
				t.Fatalf("%s\nprints\n%s\nand the guide has\n%s", block[2], got, want)
			}
		}
	}
	terminal.paste("wait\n") // the guide has stopped all that it started
}

// shows reports whether the output has these lines in order. Spacing does not count, and … stands for any text.
func shows(output, lines string) bool {
	var pattern, squeezed strings.Builder
	for line := range strings.Lines(lines) {
		if line = strings.Join(strings.Fields(line), " "); line != "…" {
			pattern.WriteString(`^` + strings.ReplaceAll(regexp.QuoteMeta(line), "…", ".*") + `$(?s:.*)`)
		}
	}
	for line := range strings.Lines(output) {
		squeezed.WriteString(strings.Join(strings.Fields(line), " ") + "\n")
	}
	return regexp.MustCompile("(?m)" + pattern.String()).MatchString(squeezed.String())
}

// A terminal is a shell in an empty folder, which ends at the first command that fails.
type terminal struct {
	t       *testing.T
	in      io.Writer
	out     *bufio.Reader
	scratch string
}

func openTerminal(t *testing.T, environment []string) *terminal {
	shell := exec.CommandContext(t.Context(), "sh", "-e")
	shell.Dir, shell.Env = t.TempDir(), append([]string{"GORACE=" + os.Getenv("GORACE"), "PATH=" + filepath.Dir(binary) + ":" + os.Getenv("PATH")}, environment...)
	shell.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	shell.Cancel = func() error { return syscall.Kill(-shell.Process.Pid, syscall.SIGKILL) }
	in, err := shell.StdinPipe()
	must(t, err)
	out, err := shell.StdoutPipe()
	must(t, err)
	scratch := t.TempDir()
	must(t, shell.Start())
	t.Cleanup(func() { _ = shell.Wait() }) // it has been killed
	return &terminal{t, in, bufio.NewReader(out), scratch}
}

func (s *terminal) paste(lines string) (printed string) {
	s.t.Helper()
	script := writeFile(s.t, s.scratch, "pasted", lines)
	_, err := fmt.Fprintf(s.in, ". '%[1]s' </dev/null >'%[1]s.out' 2>&1; echo done\n", script)
	must(s.t, err)
	if said, _ := s.out.ReadString('\n'); said != "done\n" {
		s.t.Fatalf("%s\nfails with\n%s", lines, readFile(s.t, script+".out"))
	}
	return readFile(s.t, script+".out")
}
