package faults

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"iter"
	"time"

	"github.com/tollgate/tollgate/internal/api"
	"github.com/tollgate/tollgate/internal/ledger"
	"github.com/tollgate/tollgate/internal/login"
	"github.com/tollgate/tollgate/internal/ocs"
	"github.com/tollgate/tollgate/internal/paging"
	"github.com/tollgate/tollgate/internal/racf"
)

// A view is what the API shows an operator while no request is under way.
type view struct {
	links    []api.LinkStatus
	calls    []racf.Session
	logins   []login.Login
	charging []ocs.ChargingSession
	accounts map[string]account
	report   api.Report
}

// An account is also a subscriber.
type account struct {
	ocs.AccountStatus
	// lines has the sum of the statement's lines for each reference.
	lines map[string]ledger.Amount
	// used has the octets under each cap.
	used map[string]uint64
}

// look also closes the open CDR files.
func look(ctx context.Context, c *api.Client, b *books) (*view, error) {
	ctx, cancel := context.WithTimeout(ctx, 5*patience)
	defer cancel()
	v, page := &view{accounts: map[string]account{}}, paging.Window{Limit: 10_000}
	_, err := c.CloseFiles(ctx)
	err = errors.Join(err, all(&v.links, c.Links(ctx, "")), all(&v.calls, c.Sessions(ctx, racf.Query{Window: page})),
		all(&v.logins, c.Logins(ctx, login.Query{Window: page})), all(&v.charging, c.ChargingSessions(ctx, api.ChargingQuery{Window: page})))
	for name := range b.lines {
		if err == nil {
			v.accounts[name], err = lookAt(ctx, c, name)
		}
	}
	if err == nil {
		v.report, err = c.Audit(ctx)
	}
	return v, err
}

func all[Item any](list *[]Item, items iter.Seq2[Item, error]) (err error) {
	*list, err = api.Collect(items, 0)
	return err
}

func lookAt(ctx context.Context, c *api.Client, name string) (a account, err error) {
	a.lines, a.used = map[string]ledger.Amount{}, map[string]uint64{}
	subscriber, err := c.Subscriber(ctx, name)
	if err != nil {
		return a, err
	}
	for _, use := range subscriber.Caps {
		a.used[use.Name] = use.Used
	}
	var statement bytes.Buffer
	a.AccountStatus, err = c.Account(ctx, name)
	err = errors.Join(err, c.Statement(ctx, &statement, name, "jsonl", time.Time{}))
	for lines := json.NewDecoder(&statement); err == nil && lines.More(); {
		var line ocs.Line
		err = lines.Decode(&line)
		a.lines[line.Reference] += line.Amount
	}
	return a, err
}
