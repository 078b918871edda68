package cdf

import "testing"

func TestTheOldestGapIsGivenUp(t *testing.T) {
	var n numbers
	for gaps := range uint32(34) {
		if n.add(2*gaps, gaps == 0); gaps > 0 && n.has(1) != (gaps > 32) {
			t.Fatalf("with %d gaps, that ACR 1 counts as had is %v", gaps, n.has(1))
		}
	}
	if n.has(3) {
		t.Error("the next gap went too")
	}
}
