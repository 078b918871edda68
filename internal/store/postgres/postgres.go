// Package postgres is the store of a cluster. It keeps every zone's records in
// one PostgreSQL database, with the nodes and the leases by which they hold
// zones. PostgreSQL does the locking and the replication.
package postgres

import (
	"cmp"
	"context"
	"crypto/rand"
	"embed"
	"errors"
	"fmt"
	"log/slog"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/tollgate/tollgate/internal/store"
)

// A migration must leave the release before it working, whose nodes run on during a rolling upgrade.
//
//go:embed schema/*.sql
var migrations embed.FS

const (
	// connectTime is for each host of the URL, unless that has connect_timeout.
	connectTime = 2 * time.Second
	// readTime bounds the wait for a connection, and for each page of records.
	readTime = 30 * time.Second
	// maxReaders bounds a node's snapshots, each of which has a connection.
	maxReaders = 16
	// migrationLock is "tollgate" in ASCII.
	migrationLock = 0x746f6c6c67617465
)

// A DB is a node's way to the database. It is safe for concurrent use.
type DB struct {
	// Host is the Diameter identity of the node that made the database, or of the backup that was restored into it.
	Host string
	// Secret authenticates nodes to each other.
	Secret []byte
	// Generation rises with each restore, after which a node must start afresh.
	Generation int64
	// StateID is as for [store.Prepare].
	StateID uint32

	readers *pgxpool.Pool
}

// Open connects, and brings the schema up to date. The host is for a new database.
func Open(ctx context.Context, url, host string, log *slog.Logger) (*DB, error) {
	config, err := pgxpool.ParseConfig(url)
	if err != nil {
		return nil, errors.New("store: this is not a URL such as postgres://user:password@host:5432/database") // the error may quote a password
	}
	config.MaxConns = maxReaders
	c := config.ConnConfig
	c.ConnectTimeout = cmp.Or(c.ConnectTimeout, connectTime)
	c.ValidateConnect = configure // which the time to connect covers, as it would not cover AfterConnect
	c.RuntimeParams["application_name"] = "tollgate"
	db := new(DB)
	if db.readers, err = pgxpool.NewWithConfig(ctx, config); err != nil {
		return nil, err
	}
	if err := pgx.BeginFunc(ctx, db.readers, func(tx pgx.Tx) error { return db.prepare(ctx, tx, host, log) }); err != nil {
		db.Close()
		return nil, fmt.Errorf("cannot open the store in database %s: %w", c.Database, err)
	}
	return db, nil
}

// configure refuses a standby, whose reads may be stale. It overrides what a server may have been set to
// for other users' sake: the time limits, of which older servers lack some, and the warning for [Lease.noticed].
func configure(ctx context.Context, conn *pgconn.PgConn) error {
	if err := pgconn.ValidateConnectTargetSessionAttrsReadWrite(ctx, conn); err != nil {
		return err
	}
	return conn.Exec(ctx, `
		select set_config('synchronous_commit', 'on', false) where current_setting('synchronous_commit') <> 'remote_apply';
		set default_transaction_isolation = 'read committed';
		set client_min_messages = warning;
		select set_config(name, '0', false) from unnest('{statement_timeout, lock_timeout, idle_session_timeout, transaction_timeout}'::text[]) name
			where current_setting(name, true) is not null;
		set idle_in_transaction_session_timeout = '10min'`).Close()
}

func (db *DB) prepare(ctx context.Context, tx pgx.Tx, host string, log *slog.Logger) (err error) {
	if _, err := tx.Exec(ctx, "select pg_advisory_xact_lock($1)", migrationLock); err != nil {
		return err
	}
	if err := migrate(ctx, tx, host); err != nil {
		return err
	}
	var syncs bool
	first := &unleased{ctx: ctx, tx: tx}
	if err := tx.QueryRow(ctx, `select host, secret, generation, current_setting('fsync')::boolean, z.id
		from tollgate_cluster, tollgate_zones z where z.name = $1`, store.DefaultZone).Scan(&db.Host, &db.Secret, &db.Generation, &syncs, &first.zone); err != nil {
		return err
	}
	if !syncs {
		log.Warn("PostgreSQL runs with fsync off, so a power cut there can lose what was acknowledged")
	}
	db.StateID, err = store.Prepare(first)
	return err
}

func migrate(ctx context.Context, tx pgx.Tx, host string) error {
	scripts, _ := migrations.ReadDir("schema") // it is embedded
	var exists bool
	version := 0
	err := tx.QueryRow(ctx, "select to_regclass('tollgate_cluster') is not null").Scan(&exists)
	if err == nil && exists {
		err = tx.QueryRow(ctx, "select schema from tollgate_cluster").Scan(&version)
	}
	switch {
	case err != nil, version == len(scripts):
		return err
	case version > len(scripts):
		return fmt.Errorf("it has schema %d and this program knows up to %d; run the newer tollgate that wrote it", version, len(scripts))
	}
	for version++; version <= len(scripts); version++ {
		script, _ := migrations.ReadFile(fmt.Sprintf("schema/%d.sql", version))
		if _, err := tx.Exec(ctx, string(script)); err != nil {
			return fmt.Errorf("migration %d: %w", version, err)
		}
	}
	secret := make([]byte, 32)
	_, _ = rand.Read(secret) // it never fails
	var last pgx.Batch
	last.Queue("insert into tollgate_cluster (schema, host, secret) values ($1, $2, $3) on conflict (one) do update set schema = $1", len(scripts), host, secret)
	last.Queue("insert into tollgate_zones (name) values ($1) on conflict do nothing", store.DefaultZone)
	return tx.SendBatch(ctx, &last).Close()
}

// unleased is the default zone while the database is being prepared, when nobody else can use it.
type unleased struct {
	ctx  context.Context
	tx   pgx.Tx
	zone int32
}

func (u *unleased) Snapshot() store.Snapshot {
	return (&view{ctx: u.ctx, conn: u.tx.Conn()}).Zone(store.DefaultZone)
}

func (u *unleased) Commit(b *store.Batch) error {
	var c changes
	c.gather(b)
	_, err := u.tx.Exec(u.ctx, "insert into tollgate_records select $1, * from unnest($2::bytea[], $3::bytea[], $4::bytea[])", u.zone, c.keys, c.longKeys, c.values)
	return err
}

// connect makes a connection of its own, which pg_stat_activity shows under that name.
func (db *DB) connect(ctx context.Context, name string, onNotice pgconn.NoticeHandler) (*pgx.Conn, error) {
	config := db.readers.Config().ConnConfig
	config.RuntimeParams["application_name"], config.OnNotice = name, onNotice
	return pgx.ConnectConfig(ctx, config)
}

// hangUp does not wait for a server that may be gone.
func hangUp(conn *pgx.Conn) {
	ctx, cancel := context.WithTimeout(context.Background(), 100*time.Millisecond)
	defer cancel()
	_ = conn.Close(ctx) // the socket is closed in any case
}

// Close ends the connections that snapshots have used. Leases and members have their own.
func (db *DB) Close() {
	go db.readers.Close() // it waits for a server that may be gone, for 15 s at most
}
