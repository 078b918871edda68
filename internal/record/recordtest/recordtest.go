// Package recordtest fuzzes the roles' readers of stored records.
package recordtest

import (
	"bytes"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/tollgate/tollgate/internal/record"
	"github.com/tollgate/tollgate/internal/store"
)

// A Rewrite reads a stored value, and writes what it has read.
type Rewrite func(value []byte, w *record.Writer) error

// unusedField is above the numbers of every record.
const unusedField = 40

// Fuzz requires of each kind of record that what is written reads back as the
// same, also beside a field of a later release.
func Fuzz(f *testing.F, kinds ...Rewrite) {
	for i, rewrite := range kinds {
		addSeeds(f, uint8(i), rewrite)
	}
	var later record.Writer
	later.Text(unusedField, "later")
	f.Fuzz(func(t *testing.T, kind uint8, value []byte) {
		rewrite := kinds[int(kind)%len(kinds)]
		written, err := rewrite.of(value)
		if err != nil {
			return
		}
		for _, stored := range [][]byte{written, slices.Concat(later.Bytes(), written)} {
			if again, err := rewrite.of(stored); err != nil || !bytes.Equal(again, written) {
				t.Fatalf("%x\nreads back as\n%x: %v", stored, again, err)
			}
		}
	})
}

func (r Rewrite) of(value []byte) ([]byte, error) {
	var w record.Writer
	err := r(value, &w)
	return w.Bytes(), err
}

// addSeeds makes a record for each form of field, with all the fields that can have that form.
func addSeeds(f *testing.F, kind uint8, rewrite Rewrite) {
	var numbers, texts record.Writer
	for field := range record.Number(unusedField - 1) {
		numbers.Uint(field+1, 1)
		texts.Text(field+1, "\x08\x01")
	}
	const address, prefix, addressAndPort = "\xc0\x00\x02\x01", "\xc0\x00\x02\x00\x18", "\xc0\x00\x02\x01\x3a\x0d"
	sizes := map[int]bool{}
	for _, text := range []string{"", "a", address, prefix, addressAndPort, string(numbers.Bytes()), string(texts.Bytes())} {
		var seed []byte
		for field := range record.Number(unusedField - 1) {
			var w record.Writer
			if w.Text(field+1, text); text == "" {
				w.Uint(field+1, 1)
			}
			if written, err := rewrite.of(slices.Concat(seed, w.Bytes())); err == nil {
				seed, sizes[len(written)] = append(seed, w.Bytes()...), true
			}
		}
		f.Add(kind, seed)
	}
	if len(sizes) < 2 {
		f.Fatalf("nothing of record %d is read and written", kind)
	}
}

// Key is that of each record in a [Snapshot]. It is also the serial number 0.
const Key = "\x00\x00\x00\x00\x00\x00\x00\x00"

// A Snapshot has one record in each of some tables.
type Snapshot map[store.Table][]byte

// Scan implements [store.Snapshot].
func (s Snapshot) Scan(table store.Table, prefix []byte, visit func(key, value []byte) error) error {
	if value, ok := s[table]; ok && strings.HasPrefix(Key, string(prefix)) {
		if err := visit([]byte(Key), value); !errors.Is(err, store.ErrEnough) {
			return err
		}
	}
	return nil
}

// ScanFrom implements [store.Snapshot].
func (s Snapshot) ScanFrom(table store.Table, first []byte, visit func(key, value []byte) error) error {
	if string(first) > Key {
		return nil
	}
	return s.Scan(table, nil, visit)
}

// Close implements [store.Snapshot].
func (Snapshot) Close() error { return nil }
