package script_test

import (
	"testing"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/internal/script"
	"github.com/tollgate/tollgate/internal/yamlfile"
)

// A file is refused as the operator's mistake, or gives requests whose AVPs are well formed.
func FuzzParse(f *testing.F) {
	seed := []byte(`- application: gq
  request: AAR
  expect: 2001
  avps:
    User-Name: alice
    Globally-Unique-Address: {Framed-IP-Address: 10.0.0.1}
    Media-Component-Description: [{Media-Component-Number: 1, Media-Type: AUDIO}]
    "10415:9999 [VM]": "0x00ff"
- {application: 4, request: 272, flags: PT}
`)
	if _, err := script.Parse("f.yaml", seed, dict.Standard()); err != nil {
		f.Fatal(err)
	}
	f.Add(seed)
	f.Fuzz(func(t *testing.T, text []byte) {
		requests, err := script.Parse("f.yaml", text, dict.Standard())
		if yamlfile.IsProblem(err) {
			return
		} else if err != nil || len(requests) == 0 {
			t.Fatalf("%d requests: %v", len(requests), err)
		}
		for _, r := range requests {
			if _, err := diameter.Parse(diameter.Message{Body: r.Body}.Bytes()); err != nil || !r.IsRequest() {
				t.Fatalf("%v\n%s", err, dict.Standard().Format(r.Message))
			}
		}
	})
}
