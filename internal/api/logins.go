package api

import (
	"encoding/json"
	"fmt"
	"time"

	"github.com/danielgtaylor/huma/v2"

	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/login"
)

// RouterList is some routers, by host.
type RouterList struct {
	Routers []login.Router `json:"routers"`
}

// A SubscriberChange sets what it has, and leaves the rest.
type SubscriberChange struct {
	Plan      *string `json:"plan,omitempty"`
	Suspended *bool   `json:"suspended,omitempty"`
}

// An Addition says until when a service is added.
type Addition struct {
	Until time.Time `json:"until"`
}

type byService struct {
	Name    string `path:"name"`
	Service string `path:"service"`
}

type addInput struct {
	Name    string `path:"name"`
	Service string `path:"service"`
	Body    Addition
}

type byHost struct {
	Host string `path:"host" doc:"its Origin-Host"`
}

func (s *Service) loginRoutes(routes huma.API) {
	route(routes, "GET /v1/logins", "List subscribers' sessions on routers, oldest first", func(in login.Query) (login.LoginPage, error) {
		return read(s, func(tx *engine.Tx) (login.LoginPage, error) { return s.Logins.List(tx, in), nil })
	})
	onLogin := func(pattern, summary string, act func(*engine.Tx, string) (login.Login, error)) {
		route(routes, pattern, summary, func(in bySession) (login.Login, error) {
			return read(s, func(tx *engine.Tx) (login.Login, error) { return act(tx, in.ID) })
		})
	}
	onLogin("GET /v1/logins/{id}", "Give a login, with the outcome of each rule", s.Logins.Get)
	onLogin("DELETE /v1/logins/{id}", "Have the router log the subscriber out", s.Logins.Disconnect)
	onLogin("POST /v1/logins/{id}/refresh", "Try failed rules again, and ask for the usage", s.Logins.Refresh)

	route(routes, "GET /v1/routers", "List the routers that have had logins", func(struct{}) (RouterList, error) {
		return read(s, func(tx *engine.Tx) (RouterList, error) { return RouterList{s.Logins.Routers(tx)}, nil })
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

	route(routes, "PATCH /v1/subscribers/{name}", "Change a subscriber's plan, or suspend it", s.changeSubscriber)
	route(routes, "PUT /v1/subscribers/{name}/services/{service}", "Add a service until a time", func(in addInput) (SubscriberStatus, error) {
		if !in.Body.Until.After(time.Now()) {
			return SubscriberStatus{}, errPast
		}
		return s.subscriber(in.Name, func(tx *engine.Tx) error {
			return s.Logins.Boost(tx, in.Name, login.Boost{Service: in.Service, Until: in.Body.Until})
		})
	})
	route(routes, "DELETE /v1/subscribers/{name}/services/{service}", "Take an added service away", func(in byService) (SubscriberStatus, error) {
		return s.subscriber(in.Name, func(tx *engine.Tx) error { return s.Logins.Boost(tx, in.Name, login.Boost{Service: in.Service}) })
	})
	route(routes, "DELETE /v1/subscribers/{name}/usage", "Start the subscriber's caps afresh", func(in byName) (SubscriberStatus, error) {
		return s.subscriber(in.Name, func(tx *engine.Tx) error { return s.Logins.ResetUsage(tx, in.Name) })
	})
}

var errPast = fmt.Errorf("that time has passed, so %w", login.ErrInvalid)

// changeSubscriber applies a file of one entry, so that the catalog judges it.
func (s *Service) changeSubscriber(in named[SubscriberChange]) (SubscriberStatus, error) {
	type entry struct {
		Name string `json:"name"`
		SubscriberChange
	}
	file, err := json.Marshal(map[string][]entry{"subscribers": {{in.Name, in.Body}}})
	if err == nil {
		_, err = s.edit(func(c *catalog.Catalog) (*catalog.Change, error) {
			if c.Subscriber(in.Name) == nil {
				return nil, notFound(catalog.Subscribers, in.Name)
			}
			return c.Apply("", file, false)
		})
	}
	return s.subscriber(in.Name, func(*engine.Tx) error { return err })
}
