// Package server puts the store, the engine, the roles and their listeners
// together into one process.
package server

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"sync/atomic"
	"time"

	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/internal/api"
	"github.com/tollgate/tollgate/internal/backup"
	"github.com/tollgate/tollgate/internal/bgf"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/changes"
	"github.com/tollgate/tollgate/internal/config"
	"github.com/tollgate/tollgate/internal/e4"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/enforce"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/journal"
	"github.com/tollgate/tollgate/internal/login"
	"github.com/tollgate/tollgate/internal/ocs"
	"github.com/tollgate/tollgate/internal/pcrf"
	"github.com/tollgate/tollgate/internal/rcef"
	"github.com/tollgate/tollgate/internal/sae"
	"github.com/tollgate/tollgate/internal/spdf"
	"github.com/tollgate/tollgate/internal/store"
	"github.com/tollgate/tollgate/internal/trace"
)

// partingTime bounds each of the two waits of a shutdown: for peers, then for the API's callers.
const partingTime = 5 * time.Second

// Options are what a server has from its process.
type Options struct {
	Log *slog.Logger
	// Level is that of Log, for a reload to change.
	Level *slog.LevelVar
	// Reload has the config read again.
	Reload <-chan os.Signal
	// Out takes a dry run's rules.
	Out io.Writer
}

type server struct {
	Options
	// config is as it was at the start, and live is what reloads have made of it.
	config    *config.Config
	live      atomic.Pointer[settings]
	log       *slog.Logger
	listening api.Listening
	// restored has the server start again.
	restored    chan struct{}
	restoreNote []byte

	zone     *engine.Zone
	catalog  *catalog.Keeper
	edge     *edge.Edge
	spdf     *spdf.SPDF
	bgf      *bgf.Gateway // nil if there is none
	enforcer *enforce.Enforcer
	e4       *e4.Server
	rcef     *rcef.RCEF // nil if there is none
	ocs      *ocs.OCS
	logins   *login.Table
	pcrf     *pcrf.PCRF
	sae      *sae.SAE
	charging charging

	metrics  *metrics
	shedding shedding
	journal  journal.Journal
	traces   trace.Hub
	changes  *changes.Log
}

// Run serves until ctx ends or the store fails, and then shuts down in order.
func Run(ctx context.Context, c *config.Config, o Options) error {
	var pacer crew
	pacer.begin()
	pacer.run(paceCollector)
	defer pacer.stop()
	for {
		s := &server{Options: o, config: c, log: o.Log, restored: make(chan struct{}, 1)}
		if restore, err := s.run(ctx); !restore || err != nil {
			return err
		}
		c = s.live.Load().Config
	}
}

// run reports whether it is to be run again, on restored data.
func (s *server) run(ctx context.Context) (restore bool, err error) {
	c := s.config
	if err := os.MkdirAll(c.Data, 0o700); err != nil {
		return false, fmt.Errorf("cannot make the data folder: %w", err)
	}
	if err := backup.Finish(c.Data); err != nil {
		return false, fmt.Errorf("cannot finish the restore: %w", err)
	}
	disk, err := store.OpenPebble(filepath.Join(c.Data, "store"), nil, s.log)
	if err != nil {
		return false, err
	}
	defer func() { err = errors.Join(err, disk.Close()) }()
	backup.Tidy(c.Data)
	live, err := settingsOf(c)
	if s.live.Store(live); err != nil {
		return false, err
	}
	if s.zone, err = engine.Open(disk); err != nil {
		return false, fmt.Errorf("cannot load the store: %w", err)
	}
	defer func() { err = errors.Join(err, s.zone.Close()) }()

	s.changes = &changes.Log{Zone: s.zone, Logger: s.log}
	s.edge = &edge.Edge{Identity: c.Identity, StateID: disk.StateID(), Log: s.log, OnLocal: s.askedLocally, OnAct: s.acted}
	if c.RCEF != nil {
		s.rcef = rcef.New(rcef.Options{RCEF: c.RCEF, Edge: s.edge, Zone: s.zone, Timeout: c.RACS.AnswerTimeout, Script: s.Out})
	}
	if err := s.load(disk); err != nil {
		return false, fmt.Errorf("cannot load the store: %w", err)
	}
	s.metrics = newMetrics(s)
	s.edge.Node = peer.New(s.nodeConfig())
	return s.serve(ctx)
}

func (s *server) load(disk store.Store) (err error) {
	snapshot := disk.Snapshot()
	defer func() { err = errors.Join(err, snapshot.Close()) }()
	c, err := catalog.Load(snapshot)
	if err != nil {
		return err
	}
	if s.logins, err = login.Load(snapshot, c); err != nil {
		return err
	}
	if err := s.loadRACS(snapshot, c); err != nil {
		return err
	}
	if s.ocs, err = ocs.Load(snapshot, c, s.config.OCS, s.edge, s.zone); err != nil {
		return err
	}
	s.pcrf, s.sae = &pcrf.PCRF{Edge: s.edge, Logins: s.logins, Juniper: s.config.Juniper}, &sae.SAE{Edge: s.edge, Logins: s.logins, Juniper: s.config.Juniper}
	s.logins.Neighbours = login.Neighbours{
		Policy: s.config.Policy, DefaultRealm: s.config.RACS.AddressRealm, Edge: s.edge, Zone: s.zone,
		RACF: s.spdf.RACF, InCredit: s.ocs.InCredit, PCRF: s.pcrf, SAE: s.sae,
	}
	if err := s.loadCharging(snapshot, c); err != nil {
		return err
	}
	s.ocs.OnCredit = s.logins.CreditChanged
	s.catalog = catalog.NewKeeper(s.zone, c, s.spdf.RACF.Adopt, s.ocs.Adopt, s.logins.Adopt, s.enforcer.Adopt, s.charging.CDF.Adopt, s.charging.BMSC.Adopt)
	s.restoreNote, err = store.Get(snapshot, store.Counters, backup.NoteKey)
	return err
}

// followRestore logs it, and compares the logins with their routers, which have moved on since the backup.
func (s *server) followRestore() {
	var entry changes.Change
	if json.Unmarshal(s.restoreNote, &entry) != nil {
		return
	}
	s.changes.Begin(&entry)
	s.zone.Decide(func(tx *engine.Tx) {
		for _, r := range s.logins.Routers(tx) {
			_, _ = s.logins.Synchronize(tx, r.Host) // it has just been listed
		}
		tx.Delete(store.Counters, backup.NoteKey)
	}, nil)
	s.changes.End(&entry, changes.Done)
}

func (s *server) serve(ctx context.Context) (restore bool, err error) {
	ctx, stop := context.WithCancel(ctx)
	web := new(http.Server)
	defer s.stopMediaPlane()
	defer s.stopCharging()
	defer func() { s.part(web) }()
	defer s.drainCharging()
	defer stop()

	if err := s.startMediaPlane(); err != nil {
		return false, err
	}
	for _, resume := range []func(*engine.Tx){s.spdf.Resume, s.enforcer.Resume, s.spdf.RACF.Resume, s.ocs.Resume, s.logins.Resume, s.changes.Expire} {
		s.zone.Decide(resume, nil)
	}
	s.followRestore()
	if s.listening.CGF, err = s.startCharging(); err != nil {
		return false, err
	}
	socket, err := s.listen(ctx)
	if err != nil {
		return false, err
	}
	s.zone.Start(s.edge)
	s.edge.Node.Connect()
	web = s.newWeb(ctx)
	failed := make(chan error, 1)
	go func() { failed <- web.Serve(socket) }() // it ends with web.Shutdown
	if err := s.publish(); err != nil {
		return false, err
	}
	s.log.Info("serving", "version", Version(), "host", s.config.Identity.Host, "diameter", s.listening.Diameter,
		"http", s.listening.HTTP, "data", s.config.Data, "subscribers", s.catalog.Current().Count(catalog.Subscribers))
	notify("READY=1")

	for {
		select {
		case <-s.Reload:
			s.reload()
			continue
		case <-ctx.Done():
		case <-s.zone.Done(): // Run returns the store's error
		case err = <-failed:
		case <-s.restored:
			restore = true
		}
		s.log.Info("shutting down", "to_restore", restore)
		return restore, errors.Join(err, api.Unpublish(s.config))
	}
}

func (s *server) listen(ctx context.Context) (net.Listener, error) {
	socket, err := s.listenHTTP(ctx)
	if err != nil {
		return nil, err
	}
	s.listening.Process, s.listening.HTTP = os.Getpid(), socket.Addr().String()
	for _, address := range s.config.Diameter.Listen {
		bound, err := s.edge.Node.Listen(address)
		if err != nil {
			return nil, errors.Join(fmt.Errorf("diameter.listen: %w", err), socket.Close())
		}
		s.listening.Diameter = append(s.listening.Diameter, bound)
	}
	return socket, nil
}

// part lets peers go first, so that /readyz says why while they do.
func (s *server) part(web *http.Server) {
	peers, cancel := context.WithTimeout(context.Background(), partingTime)
	defer cancel()
	s.edge.Node.Shutdown(peers)
	callers, cancel := context.WithTimeout(context.Background(), partingTime)
	defer cancel()
	if web.Shutdown(callers) != nil {
		_ = web.Close() // it only drops connections
	}
}
