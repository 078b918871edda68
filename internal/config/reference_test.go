package config_test

import (
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/tollgate/tollgate/internal/config"
	"github.com/tollgate/tollgate/internal/doctest"
	"github.com/tollgate/tollgate/internal/starter"
	"github.com/tollgate/tollgate/internal/yamlfile"
)

// A documented key has its whole path, and the cell of its default.
type documented struct{ path, usual string }

// reference reads docs/config.md, in which a row's first key gives the section of the others.
func reference(t *testing.T) (keys []documented) {
	for cells := range doctest.Rows(doctest.Page(t, "config.md")) {
		section := ""
		for key := range strings.SplitSeq(strings.ReplaceAll(cells[0], "`", ""), ", ") {
			keys = append(keys, documented{section + key, cells[1]})
			section += key[:strings.LastIndex(key, ".")+1]
		}
	}
	return keys
}

func TestTheReferenceAndTheFirstConfigHaveEveryKey(t *testing.T) {
	var want, got []string
	for _, key := range doctest.Keys(reflect.TypeFor[config.Config]()) {
		if key.IsSection && key.Path != "zones" || strings.HasPrefix(key.Path, "zones.") {
			continue
		}
		if name := key.Path[strings.LastIndex(key.Path, ".")+1:]; !regexp.MustCompile(`\b` + name + `\b`).MatchString(starter.Config("", "", "")) {
			t.Errorf("what init writes does not name %s", key.Path)
		}
		want = append(want, key.Path+map[bool]string{true: " required"}[key.Required])
	}
	for _, key := range reference(t) {
		got = append(got, key.path+map[bool]string{true: " required"}[key.usual == "required"])
	}
	if diff := cmp.Diff(slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(want))); diff != "" {
		t.Errorf("docs/config.md has (-), and the code has (+):\n%s", diff)
	}
}

// Each default that is written as code must be the value that a config without the key gets.
func TestTheReferenceHasTheTrueDefaults(t *testing.T) {
	const sparse = `store: postgres://db
diameter: {peers: [{host: a, from: 127.0.0.1}]}
bgf: {interfaces: {access: 127.0.0.1, core: 127.0.0.2}, ports: 2-3}
rcef: {mode: bridge, access: sub1}
spdf: {gateways: [{name: a, address: "tcp://127.0.0.1"}], routes: [{origin: a}]}
cgf: {push: {url: "ftp://a@127.0.0.1", password: a}}`
	c, err := load(t, t.TempDir(), sparse)
	if err != nil {
		t.Fatal(err)
	}
	for _, key := range reference(t) {
		text, isCode := strings.CutPrefix(key.usual, "`")
		if !isCode {
			continue
		}
		got := valueAt(reflect.ValueOf(c), key.path)
		file, err := yamlfile.Parse("config.md", []byte("value: "+strings.TrimSuffix(text, "`")))
		if err != nil || !got.IsValid() {
			t.Fatalf("%s cannot be tried: %v", key.path, err)
		}
		want := reflect.New(got.Type())
		if file.Decode(file.Root.Get("value"), want.Interface()); file.Err() != nil || !reflect.DeepEqual(got.Interface(), want.Elem().Interface()) {
			t.Errorf("%s is %v, and not %s (%v)", key.path, got, key.usual, file.Err())
		}
	}
}

// valueAt goes by the first item of a list.
func valueAt(v reflect.Value, path string) reflect.Value {
	for name := range strings.SplitSeq(path, ".") {
		if v.Kind() == reflect.Slice && v.Len() > 0 {
			v = v.Index(0)
		}
		if v = reflect.Indirect(v); v.Kind() != reflect.Struct {
			return reflect.Value{}
		}
		fields := reflect.VisibleFields(v.Type())
		i := slices.IndexFunc(fields, func(f reflect.StructField) bool { return f.Tag.Get("json") == name })
		if i < 0 {
			return reflect.Value{}
		}
		v = v.FieldByIndex(fields[i].Index)
	}
	return v
}
