package catalog

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"strconv"

	"github.com/tollgate/tollgate/internal/store"
)

// storeKey is that of an entry's record.
func (r ref) storeKey() string { return kinds[r.kind].plural + "/" + r.key }

// A Writer takes the records of a change.
type Writer interface {
	Put(table store.Table, key, value []byte)
	Delete(table store.Table, key []byte)
}

// Write stores the change.
func (c *Change) Write(w Writer) {
	for _, r := range c.records {
		if r.value == "" {
			w.Delete(store.Catalog, []byte(r.storeKey()))
		} else {
			w.Put(store.Catalog, []byte(r.storeKey()), []byte(r.value))
		}
	}
	c.Next.writeVersion(w)
}

func (c *Catalog) writeVersion(w Writer) {
	w.Put(store.Catalog, store.VersionKey, strconv.AppendUint(nil, c.Version, 10))
}

// unadoptedKey is there, with no value, while the default zone's roles have not seen the version that it has stored.
var unadoptedKey = []byte("unadopted")

// WriteUnadopted stores the change while no zone runs.
func (c *Change) WriteUnadopted(w Writer) {
	c.Write(w)
	w.Put(store.Catalog, unadoptedKey, nil)
}

// Before is the version that the change starts from.
func (c *Change) Before() *Catalog { return c.before }

// Adopted is the last version that a zone's roles are known to have seen.
func Adopted(snapshot store.Snapshot) (uint64, error) {
	if mark, err := store.Get(snapshot, store.Catalog, unadoptedKey); mark != nil || err != nil {
		return 0, err
	}
	return StoredVersion(snapshot)
}

// StoredVersion is that of the default zone's records.
func StoredVersion(snapshot store.Snapshot) (uint64, error) {
	text, err := store.Get(snapshot, store.Catalog, store.VersionKey)
	if text == nil {
		return 0, err
	}
	return strconv.ParseUint(string(text), 10, 64)
}

// Load reads the stored catalog. It does not judge it: what an earlier
// release accepted must still open.
func Load(snapshot store.Snapshot) (*Catalog, error) {
	c, room, prefix := new(Catalog).draft(nil, false).catalog, new(unpacked), []byte(ref{kind: Subscribers}.storeKey())
	var subscribers []packed // the store has them by name
	err := snapshot.Scan(store.Catalog, nil, func(key, value []byte) (err error) {
		switch text := string(value); {
		case bytes.Equal(key, unadoptedKey):
		case bytes.Equal(key, store.VersionKey):
			c.Version, err = strconv.ParseUint(text, 10, 64)
		case bytes.HasPrefix(key, prefix):
			var p packed
			if p, err = loadSubscriber(text, room); err == nil && p.name() != string(key[len(prefix):]) {
				err = errors.New("it is another subscriber's")
			}
			subscribers = append(subscribers, p)
		default:
			err = c.loadEntry(string(key), text)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	c.subscribers = newRegister(subscribers)
	c.index(func(_, _ string, _ identity) {})
	return c, nil
}

func loadSubscriber(value string, room *unpacked) (packed, error) {
	if !isJSON(value) {
		if err := room.read(packed(value)); err != nil || room.Name != packed(value).name() {
			return "", cmp.Or(err, errors.New("it does not start with its name"))
		}
		return packed(value), nil
	}
	var s Subscriber
	err := json.Unmarshal([]byte(value), &s)
	return s.pack(), err
}

func (c *Catalog) loadEntry(key, value string) error {
	at, err := parseKey(key)
	if err != nil {
		return err
	}
	entry, err := decode(at.kind, value)
	c.entries[at.kind][entry.Key()] = entry
	return err
}
