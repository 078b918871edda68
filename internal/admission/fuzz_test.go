package admission_test

import (
	"testing"

	"github.com/tollgate/tollgate/internal/admission"
)

// A rate is within bounds, and prints as itself.
func FuzzRate(f *testing.F) {
	for _, text := range []string{"256kbit/s", "2.5 Mbps", "0", "1000Tbit/s", "0.000000000001Tb/s"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		rate, err := admission.ParseRate(text)
		if err != nil {
			return
		}
		if again, err := admission.ParseRate(rate.String()); err != nil || again != rate || rate < 0 || rate > admission.MaxRate {
			t.Fatalf("%d bit/s prints as %v and reads as %d: %v", rate, rate, again, err)
		}
	})
}
