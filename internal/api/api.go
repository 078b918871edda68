// Package api is the operator's HTTP interface, and a client for it.
package api

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"path"
	"reflect"
	"strings"
	"sync/atomic"
	"time"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/adapters/humago"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/internal/backup"
	"github.com/tollgate/tollgate/internal/bgf"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/cgf"
	"github.com/tollgate/tollgate/internal/changes"
	"github.com/tollgate/tollgate/internal/config"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/enforce"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/journal"
	"github.com/tollgate/tollgate/internal/login"
	"github.com/tollgate/tollgate/internal/ocs"
	"github.com/tollgate/tollgate/internal/racf"
	"github.com/tollgate/tollgate/internal/rcef"
	"github.com/tollgate/tollgate/internal/rezone"
	"github.com/tollgate/tollgate/internal/space"
	"github.com/tollgate/tollgate/internal/spdf"
	"github.com/tollgate/tollgate/internal/store"
	"github.com/tollgate/tollgate/internal/trace"
	"github.com/tollgate/tollgate/internal/yamlfile"
)

// Data is all of a server's, or a cluster's. After a change to it every node starts again.
type Data interface {
	View() store.View
	Restore(ctx context.Context, from io.Reader, by changes.Change) (backup.Restoration, error)
	// Rewrite shows edit the store while no zone runs, and commits its batches as one.
	Rewrite(ctx context.Context, edit func(store.View) (store.Batches, error)) error
}

// A Service is one zone as the API sees it. One with no zone can serve the routes that need none.
type Service struct {
	Version string
	Started time.Time
	// Life ends when the server begins to stop.
	Life context.Context
	Log  *slog.Logger
	// Config and Tokens are those in force.
	Config func() *config.Config
	Tokens func() []config.Token
	// Ready says why requests are not being served, or nil.
	Ready   func() error
	Data    Data
	Cluster func(context.Context) ClusterStatus
	// Freeze returns the store and the files that go with it, as they are at one moment.
	Freeze      func() (store.View, []string, error)
	InterfaceOf func(application diameter.ApplicationID, host string) string

	Zone     *engine.Zone
	Edge     *edge.Edge
	Catalog  *catalog.Keeper
	RACF     *racf.RACF
	SPDF     *spdf.SPDF
	Enforcer *enforce.Enforcer
	OCS      *ocs.OCS
	Logins   *login.Table
	Charging
	// These are nil if this process runs none.
	RCEF *rcef.RCEF
	BGF  *bgf.Gateway

	Journal *journal.Journal
	Traces  *trace.Hub
	Changes *changes.Log
	Metrics http.Handler

	warned atomic.Int64
}

// Handler serves every route.
func (s *Service) Handler() http.Handler {
	mux := http.NewServeMux()
	settings := huma.DefaultConfig("Tollgate", s.Version)
	settings.Info.Description = "With several zones, a request goes to the one that it is about. Any under /v1 takes ?zone=NAME to ask that zone alone."
	settings.DocsPath, settings.SchemasPath, settings.CreateHooks = "", "", nil // the docs page loads scripts from elsewhere
	settings.Components.SecuritySchemes = map[string]*huma.SecurityScheme{"token": {Type: "http", Scheme: "bearer"}}
	settings.Components.Schemas = huma.NewMapRegistry("#/components/schemas/", schemaName)
	settings.RejectUnknownQueryParameters = true // a misspelt dry_run must not commit
	routes := humago.New(mux, settings)

	route(routes, "GET /healthz", "Say that the process runs", func(struct{}) (Health, error) { return Health{"alive"}, nil })
	route(routes, "GET /readyz", "Say whether requests are served", func(struct{}) (Health, error) { return Health{"ready"}, s.Ready() })
	mux.Handle("GET /metrics", s.Metrics)
	routes.OpenAPI().AddOperation(&huma.Operation{
		Method: http.MethodGet, Path: "/metrics", OperationID: "get-metrics", Summary: "Give metrics in the Prometheus text format",
		Responses: map[string]*huma.Response{"200": {Description: "OK"}},
	})
	s.statusRoutes(routes)
	s.catalogRoutes(routes)
	s.linkRoutes(routes)
	s.subscriberRoutes(routes)
	s.explainRoutes(routes)
	s.traceRoutes(routes)
	s.backupRoutes(routes)
	streamRoute[struct{}](s, routes, "GET /v1/profiles/{kind}", "Give a profile of this node, for go tool pprof", []string{octets}, s.profile)
	route(routes, "GET /v1/peers", "List the Diameter peers", s.peers)
	waitingRoute(routes, "GET /v1/cluster", "List the nodes, and which of them holds each zone", func(ctx context.Context, _ struct{}) (ClusterStatus, error) { return s.Cluster(ctx), nil })
	s.sessionRoutes(routes)
	s.racsRoutes(routes)
	s.accountRoutes(routes)
	route(routes, "GET /v1/gateways", "List the border gateways", s.gateways)
	s.loginRoutes(routes)
	s.mbmsRoutes(routes)
	s.recordRoutes(routes)
	route(routes, "GET /v1/audit", "Recount every total from the store", s.audit)
	mux.HandleFunc("/", func(w http.ResponseWriter, r *http.Request) {
		refuse(w, http.StatusNotFound, fmt.Sprintf("there is no route %s %.200q; /openapi.json lists them", r.Method, r.URL.Path))
	})
	return s.guard(mux)
}

// Health is the body of the health routes.
type Health struct {
	Status string `json:"status"`
}

type byName struct {
	Name string `path:"name"`
}

type response[T any] struct{ Body T }

func operation(pattern, summary string) huma.Operation {
	method, path, _ := strings.Cut(pattern, " ")
	o := huma.Operation{Method: method, Path: path, Summary: summary, OperationID: huma.GenerateOperationID(method, path, struct{}{})}
	if strings.HasPrefix(path, "/v1/") {
		o.Security = []map[string][]string{{"token": {}}}
	}
	if path == "/v1/catalog" {
		o.MaxBodyBytes, o.BodyReadTimeout = yamlfile.MaxSize+1, time.Minute
	}
	return o
}

// schemaName tells apart the types that the charging roles name alike.
func schemaName(t reflect.Type, hint string) string {
	name := huma.DefaultSchemaNamer(t, hint)
	for t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	return map[string]string{"bmsc": "BMSC", "cdf": "CDF", "ga": "Ga", "cgf": "CGF"}[path.Base(t.PkgPath())] + name
}

func route[In, Out any](routes huma.API, pattern, summary string, handle func(In) (Out, error)) {
	waitingRoute(routes, pattern, summary, func(_ context.Context, in In) (Out, error) { return handle(in) })
}

// waitingRoute is for a handler that may wait on more than the store.
func waitingRoute[In, Out any](routes huma.API, pattern, summary string, handle func(context.Context, In) (Out, error)) {
	huma.Register(routes, operation(pattern, summary), func(ctx context.Context, in *In) (*response[Out], error) {
		out, err := handle(ctx, *in)
		if err != nil {
			return nil, problemOf(err)
		}
		return &response[Out]{out}, nil
	})
}

func problemOf(err error) error {
	switch fault, isFault := errors.AsType[*diameter.Error](err); {
	case isFault:
		return huma.NewError(cmp.Or(statuses[fault.Result], http.StatusServiceUnavailable), fault.Reason)
	case errors.Is(err, space.ErrFull):
		return huma.NewError(http.StatusInsufficientStorage, err.Error())
	case errors.Is(err, cgf.ErrNotHeld), errors.Is(err, errNoFile), errors.Is(err, catalog.ErrNotFound), errors.Is(err, racf.ErrNotFound), errors.Is(err, ocs.ErrNotFound), errors.Is(err, login.ErrNotFound):
		return huma.Error404NotFound(err.Error())
	case errors.Is(err, trace.ErrBusy), errors.Is(err, errProfiling):
		return huma.Error429TooManyRequests(err.Error())
	case errors.Is(err, ocs.ErrConflict), errors.Is(err, catalog.ErrMoves), errors.Is(err, rezone.ErrConflict), errors.Is(err, errAmbiguous):
		return huma.Error409Conflict(err.Error())
	case yamlfile.IsProblem(err), errors.Is(err, ocs.ErrInvalid), errors.Is(err, login.ErrInvalid), errors.Is(err, errQuestion), errors.Is(err, backup.ErrDamaged):
		return huma.Error422UnprocessableEntity(err.Error())
	default:
		return huma.Error503ServiceUnavailable(err.Error())
	}
}

// read answers from the zone, once what it saw is durable.
func read[Out any](s *Service, look func(*engine.Tx) (Out, error)) (out Out, err error) {
	err = s.Zone.Do(func(tx *engine.Tx) (err error) {
		out, err = look(tx)
		return err
	})
	return out, err
}

func notFound(kind catalog.Kind, name string) error {
	return fmt.Errorf("%v %q is %w", kind, name, catalog.ErrNotFound)
}
