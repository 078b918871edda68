package catalog

import (
	"errors"
	"fmt"
	"sync"
	"sync/atomic"

	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/store"
)

// A Keeper moves a zone from one version to the next. The checking happens
// outside the zone's lock, so calls go on while a large file is applied.
type Keeper struct {
	// OnEdit, if set, is told of each change once it is durable, and before the next can begin.
	OnEdit func(*Change)

	zone     *engine.Zone
	name     string
	adopters []func(*engine.Tx, *Catalog)
	editing  sync.Mutex
	current  atomic.Pointer[Catalog]
}

// NewKeeper starts at a zone's part of a version. Each adopter is given that part of
// each later one, in the decision that stores it.
func NewKeeper(zone *engine.Zone, c *Catalog, adopters ...func(*engine.Tx, *Catalog)) *Keeper {
	k := &Keeper{zone: zone, name: c.Zone(), adopters: adopters}
	k.current.Store(c)
	return k
}

// Current returns the zone's part of the version in force. It does not change during a decision.
func (k *Keeper) Current() *Catalog { return k.current.Load() }

// ErrMoves refuses a change that would leave accounts' records behind.
var ErrMoves = errors.New("add --move, which takes their records along and stops every zone for a moment")

// Edit commits the change that edit works out, all of it or nothing. It is for the default zone, which has the catalog's records.
func (k *Keeper) Edit(edit func(*Catalog) (*Change, error)) (*Change, error) {
	k.editing.Lock()
	defer k.editing.Unlock()
	change, err := edit(k.Current().Whole())
	if err != nil {
		return nil, err
	}
	if moves := change.Moves; len(moves) > 0 {
		return nil, fmt.Errorf("this would take %d subscribers or accounts to another zone, such as %q from %s to %s; %w", len(moves), moves[0].Name, moves[0].From, moves[0].To, ErrMoves)
	}
	part := change.Next.In(k.name)
	err = k.zone.Do(func(tx *engine.Tx) error {
		if !change.IsEmpty() {
			change.Write(tx)
			k.adopt(tx, part)
		}
		return nil
	})
	if err == nil && !change.IsEmpty() && k.OnEdit != nil {
		k.OnEdit(change)
	}
	return change, err
}

func (k *Keeper) adopt(tx *engine.Tx, part *Catalog) {
	k.current.Store(part)
	for _, adopt := range k.adopters {
		adopt(tx, part)
	}
}

// Follow takes a zone other than the default to a later version, which need not be the next. It does not wait.
func (k *Keeper) Follow(whole *Catalog) {
	k.editing.Lock()
	defer k.editing.Unlock()
	if at := k.Current().Version; whole.Version > at {
		part := whole.Since(at).In(k.name)
		k.zone.Decide(func(tx *engine.Tx) {
			part.writeVersion(tx)
			k.adopt(tx, part)
		}, nil)
	}
}

// CatchUp has the roles adopt the version that they were loaded with, which is later than the one that the zone had stored.
func (k *Keeper) CatchUp(tx *engine.Tx) {
	k.Current().writeVersion(tx)
	tx.Delete(store.Catalog, unadoptedKey)
	k.adopt(tx, k.Current())
}
