// Package ledger is money: accounts with their bundles, the grants that they
// back, and the rating of what is then used. It is pure logic, with no lock
// and no clock.
package ledger

import (
	"fmt"
	"math/bits"
	"regexp"
	"strconv"
	"strings"
)

// An Amount is money in millionths of the operator's currency. In files and
// in the API it is a decimal string.
type Amount int64

const decimals = 6

var amountSyntax = regexp.MustCompile(`^(-?[0-9]{1,12})(?:\.([0-9]{1,6}))?$`)

// ParseAmount reads a decimal such as 10.00. It never rounds.
func ParseAmount(s string) (Amount, error) {
	parts := amountSyntax.FindStringSubmatch(s)
	if parts == nil {
		return 0, fmt.Errorf("%q is not an amount; write up to 12 digits and up to 6 decimals after a point, as in 10.00", s)
	}
	millionths, err := strconv.ParseInt(parts[1]+parts[2]+strings.Repeat("0", decimals-len(parts[2])), 10, 64)
	return Amount(millionths), err
}

// String gives two decimals, or as many more as it takes to be exact.
func (a Amount) String() string {
	digits, negative := strings.CutPrefix(strconv.FormatInt(int64(a), 10), "-")
	digits = strings.Repeat("0", max(decimals+1-len(digits), 0)) + digits
	point := len(digits) - decimals
	text := digits[:point] + "." + digits[point:point+2] + strings.TrimRight(digits[point+2:], "0")
	if negative {
		return "-" + text
	}
	return text
}

// MarshalText implements [encoding.TextMarshaler].
func (a Amount) MarshalText() ([]byte, error) { return []byte(a.String()), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (a *Amount) UnmarshalText(text []byte) (err error) {
	*a, err = ParseAmount(string(text))
	return err
}

// MaxAmount bounds every amount and balance, either side of zero. A few such
// can be added without overflow.
const MaxAmount Amount = 1e18 - 1

// times multiplies a price, and stops just above MaxAmount.
func (a Amount) times(steps uint64) Amount {
	if high, low := bits.Mul64(uint64(a), steps); high == 0 && low <= uint64(MaxAmount) {
		return Amount(low)
	}
	return MaxAmount + 1
}

// Exponent is the power of ten by which an Amount is scaled.
const Exponent = -decimals

// Scaled returns digits × 10^exponent, if that is a whole number of
// millionths from zero to MaxAmount.
func Scaled(digits int64, exponent int32) (Amount, bool) {
	amount := Amount(digits)
	for shift := int64(exponent) - Exponent; shift != 0 && amount > 0; {
		switch {
		case shift > 0 && amount <= MaxAmount/10:
			amount, shift = amount*10, shift-1
		case shift < 0 && amount%10 == 0:
			amount, shift = amount/10, shift+1
		default:
			return 0, false
		}
	}
	return amount, amount >= 0 && amount <= MaxAmount
}
