package faults

import (
	"context"
	"errors"
	"math/rand/v2"
	"os"
	"strings"
	"syscall"
	"testing"

	"github.com/tollgate/tollgate/internal/launch"
	"github.com/tollgate/tollgate/test/faults/disk"
)

// startUntilCut takes the power away at one of the syncs of a start, or else just after it.
func (m machine) startUntilCut(random *rand.Rand) {
	m.t.Helper()
	cut := m.doom(anySync, random.IntN(24), disk.Cut)
	if err := m.tryStart(cut); err == nil {
		m.Kill()
	} else if cut.Err() == nil {
		m.t.Fatal(err)
	}
	must(m.t, m.disk.Reboot(random))
}

func TestPowerLoss(t *testing.T) {
	onMachine(t, func(m machine) {
		m.startUntilCut(chance(-1))
		s := openSite(t, oneZone, m.node)
		s.repeat(atLeast(4), func(round int) {
			if round%3 < 2 { // or else it comes between two syncs
				m.strike(s, []string{storeSync, fileSync}[round%3], disk.Cut)
			}
			if m.blackOut(s); round%2 == 1 {
				m.startUntilCut(s.random)
			}
			m.start()
		})
	})
}

func TestPowerLossKeepsTheToken(t *testing.T) {
	onMachine(t, func(m machine) {
		must(t, os.WriteFile(m.config(), []byte(`{http: {listen: "127.0.0.1:0"}, diameter: {listen: []}, data: `+m.data+"}"), 0o600))
		var tokens [2]string
		for i := range tokens {
			server, err := launch.Start(t.Context(), binary, m.config())
			must(t, err)
			server.Kill()
			must(t, m.disk.Reboot(nil))
			tokens[i] = server.API.Token
		}
		if tokens[0] != tokens[1] {
			t.Error("the token that the first start made was lost")
		}
	})
}

// A write whose sync has failed can still be read, so a server that starts
// again may build on it. The power cut that follows shows whether it has.
func TestFailingSync(t *testing.T) {
	onMachine(t, func(m machine) {
		s := openSite(t, oneZone, m.node)
		s.repeat(atLeast(2), func(round int) {
			if round%2 == 0 {
				m.strike(s, storeSync, disk.Fail)
				m.wantExit(s, syscall.EIO)
				m.start()
				s.audit()
				s.start(churn)
			} else {
				m.strike(s, fileSync, disk.Fail)
				s.pace(waiting)
			}
			s.awaitService()
			m.blackOut(s)
			m.start()
		})
	})
}

func TestFullDisk(t *testing.T) {
	onMachine(t, func(m machine) {
		s := openSite(t, oneZone, m.node)
		s.repeat(atLeast(2), func(round int) {
			if round%2 == 1 { // below min_free, only records are refused
				before := s.outOfSpace.Load()
				m.disk.SetRoom(100 << 20)
				s.await("a record to be refused", func() bool { return s.outOfSpace.Load() > before })
				s.awaitAnswers(100)
				m.disk.SetRoom(disk.Size)
				s.awaitService()
				return
			}
			m.disk.SetRoom(s.random.Int64N(20_000))
			m.wantExit(s, syscall.ENOSPC)
			m.disk.SetRoom(s.random.Int64N(2000))
			before := len(m.log())
			err := m.tryStart(t.Context())
			if said := m.log()[before:]; err == nil || errors.Is(err, context.DeadlineExceeded) || !strings.Contains(said, syscall.ENOSPC.Error()) || len(said) > 2000 {
				t.Fatalf("a start on the full disk gave %.100v, and said %.2000s", err, said)
			}
			m.disk.SetRoom(disk.Size)
			m.start()
		})
	})
}
