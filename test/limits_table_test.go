package test

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func TestEveryLimitNamesATestThatExists(t *testing.T) {
	t.Parallel()
	_, table, found := strings.Cut(readFile(t, "../docs/limits.md"), "|---|\n")
	if table, _, _ = strings.Cut(table, "\n\n"); !found || table == "" {
		t.Fatal("there is no table")
	}
	reference := regexp.MustCompile("^`([a-z0-9/]+)\\.(Test\\w+)`$")
	for row := range strings.Lines(table) {
		cells := strings.Split(strings.TrimSpace(row), "|")
		for named := range strings.SplitSeq(cells[max(len(cells)-2, 0)], ",") {
			parts := reference.FindStringSubmatch(strings.TrimSpace(named))
			if parts == nil {
				t.Errorf("%q is not `folder.TestName`, in %s", named, row)
				continue
			}
			files, err := filepath.Glob(filepath.Join("..", parts[1], "*_test.go"))
			if must(t, err); !slices.ContainsFunc(files, func(file string) bool { return strings.Contains(readFile(t, file), "\nfunc "+parts[2]+"(") }) {
				t.Errorf("%s has no %s", parts[1], parts[2])
			}
		}
	}
}
