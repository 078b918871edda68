package postgres

import (
	"context"
	"iter"
	"maps"
	"slices"

	"github.com/jackc/pgx/v5"

	"github.com/tollgate/tollgate/internal/store"
)

// alone runs a transaction during which no zone commits, and after which every node starts afresh.
func (db *DB) alone(ctx context.Context, work func(pgx.Tx, store.View) error) error {
	return pgx.BeginFunc(ctx, db.readers, func(tx pgx.Tx) error {
		if _, err := tx.Exec(ctx, "lock table tollgate_zones in exclusive mode; update tollgate_cluster set generation = generation + 1"); err != nil {
			return err
		}
		return work(tx, &view{ctx: ctx, conn: tx.Conn()})
	})
}

// Rewrite is [DB.Replace] for changes to the records that are there.
func (db *DB) Rewrite(ctx context.Context, edit func(store.View) (store.Batches, error)) error {
	return db.alone(ctx, func(tx pgx.Tx, old store.View) error {
		batches, err := edit(old)
		if err != nil {
			return err
		}
		var steps pgx.Batch
		steps.Queue("insert into tollgate_zones (name) select unnest($1::text[]) on conflict do nothing", slices.Collect(maps.Keys(batches)))
		steps.Queue("update tollgate_zones set epoch = epoch + 1, holder = 0") // which is no node's
		for zone, b := range batches {
			var c changes
			c.gather(b)
			steps.Queue("select tollgate_commit(id, epoch, holder, $2, $3, $4, $5, $6, $7) from tollgate_zones where name = $1", zone, c.lows, c.highs, c.gone, c.keys, c.longKeys, c.values)
		}
		return tx.SendBatch(ctx, &steps).Close()
	})
}

// Replace puts other records in the place of all that the database has, in one transaction. It stops every zone's
// commits, shows source the records as they then are, and ends every lease. Source also gives the new [DB.Host].
func (db *DB) Replace(ctx context.Context, source func(old store.View) (next store.View, host string, err error)) error {
	return db.alone(ctx, func(tx pgx.Tx, old store.View) error {
		next, host, err := source(old)
		if err != nil {
			return err
		}
		defer next.Close()
		zones, err := next.Zones()
		if err != nil {
			return err
		}
		var steps pgx.Batch
		steps.Queue("delete from tollgate_records")
		steps.Queue("delete from tollgate_zones")
		steps.Queue("update tollgate_cluster set host = $1", host)
		steps.Queue("insert into tollgate_zones (name) select distinct unnest($1::text[])", append(zones, store.DefaultZone))
		if err := tx.SendBatch(ctx, &steps).Close(); err != nil {
			return err
		}
		for _, zone := range zones {
			if err := copyZone(ctx, tx, zone, next.Zone(zone)); err != nil {
				return err
			}
		}
		return nil
	})
}

func copyZone(ctx context.Context, tx pgx.Tx, zone string, from store.Snapshot) (err error) {
	var id int32
	if err := tx.QueryRow(ctx, "select id from tollgate_zones where name = $1", zone).Scan(&id); err != nil {
		return err
	}
	var unread error
	next, stop := iter.Pull(func(yield func([]any) bool) {
		for table := range store.Tables {
			more := true
			unread = from.Scan(table, nil, func(key, value []byte) error {
				short, long := indexed(keyOf(table, key))
				if more = yield([]any{id, short, long, notNull(value)}); !more {
					return store.ErrEnough
				}
				return nil
			})
			if unread != nil || !more {
				return
			}
		}
	})
	defer stop()
	_, err = tx.CopyFrom(ctx, pgx.Identifier{"tollgate_records"}, []string{"zone", "key", "long_key", "value"}, pgx.CopyFromFunc(func() ([]any, error) {
		row, _ := next()
		return row, unread
	}))
	return err
}
