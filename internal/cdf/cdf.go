// Package cdf is the charging data function: it turns the ACRs of Rf (3GPP
// TS 32.299 §6.1) into the records of TS 32.273 §5.2.3. It goes by the times
// that the ACRs state, so those that have waited give the same records.
package cdf

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"time"

	"github.com/tollgate/tollgate/cdr"
	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/config"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/record"
	"github.com/tollgate/tollgate/internal/space"
	"github.com/tollgate/tollgate/internal/spool"
	"github.com/tollgate/tollgate/internal/store"
)

// longestReprieve is how long after a start no session is closed for silence.
const longestReprieve = 5 * time.Minute

var sequenceKey = []byte("cdf")

// Options are what a CDF is made from.
type Options struct {
	config.CDF
	// Data is the server's data folder, and Limits close the files of other services' ACRs.
	Data string
	// Holder and Mark are as in [spool.Options].
	Holder, Mark string
	Limits       config.FileLimits
	Dictionary   *diameter.Dictionary
	Edge         *edge.Edge
	Zone         *engine.Zone
	Guard        *space.Guard
	// Deliver takes each closed record, in the decision that closes it.
	Deliver func(*engine.Tx, []byte)
}

// A CDF is one zone's open records.
type CDF struct {
	Options
	lenient    *diameter.Dictionary
	extensions []cdr.Extension
	others     *spool.Spool

	// The rest belongs to the zone.
	catalog  *catalog.Catalog
	sessions map[string]*session
	epochs   edge.Epochs
	next     store.Serial
	// sequence is the last local record sequence number.
	sequence uint32
	counts   Counts
	expiry   engine.Timer
	scratch  record.Writer
	buffer   []byte
}

// Counts are since the start of the process, but for the first.
type Counts struct {
	Open       int    `json:"open" doc:"records"`
	Closed     uint64 `json:"closed" doc:"records"`
	Duplicates uint64 `json:"duplicates" doc:"ACRs"`
	Late       uint64 `json:"late" doc:"ACRs"`
	Missing    uint64 `json:"missing" doc:"ACRs that had not come when their session ended"`
	Others     uint64 `json:"others" doc:"ACRs that were kept as JSON"`
}

// Load reads the open records. Timers wait for [CDF.Resume].
func Load(snapshot store.Snapshot, c *catalog.Catalog, options Options) (f *CDF, err error) {
	f = &CDF{
		Options: options, lenient: options.Dictionary.Lenient(), extensions: options.RecordExtensions(),
		catalog: c, sessions: map[string]*session{}, epochs: edge.Epochs{},
	}
	f.others, err = spool.Load(snapshot, spool.Options{
		Zone: f.Zone, Table: store.Others, Folder: filepath.Join(f.Data, "cdr", "other"), Holder: f.Holder, Mark: f.Mark, Limits: f.Limits, Guard: f.Guard, Log: f.Edge.Log,
		Name: func(file *spool.File) string { return cdr.FileName(f.NodeID, file.Sequence, file.Closed) + "..jsonl" },
	})
	last, unread := store.Get(snapshot, store.Counters, sequenceKey)
	f.sequence = binary.BigEndian.Uint32(append(last, 0, 0, 0, 0))
	return f, errors.Join(err, unread, snapshot.Scan(store.Recordings, nil, func(key, value []byte) error {
		s, err := readSession(key, value)
		if err == nil {
			f.enter(s)
		}
		return err
	}))
}

// Resume schedules the timers of what was loaded.
func (f *CDF) Resume(tx *engine.Tx) {
	for _, s := range f.sessions {
		f.supervise(tx, s, tx.Now.Add(min(f.patience(s), longestReprieve)))
	}
	f.expireTombstones(tx)
}

// Adopt moves to a new catalog, whose profiles hold from each session's next ACR.
func (f *CDF) Adopt(_ *engine.Tx, next *catalog.Catalog) { f.catalog = next }

// MakeFiles keeps other services' ACRs until ctx ends, and then closes the open file.
func (f *CDF) MakeFiles(ctx context.Context) { f.others.Run(ctx) }

// CloseFile closes the open file of other services' ACRs. With nothing in it, the name is "".
func (f *CDF) CloseFile(ctx context.Context) (name string, err error) { return f.others.Close(ctx) }

// HoldFiles keeps files from being closed until it is released.
func (f *CDF) HoldFiles() (release func()) { return f.others.Hold() }

// Counts returns the counts so far.
func (f *CDF) Counts(*engine.Tx) Counts {
	f.counts.Open = len(f.sessions)
	return f.counts
}

// Connected is told of a peer that has opened, and may have restarted.
func (f *CDF) Connected(tx *engine.Tx, p *peer.Peer) { f.observe(tx, f.Edge.Self(p)) }

// observe closes the sessions that a caller had before it lost its state.
func (f *CDF) observe(tx *engine.Tx, caller edge.Caller) {
	if !f.epochs.HasOlder(caller.Client) {
		return
	}
	before := len(f.sessions)
	for _, s := range f.sessions {
		if f.Edge.Forgot(caller, s.client.Value()) {
			f.abandon(tx, s)
		}
	}
	if closed := before - len(f.sessions); closed > 0 {
		f.Edge.Inform(tx, "client restarted", "host", caller.Host, "records_closed", closed)
	}
}

// Intervene closes every open record as a partial one (management intervention), and
// returns how many. Each ends at its last ACR, since later volumes are not yet known.
func (f *CDF) Intervene() (closed int, err error) {
	const perDecision = 512
	if err := f.Guard.Check(); err != nil {
		return 0, err
	}
	var ids []string
	f.Zone.Decide(func(*engine.Tx) { ids = slices.Collect(maps.Keys(f.sessions)) }, nil)
	for some := range slices.Chunk(ids, perDecision) {
		err := f.Zone.Do(func(tx *engine.Tx) error {
			for _, id := range some {
				if s := f.sessions[id]; s != nil {
					f.writer(tx, s).closePartial(cdr.ManagementIntervention, s.clock)
					f.save(tx, s)
					closed++
				}
			}
			return nil
		})
		if err != nil {
			return closed, fmt.Errorf("after %d records: %w", closed, err)
		}
	}
	return closed, nil
}

// Tally digests what memory holds, to be compared with the store outside the lock.
func (f *CDF) Tally(*engine.Tx) engine.Digests {
	d := engine.Digests{}
	for _, s := range f.sessions {
		d.Add(store.Recordings, s.serial.Key(), f.encode(s))
	}
	return d
}
