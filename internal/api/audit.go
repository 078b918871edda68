package api

import (
	"errors"
	"slices"

	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/login"
	"github.com/tollgate/tollgate/internal/ocs"
	"github.com/tollgate/tollgate/internal/racf"
	"github.com/tollgate/tollgate/internal/spdf"
)

// A Report is the result of an audit.
type Report struct {
	Sessions         int `json:"sessions"`
	Links            int `json:"links"`
	ChargingSessions int `json:"charging_sessions"`
	Accounts         int `json:"accounts"`
	Logins           int `json:"logins"`
	Bindings         int `json:"bindings"`
	engine.Findings
}

func (s *Service) audit(struct{}) (report Report, err error) {
	var bandwidth *racf.Tally
	var money ocs.Tally
	var logins *login.Tally
	var bindings spdf.Tally
	snapshot, err := s.Zone.Inspect(func(tx *engine.Tx) {
		bandwidth, money, logins, bindings = s.RACF.Tally(tx), s.OCS.Tally(tx), s.Logins.Tally(tx), s.SPDF.Tally(tx)
	})
	if err != nil {
		return report, err
	}
	defer func() { err = errors.Join(err, snapshot.Close()) }()
	stored, err := catalog.Load(snapshot)
	if err != nil {
		return report, err
	}
	report = Report{Links: stored.Count(catalog.Links), Accounts: len(money), Findings: engine.Findings{Faults: []string{}, Notes: []string{}}}
	if report.Sessions, err = bandwidth.Audit(snapshot, stored, &report.Findings); err != nil {
		return report, err
	}
	if report.Logins, err = logins.Audit(snapshot, stored, &report.Findings); err != nil {
		return report, err
	}
	if report.Bindings, err = bindings.Audit(snapshot, &report.Findings); err != nil {
		return report, err
	}
	report.ChargingSessions, err = money.Audit(snapshot, stored, &report.Findings)
	slices.Sort(report.Faults)
	slices.Sort(report.Notes)
	return report, err
}
