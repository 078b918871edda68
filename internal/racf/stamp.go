package racf

import (
	"encoding/binary"
	"time"

	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/store"
)

// A Stamp names news that may overtake an answer. It is known for a few minutes.
type Stamp struct {
	Table store.Table
	Name  string
}

// Set notes that the news has come now.
func (s Stamp) Set(tx *engine.Tx) {
	tx.Remember(s.Table, s.Name, binary.AppendVarint(nil, tx.Now.UnixNano()))
}

// IsSince reports whether it has come at a moment or later.
func (s Stamp) IsSince(tx *engine.Tx, moment time.Time) bool {
	note, _ := tx.Recall(s.Table, s.Name)
	when, _ := binary.Varint(note)
	return when >= moment.UnixNano()
}
