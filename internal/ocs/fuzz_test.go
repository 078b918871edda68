package ocs

import (
	"testing"

	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/config"
	"github.com/tollgate/tollgate/internal/ledger"
	"github.com/tollgate/tollgate/internal/record"
	"github.com/tollgate/tollgate/internal/record/recordtest"
	"github.com/tollgate/tollgate/internal/store"
)

func FuzzStoredRecords(f *testing.F) {
	load := func(snapshot recordtest.Snapshot) (*OCS, error) {
		return Load(snapshot, new(catalog.Catalog), config.OCS{}, nil, nil)
	}
	var funded record.Writer
	(&account{Account: ledger.Account{Balance: 1e6, Bundles: []*ledger.Bundle{{Allowance: ledger.Allowance{Name: "a"}}}}}).Write(&funded)
	recordtest.Fuzz(f, func(value []byte, w *record.Writer) error {
		o, err := load(recordtest.Snapshot{store.Accounts: value})
		o.accounts.Get(recordtest.Key).Write(w)
		return err
	}, func(value []byte, w *record.Writer) error {
		var owned record.Writer
		owned.Text(3, recordtest.Key)
		o, err := load(recordtest.Snapshot{store.Accounts: funded.Bytes(), store.Charging: append(owned.Bytes(), value...)})
		for s := range o.sessions.All {
			s.write(w)
		}
		return err
	}, func(value []byte, w *record.Writer) error {
		var l Line
		err := record.Read(value, l.readField)
		l.write(w)
		return err
	})
}
