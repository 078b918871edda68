package ia

import (
	"testing"

	"github.com/tollgate/tollgate/h248"
)

func TestExpeditedForwardingInEachSpelling(t *testing.T) {
	for spelling, text := range map[Spelling]h248.Value{Plain: "2E", Octet: "B8", Mirrored: "1D"} {
		if dscp, ok := spelling.Read(text); spelling.Write(46) != text || dscp != 46 || !ok {
			t.Errorf("%s: %s, %d", spelling, spelling.Write(46), dscp)
		}
		if _, ok := spelling.Read("C3"); ok {
			t.Errorf("%s takes a value with ECN bits, or above 63", spelling)
		}
	}
}
