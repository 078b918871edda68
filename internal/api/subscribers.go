package api

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/danielgtaylor/huma/v2"

	"github.com/tollgate/tollgate/internal/admission"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/login"
)

// SubscriberStatus is a subscriber and what it holds.
type SubscriberStatus struct {
	catalog.Subscriber
	Reserved admission.Bandwidth `json:"reserved"`
	Sessions int                 `json:"sessions"`
	login.Standing
}

// A SubscriberPage is some subscribers, by name.
type SubscriberPage struct {
	Subscribers []SubscriberStatus `json:"subscribers"`
	Exact       bool               `json:"exact,omitempty" doc:"q is a whole identity of theirs"`
	Next        string             `json:"next,omitempty" doc:"pass it as from for the next page; absent on the last"`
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

var (
	errPast      = fmt.Errorf("that time has passed, so %w", login.ErrInvalid)
	errAmbiguous = errors.New("give one's name")
)

func (s *Service) subscriberRoutes(routes huma.API) {
	route(routes, "GET /v1/subscribers", "List subscribers, or find them by any identity", s.subscribers)
	uploadRoute(routes, "POST /v1/subscribers", "Add or update subscribers from CSV, all or nothing", "text/csv", s.importSubscribers)
	route(routes, "GET /v1/subscribers/{name}", "Give a subscriber and what it holds", func(in byName) (SubscriberStatus, error) {
		return s.subscriber(in.Name, func(*engine.Tx) error { return nil })
	})
	waitingRoute(routes, "PATCH /v1/subscribers/{name}", "Change a subscriber's plan, or suspend it", func(ctx context.Context, in named[catalog.Amendment]) (SubscriberStatus, error) {
		_, err := s.edit(ctx, Source{}, func(c *catalog.Catalog) (*catalog.Change, error) { return c.Amend(in.Name, in.Body) })
		if err != nil || s.Catalog.Current().Subscriber(in.Name) == nil { // the front asks its own zone
			return SubscriberStatus{}, err
		}
		return s.subscriber(in.Name, func(*engine.Tx) error { return nil })
	})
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

// subscriber gives one as an action leaves it.
func (s *Service) subscriber(name string, act func(*engine.Tx) error) (SubscriberStatus, error) {
	return read(s, func(tx *engine.Tx) (SubscriberStatus, error) {
		subscriber := s.Catalog.Current().Subscriber(name)
		if subscriber == nil {
			return SubscriberStatus{}, notFound(catalog.Subscribers, name)
		}
		err := act(tx)
		return s.subscriberStatus(tx, subscriber), err
	})
}

func (s *Service) subscriberStatus(tx *engine.Tx, subscriber *catalog.Subscriber) SubscriberStatus {
	reserved, sessions := s.RACF.ReservedBy(tx, subscriber.Name)
	return SubscriberStatus{Subscriber: *subscriber, Reserved: reserved, Sessions: sessions, Standing: s.Logins.Standing(tx, subscriber)}
}

// subscribers searches outside the zone's lock.
func (s *Service) subscribers(q catalog.SubscriberQuery) (SubscriberPage, error) {
	var exact []*catalog.Subscriber
	var c *catalog.Catalog
	q.Search = strings.TrimSpace(q.Search)
	if err := s.Zone.Do(func(tx *engine.Tx) error {
		c, exact = s.Catalog.Current(), s.identified(tx, q.Search)
		return nil
	}); err != nil {
		return SubscriberPage{}, err
	}
	found, next := c.SubscriberPage(q, exact)
	return read(s, func(tx *engine.Tx) (SubscriberPage, error) {
		page := SubscriberPage{Subscribers: []SubscriberStatus{}, Exact: len(exact) > 0, Next: next}
		for _, subscriber := range found {
			page.Subscribers = append(page.Subscribers, s.subscriberStatus(tx, subscriber))
		}
		return page, nil
	})
}

// identified adds to the catalog's identities the addresses and the Session-Ids of the moment.
func (s *Service) identified(tx *engine.Tx, text string) []*catalog.Subscriber {
	c := s.Catalog.Current()
	if text == "" {
		return nil
	}
	found := c.Identified(text)
	if c.Subscriber(text) != nil {
		return found
	}
	if address := new(catalog.Address); address.UnmarshalText([]byte(text)) == nil {
		found = append(found, s.RACF.SubscriberAt(tx, address.Prefix))
	}
	if grant := s.RACF.Grant(tx, text); grant != nil {
		found = append(found, c.Subscriber(grant.UserName))
	}
	return catalog.ByName(append(found, c.Subscriber(s.Logins.SubscriberOf(tx, text)), c.Subscriber(s.OCS.SubscriberOf(tx, text))))
}

// theOne is the subscriber of an identity that must be just one's.
func (s *Service) theOne(tx *engine.Tx, identity string) (*catalog.Subscriber, error) {
	switch found := s.identified(tx, identity); len(found) {
	case 0:
		return nil, notFound(catalog.Subscribers, identity)
	case 1:
		return found[0], nil
	default:
		return nil, fmt.Errorf("%q belongs to %d subscribers, such as %s and %s; %w", identity, len(found), found[0].Name, found[1].Name, errAmbiguous)
	}
}
