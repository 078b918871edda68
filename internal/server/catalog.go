package server

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/cluster"
	"github.com/tollgate/tollgate/internal/store"
)

// The default zone commits each version of the catalog. Every node keeps the whole of the
// latest that is durable, by which it routes requests, and gives each other zone its part.

const (
	// maxNotice is the largest change that other nodes are sent. They read a larger one from the store.
	maxNotice = 2 << 20
	// noticeTime is how long a change waits for them to have it.
	noticeTime = 2 * time.Minute
)

// readCatalog takes up the version that a view has, if that is later, and closes the view.
func (s *server) readCatalog(view store.View) (err error) {
	defer func() { err = errors.Join(err, view.Close()) }()
	s.following.Lock()
	defer s.following.Unlock()
	snapshot := view.Zone(store.DefaultZone)
	version, err := catalog.StoredVersion(snapshot)
	if current := s.catalog.Load(); err != nil || current != nil && current.Version >= version {
		return err
	}
	zones, err := view.Zones()
	if err != nil {
		return err
	}
	c, err := catalog.Load(snapshot)
	if err == nil {
		s.router.Learn(zones...)
		s.adopt(c)
	}
	return err
}

// adopt is called while following. The zones come first, so that no request finds one that lacks its subscriber.
func (s *server) adopt(c *catalog.Catalog) {
	if current := s.catalog.Load(); current != nil && current.Version >= c.Version {
		return
	}
	s.router.Learn(c.Zones()...)
	for _, z := range s.openZones() {
		z.follow(c)
	}
	s.catalog.Store(c)
	for _, z := range s.openZones() { // one may have opened meanwhile
		z.follow(c)
	}
}

// catalogEdited returns when every node that can be reached has the change.
func (s *server) catalogEdited(change *catalog.Change) {
	var replies []func(context.Context) ([]byte, error)
	if s.cluster != nil {
		notice := change.Notice(maxNotice)
		for _, link := range s.cluster.Links() {
			replies = append(replies, link.Ask(cluster.KindCatalog, notice))
		}
	}
	s.following.Lock()
	s.adopt(change.Next)
	s.following.Unlock()
	s.home.review()
	ctx, cancel := context.WithTimeout(s.life, noticeTime)
	defer cancel()
	for _, await := range replies {
		_, _ = await(ctx) // one that has missed it learns of it from the roster
	}
}

// takeNotice is the [cluster.Handler] of [cluster.KindCatalog]. The sender has one under way at a time.
func (s *server) takeNotice(notice []byte, reply func([]byte)) {
	notice = slices.Clone(notice)
	go func() {
		defer reply(nil)
		defer s.home.review()
		s.following.Lock()
		next, err := s.catalog.Load().After(notice)
		if err == nil {
			s.adopt(next)
		}
		if s.following.Unlock(); err != nil {
			s.catchUp()
		}
	}()
}

func (s *server) catchUp() {
	if err := s.readCatalog(s.home.View()); err != nil && s.life.Err() == nil {
		s.log.Warn("the catalog's latest version cannot be read; it is tried again", "reason", err)
	}
}
