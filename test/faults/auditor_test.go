package faults

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/tollgate/tollgate/internal/admission"
	"github.com/tollgate/tollgate/internal/api"
	"github.com/tollgate/tollgate/internal/ledger"
)

// A breach is a promise that was not kept.
type breach string

const (
	overCapacity breach = "over capacity"
	lost         breach = "lost"
	twice        breach = "applied twice, or never asked for"
	unbalanced   breach = "money not conserved"
	misnumbered  breach = "CDR numbers"
	inconsistent breach = "inconsistent"
	surprise     breach = "unexpected answer"
)

type finding struct {
	breach
	detail string
}

type findings []finding

func (f *findings) add(kind breach, format string, args ...any) {
	*f = append(*f, finding{kind, fmt.Sprintf(format, args...)})
}

func (f findings) has(kind breach) bool {
	return slices.ContainsFunc(f, func(one finding) bool { return one.breach == kind })
}

// String has the first few of each kind.
func (f findings) String() string {
	var text strings.Builder
	shown := map[breach]int{}
	for _, one := range f {
		if shown[one.breach]++; shown[one.breach] <= 5 {
			fmt.Fprintf(&text, "%s: %s\n", one.breach, one.detail)
		}
	}
	return text.String()
}

// check compares what was acknowledged with what an operator and a billing system have. Nothing may be in doubt.
func check(b *books, v *view, files *billing) findings {
	f := slices.Concat(b.surprises, files.faults)
	f.checkBandwidth(b, v)
	f.checkLogins(b, v)
	f.checkMoney(b, v)
	f.checkRecords(b, v, files)
	for _, fault := range v.report.Faults {
		f.add(inconsistent, "audit says: %s", fault)
	}
	return f
}

type quantity interface{ ~int | ~int64 | ~uint64 }

// compare is for what only grows, upwards or downwards, with each request that counts.
func compare[Q quantity](f *findings, what string, acknowledged, found Q) {
	if found == acknowledged {
		return
	}
	kind := lost
	if acknowledged >= 0 && found > acknowledged || acknowledged <= 0 && found < acknowledged {
		kind = twice
	}
	f.add(kind, "%s: %v was acknowledged, and there is %v", what, acknowledged, found)
}

// compareSessions is for live sessions, whose end can be lost too.
func compareSessions[Q quantity](f *findings, what string, acknowledged, found map[string]Q, differ func(id string, acknowledged, found Q)) {
	for id, want := range acknowledged {
		if got, exists := found[id]; !exists {
			f.add(lost, "%s %s is gone", what, id)
		} else if got != want {
			differ(id, want, got)
		}
	}
	for id := range found {
		if _, live := acknowledged[id]; !live {
			f.add(lost, "the end or refusal of %s %s, which is live", what, id)
		}
	}
}

func (f *findings) checkBandwidth(b *books, v *view) {
	rates := map[string]admission.Rate{}
	for _, call := range v.calls {
		rates[call.ID] = call.Reserved.Up
	}
	compareSessions(f, "call", b.calls, rates, func(id string, want, got admission.Rate) {
		f.add(lost, "call %s was acknowledged at %v, and has %v", id, want, got)
	})
	for _, link := range v.links {
		if most := max(link.Reserved.Up, link.Reserved.Down, b.peak[link.Name]); most > link.Up {
			f.add(overCapacity, "link %s has carried %v of %v", link.Name, most, link.Up)
		}
		if held := b.held[link.Name]; link.Reserved != (admission.Bandwidth{Up: held, Down: held}) {
			f.add(inconsistent, "link %s has %v reserved for calls of %v", link.Name, link.Reserved, held)
		}
	}
	for name := range b.held {
		if !slices.ContainsFunc(v.links, func(link api.LinkStatus) bool { return link.Name == name }) {
			f.add(lost, "link %s is gone", name)
		}
	}
}

func (f *findings) checkLogins(b *books, v *view) {
	octets := map[string]uint64{}
	for _, login := range v.logins {
		octets[login.ID] = login.Octets
	}
	compareSessions(f, "login", b.logins, octets, func(id string, want, got uint64) { compare(f, "the usage of login "+id, want, got) })
	for name, usage := range b.usage {
		used := v.accounts[name].used
		compare(f, "the usage of "+name, usage, used[wholeRun])
		compare(f, "today's usage of "+name, min(usage, used[today]), used[today])
	}
}

func (f *findings) checkMoney(b *books, v *view) {
	grants, reserved := map[string]ledger.Amount{}, map[string]ledger.Amount{}
	for _, s := range v.charging {
		grants[s.ID] = s.Reserved
		reserved[s.Account] += b.grants[s.ID]
	}
	compareSessions(f, "charging session", b.grants, grants, func(id string, want, got ledger.Amount) {
		f.add(lost, "charging session %s was granted %v, and holds %v", id, want, got)
	})
	for name, lines := range b.lines {
		a, balance := v.accounts[name], ledger.Amount(0)
		for reference, amount := range lines {
			if balance += amount; a.lines[reference] != amount {
				compare(f, fmt.Sprintf("%q on the statement of %s", reference, name), amount, a.lines[reference])
			}
		}
		for reference, amount := range a.lines {
			if _, known := lines[reference]; !known {
				compare(f, fmt.Sprintf("%q on the statement of %s", reference, name), 0, amount)
			}
		}
		if a.Balance != balance || a.Reserved != reserved[name] {
			f.add(unbalanced, "%s should have %v with %v reserved, and has %v with %v", name, balance, reserved[name], a.Balance, a.Reserved)
		}
		if reserved[name] > balance {
			f.add(unbalanced, "%s has %v, and grants worth %v", name, balance, reserved[name])
		}
	}
}

func (f *findings) checkRecords(b *books, v *view, files *billing) {
	compare(f, "the count of open records", len(b.open), v.report.Records)
	for imsi, octets := range b.volumes {
		// Some of a live session's volume may be in its open record.
		if billed := files.volumes[imsi]; billed > octets || billed < octets && !b.open[imsi] {
			compare(f, "the volume of "+imsi, octets, billed)
		}
	}
	for imsi, billed := range files.volumes {
		if _, known := b.volumes[imsi]; !known {
			compare(f, "the volume of "+imsi, 0, billed)
		}
	}
	for series, uses := range files.numbers {
		for number := range slices.Max(slices.Collect(maps.Keys(uses))) + 1 {
			if uses[number] != int(min(number, 1)) {
				f.add(misnumbered, "%d times a %s has the number %d", uses[number], series, number)
			}
		}
	}
}
