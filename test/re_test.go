package test

import (
	"fmt"
	"net/netip"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/re"
	"github.com/tollgate/tollgate/internal/sim"
	"github.com/tollgate/tollgate/internal/wiretest"
)

const (
	toAlice              = "permit out 17 from 192.0.2.9 5000 to 127.0.0.2 4000"
	fromAlice            = "permit in 17 from 127.0.0.2 4000 to 192.0.2.9 5000"
	notCommitted         = avp.ResultCommitFailure
	noResources          = avp.AbortCauseInsufficientBearerResources
	alicesLine, bobsLine = "ge-1/0/0.101", "ge-1/0/0.102"
)

// rules lists the filters that the RCEF has, in order.
func (l *lab) rules() (filters []string) {
	l.t.Helper()
	for rule, err := range l.back().API.Rules(l.t.Context(), "") {
		must(l.t, err)
		filters = append(filters, rule.Filters...)
	}
	slices.Sort(filters)
	return filters
}

func (l *lab) wantRules(filters ...string) {
	l.t.Helper()
	if got := l.rules(); !slices.Equal(got, filters) {
		l.t.Fatalf("the RCEF has %q; want %q", got, filters)
	}
}

func (l *lab) awaitRules(filters ...string) {
	l.t.Helper()
	wiretest.Eventually(l.t, fmt.Sprintf("the rules %q", filters), func() bool { return slices.Equal(l.rules(), filters) })
}

// enforced runs a scenario with the RCEF in the one process, and on three.
func enforced(t *testing.T, rcefSection string, scenario func(*testing.T, *lab)) {
	t.Parallel()
	t.Run("one process", func(t *testing.T) {
		l := newLab(t, withSection(rcefSection)...)
		l.apply("links: [{name: bng-1, rcef: local}]")
		scenario(t, l)
		l.awaitAgreement()
	})
	t.Run("three", func(t *testing.T) { scenario(t, newSplit(t, rcefSection)) })
}

func TestCommitInstallsTheRules(t *testing.T) {
	enforced(t, dryRCEF, func(_ *testing.T, l *lab) {
		const rtcp = "permit in 17 from 127.0.0.2 to 192.0.2.9 5001"
		call := l.af("pcscf").reserve("alice", audio(80*kbit, status(avp.FlowStatusDisabled), filters(toAlice, fromAlice),
			flow(avp.MediaSubComponent{FlowNumber: 2, FlowUsage: diameter.Some(avp.FlowUsageRTCP), FlowDescription: []string{"permit in 17 from any to 192.0.2.9 5001"}}))).want(success)
		l.wantRules()
		call.modify(component(1, status(avp.FlowStatusEnabled))).want(success)
		l.wantRules(fromAlice, rtcp, toAlice)
		l.back().awaitLog("limit rate over 10000 bytes/second")
		call.modify(component(1, status(avp.FlowStatusEnabledDownlink))).want(success)
		l.wantRules(rtcp, toAlice)
		l.crash()
		call.af.reconnect()
		l.back().wantOutput("80kbit/s", "rules", "--line", alicesLine)

		l.apply("links: [{name: bng-1, rcef: null}]")
		l.awaitRules()
		l.apply(fmt.Sprintf("links: [{name: dslam-1, rcef: %s}]", map[bool]string{true: "local", false: rcefHost}[l.rcef == nil]))
		l.awaitRules(rtcp, toAlice)
		call.end().want(success)
		l.wantRules()
	})
}

func TestRCEFFailureAtAndAfterSetUp(t *testing.T) {
	enforced(t, "rcef: {mode: router, access: 'sub*', dry_run: true, max_rules: 3}", func(t *testing.T, l *lab) {
		pcscf := l.af("pcscf")
		second := describing(sim.Media(2, avp.MediaTypeVideo, 50*kbit), []mediaOption{filters("permit out 17 from any to 127.0.0.2 4002", "permit in 17 from any to 192.0.2.9 5002")})
		call := pcscf.reserve("alice", audio(80*kbit, filters(toAlice, fromAlice))).want(success)
		call.modify(second).want(notCommitted, "rcef.max_rules is 3")
		pcscf.reserve("alice", second).want(notCommitted)
		twoPhase := pcscf.reserve("alice", second, component(3, func(m *avp.MediaComponentDescription) { m.MediaType = diameter.Some(avp.MediaTypeControl) }), eachComponent(status(avp.FlowStatusDisabled))).want(success)
		l.wantReserved(130 * kbit)
		twoPhase.modify(component(2, status(avp.FlowStatusEnabled))).want(notCommitted)
		l.wantReserved(80 * kbit)
		twoPhase.end().want(success)
		l.wantRules(fromAlice, toAlice)

		// It comes back with less room.
		rcef := l.back()
		rcef.Kill()
		writeFile(t, filepath.Dir(rcef.config), "tollgate.yaml", strings.Replace(readFile(t, rcef.config), "max_rules: 3", "max_rules: 1", 1))
		if rcef.startProcess(); l.rcef == nil {
			pcscf.reconnect()
		}
		call.hearsASR(noResources)
		l.wantReserved(0)
		l.awaitRules()
	})
}

func TestCallsOutliveASilentRCEF(t *testing.T) {
	t.Parallel()
	l := newSplit(t, dryRCEF)
	pcscf := l.af("pcscf")
	held, ended := pcscf.reserve("alice", audio(kbit, filters(toAlice, fromAlice))).want(success), pcscf.reserve("bob", audio(kbit, filters("permit out 17 from any to 127.0.0.3 9"))).want(success)
	l.rcef.Kill()
	pcscf.reserve("alice", audio(kbit, filters(toAlice))).want(notCommitted, rcefHost)
	held.modify(lifetime(600)).want(success)
	held.modify(component(1, status(avp.FlowStatusEnabledUplink))).want(success)
	ended.end().want(success)
	l.wantOutput("yet to confirm", "audit")
	l.rcef.startProcess()
	l.awaitRules(fromAlice)
}

// A scriptedRCEF is another vendor's.
type scriptedRCEF struct{ *af }

func newScriptedRCEF(t *testing.T, replacements ...string) scriptedRCEF {
	l := newLab(t, replacements...)
	l.apply("links: [{name: dslam-1, rcef: " + rcefHost + "}]\ntransport_classes: [{class: 1, dscp: 46}]")
	return scriptedRCEF{l.af("rcef")}
}

func (r scriptedRCEF) pir(kind string, number int, lines ...string) push {
	r.lab.t.Helper()
	return r.next(re.CommandPI).with(append(lines, "PI-Request-Type "+kind, fmt.Sprint("PI-Request-Number ", number))...)
}

func (r scriptedRCEF) ccr(session string, kind avp.CCRequestType, number uint32, change func(*re.CCR)) exchange {
	r.lab.t.Helper()
	ccr := &re.CCR{
		SessionID: session, AuthApplicationID: uint32(re.Application), OriginHost: r.Host, OriginRealm: realm, DestinationRealm: realm,
		ServiceContextID: "any", CCRequestType: kind, CCRequestNumber: number,
	}
	if change != nil {
		change(ccr)
	}
	return r.send(ccr)
}

func inactive(name string) []avp.PolicyRuleReport {
	return []avp.PolicyRuleReport{{PolicyRuleName: []string{name}, PolicyRuleStatus: diameter.Some(avp.PolicyRuleStatusInactive), RuleFailureCode: diameter.Some(avp.RuleFailureCodeResourcesLimitation)}}
}

func TestPushToAnotherVendorsRCEF(t *testing.T) { pushToScript(t) }

func pushToScript(t *testing.T) []diameter.Message {
	r := newScriptedRCEF(t, withSection("racs: {answer_timeout: 20s}")...)
	k := site{lab: r.lab}.talk(r.lab.af("pcscf"), named("alice"))
	k.media.Direct = true
	k.post(subscribing(avp.SpecificActionIndicationOfReleaseOfBearer), audio(80*kbit, filters(toAlice)), describing(sim.Media(2, avp.MediaTypeVideo, 50*kbit), []mediaOption{filters(fromAlice)}), classes(1, 1))
	first := r.pir("INITIAL", 0, `User-Name "alice"`, `Logical-Access-ID "ge-1/0/0.101"`, "Framed-IP-Address 127.0.0.2", `Policy-Rule-Name "flow-1-1-down"`,
		`Flow-Description "`+toAlice+`"`, "Flow-Status ENABLED-DOWNLINK", "Max-Requested-Bandwidth-DL 80000", "Max-Requested-Bandwidth-UL 50000", "ToS-Traffic-Class 0xb8fc")
	r.lab.wantReserved(130 * kbit)
	first.accept()
	k.af.WantAnswer(success)

	t.Log("after the RCEF's restart, what it lacks is sent again and what it should not have is removed")
	r.reconnect()
	r.pir("QUERY", 1).answer(success, wiretest.Text(avp.KeyPolicyRuleName, "flow-2-1-up"), wiretest.Text(avp.KeyPolicyRuleName, "stale"))
	r.pir("UPDATE", 2, `Policy-Rule-Name "stale"`, `Policy-Rule-Name "flow-1-1-down"`).accept()
	sent := r.Received

	t.Log("after the RACF's, a change that was under way is taken back")
	k.post(audio(100 * kbit))
	r.pir("UPDATE", 3, "Max-Requested-Bandwidth-DL 100000")
	r.lab.crash()
	r.reconnect()
	k.af.reconnect()
	query := r.next(re.CommandPI).with("PI-Request-Type QUERY")
	query.answer(avp.ResultUnableToComply)
	r.next(re.CommandPI).with("PI-Request-Type UPDATE", "Max-Requested-Bandwidth-DL 80000").accept()

	t.Log("a later failure reaches the AF")
	report := func(ccr *re.CCR) { ccr.PolicyRuleReport = inactive("flow-2-1-up") }
	scriptedRCEF{r.lab.af("stranger")}.ccr(first.session(), avp.CCRequestTypeUpdate, 0, report).want(avp.ResultAuthorizationRejected)
	r.ccr(first.session(), avp.CCRequestTypeUpdate, 0, report).want(success)
	k.hearsRAR(avp.SpecificActionIndicationOfReleaseOfBearer)
	r.lab.wantReserved(80 * kbit)
	r.next(re.CommandPI).with("PI-Request-Type UPDATE", `Policy-Rule-Name "flow-2-1-up"`).accept()
	r.ccr(first.session(), avp.CCRequestTypeTermination, 1, nil).want(success)
	k.hearsASR(noResources)
	r.next(re.CommandPI).with("PI-Request-Type TERMINATION").accept()
	r.lab.wantReserved(0)
	return append(sent, r.Received...)
}

func TestTheRCEFServesAnotherRACF(t *testing.T) { rcefAgainstScript(t) }

func rcefAgainstScript(t *testing.T) []diameter.Message {
	l := newLab(t, withSection(dryRCEF)...)
	racf := l.af("racf")
	pir := func(a *af, kind avp.PIRequestType, number uint32, install ...avp.PolicyRuleDefinition) exchange {
		return a.send(&re.PIR{
			SessionID: "one", AuthApplicationID: uint32(re.Application), OriginHost: a.Host, OriginRealm: realm, DestinationRealm: realm, DestinationHost: "server." + realm,
			PIRequestType: kind, PIRequestNumber: number, PolicyRuleInstall: []avp.PolicyRuleInstall{{PolicyRuleDefinition: install}},
		})
	}
	rule := func(name, filter string) avp.PolicyRuleDefinition {
		return avp.PolicyRuleDefinition{PolicyRuleName: name, FlowDescription: []string{filter}}
	}
	pir(racf, avp.PIRequestTypeUpdate, 1).want(avp.ResultUnknownSessionID)
	opening := pir(racf, avp.PIRequestTypeInitial, 0, rule("a", toAlice)).want(success)
	pir(racf, avp.PIRequestTypeUpdate, 1, rule("a", fromAlice)).want(success)
	opening.repeat().want(success)
	pir(racf, avp.PIRequestTypeUpdate, 2, rule("b", toAlice), rule("c", "permit out 17 from any to any 1-999")).want(avp.ResultPolicyActivationFailure, "pairs of ports").
		wantLines(`Policy-Rule-Name "c"`, "Policy-Rule-Status INACTIVE")
	pir(racf, avp.PIRequestTypeUpdate, 3, rule("tv", "permit out ip from any to 239.1.1.1")).want(avp.ResultUnknownTransportResource, "rcef.lines")
	pir(l.af("stranger"), avp.PIRequestTypeTermination, 4).want(avp.ResultAuthorizationRejected)
	pir(racf, avp.PIRequestTypeQuery, 4).want(success).wantLines(`Policy-Rule-Name "a"`)
	l.wantRules(fromAlice)
	pir(racf, avp.PIRequestTypeTermination, 5).want(success)
	opening.repeat().want(avp.ResultUnknownSessionID)
	l.wantRules()
	return racf.Received
}

func TestTheRCEFReportsLostRulesInItsServiceContext(t *testing.T) {
	l := newLab(t, withSection("rcef: {mode: router, access: 'sub*', dry_run: true, max_rules: 2, service_context: re@example.test}")...)
	racf := l.af("racf")
	racf.send(&re.PIR{
		SessionID: "one", AuthApplicationID: uint32(re.Application), OriginHost: racf.Host, OriginRealm: realm, DestinationRealm: realm, DestinationHost: "server." + realm,
		PIRequestType: avp.PIRequestTypeInitial, PolicyRuleInstall: []avp.PolicyRuleInstall{{PolicyRuleDefinition: []avp.PolicyRuleDefinition{
			{PolicyRuleName: "a", FlowDescription: []string{toAlice}}, {PolicyRuleName: "b", FlowDescription: []string{fromAlice}},
		}}},
	}).want(success)
	writeFile(t, filepath.Dir(l.config), "tollgate.yaml", strings.Replace(readFile(t, l.config), "max_rules: 2", "max_rules: 1", 1))
	l.crash()
	racf.reconnect()
	racf.next(re.CommandCC).with(`Service-Context-Id "re@example.test"`, `Policy-Rule-Name "a"`, `Policy-Rule-Name "b"`, "Policy-Rule-Status INACTIVE").accept()
}

func TestAnAFGivesAndPullsNoRules(t *testing.T) {
	l := newLab(t, append(withSection(dryRCEF), withPeers("{host: pcscf.example.test, from: 127.0.0.1, role: af}")...)...)
	a := l.af("pcscf")
	a.send(&re.PIR{
		SessionID: "all", AuthApplicationID: uint32(re.Application), OriginHost: a.Host, OriginRealm: realm, DestinationRealm: realm, DestinationHost: "server." + realm,
		PIRequestType:     avp.PIRequestTypeInitial,
		PolicyRuleInstall: []avp.PolicyRuleInstall{{PolicyRuleDefinition: []avp.PolicyRuleDefinition{{PolicyRuleName: "a", FlowDescription: []string{"permit in ip from any to any"}}}}},
	}).want(avp.ResultAuthorizationRejected, "role racf")
	scriptedRCEF{a}.ccr("pull", avp.CCRequestTypeInitial, 0, nil).want(avp.ResultAuthorizationRejected, "role rcef")
	l.wantRules()
}

func TestOddPrefixesLeaveRoomForOrdinaryCalls(t *testing.T) {
	l := newLab(t, withSection(dryRCEF)...)
	l.apply("links: [{name: bng-1, rcef: local}]")
	pcscf, refused := l.af("pcscf"), 0
	for bits := range 31 {
		for _, protocol := range []string{"6", "ip"} {
			far := netip.PrefixFrom(netip.MustParseAddr("192.0.2.9"), bits+1).Masked()
			odd := pcscf.reserve("alice", audio(kbit, filters(fmt.Sprintf("permit out %s from %v to 127.0.0.2", protocol, far), fmt.Sprintf("permit in %s from 127.0.0.2 to %v", protocol, far))))
			if avp.ResultOf(odd.answer) != success {
				odd.want(notCommitted, "shapes already")
				refused++
			}
		}
	}
	if pcscf.reserve("alice", audio(kbit, filters(toAlice))).want(success); refused == 0 {
		t.Error("nothing bounds the shapes")
	}
}

func TestCommitsDoNotQueueBehindASilentRCEF(t *testing.T) {
	t.Parallel()
	l := newScriptedRCEF(t).lab
	pcscf := l.af("pcscf")
	const calls = 600 // more than two windows
	for i := range calls {
		aar := pcscf.build.AAR(pcscf.build.NewSession())
		named("alice")(aar)
		audio(1, filters(fmt.Sprintf("permit out 17 from any to 127.0.0.2 %d", 1000+i)))(aar)
		pcscf.Send(pcscf.Number(aar).Bytes())
	}
	unsent := 0
	for range calls {
		if strings.Contains(avp.Text(pcscf.WantAnswer(notCommitted).Body, avp.KeyErrorMessage), "requests unanswered") {
			unsent++
		}
	}
	if l.wantReserved(0); unsent == 0 {
		t.Error("every commit waited for its turn")
	}
}
