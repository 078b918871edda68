package ledger_test

import (
	"math"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/tollgate/tollgate/internal/ledger"
	"github.com/tollgate/tollgate/internal/seeded"
)

var noon = time.Date(2027, 1, 15, 12, 0, 0, 0, time.UTC)

// data costs 10 for each started 100 octets.
func data() ledger.Offer {
	return ledger.Offer{RatingGroup: 1, Unit: ledger.Octets, Per: 100, Price: 10, DefaultGrant: 200}
}

func with(o ledger.Offer, adjust func(*ledger.Offer)) ledger.Offer {
	adjust(&o)
	return o
}

func changing(unit ledger.Unit, next ledger.Amount) ledger.Offer {
	return with(data(), func(o *ledger.Offer) { o.Unit, o.Change, o.NextPrice = unit, noon.Add(150*time.Second), next })
}

func bundle(units uint64) []*ledger.Bundle {
	return []*ledger.Bundle{{Allowance: ledger.Allowance{Name: "b", Unit: ledger.Octets, Units: units}}}
}

func TestGrantAndDebit(t *testing.T) {
	type outcome struct {
		granted   uint64
		final     bool
		reserved  ledger.Amount
		balance   ledger.Amount
		undebited uint64
	}
	used := func(n uint64) ledger.Usage { return ledger.Usage{Unplaced: n} }
	fee := with(data(), func(o *ledger.Offer) { o.Fee = 5 })
	for name, c := range map[string]struct {
		account ledger.Account
		offer   ledger.Offer
		asked   uint64
		usage   ledger.Usage
		want    outcome
	}{
		"rounded up":            {ledger.Account{Balance: 100}, data(), 101, used(1), outcome{200, false, 20, 90, 0}},
		"just enough":           {ledger.Account{Balance: 20}, data(), 200, used(0), outcome{200, false, 20, 20, 0}},
		"cut short":             {ledger.Account{Balance: 29}, data(), 300, used(200), outcome{200, true, 20, 9, 0}},
		"no credit":             {ledger.Account{Balance: 9}, data(), 1, used(401), outcome{0, true, 0, -31, 1}},
		"postpaid":              {ledger.Account{Balance: -10, CreditLimit: 30}, data(), 300, used(200), outcome{200, true, 20, -30, 0}},
		"overshoot":             {ledger.Account{Balance: 10}, data(), 100, used(200), outcome{100, false, 10, -10, 0}},
		"absurd report":         {ledger.Account{Balance: 10}, data(), 100, used(math.MaxUint64), outcome{100, false, 10, -10, math.MaxUint64 - 200}},
		"absurd request":        {ledger.Account{Balance: 10}, data(), math.MaxUint64, used(0), outcome{100, true, 10, 10, 0}},
		"absurd price":          {ledger.Account{}, with(data(), func(o *ledger.Offer) { o.Price = ledger.MaxAmount }), 1, used(400), outcome{0, true, 0, 0, 400}},
		"free while in debt":    {ledger.Account{Balance: -5, Bundles: bundle(50)}, with(data(), func(o *ledger.Offer) { o.Price = 0 }), 300, used(300), outcome{300, false, 0, -5, 0}},
		"fee":                   {ledger.Account{Balance: 24}, fee, 200, used(1), outcome{100, true, 15, 9, 0}},
		"no fee for no use":     {ledger.Account{Balance: 24}, fee, 100, used(0), outcome{100, false, 15, 24, 0}},
		"bundle first":          {ledger.Account{Balance: 100, Bundles: bundle(150)}, data(), 300, used(160), outcome{300, false, 20, 90, 0}},
		"bundle alone":          {ledger.Account{Bundles: bundle(150)}, data(), 300, used(150), outcome{150, true, 0, 0, 0}},
		"overshoot into bundle": {ledger.Account{Bundles: bundle(500)}, data(), 100, used(200), outcome{100, false, 0, 0, 0}},
		"split by the client":   {ledger.Account{Balance: 100}, changing(ledger.Octets, 30), 300, ledger.Usage{Before: 100, After: 200}, outcome{300, false, 100, 30, 0}},
		"unplaced is cheap":     {ledger.Account{Balance: 100}, changing(ledger.Octets, 3), 300, used(300), outcome{300, false, 33, 91, 0}},
		"split by the clock":    {ledger.Account{Balance: 100}, changing(ledger.Seconds, 30), 300, ledger.Usage{Unplaced: 250, At: noon.Add(250 * time.Second)}, outcome{300, false, 100, 50, 0}},
		"ringing is not talk":   {ledger.Account{Balance: 100}, changing(ledger.Seconds, 30), 300, ledger.Usage{Unplaced: 100, At: noon.Add(250 * time.Second)}, outcome{300, false, 100, 70, 0}},
		"up to a free period":   {ledger.Account{Balance: 25}, changing(ledger.Seconds, 0), 300, used(150), outcome{200, false, 20, 5, 0}},
		"up to a dearer price":  {ledger.Account{Balance: 25}, changing(ledger.Seconds, 30), 300, used(150), outcome{200, false, 20, 5, 0}},
	} {
		a, tab := c.account, ledger.Tab{}
		g := a.Grant(&tab, c.offer, c.asked, noon)
		got := outcome{granted: g.Units, final: g.Final, reserved: a.Reserved}
		a.Release(&g)
		got.undebited = a.Debit(&tab, &g, c.usage, 2, noon.Add(time.Hour))
		if got.balance = a.Balance; got != c.want || a.Reserved != 0 || tab.Cost() != c.account.Balance-a.Balance {
			t.Errorf("%s: %+v, with a tab of %v; want %+v", name, got, tab.Cost(), c.want)
		}
	}
}

func TestCostDoesNotDependOnHowReportsAreSplit(t *testing.T) {
	seeded.Check(t, 500, func(t *rapid.T) {
		free := rapid.Uint64Range(0, 500).Draw(t, "bundle")
		a, tab, total := ledger.Account{Balance: 1e9, Bundles: bundle(free)}, ledger.Tab{}, uint64(0)
		for _, used := range rapid.SliceOfN(rapid.Uint64Range(1, 400), 1, 20).Draw(t, "reports") {
			g := a.Grant(&tab, with(data(), func(o *ledger.Offer) { o.Fee = 7 }), 200, noon)
			a.Release(&g)
			a.Debit(&tab, &g, ledger.Usage{Unplaced: used}, 2, noon)
			total += used
		}
		if want := 7 + 10*ledger.Amount((total-min(free, total)+99)/100); 1e9-a.Balance != want || a.Bundles[0].Used != min(free, total) {
			t.Fatalf("%d octets cost %v; want %v", total, 1e9-a.Balance, want)
		}
	})
}

func TestUsingAGrantCostsNoMoreThanItReserved(t *testing.T) {
	seeded.Check(t, 500, func(t *rapid.T) {
		a, tab := ledger.Account{Balance: ledger.Amount(rapid.IntRange(0, 200).Draw(t, "balance"))}, ledger.Tab{}
		g := a.Grant(&tab, changing(ledger.Octets, ledger.Amount(rapid.IntRange(0, 30).Draw(t, "next price"))), rapid.Uint64Range(1, 900).Draw(t, "asked"), noon)
		a.Release(&g)
		before := rapid.Uint64Range(0, g.Units).Draw(t, "before")
		if a.Debit(&tab, &g, ledger.Usage{Before: before, After: g.Units - before}, 2, noon.Add(time.Hour)); tab.Cost() > g.Reserved {
			t.Fatalf("%+v cost %v", g, tab.Cost())
		}
	})
}

func TestRefundInPartsReturnsWhatWasPaid(t *testing.T) {
	seeded.Check(t, 500, func(t *rapid.T) {
		a := ledger.Account{Balance: 1000, Bundles: bundle(rapid.Uint64Range(0, 500).Draw(t, "bundle"))}
		p := a.Quote(new(with(data(), func(o *ledger.Offer) { o.Fee = 7 })), rapid.Uint64Range(1, 900).Draw(t, "units"), noon)
		a.Buy(&p)
		for p.Units > 1 && rapid.Bool().Draw(t, "more") {
			a.Return(new(p.Split(rapid.Uint64Range(1, p.Units-1).Draw(t, "part"))))
		}
		if a.Return(&p); a.Balance != 1000 || a.Bundles[0].Used != 0 {
			t.Fatalf("the balance is %v, and %d of the bundle are used", a.Balance, a.Bundles[0].Used)
		}
	})
}

func TestMonthlyRenewal(t *testing.T) {
	for _, c := range []struct {
		zone      ledger.Zone
		day       uint8
		now, want string
	}{
		{"", 0, "2027-12-01T00:00:00Z", "2028-01-01T00:00:00Z"},
		{"Europe/Berlin", 0, "2027-03-31T21:59:59Z", "2027-03-31T22:00:00Z"},
		{"Europe/Berlin", 31, "2027-02-01T00:00:00Z", "2027-02-27T23:00:00Z"},
		{"America/Havana", 14, "2027-03-01T00:00:00Z", "2027-03-14T05:00:00Z"}, // that day has no midnight
	} {
		now, _ := time.Parse(time.RFC3339, c.now)
		a := ledger.Account{Bundles: []*ledger.Bundle{{Allowance: ledger.Allowance{Renew: ledger.Monthly, RenewDay: c.day, TimeZone: c.zone}}}}
		if a.Renew(now); a.Bundles[0].Renews.UTC().Format(time.RFC3339) != c.want {
			t.Errorf("%+v renews at %v", c, a.Bundles[0].Renews.UTC())
		}
	}
}

func TestBundlesLapseInOrder(t *testing.T) {
	monthly := &ledger.Bundle{Allowance: ledger.Allowance{Name: "monthly", Unit: ledger.Octets, Units: 300, Renew: ledger.Monthly}}
	brief := &ledger.Bundle{Allowance: ledger.Allowance{Name: "brief", Unit: ledger.Octets, Units: 150, Expires: noon.Add(time.Minute)}}
	other := &ledger.Bundle{Allowance: ledger.Allowance{Name: "other", Unit: ledger.Octets, Units: 999, RatingGroups: []uint32{2}}}
	a, tab := ledger.Account{Bundles: []*ledger.Bundle{other, monthly, brief}}, ledger.Tab{}
	a.Renew(noon)
	first := a.Grant(&tab, data(), 100, noon)
	if brief.Reserved != 100 || a.Lifetime(&first, time.Hour) != 60 {
		t.Errorf("the first grant is %+v", first)
	}
	second := a.Grant(&tab, data(), 900, noon.Add(time.Minute))
	if second.Units != 300 {
		t.Errorf("after the expiry %d are granted", second.Units)
	}
	later := noon.AddDate(0, 1, 0)
	a.Renew(later)
	for _, g := range []*ledger.Grant{&first, &second} {
		a.Release(g)
		a.Debit(&tab, g, ledger.Usage{Unplaced: g.Units}, 2, later)
	}
	if a.Balance != 0 || monthly.Left(later) != 300 {
		t.Errorf("last month's grants left %v, and %d of this month's bundle", a.Balance, monthly.Left(later))
	}
}

func TestScaled(t *testing.T) {
	for _, c := range []struct {
		digits   int64
		exponent int32
		want     ledger.Amount
		ok       bool
	}{{25, -2, 250000, true}, {3, 0, 3e6, true}, {10, -7, 1, true}, {0, math.MaxInt32, 0, true}, {1, -7, 0, false}, {1, math.MaxInt32, 0, false}, {-1, 0, 0, false}} {
		if got, ok := ledger.Scaled(c.digits, c.exponent); ok != c.ok || ok && got != c.want {
			t.Errorf("%+v gives %v, %v", c, got, ok)
		}
	}
}
