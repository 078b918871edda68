package faults

import (
	"maps"
	"slices"
	"testing"

	"github.com/tollgate/tollgate/cdr"
	"github.com/tollgate/tollgate/internal/admission"
	"github.com/tollgate/tollgate/internal/api"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/ledger"
	"github.com/tollgate/tollgate/internal/login"
	"github.com/tollgate/tollgate/internal/ocs"
	"github.com/tollgate/tollgate/internal/racf"
)

const endedIMSI, liveIMSI = "001010000000001", "001010000000002"

// A scene is books with a view and files that agree with them.
type scene struct {
	t     *testing.T
	b     *books
	v     *view
	a     *account
	files []madeFile
}

type madeFile struct {
	node     string
	sequence uint32
	records  []madeRecord
}

type madeRecord struct {
	number uint32
	imsi   string
	octets uint64
}

func newScene(t *testing.T) *scene {
	s, rate := &scene{t: t, b: newBooks(network{})}, admission.Bandwidth{Up: 60, Down: 60}
	s.b.calls["call"], s.b.logins["login"], s.b.usage["ann"], s.b.grants["data"] = 60, 500, 900, 30
	s.b.resize([2]string{"leaf", "root"}, 0, 60)
	s.b.lines["ann"] = map[string]ledger.Amount{"": 100, "voucher": 50, "data": -20}
	s.b.volumes[endedIMSI], s.b.volumes[liveIMSI], s.b.open[liveIMSI] = 12, 9, true
	s.a = &account{ocs.AccountStatus{Balance: 130, Reserved: 30}, maps.Clone(s.b.lines["ann"]), map[string]uint64{wholeRun: 900, today: 400}}
	s.v = &view{
		links:    []api.LinkStatus{{Link: catalog.Link{Name: "leaf", Up: 100}, Reserved: rate}, {Link: catalog.Link{Name: "root", Up: 60}, Reserved: rate}},
		calls:    []racf.Session{{ID: "call", Reserved: rate}},
		logins:   []login.Login{{ID: "login", Octets: 500}},
		charging: []ocs.ChargingSession{{ID: "data", Account: "ann", Reserved: 30}},
		report:   api.Report{Records: 1},
	}
	s.files = []madeFile{{"north", 1, []madeRecord{{1, endedIMSI, 5}, {2, liveIMSI, 4}}}, {"north", 2, []madeRecord{{3, endedIMSI, 6}}}, {"south", 1, []madeRecord{{1, endedIMSI, 1}}}}
	return s
}

func (f madeFile) encode(t *testing.T) (name string, content []byte) {
	var entries []byte
	version := cdr.Version{Release: 6}
	for _, r := range f.records {
		record := cdr.Record{Type: cdr.Subscriber, IMSI: r.imsi, Opened: epoch, NodeID: f.node, LocalSequence: &r.number, Volumes: []cdr.Container{{Downlink: r.octets, Changed: epoch}}}
		data, err := record.AppendBinary(nil)
		must(t, err)
		entries, err = (&cdr.Entry{Version: version, Format: cdr.FormatBER, Spec: cdr.SpecMBMS, Data: data}).AppendBinary(entries)
		must(t, err)
	}
	header := cdr.FileHeader{Highest: version, Lowest: version, Count: uint32(len(f.records)), Sequence: f.sequence}
	header.Length = uint32(len(header.Append(nil)) + len(entries))
	return cdr.FileName(f.node, f.sequence, epoch), append(header.Append(nil), entries...)
}

func (s *scene) check(afterwards func(*billing)) findings {
	files := newBilling()
	for _, f := range s.files {
		files.receive(f.encode(s.t))
	}
	afterwards(files)
	s.v.accounts = map[string]account{"ann": *s.a}
	return check(s.b, s.v, files)
}

func wantBreaches(t *testing.T, name string, found findings, want ...breach) {
	t.Helper()
	if slices.ContainsFunc(want, func(kind breach) bool { return !found.has(kind) }) || slices.ContainsFunc(found, func(f finding) bool { return !slices.Contains(want, f.breach) }) {
		t.Errorf("%s: want %q, got:\n%v", name, want, found)
	}
}

func TestEachCheckCanFail(t *testing.T) {
	wantBreaches(t, "nothing wrong", newScene(t).check(func(*billing) {}))
	for _, c := range []struct {
		name  string
		spoil func(*scene)
		want  breach
	}{
		{"a link is over capacity now", func(s *scene) { s.v.links[1].Up = 59 }, overCapacity},
		{"it was for a moment", func(s *scene) { s.b.peak["leaf"] = 101 }, overCapacity},
		{"a link counts a call twice", func(s *scene) { s.v.links[0].Reserved.Down = 90 }, inconsistent},
		{"a link is gone", func(s *scene) { s.v.links = s.v.links[1:] }, lost},
		{"a call is gone", func(s *scene) { s.v.calls = nil }, lost},
		{"a call has an earlier rate", func(s *scene) { s.v.calls[0].Reserved.Up = 70 }, lost},
		{"an ended call is back", func(s *scene) { s.v.calls = append(s.v.calls, racf.Session{ID: "old"}) }, lost},
		{"a login is gone", func(s *scene) { s.v.logins = nil }, lost},
		{"a login's report is gone", func(s *scene) { s.v.logins[0].Octets-- }, lost},
		{"a login's report counts twice", func(s *scene) { s.v.logins[0].Octets++ }, twice},
		{"a cap lacks a report", func(s *scene) { s.a.used[wholeRun]-- }, lost},
		{"a cap has more than was reported", func(s *scene) { s.a.used[today] = 901 }, twice},
		{"a grant is an earlier one", func(s *scene) { s.v.charging[0].Reserved = 10 }, lost},
		{"a top-up is gone", func(s *scene) { delete(s.a.lines, "voucher") }, lost},
		{"a top-up counts twice", func(s *scene) { s.a.lines["voucher"] *= 2 }, twice},
		{"a debit is gone", func(s *scene) { s.a.lines["data"] = -5 }, lost},
		{"a debit counts twice", func(s *scene) { s.a.lines["data"] *= 2 }, twice},
		{"a debit comes from nowhere", func(s *scene) { s.a.lines["other"] = -1 }, twice},
		{"the balance is off by a millionth", func(s *scene) { s.a.Balance++ }, unbalanced},
		{"credit is reserved for nothing", func(s *scene) { s.a.Reserved++ }, unbalanced},
		{"money is granted twice", func(s *scene) { s.b.grants["data"], s.v.charging[0].Reserved, s.a.Reserved = 131, 131, 131 }, unbalanced},
		{"an open record is gone", func(s *scene) { s.v.report.Records = 0 }, lost},
		{"the last file is gone", func(s *scene) { s.files = s.files[:2] }, lost},
		{"a live session's volume counts twice", func(s *scene) { s.files[0].records[1].octets = 10 }, twice},
		{"a record comes from nowhere", func(s *scene) { delete(s.b.volumes, endedIMSI) }, twice},
		{"record numbers have a gap", func(s *scene) { s.files[1].records[0].number = 4 }, misnumbered},
		{"a record number is used twice", func(s *scene) { s.files[1].records[0].number = 2 }, misnumbered},
		{"a node id does not count from one", func(s *scene) { s.files[2].records[0].number = 4 }, misnumbered},
		{"file numbers have a gap", func(s *scene) { s.files[1].sequence = 3 }, misnumbered},
		{"two files have one name", func(s *scene) { s.files = append(s.files, madeFile{"south", 1, nil}) }, misnumbered},
		{"the server's audit has a fault", func(s *scene) { s.v.report.Fault("memory differs") }, inconsistent},
		{"an answer made no sense", func(s *scene) { s.b.surprises.add(surprise, "5002") }, surprise},
	} {
		s := newScene(t)
		c.spoil(s)
		wantBreaches(t, c.name, s.check(func(*billing) {}), c.want)
	}
}

func TestBillingJudgesFiles(t *testing.T) {
	s := newScene(t)
	name, content := s.files[0].encode(t)
	wantBreaches(t, "a file that was only read is seen again", s.check(func(b *billing) { b.receive(name, content) }))
	wantBreaches(t, "a file that was taken comes again", s.check(func(b *billing) { b.files[name].taken = true; b.receive(name, content) }), twice)
	name, content = madeFile{"north", 3, []madeRecord{{4, liveIMSI, 1}}}.encode(t)
	wantBreaches(t, "a file is cut short", s.check(func(b *billing) { b.receive(name, content[:len(content)-1]) }), lost)
}
