package server

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"github.com/tollgate/tollgate/internal/api"
	"github.com/tollgate/tollgate/internal/backup"
	"github.com/tollgate/tollgate/internal/changes"
	"github.com/tollgate/tollgate/internal/cluster"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/store"
	"github.com/tollgate/tollgate/internal/store/postgres"
)

const (
	// handOverTime bounds the wait, at a shutdown, for the zones to go to other nodes.
	handOverTime = 30 * time.Second
	// noticeLag is how long the roster may tell of a version of the catalog before its notice counts as lost.
	noticeLag = time.Second
)

// shared is the home of a cluster's node: the zones are in PostgreSQL, and those that are leased to it run here.
type shared struct {
	server *server
	db     *postgres.DB
	lock   io.Closer
	chores crew
	// latest is the version of the catalog that the roster has, and behind signals that this node lacks it.
	latest atomic.Uint64
	behind chan struct{}
	// needed is the version without which it routes nothing.
	needed atomic.Uint64
}

func openShared(s *server) (_ home, err error) {
	c, h := s.config, &shared{server: s, behind: make(chan struct{}, 1)}
	folder := filepath.Join(c.Data, "store")
	if err := os.MkdirAll(folder, 0o700); err != nil {
		return nil, err
	}
	if h.lock, err = store.Lock(folder); err != nil {
		return nil, err
	}
	if left, _ := filepath.Glob(filepath.Join(folder, "MANIFEST-*")); len(left) > 0 {
		s.log.Warn("the data folder has an embedded store, which is not in use; backup and restore move its data to PostgreSQL", "folder", folder)
	}
	backup.Tidy(c.Data)
	if s.holder, err = api.EnsureNodeID(c); err == nil {
		h.db, err = postgres.Open(s.life, c.Store, c.Identity.Host, s.log)
	}
	if err != nil {
		return nil, errors.Join(err, h.lock.Close())
	}
	s.self, s.stateID = h.db.Host, h.db.StateID
	options := cluster.Options{
		Cluster: c.Cluster, DB: h.db, Folder: s.holder, Host: c.Identity.Host, Version: Version(), Log: s.log,
		OnPeer: s.peerOpened, Serve: h.serve, Zones: s.router.Zones, OnRoster: h.heard,
		Handlers: map[cluster.Kind]cluster.Handler{cluster.KindRequest: s.router.TakeRequest, cluster.KindProbe: s.router.TakeProbe, cluster.KindCatalog: s.takeNotice},
		HTTP:     http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { s.front.ServeNode(w, r) }),
	}
	options.Node = cmp.Or(options.Node, s.holder)
	s.cluster = cluster.New(options)
	h.chores.begin()
	return h, nil
}

func (h *shared) View() store.View { return h.db.View(h.chores.life) }

func (h *shared) start() error {
	h.chores.run(h.watch)
	err := h.server.cluster.Join(h.server.life)
	if errors.Is(err, cluster.ErrRestored) {
		h.server.stop(errRestart)
		return nil
	}
	return err
}

func (h *shared) serve(ctx context.Context, zone string, lease *postgres.Lease, opened func()) error {
	// The zone may have adopted a version that this node has not heard of yet.
	if err := h.server.readCatalog(lease.View()); err != nil {
		return fmt.Errorf("cannot read the catalog: %w", err)
	}
	return h.server.keepZone(ctx, zone, lease, opened)
}

func (h *shared) heard(r *postgres.Roster) {
	for _, z := range r.Zones {
		h.server.router.Learn(z.Name)
	}
	if h.latest.Store(r.CatalogVersion); r.CatalogVersion > h.server.catalog.Load().Version {
		if h.server.cluster.Ready() != nil { // it has been cut off, so no notice is on its way
			h.needed.Store(r.CatalogVersion)
		}
		engine.Nudge(h.behind)
	}
}

// watch follows the catalog where a notice was lost, and the node's membership.
func (h *shared) watch(ctx context.Context) {
	s := h.server
	var overdue <-chan time.Time
	for missed := uint64(0); ; {
		select {
		case <-ctx.Done():
			return
		case <-s.cluster.Done():
			if err := s.cluster.Err(); errors.Is(err, cluster.ErrRestored) {
				s.stop(errRestart)
			} else {
				s.stop(err)
			}
			return
		case <-h.behind:
			if overdue == nil {
				overdue, missed = time.After(noticeLag), h.latest.Load()
			}
		case <-overdue:
			if overdue = nil; missed > s.catalog.Load().Version {
				s.catchUp()
			}
		}
	}
}

func (h *shared) review() { h.server.cluster.Look() }

var errStale = errors.New("the node is catching up with the catalog")

func (h *shared) ready() error {
	if h.needed.Load() > h.server.catalog.Load().Version {
		return errStale
	}
	return h.server.cluster.Ready()
}

func (h *shared) drain() {
	ctx, cancel := context.WithTimeout(context.Background(), handOverTime)
	defer cancel()
	h.server.cluster.Drain(ctx)
}

func (h *shared) end() {
	ctx, cancel := context.WithTimeout(context.Background(), partingTime)
	defer cancel()
	h.server.cluster.Leave(ctx)
}

func (h *shared) close() error {
	h.chores.stop()
	h.db.Close()
	return h.lock.Close()
}

// Restore implements [api.Data]. Every node then finds that the data is another, and starts again.
func (h *shared) Restore(ctx context.Context, from io.Reader, by changes.Change) (backup.Restoration, error) {
	defer h.review()
	return backup.Into(ctx, h.db, from, h.server.config.Data, by)
}

// Rewrite implements [api.Data], in the same way.
func (h *shared) Rewrite(ctx context.Context, edit func(store.View) (store.Batches, error)) error {
	defer h.review()
	return h.db.Rewrite(ctx, edit)
}

func (s *server) clusterStatus(ctx context.Context) api.ClusterStatus {
	status, holders := api.ClusterStatus{Store: "embedded", Nodes: []api.NodeStatus{}}, map[int64]string{}
	var roster postgres.Roster
	if s.cluster != nil {
		status.Store, status.Node, roster = "postgres", s.cluster.Node, s.cluster.Roster()
	}
	for _, n := range roster.Nodes {
		node := api.NodeStatus{Name: n.Name, Host: n.Host, Address: n.Address, Version: n.Version, Started: n.Started.UTC(), State: api.NodeGone}
		switch isLinked := slices.ContainsFunc(s.cluster.Links(), func(l *cluster.Link) bool { return l.Node == n.Name }); {
		case !n.Alive:
		case n.Draining:
			node.State = api.NodeDraining
		case !isLinked && n.Name != status.Node:
			node.State = api.NodeUnreachable
		default:
			node.State = api.NodeUp
		}
		if status.Nodes = append(status.Nodes, node); n.Alive {
			holders[n.Incarnation] = n.Name
		}
	}
	for _, name := range s.router.Zones() {
		zone := api.ZoneStatus{Name: name, Serving: s.openZone(name) != nil || s.router.Reach(ctx, name) != nil}
		if i, found := slices.BinarySearchFunc(roster.Zones, name, func(z postgres.Zone, name string) int { return strings.Compare(z.Name, name) }); found {
			zone.Node, zone.Epoch = holders[roster.Zones[i].Holder], roster.Zones[i].Epoch
		}
		status.Zones = append(status.Zones, zone)
	}
	return status
}
