package roster

import (
	"slices"
	"testing"

	"github.com/tollgate/tollgate/internal/yamlfile"
)

// A file is refused as the operator's mistake, or its export imports as the same subscribers.
func FuzzImport(f *testing.F) {
	f.Add(clean)
	f.Add("Customers\r\nName;Plan;Opening balance;IP;Line up;Line down;packages\r\n'=1+1;home;\"1.250,75 €\";10.0.0.1;1 Mbps;8000000;\r\n=\"007\";home;(3,50);;;;\r\n")
	empty := withNetwork(f)
	f.Fuzz(func(t *testing.T, text string) {
		change, err := importInto(empty, text, Options{})
		if yamlfile.IsProblem(err) {
			return
		} else if err != nil {
			t.Fatal(err)
		}
		if slices.ContainsFunc(change.Next.Subscribers(), func(s *subscriber) bool { return !Holds(s) }) {
			return
		}
		export := exported(change.Next)
		again, err := importInto(empty, export, Options{})
		if err != nil {
			t.Fatalf("%q: %v", export, err)
		}
		if got := exported(again.Next); got != export {
			t.Fatalf("%q imports as %q", export, got)
		}
	})
}
