// Package ledger is money.
package ledger

import (
	"fmt"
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
