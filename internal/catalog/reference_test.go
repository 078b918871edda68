package catalog_test

import (
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/doctest"
)

// A list's row in docs/catalog.md has its keys as code, the required ones in bold, and each one's own in braces.
func TestTheReferenceHasEveryKey(t *testing.T) {
	_, entries, _ := strings.Cut(doctest.Page(t, "catalog.md"), "## Entries")
	entries, _, _ = strings.Cut(entries, "\n## ")
	var got, want []string
	for cells := range doctest.Rows(entries) {
		path := []string{strings.Trim(cells[0], "`")}
		last := ""
		for _, token := range regexp.MustCompile("(\\*\\*)?`(\\w+)`|[{}]").FindAllStringSubmatch(cells[1], -1) {
			switch token[0] {
			case "{":
				path = append(path, last)
			case "}":
				path = path[:len(path)-1]
			default:
				last = token[2]
				got = append(got, token[1]+strings.Join(path, ".")+"."+last)
			}
		}
	}
	for _, key := range doctest.Keys(reflect.TypeFor[catalog.Document]()) {
		// The page describes once what several lists have.
		if shared := regexp.MustCompile(`\.(bundles|qos|line|max|guaranteed)\.`); strings.Contains(key.Path, ".") && !shared.MatchString(key.Path) {
			want = append(want, map[bool]string{true: "**"}[key.Required]+key.Path)
		} else if name := key.Path[strings.LastIndex(key.Path, ".")+1:]; !strings.Contains(entries, "`"+name+"`") {
			t.Errorf("docs/catalog.md does not name %s", key.Path)
		}
	}
	if diff := cmp.Diff(slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(want))); diff != "" {
		t.Errorf("docs/catalog.md has (-), and the code has (+):\n%s", diff)
	}
}
