package store

import (
	"bytes"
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

// spanOf gives the default zone's busiest tables files of their own. Notes and sessions come in the order
// of their keys, so their files then overlap few others, and move down the levels without being written again.
func spanOf(key []byte) (policy pebble.SpanPolicy, end []byte, err error) {
	for _, edge := range [...]Table{Charging, Recent, Recent + 1, Statements, Statements + 1} {
		if end = append(prefixOf(DefaultZone), byte(edge)); bytes.Compare(key, end) < 0 {
			return policy, end, nil
		}
	}
	return policy, nil, nil
}

// Zone returns the records of a zone.
func (p *Pebble) Zone(name string) Store { return &pebbleZone{p, name} }

type pebbleZone struct {
	whole *Pebble
	name  string
}

func (z *pebbleZone) Commit(b *Batch) error { return z.whole.CommitAll(Batches{z.name: b}) }

// CommitAll is [Store.Commit] for several zones at once.
func (p *Pebble) CommitAll(batches Batches) error {
	const perChange = 12 // the table, and Pebble's own kind and lengths
	size := 0
	for zone, b := range batches {
		size += len(b.data) + (len(zone)+perChange)*b.Len()
	}
	if failure := p.failure.Load(); failure != nil {
		return *failure
	} else if size == 0 {
		return nil
	}
	batch, err := p.encode(batches, size+perChange)
	if err == nil { // the batch has its own copy, so a commit that is given up shares nothing with the caller
		err = p.attend(func() error { return errors.Join(batch.Commit(pebble.Sync), batch.Close()) })
	}
	if err != nil {
		p.fail(err)
	}
	return err
}

func (p *Pebble) encode(batches Batches, size int) (*pebble.Batch, error) {
	const most = 3 << 30 // Pebble panics at 4 GiB, and the size is an estimate
	if int64(size) > most {
		return nil, fmt.Errorf("a batch of %d octets is too large", size)
	}
	batch := p.db.NewBatchWithSize(size)
	for zone, b := range batches {
		if err := add(batch, prefixOf(zone), b); err != nil {
			return nil, err
		}
	}
	return batch, nil
}

func add(to *pebble.Batch, prefix []byte, b *Batch) (err error) {
	key := append(make([]byte, 0, 64), prefix...)
	for c := range b.Net {
		key = append(append(key[:len(prefix)], byte(c.Table)), c.Key...)
		switch c.Kind {
		case Put:
			err = to.Set(key, c.Value, nil)
		case Delete:
			err = to.Delete(key, nil)
		case DeleteBelow:
			err = to.DeleteRange(key[:len(prefix)+1], key, nil)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (z *pebbleZone) Snapshot() Snapshot { return Only(z.whole.View(), z.name) }

// View sees every batch committed so far. It may see one that is still being synced.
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
