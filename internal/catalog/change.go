package catalog

import (
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"

	"github.com/tollgate/tollgate/internal/yamlfile"
)

// ErrNotFound says that there is no such entry.
var ErrNotFound = errors.New("not in the catalog")

// A Change is a checked next version, and the records that lead to it.
type Change struct {
	Next    *Catalog
	Summary Summary
	// Moves must take their records along, so a [Keeper] refuses a change that has any.
	Moves   []Move
	before  *Catalog
	records []storedRecord // by kind and key
}

type storedRecord struct {
	ref
	value string // empty to delete
}

// Summary counts the entries that a change touches.
type Summary struct {
	Version   uint64 `json:"version"`
	Added     int    `json:"added"`
	Updated   int    `json:"updated"`
	Removed   int    `json:"removed"`
	Unchanged int    `json:"unchanged"`
}

func (s Summary) String() string {
	return fmt.Sprintf("catalog version %d: %d added, %d updated, %d removed, %d unchanged", s.Version, s.Added, s.Updated, s.Removed, s.Unchanged)
}

// IsEmpty reports whether the catalog stays as it is.
func (c *Change) IsEmpty() bool { return len(c.records) == 0 }

// Apply works out what a file changes. An entry that exists keeps the keys
// that the file leaves out. With prune, the file is instead the whole catalog.
// A mistake anywhere is [yamlfile.Problems].
func (c *Catalog) Apply(name string, data []byte, prune bool) (*Change, error) {
	file, err := yamlfile.Parse(name, data)
	if err != nil {
		return nil, err
	}
	if file.Root.Shape != yamlfile.Mapping {
		file.Problemf(file.Root, "this is not a catalog; it should have lists such as links:, plans: and subscribers:")
	}
	check := c.draft(file, !prune)
	for i, key := range file.Root.Keys {
		kind, ok := KindNamed(key.Text)
		if !ok || key.Text != kinds[kind].plural {
			file.Problemf(key, "unknown key %q; %s", key.Text, yamlfile.Suggest(key.Text, KindNames))
			continue
		}
		for _, node := range file.Root.Items[i].Elements() {
			check.merge(kind, node)
		}
	}
	if err := file.Err(); err != nil {
		return nil, err
	}
	return c.changeTo(check)
}

// Remove works out the removal of one entry, to which no other may refer.
func (c *Catalog) Remove(kind Kind, key string) (*Change, error) {
	if c.entry(kind, key) == nil {
		return nil, fmt.Errorf("%v %q is %w", kind, key, ErrNotFound)
	}
	check := c.draft(new(yamlfile.File), true)
	check.remove(ref{kind, key})
	return c.changeTo(check)
}

func (c *Catalog) draft(file *yamlfile.File, inherit bool) *checker {
	check := &checker{catalog: &Catalog{Version: c.Version}, kept: new(Catalog), file: file, nodes: map[ref]*yamlfile.Node{}, removed: map[ref]bool{}}
	if inherit {
		check.kept = c
	}
	for kind := range kindCount {
		check.catalog.entries[kind] = map[string]Entry{}
		maps.Copy(check.catalog.entries[kind], check.kept.entries[kind])
	}
	return check
}

func (c *checker) merge(kind Kind, node *yamlfile.Node) {
	if node.Shape == yamlfile.Null {
		c.file.Problemf(node, "%s has an empty item; fill it in or remove it", kinds[kind].plural)
		return
	}
	entry := kinds[kind].blank()
	c.file.Peek(node, entry)
	at := ref{kind, entry.Key()}
	if earlier := c.nodes[at]; earlier != nil && at.key != "" {
		c.file.Problemf(node, "%v %q is also on line %d; keep one", kind, at.key, earlier.Line)
	}
	if old := c.kept.entry(kind, at.key); old != nil && node.Get(kinds[kind].keyField) != nil {
		reflect.ValueOf(entry).Elem().Set(reflect.ValueOf(old).Elem())
		c.file.Overlay(node, entry)
	} else {
		c.file.Decode(node, entry)
	}
	if s, ok := entry.(*Subscriber); ok {
		s.MSISDN = PhoneNumber(s.MSISDN)
	}
	c.put(at, entry, node)
}

func (c *Catalog) changeTo(check *checker) (*Change, error) {
	if err := check.run(); err != nil {
		return nil, err
	}
	change := &Change{Next: check.catalog, before: c, records: make([]storedRecord, 0, len(check.given))}
	var added [kindCount]int
	for _, given := range check.given {
		switch c.stored(given.ref) {
		case given.value:
			change.Summary.Unchanged++
			continue
		case "":
			change.Summary.Added++
			added[given.kind]++
		default:
			change.Summary.Updated++
		}
		change.records = append(change.records, given)
	}
	for kind := range kindCount {
		if change.Next.Count(kind) == c.Count(kind)+added[kind] {
			continue
		}
		for key := range c.keys(kind) {
			if change.Next.stored(ref{kind, key}) == "" {
				change.Summary.Removed++
				change.records = append(change.records, storedRecord{ref: ref{kind, key}})
			}
		}
	}
	slices.SortFunc(change.records, func(a, b storedRecord) int { return a.compare(b.ref) })
	change.noteChangedAccounts()
	change.noteMoves()
	return change.numbered(), nil
}

// stored returns the value of an entry's record, or "" if there is no such entry.
func (c *Catalog) stored(at ref) (value string) {
	if entry := c.entries[at.kind][at.key]; entry != nil {
		value, _ = encode(entry) // it has been encoded before
	} else if place, found := c.subscribers.placeOf(at.key); found && at.kind == Subscribers {
		value = string(c.subscribers.record(place))
	}
	return value
}

func (c *Change) numbered() *Change {
	if !c.IsEmpty() {
		c.Next.Version, c.Next.isStep = c.Next.Version+1, true
	}
	c.Summary.Version = c.Next.Version
	return c
}
