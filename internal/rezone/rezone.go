// Package rezone works out a change of the catalog that takes subscribers to
// other zones, together with their records. It runs while no zone does.
//
// Accounts go with their statements, payments' ids and charging sessions, and
// subscribers with their logins, usage and access profiles. Reservations and
// MBMS memberships stay, since gateways and services do, and the old zone ends them.
package rezone

import (
	"errors"
	"fmt"
	"strings"

	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/login"
	"github.com/tollgate/tollgate/internal/ocs"
	"github.com/tollgate/tollgate/internal/racf"
	"github.com/tollgate/tollgate/internal/store"
)

// ErrConflict says that nothing was moved, because of what the store has.
var ErrConflict = errors.New("nothing was changed")

type conflict string

func (c conflict) Error() string { return string(c) + "; " + ErrConflict.Error() }
func (conflict) Unwrap() error   { return ErrConflict }

type move struct {
	view         store.View
	before, next *catalog.Catalog
	batches      store.Batches
	self         string
	// serials has the next that is free.
	serials map[place]store.Serial
}

type place struct {
	zone  string
	table store.Table
}

// Plan returns the batches, which must be committed as one. Self is the host of the server's own roles.
func Plan(view store.View, change *catalog.Change, self string) (store.Batches, error) {
	m := &move{view: view, self: self, before: change.Before(), next: change.Next, batches: store.Batches{}, serials: map[place]store.Serial{}}
	if version, err := catalog.StoredVersion(view.Zone(store.DefaultZone)); err != nil {
		return nil, err
	} else if version != m.before.Version {
		return nil, conflict("the catalog has changed meanwhile")
	}
	change.WriteUnadopted(m.batches.Of(store.DefaultZone))
	zones, err := view.Zones()
	for i := 0; i < len(zones) && err == nil; i++ {
		err = m.leave(zones[i])
	}
	if conflict, ok := errors.AsType[conflict](err); ok { // without the record's key
		err = conflict
	}
	return m.batches, err
}

// leave moves what goes from one zone.
func (m *move) leave(from string) error {
	targets := map[string]bool{}
	for _, kind := range []struct {
		table store.Table
		of    catalog.Kind
		owner func(table store.Table, key, value []byte) (string, error)
	}{
		{store.Accounts, catalog.Accounts, ocs.AccountOf}, {store.Statements, catalog.Accounts, ocs.AccountOf},
		{store.Payments, catalog.Accounts, ocs.AccountOf}, {store.Charging, catalog.Accounts, ocs.AccountOf},
		{store.Standings, catalog.Subscribers, login.OwnerOf}, {store.Logins, catalog.Subscribers, login.OwnerOf},
		{store.Attachments, catalog.Subscribers, func(_ store.Table, _, value []byte) (string, error) { return racf.AttachedTo(m.before, value) }},
	} {
		if err := m.view.Zone(from).Scan(kind.table, nil, func(key, value []byte) error {
			name, err := kind.owner(kind.table, key, value)
			to := m.next.ZoneNamed(kind.of, name)
			if err != nil || to == "" || to == from {
				return err
			}
			if err := m.check(place{to, kind.table}, name, key, value); err != nil {
				return err
			}
			targets[to] = true
			m.batches.Of(from).Delete(kind.table, key)
			return m.put(place{to, kind.table}, key, value)
		}); err != nil {
			return err
		}
	}
	// The logins' routers, and the notes by which repeated requests are known, are needed on both sides.
	for to := range targets {
		for _, table := range []store.Table{store.Routers, store.Recent} {
			if err := m.view.Zone(from).Scan(table, nil, func(key, value []byte) error { return m.put(place{to, table}, key, value) }); err != nil {
				return err
			}
		}
	}
	return nil
}

// check refuses to move a record that is tied to something which stays.
func (m *move) check(at place, name string, key, value []byte) error {
	switch at.table {
	case store.Accounts:
		if other, err := store.Get(m.view.Zone(at.zone), at.table, key); other == nil {
			return err
		}
		return conflict(fmt.Sprintf("zone %s has another account named %q", at.zone, name))
	case store.Charging:
		if strings.EqualFold(ocs.OriginOf(key, value), m.self) {
			return conflict(fmt.Sprintf("account %q is paying for an MBMS service; end its membership first", name))
		}
	case store.Logins:
		for _, address := range login.AddressesIn(key, value) {
			if pool := m.next.PoolAt(address.Addr()); pool != nil && m.next.ZoneNamed(catalog.Pools, pool.Name) != at.zone {
				return conflict(fmt.Sprintf("%s is logged in with %v of pool %s, which does not go to zone %s; disconnect it first", name, address.Addr(), pool.Name, at.zone))
			}
		}
	default:
	}
	return nil
}

func (m *move) put(at place, key, value []byte) (err error) {
	var serial store.Serial
	switch at.table {
	case store.Charging, store.Logins, store.Recent:
		serial, err = m.serial(at)
		key = serial.Key()
	case store.Attachments:
		if serial, err = m.serial(at); err == nil {
			key, value, err = racf.Renumbered(value, serial)
		}
	default:
	}
	m.batches.Of(at.zone).Put(at.table, key, value)
	return err
}

// serial returns one that is not in use there.
func (m *move) serial(at place) (free store.Serial, err error) {
	if free = m.serials[at]; free == 0 {
		free = 1
		err = m.view.Zone(at.zone).Scan(at.table, nil, func(key, value []byte) (err error) {
			var used store.Serial
			if at.table == store.Attachments {
				used, err = racf.NumberOf(value)
			} else {
				used, err = store.ParseSerial(key)
			}
			free = max(free, used+1)
			return err
		})
	}
	m.serials[at] = free + 1
	return free, err
}
