package catalog

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/tollgate/tollgate/internal/yamlfile"
)

const maxName = 253

// A ref names an entry.
type ref struct {
	kind Kind
	key  string
}

// A checker indexes and judges a whole catalog, and blames the lines of the
// file that made it.
type checker struct {
	catalog *Catalog
	file    *yamlfile.File
	nodes   map[ref]*yamlfile.Node
	// given has the entries of the file, and kept is the version that it adds to.
	given   []storedRecord
	kept    *Catalog
	removed map[ref]bool
	current ref
	advice  map[ref]string // on missing entries, since many may refer to one
	// tabular says that the fields are a table's columns.
	tabular bool
}

func (r ref) compare(other ref) int {
	return cmp.Or(cmp.Compare(r.kind, other.kind), strings.Compare(r.key, other.key))
}

func (c *checker) put(at ref, entry Entry, node *yamlfile.Node) {
	value, err := encode(entry)
	if c.nodes[at], c.given = node, append(c.given, storedRecord{at, value}); err != nil {
		c.blame(at, kinds[at.kind].keyField, err.Error())
	}
	if at.kind != Subscribers {
		c.catalog.entries[at.kind][at.key] = entry
	}
}

func (c *checker) remove(at ref) {
	c.removed[at] = true
	delete(c.catalog.entries[at.kind], at.key)
}

// listSubscribers merges the given into the kept.
func (c *checker) listSubscribers() []packed {
	given := slices.DeleteFunc(slices.Clone(c.given), func(r storedRecord) bool { return r.kind != Subscribers })
	list := make([]packed, 0, c.kept.subscribers.count+len(given))
	for _, kept := range c.kept.subscribers.records {
		at := ref{Subscribers, kept.name()}
		for ; len(given) > 0 && given[0].key < at.key; given = given[1:] {
			list = append(list, packed(given[0].value))
		}
		if (len(given) == 0 || given[0].key != at.key) && !c.removed[at] {
			list = append(list, kept)
		}
	}
	for _, r := range given {
		list = append(list, packed(r.value))
	}
	return list
}

func (c *checker) run() error {
	slices.SortFunc(c.given, func(a, b storedRecord) int { return a.compare(b.ref) })
	c.catalog.subscribers = newRegister(c.listSubscribers())
	c.advice = map[ref]string{}
	c.catalog.index(c.clash)
	for _, s := range c.catalog.subscribers.glance {
		c.current = ref{Subscribers, s.Name}
		s.check(c)
	}
	for kind := range kindCount {
		for key, entry := range c.catalog.entries[kind] {
			c.current = ref{kind, key}
			entry.check(c)
		}
	}
	return c.file.Err()
}

func (c *checker) problem(field, format string, args ...any) {
	c.blame(c.current, field, fmt.Sprintf(format, args...))
}

func (c *checker) blame(entry ref, field, text string) {
	node := c.nodes[entry]
	if node != nil {
		node = node.At(field)
	}
	if c.tabular && node != nil {
		c.file.Problemf(node, "column %s: %v %q: %s", field, entry.kind, entry.key, text)
		return
	}
	c.file.Problemf(node, "%v %q: %s", entry.kind, entry.key, text)
}

func (c *checker) name(name string) {
	switch {
	case name == "" || len(name) > maxName || name == "." || name == "..":
		c.problem("name", "a name must have 1 to %d characters, and be more than dots", maxName)
	case name != strings.TrimSpace(name) || strings.ContainsFunc(name, func(r rune) bool { return !unicode.IsPrint(r) }):
		c.problem("name", "the name has a space at one end or an invisible character; remove it")
	}
}

// refers checks a reference, if one is given.
func (c *checker) refers(field string, kind Kind, key string) {
	target := ref{kind, key}
	switch {
	case key == "" || c.catalog.entry(kind, key) != nil:
	case c.removed[target]:
		c.problem(field, "it still uses %v %q; change or remove it first", kind, key)
	default:
		if c.advice[target] == "" {
			c.advice[target] = yamlfile.Suggest(key, c.catalog.keys(kind))
		}
		c.problem(field, "there is no %v %q; %s", kind, key, c.advice[target])
	}
}

func (c *checker) digits(number identity) {
	if len(number.value) > maxDigits || !isDigits(number.value) {
		c.problem(number.key, "%s %q must be up to %d digits", number.key, number.value, maxDigits)
	}
}

// clash blames whichever of two subscribers comes later in the file.
func (c *checker) clash(a, b string, id identity) {
	blamed, other := ref{Subscribers, a}, ref{Subscribers, b}
	if mine, theirs := c.nodes[blamed], c.nodes[other]; mine == nil || theirs != nil && theirs.Line > mine.Line {
		blamed, other = other, blamed
	}
	text := fmt.Sprintf("%s %s belongs to %q", id.key, id.value, other.key)
	if id.key == "ip" {
		text += "; if their pools overlap, give each an address_realm"
	}
	c.blame(blamed, id.key, text)
}
