package cdr_test

import (
	"testing"

	"github.com/tollgate/tollgate/cdr"
)

func TestAnEntryIsBounded(t *testing.T) {
	for length, fits := range map[int]bool{65535: true, 65536: false} {
		if _, err := (&cdr.Entry{Data: make([]byte, length)}).AppendBinary(nil); (err == nil) != fits {
			t.Errorf("%d octets give %v", length, err)
		}
	}
}
