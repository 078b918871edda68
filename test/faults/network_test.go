package faults

import (
	"fmt"
	"strings"
	"time"

	"github.com/tollgate/tollgate/internal/admission"
	"github.com/tollgate/tollgate/internal/ledger"
)

const (
	// A call asks for a rate between these.
	leastRate, mostRate = 8 * admission.Kbit, 128 * admission.Kbit
	// openingBalance buys a few sessions, so that accounts run dry between top-ups.
	openingBalance ledger.Amount = 8_000
	// wholeRun is a cap that does not renew during a test, and today is one that may.
	wholeRun, today = "run", "today"
)

// A network is the size of the catalog and of the load. Each zone has a root
// link with two below it, an MBMS service, and subscribers of its own.
type network struct {
	zones int
	// actors is how many there are of each kind in a zone, and sessions how many each keeps open.
	actors, sessions int
}

// subscribers is how many of a zone's make calls, and also how many log in and pay.
func (n network) subscribers() int { return max(2, n.actors*n.sessions/8) }

func caller(zone, i int) string   { return fmt.Sprintf("caller-%d-%d", zone, i) }
func customer(zone, i int) string { return fmt.Sprintf("customer-%d-%d", zone, i) }

func zoneName(zone int) string {
	if zone == 0 {
		return "default"
	}
	return fmt.Sprint("z", zone)
}

// path is the links of a zone's subscriber, from the leaf up.
func path(zone, i int) [2]string {
	return [2]string{fmt.Sprintf("access-%d-%d", zone, i%2), fmt.Sprint("core-", zone)}
}

// tmgi is that of a zone's service, as Rf has it.
func tmgi(zone int) string { return string([]byte{0, 0, byte(zone + 1), 0x00, 0xf1, 0x10}) }

// catalog has links with room for less than the callers want. An octet costs a millionth, so no amount is rounded.
func (n network) catalog() string {
	var links, services, subscribers strings.Builder
	wanted := admission.Rate(n.actors*n.sessions) * (leastRate + mostRate) / 2
	for zone := range n.zones {
		in := ", zone: " + zoneName(zone)
		if zone == 0 {
			in = ""
		}
		fmt.Fprintf(&links, "  - {name: %s, up: %d, down: %[2]d%s}\n", path(zone, 0)[1], wanted*7/10, in)
		for side := range 2 {
			fmt.Fprintf(&links, "  - {name: %s, parent: %s, up: %d, down: %[3]d}\n", path(zone, side)[0], path(zone, side)[1], wanted*4/10)
		}
		fmt.Fprintf(&services, "  - {name: tv-%d, bearer: multicast, type: streaming, tmgi: %06x-001-01, provider: tv, address: 239.1.2.%[1]d, apn: tv.example%[3]s}\n", zone, zone+1, in)
		for i := range n.subscribers() {
			fmt.Fprintf(&subscribers, "  - {name: %s, plan: calls, link: %s}\n", caller(zone, i), path(zone, i)[0])
			fmt.Fprintf(&subscribers, "  - {name: %s, plan: capped, link: %s, opening_balance: \"%v\"}\n", customer(zone, i), path(zone, i)[0], openingBalance)
		}
	}
	return fmt.Sprintf(`services: [{name: internet}]
plans:
  - {name: calls, line: {up: 1Gbit/s, down: 1Gbit/s}}
  - name: capped
    services: [internet]
    caps:
      - {name: %s, octets: 1000000000000000, renew: monthly, renew_day: %d, services: [internet]}
      - {name: %s, octets: 1000000000000000, renew: daily, services: [internet]}
tariffs: [{rating_group: 1, unit: octets, per: 1, price: "0.000001"}]
charging_profiles: [{name: all, volume_limit: 1500}]
links:
%vmbms_services:
%vsubscribers:
%v`, wholeRun, (time.Now().Day()+13)%28+1, today, &links, &services, &subscribers)
}

// fileLimit has a zone close a file after a few rounds of its actors.
func (n network) fileLimit() string {
	return fmt.Sprintf("cgf: {file: {count: %d}}", n.actors*n.sessions)
}
