package racf

import (
	"cmp"
	"encoding/json"

	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/store"
)

// These work on an access profile as it is stored, so that it can go to another zone.

// AttachedTo names the subscriber on its line, or nobody.
func AttachedTo(c *catalog.Catalog, stored []byte) (string, error) {
	var a Attachment
	err := json.Unmarshal(stored, &a)
	return cmp.Or((&RACF{catalog: c}).ownerOf(&a), nobody).Name, err
}

// NumberOf returns its number in its zone.
func NumberOf(stored []byte) (store.Serial, error) {
	var a Attachment
	err := json.Unmarshal(stored, &a)
	return store.Serial(a.Number), err
}

// Renumbered returns its record under another number.
func Renumbered(stored []byte, number store.Serial) (key, value []byte, err error) {
	var a Attachment
	if err := json.Unmarshal(stored, &a); err != nil {
		return nil, nil, err
	}
	a.Number = uint32(number)
	value, err = json.Marshal(&a)
	return []byte(a.name()), value, err
}
