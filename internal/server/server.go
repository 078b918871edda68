// Package server puts the store, the zones with their roles, and the listeners
// together into one process, which may be one node of a cluster.
package server

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/http"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/internal/api"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/cluster"
	"github.com/tollgate/tollgate/internal/config"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/garbage"
	"github.com/tollgate/tollgate/internal/journal"
	"github.com/tollgate/tollgate/internal/overload"
	"github.com/tollgate/tollgate/internal/trace"
	"github.com/tollgate/tollgate/internal/zoning"
)

// partingTime bounds each wait of a shutdown: for peers, and for the API's callers.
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
	started   time.Time
	listening api.Listening
	// life ends when the server begins to stop. Its cause is nil, errRestart or a failure.
	life context.Context
	stop context.CancelCauseFunc

	home home
	// self is the name by which the roles know themselves. In a cluster it is the same on every node.
	self    string
	stateID uint32
	// holder tells the data folder from those of other nodes, if there is a cluster.
	holder  string
	cluster *cluster.Cluster // nil if there is none

	node    *peer.Node
	network edge.Network
	roll    edge.Roll
	router  zoning.Router
	triage  *overload.Triage
	front   *api.Front

	catalog   atomic.Pointer[catalog.Catalog]
	following sync.Mutex // while catalog is being replaced

	mu    sync.RWMutex
	zones map[string]*zone // those that are open here

	metrics  *metrics
	shedding shedding
	journal  journal.Journal
	traces   trace.Hub
}

// A home is where the zones' records are, and what decides which zones run here.
type home interface {
	api.Data
	// start returns once the first zones are open.
	start() error
	// review is told that the catalog may have new zones.
	review()
	ready() error
	// drain hands over the zones that another node can take, and end closes the rest.
	drain()
	end()
	close() error
}

// errRestart has the server start again, on data that has been replaced.
var errRestart = errors.New("the data has been replaced")

func (s *server) isRestarting() bool { return errors.Is(context.Cause(s.life), errRestart) }

// Run serves until ctx ends or the embedded store fails, and then shuts down in order.
func Run(ctx context.Context, c *config.Config, o Options) error {
	var pacer crew
	pacer.begin()
	pacer.run(garbage.Pace)
	defer pacer.stop()
	for {
		s := newServer(c, o)
		if err := s.run(ctx); err != nil || ctx.Err() != nil {
			return err
		}
		c = s.live.Load().Config
	}
}

func newServer(c *config.Config, o Options) *server {
	s := &server{Options: o, config: c, log: o.Log, started: time.Now(), zones: map[string]*zone{}}
	s.life, s.stop = context.WithCancelCause(context.Background())
	return s
}

// run returns nil if it was asked to stop, or is to be run again.
func (s *server) run(ctx context.Context) (err error) {
	defer s.stop(nil)
	defer context.AfterFunc(ctx, func() { s.stop(nil) })()
	if err := os.MkdirAll(s.config.Data, 0o700); err != nil {
		return fmt.Errorf("cannot make the data folder: %w", err)
	}
	open := openEmbedded
	if s.config.IsClustered() {
		open = openShared
	}
	if s.home, err = open(s); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, s.home.close()) }()
	live, err := settingsOf(s.config)
	if s.live.Store(live); err != nil {
		return err
	}
	s.metrics = newMetrics(s)
	s.wireDiameter()
	s.front = api.NewFront(s.service(), s)
	if err := s.readCatalog(s.home.View()); err != nil {
		return fmt.Errorf("cannot load the store: %w", err)
	}
	return s.serve()
}

func (s *server) serve() error {
	web := new(http.Server)
	defer s.home.end()
	defer func() { s.part(web) }()
	defer s.drain()
	defer s.stop(nil)

	if err := s.home.start(); err != nil {
		return err
	}
	socket, err := s.listen()
	if err != nil {
		return err
	}
	s.node.Connect()
	web = s.newWeb()
	go func() { s.stop(web.Serve(socket)) }() // it ends with web.Shutdown
	if err := s.publish(); err != nil {
		return err
	}
	s.log.Info("serving", "version", Version(), "host", s.config.Identity.Host, "diameter", s.listening.Diameter,
		"http", s.listening.HTTP, "data", s.config.Data, "subscribers", s.catalog.Load().Count(catalog.Subscribers))
	notify("READY=1")

	for s.life.Err() == nil {
		select {
		case <-s.Reload:
			s.reload()
		case <-s.life.Done():
		}
	}
	err = context.Cause(s.life)
	if s.log.Info("shutting down", "to_restart", s.isRestarting()); s.isRestarting() || errors.Is(err, context.Canceled) {
		err = nil
	}
	return errors.Join(err, api.Unpublish(s.config))
}

func (s *server) listen() (net.Listener, error) {
	socket, err := s.listenHTTP()
	if err != nil {
		return nil, err
	}
	s.listening.Process, s.listening.HTTP = os.Getpid(), socket.Addr().String()
	for _, address := range s.config.Diameter.Listen {
		bound, err := s.node.Listen(address)
		if err != nil {
			return nil, errors.Join(fmt.Errorf("diameter.listen: %w", err), socket.Close())
		}
		s.listening.Diameter = append(s.listening.Diameter, bound)
	}
	return socket, nil
}

// drain comes while peers are still connected, and their requests go wherever the zones do.
func (s *server) drain() {
	if s.isRestarting() { // no zone will come, and none has anything to finish
		s.router.GiveUp()
		return
	}
	s.home.drain()
	var draining sync.WaitGroup
	for _, z := range s.openZones() {
		draining.Go(z.drainCharging)
	}
	draining.Wait()
}

// part lets peers go first, so that /readyz says why while they do.
func (s *server) part(web *http.Server) {
	peers, cancel := context.WithTimeout(context.Background(), partingTime)
	defer cancel()
	s.node.Shutdown(peers)
	callers, cancel := context.WithTimeout(context.Background(), partingTime)
	defer cancel()
	if web.Shutdown(callers) != nil {
		_ = web.Close() // it only drops connections
	}
}
