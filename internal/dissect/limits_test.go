package dissect_test

import (
	"bytes"
	"strings"
	"testing"

	"github.com/tollgate/tollgate/internal/dissect"
)

func TestLooseInputIsBounded(t *testing.T) {
	if err := dissect.Read(bytes.NewReader(make([]byte, 32<<20+1)), func(dissect.Frame) {}); err == nil || !strings.Contains(err.Error(), "larger than 32 MiB") {
		t.Error(err)
	}
}
