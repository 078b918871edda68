package catalog_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/ledger"
)

var group = diameter.Some[uint32]

func TestMostSpecificTariffWins(t *testing.T) {
	c := apply(t, new(catalog.Catalog), `plans: [{name: flat}]
tariffs:
  - &base {rating_group: 1, unit: seconds, per: 1, price: 1}
  - {<<: *base, plan: flat}
  - {<<: *base, service_identifier: 7}
  - {<<: *base, prefix: "44"}
  - {<<: *base, prefix: "449"}
  - {<<: *base, prefix: "44", plan: flat}
  - {rating_group: 2, unit: events, per: 1, price: 1}
  - {rating_group: 3, unit: octets, per: 1, price: 1}
  - {rating_group: 4, unit: octets, per: 1, price: 1}`, false).Next
	for use, want := range map[catalog.Use]string{
		{RatingGroup: group(1), Called: "33"}:                    "1",
		{RatingGroup: group(1), Plan: "flat"}:                    "1:plan=flat",
		{RatingGroup: group(1), Plan: "flat", Service: group(7)}: "1:service=7",
		{RatingGroup: group(1), Called: "4420"}:                  "1:prefix=44",
		{RatingGroup: group(1), Called: "4420", Plan: "flat"}:    "1:plan=flat:prefix=44",
		{RatingGroup: group(1), Called: "4490", Plan: "flat"}:    "1:prefix=449",
		{RatingGroup: group(9)}:                                  "",
		{Service: group(7), Unit: ledger.Events}:                 "1:service=7",
		{Service: group(8), Unit: ledger.Events}:                 "2",
		{Unit: ledger.Octets}:                                    "",
		{}:                                                       "",
	} {
		got := ""
		if tariff, ok := c.Tariff(use); ok {
			got = tariff.Offer(time.Now(), 0).Tariff
		}
		if got != want {
			t.Errorf("%#v has tariff %q; want %q", use, got, want)
		}
	}
}

// In 2027 Berlin skips from 02:00 to 03:00 on 28 March, and has 02:00 to 03:00
// twice on 31 October. Both are Sundays, and both changes are at 01:00 UTC.
func TestPeriodsFollowTheWallClock(t *testing.T) {
	tariff, _ := apply(t, new(catalog.Catalog), `tariffs:
  - rating_group: 1
    unit: octets
    per: 1
    price: 3
    time_zone: Europe/Berlin
    periods:
      - {days: [Fri], from: "12:00", to: "13:00", price: 3}
      - {days: [sat], from: "22:00", to: "02:30", price: 1}
      - {days: [mon, tue, wed, thu, fri], from: "08:00", to: "18:00", price: 5}`, false).Next.Tariff(catalog.Use{RatingGroup: group(1)})
	for now, want := range map[string]string{
		"2027-01-11T06:59:59Z": "3.00 until 01-11 07:00, 5.00 until 01-11 17:00",
		"2027-07-12T06:00:00Z": "5.00 until 07-12 16:00, 3.00 until 07-13 06:00",
		"2027-01-15T10:00:00Z": "5.00 until 01-15 11:00, 3.00 until 01-15 12:00",
		"2027-01-15T17:00:00Z": "3.00 until 01-16 21:00, 1.00 until 01-17 01:30",
		"2027-03-27T23:30:00Z": "1.00 until 03-28 01:00, 3.00 until 03-29 06:00",
		"2027-10-30T23:00:00Z": "1.00 until 10-31 00:30, 3.00 until 10-31 01:00",
		"2027-10-31T01:00:00Z": "1.00 until 10-31 01:30, 3.00 until 11-01 07:00",
	} {
		at, _ := time.Parse(time.RFC3339, now)
		o := tariff.Offer(at, 1000*time.Hour)
		if got := fmt.Sprintf("%v until %s, %v until %s", o.Price, o.Change.UTC().Format("01-02 15:04"), o.NextPrice, o.Until.UTC().Format("01-02 15:04")); got != want {
			t.Errorf("at %s: %s\nwant %s", now, got, want)
		}
		if near := tariff.Offer(at, time.Second/2); !near.Change.IsZero() || !near.Until.Equal(o.Change) {
			t.Errorf("at %s, a change beyond the horizon gives %+v", now, near)
		}
	}
}

func TestIdentitiesAsClientsWriteThem(t *testing.T) {
	c := apply(t, new(catalog.Catalog), "subscribers: [{name: a, msisdn: '15550100', uri: 'sip:Al@example.test', nai: al@realm.test}]", false).Next
	for _, id := range []struct {
		kind  avp.SubscriptionIDType
		value string
		found bool
	}{
		{avp.SubscriptionIDTypeE164, "+15550100", true}, {avp.SubscriptionIDTypeE164, "tel:+1-555-0100", true}, {avp.SubscriptionIDTypeE164, "words", false},
		{avp.SubscriptionIDTypeSIPURI, `"Al" <SIP:Al@Example.Test;transport=tcp>`, true}, {avp.SubscriptionIDTypeSIPURI, "sip:al@example.test", false},
		{avp.SubscriptionIDTypeSIPURI, "sip:+15550100@x;user=phone", true}, {avp.SubscriptionIDTypeSIPURI, "sip:15550100@x", false},
		{avp.SubscriptionIDTypeNAI, "al@REALM.test", true}, {avp.SubscriptionIDTypeIMSI, "15550100", false}, {avp.SubscriptionIDTypeIMSI, "", false},
	} {
		if (c.SubscriberBy(id.kind, id.value) != nil) != id.found {
			t.Errorf("%+v", id)
		}
	}
}
