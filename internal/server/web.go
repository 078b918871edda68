package server

import (
	"context"
	"crypto/tls"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"net/netip"
	"time"

	"github.com/tollgate/tollgate/internal/api"
	"github.com/tollgate/tollgate/internal/backup"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/config"
	"github.com/tollgate/tollgate/internal/console"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/overload"
	"github.com/tollgate/tollgate/internal/racf"
	"github.com/tollgate/tollgate/internal/store"
)

// settings are what a reload replaces.
type settings struct {
	*config.Config
	tokens []config.Token
}

func settingsOf(c *config.Config) (*settings, error) {
	first, err := api.EnsureToken(c)
	return &settings{c, append([]config.Token{{Name: config.FirstToken, Token: first, Role: config.Admin}}, c.HTTP.Tokens...)}, err
}

// service has the routes that need no zone.
func (s *server) service() *api.Service {
	return &api.Service{
		Version: Version(), Started: s.started, Life: s.life, Log: s.log, Data: s.home, Ready: s.ready, Cluster: s.clusterStatus,
		Edge:    &edge.Edge{Identity: s.config.Identity, Node: s.network, Roll: &s.roll},
		Journal: &s.journal, Traces: &s.traces, Metrics: s.metrics.handler(), InterfaceOf: s.interfaceOf,
		Config: func() *config.Config { return s.live.Load().Config },
		Tokens: func() []config.Token { return s.live.Load().tokens },
	}
}

func (z *zone) service() *api.Service {
	s := z.server.service()
	s.Zone, s.Edge, s.Catalog, s.Changes, s.Charging = z.engine, z.edge, z.catalog, z.changes, z.charging.Charging
	s.RACF, s.SPDF, s.Enforcer, s.RCEF, s.BGF, s.OCS, s.Logins = z.spdf.RACF, z.spdf, z.enforcer, z.rcef, z.bgf, z.ocs, z.logins
	s.Freeze = z.server.freeze
	return s
}

// freeze returns the store and the data folder's files as they are at one moment.
func (s *server) freeze() (store.View, []string, error) {
	for _, z := range s.openZones() {
		defer z.charging.CGF.HoldFiles()()
		defer z.charging.CDF.HoldFiles()()
	}
	files, err := backup.Files(s.config.Data)
	if err != nil {
		return nil, nil, err
	}
	return s.home.View(), files, nil
}

func (s *server) ready() error {
	if s.life.Err() != nil {
		return engine.ErrStopped
	}
	for _, z := range s.openZones() {
		if err := z.engine.Ready(); err != nil {
			return err
		}
	}
	return s.home.ready()
}

// Zones, Catalog, ZoneOfSession and Reach implement [api.Zoning].

func (s *server) Zones() []string           { return s.router.Zones() }
func (s *server) Catalog() *catalog.Catalog { return s.catalog.Load() }

func (s *server) ZoneOfSession(ctx context.Context, id string) (string, error) {
	return s.router.Find(ctx, id, racf.Identity{})
}

func (s *server) Reach(ctx context.Context, name string, hereOnly bool) (here http.Handler, there api.Proxy) {
	ctx, cancel := context.WithTimeout(ctx, s.router.Patience)
	defer cancel()
	for {
		if z := s.openZone(name); z != nil && !z.hasStopped() {
			return z.web(), nil
		} else if hereOnly && !s.cluster.Holds(name) || s.isRestarting() {
			return nil, nil
		} else if !hereOnly && s.home.ready() == nil {
			if link := s.router.Reach(ctx, name); link != nil {
				return nil, link.Proxy
			}
		}
		select {
		case <-ctx.Done():
			return nil, nil
		case <-time.After(20 * time.Millisecond):
		}
	}
}

func (s *server) newWeb() *http.Server {
	return overload.BoundHTTP(&http.Server{
		Handler:           console.New(s.life, s.front, s.log),
		ReadHeaderTimeout: 10 * time.Second, IdleTimeout: 2 * time.Minute, ErrorLog: slog.NewLogLogger(s.log.Handler(), slog.LevelWarn),
	})
}

func (s *server) listenHTTP() (net.Listener, error) {
	socket, err := new(net.ListenConfig).Listen(context.Background(), "tcp", s.config.HTTP.Listen)
	if err != nil {
		return nil, fmt.Errorf("%w; change http.listen in the config", err)
	}
	if s.config.HTTP.Certificate == nil {
		if at, _ := netip.ParseAddrPort(socket.Addr().String()); !at.Addr().IsLoopback() {
			s.log.Warn("tokens cross the network in the clear; set http.tls", "http", at)
		}
		return socket, nil
	}
	return tls.NewListener(socket, &tls.Config{MinVersion: tls.VersionTLS12, GetCertificate: func(*tls.ClientHelloInfo) (*tls.Certificate, error) {
		return s.live.Load().HTTP.Certificate, nil
	}}), nil
}
