// Package store keeps records durably, in tables of keys and values.
package store

import (
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
)

// FormatVersion is the newest layout that this program reads, and the one it writes.
const FormatVersion = 1

// A Table is a kind of record. Its letter is stored, and is never reused.
type Table byte

// The tables.
const (
	tableMeta Table = 'm'

	Accounts     Table = 'a'
	Attachments  Table = 't'
	Delegations  Table = 'q'
	Pushes       Table = 'e'
	Rules        Table = 'f'
	Bindings     Table = 'b'
	Catalog      Table = 'c'
	Contexts     Table = 'x'
	Charging     Table = 'g'
	Payments     Table = 'p'
	Statements   Table = 's'
	Outbox       Table = 'o'
	Recent       Table = 'h'
	Reservations Table = 'r'
	Logins       Table = 'l'
	Routers      Table = 'n'
	Standings    Table = 'u'
	Changes      Table = 'w'

	// The BM-SC's.
	Bearers        Table = 'B'
	Definitions    Table = 'V'
	Members        Table = 'M'
	Credits        Table = 'K'
	Recipients     Table = 'R'
	Settled        Table = 'T'
	Reports        Table = 'A'
	RefusedReports Table = 'X'
	// The CDF's.
	Recordings Table = 'D'
	Closed     Table = 'Z'
	Counters   Table = 'N'
	Unsent     Table = 'U'
	Packets    Table = 'P'
	Others     Table = 'O'
	// The CGF's.
	Seen    Table = 'E'
	Held    Table = 'H'
	Unfiled Table = 'Q'
	Files   Table = 'F'
	Images  Table = 'I'
)

// VersionKey is the record of [Catalog] that has its version, as a decimal number. In a zone
// other than the default it is the only one, and says which version the zone has adopted.
var VersionKey = []byte("version")

// GGSNPrefix starts those keys of [Counters] that have a GGSN's Origin-State-Id.
const GGSNPrefix = "ggsn "

// Tables yields every letter that a table can have.
func Tables(yield func(Table) bool) {
	for table := Table('A'); table <= 'z' && yield(table); {
		table++
	}
}

// DefaultZone always exists. It has the catalog, and all that names no other zone.
const DefaultZone = "default"

// A Store is one zone's records. One goroutine at a time may commit.
type Store interface {
	// Commit applies all of the batch or none, and returns once it would
	// survive a power cut. Even an empty batch fails if the zone has gone to
	// another node. After an error the store is of no further use.
	Commit(*Batch) error
	// Snapshot sees every batch committed so far, and none whose commit begins later.
	Snapshot() Snapshot
}

// A Snapshot is the store at one moment.
type Snapshot interface {
	// Scan visits a table's keys that have the prefix, in order. The slices
	// are valid during the call.
	Scan(table Table, prefix []byte, visit func(key, value []byte) error) error
	// ScanFrom visits the table's keys from one on.
	ScanFrom(table Table, first []byte, visit func(key, value []byte) error) error
	Close() error
}

// A View is every zone at one moment.
type View interface {
	// Zones lists those that have records, by name.
	Zones() ([]string, error)
	// Zone is valid until the view is closed, and need not be closed itself.
	Zone(name string) Snapshot
	Close() error
}

// Only returns one zone of a view, and closes the view with it.
func Only(v View, zone string) Snapshot { return only{v.Zone(zone), v} }

type only struct {
	Snapshot
	view View
}

func (o only) Close() error { return o.view.Close() }

// Beyond returns the first key that sorts after all that have the prefix. A table's letter must be part of that.
func Beyond(prefix []byte) []byte {
	beyond := slices.Clone(prefix)
	for beyond[len(beyond)-1] == 0xff {
		beyond = beyond[:len(beyond)-1]
	}
	beyond[len(beyond)-1]++
	return beyond
}

// Unreadable names the record with which a visitor has failed.
func Unreadable(table Table, key []byte, err error) error {
	return fmt.Errorf("record %q of table %c: %w", key, table, err)
}

// ErrEnough lets a visitor end a scan with no error.
var ErrEnough = errors.New("the scan has what it needs")

// Get returns a copy of one record, or nil.
func Get(s Snapshot, table Table, key []byte) (value []byte, err error) {
	err = s.Scan(table, key, func(found, v []byte) error {
		if len(found) == len(key) {
			value = append([]byte{}, v...)
		}
		return ErrEnough
	})
	return value, err
}

// A Serial numbers the records of a table. As a key it sorts by age, so new
// records go to the end, which is the cheapest place.
type Serial uint64

// Key returns the serial as a key.
func (s Serial) Key() []byte { return binary.BigEndian.AppendUint64(make([]byte, 0, 8), uint64(s)) }

// ParseSerial is the inverse of [Serial.Key].
func ParseSerial(key []byte) (Serial, error) {
	if len(key) != 8 {
		return 0, fmt.Errorf("key %x is not a serial number", key)
	}
	return Serial(binary.BigEndian.Uint64(key)), nil
}
