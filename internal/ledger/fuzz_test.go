package ledger_test

import (
	"math/big"
	"testing"

	"github.com/tollgate/tollgate/internal/ledger"
)

// An amount is exactly the decimal that was written, by the arithmetic of math/big, and prints as itself.
func FuzzAmount(f *testing.F) {
	for _, text := range []string{"10.00", "-0.000001", "999999999999.999999", "007"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		amount, err := ledger.ParseAmount(text)
		if err != nil {
			return
		}
		if exact, ok := new(big.Rat).SetString(text); !ok || exact.Cmp(big.NewRat(int64(amount), 1e6)) != 0 || max(amount, -amount) > ledger.MaxAmount {
			t.Fatalf("it is read as %d millionths", amount)
		}
		if again, err := ledger.ParseAmount(amount.String()); err != nil || again != amount {
			t.Fatalf("%v reads as %v: %v", amount, again, err)
		}
	})
}
