package catalog_test

import (
	"bytes"
	"testing"

	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/yamlfile"
)

// A file is refused as the operator's mistake, or applying its export changes nothing.
func FuzzApply(f *testing.F) {
	f.Add([]byte(network))
	f.Add([]byte(`{"links": [{"name": "a", "up": 1000, "down": "2.5 Mbps"}], "subscribers": [{"name": "\ud83d\ude00", "link": "a"}]}`))
	f.Add([]byte("links:\n  - &a {name: a, up: 1kbit/s, down: 1kbit/s}\n  - {<<: *a, name: b, parent: a}\n"))
	f.Fuzz(func(t *testing.T, text []byte) {
		change, err := new(catalog.Catalog).Apply("f.yaml", text, false)
		if yamlfile.IsProblem(err) || err == nil && change.Next.IsEmpty() { // an empty file is refused, so that it cannot prune all
			return
		} else if err != nil {
			t.Fatal(err)
		}
		var export bytes.Buffer
		if err := yamlfile.Encode(&export, change.Next.Document()); err != nil {
			t.Fatal(err)
		}
		if again, err := change.Next.Apply("export.yaml", export.Bytes(), true); err != nil || !again.IsEmpty() {
			t.Fatalf("the export is refused or changes something: %v\n%s", err, &export)
		}
	})
}
