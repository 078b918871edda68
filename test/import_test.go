package test

import (
	"context"
	"fmt"
	"net/http"
	"net/netip"
	"net/url"
	"strings"
	"sync"
	"testing"
	"time"
)

// crowdTable has every kind of identity, and 200 subscribers on each link of [crowdLinks].
func crowdTable(size int) string {
	var table strings.Builder
	table.WriteString("Name;Plan;Link;IP;Port;IMSI;MSISDN;Opening balance\r\n")
	address := netip.MustParseAddr("100.64.0.0")
	for i := range size {
		address = address.Next()
		fmt.Fprintf(&table, "user%d;home;access-%d;%v;ge-%[2]d/0/0.%[4]d;00102%010[1]d;+1 556 %07[1]d;12,50\r\n", i, i/200, address, i%200)
	}
	return table.String()
}

func crowdLinks(size int) string {
	links := []byte("links:\n")
	for i := range size / 200 {
		links = fmt.Appendf(links, "  - {name: access-%d, parent: bng-1, up: 1Gbit/s, down: 1Gbit/s}\n", i)
	}
	return string(links)
}

func TestImportIsAllOrNothing(t *testing.T) {
	t.Parallel()
	const size = 5000
	lab, table := newLab(t), crowdTable(size)
	lab.apply(crowdLinks(size))
	lab.wantFailure("crm.csv:5001: column imsi: a spreadsheet has rounded a number to 1,02E+12", "import", lab.file("crm.csv", strings.Replace(table, "001020000004999", "1,02E+12", 1)))
	lab.wantOutput(": 3 subscribers", "status")

	lab.wantOutput("60%", "import", "--progress", lab.file("crm.csv", table))
	lab.topUp("user4999", "voucher", "1")
	lab.crash()
	lab.wantOutput("0 added, 0 updated, 0 removed, 5000 unchanged", "import", lab.file("crm.csv", table))
	lab.wantMoney("user4999", "13.50", "0.00")
	lab.af("pcscf").rx("100.64.19.136", kbit).want(success)
	lab.wantOutput("user4999", "sessions", "--link", "access-24")
	for link, want := range map[string]int{"access-3": 200, "bng-1": size + 3} {
		if got := strings.Count(lab.printed("subscribers", "--json", "--link", link), "\n"); got != want {
			t.Errorf("%s has %d subscribers", link, got)
		}
	}
}

// longestWait is that of a read, which waits for the zone and for the disk as a decision does.
func (l *lab) longestWait(work func()) (longest time.Duration) {
	ctx, stop := context.WithCancel(l.t.Context())
	var prober sync.WaitGroup
	prober.Go(func() {
		for tick := time.Tick(20 * time.Millisecond); ctx.Err() == nil; <-tick {
			began := time.Now()
			_, _ = l.API.Account(ctx, "alice") // only the time counts
			longest = max(longest, time.Since(began))
		}
	})
	work()
	stop()
	prober.Wait()
	return longest
}

// BenchmarkAMillionSubscribers times the import, and then the console's slowest page.
func BenchmarkAMillionSubscribers(b *testing.B) {
	const size = 1_000_000
	lab := newLab(b)
	lab.apply(crowdLinks(size))
	table, began := lab.file("crm.csv", crowdTable(size)), time.Now()
	b.ReportMetric(lab.longestWait(func() { lab.wantOutput("1000000 added", "import", table) }).Seconds(), "s/wait-in-import")
	importing, slowest := time.Since(began), time.Duration(0)
	admin, secret := newVisitor(b, lab.API.URL(), lab.API.Token)
	visit := func(path string, form url.Values, want string) {
		began := time.Now()
		if status, page := admin.visit(path, form); status != http.StatusOK || !strings.Contains(page, want) {
			b.Fatalf("%s gives %d, without %q:\n%s", path, status, want, tail(page))
		}
		slowest = max(slowest, time.Since(began))
		b.Logf("%s: %v", path, time.Since(began).Round(time.Millisecond))
	}
	visit("", nil, "1,000,003")
	visit("subscribers", nil, "user10")
	visit("subscribers?q=%2B1+556+0999999", nil, "user999999")
	visit("subscribers?q=er999998", nil, "user999998")
	visit("subscribers?link=access-4999", nil, "user999800")
	visit("links?under=bng-1", nil, "access-")
	visit("subscribers/user999999/topup", url.Values{"secret": {secret}, "id": {"once"}, "amount": {"1"}}, "13.50")
	visit("subscribers/user999999/suspend", url.Values{"secret": {secret}, "suspended": {"true"}}, "suspended")
	began = time.Now()
	b.ReportMetric(lab.longestWait(func() { lab.apply("subscribers: [{name: dave, plan: home, link: dslam-1}]") }).Seconds(), "s/wait-in-apply")
	b.ReportMetric(time.Since(began).Seconds(), "s/apply")
	b.ReportMetric(importing.Seconds(), "s/import")
	b.ReportMetric(slowest.Seconds(), "s/slowest-page")
	if importing > time.Minute || slowest > time.Second {
		b.Errorf("the import took %v, and a page %v", importing, slowest)
	}
}
