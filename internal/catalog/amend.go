package catalog

import (
	"fmt"

	"github.com/tollgate/tollgate/internal/yamlfile"
)

// An Amendment sets what it has, and leaves the rest. It changes nothing by which a subscriber is found.
type Amendment struct {
	Plan      *string `json:"plan,omitempty"`
	Suspended *bool   `json:"suspended,omitempty"`
}

// Amend works out a change to one subscriber. It is quick, since the next version shares the indexes.
func (c *Catalog) Amend(name string, a Amendment) (*Change, error) {
	old := c.Subscriber(name)
	if old == nil {
		return nil, fmt.Errorf("%v %q is %w", Subscribers, name, ErrNotFound)
	}
	s, at := new(*old), ref{Subscribers, name}
	if a.Plan != nil {
		s.Plan = *a.Plan
	}
	if a.Suspended != nil {
		s.Suspended = *a.Suspended
	}
	check := &checker{catalog: c, file: new(yamlfile.File), current: at, advice: map[ref]string{}}
	if s.check(check); check.file.Err() != nil {
		return nil, check.file.Err()
	}
	if s.Plan == old.Plan && s.Suspended == old.Suspended {
		return &Change{Next: c, before: c, Summary: Summary{Version: c.Version, Unchanged: 1}}, nil
	}
	next, value := new(*c), s.pack()
	next.only, next.subscribers, next.changed = name, c.subscribers.with(value), changedAccounts{named: []string{s.AccountName()}}
	change := &Change{Next: next, before: c, Summary: Summary{Updated: 1}, records: []storedRecord{{at, string(value)}}}
	return change.numbered(), nil
}

// Amended returns the subscriber if this version differs from the one before by
// nothing but an [Amendment], and otherwise nil. Roles then need look at no other.
func (c *Catalog) Amended() *Subscriber { return c.subscribers.named(c.only) }
