package test

import (
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// projectFiles returns the texts of those whose names end so, by their paths from the top.
func projectFiles(t *testing.T, suffix string) map[string]string {
	files := map[string]string{}
	must(t, fs.WalkDir(os.DirFS(".."), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && name != "." && (strings.HasPrefix(entry.Name(), ".") || entry.Name() == "testdata"):
			return fs.SkipDir
		case strings.HasSuffix(name, suffix):
			files[name] = readFile(t, "../"+name)
		}
		return nil
	}))
	if len(files) == 0 {
		t.Fatalf("no file ends in %s", suffix)
	}
	return files
}

func TestTheDocsNameTestsThatExist(t *testing.T) {
	t.Parallel()
	exists := map[string]bool{}
	for name, text := range projectFiles(t, "_test.go") {
		for _, match := range regexp.MustCompile(`\nfunc (\w+)\(`).FindAllStringSubmatch(text, -1) {
			exists[match[1]], exists[path.Dir(name)+"."+match[1]] = true, true
		}
	}
	mention := regexp.MustCompile("`((?:[a-z0-9/]+\\.)?(?:Test|Fuzz|Benchmark)\\w+)`")
	pages := projectFiles(t, ".md")
	for name, text := range pages {
		for _, match := range mention.FindAllStringSubmatch(text, -1) {
			if !exists[match[1]] {
				t.Errorf("%s names %s, which does not exist", name, match[1])
			}
		}
	}
	_, limits, _ := strings.Cut(pages["docs/limits.md"], "|---|\n")
	limits, _, _ = strings.Cut(limits, "\n\n")
	for row := range strings.SplitSeq(limits, "\n") {
		if !mention.MatchString(row) {
			t.Errorf("this limit names no test: %s", row)
		}
	}
}

func TestLinksInTheDocsLeadSomewhere(t *testing.T) {
	t.Parallel()
	pages := projectFiles(t, ".md")
	anchors := func(text string) (list []string) {
		for _, heading := range regexp.MustCompile(`(?m)^#+ (.*)`).FindAllStringSubmatch(text, -1) {
			list = append(list, strings.ReplaceAll(regexp.MustCompile(`[^\w -]`).ReplaceAllString(strings.ToLower(heading[1]), ""), " ", "-"))
		}
		return list
	}
	for name, text := range pages {
		for _, link := range regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`).FindAllStringSubmatch(text, -1) {
			target := name
			if link[1] != "" {
				target = path.Join(path.Dir(name), link[1])
			}
			if _, err := os.Stat("../" + target); err != nil || link[2] != "" && !slices.Contains(anchors(pages[target]), link[2]) {
				t.Errorf("%s has a link to nowhere: %s", name, link[0])
			}
		}
		if strings.HasPrefix(name, "docs/") && !strings.Contains(pages["README.md"], "("+name+")") {
			t.Errorf("the README does not list %s", name)
		}
	}
}

func TestEachPackageHasALayerOrAnExample(t *testing.T) {
	t.Parallel()
	_, layers, _ := strings.Cut(readFile(t, "../docs/architecture.md"), "## Layers")
	layers, _, _ = strings.Cut(layers, "\n## ")
	files, seen := projectFiles(t, ".go"), map[string]bool{}
	for name := range files {
		folder := path.Dir(name)
		if seen[folder] {
			continue
		}
		seen[folder] = true
		switch top, rest, _ := strings.Cut(folder, "/"); {
		case top == "internal":
			if own, _, _ := strings.Cut(rest, "/"); !strings.Contains(layers, "`"+own+"`") {
				t.Errorf("docs/architecture.md gives %s no layer; add it there and to .golangci.yml", folder)
			}
		case top == "cmd", top == "test", strings.HasPrefix(rest, "internal/"):
		case !strings.Contains(files[folder+"/example_test.go"], "// Output:"):
			t.Errorf("the public package %s has no example that runs", folder)
		}
	}
}
