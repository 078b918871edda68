package ocs

import (
	"fmt"
	"strings"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/ledger"
)

// A Question is the one service of a CCR-I.
type Question struct {
	RatingGroup, Service diameter.Optional[uint32]
	// Units are of Unit, or of the tariff's if that is empty. Zero asks for the default grant.
	Units  uint64
	Unit   ledger.Unit
	Called string
}

// A Quote is what it would come to now.
type Quote struct {
	Fault *diameter.Error
	ledger.Grant
	// Steps say how it comes about.
	Steps []string
}

// Explain runs the grant of a new session on a copy of the account.
func (o *OCS) Explain(tx *engine.Tx, subscriber *catalog.Subscriber, q Question) (quote Quote) {
	s := &session{account: o.accounts.Get(subscriber.AccountName()).trial(), subscriber: subscriber.Name, called: catalog.Number(q.Called)}
	a, v := s.account, service{serviceKey: serviceKey{q.RatingGroup, q.Service}}
	a.Renew(tx.Now)
	quote.Steps = []string{fmt.Sprintf("account %s has %v available: a balance of %v and a credit limit of %v, less %v reserved", a.name, a.Available(), a.Balance, a.CreditLimit, a.Reserved)}
	if tariff, ok := o.catalog.Tariff(v.use(subscriber.Plan, s.called)); ok && q.Unit == "" {
		q.Unit = tariff.Unit
	}
	if q.Units > 0 && q.Unit != "" {
		units := grantedUnits(q.Unit, min(q.Units, q.Unit.Most())).Value
		v.asked.Value = avp.RequestedServiceUnit{CCTime: units.CCTime, CCTotalOctets: units.CCTotalOctets, CCServiceSpecificUnits: units.CCServiceSpecificUnits}
	}
	if quote.Fault = o.grant(tx, s, &v).fault; len(s.quotas) == 0 {
		return quote
	}
	g := s.quotas[0].grant
	price := fmt.Sprintf("tariff %s charges %v for each %d %s", g.Tariff, g.Price, g.Per, g.Unit)
	if g.Per == 1 {
		price = fmt.Sprintf("tariff %s charges %v for each %s", g.Tariff, g.Price, strings.TrimSuffix(string(g.Unit), "s"))
	}
	if g.Fee > 0 {
		price += fmt.Sprintf(", and %v once", g.Fee)
	}
	if !g.Change.IsZero() {
		price += fmt.Sprintf("; from %s it is %v", g.Change.UTC().Format(time.RFC3339), g.NextPrice)
	}
	quote.Grant, quote.Steps = g, append(quote.Steps, price)
	for _, draw := range g.Draws {
		quote.Steps = append(quote.Steps, fmt.Sprintf("bundle %s pays for %d %s", draw.Bundle, draw.Units, g.Unit))
	}
	return quote
}
