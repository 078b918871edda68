package server

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"maps"
	"net/http"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/internal/backup"
	"github.com/tollgate/tollgate/internal/bgf"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/changes"
	"github.com/tollgate/tollgate/internal/cluster"
	"github.com/tollgate/tollgate/internal/config"
	"github.com/tollgate/tollgate/internal/e4"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/enforce"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/login"
	"github.com/tollgate/tollgate/internal/ocs"
	"github.com/tollgate/tollgate/internal/pcrf"
	"github.com/tollgate/tollgate/internal/rcef"
	"github.com/tollgate/tollgate/internal/sae"
	"github.com/tollgate/tollgate/internal/spdf"
	"github.com/tollgate/tollgate/internal/store"
)

// A role keeps sessions in a zone, and is told of these things in its decisions.
// The gateway, the RCEF and the CGF have goroutines and a start of their own.
type role interface {
	// Resume takes up what was loaded: timers, and all that was under way.
	Resume(*engine.Tx)
	// Adopt moves to a new catalog.
	Adopt(*engine.Tx, *catalog.Catalog)
	// Connected is told of each peer that opens, on any node.
	Connected(*engine.Tx, *peer.Peer)
	// Knows says whether a Session-Id is, or lately was, one of its own.
	Knows(tx *engine.Tx, session string) (live, ended bool)
}

// A zone is every role, on one zone's records, from their loading until they stop.
type zone struct {
	name   string
	server *server
	config *config.Config
	log    *slog.Logger

	engine   *engine.Zone
	catalog  *catalog.Keeper
	changes  *changes.Log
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
	// roles has each after those that it asks.
	roles []role

	// isBehind says that the catalog has changed while the zone was closed.
	isBehind    bool
	restoreNote []byte
	handlers    map[command]peer.Handler
	web         func() http.Handler
}

func (z *zone) isDefault() bool { return z.name == store.DefaultZone }

func (s *server) openZone(name string) *zone {
	s.mu.RLock()
	defer s.mu.RUnlock()
	return s.zones[name]
}

// openZones lists them by name.
func (s *server) openZones() []*zone {
	s.mu.RLock()
	defer s.mu.RUnlock()
	return slices.SortedFunc(maps.Values(s.zones), func(a, b *zone) int { return strings.Compare(a.name, b.name) })
}

// keepZone runs one until ctx ends or its store fails. After a panic it loads the zone afresh,
// and its requests wait meanwhile. It calls opened when they are first served.
func (s *server) keepZone(ctx context.Context, name string, records store.Store, opened func()) error {
	opened = sync.OnceFunc(opened)
	for rest := time.Duration(0); ; rest = min(2*rest+time.Millisecond, time.Second) { // a timer may panic each time
		began := time.Now()
		err := s.runZone(ctx, name, records, opened)
		fault, panicked := errors.AsType[*engine.Panic](err)
		if !panicked {
			return err
		}
		s.metrics.panics.Add(1)
		s.log.Error("a fault in the server has cost one request; its zone is loaded again", "zone", name, "reason", fault.Cause, "stack", fault.Stack)
		if time.Since(began) > time.Minute {
			rest = 0
		}
		select {
		case <-ctx.Done():
			return nil
		case <-time.After(rest):
		}
	}
}

func (s *server) runZone(ctx context.Context, name string, records store.Store, opened func()) (err error) {
	z := &zone{name: name, server: s, config: s.config.OfZone(name, s.self), log: s.log}
	if !z.isDefault() {
		z.log = s.log.With("zone", name)
	}
	if z.engine, err = engine.Open(records); err != nil {
		return fmt.Errorf("cannot load the store: %w", err)
	}
	defer func() { err = errors.Join(err, z.engine.Close()) }()
	if err := z.load(records); err != nil {
		return fmt.Errorf("cannot load the store: %w", err)
	}
	defer z.stopMediaPlane()
	defer func() { z.stopCharging(errors.Is(context.Cause(ctx), cluster.ErrHandOver)) }()
	if err := z.start(); err != nil {
		return err
	}
	defer z.withdraw()
	z.offer()
	opened()
	select {
	case <-ctx.Done():
	case <-z.engine.Done():
	}
	return nil
}

func (z *zone) load(records store.Store) (err error) {
	s, snapshot := z.server, records.Snapshot()
	defer func() { err = errors.Join(err, snapshot.Close()) }()
	z.changes = &changes.Log{Zone: z.engine, Logger: z.log}
	z.edge = &edge.Edge{Identity: z.config.Identity, Node: s.network, Roll: &s.roll, StateID: s.stateID, Log: z.log, OnLocal: s.askedLocally, OnAct: s.acted}
	if z.config.RCEF != nil {
		z.rcef = rcef.New(rcef.Options{RCEF: z.config.RCEF, Edge: z.edge, Zone: z.engine, Timeout: z.config.RACS.AnswerTimeout, Script: s.Out})
	}
	adopted, err := catalog.Adopted(snapshot)
	if err != nil {
		return err
	}
	c := s.catalog.Load().Since(adopted).In(z.name)
	z.isBehind = adopted != c.Version
	if z.logins, err = login.Load(snapshot, c); err != nil {
		return err
	}
	if err := z.loadRACS(snapshot, c); err != nil {
		return err
	}
	if z.ocs, err = ocs.Load(snapshot, c, z.config.OCS, z.edge, z.engine); err != nil {
		return err
	}
	z.pcrf, z.sae = &pcrf.PCRF{Edge: z.edge, Logins: z.logins, Juniper: z.config.Juniper}, &sae.SAE{Edge: z.edge, Logins: z.logins, Juniper: z.config.Juniper}
	z.logins.Neighbours = login.Neighbours{
		Policy: z.config.Policy, DefaultRealm: z.config.RACS.AddressRealm, Edge: z.edge, Zone: z.engine,
		RACF: z.spdf.RACF, InCredit: z.ocs.InCredit, PCRF: z.pcrf, SAE: z.sae,
	}
	if err := z.loadCharging(snapshot, c); err != nil {
		return err
	}
	z.ocs.OnCredit = z.logins.CreditChanged
	z.roles = []role{z.spdf, z.ocs, z.logins, z.charging.CDF, z.charging.BMSC}
	var adopters []func(*engine.Tx, *catalog.Catalog)
	for _, r := range z.roles {
		adopters = append(adopters, r.Adopt)
	}
	z.catalog = catalog.NewKeeper(z.engine, c, adopters...)
	z.catalog.OnEdit = s.catalogEdited
	z.handlers, z.web = handlersOf(z.applications()), sync.OnceValue(func() http.Handler { return z.service().Handler() })
	z.restoreNote, err = store.Get(snapshot, store.Counters, backup.NoteKey)
	return err
}

func (z *zone) start() error {
	if err := z.startMediaPlane(); err != nil {
		return err
	}
	if z.isBehind {
		z.engine.Decide(z.catalog.CatchUp, nil)
	}
	for _, r := range z.roles {
		z.engine.Decide(r.Resume, nil)
	}
	z.engine.Decide(z.changes.Expire, nil)
	z.engine.Decide(z.teachTriage, nil)
	z.followRestore()
	if err := z.startCharging(); err != nil {
		return err
	}
	z.engine.Start(z.edge)
	return nil
}

// offer makes the zone known before it catches up with the catalog and the peers, so that no news falls between.
func (z *zone) offer() {
	s := z.server
	s.mu.Lock()
	s.zones[z.name] = z
	s.mu.Unlock()
	z.follow(s.catalog.Load())
	for _, p := range s.network.Peers() {
		z.peerOpened(p.Peer)
	}
	s.router.Open(z.name, z)
}

func (z *zone) withdraw() {
	s := z.server
	s.router.Open(z.name, nil)
	s.mu.Lock()
	defer s.mu.Unlock()
	delete(s.zones, z.name)
}

// follow leaves out the default zone, from which each version comes.
func (z *zone) follow(c *catalog.Catalog) {
	if !z.isDefault() {
		z.catalog.Follow(c)
	}
}

// followRestore logs it, and compares the logins with their routers, which have moved on since the backup.
func (z *zone) followRestore() {
	var entry changes.Change
	if json.Unmarshal(z.restoreNote, &entry) != nil {
		return
	}
	if z.isDefault() {
		z.changes.Begin(&entry)
		defer z.changes.End(&entry, changes.Done)
	}
	z.engine.Decide(func(tx *engine.Tx) {
		for _, r := range z.logins.Routers(tx) {
			_, _ = z.logins.Synchronize(tx, r.Host) // it has just been listed
		}
		tx.Delete(store.Counters, backup.NoteKey)
	}, nil)
}
