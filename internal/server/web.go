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
	"github.com/tollgate/tollgate/internal/config"
	"github.com/tollgate/tollgate/internal/console"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/overload"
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

func (s *server) newWeb(ctx context.Context) *http.Server {
	service := &api.Service{
		Version: Version(), Started: time.Now(), Life: ctx, Log: s.log, Zone: s.zone, Edge: s.edge, Catalog: s.catalog,
		RACF: s.spdf.RACF, SPDF: s.spdf, Enforcer: s.enforcer, RCEF: s.rcef, BGF: s.bgf, OCS: s.ocs, Logins: s.logins, Charging: s.charging.Charging,
		Journal: &s.journal, Traces: &s.traces, Changes: s.changes, Metrics: s.metrics.handler(), InterfaceOf: s.interfaceOf,
		Config: func() *config.Config { return s.live.Load().Config },
		Tokens: func() []config.Token { return s.live.Load().tokens },
		Restart: func() {
			select {
			case s.restored <- struct{}{}:
			default:
			}
		},
		Ready: func() error {
			if ctx.Err() != nil {
				return engine.ErrStopped
			}
			return s.zone.Ready()
		},
	}
	return overload.BoundHTTP(&http.Server{
		Handler:           console.New(ctx, service.Handler(), s.log),
		ReadHeaderTimeout: 10 * time.Second, IdleTimeout: 2 * time.Minute, ErrorLog: slog.NewLogLogger(s.log.Handler(), slog.LevelWarn),
	})
}

func (s *server) listenHTTP(ctx context.Context) (net.Listener, error) {
	socket, err := new(net.ListenConfig).Listen(ctx, "tcp", s.config.HTTP.Listen)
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
