// Package cgf is the charging gateway function: it takes records from the CDF in
// this process and from others on Ga (3GPP TS 32.295), puts them into files
// (TS 32.297), and gets those to the billing domain on Bmb.
package cgf

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/netip"
	"path/filepath"
	"sync"
	"sync/atomic"

	"github.com/tollgate/tollgate/cdr"
	"github.com/tollgate/tollgate/internal/config"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/ga"
	"github.com/tollgate/tollgate/internal/space"
	"github.com/tollgate/tollgate/internal/spool"
	"github.com/tollgate/tollgate/internal/store"
	"github.com/tollgate/tollgate/internal/trace"
)

// Options are what a CGF is made from.
type Options struct {
	config.CGF
	// Data is the server's data folder.
	Data string
	// Holder and Mark are as in [spool.Options].
	Holder, Mark string
	Zone         *engine.Zone
	Guard        *space.Guard
	Log          *slog.Logger
	Traces       *trace.Hub
	Restarts     uint8
}

// A CGF is one zone's gateway.
type CGF struct {
	Options
	spool     *spool.Spool
	listener  ga.Listener
	puller    *puller
	published chan struct{}
	trouble   atomic.Pointer[string] // why the last push failed

	// The rest belongs to the zone.
	senders  map[netip.Addr]*sender
	held     []*held
	nextHeld store.Serial
	files    []*file
}

// Ready is where closed files appear.
func Ready(data string) string { return filepath.Join(data, "cdr", "ready") }

// Load reads what the gateway has had, holds and has yet to deliver.
func Load(snapshot store.Snapshot, options Options) (g *CGF, err error) {
	g = &CGF{Options: options, senders: map[netip.Addr]*sender{}, published: make(chan struct{}, 1)}
	g.spool, err = spool.Load(snapshot, spool.Options{
		Zone: g.Zone, Table: store.Unfiled, Folder: Ready(g.Data), Holder: g.Holder, Mark: g.Mark, Limits: g.File, Guard: g.Guard, Log: g.Log,
		Name:   func(f *spool.File) string { return cdr.FileName(g.NodeID, f.Sequence, f.Closed) },
		Header: g.header, Committed: g.note, Published: func() { engine.Nudge(g.published) },
	})
	return g, errors.Join(err, g.loadSenders(snapshot), g.loadHeld(snapshot), g.loadFiles(snapshot))
}

// Take files a record of the CDF in this process.
func (g *CGF) Take(tx *engine.Tx, record []byte) {
	entry := cdr.Entry{Version: ga.RecordVersion, Format: cdr.FormatBER, Spec: cdr.SpecMBMS, Data: record}
	item, _ := entry.AppendBinary(nil) // the CDF keeps its records short enough
	g.spool.Add(tx, item)
}

func (g *CGF) header(f *spool.File) []byte {
	h := cdr.FileHeader{
		Opened: cdr.NewFileTime(f.Opened), Appended: cdr.NewFileTime(f.Appended),
		Count: uint32(len(f.Items)), Sequence: f.Sequence, Closure: f.Closure, Node: g.Address,
	}
	order := func(a, b cdr.Version) int {
		return cmp.Or(cmp.Compare(a.Release, b.Release), cmp.Compare(a.Number, b.Number))
	}
	for i, item := range f.Items {
		entry, _ := cdr.ParseEntry(item) // it was encoded here
		if i == 0 || order(entry.Version, h.Highest) > 0 {
			h.Highest = entry.Version
		}
		if i == 0 || order(entry.Version, h.Lowest) < 0 {
			h.Lowest = entry.Version
		}
	}
	h.Length = uint32(len(h.Append(nil)) + f.Size)
	return h.Append(nil)
}

// Listen opens the sockets of Ga and of the pull, until ctx ends. It returns their addresses.
func (g *CGF) Listen(ctx context.Context) (bound []string, err error) {
	g.listener = ga.Listener{Peers: g.CDFs, Handle: g.handle, Log: g.Log, Traces: g.Traces}
	for _, at := range g.CGF.Listen {
		if err := g.listener.Listen(ctx, at); err != nil {
			return nil, fmt.Errorf("cgf.listen: %w", err)
		}
	}
	for _, at := range g.listener.Bound {
		bound = append(bound, at.String())
	}
	if g.Pull != nil {
		if g.puller, err = g.listenForPulls(ctx); err != nil {
			return nil, fmt.Errorf("cgf.pull: %w", err)
		}
		bound = append(bound, "sftp://"+g.puller.socket.Addr().String())
	}
	return bound, nil
}

// Run delivers files until ctx ends, and returns once the sockets are closed.
func (g *CGF) Run(ctx context.Context) {
	var workers sync.WaitGroup
	workers.Go(func() { g.announce(ctx) })
	workers.Go(func() { g.tidy(ctx) })
	if g.Push != nil {
		workers.Go(func() { g.push(ctx) })
	}
	if g.puller != nil {
		workers.Go(func() { g.puller.serve(ctx) })
	}
	workers.Wait()
	g.listener.Wait()
}

// MakeFiles runs until ctx ends, and then closes the open file.
func (g *CGF) MakeFiles(ctx context.Context) { g.spool.Run(ctx) }

// CloseFile closes the open file on an operator's command. With nothing in it, the name is "".
func (g *CGF) CloseFile(ctx context.Context) (name string, err error) { return g.spool.Close(ctx) }

// Status is what an operator sees of the gateway.
type Status struct {
	Unfiled     int    `json:"unfiled" doc:"records in the open file"`
	Held        int    `json:"held" doc:"records that wait for their release or cancellation"`
	Undelivered int    `json:"undelivered" doc:"closed files that have been neither pushed nor pulled"`
	Trouble     string `json:"trouble,omitempty" doc:"why the last push failed"`
}

// Status counts what waits.
func (g *CGF) Status(*engine.Tx) Status {
	status := Status{Unfiled: g.spool.Len()}
	for _, h := range g.held {
		status.Held += h.Records
	}
	for _, f := range g.files {
		if f.Delivered.IsZero() {
			status.Undelivered++
		}
	}
	if trouble := g.trouble.Load(); trouble != nil {
		status.Trouble = *trouble
	}
	return status
}
