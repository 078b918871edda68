package test

import (
	"net/netip"
	"testing"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/gx"
	"github.com/tollgate/tollgate/diameter/ro"
	"github.com/tollgate/tollgate/internal/wiretest"
)

// These follow the table in Juniper's "Messages Used by Diameter Applications",
// a test for each request and its answer. Juniper's numbers are spelt out, so
// that nothing of our dictionary is taken on trust.
const (
	jsrcID, ptspID, recoveryID diameter.ApplicationID = 16777244, 16777273, 16777296

	aa, accounting, abortSession, termination, resourceQuery, pushProfile diameter.Command = 265, 271, 274, 275, 277, 288
	sessionEvent, sessionDiscovery                                        diameter.Command = 8388628, 8388629

	multiRound, limited, gone, rejected, unable diameter.Result = 1001, 2002, 5002, 5003, 5012
)

func juniper(code uint32) diameter.Key { return diameter.NewKey(2636, code) }

func jText(code uint32, v string) diameter.AVP { return wiretest.Text(juniper(code), v) }
func jNumber(code, v uint32) diameter.AVP      { return wiretest.Uint32(juniper(code), v) }
func userName(name string) diameter.AVP        { return wiretest.Text(avp.KeyUserName, name) }
func activePolicy(name string) diameter.AVP    { return grouped(juniper(2020), jText(2021, name)) }
func framedAddress(address string) diameter.AVP {
	return wiretest.Text(avp.KeyFramedIPAddress, string(netip.MustParseAddr(address).AsSlice()))
}

func acctRecord(policy string, up, down uint64) diameter.AVP {
	return grouped(juniper(2053), jText(2021, policy),
		wiretest.Uint64(363, up), wiretest.Uint64(364, down))
}

type rawRequest struct {
	header diameter.Header
	avps   []diameter.AVP
}

func (r rawRequest) Header() diameter.Header        { return r.header }
func (r rawRequest) EncodeAVPs(e *diameter.Encoder) { e.AVPs(r.avps) }

func (l *line) raw(application diameter.ApplicationID, command diameter.Command, avps ...diameter.AVP) exchange {
	l.af.lab.t.Helper()
	return l.af.send(rawRequest{diameter.Header{Flags: diameter.FlagRequest | diameter.FlagProxiable, Command: command, Application: application}, append([]diameter.AVP{
		wiretest.Text(avp.KeySessionID, l.id), wiretest.Text(avp.KeyOriginHost, l.af.Host), wiretest.Text(avp.KeyOriginRealm, realm), wiretest.Text(avp.KeyDestinationRealm, realm),
	}, avps...)})
}

// An mx is a scripted router on JSRC or PTSP.
type mx struct {
	*af
	application diameter.ApplicationID
}

func onBothSAEDialects(t *testing.T, test func(*testing.T, *lab, mx), replacements ...string) {
	for name, application := range map[string]diameter.ApplicationID{"JSRC": jsrcID, "PTSP": ptspID} {
		t.Run(name, func(t *testing.T) {
			lab := policyLab(t, replacements...)
			test(t, lab, mx{lab.af("mx"), application})
		})
	}
}

func (m mx) aar(l *line, kind uint32, avps ...diameter.AVP) exchange {
	m.lab.t.Helper()
	return l.raw(m.application, aa, append(avps, jNumber(2050, kind))...)
}

// provisioned takes a subscriber through both rounds.
func (m mx) provisioned(name string, avps ...diameter.AVP) *line {
	m.lab.t.Helper()
	l := m.line()
	if l.exchange = m.aar(l, 2, append(avps, userName(name))...); avp.ResultOf(l.answer) != multiRound {
		l.want(multiRound)
	}
	m.aar(l, 2, jText(2038, "internet")).want(success).wantChanges("")
	return l
}

func (m mx) gets(l *line, command diameter.Command, want string) push {
	m.lab.t.Helper()
	p := l.gets(command, want)
	if p.Application != m.application {
		m.lab.t.Errorf("it came in application %d", p.Application)
	}
	return p
}

func TestAARForAddressAuthorization(t *testing.T) {
	lab := newLab(t)
	lab.apply(`pools: [{name: homes, first: 127.0.0.3, last: 127.0.0.5, hold: 1h}]
plans: [{name: home, pool: homes}]
subscribers: [{name: dave}]`)
	m := mx{lab.af("mx"), jsrcID}
	ask := func(name string) *line {
		l := m.line()
		l.exchange = m.aar(l, 1, userName(name))
		return l
	}
	ask("alice").in().wantLines("Framed-IP-Address 127.0.0.2")
	if _, has := ask("dave").in().answer.Body.Find(avp.KeyFramedIPAddress); has {
		t.Error("a subscriber with no pool got an address")
	}
	ask("mallory").want(unable, "no subscriber")
	first := ask("carol").in()
	first.wantLines("Framed-IP-Address 127.0.0.4").wantChanges("").repeat().wantLines("Framed-IP-Address 127.0.0.4")
	first.shows("address_only")
	lab.crash()
	m = mx{lab.af("mx-2"), jsrcID}
	second := ask("carol").in()
	second.wantLines("Framed-IP-Address 127.0.0.5")
	ask("carol").want(unable, "all 3 addresses of pool homes are taken")

	t.Log("the login may come under the same Session-Id, or another")
	m.aar(second, 2, userName("carol"), framedAddress("127.0.0.5")).wantChanges("+internet")
	third := m.provisioned("carol", framedAddress("127.0.0.4"))
	first.shows("gone")
	third.raw(jsrcID, termination).want(success)
	lab.apply("pools: [{name: homes, hold: 1s}]")
	unused := ask("carol").in()
	unused.wantLines("Framed-IP-Address 127.0.0.4")
	unused.shows("gone")
	ask("carol").wantLines("Framed-IP-Address 127.0.0.4")
}

func TestAARForProvisioning(t *testing.T) {
	onBothSAEDialects(t, func(_ *testing.T, lab *lab, m mx) {
		lab.apply("plans: [{name: home, services: [tv, turbo]}]\nsubscribers: [{name: dave}]")
		carol := m.line()
		first := m.aar(carol, 2, wiretest.Text(87, "ge-1/0/0.103"), framedAddress(carolsAddress))
		template := map[diameter.ApplicationID]string{jsrcID: "tv", ptspID: "__svc_rule__"}[m.application]
		for _, e := range []exchange{first, first.repeat()} {
			e.wantChanges("+tv +turbo").wantLines("Result-Code 1001", `Juniper-Template-Name "`+template+`"`, `Juniper-Template-Name "shaped"`,
				`Juniper-Substitution-Name "down"`, `Juniper-Substitution-Value "100M"`)
		}
		carol.shows("up turbo:sent tv:sent")
		m.aar(carol, 2, jText(2038, "tv"), jText(2035, "turbo")).want(success).wantChanges("")
		carol.shows("up turbo:failed tv:active")
		m.aar(m.line(), 2, userName("dave")).want(success)
		m.aar(m.line(), 2, userName("mallory")).want(unable, "no subscriber")
		m.aar(m.line(), 77, userName("alice")).want(unable, "juniper.numbers")

		prefix := jText(2200, "\x00\x40\x20\x01\x0d\xb8\x00\x00\x00\x01")
		m.aar(carol, 4, prefix).want(success)
		call := lab.af("pcscf").rx("2001:db8:0:1::1", kbit).want(success)
		m.aar(carol, 5, prefix).want(success)
		call.hearsASR(avp.AbortCauseBearerReleased)
	})
}

func TestPTSPSubscriberIsAnAddress(t *testing.T) {
	lab := newLab(t)
	m := mx{lab.af("mx"), ptspID}
	lab.af("bng").login("carol", carolsAddress).in()
	for address, name := range map[string]string{"127.0.0.2": "alice", carolsAddress: "carol"} {
		l := m.line()
		m.aar(l, 2, framedAddress(address)).wantChanges("+internet")
		m.aar(l, 2, framedAddress(address)).want(success)
		l.shows("up internet:active")
		lab.wantOutput(l.id, "logins", "--subscriber", name)
	}
}

func TestSRQFromTheRouterAndAARForSynchronization(t *testing.T) {
	onBothSAEDialects(t, func(_ *testing.T, lab *lab, m mx) {
		kept, lost, unknown, barred := m.provisioned("alice"), m.provisioned("bob"), m.line(), m.line()
		call := lab.af("sbc").reserve("bob", audio(kbit)).want(success)
		m.line().raw(m.application, resourceQuery, jNumber(2051, 1)).want(success).wantLines("Juniper-State-Id 1").repeat().wantLines("Juniper-State-Id 1")
		m.aar(kept, 3, userName("alice"), activePolicy("internet"), jNumber(2058, 1)).want(success)
		m.aar(barred, 3, userName("mallory"), jNumber(2058, 1)).want(success)
		m.gets(barred, abortSession, "").accept()
		m.aar(unknown, 3, userName("carol"), activePolicy("old"), jNumber(2058, 0), jNumber(2052, 3)).want(success)
		m.gets(unknown, pushProfile, "-old +internet").accept()
		lost.shows("up internet:active") // that was the end of an older cycle
		m.aar(unknown, 3, userName("carol"), activePolicy("internet"), jNumber(2058, 1), jNumber(2052, 3)).want(success)
		lost.shows("gone")
		call.hearsASR(avp.AbortCauseBearerReleased)
		kept.shows("up internet:active")

		m.line().raw(m.application, resourceQuery, jNumber(2051, 3)).want(success).wantLines("Juniper-State-Id 2")
		kept.shows("gone")
	})
}

func TestSRQFromTheSAE(t *testing.T) {
	onBothSAEDialects(t, func(_ *testing.T, lab *lab, m mx) {
		kept, lost := m.provisioned("alice"), m.provisioned("bob")
		lab.Kill()
		lab.start()
		m.reconnect()
		m.next(resourceQuery).with("Juniper-Synchronization-Type FULL", "Juniper-State-Id 1").accept()
		m.aar(kept, 3, userName("alice"), activePolicy("internet")).want(success)
		// With no word that the router has told all, nothing ends on a guess.
		m.gets(lost, accounting, "").answer(gone)
		lost.shows("gone")
		kept.shows("up internet:active")

		lab.wantOutput("being compared", "routers", "sync", m.Host)
		m.next(resourceQuery).answer(success, jNumber(2051, 3))
		kept.shows("gone")
	}, impatient()...)
}

// Each policy of a push has an outcome of its own.
func TestPPRAndPPA(t *testing.T) {
	onBothSAEDialects(t, func(_ *testing.T, lab *lab, m mx) {
		alice := m.provisioned("alice")
		lab.apply("plans: [{name: home, services: [tv, slow, portal]}]")
		m.gets(alice, pushProfile, "-internet +tv +slow").answer(unable, jText(2035, "internet"), jText(2038, "tv"), jText(2035, "slow"))
		m.gets(alice, pushProfile, "+portal").answer(success, jText(2038, "portal"))
		alice.shows("up internet:stuck portal:active slow:failed tv:active")
		lab.apply("services: [{name: tv, parameters: {streams: 2}}]")
		m.gets(alice, pushProfile, "-tv").accept()
		m.gets(alice, pushProfile, "+tv").with(`Juniper-Substitution-Value "2"`).accept()
	})
}

// A router may refuse to log a subscriber out.
func TestASRAndASA(t *testing.T) {
	onBothSAEDialects(t, func(_ *testing.T, lab *lab, m mx) {
		alice := m.provisioned("alice")
		lab.wantOutput("disconnecting", "logins", "disconnect", alice.id)
		m.gets(alice, abortSession, "").answer(unable)
		alice.shows("up internet:active")
		lab.wantOutput("the router answered 5012", "logins")
		lab.wantOutput("suspended", "subscriber", "suspend", "alice")
		m.gets(alice, abortSession, "").answer(unable)
		m.gets(alice, pushProfile, "-internet").accept()
		lab.wantOutput("disconnecting", "logins", "disconnect", alice.id)
		m.gets(alice, abortSession, "").accept()
		alice.raw(m.application, termination).want(success)
		alice.shows("gone")
	})
}

// The router reports by itself, and when it is asked.
func TestACRAndACA(t *testing.T) {
	onBothSAEDialects(t, func(_ *testing.T, lab *lab, m mx) {
		lab.apply("subscribers: [{name: alice, plan: capped}]")
		alice := m.provisioned("alice")
		alice.wantLines("Juniper-Acct-Collect COLLECT", "Acct-Interim-Interval 600")
		record := func(kind uint32, avps ...diameter.AVP) exchange {
			return alice.raw(m.application, accounting, append(avps, wiretest.Uint32(480, kind), wiretest.Uint32(485, 7))...).want(success)
		}
		start := record(2, acctRecord("internet", 0, 0)).wantLines("Accounting-Record-Type START", "Accounting-Record-Number 7")
		interim := record(3, acctRecord("internet", 1, 59_999_999))
		start.repeat()
		record(3, acctRecord("other", 0, 0))
		interim.repeat()
		lab.wantOutput(`"used": 60000000`, "subscriber", "alice", "--json")

		lab.wantOutput(alice.id, "logins", "refresh", alice.id)
		m.gets(alice, accounting, "").answer(success, acctRecord("internet", 1, 99_999_999))
		m.gets(alice, pushProfile, "-internet +slow").accept()
		alice.raw(m.application, termination).want(success)
		record(4, acctRecord("internet", 8, 99_999_999))
		lab.wantOutput(`"used": 100000007`, "subscriber", "alice", "--json")
		m.line().raw(m.application, accounting, acctRecord("internet", 1, 1)).want(gone)
	})
}

func TestSTRAndSTA(t *testing.T) {
	onBothSAEDialects(t, func(_ *testing.T, _ *lab, m mx) {
		alice := m.provisioned("alice")
		alice.raw(m.application, termination, wiretest.Uint32(295, 1)).want(success).repeat().want(success)
		alice.shows("gone")
		m.line().raw(m.application, termination).want(gone)
	})
}

// plus is what a Gx-Plus router adds to CCR-I: Juniper-Virtual-Router, an AVP
// that no dictionary has, one that is not what ours says, and nobody's Subscription-Id.
func plus(ccr *gx.CCR) {
	ccr.Extra = append(ccr.Extra, jText(2100, "default"), jText(2115, "?"), jText(2058, "?"), jText(2104, "?"))
	ccr.SubscriptionID = []avp.SubscriptionID{{SubscriptionIDType: 4, SubscriptionIDData: "reserved"}}
}

// Only 2001 and 5003 end a router's retries, so every refusal must be 5003.
func TestCCRIAndCCAI(t *testing.T) {
	lab := policyLab(t, withPeers("{host: known.example.test, from: [127.0.0.1], role: gx-plus}", "{host: wireline.example.test, from: [127.0.0.1], role: gx}")...)
	lab.apply(`plans: [{name: home, requires_credit: true, services: turbo}]
services: [{name: turbo, parameters: {down: 100M, 12000: filter-in}}]
subscribers: [{name: reserved}]`)
	bng := lab.af("mx")
	alice := bng.login("", "100.64.0.1", plus, onPort("ge-1/0/0.101")).in()
	alice.wantChanges("+shaped").wantLines(`Juniper-Substitution-Value "100M"`, `AVP 12000 of vendor 2636 "filter-in"`)
	for range 3 { // as often as Junos does
		if again := alice.repeat(); again.answer.Body != alice.answer.Body {
			t.Error("a retry got another answer")
		}
	}
	lab.wantOutput(`"logins": 1`, "subscriber", "alice", "--json")
	bng.login("carol", "", plus).want(rejected, "no credit")
	bng.login("mallory", "", plus).want(rejected, "no subscriber")
	lab.af("known").login("mallory", "").want(rejected)
	lab.af("wireline").login("mallory", "", plus).want(avp.ResultUserUnknown)
	lab.af("junos").login("mallory", "", carrying(jNumber(10001, 1))).want(avp.ResultUserUnknown)
	lab.af("junos-2").login("alice", "", carrying(jNumber(10010, 1), wiretest.Uint32(6, 2))).in().wantLines(`AVP 12000 of vendor 2636 "filter-in"`)
	lab.af("pgw").tab("alice").open(func(ccr *ro.CCR) { ccr.Extra = []diameter.AVP{jText(2115, "?")} }).want(success)
}

// A CCR-N is told from a CCR-I by AVP 2101.
func TestCCRNAndCCAN(t *testing.T) {
	bng := newLab(t).af("mx")
	local := carrying(jNumber(2101, 1))
	bng.login("bob", "", plus, local).in().wantChanges("+internet")
	bng.login("mallory", "", plus, local).want(rejected)
	alice := bng.login("alice", "", plus).in() // and that answer is lost
	for _, kind := range []avp.CCRequestType{avp.CCRequestTypeInitial, avp.CCRequestTypeUpdate} {
		alice.ccr(kind, plus, local, carrying(userName("alice"))).want(success).wantChanges("+internet")
	}
	alice.shows("up internet:sent")
}

// An update brings usage or the state of services, and its answer the next threshold and any changes.
func TestCCRUAndCCAU(t *testing.T) {
	lab := policyLab(t)
	lab.apply("subscribers: [{name: alice, plan: capped}]")
	alice := lab.af("mx").login("alice", "", plus).in()
	alice.update(carrying(ruleReport("internet", 0, 0))).want(success).wantChanges("")
	alice.shows("up internet:active")
	alice.update(used(97_000_000)).wantChanges("").wantLines("CC-Total-Octets 3000000")
	alice.update(used(3_000_000)).wantChanges("-internet +slow").wantLines("CC-Total-Octets 10000000")
	alice.update(carrying(ruleReport("internet", 1, 0), ruleReport("slow", 1, 1))).want(success)
	alice.shows("up slow:failed")
}

func TestLateReportDoesNotHideAService(t *testing.T) {
	lab := policyLab(t)
	alice := lab.af("mx").login("alice", "", plus).in()
	lab.apply("services: [{name: internet, parameters: {rate: 1M}}]")
	alice.pushed("-internet").accept()
	alice.pushed("+internet").accept()
	alice.update(carrying(ruleReport("internet", 1, 0))).want(success) // of the removal
	alice.shows("up internet:failed")
	lab.apply("plans: [{name: home, services: tv}]")
	alice.pushed("-internet +tv").accept()
}

// A router repeats a logout until it gets 2001.
func TestCCRTAndCCAT(t *testing.T) {
	lab := newLab(t)
	bng := lab.af("mx")
	alice := bng.login("alice", "", plus).in()
	alice.logout().want(success)
	alice.shows("gone")
	alice.repeat().want(rejected, "has ended")
	lab.crash()
	bng.reconnect()
	bng.line().logout().want(success)
	lab.af("never-seen").line().logout(plus).want(success)
}

func (a *af) event(kind, stateID uint32) exchange {
	a.lab.t.Helper()
	return a.line().raw(recoveryID, sessionEvent, jNumber(2103, kind), wiretest.Uint32(avp.KeyOriginStateID, stateID)).want(success)
}

func descriptor(l *line, more ...diameter.AVP) diameter.AVP {
	return grouped(juniper(2102), append(more, wiretest.Text(avp.KeySessionID, l.id))...)
}

// The rows are the causes that Juniper lists, and two more.
func TestJSERAndJSEA(t *testing.T) {
	const kept, dropped, discovered = "kept", "dropped", "discovered"
	for name, c := range map[string]struct {
		event, stateID uint32
		want           string
	}{
		"cold boot": {1, 8, dropped}, "warm boot": {2, 7, discovered}, "discovery request": {3, 7, discovered},
		"configuration change": {4, 8, discovered}, "no response": {4, 7, kept}, "error response": {4, 7, kept},
		"exhausted resources": {4, 9, discovered}, "watchdog": {5, 8, kept}, "unknown event": {99, 7, discovered},
	} {
		t.Run(name, func(t *testing.T) {
			lab := newLab(t)
			bng := lab.af("mx")
			alice := bng.login("alice", "", plus, carrying(wiretest.Uint32(avp.KeyOriginStateID, 7))).in()
			other := lab.af("other").login("bob", "", plus).in()
			// On Gx-Plus a higher Origin-State-Id ends nothing by itself.
			alice.update(carrying(wiretest.Uint32(avp.KeyOriginStateID, c.stateID))).want(success)
			event := bng.event(c.event, c.stateID)
			if routers, err := lab.API.Routers(t.Context()); err != nil || routers.Routers[0].Surveying != (c.want == discovered) {
				t.Errorf("%+v, %v", routers, err)
			}
			if c.want == dropped {
				alice.shows("gone")
				alice = bng.login("alice", "", plus).in()
				event.repeat().want(success)
			}
			alice.shows("up internet:sent")
			other.shows("up internet:sent")
		})
	}
}

// 2002 promises another page and 2001 is the last. Any other result concludes nothing.
func TestJSDRAndJSDA(t *testing.T) {
	lab := newLab(t)
	bng := lab.af("mx")
	kept, lost, unknown, terse := bng.login("alice", "", plus).in(), bng.login("bob", "", plus).in(), bng.line(), bng.line()
	call := lab.af("sbc").reserve("bob", audio(kbit)).want(success)
	for _, fail := range []func(push){
		func(p push) { p.answer(unable) }, func(p push) { p.answer(limited) },
		func(p push) { p.answer(success, grouped(juniper(2199), wiretest.Text(avp.KeySessionID, kept.id))) },
	} {
		bng.event(3, 1)
		fail(bng.next(sessionDiscovery))
		for range 2 {
			bng.next(gx.CommandRA).accept()
		}
		lab.wantOutput("asked for one by one", "routers")
	}

	bng.event(2, 1)
	first := bng.next(sessionDiscovery).with("Juniper-Discovery-Type BULK", "Juniper-Unsigned32-A 100")
	if first.Application != recoveryID {
		t.Errorf("it came in application %d", first.Application)
	}
	newer, left := bng.login("carol", "", plus).in(), bng.login("carol", "", plus).in()
	left.logout().want(success)
	first.answer(limited, descriptor(left, userName("carol")), descriptor(terse), descriptor(kept, ruleReport("internet", 0, 0)))
	bng.next(sessionDiscovery).with(`Juniper-String-A "`+kept.id+`"`).answer(success, descriptor(unknown, userName("carol"), jNumber(2101, 1)))
	for range 2 {
		if m := bng.Next(); m.Command == sessionDiscovery {
			push{bng, m}.with("Juniper-Discovery-Type DONE").accept()
		} else {
			push{bng, m}.with(`Session-Id "`+unknown.id+`"`, `Charging-Rule-Name "internet"`).accept()
		}
	}
	for l, want := range map[*line]string{kept: "up internet:active", unknown: "up internet:active", newer: "up internet:sent", lost: "gone", left: "gone", terse: "gone"} {
		l.shows(want)
	}
	call.hearsASR(avp.AbortCauseBearerReleased)
	lab.awaitLog("found=3 adopted=1 dropped=1 nameless=1")

	t.Log("a router that sends JSER as Gx gets JSDR as Gx")
	bng.line().raw(gx.Application, sessionEvent, jNumber(2103, 3)).want(success)
	if p := bng.next(sessionDiscovery); p.Application != gx.Application {
		t.Errorf("it came in application %d", p.Application)
	}
}

func TestDiscoveryNeitherLosesNorDoublesUsage(t *testing.T) {
	lab := policyLab(t)
	lab.apply("subscribers: [{name: alice, plan: capped}]")
	bng := lab.af("mx")
	kept, lost := bng.login("alice", "", plus).in(), bng.login("alice", "", plus).in()
	report := kept.update(used(10)).want(success)
	bng.event(2, 1)
	bng.next(sessionDiscovery).answer(success, descriptor(kept))
	bng.next(sessionDiscovery).accept()
	report.repeat().want(success)
	lost.logout(used(5)).want(success).repeat().want(success)
	kept.number = 0 // as a router may after a reboot
	kept.update(used(100)).want(success)
	lab.wantOutput(`"used": 115,`, "subscriber", "alice", "--json")
}

func TestTerseSynchronizationCutsNobodyOff(t *testing.T) {
	lab := newLab(t)
	lab.apply("subscribers: [{name: carol, circuit_id: line-7}]")
	m := mx{lab.af("mx"), jsrcID}
	carol := m.provisioned("00:00:5e:00:53:01", jText(2202, "line-7"))
	m.aar(carol, 3, userName("00:00:5e:00:53:01"), activePolicy("internet")).want(success)
	carol.shows("up internet:active")
}

func TestLostAnswersOnJSRC(t *testing.T) {
	lab := policyLab(t, withSection("policy: {answer_timeout: 1s}")...)
	m := mx{lab.af("mx"), jsrcID}
	alice := m.line()
	m.aar(alice, 2, userName("alice")).wantChanges("+internet")
	time.Sleep(600 * time.Millisecond) // a retry, unlike a report, takes a timeout to come
	m.aar(alice, 2, userName("alice")).wantChanges("+internet")
	m.aar(alice, 2, jText(2038, "internet")).want(success)

	t.Log("a name that is refused the second time may have been taken the first")
	lab.apply("plans: [{name: home, services: tv}]")
	m.gets(alice, pushProfile, "-internet +tv")
	m.gets(alice, pushProfile, "-internet +tv").answer(unable, jText(2035, "internet"), jText(2035, "tv"))
	m.gets(alice, pushProfile, "-tv").accept()
	m.gets(alice, pushProfile, "+tv").accept()
	alice.shows("up tv:active")
}

func TestTotalsStartAnew(t *testing.T) {
	lab := policyLab(t)
	lab.apply("subscribers: [{name: alice, plan: capped}]")
	alice := mx{lab.af("mx"), jsrcID}.provisioned("alice")
	const start, interim, stop = 2, 3, 4
	for _, r := range [][2]uint64{{interim, 500}, {start, 0}, {stop, 60}, {stop, 60}, {interim, 7}} {
		avps := []diameter.AVP{wiretest.Uint32(480, uint32(r[0])), jText(2021, "internet")}
		if r[1] > 0 {
			avps = append(avps, wiretest.Uint64(364, r[1]))
		}
		alice.raw(jsrcID, accounting, avps...).want(success)
	}
	lab.wantOutput(`"used": 567,`, "subscriber", "alice", "--json")
}

func TestJunipersNumbersCanBeCorrected(t *testing.T) {
	lab := policyLab(t, withSection(`juniper:
  policies_per_push: 1
  numbers: {Juniper-Policy-Failed: 2038, Juniper-Policy-Success: 2040, Juniper-Template-Name: 2099, Juniper-Request-Type.PROVISIONING: 9}`)...)
	m := mx{lab.af("mx"), jsrcID}
	alice := m.line()
	m.aar(alice, 2, userName("alice")).want(unable)
	m.aar(alice, 9, userName("alice")).wantLines("Juniper-Request-Type 9", `AVP 2099 of vendor 2636 "internet"`)
	m.aar(alice, 9, jText(2040, "internet"), jText(2035, "internet")).want(success)
	lab.apply("plans: [{name: home, services: [internet, tv, slow]}]")
	m.gets(alice, pushProfile, "+tv").with(`AVP 2099 of vendor 2636 "tv"`).answer(success, jText(2038, "tv"))
	m.gets(alice, pushProfile, "+slow").accept()
	alice.shows("up internet:active slow:active tv:failed")
}
