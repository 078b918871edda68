package api

import (
	"errors"
	"slices"

	"github.com/tollgate/tollgate/internal/bmsc"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/login"
	"github.com/tollgate/tollgate/internal/ocs"
	"github.com/tollgate/tollgate/internal/racf"
	"github.com/tollgate/tollgate/internal/store"
)

// A Report is the result of an audit.
type Report struct {
	Sessions         int `json:"sessions"`
	Links            int `json:"links"`
	ChargingSessions int `json:"charging_sessions"`
	Accounts         int `json:"accounts"`
	Logins           int `json:"logins"`
	Bindings         int `json:"bindings"`
	Pushes           int `json:"pushes" doc:"sessions on RCEFs"`
	Rules            int `json:"rules" doc:"of this process's RCEF"`
	Members          int `json:"mbms_members"`
	Records          int `json:"open_records"`
	engine.Findings
}

func (s *Service) audit(struct{}) (report Report, err error) {
	var bandwidth *racf.Tally
	var money ocs.Tally
	var logins *login.Tally
	var members, records engine.Digests
	var stored *catalog.Catalog
	var bindings, pushes func(store.Snapshot) (int, error)
	report.Findings = engine.Findings{Faults: []string{}, Notes: []string{}}
	snapshot, err := s.Zone.Inspect(func(tx *engine.Tx) {
		bandwidth, money, logins = s.RACF.Tally(tx), s.OCS.Tally(tx), s.Logins.Tally(tx)
		members, records, stored = s.BMSC.Tally(tx), s.CDF.Tally(tx), s.Catalog.Current()
		bindings, pushes = s.SPDF.Audit(tx, &report.Findings), s.Enforcer.Audit(tx, &report.Findings)
	})
	if err != nil {
		return report, err
	}
	defer func() { err = errors.Join(err, snapshot.Close()) }()
	if stored.Zone() == store.DefaultZone { // no other has its records
		if stored, err = catalog.Load(snapshot); err != nil {
			return report, err
		}
		stored = stored.In(store.DefaultZone)
	}
	report.Links, report.Accounts = len(stored.Links()), len(money)
	if report.Sessions, err = bandwidth.Audit(snapshot, stored, &report.Findings); err != nil {
		return report, err
	}
	if report.Logins, err = logins.Audit(snapshot, stored, &report.Findings); err != nil {
		return report, err
	}
	if report.Members, err = bmsc.Audit(members, snapshot, &report.Findings); err != nil {
		return report, err
	}
	if report.Records, err = records.Audit(snapshot, store.Recordings, "open record", &report.Findings); err != nil {
		return report, err
	}
	if report.Bindings, err = bindings(snapshot); err != nil {
		return report, err
	}
	if report.Pushes, err = pushes(snapshot); err == nil && s.RCEF != nil {
		report.Rules, err = s.RCEF.Audit(&report.Findings)
	}
	if err != nil {
		return report, err
	}
	report.ChargingSessions, err = money.Audit(snapshot, stored, &report.Findings)
	slices.Sort(report.Faults)
	slices.Sort(report.Notes)
	return report, err
}
