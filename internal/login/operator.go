package login

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/store"
)

// The ways in which an operator's request can fail.
var (
	ErrNotFound = errors.New("is not known")
	ErrInvalid  = errors.New("nothing was changed")
)

// Limits on services for a limited time.
const (
	maxBoosts    = 8
	longestBoost = 10 * 366 * 24 * time.Hour
)

// Boost gives a subscriber a service until a time, in place of any earlier
// time. One that has passed takes the service away.
func (t *Table) Boost(tx *engine.Tx, name string, b Boost) error {
	subscriber := t.catalog.Subscriber(name)
	service, _ := t.catalog.Service(b.Service)
	switch {
	case subscriber == nil:
		return fmt.Errorf("subscriber %q is %w", name, catalog.ErrNotFound)
	case service == nil:
		return fmt.Errorf("service %q is %w", b.Service, catalog.ErrNotFound)
	case b.Until.Sub(tx.Now) > longestBoost:
		return fmt.Errorf("a service can be added for up to ten years, so %w", ErrInvalid)
	}
	st := t.standingOf(subscriber.Name)
	boosts := slices.DeleteFunc(slices.Clone(st.boosts), func(earlier Boost) bool { return earlier.Service == b.Service })
	if b.Until.After(tx.Now) {
		boosts = append(boosts, Boost{service.Name, b.Until.UTC()})
	}
	if len(boosts) > maxBoosts {
		return fmt.Errorf("%s has %d added services already, so %w", name, maxBoosts, ErrInvalid)
	}
	st.boosts = boosts
	t.saveStanding(tx, st)
	t.touch(tx, st.sessions...)
	t.review(tx, st)
	return nil
}

// ResetUsage starts a subscriber's caps afresh.
func (t *Table) ResetUsage(tx *engine.Tx, name string) error {
	if t.catalog.Subscriber(name) == nil {
		return fmt.Errorf("subscriber %q is %w", name, catalog.ErrNotFound)
	}
	if st := t.standings.Get(name); st != nil {
		st.tallies = nil
		t.saveStanding(tx, st)
		t.touch(tx, st.sessions...)
		t.tidy(tx, st)
	}
	return nil
}

// Get returns a login.
func (t *Table) Get(tx *engine.Tx, id string) (Login, error) {
	if s := t.sessions.Get(id); s != nil {
		return t.view(tx, s), nil
	}
	return Login{}, fmt.Errorf("login %q %w", id, ErrNotFound)
}

// Disconnect asks the router to log a subscriber out.
func (t *Table) Disconnect(tx *engine.Tx, id string) (Login, error) {
	return t.order(tx, id, func(s *session) {
		if s.phase == promised {
			s.deadline = tx.Now
			t.await(tx, s)
		} else if s.phase != leaving {
			s.phase = unwanted
		}
	})
}

// Refresh tries a login's failed rules again, and asks for its usage.
func (t *Table) Refresh(tx *engine.Tx, id string) (Login, error) {
	return t.order(tx, id, func(s *session) {
		s.ask, s.rules = true, slices.DeleteFunc(s.rules, func(r rule) bool { return r.status == Failed && r.tries == 0 })
		if s.unsettled {
			s.settings = 0
		}
		for i := range s.rules {
			if s.rules[i].status == Stuck || s.rules[i].status == Failed {
				s.rules[i].status, s.rules[i].reason = Removing, ""
			}
		}
	})
}

func (t *Table) order(tx *engine.Tx, id string, change func(*session)) (Login, error) {
	if s := t.sessions.Get(id); s != nil {
		change(s)
		t.save(tx, s)
		t.enqueue(tx, s, urgent)
		t.hurry(tx, s.router)
	}
	return t.Get(tx, id)
}

// Synchronize compares every session with a router.
func (t *Table) Synchronize(tx *engine.Tx, host string) ([]Router, error) {
	return t.withRouters(host, func(r *router) { t.synchronize(tx, r) })
}

// Forget ends the sessions of a router that is gone for good, without telling it.
func (t *Table) Forget(tx *engine.Tx, host string) ([]Router, error) {
	return t.withRouters(host, func(r *router) {
		t.purge(tx, r, "the operator removed the router", func(*session) bool { return true })
		tx.Cancel(&r.sync.quiet)
		r.sync.active, r.sync.due = false, false
		delete(t.routers, r.key())
		tx.Delete(store.Routers, r.key().bytes())
	})
}

// withRouters returns them as they were.
func (t *Table) withRouters(host string, act func(*router)) (views []Router, err error) {
	for _, r := range t.routersOf(host) {
		views = append(views, r.view())
		act(r)
	}
	if len(views) == 0 {
		return nil, fmt.Errorf("router %q %w", host, ErrNotFound)
	}
	return views, nil
}
