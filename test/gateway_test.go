package test

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/diameter/ro"
	"github.com/tollgate/tollgate/internal/ledger"
	"github.com/tollgate/tollgate/internal/ocs"
	"github.com/tollgate/tollgate/internal/sim"
	"github.com/tollgate/tollgate/internal/wiretest"
)

// In the lab alice has 10.00, bob 0.05 and carol nothing. A mebibyte in rating
// group 1 costs 0.01, an event in 2 costs 0.25, and a second in 100 costs 0.002.
const (
	mib      = 1 << 20
	noCredit = avp.ResultCreditLimitReached
)

// A tab is a charging session as its client knows it.
type tab struct {
	call
	subscriber string
	number     uint32
}

type ccrOption = func(*ro.CCR)

func (a *af) tab(subscriber string) *tab {
	return &tab{call: call{exchange{af: a}, a.build.NewSession()}, subscriber: subscriber}
}

func (s *tab) request(kind avp.CCRequestType, options ...ccrOption) *ro.CCR {
	ccr := s.af.build.CCR(s.id, s.subscriber, kind, s.number)
	for _, apply := range options {
		apply(ccr)
	}
	s.number++
	return ccr
}

func (s *tab) open(options ...ccrOption) exchange {
	return s.af.send(s.request(avp.CCRequestTypeInitial, options...))
}

func (s *tab) update(options ...ccrOption) exchange {
	return s.af.send(s.request(avp.CCRequestTypeUpdate, options...))
}

func (s *tab) close(options ...ccrOption) exchange {
	return s.af.send(s.request(avp.CCRequestTypeTermination, options...))
}

func (s *tab) event(action avp.RequestedAction, options ...ccrOption) exchange {
	return s.af.send(s.request(avp.CCRequestTypeEvent, append(options, func(ccr *ro.CCR) { ccr.RequestedAction = diameter.Some(action) })...))
}

func (s *tab) hearsRAR() { s.hears(ro.CommandRA, avp.KeyAuthApplicationID, uint32(ro.Application)) }
func (s *tab) hearsASR() { s.hears(ro.CommandAS, avp.KeyAuthApplicationID, uint32(ro.Application)) }

func service(m avp.MultipleServicesCreditControl) ccrOption {
	return func(ccr *ro.CCR) { ccr.MultipleServicesCreditControl = append(ccr.MultipleServicesCreditControl, m) }
}

// octets, seconds and events ask and report. Zero leaves either out.
func octets(group uint32, asked, used uint64) ccrOption {
	return service(sim.Octets(group, asked, used))
}

func seconds(asked, used uint32) ccrOption {
	return counted(100, asked > 0, avp.RequestedServiceUnit{CCTime: diameter.Some(asked)}, used > 0, avp.UsedServiceUnit{CCTime: diameter.Some(used)})
}

func events(asked, used uint64) ccrOption {
	return counted(2, asked > 0, avp.RequestedServiceUnit{CCServiceSpecificUnits: diameter.Some(asked)},
		used > 0, avp.UsedServiceUnit{CCServiceSpecificUnits: diameter.Some(used)})
}

func counted(group uint32, asks bool, asked avp.RequestedServiceUnit, reports bool, used avp.UsedServiceUnit) ccrOption {
	m := avp.MultipleServicesCreditControl{RatingGroup: diameter.Some(group), RequestedServiceUnit: diameter.Optional[avp.RequestedServiceUnit]{Value: asked, Present: asks}}
	if reports {
		m.UsedServiceUnit = []avp.UsedServiceUnit{used}
	}
	return service(m)
}

// singleService moves the one group's members to command level.
func singleService(ccr *ro.CCR) {
	m := ccr.MultipleServicesCreditControl[0]
	ccr.RequestedServiceUnit, ccr.UsedServiceUnit, ccr.MultipleServicesCreditControl = m.RequestedServiceUnit, m.UsedServiceUnit, nil
}

func identified(kind avp.SubscriptionIDType, value string) ccrOption {
	return func(ccr *ro.CCR) {
		ccr.SubscriptionID = append(ccr.SubscriptionID, avp.SubscriptionID{SubscriptionIDType: kind, SubscriptionIDData: value})
	}
}

func calling(address string) ccrOption {
	return func(ccr *ro.CCR) {
		called := diameter.NewGroup(wiretest.Text(avp.KeyCalledPartyAddress, address))
		ccr.ServiceInformation = diameter.Some(diameter.NewGroup(wiretest.Text(avp.KeyIMSInformation, string(called))))
	}
}

func (e exchange) cca() (cca ro.CCA) {
	e.af.lab.t.Helper()
	if err := cca.Decode(e.answer, dict.Standard()); err != nil {
		e.af.lab.t.Fatalf("%v:\n%s", err, dict.Standard().Format(e.answer))
	}
	return cca
}

// wantServices requires success, and each group as "RATING-GROUP RESULT [UNITS] [FINAL-UNIT-ACTION]".
func (e exchange) wantServices(want ...string) exchange {
	e.af.lab.t.Helper()
	var got []string
	for _, m := range e.cca().MultipleServicesCreditControl {
		text := fmt.Sprint(m.RatingGroup.Value, " ", m.ResultCode.Value)
		if g := m.GrantedServiceUnit.Value; m.GrantedServiceUnit.Present {
			text += fmt.Sprint(" ", g.CCTotalOctets.Value+uint64(g.CCTime.Value)+g.CCServiceSpecificUnits.Value)
		}
		if m.FinalUnitIndication.Present {
			text += " " + m.FinalUnitIndication.Value.FinalUnitAction.String()
		}
		got = append(got, text)
	}
	if avp.ResultOf(e.answer) != success || !slices.Equal(got, want) {
		e.af.lab.t.Fatalf("want %q, got\n%s", want, dict.Standard().Format(e.answer))
	}
	return e
}

// wantLines requires the answer, as text, to have each of the lines.
func (e exchange) wantLines(lines ...string) exchange {
	e.af.lab.t.Helper()
	wantLines(e.af.lab.t, e.answer, lines...)
	return e
}

func (l *lab) account(name string) ocs.AccountStatus {
	l.t.Helper()
	account, err := l.API.Account(l.t.Context(), name)
	must(l.t, err)
	return account
}

// wantMoney also requires the statement to add up to the balance.
func (l *lab) wantMoney(name, balance, reserved string) {
	l.t.Helper()
	var sum ledger.Amount
	for _, line := range l.statement(name) {
		sum += line.Amount
	}
	if a := l.account(name); a.Balance.String() != balance || a.Reserved.String() != reserved || sum != a.Balance {
		l.t.Fatalf("the account is %+v and its statement adds up to %v; want %s with %s reserved", a, sum, balance, reserved)
	}
}

func (l *lab) statement(name string) (lines []ocs.Line) {
	l.t.Helper()
	var text strings.Builder
	must(l.t, l.API.Statement(l.t.Context(), &text, name, "jsonl", time.Time{}))
	for row := range strings.Lines(text.String()) {
		lines = append(lines, ocs.Line{})
		must(l.t, json.Unmarshal([]byte(row), &lines[len(lines)-1]))
	}
	return lines
}

func (l *lab) topUp(name, id, amount string) {
	l.t.Helper()
	l.wantOutput("balance", "account", "topup", name, amount, "--id", id)
}
