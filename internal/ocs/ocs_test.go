package ocs

import (
	"context"
	"log/slog"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/diameter/ro"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/config"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/ledger"
	"github.com/tollgate/tollgate/internal/sim"
	"github.com/tollgate/tollgate/internal/store"
)

type failer interface {
	Helper()
	Fatalf(format string, args ...any)
}

// A rig is an OCS with no sockets, for tests that run on a fake clock.
type rig struct {
	*OCS
	t     failer
	files *vfs.MemFS
	disk  *store.Pebble
	keep  *catalog.Keeper
}

var gateway = sim.Client{Host: "gateway"}

func newRig(t failer, network string) *rig {
	r := &rig{t: t, files: vfs.NewCrashableMem()}
	r.start()
	r.apply(network)
	return r
}

func (r *rig) must(err error) {
	if r.t.Helper(); err != nil {
		r.t.Fatalf("%v", err)
	}
}

func (r *rig) start() {
	log := slog.New(slog.DiscardHandler)
	var err error
	r.disk, err = store.OpenPebble("store", r.files, log)
	r.must(err)
	zone, err := engine.Open(r.disk)
	r.must(err)
	snapshot := r.disk.Snapshot()
	defer snapshot.Close()
	c, err := catalog.Load(snapshot)
	r.must(err)
	settings := config.DefaultOCS()
	settings.Supervision, settings.RetentionDays = time.Hour, 30
	r.OCS, err = Load(snapshot, c, settings, &edge.Edge{Roll: new(edge.Roll), Node: peer.New(peer.Config{}), Log: log}, zone)
	r.must(err)
	r.keep = catalog.NewKeeper(zone, c, r.Adopt)
	zone.Decide(r.Resume, nil)
	zone.Start(r)
}

func (*rig) Deliver(context.Context, engine.Letter, bool) error { return nil }
func (*rig) GiveUp(engine.Letter, error)                        {}

func (r *rig) stop() {
	r.must(r.zone.Close())
	r.must(r.disk.Close())
}

// cutPower keeps only what was synced, and starts again after a while.
func (r *rig) cutPower(down time.Duration) {
	synced := r.files.CrashClone(vfs.CrashCloneCfg{})
	r.stop()
	time.Sleep(down)
	r.files = synced
	r.start()
}

func (r *rig) apply(network string) {
	r.t.Helper()
	_, err := r.keep.Edit(func(c *catalog.Catalog) (*catalog.Change, error) { return c.Apply("", []byte(network), false) })
	r.must(err)
}

func (r *rig) send(ccr *ro.CCR) (cca ro.CCA) {
	r.t.Helper()
	req := &request{subject: new(string), caller: edge.Caller{Client: edge.Client{Host: ccr.OriginHost, Via: ccr.OriginHost}}, id: 1}
	r.must(req.Decode(diameter.NewMessage(ccr), dict.Standard()))
	if fault := req.gather(diameter.NewMessage(&req.CCR), req.caller, req.subject); fault != nil {
		r.must(fault)
	}
	var decided reply
	r.must(r.zone.Do(func(tx *engine.Tx) error { decided = r.control(tx, req); return nil }))
	named := &OCS{config: r.config, edge: &edge.Edge{Identity: config.Identity{Host: "ocs", Realm: "test"}}}
	answer := &answer{ocs: named, session: req.SessionID, reply: decided}
	r.must(cca.Decode(diameter.NewMessage(answer), dict.Standard()))
	return cca
}

func (r *rig) state(name string) (status AccountStatus) {
	r.must(r.zone.Do(func(tx *engine.Tx) (err error) { status, err = r.Account(tx, name); return err }))
	return status
}

func (r *rig) wantMoney(name, balance, reserved string) {
	if r.t.Helper(); r.state(name).Balance.String() != balance || r.state(name).Reserved.String() != reserved {
		r.t.Fatalf("the account is %+v; want %s and %s", r.state(name), balance, reserved)
	}
}

// statement requires the lines to add up to the balance, and gives their kinds.
func (r *rig) statement(name string) string {
	r.t.Helper()
	s, err := r.Statement(name)
	r.must(err)
	defer s.Close()
	var kinds []string
	var sum ledger.Amount
	r.must(s.Lines(time.Time{}, func(l *Line) error {
		if sum += l.Amount; sum != l.Balance {
			r.t.Fatalf("%+v follows %v", l, sum-l.Amount)
		}
		kinds = append(kinds, string(l.Kind))
		return nil
	}))
	if sum != r.state(name).Balance {
		r.t.Fatalf("%q add up to %v, and the account is %+v", kinds, sum, r.state(name))
	}
	return strings.Join(kinds, " ")
}

func (r *rig) audit() []string {
	var tally Tally
	var found engine.Findings
	snapshot, err := r.zone.Inspect(func(tx *engine.Tx) { tally = r.Tally(tx) })
	r.must(err)
	defer snapshot.Close()
	_, err = tally.Audit(snapshot, r.keep.Current(), &found)
	r.must(err)
	return found.Faults
}

// onFakeClock starts at midnight UTC on Saturday 1 January 2000, and ends with an audit.
func onFakeClock(t *testing.T, test func(*testing.T, *rig)) {
	synctest.Test(t, func(t *testing.T) {
		r := newRig(t, basic)
		defer r.stop()
		if test(t, r); len(r.audit()) > 0 {
			t.Error(r.audit())
		}
	})
}

const (
	initial   = avp.CCRequestTypeInitial
	update    = avp.CCRequestTypeUpdate
	terminate = avp.CCRequestTypeTermination
	basic     = `subscribers: [{name: a, opening_balance: 100}]
tariffs: [{rating_group: 1, unit: octets, per: 100, price: 1}]`
)

func TestSupervisionFreesAReservation(t *testing.T) {
	onFakeClock(t, func(t *testing.T, r *rig) {
		r.send(gateway.CCR("s", "a", initial, 0, sim.Octets(1, 500, 0)))
		time.Sleep(59 * time.Minute)
		r.send(gateway.CCR("s", "a", update, 1, sim.Octets(1, 500, 200)))
		time.Sleep(59 * time.Minute)
		r.cutPower(24 * time.Hour)
		time.Sleep(4 * time.Minute)
		r.wantMoney("a", "98.00", "5.00")
		time.Sleep(2 * time.Minute)
		r.wantMoney("a", "98.00", "0.00")
		late := r.send(gateway.CCR("s", "a", terminate, 2))
		if got := r.statement("a"); late.ErrorMessage.Value != "the session has ended: the client fell silent" || got != "brought_forward opening session" {
			t.Errorf("%s; %s", late.ErrorMessage.Value, got)
		}
	})
}

func TestTariffTimeChange(t *testing.T) {
	onFakeClock(t, func(t *testing.T, r *rig) {
		r.apply("tariffs: [{rating_group: 1, time_zone: UTC, periods: [{from: '00:10', to: '00:20', price: 3}]}]")
		granted := r.send(gateway.CCR("s", "a", initial, 0, sim.Octets(1, 500, 0))).MultipleServicesCreditControl[0]
		if change := granted.GrantedServiceUnit.Value.TariffTimeChange.Value; time.Until(change) != 10*time.Minute || granted.ValidityTime.Value != 20*60 {
			t.Errorf("the grant is %+v", granted)
		}
		r.wantMoney("a", "100.00", "16.00")
		r.apply("tariffs: [{rating_group: 1, price: 50, periods: null}]")
		r.cutPower(15 * time.Minute)
		report := sim.Octets(1, 100, 0)
		report.UsedServiceUnit = []avp.UsedServiceUnit{
			{CCTotalOctets: diameter.Some[uint64](150), TariffChangeUsage: diameter.Some(avp.TariffChangeUsageBefore)},
			{CCInputOctets: diameter.Some[uint64](100), CCOutputOctets: diameter.Some[uint64](1), TariffChangeUsage: diameter.Some(avp.TariffChangeUsageAfter)},
		}
		r.send(gateway.CCR("s", "a", update, 1, report))
		r.wantMoney("a", "92.00", "50.00")
		if got := r.statement("a"); got != "brought_forward opening open_session open_session" {
			t.Error(got)
		}

		r.config.TariffTimeChange = false
		r.apply("tariffs: [{rating_group: 1, price: 1, periods: [{from: '00:20', to: '01:00', price: 3}]}]")
		granted = r.send(gateway.CCR("s", "a", update, 2, sim.Octets(1, 100, 0))).MultipleServicesCreditControl[0]
		if granted.GrantedServiceUnit.Value.TariffTimeChange.Present || granted.ValidityTime.Value != 5*60 {
			t.Errorf("with the mechanism off, the grant is %+v", granted)
		}
	})
}

func TestPlanBundleRenews(t *testing.T) {
	onFakeClock(t, func(_ *testing.T, r *rig) {
		const plan = "plans: [{name: p, bundles: [{name: monthly, unit: octets, units: 300, renew: monthly}]}]\nsubscribers: [{name: a, plan: p}]"
		use := func(session string) {
			r.send(gateway.CCR(session, "a", initial, 0, sim.Octets(1, 400, 0)))
			r.cutPower(0)
			r.send(gateway.CCR(session, "a", terminate, 1, sim.Octets(1, 0, 400)))
		}
		r.apply(plan)
		use("first")
		r.wantMoney("a", "99.00", "0.00")
		r.apply("subscribers: [{name: a, plan: null}]")
		r.apply(plan)
		use("after leaving the plan and coming back")
		r.wantMoney("a", "95.00", "0.00")
		r.cutPower(31 * dayLength)
		use("in February")
		r.wantMoney("a", "94.00", "0.00")
	})
}

func TestOldLinesAreBroughtForward(t *testing.T) {
	onFakeClock(t, func(t *testing.T, r *rig) {
		for _, want := range []string{"brought_forward opening topup", "brought_forward topup", "brought_forward"} {
			r.cutPower(20 * dayLength)
			_, err := r.TopUp("a", Payment{ID: "once", Amount: 5e6})
			r.must(err)
			if got := r.statement("a"); got != want {
				t.Errorf("the statement has %s; want %s", got, want)
			}
		}
		r.wantMoney("a", "105.00", "0.00")
	})
}

func TestAuditSeesDamage(t *testing.T) {
	r := newRig(t, basic)
	defer r.stop()
	r.zone.Decide(func(*engine.Tx) { r.accounts.Get("a").Balance++ }, nil)
	if got := r.audit(); len(got) != 1 || !strings.Contains(got[0], "in memory") {
		t.Errorf("with memory damaged: %q", got)
	}
	r.zone.Decide(func(tx *engine.Tx) {
		r.accounts.Get("a").settled++
		r.saveAccount(tx, r.accounts.Get("a"))
	}, nil)
	if got := r.audit(); len(got) != 1 || !strings.Contains(got[0], "its statement adds up to 100.00") {
		t.Errorf("with the store damaged: %q", got)
	}
}
