package api

import (
	"fmt"

	"github.com/danielgtaylor/huma/v2"

	"github.com/tollgate/tollgate/internal/admission"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/login"
	"github.com/tollgate/tollgate/internal/yamlfile"
)

// LinkStatus is a link and its use.
type LinkStatus struct {
	catalog.Link
	Reserved admission.Bandwidth `json:"reserved"`
	Free     admission.Bandwidth `json:"free" doc:"headroom included"`
	Channels map[string]int      `json:"channels,omitempty" doc:"those that it carries, with how many sessions have each"`
}

// LinkList is every link, by name.
type LinkList struct {
	Links []LinkStatus `json:"links"`
}

// SubscriberStatus is a subscriber and what it holds.
type SubscriberStatus struct {
	catalog.Subscriber
	Reserved admission.Bandwidth `json:"reserved"`
	Sessions int                 `json:"sessions"`
	login.Standing
}

type byName struct {
	Name string `path:"name"`
}

type applyInput struct {
	File    string `query:"file" default:"request" maxLength:"4096" doc:"the name by which mistakes are reported"`
	Prune   bool   `query:"prune" doc:"remove what the file leaves out"`
	RawBody []byte `contentType:"application/yaml"`
}

type removeInput struct {
	Kind string `path:"kind" doc:"such as subscribers"`
	Name string `path:"name"`
}

func (s *Service) catalogRoutes(routes huma.API) {
	route(routes, "GET /v1/catalog", "Give the whole catalog, in a form that can be applied", func(struct{}) (catalog.Document, error) {
		c, err := read(s, func(*engine.Tx) (*catalog.Catalog, error) { return s.Catalog.Current(), nil })
		if err != nil {
			return catalog.Document{}, err
		}
		return c.Document(), nil
	})
	route(routes, "POST /v1/catalog", "Apply a YAML or JSON file, all or nothing", func(in applyInput) (catalog.Summary, error) {
		return s.edit(func(c *catalog.Catalog) (*catalog.Change, error) { return c.Apply(in.File, in.RawBody, in.Prune) })
	})
	route(routes, "DELETE /v1/catalog/{kind}/{name}", "Remove an entry, and end the sessions concerned", func(in removeInput) (catalog.Summary, error) {
		kind, ok := catalog.KindNamed(in.Kind)
		if !ok {
			return catalog.Summary{}, fmt.Errorf("the kind %q is %w; %s", in.Kind, catalog.ErrNotFound, yamlfile.Suggest(in.Kind, catalog.KindNames))
		}
		return s.edit(func(c *catalog.Catalog) (*catalog.Change, error) { return c.Remove(kind, in.Name) })
	})
	route(routes, "GET /v1/links", "List the links and their use", func(struct{}) (LinkList, error) {
		return read(s, func(tx *engine.Tx) (LinkList, error) {
			list := LinkList{Links: []LinkStatus{}}
			for _, link := range s.Catalog.Current().Links() {
				list.Links = append(list.Links, s.linkStatus(tx, link))
			}
			return list, nil
		})
	})
	route(routes, "GET /v1/links/{name}", "Give a link and its use", func(in byName) (LinkStatus, error) {
		return read(s, func(tx *engine.Tx) (LinkStatus, error) {
			if link := s.Catalog.Current().Link(in.Name); link != nil {
				return s.linkStatus(tx, link), nil
			}
			return LinkStatus{}, notFound(catalog.Links, in.Name)
		})
	})
	route(routes, "GET /v1/subscribers/{name}", "Give a subscriber and what it holds", func(in byName) (SubscriberStatus, error) {
		return s.subscriber(in.Name, func(*engine.Tx) error { return nil })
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
		reserved, sessions := s.RACF.ReservedBy(tx, name)
		return SubscriberStatus{Subscriber: *subscriber, Reserved: reserved, Sessions: sessions, Standing: s.Logins.Standing(tx, subscriber)}, err
	})
}

func (s *Service) linkStatus(tx *engine.Tx, link *catalog.Link) LinkStatus {
	reserved := s.RACF.Reserved(tx, link.Name)
	return LinkStatus{Link: *link, Reserved: reserved, Channels: s.RACF.Viewers(tx, link.Name), Free: link.Capacity().Minus(reserved).Max(admission.Bandwidth{})}
}

func (s *Service) edit(edit func(*catalog.Catalog) (*catalog.Change, error)) (catalog.Summary, error) {
	summary, err := s.Catalog.Edit(edit)
	if err == nil {
		s.Log.Info("catalog applied", "version", summary.Version, "added", summary.Added, "updated", summary.Updated, "removed", summary.Removed)
	}
	return summary, err
}
