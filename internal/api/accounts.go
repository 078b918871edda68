package api

import (
	"bufio"
	"context"
	"errors"
	"net/http"
	"reflect"
	"time"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/adapters/humago"

	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/ledger"
	"github.com/tollgate/tollgate/internal/ocs"
)

// exportTime bounds the sending of a statement, which pins a snapshot of the store.
const exportTime = 10 * time.Minute

type named[T any] struct {
	Name string `path:"name"`
	Body T
}

type statementInput struct {
	Name   string    `path:"name"`
	Format string    `query:"format" default:"jsonl" enum:"jsonl,csv"`
	From   time.Time `query:"from" doc:"earlier lines go into the brought-forward line"`
}

type chargingFilter struct {
	Account string `query:"account"`
	From    uint64 `query:"from" doc:"next of the page before"`
	Limit   int    `query:"limit" default:"1000" minimum:"1" maximum:"10000"`
}

func (s *Service) accountRoutes(routes huma.API) {
	route(routes, "GET /v1/accounts/{name}", "Give an account's balance and bundles", func(in byName) (ocs.AccountStatus, error) {
		return read(s, func(tx *engine.Tx) (ocs.AccountStatus, error) { return s.OCS.Account(tx, in.Name) })
	})
	route(routes, "POST /v1/accounts/{name}/topups", "Add money, once for each id", func(in named[ocs.Payment]) (ocs.Receipt, error) {
		return s.OCS.TopUp(in.Name, in.Body)
	})
	route(routes, "POST /v1/accounts/{name}/adjustments", "Add money or take it off, once for each id", func(in named[ocs.Payment]) (ocs.Receipt, error) {
		return s.OCS.Adjust(in.Name, in.Body)
	})
	route(routes, "POST /v1/accounts/{name}/bundles", "Add a bundle, once for each name", func(in named[ledger.Allowance]) (ocs.Receipt, error) {
		return s.OCS.AddBundle(in.Name, in.Body)
	})
	export := operation("GET /v1/accounts/{name}/statement", "Give the statement as JSON Lines or CSV")
	export.Responses = map[string]*huma.Response{"200": {Description: "OK", Content: map[string]*huma.MediaType{
		"application/jsonl": {Schema: routes.OpenAPI().Components.Schemas.Schema(reflect.TypeFor[ocs.Line](), true, "")}, "text/csv": {},
	}}}
	huma.Register(routes, export, s.statement)

	route(routes, "GET /v1/charging-sessions", "List charging sessions, oldest first", func(in chargingFilter) (ocs.ChargingPage, error) {
		return read(s, func(tx *engine.Tx) (ocs.ChargingPage, error) {
			return s.OCS.List(tx, in.Account, in.From, in.Limit), nil
		})
	})
	route(routes, "POST /v1/charging-sessions/{id}/reauthorize", "Send RAR", func(in bySession) (ocs.ChargingSession, error) {
		return read(s, func(tx *engine.Tx) (ocs.ChargingSession, error) { return s.OCS.Reauthorize(tx, in.ID) })
	})
	route(routes, "DELETE /v1/charging-sessions/{id}", "Send ASR; the session ends with the client's last report, or when this is asked again", func(in bySession) (ocs.ChargingSession, error) {
		return read(s, func(tx *engine.Tx) (ocs.ChargingSession, error) { return s.OCS.Abort(tx, in.ID) })
	})
}

func (s *Service) statement(_ context.Context, in *statementInput) (*huma.StreamResponse, error) {
	statement, err := s.OCS.Statement(in.Name)
	if err != nil {
		return nil, problemOf(err)
	}
	return &huma.StreamResponse{Body: func(ctx huma.Context) {
		write, kind := statement.WriteJSON, "application/jsonl"
		if in.Format == "csv" {
			write, kind = statement.WriteCSV, "text/csv; charset=utf-8"
		}
		ctx.SetHeader("Content-Type", kind)
		_, w := humago.Unwrap(ctx)
		out := bufio.NewWriter(w)
		if err := errors.Join(http.NewResponseController(w).SetWriteDeadline(time.Now().Add(exportTime)), write(out, in.From), out.Flush(), statement.Close()); err != nil {
			s.Log.Warn("statement cut short", "account", in.Name, "reason", err)
			panic(http.ErrAbortHandler) // so that the client does not take a part for the whole
		}
	}}, nil
}
