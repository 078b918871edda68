package api

import (
	"github.com/danielgtaylor/huma/v2"

	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/login"
	"github.com/tollgate/tollgate/internal/paging"
)

// RouterList is some routers, by host.
type RouterList struct {
	Routers []login.Router `json:"routers"`
	Next    string         `json:"next,omitempty" doc:"pass it as from for the next page; absent on the last"`
}

type byHost struct {
	Host string `path:"host" doc:"its Origin-Host"`
}

func (s *Service) loginRoutes(routes huma.API) {
	route(routes, "GET /v1/logins", "List subscribers' sessions on routers, oldest first", func(in login.Query) (login.LoginPage, error) {
		return read(s, func(tx *engine.Tx) (login.LoginPage, error) { return s.Logins.List(tx, in), nil })
	})
	onSession(s, routes, "GET /v1/logins/{id}", "Give a login, with the outcome of each rule", s.Logins.Get)
	onSession(s, routes, "DELETE /v1/logins/{id}", "Have the router log the subscriber out", s.Logins.Disconnect)
	onSession(s, routes, "POST /v1/logins/{id}/refresh", "Try failed rules again, and ask for the usage", s.Logins.Refresh)

	route(routes, "GET /v1/routers", "List the routers that have had logins", func(in paging.NameWindow) (RouterList, error) {
		return read(s, func(tx *engine.Tx) (list RouterList, _ error) {
			list.Routers, list.Next = paging.ByName(s.Logins.Routers(tx), in, routerName, nil)
			return list, nil
		})
	})
	onRouter := func(pattern, summary string, act func(*engine.Tx, string) ([]login.Router, error)) {
		route(routes, pattern, summary, func(in byHost) (RouterList, error) {
			return read(s, func(tx *engine.Tx) (list RouterList, err error) {
				list.Routers, err = act(tx, in.Host)
				return list, err
			})
		})
	}
	onRouter("POST /v1/routers/{host}/sync", "Compare every login with the router", s.Logins.Synchronize)
	onRouter("DELETE /v1/routers/{host}", "End the logins of a router that is gone, and give it as it was", s.Logins.Forget)
}
