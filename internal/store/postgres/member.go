package postgres

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"strconv"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"

	"github.com/tollgate/tollgate/internal/store"
)

// A Node is a process that has joined at some time.
type Node struct {
	Name string
	// Folder tells its data folder from all others.
	Folder string
	// Incarnation differs each time that it joins.
	Incarnation int64
	// Host is its Diameter identity, and Address where the other nodes reach it.
	Host, Address, Version string
	Started                time.Time
	Draining, Alive        bool
}

// A Zone is one as the roster has it.
type Zone struct {
	Name  string
	Epoch int64
	// Holder is a node's incarnation, or zero. That node need not be alive.
	Holder int64
	id     int32
}

// A Roster is the cluster at about one moment. Both lists are by name.
type Roster struct {
	Nodes []Node
	Zones []Zone
	// Generation is as in [DB].
	Generation     int64
	CatalogVersion uint64
}

// ErrDisplaced says that another process has joined under a node's name.
var ErrDisplaced = errors.New("another process has joined the cluster under this node's name")

// A Member is this process as a node. One goroutine at a time may use it, except to claim.
type Member struct {
	Node
	db    *DB
	lease time.Duration
	conn  *pgx.Conn // nil while there is none
}

// Join enters a node, which then counts as alive for that long after each [Member.Renew]. It takes
// the place of an earlier run from the same data folder, whose zones are free at once.
func (db *DB) Join(ctx context.Context, self Node, lease time.Duration) (*Member, error) {
	m := &Member{Node: self, db: db, lease: lease}
	m.Incarnation = 1 + rand.Int64N(1<<62)
	var steps pgx.Batch
	steps.Queue("delete from tollgate_nodes n where name = $1 and (folder = $2 or not tollgate_alive(n))", m.Name, m.Folder)
	// Of the nodes that are long gone, only one for each host is of any use.
	steps.Queue(`delete from tollgate_nodes n where expires < now() - interval '1 day'
		and (host = $1 or exists (select from tollgate_nodes where host = n.host and expires > n.expires))`, m.Host)
	steps.Queue(`insert into tollgate_nodes (name, folder, incarnation, host, address, version, expires)
		values ($1, $2, $3, $4, $5, $6, clock_timestamp() + $7) on conflict do nothing`, m.Name, m.Folder, m.Incarnation, m.Host, m.Address, m.Version, lease,
	).Exec(func(done pgconn.CommandTag) error {
		if done.RowsAffected() == 0 {
			return fmt.Errorf("a node named %s is running; give this one another cluster.node", m.Name)
		}
		return nil
	})
	return m, m.send(ctx, &steps)
}

// send connects if need be, and hangs up after any error.
func (m *Member) send(ctx context.Context, steps *pgx.Batch) (err error) {
	if m.conn == nil {
		if m.conn, err = m.db.connect(ctx, "tollgate node "+m.Name, nil); err != nil {
			return err
		}
	}
	ctx, cancel := context.WithTimeout(ctx, m.lease)
	defer cancel()
	if err = m.conn.SendBatch(ctx, steps).Close(); err != nil {
		hangUp(m.conn)
		m.conn = nil
		m.db.readers.Reset() // they may lead to a server that is gone, or has been replaced
	}
	return err
}

// Renew says that the node is alive, adds any zones that are new, and returns the roster.
func (m *Member) Renew(ctx context.Context, newZones []string) (r Roster, err error) {
	var steps pgx.Batch
	steps.Queue(`update tollgate_nodes set expires = clock_timestamp() + $2, draining = $3, backend = default, server_start = default
		where incarnation = $1`, m.Incarnation, m.lease, m.Draining).Exec(func(done pgconn.CommandTag) error {
		if done.RowsAffected() == 0 {
			return ErrDisplaced
		}
		return nil
	})
	if len(newZones) > 0 {
		steps.Queue("insert into tollgate_zones (name) select unnest($1::text[]) order by 1 on conflict do nothing", newZones)
	}
	// The zones are read first, so that each holder is among the nodes, and no zone is of a later generation.
	steps.Queue(`select name, epoch, coalesce(holder, 0), id from tollgate_zones order by name collate "C"`).Query(func(rows pgx.Rows) error {
		var z Zone
		_, err := pgx.ForEachRow(rows, []any{&z.Name, &z.Epoch, &z.Holder, &z.id}, func() error { r.Zones = append(r.Zones, z); return nil })
		return err
	})
	steps.Queue(`select name, folder, incarnation, host, address, version, started, draining, tollgate_alive(n)
		from tollgate_nodes n order by name collate "C"`).Query(func(rows pgx.Rows) (err error) {
		r.Nodes, err = pgx.CollectRows(rows, pgx.RowToStructByPos[Node])
		return err
	})
	steps.Queue(`select generation, (select value from tollgate_records where zone = (select id from tollgate_zones where name = $1) and key = $2)
		from tollgate_cluster`, store.DefaultZone, keyOf(store.Catalog, store.VersionKey)).QueryRow(func(row pgx.Row) error {
		var version []byte
		err := row.Scan(&r.Generation, &version)
		r.CatalogVersion, _ = strconv.ParseUint(string(version), 10, 64) // an empty catalog has none
		return err
	})
	err = m.send(ctx, &steps)
	return r, err
}

// Leave hangs up, by which the others know that the node has gone.
func (m *Member) Leave() {
	if m.conn != nil {
		hangUp(m.conn)
		m.conn = nil
	}
}
