package catalog

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/tollgate/tollgate/internal/store"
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
	value []byte // nil to delete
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
	if c.entries[kind][key] == nil {
		return nil, fmt.Errorf("%v %q is %w", kind, key, ErrNotFound)
	}
	check := c.draft(new(yamlfile.File), true)
	delete(check.catalog.entries[kind], key)
	check.removed = map[ref]bool{{kind, key}: true}
	return c.changeTo(check)
}

func (c *Catalog) draft(file *yamlfile.File, inherit bool) *checker {
	next := &Catalog{Version: c.Version}
	for kind := range kindCount {
		next.entries[kind] = map[string]Entry{}
		if inherit && c.Count(kind) > 0 {
			next.entries[kind] = maps.Clone(c.entries[kind])
		}
	}
	check := &checker{catalog: next, file: file, nodes: map[ref]*yamlfile.Node{}}
	if inherit {
		check.kept = c.allLatest(c.subscribers)
		for name, s := range c.amended {
			next.entries[Subscribers][name] = s
		}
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
	if old := c.catalog.entries[kind][at.key]; old != nil && node.Get(kinds[kind].keyField) != nil {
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
		value, err := json.Marshal(given.Entry)
		if err != nil {
			return nil, err
		}
		if old := c.entry(given.kind, given.key); old == nil {
			change.Summary.Added++
			added[given.kind]++
		} else if before, err := json.Marshal(old); err == nil && bytes.Equal(before, value) {
			change.Summary.Unchanged++
			continue
		} else {
			change.Summary.Updated++
		}
		change.records = append(change.records, storedRecord{given.ref, value})
	}
	for kind := range kindCount {
		if change.Next.Count(kind) == c.Count(kind)+added[kind] {
			continue
		}
		for key := range c.entries[kind] {
			if change.Next.entries[kind][key] == nil {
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

func (c *Change) numbered() *Change {
	if !c.IsEmpty() {
		c.Next.Version, c.Next.isStep = c.Next.Version+1, true
	}
	c.Summary.Version = c.Next.Version
	return c
}

// storeKey is that of an entry's record, whose value is its JSON.
func (r ref) storeKey() string { return kinds[r.kind].plural + "/" + r.key }

// A Writer takes the records of a change.
type Writer interface {
	Put(table store.Table, key, value []byte)
	Delete(table store.Table, key []byte)
}

// Write stores the change.
func (c *Change) Write(w Writer) {
	for _, r := range c.records {
		if r.value == nil {
			w.Delete(store.Catalog, []byte(r.storeKey()))
		} else {
			w.Put(store.Catalog, []byte(r.storeKey()), r.value)
		}
	}
	c.Next.writeVersion(w)
}

func (c *Catalog) writeVersion(w Writer) {
	w.Put(store.Catalog, store.VersionKey, strconv.AppendUint(nil, c.Version, 10))
}

// unadoptedKey is there, with no value, while the default zone's roles have not seen the version that it has stored.
var unadoptedKey = []byte("unadopted")

// WriteUnadopted stores the change while no zone runs.
func (c *Change) WriteUnadopted(w Writer) {
	c.Write(w)
	w.Put(store.Catalog, unadoptedKey, nil)
}

// Before is the version that the change starts from.
func (c *Change) Before() *Catalog { return c.before }

// Adopted is the last version that a zone's roles are known to have seen.
func Adopted(snapshot store.Snapshot) (uint64, error) {
	if mark, err := store.Get(snapshot, store.Catalog, unadoptedKey); mark != nil || err != nil {
		return 0, err
	}
	return StoredVersion(snapshot)
}

// StoredVersion is that of the default zone's records.
func StoredVersion(snapshot store.Snapshot) (uint64, error) {
	text, err := store.Get(snapshot, store.Catalog, store.VersionKey)
	if text == nil {
		return 0, err
	}
	return strconv.ParseUint(string(text), 10, 64)
}

func parseRecord(key string, value []byte) (at ref, entry Entry, err error) {
	plural, name, _ := strings.Cut(key, "/")
	kind, ok := KindNamed(plural)
	if !ok {
		return at, nil, errors.New("this kind of entry is not known")
	}
	entry = kinds[kind].blank()
	return ref{kind, name}, entry, json.Unmarshal(value, entry)
}

// Load reads the stored catalog. It does not judge it: what an earlier
// release accepted must still open.
func Load(snapshot store.Snapshot) (*Catalog, error) {
	c := new(Catalog).draft(nil, false).catalog
	defer c.index(func(_, _ *Subscriber, _ identity) {})
	return c, snapshot.Scan(store.Catalog, nil, func(key, value []byte) (err error) {
		if bytes.Equal(key, unadoptedKey) {
			return nil
		} else if bytes.Equal(key, store.VersionKey) {
			c.Version, err = strconv.ParseUint(string(value), 10, 64)
			return err
		}
		at, entry, err := parseRecord(string(key), value)
		if err != nil {
			return err
		}
		if c.entries[at.kind][entry.Key()] = entry; at.kind == Subscribers { // the store has them by name
			c.subscribers = append(c.subscribers, c.Subscriber(entry.Key()))
		}
		return nil
	})
}
