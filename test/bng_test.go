package test

import (
	"fmt"
	"net/netip"
	"slices"
	"strings"
	"testing"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/diameter/gx"
	"github.com/tollgate/tollgate/internal/login"
	"github.com/tollgate/tollgate/internal/wiretest"
)

// A line is a subscriber's session as a scripted router knows it.
type line struct {
	call
	number uint32
}

type gxOption = func(*gx.CCR)

func (a *af) line() *line { return &line{call: call{exchange{af: a}, a.build.NewSession()}} }

// login sends CCR-I. An empty name or address is left out.
func (a *af) login(subscriber, address string, options ...gxOption) *line {
	a.lab.t.Helper()
	l := a.line()
	l.exchange = l.ccr(avp.CCRequestTypeInitial, append(options, func(ccr *gx.CCR) {
		ccr.UserName = diameter.Optional[string]{Value: subscriber, Present: subscriber != ""}
		if address != "" {
			addressed(address)(ccr)
		}
	})...)
	return l
}

func (l *line) ccr(kind avp.CCRequestType, options ...gxOption) exchange {
	l.af.lab.t.Helper()
	ccr := &gx.CCR{
		SessionID: l.id, AuthApplicationID: diameter.Some(uint32(gx.Application)), OriginHost: l.af.Host, OriginRealm: realm, DestinationRealm: realm,
		CCRequestType: kind, CCRequestNumber: l.number,
	}
	for _, apply := range options {
		apply(ccr)
	}
	l.number++
	return l.af.send(ccr)
}

func (l *line) update(options ...gxOption) exchange {
	return l.ccr(avp.CCRequestTypeUpdate, options...)
}

func (l *line) logout(options ...gxOption) exchange {
	return l.ccr(avp.CCRequestTypeTermination, options...)
}

func (l *line) in() *line {
	l.af.lab.t.Helper()
	l.want(success)
	return l
}

func addressed(address string) gxOption {
	return func(ccr *gx.CCR) {
		if prefix, err := netip.ParsePrefix(address); err == nil {
			ccr.FramedIPv6Prefix = append(ccr.FramedIPv6Prefix, prefix)
		} else {
			ccr.FramedIPAddress = diameter.Some(netip.MustParseAddr(address))
		}
	}
}

func onPort(port string) gxOption { return func(ccr *gx.CCR) { ccr.NASPortID = diameter.Some(port) } }

func carrying(avps ...diameter.AVP) gxOption {
	return func(ccr *gx.CCR) { ccr.Extra = append(ccr.Extra, avps...) }
}

func used(octets uint64) gxOption {
	return func(ccr *gx.CCR) {
		ccr.UsageMonitoringInformation = []avp.UsageMonitoringInformation{{
			MonitoringKey: diameter.Some("session"), UsedServiceUnit: []avp.UsedServiceUnit{{CCInputOctets: diameter.Some[uint64](1), CCOutputOctets: diameter.Some(octets - 1)}},
		}}
	}
}

func ruleReport(name string, status, failure uint32) diameter.AVP {
	members := []diameter.AVP{wiretest.Text(avp.KeyChargingRuleName, name), wiretest.Uint32(avp.KeyPCCRuleStatus, status)}
	if failure != 0 {
		members = append(members, wiretest.Uint32(avp.KeyRuleFailureCode, failure))
	}
	return grouped(avp.KeyChargingRuleReport, members...)
}

func grouped(key diameter.Key, members ...diameter.AVP) diameter.AVP {
	return wiretest.Text(key, string(diameter.NewGroup(members...)))
}

// changes lists a message's rules or policies as "-removed +installed".
func changes(m diameter.Message) string {
	var list []string
	for a := range m.Body.All() {
		sign := map[diameter.Key]string{avp.KeyChargingRuleRemove: "-", avp.KeyChargingRuleInstall: "+", juniper(2027): "-", juniper(2020): "+"}[a.Key]
		for member := range diameter.Group(a.Data).All() {
			switch {
			case sign == "":
			case member.Key == avp.KeyChargingRuleName, member.Key == juniper(2021):
				list = append(list, sign+member.Data)
			case member.Key == avp.KeyChargingRuleDefinition:
				list = append(list, sign+avp.Text(diameter.Group(member.Data), avp.KeyChargingRuleName))
			}
		}
	}
	return strings.Join(list, " ")
}

func (e exchange) wantChanges(want string) exchange {
	e.af.lab.t.Helper()
	if changes(e.answer) != want {
		e.af.lab.t.Fatalf("want %q, got\n%s", want, dict.Standard().Format(e.answer))
	}
	return e
}

// A push is a request of the server's that awaits its answer.
type push struct {
	af *af
	diameter.Message
}

// next is the server's next request to this peer, which must have the command.
func (a *af) next(command diameter.Command) push {
	a.lab.t.Helper()
	if len(a.heard) == 0 {
		a.heard = append(a.heard, a.Next())
	}
	m := a.heard[0]
	if a.heard = a.heard[1:]; !m.IsRequest() || m.Command != command || avp.Text(m.Body, avp.KeyDestinationHost) != a.Host {
		a.lab.t.Fatalf("want request %d, got\n%s", command, dict.Standard().Format(m))
	}
	return push{a, m}
}

func (l *line) pushed(want string) push { return l.gets(gx.CommandRA, want) }

func (l *line) gets(command diameter.Command, want string) push {
	l.af.lab.t.Helper()
	p := l.af.next(command)
	if avp.Text(p.Body, avp.KeySessionID) != l.id || changes(p.Message) != want {
		l.af.lab.t.Fatalf("want %q for %s, got\n%s", want, l.id, dict.Standard().Format(p.Message))
	}
	return p
}

func (p push) with(lines ...string) push {
	p.af.lab.t.Helper()
	wantLines(p.af.lab.t, p.Message, lines...)
	return p
}

func (p push) answer(result diameter.Result, more ...diameter.AVP) {
	p.af.lab.t.Helper()
	p.af.Reply(p.Message, result, more...)
}

func (p push) accept() { p.answer(success) }

func summary(l login.Login) string {
	var rules []string
	for _, r := range l.Rules {
		rules = append(rules, r.Name+":"+r.Status)
	}
	slices.Sort(rules)
	return strings.Join(append([]string{l.State}, rules...), " ")
}

// shows waits for the operator to see the state and the rules, or "gone".
func (l *line) shows(want string) {
	t, got := l.af.lab.t, ""
	t.Helper()
	defer func() {
		if t.Helper(); got != want {
			t.Errorf("it shows %q", got)
		}
	}()
	wiretest.Eventually(t, fmt.Sprintf("%s to show %q", l.id, want), func() bool {
		view, err := l.af.lab.API.Login(t.Context(), l.id)
		if got = summary(view); err != nil && strings.Contains(err.Error(), "is not known") {
			got = "gone"
		}
		return got == want
	})
}

// policyLab has more services and plans than the lab's own.
func policyLab(t testing.TB, replacements ...string) *lab {
	t.Helper()
	l := newLab(t, replacements...)
	l.apply(`services:
  - {name: tv}
  - {name: portal}
  - {name: slow}
  - {name: turbo, replaces: internet, template: shaped, parameters: {down: 100M, up: 20M}}
plans:
  - {name: plus, line: {up: 1Mbit/s, down: 20Mbit/s}, services: [internet, tv]}
  - {name: capped, services: internet, caps: [{name: month, octets: 100000000, renew: monthly, services: slow}]}`)
	return l
}

// impatient shortens the server's waits for routers.
func impatient() []string { return withSection("policy: {answer_timeout: 200ms}") }
