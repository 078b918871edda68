package test

import (
	"slices"
	"sync"
	"testing"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/ocs"
)

const (
	debit        = avp.RequestedActionDirectDebiting
	refund       = avp.RequestedActionRefundAccount
	checkBalance = avp.RequestedActionCheckBalance
	priceEnquiry = avp.RequestedActionPriceEnquiry
)

func money(cents int64, currency uint32) ccrOption {
	return counted(2, true, avp.RequestedServiceUnit{CCMoney: diameter.Some(avp.CCMoney{
		UnitValue: avp.UnitValue{ValueDigits: cents, Exponent: diameter.Some[int32](-2)}, CurrencyCode: diameter.Some(currency),
	})}, false, avp.UsedServiceUnit{})
}

func TestImmediateEvents(t *testing.T) {
	lab := newLab(t, withSection("ocs: {currency: 978}")...)
	smsc := lab.af("smsc")
	smsc.tab("").event(priceEnquiry, events(2, 0)).want(success).wantLines("Value-Digits 500000", "Exponent -6", "Currency-Code 978")
	smsc.tab("alice").event(checkBalance, events(40, 0)).want(success).wantLines("Check-Balance-Result ENOUGH_CREDIT")
	smsc.tab("alice").event(checkBalance, events(41, 0)).want(success).wantLines("Check-Balance-Result NO_CREDIT")
	smsc.tab("carol").event(checkBalance).want(success).wantLines("Check-Balance-Result NO_CREDIT")
	smsc.tab("alice").event(debit, octets(1, mib, 0), events(40, 0)).want(noCredit, "needs 10.00")
	smsc.tab("nobody").event(debit, events(1, 0)).want(avp.ResultUserUnknown)
	smsc.send(smsc.tab("alice").request(avp.CCRequestTypeEvent, events(1, 0))).want(avp.ResultMissingAVP, "Requested-Action")
	lab.wantMoney("alice", "10.00", "0.00")

	message := smsc.tab("alice")
	sent := message.event(debit, events(2, 0)).wantServices("2 2001 2").wantLines("Direct-Debiting-Failure-Handling TERMINATE_OR_BUFFER")
	lab.crash()
	smsc.reconnect()
	sent.repeat().wantServices("2 2001 2")
	lab.wantMoney("alice", "9.50", "0.00")
	lab.apply("tariffs: [{rating_group: 2, price: 3}]")
	message.event(refund, events(2, 0)).want(success).repeat().want(success)
	lab.wantMoney("alice", "10.00", "0.00")

	smsc.tab("alice").event(debit, money(199, 978), singleService).want(success)
	smsc.tab("alice").event(debit, money(199, 840)).want(avp.ResultRatingFailed, "currency 978")
	smsc.tab("alice").event(debit, money(-1, 978)).want(avp.ResultRatingFailed)
	lab.wantMoney("alice", "8.01", "0.00")
}

func TestRefundGivesBackWhatWasPaid(t *testing.T) {
	lab := newLab(t)
	lab.apply(`tariffs: [{rating_group: 2, setup_fee: "0.10"}]`)
	smsc := lab.af("smsc")
	smsc.tab("alice").event(refund, events(0, 0)).want(avp.ResultRatingFailed, "names no units")
	smsc.tab("alice").event(debit, events(3, 0)).want(success)
	for _, balance := range []string{"9.40", "9.65", "10.00"} {
		smsc.tab("alice").event(refund, events(1, 0)).want(success)
		lab.wantMoney("alice", balance, "0.00")
	}

	lab.apply("tariffs: [{rating_group: 2, setup_fee: null}]\nsubscribers: [{name: alice, bundles: [{name: texts, unit: events, units: 10}]}]")
	var sent []*tab
	for i := range 11 {
		sent = append(sent, smsc.tab("alice"))
		sent[i].event(debit, events(1, 0)).want(success)
	}
	sent[9].event(refund, events(1, 0)).want(success)
	lab.wantMoney("alice", "9.75", "0.00")
	for _, s := range slices.Delete(sent, 9, 10) { // more than the account remembers
		s.event(refund, events(1, 0)).want(success)
	}
	lab.wantMoney("alice", "10.00", "0.00")
	lab.wantOutput("10 of 10 events", "account", "alice")
}

func TestEventsRaceWithTopUps(t *testing.T) {
	lab := newLab(t)
	var paying sync.WaitGroup
	for range 4 {
		paying.Go(func() {
			for _, id := range []string{"a", "b", "c", "d"} {
				if _, err := lab.API.TopUp(t.Context(), "carol", ocs.Payment{ID: id, Amount: 1e6}); err != nil {
					t.Error(err)
				}
			}
		})
	}
	smsc, paid := lab.af("smsc"), 0
	buy := func() {
		if avp.ResultOf(smsc.tab("carol").event(debit, events(1, 0)).answer) == success {
			paid++
		}
	}
	for range 20 {
		buy()
	}
	paying.Wait()
	for range 20 {
		buy()
	}
	if lab.wantMoney("carol", "0.00", "0.00"); paid != 16 {
		t.Errorf("4.00 bought %d events", paid)
	}
}
