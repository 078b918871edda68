package bmsc_test

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"maps"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/cockroachdb/pebble/v2/vfs"
	"pgregory.net/rapid"

	"github.com/tollgate/tollgate/cdr"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/internal/bmsc"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/cdf"
	"github.com/tollgate/tollgate/internal/config"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/ledger"
	"github.com/tollgate/tollgate/internal/ocs"
	"github.com/tollgate/tollgate/internal/seeded"
	"github.com/tollgate/tollgate/internal/space"
	"github.com/tollgate/tollgate/internal/store"
)

// An octet costs a millionth, and two in the odd hours. A second costs one.
const network = `
charging_profiles: [{name: all, time_zone: UTC, tariff_times: [%s], volume_limit: 5000, time_limit: 100m, max_changes: 4}]
tariffs:
  - {rating_group: 1, unit: octets, per: 1, price: "0.000001", default_grant: 1500, threshold: 20, time_zone: UTC, periods: [%s]}
  - {rating_group: 2, unit: seconds, per: 1, price: "0.000001", default_grant: 1000}
mbms_services:
  - {name: tv, external: true, bearer: multicast, type: download, tmgi: 000001-001-01, provider: owner, address: 239.0.0.1, apn: tv, online: %s}
subscribers:
  - {name: "00000", imsi: "00000", opening_balance: "100"}
  - {name: "00001", imsi: "00001", opening_balance: "100"}
  - {name: "00002", imsi: "00002", opening_balance: "100"}`

// A rig is the BM-SC, the CDF and the OCS of one process, with no sockets.
type rig struct {
	*bmsc.BMSC
	t        *rapid.T
	folder   string
	grouping bool
	files    *vfs.MemFS
	disk     *store.Pebble
	zone     *engine.Zone
	keeper   *catalog.Keeper
	cdf      *cdf.CDF
	ocs      *ocs.OCS
	records  *engine.Queue
	restarts uint8
	stop     func()
}

func (r *rig) must(err error) {
	if r.t.Helper(); err != nil {
		r.t.Fatal(err)
	}
}

func (r *rig) start() {
	log := slog.New(slog.DiscardHandler)
	var errs [7]error
	r.disk, errs[0] = store.OpenPebble("store", r.files, log)
	r.zone, errs[1] = engine.Open(r.disk)
	snapshot := r.disk.Snapshot()
	defer snapshot.Close()
	c, err := catalog.Load(snapshot)
	r.must(err)
	e := &edge.Edge{Roll: new(edge.Roll), Identity: config.Identity{Host: "all", Realm: "test"}, Node: peer.New(peer.Config{}), StateID: 1, Log: log}
	settings, money, guard := config.DefaultBMSC(), config.DefaultOCS(), &space.Guard{Log: log}
	settings.Grouping, money.Supervision, r.restarts = r.grouping, time.Hour, r.restarts+1
	r.records, errs[2] = r.zone.LoadQueue(snapshot, store.Unsent)
	r.ocs, errs[3] = ocs.Load(snapshot, c, money, e, r.zone)
	r.cdf, errs[4] = cdf.Load(snapshot, c, cdf.Options{CDF: config.DefaultCDF(), Data: r.folder, Dictionary: dict.Standard(), Edge: e, Zone: r.zone, Guard: guard, Deliver: r.records.Push})
	r.BMSC, errs[5] = bmsc.Load(snapshot, c, bmsc.Options{BMSC: settings, Edge: e, Zone: r.zone, Guard: guard, Restarts: r.restarts})
	r.must(errors.Join(errs[:]...))
	r.ocs.Application()
	r.cdf.Application()
	r.Handlers()
	r.keeper = catalog.NewKeeper(r.zone, c, r.ocs.Adopt, r.cdf.Adopt, r.Adopt)
	for _, resume := range []func(*engine.Tx){r.ocs.Resume, r.cdf.Resume, r.Resume} {
		r.zone.Decide(resume, nil)
	}
	r.zone.Start(e)
	ctx, cancel := context.WithCancel(context.Background())
	var reporter sync.WaitGroup
	reporter.Go(func() { r.Report(ctx) })
	r.stop = func() {
		cancel()
		reporter.Wait()
		r.must(errors.Join(r.zone.Close(), r.disk.Close()))
	}
}

// cutPower keeps only what was synced, wherever the requests have got to.
func (r *rig) cutPower() {
	synced := r.files.CrashClone(vfs.CrashCloneCfg{})
	r.stop()
	r.files = synced
	r.start()
}

func (r *rig) audit() {
	var members, records engine.Digests
	var found engine.Findings
	snapshot, err := r.zone.Inspect(func(tx *engine.Tx) { members, records = r.Tally(tx), r.cdf.Tally(tx) })
	r.must(err)
	_, first := bmsc.Audit(members, snapshot, &found)
	_, second := records.Audit(snapshot, store.Recordings, "record", &found)
	if r.must(errors.Join(first, second, snapshot.Close())); len(found.Faults) > 0 {
		r.t.Fatal(found.Faults)
	}
}

// A slot is a party's hour, which is a tariff period.
type slot struct {
	party string
	hour  int64
}

// billed adds the containers up, and requires the records to be numbered without a gap.
func (r *rig) billed() map[slot]uint64 {
	items, err := r.records.Read(0, 1<<20, 1<<30)
	r.must(err)
	sums := map[slot]uint64{}
	for i, item := range items {
		record, err := cdr.ParseRecord(item.Value)
		if r.must(err); int(*record.LocalSequence) != i+1 || record.Duration > 100*60 || record.Cause == cdr.AbnormalRelease {
			r.t.Fatalf("record %d is %+v", i, record)
		}
		for _, c := range record.Volumes {
			end := c.Changed.Unix()
			if c.Condition == cdr.TariffTime {
				end--
			}
			if c.Downlink > 0 {
				sums[slot{record.IMSI + record.Provider, end / 3600}] += c.Downlink
			}
		}
	}
	return sums
}

// A model is what should have been charged.
type model struct {
	*rig
	unit    catalog.Measure
	running bool
	joined  map[string]bool
	octets  map[slot]uint64
	owed    map[string]ledger.Amount
	posts   int
}

func (m *model) send(octets uint64) {
	m.posts++
	if _, err := m.Count("tv", bmsc.Sent{Octets: &octets, ID: fmt.Sprint(m.posts)}); (err == nil) != m.running {
		m.t.Fatalf("running is %v, and the volume gives %v", m.running, err)
	} else if err != nil {
		return
	}
	hour := time.Now().Unix() / 3600
	m.octets[slot{"owner", hour}] += octets
	for imsi := range m.joined {
		if m.octets[slot{imsi, hour}] += octets; m.unit == catalog.MeasureOctets {
			m.owed[imsi] += ledger.Amount(octets) * ledger.Amount(1+hour%2)
		}
	}
}

func (m *model) wait(seconds int) {
	for imsi := range m.joined {
		if m.unit == catalog.MeasureJoinedSeconds || m.unit == catalog.MeasureSeconds && m.running {
			m.owed[imsi] += ledger.Amount(seconds)
		}
	}
	time.Sleep(time.Duration(seconds) * time.Second)
}

func (m *model) step() {
	ctx, imsi := context.Background(), fmt.Sprintf("%05d", rapid.IntRange(0, 2).Draw(m.t, "who"))
	var err error
	switch rapid.SampledFrom([]string{"join", "join", "leave", "start", "start", "stop", "terminate", "send", "send", "send", "wait", "wait", "cut"}).Draw(m.t, "step") {
	case "join":
		_, err = m.Join(ctx, "tv", imsi, bmsc.Joining{RAT: rapid.Uint8Range(1, 2).Draw(m.t, "rat")})
		m.joined[imsi] = true
	case "leave":
		if m.joined[imsi] {
			err = m.Leave("tv", imsi)
		}
		delete(m.joined, imsi)
	case "start":
		_, err = m.Start(ctx, "tv", bmsc.Plan{})
		m.running = true
	case "stop":
		_, err = m.Stop(ctx, "tv")
		m.running = false
	case "terminate":
		_, err = m.Terminate(ctx, "tv")
		m.running, m.joined = false, map[string]bool{}
	case "send":
		m.send(rapid.Uint64Range(1, 4000).Draw(m.t, "octets"))
	case "wait":
		m.wait(rapid.SampledFrom([]int{1, 59, 600, 1800, 3600, 9000}).Draw(m.t, "seconds"))
	case "cut":
		m.cutPower()
	}
	m.must(err)
}

func TestEveryOctetAndSecondIsChargedOnceInItsPeriod(t *testing.T) {
	var times, periods string
	for hour := range 24 {
		if times += fmt.Sprintf(`"%02d:00",`, hour); hour%2 == 1 {
			periods += fmt.Sprintf(`{from: "%02d:00", to: "%02d:00", price: "0.000002"},`, hour, hour+1)
		}
	}
	folder := t.TempDir()
	seeded.Check(t, 20, func(t *rapid.T) {
		rapid.SyncTest(t, func(t *rapid.T) {
			time.Sleep(72 * time.Hour) // into the years that a record can hold
			online := rapid.SampledFrom([]catalog.Online{
				{Mode: "scur", Unit: "octets", RatingGroup: 1}, {Mode: "ecur", Unit: "octets", RatingGroup: 1},
				{Mode: "scur", Unit: "seconds", RatingGroup: 2}, {Mode: "ecur", Unit: "seconds", RatingGroup: 2}, {Mode: "scur", Unit: "joined_seconds", RatingGroup: 2},
			}).Draw(t, "online")
			r := &rig{t: t, folder: folder, files: vfs.NewCrashableMem(), grouping: rapid.Bool().Draw(t, "grouping")}
			r.start()
			defer func() { r.stop() }()
			_, err := r.keeper.Edit(func(c *catalog.Catalog) (*catalog.Change, error) {
				return c.Apply("", fmt.Appendf(nil, network, times, periods, fmt.Sprintf("{mode: %s, unit: %s, rating_group: %d}", online.Mode, online.Unit, online.RatingGroup)), false)
			})
			r.must(err)
			m := &model{rig: r, unit: online.Unit, joined: map[string]bool{}, octets: map[slot]uint64{}, owed: map[string]ledger.Amount{}}
			for range 60 {
				m.step()
			}
			r.audit()
			_, err = r.Terminate(context.Background(), "tv")
			r.must(err)
			synctest.Wait()
			r.audit()
			if got := r.billed(); !maps.Equal(got, m.octets) {
				t.Fatalf("billed %v\n  sent %v", got, m.octets)
			}
			r.must(r.zone.Do(func(tx *engine.Tx) error {
				for _, name := range []string{"00000", "00001", "00002"} {
					if account, err := r.ocs.Account(tx, name); err != nil || account.Balance != 100_000_000-m.owed[name] || account.Reserved != 0 {
						return fmt.Errorf("%+v owes %v (%w)", account, m.owed[name], err)
					}
				}
				if counts, open := r.Counts(tx), r.cdf.Counts(tx).Open; counts != (bmsc.Counts{}) || open != 0 {
					return fmt.Errorf("%+v and %d open records are left", counts, open)
				}
				return nil
			}))
		})
	})
}
