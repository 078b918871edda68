package store

import (
	"errors"
	"fmt"
	"slices"

	"github.com/cockroachdb/pebble/v2"
)

// prefixOf starts each of a zone's keys: the length of its name, and the name. That of the default zone is left out.
func prefixOf(zone string) []byte {
	if zone == DefaultZone {
		zone = ""
	}
	return append([]byte{byte(len(zone))}, zone...)
}

// Zone returns the records of a zone.
func (p *Pebble) Zone(name string) Store {
	key := prefixOf(name)
	return &pebbleZone{whole: p, name: name, key: key, prefix: len(key)}
}

type pebbleZone struct {
	whole  *Pebble
	name   string
	key    []byte // the last one
	prefix int    // how much of it stays
}

func (z *pebbleZone) Commit(b *Batch) (err error) {
	if z.whole.failed.Load() {
		return errors.New("an earlier write has failed")
	} else if b.Len() == 0 {
		return nil
	}
	// Pebble reports a failed write by calling Fatalf, or by panicking.
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
		if err != nil {
			z.whole.failed.Store(true)
		}
	}()
	const perChange = 11 // the table, and Pebble's own kind and lengths
	batch := z.whole.db.NewBatchWithSize(len(b.data) + (z.prefix+perChange)*(b.Len()+1))
	for c := range b.All {
		z.key = append(append(z.key[:z.prefix], byte(c.Table)), c.Key...)
		switch c.Kind {
		case Put:
			err = batch.Set(z.key, c.Value, nil)
		case Delete:
			err = batch.Delete(z.key, nil)
		case DeleteBelow:
			err = batch.DeleteRange(z.key[:z.prefix+1], z.key, nil)
		}
		if err != nil {
			return err
		}
	}
	return errors.Join(batch.Commit(pebble.Sync), batch.Close())
}

func (z *pebbleZone) Snapshot() Snapshot { return Only(z.whole.View(), z.name) }

// View sees every batch committed so far, and no later one.
func (p *Pebble) View() View { return pebbleView{p.db.NewSnapshot()} }

type pebbleView struct{ *pebble.Snapshot }

func (v pebbleView) Zones() (names []string, err error) {
	records, err := v.NewIter(nil)
	if err != nil {
		return nil, err
	}
	for more := records.First(); more; more = records.SeekGE(append(prefixOf(names[len(names)-1]), 0xff)) {
		name := DefaultZone
		if key := records.Key(); key[0] > 0 {
			name = string(key[1 : 1+int(key[0])])
		}
		names = append(names, name)
	}
	slices.Sort(names)
	return names, records.Close()
}

func (v pebbleView) Zone(name string) Snapshot {
	return pebbleSnapshot{v.Snapshot, slices.Clip(prefixOf(name))}
}

type pebbleSnapshot struct {
	whole  *pebble.Snapshot
	prefix []byte
}

func (s pebbleSnapshot) keyOf(table Table, key []byte) []byte {
	return append(append(s.prefix, byte(table)), key...)
}

func (s pebbleSnapshot) Scan(table Table, prefix []byte, visit func(key, value []byte) error) error {
	first := s.keyOf(table, prefix)
	return s.scan(table, first, Beyond(first), visit)
}

func (s pebbleSnapshot) ScanFrom(table Table, first []byte, visit func(key, value []byte) error) error {
	return s.scan(table, s.keyOf(table, first), s.keyOf(table+1, nil), visit)
}

func (s pebbleSnapshot) scan(table Table, first, beyond []byte, visit func(key, value []byte) error) error {
	records, err := s.whole.NewIter(&pebble.IterOptions{LowerBound: first, UpperBound: beyond})
	if err != nil {
		return err
	}
	for records.First(); records.Valid(); records.Next() {
		key := records.Key()[len(s.prefix)+1:]
		value, err := records.ValueAndErr()
		if err == nil {
			err = visit(key, value)
		}
		if errors.Is(err, ErrEnough) {
			break
		} else if err != nil {
			return errors.Join(Unreadable(table, key, err), records.Close())
		}
	}
	return records.Close()
}

func (pebbleSnapshot) Close() error { return nil }
