package faults

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/tollgate/tollgate/internal/pgtest"
)

// large has 100,224 sessions, a quarter on each interface, and 384 requests under way.
var large = network{zones: 6, actors: 16, sessions: 261}

func openFilled(b *testing.B, p plan) *cluster {
	c := openCluster(b, p)
	c.start(fill)
	c.finish()
	return c
}

func (w *workload) sessions() int {
	w.books.Lock()
	defer w.books.Unlock()
	return len(w.books.calls) + len(w.books.logins) + len(w.books.grants) + len(w.books.open)
}

// rate runs the load for a time, and returns the answers a second.
func (w *workload) rate(length time.Duration) float64 {
	before, began := w.answered.Load(), time.Now()
	time.Sleep(length)
	return float64(w.answered.Load()-before) / time.Since(began).Seconds()
}

// BenchmarkFailover times the loss of one of three nodes, up to an answer on every interface of every zone. A killed
// node's sockets close; a frozen one is as silent as a machine that has lost power. Each loss is audited.
func BenchmarkFailover(b *testing.B) {
	const think = 100 * time.Millisecond
	for _, load := range []struct {
		name   string
		signal syscall.Signal
		think  time.Duration
	}{{"killed-paced", syscall.SIGKILL, think}, {"killed-flat-out", syscall.SIGKILL, 0}, {"frozen-paced", syscall.SIGSTOP, think}} {
		b.Run(load.name, func(b *testing.B) {
			c := openFilled(b, plan{network: large, size: 3})
			var worst, total time.Duration
			var rate float64
			var sessions int
			losses := atLeast(3)
			c.strike(losses, func(_ int, victim *node) {
				c.pace(load.think)
				rate += c.rate(3*time.Second+time.Duration(c.random.Int64N(int64(time.Second)))) / float64(losses)
				sessions += c.sessions()
				struck := time.Now()
				if must(b, victim.Signal(load.signal)); load.signal == syscall.SIGKILL {
					<-victim.Exited()
				} else {
					time.Sleep(retryPause) // for all its threads to stop
				}
				c.awaitService()
				took := time.Since(struck)
				worst, total = max(worst, took), total+took
				victim.Kill()
				victim.start()
			})
			if load.signal == syscall.SIGKILL && worst > 5*time.Second {
				b.Errorf("the zones of a killed node took %v to answer again", worst)
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(float64(sessions/losses), "sessions")
			b.ReportMetric(rate, "requests/s")
			b.ReportMetric(worst.Seconds(), "worst-s")
			b.ReportMetric(total.Seconds()/float64(losses), "mean-s")
		})
	}
}

// BenchmarkThroughput has the load, the nodes and the database on one machine, so it also gives each side's processor time.
func BenchmarkThroughput(b *testing.B) {
	for _, setting := range []struct {
		name    string
		size    int
		toOwner bool
	}{{"one-node", 1, true}, {"three-nodes-to-owner", 3, true}, {"three-nodes-to-any", 3, false}} {
		b.Run(setting.name, func(b *testing.B) {
			database := pgtest.Start(b)
			c := openFilled(b, plan{network: large, size: setting.size, servers: []*pgtest.Server{database}})
			if owners := c.awaitSpread(); setting.toOwner {
				c.route = func(zone int, _ *rand.Rand) *node { return owners[zone] }
			}
			c.repeat(1, func(int) {
				spent := func() (sides [3]time.Duration) {
					for _, n := range c.nodes {
						sides[0] += processorTime(b, strconv.Itoa(n.Process))
					}
					return [3]time.Duration{sides[0], databaseTime(b, database), processorTime(b, "self")}
				}
				const length = 20 * time.Second
				c.rate(length / 4)
				before, repeated, rate := spent(), c.repeated.Load(), c.rate(length)
				for i, after := range spent() {
					b.ReportMetric(float64((after-before[i]).Microseconds())/rate/length.Seconds(), []string{"node", "database", "load"}[i]+"-µs/request")
				}
				b.ReportMetric(0, "ns/op")
				b.ReportMetric(rate, "requests/s")
				b.ReportMetric(float64(c.repeated.Load()-repeated), "repeated")
			})
		})
	}
}

// processorTime is zero for a process that has just ended.
func processorTime(b *testing.B, process string) (spent time.Duration) {
	stat, err := os.ReadFile("/proc/" + process + "/stat")
	if err != nil {
		return 0
	}
	const userTime, tick = 11, 10 * time.Millisecond // proc_pid_stat(5), counted from the field after the name
	for _, field := range strings.Fields(string(stat[strings.LastIndexByte(string(stat), ')')+1:]))[userTime : userTime+4] {
		ticks, err := strconv.Atoi(field)
		must(b, err)
		spent += time.Duration(ticks) * tick
	}
	return spent
}

func databaseTime(b *testing.B, database *pgtest.Server) time.Duration {
	lock, err := os.ReadFile(filepath.Join(database.Folder, "postmaster.pid"))
	must(b, err)
	master, _, _ := strings.Cut(string(lock), "\n")
	children, err := os.ReadFile(fmt.Sprintf("/proc/%s/task/%[1]s/children", master))
	must(b, err)
	spent := processorTime(b, master)
	for child := range strings.FieldsSeq(string(children)) {
		spent += processorTime(b, child)
	}
	return spent
}
