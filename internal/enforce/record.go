package enforce

import (
	"maps"
	"slices"

	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/record"
	"github.com/tollgate/tollgate/internal/store"
)

func (e *Enforcer) save(tx *engine.Tx, p *push) {
	if p.session == "" {
		tx.Delete(store.Pushes, []byte(p.owner))
		return
	}
	var w record.Writer
	p.write(&w)
	tx.Put(store.Pushes, []byte(p.owner), w.Bytes())
}

func (p *push) write(w *record.Writer) {
	w.Text(1, p.session)
	w.Text(2, p.rcef)
	w.Text(3, p.line)
	w.Uint(4, uint64(p.next))
	for _, name := range slices.Sorted(maps.Keys(p.rules)) {
		w.AlwaysText(5, name)
		w.Uint(6, p.rules[name].digest)
		w.Always(7, uint64(p.rules[name].component))
	}
}

func loadPushes(snapshot store.Snapshot) (map[string]*push, error) {
	pushes := map[string]*push{}
	return pushes, snapshot.Scan(store.Pushes, nil, func(key, value []byte) error {
		p := &push{owner: string(key), rules: map[string]installed{}}
		pushes[p.owner] = p
		var name string
		var digest uint64
		return record.Read(value, func(f record.Field) error {
			switch f.Number {
			case 1:
				p.session = f.Text()
			case 2:
				p.rcef = f.Text()
			case 3:
				p.line = f.Text()
			case 4:
				p.next = uint32(f.Uint)
			case 5:
				name, digest = f.Text(), 0
			case 6:
				digest = f.Uint
			case 7:
				p.rules[name] = installed{digest, uint32(f.Uint)}
			}
			return nil
		})
	})
}

// Load reads the pushes. They wait for [Enforcer.Resume].
func (e *Enforcer) Load(snapshot store.Snapshot) (err error) {
	e.bySession, e.windows = map[string]*push{}, map[lane]chan struct{}{}
	e.pushes, err = loadPushes(snapshot)
	for _, p := range e.pushes {
		e.bySession[p.session] = p
	}
	return err
}
