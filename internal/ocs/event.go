package ocs

import (
	"fmt"
	"slices"

	"github.com/cespare/xxhash/v2"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/config"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/ledger"
)

// keptPurchases is how many of an account's last events a refund can undo exactly.
const keptPurchases = 8

// event handles immediate event charging (RFC 8506 §6). All of a request's
// services succeed, or none.
func (o *OCS) event(tx *engine.Tx, r *request) reply {
	action := r.RequestedAction.Value
	if action == avp.RequestedActionCheckBalance || action == avp.RequestedActionPriceEnquiry {
		return o.act(tx, r, action)
	}
	// A client may use one Session-Id for a debit and for its refund.
	name := fmt.Sprintf("%d %d\xff%s", action, r.CCRequestNumber, r.SessionID)
	purpose := r.purpose()
	if past, known := recall(tx, name); known && past.request == purpose {
		return past.reply
	} else if known {
		return o.refusal(r, diameter.Errorf(avp.ResultUnableToComply, "the Session-Id and request number were just used for another event"))
	}
	answer := o.act(tx, r, action)
	o.remember(tx, name, tombstone{request: purpose, reply: answer})
	return answer
}

// A sale is an event's purchases, made on a copy of the account.
type sale struct {
	*account
	lines    []Line
	verdicts []verdict
	cost     ledger.Amount
}

func (a *account) trial() *account {
	trial := *a
	trial.purchases, trial.Bundles = slices.Clone(a.purchases), nil
	for _, b := range a.Bundles {
		trial.Bundles = append(trial.Bundles, new(*b))
	}
	return &trial
}

func (o *OCS) act(tx *engine.Tx, r *request, action avp.RequestedAction) reply {
	subscriber, fault := r.identify(o.catalog)
	var payer *account
	switch anonymous := len(r.SubscriptionID) == 0 && !r.UserName.Present; {
	case action == avp.RequestedActionPriceEnquiry && anonymous:
		subscriber, payer = new(catalog.Subscriber), new(account)
	case fault != nil:
		return o.refusal(r, fault)
	default:
		payer = o.accounts.Get(subscriber.AccountName())
		o.touch(tx, payer)
	}
	s := sale{account: payer.trial(), verdicts: make([]verdict, len(r.services))}
	fault = nil
	for i := 0; i < len(r.services) && fault == nil; i++ {
		fault = o.sell(tx, &s, r, subscriber, i)
	}

	moves := action == avp.RequestedActionDirectDebiting || action == avp.RequestedActionRefundAccount
	enough := avp.CheckBalanceResultEnoughCredit
	if action == avp.RequestedActionCheckBalance && fault != nil && fault.Result == avp.ResultCreditLimitReached {
		enough, fault = avp.CheckBalanceResultNoCredit, nil
	}
	if fault != nil || !moves {
		for i := range s.verdicts {
			s.verdicts[i] = verdict{fault: fault}
		}
	} else {
		*payer = *s.account
		for i := range s.lines {
			o.post(tx, payer, &s.lines[i])
		}
		if o.saveAccount(tx, payer); action == avp.RequestedActionRefundAccount {
			o.wake(tx, payer)
		}
	}
	return o.reply(r, fault, s.verdicts, func(e *diameter.Encoder) {
		currency := uint32(o.config.Currency)
		if action == avp.RequestedActionCheckBalance && fault == nil {
			e.Uint32(avp.KeyCheckBalanceResult, diameter.FlagMandatory, uint32(enough))
		} else if fault == nil {
			(&avp.CostInformation{UnitValue: unitValue(s.cost), CurrencyCode: currency}).EncodeAVP(e)
		}
		if action != avp.RequestedActionPriceEnquiry {
			(&avp.RemainingBalance{UnitValue: unitValue(payer.Balance), CurrencyCode: currency}).EncodeAVP(e)
		}
	})
}

func (o *OCS) sell(tx *engine.Tx, s *sale, r *request, subscriber *catalog.Subscriber, i int) *diameter.Error {
	v, action := &r.services[i], r.RequestedAction.Value
	if action == avp.RequestedActionCheckBalance && !v.asked.Present && v.serviceKey == (serviceKey{}) {
		if s.Available() <= 0 {
			return s.noCredit("", 1)
		}
		return nil
	}
	// A price is that in money.
	payer := s.account
	if action == avp.RequestedActionPriceEnquiry {
		payer = new(account)
	}
	purchase, fault := o.quote(tx, payer, v, v.use(subscriber.Plan, r.called))
	units := purchase.Units
	if purchase.Reference = xxhash.Sum64String(r.SessionID); fault == nil && action == avp.RequestedActionRefundAccount && purchase.Unit != "" {
		purchase, fault = s.asPaid(purchase, v.askedCounts() != counts{})
	}
	if fault != nil {
		return fault
	}
	line := Line{Kind: Event, Reference: r.SessionID, Subscriber: subscriber.Name, Amount: -purchase.Cost()}
	if purchase.Unit != "" {
		line.Meter, s.verdicts[i].GrantedServiceUnit = &purchase.Meter, grantedUnits(purchase.Unit, units)
	} else {
		s.verdicts[i].GrantedServiceUnit = diameter.Some(avp.GrantedServiceUnit{CCMoney: v.asked.Value.CCMoney})
	}
	switch action {
	case avp.RequestedActionPriceEnquiry:
	case avp.RequestedActionRefundAccount:
		if line.Kind, line.Amount = Refund, purchase.Cost(); !s.Return(&purchase) {
			return diameter.Errorf(avp.ResultUnableToComply, "the refund would take account %s beyond the largest balance", s.name)
		}
	case avp.RequestedActionDirectDebiting, avp.RequestedActionCheckBalance:
		if !s.Buy(&purchase) {
			return s.noCredit(purchase.Tariff, purchase.Cost())
		}
		s.purchases = append(s.purchases[max(len(s.purchases)-keptPurchases+1, 0):], purchase)
	}
	s.lines, s.cost = append(s.lines, line), min(s.cost+purchase.Cost(), ledger.MaxAmount)
	return nil
}

// asPaid takes a refund's units off the purchase that it is for: the last one
// under its Session-Id, or else of as many units, or else of more. So it gives
// back what was paid, in money or to a bundle, whatever the price is now.
func (a *account) asPaid(refund ledger.Purchase, namesUnits bool) (ledger.Purchase, *diameter.Error) {
	for _, fits := range [...]func(*ledger.Purchase) bool{
		func(p *ledger.Purchase) bool {
			return p.Reference == refund.Reference && (p.Units >= refund.Units || !namesUnits)
		},
		func(p *ledger.Purchase) bool { return p.Units == refund.Units },
		func(p *ledger.Purchase) bool { return p.Units > refund.Units && namesUnits },
	} {
		for i := range slices.Backward(a.purchases) {
			p := &a.purchases[i]
			if p.Tariff != refund.Tariff || p.Unit != refund.Unit || !fits(p) {
				continue
			}
			if whole := *p; !namesUnits || p.Units == refund.Units {
				a.purchases = slices.Delete(a.purchases, i, i+1)
				return whole, nil
			}
			return p.Split(refund.Units), nil
		}
	}
	if !namesUnits {
		return refund, diameter.Errorf(avp.ResultRatingFailed, "the refund names no units, and matches no recent debit")
	}
	return a.Unmatched(refund.Meter), nil
}

// quote prices one service. A client that has rated it itself sends CC-Money.
func (o *OCS) quote(tx *engine.Tx, a *account, v *service, use catalog.Use) (ledger.Purchase, *diameter.Error) {
	if money := v.asked.Value.CCMoney; money.Present {
		amount, exact := ledger.Scaled(money.Value.UnitValue.ValueDigits, money.Value.UnitValue.Exponent.Value)
		ours := uint32(o.config.Currency)
		switch theirs := money.Value.CurrencyCode.Or(ours); {
		case !exact:
			return ledger.Purchase{}, diameter.Errorf(avp.ResultRatingFailed, "CC-Money must be a whole number of millionths from 0 to %v", ledger.MaxAmount)
		case theirs != ours && ours != config.NoCurrency:
			return ledger.Purchase{}, diameter.Errorf(avp.ResultRatingFailed, "accounts are in currency %d, not %d", ours, theirs)
		}
		return ledger.Purchase{Meter: ledger.Meter{Per: 1, Fee: amount}}, nil
	}
	tariff, fault := o.tariff(use)
	if fault != nil {
		return ledger.Purchase{}, fault
	}
	offer := tariff.Offer(tx.Now, 0)
	units, fault := v.wanted(&offer)
	if fault == nil && units > offer.Unit.Most() {
		fault = diameter.Errorf(avp.ResultRatingFailed, "an event may have at most %d %s", offer.Unit.Most(), offer.Unit)
	}
	return a.Quote(&offer, units, tx.Now), fault
}
