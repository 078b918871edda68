package api

import (
	"fmt"
	"time"

	"github.com/danielgtaylor/huma/v2"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/racf"
)

// SessionFilter selects sessions. Empty fields select all.
type SessionFilter struct {
	Subscriber string `query:"subscriber"`
	Link       string `query:"link" doc:"sessions on this link or below it"`
	Origin     string `query:"origin" doc:"the client's Origin-Host"`
	From       uint64 `query:"from" doc:"next of the page before"`
	Limit      int    `query:"limit" default:"1000" minimum:"1" maximum:"10000"`
}

type bySession struct {
	ID string `path:"id" doc:"the Session-Id, percent-encoded"`
}

type byComponent struct {
	ID     string `path:"id"`
	Number uint32 `path:"number"`
}

// PeerStatus is a connected Diameter peer.
type PeerStatus struct {
	Host         string                   `json:"host"`
	Realm        string                   `json:"realm"`
	Product      string                   `json:"product,omitempty"`
	Address      string                   `json:"address"`
	State        peer.State               `json:"state" enum:"okay,suspect,reopen"`
	Applications []diameter.ApplicationID `json:"applications"`
	Since        time.Time                `json:"since"`
}

// PeerList is every connected peer, by host.
type PeerList struct {
	Peers []PeerStatus `json:"peers"`
}

func (s *Service) sessionRoutes(routes huma.API) {
	route(routes, "GET /v1/sessions", "List sessions, oldest first", func(in SessionFilter) (racf.Page, error) {
		return read(s, func(tx *engine.Tx) (racf.Page, error) {
			return s.RACF.List(tx, racf.Query{Subscriber: in.Subscriber, Link: in.Link, Origin: in.Origin, From: in.From, Limit: in.Limit}), nil
		})
	})
	route(routes, "GET /v1/sessions/{id}", "Give a session", func(in bySession) (racf.Session, error) {
		return s.withSession(in.ID, func(*engine.Tx) error { return nil })
	})
	route(routes, "DELETE /v1/sessions/{id}", "Abort a session, and give it as it was", func(in bySession) (racf.Session, error) {
		return s.withSession(in.ID, func(tx *engine.Tx) error { return s.RACF.Abort(tx, in.ID) })
	})
	route(routes, "DELETE /v1/sessions/{id}/media/{number}", "Release a media component, and give the session as it was", func(in byComponent) (racf.Session, error) {
		return s.withSession(in.ID, func(tx *engine.Tx) error { return s.RACF.ReleaseComponent(tx, in.ID, in.Number) })
	})
	route(routes, "GET /v1/peers", "List the connected Diameter peers", func(struct{}) (PeerList, error) {
		list := PeerList{Peers: []PeerStatus{}}
		for _, p := range s.Node.Peers() {
			list.Peers = append(list.Peers, PeerStatus{
				Host: p.Host, Realm: p.Realm, Product: p.Product, Address: p.Address.String(), State: p.State, Applications: p.Applications, Since: p.Since.UTC(),
			})
		}
		return list, nil
	})
}

func (s *Service) withSession(id string, act func(*engine.Tx) error) (racf.Session, error) {
	return read(s, func(tx *engine.Tx) (racf.Session, error) {
		found := s.RACF.List(tx, racf.Query{Session: id, Limit: 1}).Sessions
		if len(found) == 0 {
			return racf.Session{}, fmt.Errorf("session %q %w", id, racf.ErrNotFound)
		}
		return found[0], act(tx)
	})
}
