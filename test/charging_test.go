package test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/ro"
	"github.com/tollgate/tollgate/internal/sim"
)

func TestSessionCharging(t *testing.T) {
	lab := newLab(t)
	data := lab.af("pgw").tab("alice")
	data.open(octets(1, mib+1, 0)).wantServices("1 2001 2097152").wantLines("Validity-Time 1800", "Credit-Control-Failure-Handling TERMINATE")
	lab.wantMoney("alice", "10.00", "0.02")
	report := data.update(octets(1, mib, mib/2)).wantServices("1 2001 1048576")
	lab.crash()
	data.af.reconnect()
	if again := report.repeat(); again.answer.Body != report.answer.Body {
		t.Error("the repeated request got another answer")
	}
	lab.wantMoney("alice", "9.99", "0.01")
	last := data.close(octets(1, 0, mib/2)).wantServices("1 2001")
	last.repeat().wantServices("1 2001")
	report.repeat().want(avp.ResultUnknownSessionID, "has ended")
	lab.wantMoney("alice", "9.99", "0.00")
}

func TestEventWithReservation(t *testing.T) {
	lab := newLab(t)
	messages := lab.af("smsc").tab("alice")
	messages.open(events(3, 0)).wantServices("2 2001 3")
	lab.wantMoney("alice", "10.00", "0.75")
	messages.close(events(0, 2)).wantServices("2 2001")
	lab.wantMoney("alice", "9.50", "0.00")
}

func TestSingleServiceForm(t *testing.T) {
	lab := newLab(t)
	nas := lab.af("nas")
	voice := nas.tab("bob")
	voice.open(seconds(20, 0), singleService).wantServices().wantLines("CC-Time 20")
	voice.update(seconds(20, 20), singleService).wantServices().wantLines("CC-Time 5", "Final-Unit-Action TERMINATE")
	voice.update(seconds(20, 5), singleService).want(noCredit, "account bob has 0.00 available")
	lab.wantMoney("bob", "0.00", "0.00")
	nas.tab("carol").open(seconds(20, 0), singleService).want(noCredit)
	if lab.account("carol").Sessions != 0 {
		t.Error("a refused CCR-I left a session")
	}
}

func TestEmptyRequestGetsTheDefaultGrant(t *testing.T) {
	lab := newLab(t)
	lab.apply("tariffs: [{rating_group: 100, default_grant: 90}]")
	empty := func(group uint32) ccrOption {
		return counted(group, true, avp.RequestedServiceUnit{}, false, avp.UsedServiceUnit{})
	}
	lab.af("pgw").tab("alice").open(empty(1), empty(2), empty(100)).wantServices("1 2001 10485760", "2 2001 1", "100 2001 90")
}

func TestQuotaControl(t *testing.T) {
	lab := newLab(t, withSection("ocs: {failure_handling: continue, session_failover: true}")...)
	lab.apply(`tariffs:
  - {rating_group: 1, validity_time: 10m, holding_time: 30s, threshold: 25, triggers: [qos, rat], redirect: "https://pay.example.test/"}
  - {rating_group: 2, threshold: 50, restrict_filters: ["permit out ip from 192.0.2.1 to any"], restrict_filter_ids: [garden]}
  - {rating_group: 100, threshold: 10}`)
	pgw := lab.af("pgw")
	pgw.tab("alice").open(octets(1, mib, 0), events(4, 0), seconds(60, 0)).wantLines(
		"Validity-Time 600", "Quota-Holding-Time 30", "Trigger-Type QOS", "Trigger-Type RAT",
		"Volume-Quota-Threshold 262144", "Unit-Quota-Threshold 2", "Time-Quota-Threshold 6",
		"Credit-Control-Failure-Handling CONTINUE", "CC-Session-Failover SUPPORTED")
	pgw.tab("bob").open(octets(1, 9*mib, 0), events(1, 0), seconds(1, 0)).
		wantServices("1 2001 5242880 REDIRECT", "2 4012 RESTRICT_ACCESS", "100 4012").
		wantLines(`Redirect-Server-Address "https://pay.example.test/"`, `Filter-Id "garden"`, `Restriction-Filter-Rule "permit out ip from 192.0.2.1 to any"`)
}

func TestAccountIsFoundByAnyIdentity(t *testing.T) {
	lab := newLab(t)
	lab.apply("subscribers: [{name: alice, nai: alice@isp.example.test}]")
	pgw, stranger := lab.af("pgw"), identified(avp.SubscriptionIDTypeE164, "19995550000")
	for _, id := range []ccrOption{
		identified(avp.SubscriptionIDTypeIMSI, "001010000000001"), identified(avp.SubscriptionIDTypeE164, "+15550100001"),
		identified(avp.SubscriptionIDTypeSIPURI, "sip:alice@Example.Test"), identified(avp.SubscriptionIDTypeNAI, "alice@isp.example.test"),
		func(ccr *ro.CCR) { ccr.UserName = diameter.Some("alice") },
	} {
		pgw.tab("").open(stranger, id, octets(1, mib, 0)).want(success)
		pgw.tab("").open(id, stranger, octets(1, mib, 0)).want(success)
	}
	lab.wantMoney("alice", "10.00", "0.10")
	pgw.tab("").open(stranger).want(avp.ResultUserUnknown, "19995550000")
	pgw.tab("").open().want(avp.ResultUserUnknown)
	pgw.tab("bob").open(identified(avp.SubscriptionIDTypeIMSI, "001010000000001")).want(avp.ResultUserUnknown, "two subscribers")
}

func TestNoTariff(t *testing.T) {
	pgw := newLab(t).af("pgw")
	pgw.tab("alice").open(octets(77, mib, 0), octets(100, mib, 0), octets(1, mib, 0)).wantServices("77 5031", "100 5031", "1 2001 1048576")
	pgw.tab("alice").event(avp.RequestedActionDirectDebiting, octets(77, 1, 0)).want(avp.ResultRatingFailed, "rating group 77")
}

func TestSharedPostpaidAccountWithBundles(t *testing.T) {
	lab := newLab(t)
	lab.apply(`accounts: [{name: firm, credit_limit: "0.03"}]
subscribers: [{name: dave, account: firm}, {name: erin, account: firm}]`)
	lab.wantOutput("2097152 of 2097152 octets", "account", "bundle", "firm", "trial", "2097152", "octets", "--expires", "2999-01-01")
	lab.wantOutput("nothing is added", "account", "bundle", "firm", "trial", "2097152", "octets", "--expires", "2999-01-01")
	pgw := lab.af("pgw")
	dave, erin := pgw.tab("dave"), pgw.tab("erin")
	dave.open(octets(1, 3*mib, 0)).wantServices("1 2001 3145728")
	erin.open(octets(1, 3*mib, 0)).wantServices("1 2001 2097152 TERMINATE")
	dave.close(octets(1, 0, 3*mib)).want(success)
	erin.close(octets(1, 0, 2*mib)).want(success)
	lab.wantMoney("firm", "-0.03", "0.00")
	lab.wantOutput("0 of 2097152 octets", "account", "firm")
	lab.wantFailure(`that subscriber's is "firm"`, "account", "dave")
}

func TestCallIsPricedByPrefixWithItsFee(t *testing.T) {
	lab := newLab(t)
	lab.apply(`tariffs:
  - {rating_group: 100, prefix: "44", unit: seconds, per: 60, price: "0.10", setup_fee: "0.05"}
  - {rating_group: 100, prefix: "44800", unit: seconds, per: 1, price: 0}`)
	cscf := lab.af("scscf")
	for _, c := range []struct{ called, balance string }{
		{"tel:+44-20-7946-0000", "9.75"}, {"sip:+448001111@example.test;user=phone", "9.75"}, {"sip:bob@example.test", "9.628"},
	} {
		voice := cscf.tab("alice")
		voice.open(seconds(60, 0), calling(c.called)).wantServices("100 2001 60")
		voice.update(seconds(60, 31)).wantServices("100 2001 60")
		voice.close(seconds(0, 30)).want(success)
		lab.wantMoney("alice", c.balance, "0.00")
	}
	unanswered := cscf.tab("alice")
	unanswered.open(seconds(60, 0), calling("tel:+4420")).want(success)
	lab.wantMoney("alice", "9.628", "0.15")
	unanswered.close().want(success)
	lab.wantMoney("alice", "9.628", "0.00")
}

func TestExampleTariffs(t *testing.T) {
	lab := newLab(t)
	lab.wantOutput("added", "apply", "../examples/charging.yaml")
	pgw := lab.af("pgw")
	pgw.tab("shop").open(seconds(1, 0), calling("tel:+4420")).wantServices("100 2001 60")
	lab.wantMoney("bakery", "0.00", "0.40")
	// What this reserves depends on whether the price changes soon.
	pgw.tab("shop").open(octets(1, mib, 0)).wantServices("1 2001 1048576")
	if bundle := lab.account("bakery").Bundles[0]; bundle.Reserved != mib {
		t.Errorf("the bundle is %+v", bundle)
	}
}

func TestNewTariffDoesNotRepriceAGrant(t *testing.T) {
	lab := newLab(t)
	data := lab.af("pgw").tab("alice")
	data.open(octets(1, mib, 0)).want(success)
	lab.apply("tariffs: [{rating_group: 1, price: 1}]")
	data.update(octets(1, mib, mib)).want(success)
	lab.wantOutput("1 removed", "delete", "tariff", "1")
	data.update(octets(1, mib, mib)).wantServices("1 5031")
	lab.wantMoney("alice", "8.99", "0.00")
}

func TestOperatorReauthorizesAndAborts(t *testing.T) {
	lab := newLab(t)
	pgw := lab.af("pgw")
	data, removed := pgw.tab("alice"), pgw.tab("bob")
	data.open(octets(1, mib, 0)).want(success)
	removed.open(octets(1, mib, 0)).want(success)
	lab.wantOutput(data.id, "charging", "--account", "alice")
	lab.wantOutput("RAR is on its way", "charging", "reauthorize", data.id)
	data.hearsRAR()
	lab.wantOutput("ASR is on its way", "charging", "abort", data.id)
	data.hearsASR()
	data.update(octets(1, mib, mib)).wantServices("1 4010")
	data.close().want(success)
	forgotten := pgw.tab("alice")
	forgotten.open(octets(1, mib, 0)).want(success)
	lab.wantOutput("ASR is on its way", "charging", "abort", forgotten.id)
	lab.wantOutput("freed 0.01", "charging", "abort", forgotten.id)
	lab.wantMoney("alice", "9.99", "0.00")
	lab.wantFailure("is not known", "charging", "abort", data.id)

	lab.wantOutput("1 removed", "delete", "subscriber", "bob")
	removed.hearsASR()
	removed.close(octets(1, 0, mib)).want(success)
	lab.wantMoney("bob", "0.04", "0.00")
	lab.apply(readFile(t, "testdata/lab/network.yaml"))
	lab.wantMoney("bob", "0.04", "0.00")
}

func TestChargingSessionBelongsToItsClient(t *testing.T) {
	lab := newLab(t)
	epoch := func(n uint32) ccrOption { return func(ccr *ro.CCR) { ccr.OriginStateID = diameter.Some(n) } }
	data := lab.af("pgw").tab("alice")
	data.open(octets(1, mib, 0), epoch(1)).want(success)
	other := *data
	other.af = lab.af("other")
	other.close(octets(1, 0, mib)).want(avp.ResultAuthorizationRejected)
	lab.wantMoney("alice", "10.00", "0.01")
	data.af.tab("bob").open(epoch(2)).want(success)
	lab.wantMoney("alice", "10.00", "0.00")
}

func TestRedirectEndsWithATopUp(t *testing.T) {
	lab := newLab(t)
	lab.apply(`tariffs: [{rating_group: 1, default_grant: 1048576, redirect: "https://pay.example.test/"}]`)
	data := lab.af("pgw").tab("bob")
	data.open(octets(1, 9*mib, 0)).wantServices("1 2001 5242880 REDIRECT")
	data.update(octets(1, 0, 5*mib)).wantServices("1 2001").wantLines("Validity-Time 300")
	lab.topUp("bob", "voucher", "1")
	data.hearsRAR()
	data.update(octets(1, 0, 0)).wantServices("1 2001 1048576")
}

func TestTerseUpdates(t *testing.T) {
	lab := newLab(t)
	lab.apply("tariffs: [{rating_group: 1, service_identifier: 7, unit: octets, per: 1048576, price: 1}]")
	data, seventh, returned := lab.af("pgw").tab("alice"), sim.Octets(1, mib, 0), sim.Octets(1, 0, 0)
	seventh.ServiceIdentifier, returned.ServiceIdentifier, returned.ReportingReason = []uint32{7}, []uint32{7}, []avp.ReportingReason{avp.ReportingReasonFinal}
	data.open().wantServices().wantLines("Validity-Time 1800")
	data.update(service(seventh)).want(success)
	data.update(octets(1, mib, mib)).want(success)
	data.update(octets(1, 0, 0)).wantServices("1 2001")
	lab.wantMoney("alice", "9.00", "1.00")
	data.update(service(returned)).want(success)
	lab.wantMoney("alice", "9.00", "0.00")
	data.update(counted(1, true, avp.RequestedServiceUnit{}, true, avp.UsedServiceUnit{CCTime: diameter.Some[uint32](600)})).wantServices("1 5031")
}

func TestSessionIDOfAnotherSubscriber(t *testing.T) {
	pgw := newLab(t).af("pgw")
	for _, send := range []func(*tab) exchange{
		func(s *tab) exchange { return s.open(events(1, 0)) }, func(s *tab) exchange { return s.event(debit, events(1, 0)) },
	} {
		first, second := pgw.tab("alice"), pgw.tab("carol")
		second.id = first.id
		send(first).want(success)
		send(second).want(avp.ResultUnableToComply, "Session-Id")
	}
}

func TestMoveToASharedAccount(t *testing.T) {
	lab := newLab(t)
	data := lab.af("pgw").tab("alice")
	data.open(octets(1, mib, 0)).want(success)
	lab.apply("accounts: [{name: family}]\nsubscribers: [{name: alice, account: family, opening_balance: null}]")
	data.hearsASR()
	lab.wantFailure("now paid for by account family", "account", "topup", "alice", "5")
	lab.wantOutput(`account "alice" still has 10.00`, "audit")
}

func TestPlanBundleLeavesAPaidOneAlone(t *testing.T) {
	lab := newLab(t)
	lab.wantOutput("5000 of 5000", "account", "bundle", "carol", "data", "5000", "events")
	lab.apply("plans: [{name: home, bundles: [{name: data, unit: events, units: 100}]}]")
	lab.af("smsc").tab("carol").open(events(9000, 0)).wantServices("2 2001 5100 TERMINATE")
	lab.crash()
	lab.apply("plans: [{name: home, bundles: null}]")
	lab.wantOutput("0 of 5000", "account", "carol")
}

func TestHundredSessionsRaceForOneBalance(t *testing.T) {
	lab := newLab(t)
	var gateways []*af
	for i := range 4 {
		gateways = append(gateways, lab.af(fmt.Sprint("pgw-", i)))
	}
	for i := range 100 {
		pgw := gateways[i%len(gateways)]
		pgw.Send(pgw.Number(pgw.tab("bob").request(avp.CCRequestTypeInitial, octets(1, 2*mib, 0))).Bytes())
	}
	var granted uint64
	for i := range 100 {
		pgw := gateways[i%len(gateways)]
		granted += exchange{af: pgw, answer: pgw.WantAnswer(success)}.cca().MultipleServicesCreditControl[0].GrantedServiceUnit.Value.CCTotalOctets.Value
	}
	if lab.wantMoney("bob", "0.05", "0.05"); granted != 5*mib {
		t.Errorf("0.05 bought %d octets", granted)
	}
}

// The tests below are faults that operators of other systems have reported.

func TestEachRatingGroupHasItsOwnResultAndGrant(t *testing.T) {
	newLab(t).af("pgw").tab("bob").open(octets(1, mib, 0), events(1, 0), seconds(10, 0)).wantServices("1 2001 1048576", "2 4012", "100 2001 10")
}

func TestTerminationBeforeTheFirstAnswer(t *testing.T) {
	lab := newLab(t)
	cscf := lab.af("scscf")
	for range 50 {
		voice := cscf.tab("alice")
		cscf.Send(append(cscf.Number(voice.request(avp.CCRequestTypeInitial, seconds(30, 0))).Bytes(), cscf.Number(voice.request(avp.CCRequestTypeTermination)).Bytes()...))
	}
	for range 100 {
		cscf.WantAnswer(success)
	}
	lab.wantMoney("alice", "10.00", "0.00")
}

func TestAbsurdReport(t *testing.T) {
	lab := newLab(t)
	voice, huge := lab.af("scscf").tab("bob"), sim.Octets(1, 0, math.MaxUint64)
	huge.UsedServiceUnit = append(huge.UsedServiceUnit, huge.UsedServiceUnit...)
	voice.open(seconds(20, 0), octets(1, mib, 0)).want(success)
	voice.close(seconds(0, 71_000_000), service(huge)).want(success)
	lab.wantMoney("bob", "-0.05", "0.00")
	lab.awaitLog("granted=20 undebited=70999960")
	lab.wantOutput(",seconds,1,0.002,40,0,70999960,", "account", "statement", "bob")
}

func TestTerminationNeverComes(t *testing.T) {
	lab := newLab(t, withSection("ocs: {validity_time: 1s, supervision: 1100ms}")...)
	lab.af("pgw").tab("alice").open(octets(1, mib, 0)).wantServices("1 2001 1048576")
	lab.awaitLog("the client fell silent")
	lab.wantMoney("alice", "10.00", "0.00")
}

func TestNoCreditAtLoginThenATopUp(t *testing.T) {
	lab := newLab(t)
	data := lab.af("pgw").tab("carol")
	refusal := data.open(octets(1, mib, 0)).wantServices("1 4012").wantLines("Validity-Time 300")
	if reason := refusal.cca().ErrorMessage.Value; !strings.Contains(reason, "account carol has 0.00 available") {
		t.Errorf("the reason is %q", reason)
	}
	lab.crash()
	lab.topUp("carol", "voucher", "1")
	data.af.reconnect()
	data.hearsRAR()
	data.update(octets(1, mib, 0)).wantServices("1 2001 1048576")
}
