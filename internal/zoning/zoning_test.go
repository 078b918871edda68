package zoning

import (
	"fmt"
	"net/netip"
	"slices"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/gq"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/config"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/racf"
	"github.com/tollgate/tollgate/internal/store"
)

const patience = 5 * time.Second

// A rig is a router whose zones are closed until it opens them as itself. Each then has every session.
type rig struct {
	Router
	from *peer.Peer

	mu      sync.Mutex
	served  []uint32 // by End-to-End id
	refused int
	sent    uint32
}

func newRig(t *testing.T, zones ...string) *rig {
	t.Helper()
	settings, err := config.Load("")
	if err != nil {
		t.Fatal(err)
	}
	r := &rig{from: &peer.Peer{Host: "af", Address: netip.MustParseAddrPort("127.0.0.1:1")}}
	r.Roll, r.Patience, r.Catalog = new(edge.Roll), patience, func() *catalog.Catalog { return new(catalog.Catalog) }
	r.Ready = func() error { return nil }
	r.Node = peer.New(peer.Config{Rules: r.Roll.Adopt(settings).Rules})
	r.Node.Vouch(r.from)
	r.Learn(zones...)
	return r
}

func (r *rig) Claim(string, racf.Identity) (Strength, bool) { return BySession, true }

func (r *rig) Serve(request *peer.Request) bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.served = append(r.served, request.EndToEnd)
	return true
}

func (r *rig) send(count int, session func(int) string) {
	for i := range count {
		m := diameter.NewMessage(&gq.STR{SessionID: session(i)})
		r.sent++
		m.EndToEnd = r.sent
		r.Route(r.Node.Forwarded(r.from, m, func(answer diameter.Message) {
			r.mu.Lock()
			defer r.mu.Unlock()
			if avp.ResultOf(answer) == avp.ResultTooBusy {
				r.refused++
			}
		}))
	}
}

func (r *rig) want(t *testing.T, after time.Duration, served, refused int) {
	t.Helper()
	time.Sleep(after)
	synctest.Wait()
	r.mu.Lock()
	defer r.mu.Unlock()
	if len(r.served) != served || r.refused != refused || !slices.IsSorted(r.served) {
		t.Errorf("%d are served (in order: %v) and %d refused; want %d and %d", len(r.served), slices.IsSorted(r.served), r.refused, served, refused)
	}
}

func each(i int) string { return fmt.Sprint(i) }

func TestHeldRequestsAreBounded(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := newRig(t, store.DefaultZone)
		r.send(maxHeld+1, each)
		r.want(t, patience-time.Second, 0, 1)
		r.want(t, 2*time.Second, 0, maxHeld+1)
		r.send(10, each)
		r.Open(store.DefaultZone, r)
		r.send(10, each)
		r.want(t, time.Second, 20, maxHeld+1)
	})
}

func TestSearchesAreBounded(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := newRig(t, store.DefaultZone, "east")
		r.send(maxSearching+1, func(int) string { return "one" })
		r.want(t, time.Second, 0, 1)
		r.Open("east", r)
		r.want(t, time.Second, maxSearching, 1)

		t.Log("a session is not said to be unknown while a zone cannot be asked")
		r.Open("east", nil)
		r.send(1, each)
		r.want(t, patience+time.Second, maxSearching, 2)
	})
}

func TestTheIndexForgetsWhatIsNotUsed(t *testing.T) {
	var x sessionIndex
	for _, session := range []string{"idle", "busy", "ended"} {
		x.note(session, "east", true)
	}
	x.note("ended", "east", false)
	for range 2 {
		for key := uint64(0); len(x.young) < generationSize; key++ {
			x.young[key] = 1
		}
		x.note("busy", "west", true)
	}
	if got := []string{x.find("idle"), x.find("busy"), x.find("ended")}; !slices.Equal(got, []string{"", "west", ""}) || len(x.old) > generationSize {
		t.Errorf("%q", got)
	}
}
