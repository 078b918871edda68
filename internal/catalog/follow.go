package catalog

import (
	"errors"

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
	if seen.only, seen.changedTerms, seen.isStep = "", nil, false; adopted == c.Version {
		return seen
	}
	for _, s := range c.subscribers {
		if s = c.latest(s); s.Account == "" {
			seen.changedTerms = append(seen.changedTerms, accountTerms{s.Name, c.withBundles(&s.Terms, s.Plan)})
		}
	}
	for name := range c.keys(Accounts) {
		seen.changedTerms = append(seen.changedTerms, accountTerms{name, c.Terms(name)})
	}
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
		if w.Octets(4, r.value); len(w.Bytes()) > most {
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
	var keys []string
	var values [][]byte
	err := record.Read(notice, func(f record.Field) error {
		switch f.Number {
		case 1:
			version = f.Uint
		case 2:
			isAmendment = true
		case 3:
			keys = append(keys, f.Text())
		case 4:
			values = append(values, f.Bytes)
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

func (c *Catalog) replay(keys []string, values [][]byte, isAmendment bool) (*Change, error) {
	var check *checker
	for i, key := range keys {
		at, entry, err := parseRecord(key, values[i])
		if s, ok := entry.(*Subscriber); ok && isAmendment && err == nil {
			return c.Amend(s.Name, Amendment{Plan: &s.Plan, Suspended: &s.Suspended})
		}
		if check == nil {
			check = c.draft(new(yamlfile.File), true)
			check.removed = map[ref]bool{}
		}
		switch {
		case entry != nil && len(values[i]) == 0:
			check.removed[at] = true
			delete(check.catalog.entries[at.kind], at.key)
		case err != nil:
			return nil, err
		default:
			check.put(at, entry, nil)
		}
	}
	return c.changeTo(check)
}
