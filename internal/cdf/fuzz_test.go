package cdf

import (
	"testing"

	"github.com/tollgate/tollgate/internal/record"
	"github.com/tollgate/tollgate/internal/record/recordtest"
)

func FuzzStoredRecords(f *testing.F) {
	recordtest.Fuzz(f, func(value []byte, w *record.Writer) error {
		s, err := readSession([]byte(recordtest.Key), value)
		role := CDF{scratch: *w}
		role.encode(s)
		*w = role.scratch
		return err
	})
}
