package ledger_test

import (
	"testing"

	"github.com/tollgate/tollgate/internal/ledger"
)

func TestAmounts(t *testing.T) {
	for text, want := range map[string]ledger.Amount{"10.00": 10e6, "0.002": 2000, "0.000001": 1, "-0.05": -50000, "0.00": 0, "999999999999.999999": 1e18 - 1} {
		if got, err := ledger.ParseAmount(text); err != nil || got != want || got.String() != text {
			t.Errorf("%s is %d, prints as %v, %v", text, got, got, err)
		}
	}
	for _, text := range []string{"", "1,50", "1e3", "0.0000001", "$5", ".5", "1000000000000"} {
		if got, err := ledger.ParseAmount(text); err == nil {
			t.Errorf("%q was read as %v", text, got)
		}
	}
}
