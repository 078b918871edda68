package rezone

import (
	"errors"

	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/store"
)

// fewAccounts is how many are looked up one by one, and not by a scan.
const fewAccounts = 64

// NoteReturns adds to a change's moves the accounts that it brings back into the catalog in another
// zone than the one that has kept their money. They would otherwise be opened a second time.
func NoteReturns(open func() store.View, change *catalog.Change) (err error) {
	added := map[string]bool{}
	view := open()
	defer func() { err = errors.Join(err, view.Close()) }()
	zones, err := view.Zones()
	if err != nil || len(zones) < 2 && !change.Next.IsZoned() {
		return err
	}
	for name := range change.Next.ChangedAccounts() {
		if change.Before().ZoneNamed(catalog.Accounts, name) == "" {
			added[name] = true
		}
	}
	for _, from := range zones {
		found := func(name string) {
			if to := change.Next.ZoneNamed(catalog.Accounts, name); to != from {
				change.Moves = append(change.Moves, catalog.Move{Name: name, From: from, To: to})
			}
		}
		if err := findAccounts(view.Zone(from), added, found); err != nil {
			return err
		}
	}
	return nil
}

func findAccounts(zone store.Snapshot, names map[string]bool, found func(string)) error {
	if len(names) > fewAccounts {
		return zone.Scan(store.Accounts, nil, func(key, _ []byte) error {
			if names[string(key)] {
				found(string(key))
			}
			return nil
		})
	}
	for name := range names {
		if record, err := store.Get(zone, store.Accounts, []byte(name)); err != nil {
			return err
		} else if record != nil {
			found(name)
		}
	}
	return nil
}
