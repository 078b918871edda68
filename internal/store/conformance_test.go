package store_test

import (
	"errors"
	"fmt"
	"log/slog"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/tollgate/tollgate/internal/pgtest"
	"github.com/tollgate/tollgate/internal/store"
	"github.com/tollgate/tollgate/internal/store/postgres"
)

// A subject is one kind of store.
type subject struct {
	zone    func(name string) store.Store
	view    func() store.View
	stateID uint32
	// crash opens what is left after a sudden end.
	crash func() subject
}

var discard = slog.New(slog.DiscardHandler)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func onPebble(t *testing.T, files *vfs.MemFS) subject {
	t.Helper()
	p, err := store.OpenPebble("store", files, discard)
	must(t, err)
	t.Cleanup(func() { must(t, p.Close()) })
	return subject{p.Zone, p.View, p.StateID(), func() subject { return onPebble(t, files.CrashClone(vfs.CrashCloneCfg{})) }}
}

func onPostgres(t *testing.T, server *pgtest.Server, database string) subject {
	t.Helper()
	db, err := postgres.Open(t.Context(), server.URL(database), "a.example.test", discard)
	must(t, err)
	t.Cleanup(db.Close)
	member, err := db.Join(t.Context(), postgres.Node{Name: "only"}, time.Minute)
	must(t, err)
	t.Cleanup(member.Leave)
	return subject{
		zone: func(name string) store.Store {
			roster, err := member.Renew(t.Context(), []string{name})
			must(t, err)
			lease, err := member.Claim(t.Context(), roster.Zones[slices.IndexFunc(roster.Zones, func(z postgres.Zone) bool { return z.Name == name })])
			must(t, err)
			t.Cleanup(func() { _ = lease.Release() })
			return lease
		},
		view: func() store.View { return db.View(t.Context()) }, stateID: db.StateID,
		crash: func() subject {
			server.Crash()
			server.Resume()
			return onPostgres(t, server, database)
		},
	}
}

var suite = map[string]func(*testing.T, subject){
	"AgreesWithAMap": agreesWithAMap, "SnapshotsStandStill": snapshotsStandStill, "ZonesAreApart": zonesAreApart,
	"CommitsSurviveACrash": commitsSurviveACrash, "ScansEndAndNest": scansEndAndNest, "LongKeysAndValues": longKeysAndValues,
}

func TestPebbleConforms(t *testing.T) {
	for name, check := range suite {
		t.Run(name, func(t *testing.T) { check(t, onPebble(t, vfs.NewCrashableMem())) })
	}
}

func TestPostgresConforms(t *testing.T) {
	server := pgtest.Start(t)
	for name, check := range suite {
		t.Run(name, func(t *testing.T) { check(t, onPostgres(t, server, server.NewDatabase())) })
	}
}

func put(t *testing.T, s store.Store, table store.Table, pairs ...string) {
	t.Helper()
	var b store.Batch
	for pair := range slices.Chunk(pairs, 2) {
		b.Put(table, []byte(pair[0]), []byte(pair[1]))
	}
	must(t, s.Commit(&b))
}

func listing(list *[]string) func(key, value []byte) error {
	return func(key, value []byte) error {
		*list = append(*list, string(key)+"="+string(value))
		return nil
	}
}

// want closes the snapshot.
func want(t *testing.T, s store.Snapshot, table store.Table, records ...string) {
	t.Helper()
	var got []string
	if must(t, errors.Join(s.Scan(table, nil, listing(&got)), s.Close())); !slices.Equal(got, records) {
		t.Fatalf("table %c has %.200q; want %.200q", table, got, records)
	}
}

// The keys are few, so that changes meet within a batch, and have the octets at which bounds go wrong.
func agreesWithAMap(t *testing.T, s subject) {
	random, zone := rand.New(rand.NewPCG(9, 0)), s.zone("east")
	model := map[store.Table]map[string]string{store.Accounts: {}, store.Bindings: {}} // neighbours
	randomKey := func() (key string) {
		for range random.IntN(4) {
			key += []string{"\x00", "a", "\x80", "\xff"}[random.IntN(4)]
		}
		return key
	}
	for round := range 200 {
		var b store.Batch
		for i := range random.IntN(30) {
			table, key, value := store.Accounts+store.Table(random.IntN(2)), randomKey(), strings.Repeat(fmt.Sprint(round, i), random.IntN(3))
			switch chance := random.IntN(40); {
			case chance == 0:
				b.DeleteBelow(table, []byte(key))
				maps.DeleteFunc(model[table], func(other, _ string) bool { return other < key })
			case chance < 10:
				b.Delete(table, []byte(key))
				delete(model[table], key)
			default:
				b.Put(table, []byte(key), []byte(value))
				model[table][key] = value
			}
		}
		must(t, zone.Commit(&b))
		for table, records := range model {
			bound, snapshot := randomKey(), zone.Snapshot()
			var all, prefixed, later, gotPrefixed, gotLater []string
			for _, key := range slices.Sorted(maps.Keys(records)) {
				if all = append(all, key+"="+records[key]); key >= bound {
					later = append(later, key+"="+records[key])
				}
				if strings.HasPrefix(key, bound) {
					prefixed = append(prefixed, key+"="+records[key])
				}
			}
			value, err := store.Get(snapshot, table, []byte(bound))
			must(t, errors.Join(err, snapshot.Scan(table, []byte(bound), listing(&gotPrefixed)), snapshot.ScanFrom(table, []byte(bound), listing(&gotLater))))
			if stored, has := records[bound]; has != (value != nil) || stored != string(value) || !slices.Equal(prefixed, gotPrefixed) || !slices.Equal(later, gotLater) {
				t.Fatalf("round %d: at %q there is %q, with that prefix %q, and from there %q; all is %q", round, bound, value, gotPrefixed, gotLater, all)
			}
			want(t, snapshot, table, all...)
		}
	}
}

func snapshotsStandStill(t *testing.T, s subject) {
	zone := s.zone(store.DefaultZone)
	put(t, zone, store.Accounts, "a", "1")
	snapshot, view := zone.Snapshot(), s.view()
	put(t, zone, store.Accounts, "a", "2", "b", "2")
	want(t, snapshot, store.Accounts, "a=1")
	want(t, store.Only(view, store.DefaultZone), store.Accounts, "a=1")
	want(t, zone.Snapshot(), store.Accounts, "a=2", "b=2")
}

func zonesAreApart(t *testing.T, s subject) {
	zones := map[string]store.Store{}
	for _, name := range []string{"ea", "east", store.DefaultZone, "z", "unused"} {
		if zones[name] = s.zone(name); name != "unused" {
			put(t, zones[name], store.Accounts, "key", name)
		}
	}
	var b store.Batch
	b.DeleteBelow(store.Accounts, []byte{0xff})
	b.Put(store.Statements, nil, nil)
	must(t, zones["ea"].Commit(&b))
	view := s.view()
	defer view.Close()
	if names, err := view.Zones(); err != nil || !slices.Equal(names, []string{store.DefaultZone, "ea", "east", "z"}) {
		t.Errorf("the zones are %q, %v", names, err)
	}
	want(t, view.Zone("ea"), store.Accounts)
	want(t, view.Zone("never"), store.Accounts)
	want(t, view.Zone("east"), store.Accounts, "key=east")
	want(t, view.Zone(store.DefaultZone), store.Accounts, "key=default")
}

func commitsSurviveACrash(t *testing.T, s subject) {
	put(t, s.zone("east"), store.Accounts, "a", "1")
	after := s.crash()
	if want(t, after.zone("east").Snapshot(), store.Accounts, "a=1"); after.stateID != s.stateID || s.stateID == 0 {
		t.Errorf("the state id went from %d to %d", s.stateID, after.stateID)
	}
}

func scansEndAndNest(t *testing.T, s subject) {
	const count = 1000
	zone, b := s.zone("east"), new(store.Batch)
	for serial := range store.Serial(count) {
		b.Put(store.Outbox, serial.Key(), serial.Key())
	}
	must(t, zone.Commit(b))
	snapshot, next := zone.Snapshot(), store.Serial(0)
	defer snapshot.Close()
	must(t, snapshot.Scan(store.Outbox, nil, func(key, _ []byte) error {
		if again, err := store.Get(snapshot, store.Outbox, key); err != nil || string(again) != string(next.Key()) {
			t.Fatalf("record %d is %x, %v", next, again, err)
		}
		if next++; next == count-1 {
			return store.ErrEnough
		}
		return nil
	}))
	odd := errors.New("odd")
	if err := snapshot.Scan(store.Outbox, nil, func(_, _ []byte) error { return odd }); !errors.Is(err, odd) || !strings.Contains(err.Error(), "table o") || next != count-1 {
		t.Errorf("%d were visited, and a visitor's error comes back as %v", next, err)
	}
}

// A peer chooses its Origin-Host, which is a key.
func longKeysAndValues(t *testing.T, s subject) {
	noise := make([]byte, 3<<20) // it does not compress
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise)
	zone, stem := s.zone("east"), string(noise[:64<<10])
	put(t, zone, store.Routers, stem+"1", "first", stem+"2", "second", stem+"3", "third")
	var b store.Batch
	b.Delete(store.Routers, []byte(stem+"1"))
	b.Put(store.Routers, []byte(stem+"2"), noise)
	must(t, zone.Commit(&b))
	snapshot := zone.Snapshot()
	defer snapshot.Close()
	for key, value := range map[string]string{stem + "1": "", stem + "2": string(noise), stem + "3": "third"} {
		if got, err := store.Get(snapshot, store.Routers, []byte(key)); err != nil || string(got) != value {
			t.Errorf("key %c has %d octets, %v; want %d", key[len(key)-1], len(got), err, len(value))
		}
	}
}
