package test

import (
	"bufio"
	"fmt"
	"io"
	"net/netip"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/tollgate/tollgate/internal/ledger"
)

// A yardstick is the folder of the two programs in yardstick/.
type yardstick string

var loadModes = []string{"ro", "gx", "gq"}

func buildYardstick(t testing.TB) yardstick {
	t.Helper()
	folder := t.TempDir()
	run(t, "env", "CGO_ENABLED=0", "go", "build", "-o", folder, "./yardstick/...")
	return yardstick(folder)
}

// A loaded server is one that diamload can play at.
type loaded struct {
	port uint16
	pid  int
}

func (l *lab) loaded() loaded { return loaded{l.Diameter[0].Port, l.Process} }

// A loader is a diamload that has begun to play.
type loader struct {
	*exec.Cmd
	t   testing.TB
	out *bufio.Reader
}

func (y yardstick) start(t testing.TB, at loaded, args ...string) *loader {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), filepath.Join(string(y), "diamload"), append(args, "-port", fmt.Sprint(at.port), "-pid", fmt.Sprint(at.pid))...)
	out, err := cmd.StdoutPipe()
	cmd.Stderr = cmd.Stdout
	must(t, err)
	must(t, cmd.Start())
	l := &loader{cmd, t, bufio.NewReader(out)}
	_, err = l.out.ReadString('\n')
	must(t, err)
	return l
}

// figures returns diamload's by name, once it has ended. No request may fail.
func (l *loader) figures() map[string]float64 {
	l.t.Helper()
	line, _ := io.ReadAll(l.out) // Wait tells of a failure
	err, figures := l.Wait(), map[string]float64{}
	for field := range strings.FieldsSeq(string(line)) {
		name, value, _ := strings.Cut(field, "=")
		figures[name], _ = strconv.ParseFloat(value, 64) // the others are not figures
	}
	if err != nil || figures["failed"] != 0 || figures["tps"] == 0 {
		l.t.Fatalf("requests failed: %v: %s", err, line)
	}
	return figures
}

func (y yardstick) load(t testing.TB, at loaded, args ...string) map[string]float64 {
	t.Helper()
	return y.start(t, at, args...).figures()
}

// loadLab has the subscribers that diamload plays, with room for a call of each.
func loadLab(t testing.TB, subscribers int) *lab {
	t.Helper()
	l := newLab(t)
	l.apply(wideNetwork + "\nsubscribers: [{name: alice, imsi: null, msisdn: null}, {name: bob, imsi: null, msisdn: null}]") // diamload has the same
	l.apply("links: [{name: dslam-1, up: 100Gbit/s, down: 100Gbit/s}, {name: bng-1, up: 100Gbit/s, down: 100Gbit/s}]")
	table, address := []byte("name,plan,link,ip,imsi,msisdn,opening_balance\n"), netip.MustParseAddr("100.64.0.0")
	for i := range subscribers {
		address = address.Next()
		table = fmt.Appendf(table, "user%d,home,dslam-1,%v,00101%010[1]d,1555%07[1]d,1000\n", i, address)
	}
	l.wantOutput(fmt.Sprint(subscribers, " added"), "import", l.file("crowd.csv", string(table)))
	return l
}

// totals adds up each metric over its labels.
func (l *lab) totals() map[string]float64 {
	_, text := get(l.t, "http://"+l.HTTP+"/metrics", "")
	totals := map[string]float64{}
	for line := range strings.Lines(text) {
		if words := strings.Fields(line); len(words) > 1 && words[0] != "#" {
			name, _, _ := strings.Cut(words[0], "{")
			value, _ := strconv.ParseFloat(words[len(words)-1], 64) // the format has nothing else there
			totals[name] += value
		}
	}
	return totals
}

const answersTotal = "tollgate_diameter_answers_total"

// The allocations are all that the server makes, from the socket to the disk and back.
// The limits allow for the race detector, under which a pool loses a quarter of its spares.
func TestOutsideLoadGenerator(t *testing.T) {
	lab, tools := loadLab(t, 100), buildYardstick(t)
	const allocations = "go_memstats_mallocs_total"
	for mode, most := range map[string]float64{"ro": 13, "gx": 18, "gq": 16} {
		first, before := lab.totals(), lab.totals()
		tools.load(t, lab.loaded(), "-mode", mode, "-subs", "100", "-for", "500ms")
		after, ofAScrape := lab.totals(), before[allocations]-first[allocations]
		each := (after[allocations] - before[allocations] - ofAScrape) / (after[answersTotal] - before[answersTotal])
		if t.Logf("%s: %.1f allocations for each answer", mode, each); !(each > 1 && each <= most) {
			t.Errorf("want at most %v", most)
		}
	}
	lab.wantReserved(0)
	lab.wantOutput(", 0 logins", "audit")
	sessions := ledger.Amount(len(lab.statement("user4")) - 2)
	if lab.wantMoney("user4", (100_000*cent - 2*cent*sessions).String(), "0.00"); sessions == 0 {
		t.Error("nothing was charged")
	}
}
