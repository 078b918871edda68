package postgres

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"

	"github.com/tollgate/tollgate/internal/store"
)

// ErrFenced says that a zone is not, or no longer, this node's.
var ErrFenced = errors.New("the zone's lease has gone to another node")

const (
	// A commit is given up after commitTime, and changeTime more for each change in it.
	commitTime = 30 * time.Second
	changeTime = 200 * time.Microsecond

	lockNotAvailable = "55P03"
)

// A Lease is a node's hold on a zone, and that zone's [store.Store]. It rests on no
// clock: the database checks the epoch with each batch and each snapshot.
type Lease struct {
	// Epoch tells it from the zone's other leases.
	Epoch int64

	db     *DB
	zone   int32
	name   string
	holder int64
	conn   *pgx.Conn
	// life ends with the first error, after which memory may be ahead of the records.
	life context.Context
	end  context.CancelCauseFunc
}

// Claim takes a zone that has not changed hands since the roster, unless a live node other than this one has it.
func (m *Member) Claim(ctx context.Context, zone Zone) (*Lease, error) {
	l := &Lease{Epoch: zone.Epoch + 1, db: m.db, zone: zone.id, name: zone.Name, holder: m.Incarnation}
	l.life, l.end = context.WithCancelCause(context.Background())
	var err error
	if l.conn, err = m.db.connect(ctx, "tollgate zone "+zone.Name, l.noticed); err != nil {
		return nil, err
	}
	if err = l.claim(ctx); isBlocked(err) {
		// A node that was paused in the middle of a message holds its lock for as long as its connection lasts.
		_, err = l.conn.Exec(ctx, `select pg_terminate_backend(pid) from pg_stat_activity
			where application_name = current_setting('application_name') and datname = current_database() and pid <> pg_backend_pid()
			and pid in (select pid from pg_locks where relation = 'tollgate_zones'::regclass)`)
		if err == nil {
			err = l.claim(ctx)
		}
	}
	if err != nil {
		hangUp(l.conn)
		return nil, err
	}
	return l, nil
}

func (l *Lease) claim(ctx context.Context) error {
	var steps pgx.Batch
	steps.Queue("select set_config('lock_timeout', '250ms', true)")
	steps.Queue(`update tollgate_zones z set epoch = $2, holder = $3 where id = $1 and epoch = $2::bigint - 1
		and not exists (select from tollgate_nodes n where incarnation = z.holder and incarnation <> $3 and tollgate_alive(n))`,
		l.zone, l.Epoch, l.holder).Exec(func(done pgconn.CommandTag) error {
		if done.RowsAffected() == 0 {
			return ErrFenced
		}
		return nil
	})
	return l.conn.SendBatch(ctx, &steps).Close()
}

func isBlocked(err error) bool {
	refusal, ok := errors.AsType[*pgconn.PgError](err)
	return ok && refusal.Code == lockNotAvailable
}

// noticed catches a commit whose wait for a synchronous standby was cancelled, which PostgreSQL reports as a success with a warning.
func (l *Lease) noticed(_ *pgconn.PgConn, notice *pgconn.Notice) {
	if notice.SeverityUnlocalized == "WARNING" && notice.Routine == "SyncRepWaitForLSN" {
		l.end(errors.New(notice.Message))
	}
}

// Commit implements [store.Store]. It is one statement, which the server finishes whatever becomes of this node.
func (l *Lease) Commit(b *store.Batch) error {
	ctx, cancel := context.WithTimeout(l.life, commitTime+time.Duration(b.Len())*changeTime)
	defer cancel()
	var held bool
	var err error
	if b.Len() == 0 {
		err = l.conn.QueryRow(ctx, "select exists (select from tollgate_zones where id = $1 and epoch = $2 and holder = $3)", l.zone, l.Epoch, l.holder).Scan(&held)
	} else {
		var c changes
		c.gather(b)
		err = l.conn.QueryRow(ctx, "select tollgate_commit($1, $2, $3, $4, $5, $6, $7, $8, $9)",
			l.zone, l.Epoch, l.holder, c.lows, c.highs, c.gone, c.keys, c.longKeys, c.values).Scan(&held)
	}
	if err != nil {
		l.end(err)
	} else if !held {
		l.end(ErrFenced)
	}
	return context.Cause(l.life)
}

// View is [DB.View] from a server that knows of this lease, and so has all that earlier holders wrote.
func (l *Lease) View() store.View { return l.view() }

func (l *Lease) view() *view {
	return l.db.view(l.life, fmt.Sprintf("exists (select from tollgate_zones where id = %d and epoch = %d and holder = %d)", l.zone, l.Epoch, l.holder))
}

// Snapshot implements [store.Store].
func (l *Lease) Snapshot() store.Snapshot { return store.Only(l.view(), l.name) }

// Abandon fails the commit that is under way, if any, and all that follow. Any goroutine may call it.
func (l *Lease) Abandon(why error) { l.end(why) }

// Release frees the zone for other nodes, once nothing commits any more. If that fails, the holder may claim it again.
func (l *Lease) Release() error {
	defer hangUp(l.conn)
	defer l.end(ErrFenced)
	ctx, cancel := context.WithTimeout(l.life, connectTime)
	defer cancel()
	_, err := l.conn.Exec(ctx, "update tollgate_zones set holder = null where id = $1 and epoch = $2 and holder = $3", l.zone, l.Epoch, l.holder)
	return err
}
