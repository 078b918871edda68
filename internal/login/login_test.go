package login

import (
	"context"
	"fmt"
	"log/slog"
	"testing"
	"testing/synctest"
	"time"

	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/config"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/ocs"
	"github.com/tollgate/tollgate/internal/racf"
	"github.com/tollgate/tollgate/internal/store"
)

// A rig is a table with no sockets, on a fake clock that starts at midnight UTC
// on 1 January 2000. It plays a router that does as it is told.
type rig struct {
	*Table
	t      *testing.T
	disk   *store.Pebble
	files  *vfs.MemFS
	keeper *catalog.Keeper
	pushes chan Order
	number uint32
}

func (r *rig) must(err error) {
	if r.t.Helper(); err != nil {
		r.t.Fatal(err)
	}
}

func (r *rig) start() {
	e := &edge.Edge{Roll: new(edge.Roll), Log: slog.New(slog.DiscardHandler)}
	var err error
	r.disk, err = store.OpenPebble("store", r.files, e.Log)
	r.must(err)
	zone, err := engine.Open(r.disk)
	r.must(err)
	snapshot := r.disk.Snapshot()
	defer snapshot.Close()
	c, err := catalog.Load(snapshot)
	r.must(err)
	r.Table, err = Load(snapshot, c)
	r.must(err)
	bandwidth, err := racf.Load(snapshot, c, racf.Options{})
	r.must(err)
	money, err := ocs.Load(snapshot, c, config.DefaultOCS(), e, zone)
	r.must(err)
	r.Neighbours = Neighbours{Policy: config.DefaultPolicy(), Edge: e, Zone: zone, RACF: bandwidth, InCredit: money.InCredit, PCRF: r}
	money.OnCredit, r.keeper = r.CreditChanged, catalog.NewKeeper(zone, c, money.Adopt, r.Adopt)
	zone.Decide(r.Resume, nil)
	zone.Start(e)
}

func (r *rig) stop() {
	r.must(r.Zone.Close())
	r.must(r.disk.Close())
}

// down has the server stopped for a time.
func (r *rig) down(length time.Duration) {
	r.stop()
	time.Sleep(length)
	r.start()
}

func (*rig) MaxChanges() int { return 12 }

func (r *rig) Push(_ context.Context, _ Target, o Order) (Receipt, error) {
	r.pushes <- o
	return Receipt{}, nil
}

func (*rig) Survey(context.Context, Target, Step) (Findings, error) { return Findings{}, nil }

func words(o Order) (text string) {
	for _, name := range o.Remove {
		text += "-" + name
	}
	for _, rule := range o.Install {
		text += "+" + rule.Name
	}
	if o.Ask {
		text += "?"
	}
	return text
}

func (r *rig) wantPushes(want ...string) {
	r.t.Helper()
	time.Sleep(time.Millisecond)
	var got []string
	for synctest.Wait(); len(r.pushes) > 0; {
		got = append(got, words(<-r.pushes))
	}
	if fmt.Sprintf("%q", got) != fmt.Sprintf("%q", want) {
		r.t.Fatalf("at %v the pushes are %q; want %q", time.Now().UTC(), got, want)
	}
}

var envelope = Envelope{Session: "s", Dialect: Gx, Caller: edge.Caller{Client: edge.Client{Host: "bng", Via: "bng"}, Rule: new(config.Peer)}}

func (r *rig) wantAnswer(want string, decision func(*engine.Tx) Outcome) {
	r.t.Helper()
	var outcome Outcome
	r.must(r.Zone.Do(func(tx *engine.Tx) error { outcome = decision(tx); return nil }))
	if got := outcome.Reason + words(outcome.Order); got != want {
		r.t.Fatalf("the answer is %q; want %q", got, want)
	}
}

func (r *rig) use(octets uint64, want string) {
	r.t.Helper()
	r.number++
	r.wantAnswer(want, func(tx *engine.Tx) Outcome {
		return r.Update(tx, new(envelope), &News{Number: diameter.Some(r.number), Usage: Usage{Monitored: diameter.Some(octets)}})
	})
}

// loggedIn runs a test that starts at a time of the first day, with subscriber a in.
func loggedIn(t *testing.T, at time.Duration, plan string, test func(*rig)) {
	synctest.Test(t, func(t *testing.T) {
		time.Sleep(at)
		r := &rig{t: t, files: vfs.NewMem(), pushes: make(chan Order, 16)}
		r.start()
		defer r.stop()
		_, err := r.keeper.Edit(func(c *catalog.Catalog) (*catalog.Change, error) {
			return c.Apply("", []byte("services: [{name: fast}, {name: slow}, {name: crawl}]\nsubscribers: [{name: a, plan: p}]\nplans: [{name: p, services: fast, "+plan+"}]"), false)
		})
		r.must(err)
		r.wantAnswer("+fast", func(tx *engine.Tx) Outcome {
			return r.Open(tx, new(envelope), &Claim{Identity: Identity{UserName: "a"}})
		})
		test(r)
	})
}

const tiers = `caps: [{name: day, octets: 1000, renew: daily, services: slow}, {name: month, octets: 5000, renew: monthly, services: crawl}]`

func TestCapsSwitchBackAtRenewal(t *testing.T) {
	loggedIn(t, 23*time.Hour+59*time.Minute, tiers, func(r *rig) {
		r.use(1000, "-fast+slow")
		time.Sleep(59 * time.Second)
		r.wantPushes()
		time.Sleep(time.Second)
		r.wantPushes("-slow+fast", "?")
		r.use(2000, "") // it was used before midnight, and counts only for the month
		r.use(2000, "-fast+crawl")
		r.down(29 * 24 * time.Hour)
		r.wantPushes()
		r.down(24 * time.Hour)
		r.wantPushes("-crawl+fast")
	})
}

func TestReportAcrossARenewalIsSharedByTime(t *testing.T) {
	loggedIn(t, 21*time.Hour, tiers, func(r *rig) {
		r.down(4 * time.Hour)
		r.use(3996, "")
		r.use(1, "-fast+slow")
	})
}

func TestAddedServiceEndsOnTime(t *testing.T) {
	loggedIn(t, 0, "", func(r *rig) {
		r.must(r.Zone.Do(func(tx *engine.Tx) error { return r.Boost(tx, "a", Boost{"slow", tx.Now.Add(time.Hour)}) }))
		r.wantPushes("+slow")
		r.down(59 * time.Minute)
		r.wantPushes()
		time.Sleep(time.Minute)
		r.wantPushes("-slow")
	})
}

func TestCreditEndsWithItsBundle(t *testing.T) {
	const plan = `requires_credit: true, out_of_credit_services: slow, bundles: [{name: trial, unit: octets, units: 9, expires: 2000-01-01T00:01:00Z}]`
	loggedIn(t, 0, plan, func(r *rig) {
		time.Sleep(time.Minute)
		r.wantPushes("-fast+slow")
	})
}
