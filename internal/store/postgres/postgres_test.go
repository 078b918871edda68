package postgres

import (
	"bytes"
	"context"
	"errors"
	"log/slog"
	"net"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/cockroachdb/pebble/v2/vfs"
	"github.com/jackc/pgx/v5"

	"github.com/tollgate/tollgate/internal/pgtest"
	"github.com/tollgate/tollgate/internal/store"
	"github.com/tollgate/tollgate/internal/wiretest"
)

var quiet = slog.New(slog.DiscardHandler)

type fixture struct {
	*testing.T
	server   *pgtest.Server
	database string
}

func (f fixture) must(err error) {
	f.Helper()
	if err != nil {
		f.Fatal(err)
	}
}

func (f fixture) open() (*DB, error) {
	db, err := Open(f.Context(), f.server.URL(f.database), "first.example.test", quiet)
	if err == nil {
		f.Cleanup(db.Close)
	}
	return db, err
}

func (f fixture) join(name string) *Member {
	f.Helper()
	db, err := f.open()
	f.must(err)
	m, err := db.Join(f.Context(), Node{Name: name, Folder: name}, time.Minute)
	f.must(err)
	f.Cleanup(m.Leave)
	return m
}

func (f fixture) claim(m *Member) (*Lease, error) {
	f.Helper()
	roster, err := m.Renew(f.Context(), nil)
	f.must(err)
	lease, err := m.Claim(f.Context(), roster.Zones[0])
	if err == nil {
		f.Cleanup(func() { _ = lease.Release() })
	}
	return lease, err
}

func (f fixture) holder(m *Member) *Lease {
	f.Helper()
	lease, err := f.claim(m)
	f.must(err)
	return lease
}

func (f fixture) expire(m *Member) {
	f.server.Exec(f.database, "update tollgate_nodes set expires = now() where name = '"+m.Name+"'")
}

func write(to store.Store, value string) error {
	var b store.Batch
	b.Put(store.Accounts, []byte("alice"), []byte(value))
	return to.Commit(&b)
}

func read(from store.Store) (string, error) {
	snapshot := from.Snapshot()
	value, err := store.Get(snapshot, store.Accounts, []byte("alice"))
	return string(value), errors.Join(err, snapshot.Close())
}

func (f fixture) want(from store.Store, value string) {
	f.Helper()
	if got, err := read(from); err != nil || got != value {
		f.Errorf("the record is %q, %v; want %q", got, err, value)
	}
}

func TestLeases(t *testing.T) {
	server := pgtest.Start(t)
	for name, check := range map[string]func(fixture){
		"ALiveHolderKeepsItsZone": func(f fixture) {
			held, other := f.holder(f.join("a")), f.join("b")
			if _, err := f.claim(other); !errors.Is(err, ErrFenced) {
				f.Fatal("the claim gives", err)
			}
			f.must(errors.Join(write(held, "1"), held.Release()))
			f.want(f.holder(other), "1")
		},
		"AFormerHolderCanDoNothing": func(f fixture) {
			a, b := f.join("a"), f.join("b")
			for what, try := range map[string]func(*Lease) error{
				"write":   func(l *Lease) error { return write(l, "stale") },
				"refusal": func(l *Lease) error { return l.Commit(new(store.Batch)) },
				"read":    func(l *Lease) error { _, err := read(l); return err },
			} {
				former := f.holder(a)
				f.must(write(former, what))
				f.expire(a)
				next := f.holder(b)
				if err := try(former); !errors.Is(err, ErrFenced) {
					f.Errorf("a %s gives %v", what, err)
				}
				f.want(next, what)
				f.must(next.Release())
			}
		},
		"AClosedConnectionFreesAtOnce": func(f fixture) {
			a, b := f.join("a"), f.join("b")
			f.holder(a)
			a.Leave()
			wiretest.Eventually(f, "the claim", func() bool { _, err := f.claim(b); return err == nil })
		},
		"AHolderPausedInACommitIsCutOff": func(f fixture) {
			a := f.join("a")
			paused := f.holder(a)
			_, err := paused.conn.Exec(f.Context(), "begin")
			f.must(errors.Join(err, write(paused, "never committed")))
			f.expire(a)
			f.want(f.holder(f.join("b")), "")
			if _, err := paused.conn.Exec(f.Context(), "commit"); err == nil {
				f.Error("it could still commit")
			}
		},
		"ANameIsOneNodes": func(f fixture) {
			first := f.join("a")
			if _, err := first.db.Join(f.Context(), Node{Name: "a", Folder: "elsewhere"}, time.Minute); err == nil || !strings.Contains(err.Error(), "cluster.node") {
				f.Error("a second node of that name gives", err)
			}
			f.holder(first)
			f.holder(f.join("a"))
			if _, err := first.Renew(f.Context(), nil); !errors.Is(err, ErrDisplaced) {
				f.Error("the earlier run's renewal gives", err)
			}
		},
		"NodesMigrateOnce": func(f fixture) {
			var starts sync.WaitGroup
			var opened [4]*DB
			var failures [4]error
			for i := range opened {
				starts.Go(func() { opened[i], failures[i] = f.open() })
			}
			starts.Wait()
			f.must(errors.Join(failures[:]...))
			for _, db := range opened {
				if string(db.Secret) != string(opened[0].Secret) || db.StateID != opened[0].StateID {
					f.Error("two nodes have made the cluster")
				}
			}
		},
		"ANewerDatabaseIsRefused": func(f fixture) {
			f.join("a")
			for _, step := range [][2]string{
				{"update tollgate_records set value = '999' where key = 'mformat'", "format 999"}, {"update tollgate_cluster set schema = 999", "schema 999"},
			} {
				f.server.Exec(f.database, step[0])
				if _, err := f.open(); err == nil || !strings.Contains(err.Error(), step[1]) {
					f.Errorf("want %s, got %v", step[1], err)
				}
			}
		},
		"CommitsAreSynchronousWhateverTheServerSays": func(f fixture) {
			f.server.Exec(f.database, "alter database "+f.database+" set synchronous_commit = off")
			var setting string
			if f.must(f.holder(f.join("a")).conn.QueryRow(f.Context(), "show synchronous_commit").Scan(&setting)); setting != "on" {
				f.Error("it is", setting)
			}
		},
		"TheServersTimeLimitsAreLifted": func(f fixture) {
			limits := []string{"statement_timeout", "lock_timeout", "idle_session_timeout"}
			for _, limit := range limits {
				f.server.Exec(f.database, "alter database "+f.database+" set "+limit+" = '1min'")
			}
			lease := f.holder(f.join("a"))
			for _, limit := range limits {
				var setting string
				if f.must(lease.conn.QueryRow(f.Context(), "show "+limit).Scan(&setting)); setting != "0" {
					f.Error(limit, "is", setting)
				}
			}
		},
		"AServerThatFreezesAfterTheLoginIsGivenUp": aFrozenServerIsGivenUp,
		"ReplacingIsAllOrNothing":                  replacingIsAllOrNothing,
	} {
		t.Run(name, func(t *testing.T) { check(fixture{t, server, server.NewDatabase()}) })
	}
	t.Run("ACancelledWaitForTheStandbyIsNoSuccess", func(t *testing.T) {
		f := fixture{t, server, server.NewDatabase()}
		server.Exec(f.database, "alter database "+f.database+" set client_min_messages = error")
		m := f.join("a")
		lease := f.holder(m)
		server.Exec(f.database, "alter system set synchronous_standby_names = 'absent'")
		server.Exec(f.database, "select pg_reload_conf()")
		outcome := make(chan error, 1)
		go func() {
			err := write(lease, "1")
			for err == nil && t.Context().Err() == nil { // until the setting has taken effect
				err = write(lease, "1")
			}
			outcome <- err
		}()
		wiretest.Eventually(t, "the wait", func() bool {
			done, err := m.db.readers.Exec(t.Context(), "select pg_cancel_backend(pid) from pg_stat_activity where wait_event = 'SyncRep' and pid = $1", lease.conn.PgConn().PID())
			return err == nil && done.RowsAffected() > 0
		})
		ctx, cancel := context.WithTimeout(t.Context(), wiretest.Patience)
		defer cancel()
		select {
		case err := <-outcome:
			if !strings.Contains(err.Error(), "synchronous replication") {
				t.Error(err)
			}
		case <-ctx.Done():
			lease.Abandon(ctx.Err())
			t.Error("it passed for a success:", <-outcome)
		}
	})
}

// A deaf connection loses the query that configures it.
type deaf struct{ net.Conn }

func (c deaf) Write(b []byte) (int, error) {
	if bytes.Contains(b, []byte("synchronous_commit")) {
		return len(b), nil
	}
	return c.Conn.Write(b)
}

func aFrozenServerIsGivenUp(f fixture) {
	db, err := f.open()
	f.must(err)
	config := db.readers.Config().ConnConfig
	config.ConnectTimeout, config.DialFunc = 200*time.Millisecond, func(ctx context.Context, network, address string) (net.Conn, error) {
		conn, err := new(net.Dialer).DialContext(ctx, network, address)
		return deaf{conn}, err
	}
	ctx, cancel := context.WithTimeout(f.Context(), wiretest.Patience)
	defer cancel()
	if _, err := pgx.ConnectConfig(ctx, config); err == nil || ctx.Err() != nil {
		f.Error("connecting gives", err)
	}
}

func replacingIsAllOrNothing(f fixture) {
	m := f.join("a")
	held := f.holder(m)
	source, err := store.OpenPebble("store", vfs.NewMem(), quiet)
	f.must(err)
	defer source.Close()
	f.must(errors.Join(write(held, "old"), write(source, "new"), write(source.Zone("east"), "eastern")))
	refusal := errors.New("no")
	if err := m.db.Replace(f.Context(), func(store.View) (store.View, string, error) { return nil, "", refusal }); !errors.Is(err, refusal) {
		f.Fatal(err)
	}
	f.must(write(held, "last"))
	f.must(m.db.Replace(f.Context(), func(old store.View) (store.View, string, error) {
		value, err := store.Get(old.Zone(store.DefaultZone), store.Accounts, []byte("alice"))
		if string(value) != "last" {
			f.Errorf("the old record is %q", value)
		}
		return source.View(), "restored.example.test", err
	}))
	if err := write(held, "stale"); !errors.Is(err, ErrFenced) {
		f.Error("a lease from before gives", err)
	}
	again := f.join("a")
	f.want(f.holder(again), "new")
	roster, err := again.Renew(f.Context(), nil)
	if f.must(err); again.db.Host != "restored.example.test" || again.db.StateID != source.StateID() || roster.Generation != m.db.Generation+1 || len(roster.Zones) != 2 {
		f.Errorf("the cluster is %+v with %+v", again.db, roster)
	}
}
