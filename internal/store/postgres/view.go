package postgres

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/jackc/pgx/v5"

	"github.com/tollgate/tollgate/internal/store"
)

// A scan's pages start small, since many want one record, and grow up to these.
const (
	firstPage  = 8
	maxPage    = 1 << 14
	pageOctets = 4 << 20
)

// A view is a transaction. If that could not begin, each read says why.
type view struct {
	ctx     context.Context
	conn    *pgx.Conn
	err     error
	release func()
}

// View sees every batch committed so far, and no later one. It is of use until ctx ends.
func (db *DB) View(ctx context.Context) store.View { return db.view(ctx, "true") }

// view begins only if a condition holds.
func (db *DB) view(life context.Context, condition string) *view {
	ctx, cancel := context.WithTimeout(life, readTime)
	defer cancel()
	reader, err := db.readers.Acquire(ctx)
	if err != nil {
		return &view{err: err}
	}
	v := &view{ctx: life, conn: reader.Conn(), release: reader.Release}
	// It is the first query that fixes what the transaction sees.
	results, err := v.conn.PgConn().Exec(ctx, "begin isolation level repeatable read, read only; set local enable_seqscan = off; set local enable_sort = off; set local jit = off; select where "+condition).ReadAll()
	if v.err = err; err == nil && results[len(results)-1].CommandTag.RowsAffected() == 0 {
		v.err = ErrFenced
	}
	return v
}

// Close cannot fail: the pool drops a connection that is still in a transaction.
func (v *view) Close() error {
	if v.release != nil {
		ctx, cancel := context.WithTimeout(v.ctx, connectTime)
		defer cancel()
		_, _ = v.conn.Exec(ctx, "rollback")
		v.release()
		v.release, v.err = nil, errors.New("the snapshot is closed")
	}
	return nil
}

func query[T any](v *view, scan pgx.RowToFunc[T], text string, args ...any) ([]T, error) {
	if v.err != nil {
		return nil, v.err
	}
	ctx, cancel := context.WithTimeout(v.ctx, readTime)
	defer cancel()
	rows, _ := v.conn.Query(ctx, text, args...) // the rows have its error
	return pgx.CollectRows(rows, scan)
}

func (v *view) Zones() ([]string, error) {
	return query(v, pgx.RowTo[string], `select name from tollgate_zones z
		where (select true from tollgate_records where zone = z.id order by key limit 1) order by name collate "C"`)
}

func (v *view) Zone(name string) store.Snapshot { return snapshot{v, name} }

type snapshot struct {
	view *view
	zone string
}

func (snapshot) Close() error { return nil }

func (s snapshot) Scan(table store.Table, prefix []byte, visit func(key, value []byte) error) error {
	first := keyOf(table, prefix)
	return s.scan(first, store.Beyond(first[:min(len(first), maxKey)]), func(key []byte) bool { return bytes.HasPrefix(key, first) }, visit)
}

func (s snapshot) ScanFrom(table store.Table, from []byte, visit func(key, value []byte) error) error {
	first := keyOf(table, from)
	return s.scan(first, []byte{byte(table) + 1}, func(key []byte) bool { return bytes.Compare(key, first) >= 0 }, visit)
}

type row struct{ key, long, value []byte }

func readRow(from pgx.CollectableRow) (r row, err error) {
	err = from.Scan(&r.key, &r.long, &r.value)
	return r, err
}

// scan visits a page only once it has all of it, so that a visitor may scan too.
func (s snapshot) scan(first, beyond []byte, wanted func(key []byte) bool, visit func(key, value []byte) error) error {
	first = first[:min(len(first), maxKey)]
	for limit := firstPage; ; {
		page, err := query(s.view, readRow, `select key, long_key, value from tollgate_records
			where zone = (select id from tollgate_zones where name = $1) and key >= $2 and key < $3 order by key limit $4`, s.zone, first, beyond, limit)
		if err != nil {
			return fmt.Errorf("cannot read table %c: %w", first[0], err)
		}
		octets := 1
		for _, r := range page {
			key := r.key
			if octets += len(r.value); r.long != nil {
				key = r.long
			}
			if !wanted(key) {
				continue
			}
			if err := visit(key[1:], r.value); errors.Is(err, store.ErrEnough) {
				return nil
			} else if err != nil {
				return store.Unreadable(store.Table(key[0]), key[1:], err)
			}
		}
		if len(page) < limit {
			return nil
		}
		first, limit = slices.Concat(page[limit-1].key, []byte{0}), max(min(8*limit, maxPage, pageOctets*limit/octets), 1)
	}
}
