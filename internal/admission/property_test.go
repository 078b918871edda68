package admission_test

import (
	"maps"
	"slices"
	"testing"

	"pgregory.net/rapid"

	adm "github.com/tollgate/tollgate/internal/admission"
	"github.com/tollgate/tollgate/internal/seeded"
)

var accesses = []adm.Access{at("a", "east"), at("b", "east"), at("c", "west"), at("d", "west"), at("e", "core")}

// An auditor counts from scratch, one direction and one media type at a time.
type auditor map[int]adm.Demand // by session; session i is on accesses[i % 5]

func (a auditor) line(subscriber int, direction func(adm.Bandwidth) adm.Rate) (total adm.Rate) {
	for media := range uint32(2) {
		var ordinary, open adm.Rate
		needs := []adm.Rate{0}
		for session, demand := range a {
			var own adm.Rate
			for _, c := range demand.Claims {
				if session%len(accesses) == subscriber && c.Kind.Media == media {
					own += direction(c.Bandwidth)
					open += map[bool]adm.Rate{true: direction(c.Bandwidth)}[c.TwoWay]
				}
			}
			if demand.Overbooked {
				needs = append(needs, own)
			} else {
				ordinary += own
			}
		}
		total += slices.Max(append(needs, ordinary, open))
	}
	return total
}

// totals gives each line's and link's load, and whether all are within capacity.
func (a auditor) totals() (loads map[string]adm.Bandwidth, fits bool) {
	loads, fits = map[string]adm.Bandwidth{}, true
	for i, access := range accesses {
		load := adm.Bandwidth{Up: a.line(i, func(b adm.Bandwidth) adm.Rate { return b.Up }), Down: a.line(i, func(b adm.Bandwidth) adm.Rate { return b.Down })}
		loads[access.Subscriber], fits = load, fits && !load.Exceeds(access.Line)
		for _, link := range slices.Compact([]string{access.Link, "core"}) {
			loads[link] = loads[link].Plus(load)
		}
	}
	carried := map[[2]string]bool{}
	for session, demand := range a {
		access := accesses[session%len(accesses)]
		for _, channel := range demand.Channels {
			for _, place := range []string{access.Subscriber, access.Link, "core"} {
				if !carried[[2]string{place, channel.Name}] {
					carried[[2]string{place, channel.Name}], loads[place] = true, loads[place].Plus(adm.Bandwidth{Down: channel.Rate})
				}
			}
		}
		fits = fits && !loads[access.Subscriber].Exceeds(access.Line)
	}
	return loads, fits && !loads["east"].Exceeds(both(400)) && !loads["west"].Exceeds(both(400)) && !loads["core"].Exceeds(both(600))
}

func (a auditor) fitsWith(session int, d adm.Demand) bool {
	trial := maps.Clone(a)
	trial[session] = d
	_, fits := trial.totals()
	return fits
}

func drawDemand(t *rapid.T, priority adm.Priority) adm.Demand {
	d := adm.Demand{Overbooked: rapid.Bool().Draw(t, "overbooked")}
	for number := range rapid.Uint32Range(1, 2).Draw(t, "components") {
		rate := rapid.SampledFrom([]adm.Rate{0, 30, 80, 100, 150})
		d.Claims = append(d.Claims, adm.Claim{
			Component: number, Bandwidth: adm.Bandwidth{Up: rate.Draw(t, "up"), Down: rate.Draw(t, "down")}, Priority: priority,
			Kind: adm.Kind{Media: rapid.Uint32Range(0, 1).Draw(t, "media")}, TwoWay: rapid.Bool().Draw(t, "two-way"),
		})
	}
	channels := []adm.Channel{{Name: "news", Rate: 70}, {Name: "sport", Rate: 110}, {Name: "film", Rate: 40}}
	return d.With(rapid.SliceOfN(rapid.SampledFrom(channels), 0, 2).Draw(t, "channels"))
}

func TestLedgerAgreesWithAnAuditor(t *testing.T) {
	seeded.Check(t, 500, func(t *rapid.T) {
		l, model, holds := network(), auditor{}, make([]adm.Hold, 15)
		for i := range holds {
			holds[i].Serial = uint64(i)
		}
		session := rapid.IntRange(0, len(holds)-1)
		check := func(t *rapid.T) {
			loads, fits := model.totals()
			for name, load := range loads {
				if got := l.Reserved(name).Plus(l.ReservedBy(name)); got != load || !fits {
					t.Fatalf("%s shows %v; the auditor has %v, within capacity: %v", name, got, load, fits)
				}
			}
		}
		t.Repeat(map[string]func(*rapid.T){
			"": check,
			"admit": func(t *rapid.T) {
				i, d := session.Draw(t, "session"), drawDemand(t, adm.Priority(rapid.IntRange(0, 2).Draw(t, "priority")))
				short := l.Admit(&holds[i], accesses[i%len(accesses)], d)
				if model.fitsWith(i, d) != (short == nil) {
					t.Fatalf("the ledger says %v, and the auditor disagrees", short)
				}
				if short == nil {
					model[i] = d
				}
			},
			"emergency": func(t *rapid.T) {
				i, d := session.Draw(t, "session"), drawDemand(t, adm.Emergency)
				victims, short := l.Preempt(&holds[i], accesses[i%len(accesses)], d)
				before, spared := maps.Clone(model), maps.Clone(model)
				maps.DeleteFunc(spared, func(_ int, d adm.Demand) bool { return d.Claims[0].Priority != adm.Emergency })
				if spared.fitsWith(i, d) != (short == nil) {
					t.Fatalf("the ledger says %v, and the auditor disagrees", short)
				}
				if short == nil {
					model[i] = d
				}
				for _, v := range victims {
					delete(model, int(v.Serial))
				}
				for _, v := range victims {
					if was := before[int(v.Serial)]; was.Claims[0].Priority == adm.Emergency || model.fitsWith(int(v.Serial), was) {
						t.Fatalf("session %d should have been spared", v.Serial)
					}
				}
			},
			"release": func(t *rapid.T) {
				i := session.Draw(t, "session")
				l.Release(&holds[i])
				delete(model, i)
			},
		})
		for i := range holds {
			l.Release(&holds[i])
		}
		clear(model)
		check(t)
	})
}
