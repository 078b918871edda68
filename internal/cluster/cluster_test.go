package cluster

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"net"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/tollgate/tollgate/internal/store/postgres"
)

func TestThePlanIsEvenAndMovesLittle(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 0))
	for range 2000 {
		var r postgres.Roster
		held, usable := map[int64]int{}, []int64{}
		for i := range 1 + random.Int64N(5) {
			n := postgres.Node{Incarnation: i + 1, Alive: random.IntN(5) > 0, Draining: random.IntN(5) == 0}
			if r.Nodes = append(r.Nodes, n); n.Alive && !n.Draining {
				usable = append(usable, n.Incarnation)
			}
		}
		for i := range 1 + random.IntN(12) {
			r.Zones = append(r.Zones, postgres.Zone{Name: fmt.Sprint(i), Holder: random.Int64N(4)})
			held[r.Zones[i].Holder]++
		}
		wanted, gets, moves := plan(&r), map[int64]int{}, 0
		for _, z := range r.Zones {
			to := wanted[z.Name]
			if gets[to]++; slices.Contains(usable, to) != (len(usable) > 0) {
				t.Fatalf("%+v gives %v", r, wanted)
			} else if to != z.Holder && slices.Contains(usable, z.Holder) {
				moves++
			}
		}
		least, above, surplus := len(r.Zones)/max(len(usable), 1), 0, 0
		for _, n := range usable {
			if gets[n] != least && gets[n] != least+1 {
				t.Fatalf("%+v gives %v, which is uneven", r, wanted)
			} else if held[n] > least {
				above, surplus = above+1, surplus+held[n]-least
			}
		}
		if moves != surplus-min(above, len(r.Zones)%max(len(usable), 1)) {
			t.Fatalf("%+v gives %v, which moves %d", r, wanted, moves)
		}
	}
}

func TestTheDefaultZoneMovesLast(t *testing.T) {
	r := postgres.Roster{
		Nodes: []postgres.Node{{Incarnation: 1, Alive: true}, {Incarnation: 2, Alive: true}},
		Zones: []postgres.Zone{{Name: "alps", Holder: 1}, {Name: "default", Holder: 1}},
	}
	if wanted := plan(&r); wanted["default"] != 1 || wanted["alps"] != 2 {
		t.Error(wanted)
	}
}

// deafLink leads to a node that neither reads nor speaks.
func deafLink(t *testing.T) (l *Link, ended chan error) {
	near, far := net.Pipe()
	l, ended = &Link{Node: "deaf", wire: newWire(t.Context(), near, time.Second), calls: map[uint64]func([]byte, error){}}, make(chan error, 1)
	go func() {
		defer far.Close()
		err := l.wire.run(l.replied)
		l.failCalls()
		ended <- err
	}()
	return l, ended
}

func TestALinkIsBounded(t *testing.T) {
	for size, want := range map[int]int{0: maxCalls, 1 << 20: maxUnsent >> 20, maxPayload + 1: 0} {
		synctest.Test(t, func(t *testing.T) {
			l, ended := deafLink(t)
			l.wire.tell(kindLook, 0, nil) // the writer is stuck with it
			synctest.Wait()
			taken, failed, payload := 0, 0, make([]byte, size)
			for l.Call(KindRequest, payload, func(_ []byte, err error) {
				if err != nil {
					failed++
				}
			}) == nil {
				taken++
			}
			if err := <-ended; !errors.Is(err, os.ErrDeadlineExceeded) || taken != want || failed != taken {
				t.Errorf("it took %d calls of %d octets, failed %d, and ended with %v", taken, size, failed, err)
			}
			if _, err := l.Ask(KindProbe, nil)(context.Background()); err == nil || !strings.Contains(err.Error(), "node deaf is down") {
				t.Error(err)
			}
		})
	}
}

func FuzzFrames(f *testing.F) {
	f.Add([]byte("\x00\x00\x00\x05\x04\x00\x00\x00\x00\x00\x00\x00\x07\x0a\x03a.b"))
	f.Add([]byte("\xff\xff\xff\xff\x01\x00\x00\x00\x00\x00\x00\x00\x00"))
	f.Fuzz(func(t *testing.T, stream []byte) {
		rest := stream
		_ = readFrames(bytes.NewReader(stream), func(kind Kind, id uint64, payload []byte) {
			again := newWire(t.Context(), nil, 0)
			if err := again.send(kind, id, payload); err != nil || !bytes.Contains(rest, again.unsent) {
				t.Fatalf("frame %x is not in %x: %v", again.unsent, rest, err)
			}
			_, rest, _ = bytes.Cut(rest, again.unsent)
			if p, err := ReadPeer(payload); err == nil {
				if second, err := ReadPeer(peerRecord(p)); err != nil || !bytes.Equal(peerRecord(second), peerRecord(p)) {
					t.Fatalf("peer %+v comes back as %+v, %v", p, second, err)
				}
			}
		})
	})
}
