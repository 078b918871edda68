package test

import (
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
