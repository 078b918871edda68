package catalog

import (
	"errors"
	"slices"

	"github.com/tollgate/tollgate/internal/record"
	"github.com/tollgate/tollgate/internal/yamlfile"
)

// Since returns this version as a zone must see it that has adopted an earlier one, or this one itself.
// A version that was loaded does not know how it differs from the one before, so there all counts as changed.
func (c *Catalog) Since(adopted uint64) *Catalog {
	if c.isStep && adopted+1 == c.Version {
		return c
	}
	seen := new(*c)
	seen.only, seen.changed, seen.isStep = "", changedAccounts{}, false
	if adopted == c.Version {
		return seen
	}
	for place, s := range c.subscribers.glance {
		if s.Account == "" {
			seen.changed.own = append(seen.changed.own, place)
		}
	}
	seen.changed.named = slices.Collect(c.keys(Accounts))
	return seen
}

// Notice tells another node of the change. If that would take more octets than most, it has the version alone.
func (c *Change) Notice(most int) []byte {
	var w record.Writer
	w.Uint(1, c.Next.Version)
	bare := len(w.Bytes())
	w.Bool(2, c.Next.only != "")
	for _, r := range c.records {
		w.AlwaysText(3, r.storeKey())
		if w.AlwaysText(4, r.value); len(w.Bytes()) > most {
			return w.Bytes()[:bare]
		}
	}
	return w.Bytes()
}

// ErrBehind says that a version must be read from the store.
var ErrBehind = errors.New("the notice does not lead there from this version")

// After returns the version that a notice tells of, or this one if it is no earlier.
func (c *Catalog) After(notice []byte) (*Catalog, error) {
	var version uint64
	var isAmendment bool
	var keys, values []string
	err := record.Read(notice, func(f record.Field) error {
		switch f.Number {
		case 1:
			version = f.Uint
		case 2:
			isAmendment = true
		case 3:
			keys = append(keys, f.Text())
		case 4:
			values = append(values, f.Text())
		}
		return nil
	})
	switch {
	case err != nil, version <= c.Version:
		return c, err
	case version > c.Version+1, len(keys) == 0, len(keys) != len(values):
		return nil, ErrBehind
	}
	change, err := c.replay(keys, values, isAmendment)
	if err != nil || change.Next.Version != version { // another release may judge it otherwise
		return nil, errors.Join(ErrBehind, err)
	}
	return change.Next, nil
}

func (c *Catalog) replay(keys, values []string, isAmendment bool) (*Change, error) {
	check := c.draft(new(yamlfile.File), true)
	for i, key := range keys {
		at, err := parseKey(key)
		if err != nil {
			return nil, err
		} else if values[i] == "" {
			check.remove(at)
			continue
		}
		entry, err := decode(at.kind, values[i])
		if err != nil {
			return nil, err
		} else if s, ok := entry.(*Subscriber); ok && isAmendment {
			return c.Amend(s.Name, Amendment{Plan: &s.Plan, Suspended: &s.Suspended})
		}
		check.put(at, entry, nil)
	}
	return c.changeTo(check)
}
