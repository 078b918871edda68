package peer

import (
	"encoding/hex"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/tollgate/tollgate/diameter"
)

// A model is a gate before handlers that answer so many requests each millisecond.
type model struct {
	gate
	now               time.Time
	granted, refused  int
	waiting, greatest int // in the socket, and the greatest backlog
}

func newModel(shared *load) *model { return &model{gate: gate{load: shared}, now: time.Unix(1e9, 0)} }

func (m *model) run(length time.Duration, capacity int, arrivals func() int) {
	m.granted, m.refused, m.greatest = 0, 0, 0
	for end := m.now.Add(length); m.now.Before(end); m.now = m.now.Add(time.Millisecond) {
		for m.waiting += arrivals(); m.waiting > 0; m.waiting-- {
			if v := m.judge(m.now, false); v == holdBack {
				break
			} else if v == turnAway {
				m.refuse(m.now)
				m.refused++
			} else {
				m.enter(m.now, 1)
			}
		}
		m.greatest = max(m.greatest, m.backlog)
		done := min(capacity, m.backlog)
		m.leave(done)
		m.granted += done
	}
}

func steadily(n int) func() int { return func() int { return n } }

func TestTheGateFindsTheCapacity(t *testing.T) {
	for capacity, limit := range map[int]int{1: leastLimit, 5: 1000, 20: mostLimit} {
		m := newModel(new(load))
		if m.run(5*time.Second, capacity, steadily(capacity)); m.refused > 0 {
			t.Errorf("at its capacity of %d a millisecond, %d were refused", capacity, m.refused)
		}
		m.run(4*time.Second, capacity, steadily(3*capacity))
		if m.run(time.Second, capacity, steadily(3*capacity)); m.granted != 1000*capacity || m.refused != 2000*capacity || m.greatest != limit {
			t.Errorf("at three times %d, %d were granted and %d refused, with a backlog of %d", capacity, m.granted, m.refused, m.greatest)
		}
	}
}

func TestNothingIsShedThatWouldSoonPass(t *testing.T) {
	for name, play := range map[string]func(*model){
		"a closed loop on a slow node": func(m *model) { m.run(time.Minute, 1, func() int { return leastLimit - m.backlog }) },
		"a short stall":                func(m *model) { m.run(200*time.Millisecond, 0, steadily(30)); m.run(time.Second, 60, steadily(30)) },
		"a burst":                      func(m *model) { m.waiting = 20000; m.run(time.Second, 60, steadily(0)) },
	} {
		m := newModel(new(load))
		if play(m); m.refused > 0 || m.granted == 0 || m.waiting > 0 || m.greatest > ceiling {
			t.Errorf("%s: %d granted, %d refused, %d unread, and a backlog of %d", name, m.granted, m.refused, m.waiting, m.greatest)
		}
	}
}

// Each batch brings the backlog under the limit, though the socket is never empty.
func TestBatchesOfAnswersDoNotHideOverload(t *testing.T) {
	m, refused := newModel(new(load)), 0
	for range 20 {
		m.run(99*time.Millisecond, 0, steadily(90))
		refused += m.refused
		m.run(time.Millisecond, maxInFlight, steadily(90))
	}
	if refused == 0 || m.waiting > 0 {
		t.Errorf("%d were refused, and %d are unread", refused, m.waiting)
	}
}

func TestACrowdOfPeersGetsLessEach(t *testing.T) {
	shared := new(load)
	for peers, want := range map[int]verdict{0: letIn, crowd: turnAway} {
		shared.backlog.Store(int64(peers))
		m, quiet := newModel(shared), newModel(shared)
		m.enter(m.now, crowdedLimit)
		quiet.enter(m.now, crowdedLimit-1)
		m.judge(m.now, false)
		quiet.judge(m.now, false)
		if later := m.now.Add(grace); m.judge(later, false) != want || quiet.judge(later, false) != letIn {
			t.Errorf("with %d unanswered elsewhere, the verdicts are %d and %d", peers, m.judge(later, false), quiet.judge(later, false))
		}
	}
}

// The peer is a reacting node as RFC 7683 §5.2.1.3 and §6.3 have it.
func TestReportsThinAPeerDownAndEnd(t *testing.T) {
	m, random := newModel(new(load)), rand.New(rand.NewPCG(1, 2))
	var heard report
	var expires time.Time
	obeying := func(demand int) func() int {
		return func() (sent int) {
			switch r := m.report(m.now); {
			case r.sequence > heard.sequence:
				heard, expires = r, m.now.Add(validity)
			case r.sequence != 0 && r != heard:
				t.Fatalf("%+v came after %+v", r, heard)
			case heard.reduction > 0 && !m.now.Before(expires):
				t.Fatalf("%+v ran out", heard)
			}
			for range demand {
				if random.Uint32N(100) >= heard.reduction {
					sent++
				}
			}
			return sent
		}
	}
	if m.run(5*time.Second, 10, obeying(9)); heard != (report{}) {
		t.Fatalf("with no overload came %+v", heard)
	}
	m.run(5*time.Second, 10, obeying(30))
	if m.run(10*time.Second, 10, obeying(30)); m.granted < 95_000 || m.refused > m.granted/10 || heard.reduction < 55 || heard.reduction > 70 {
		t.Errorf("at three times capacity, %d were granted and %d refused, and the report is %+v", m.granted, m.refused, heard)
	}
	if m.run(12*time.Second, 1, obeying(100)); heard.reduction != 95 {
		t.Errorf("at a hundred times capacity the report is %+v", heard)
	}
	if m.run(25*time.Second, 10, obeying(5)); heard.reduction != 0 || m.report(m.now) != heard {
		t.Errorf("after the overload the peer has %+v, and is told %+v", heard, m.report(m.now))
	}
	if r := m.report(m.now.Add(validity)); r != (report{}) {
		t.Errorf("long after the end comes %+v", r)
	}
}

func TestTheEndOfAReportOnTheWire(t *testing.T) {
	const want = "0000026d00000018" + "0000026e000000100000000000000001" + // OC-Supported-Features: loss
		"0000026f0000003c" + "00000270000000100000000000000007" + "000002720000000c00000000" + // OC-OLR: number 7, of a host
		"000002730000000c00000000" + "000002710000000c00000000" // no reduction, no validity
	var e diameter.Encoder
	if (report{sequence: 7}).encode(&e); hex.EncodeToString(e.Bytes()) != want {
		t.Errorf("it is %x", e.Bytes())
	}
}
