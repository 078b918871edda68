package test

import (
	"fmt"
	"io"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/gmb"
	"github.com/tollgate/tollgate/diameter/rf"
	"github.com/tollgate/tollgate/internal/bmsc"
	"github.com/tollgate/tollgate/internal/wiretest"
)

// A triggerRow is one of TS 32.273 tables 5.2.1.1 and 5.2.1.2. One with a key is run again with that switched off.
type triggerRow struct {
	name, key string
	// scene sets the stage, and returns the trigger.
	scene   func(m *mobile) func()
	on, off []string
}

// watching has alice in the running match, with 1000 octets sent. It returns her session and the registration.
func (m *mobile) watching() (context, registration string) {
	m.t.Helper()
	context, registration = m.g1.join(alicesIMSI), m.g1.register()
	m.startSession("match")
	m.sent("match", 1000)
	return context, registration
}

func (m *mobile) reading() {
	m.t.Helper()
	m.enrol("paper", alicesIMSI)
	m.startSession("paper")
	m.sent("paper", 1000)
}

// expiry has the CDF ask for one short interval. The trigger waits for either party's Interim, since one is always on.
func expiry(m *mobile) func() {
	m.cdf.answer(success, wiretest.Uint32(avp.KeyAcctInterimInterval, 2))
	m.watching()
	m.settle()
	m.cdf.answer(success, wiretest.Uint32(avp.KeyAcctInterimInterval, 0))
	before := len(m.cdf.messages())
	return func() { wiretest.Eventually(m.t, "an Interim", func() bool { return len(m.cdf.messages()) > before }) }
}

var subscriberRows = []triggerRow{
	{name: "Start at the authorization of a UE", on: []string{"START alice"},
		scene: func(m *mobile) func() { return func() { m.g1.open(alicesIMSI) } }},
	{name: "Start at the first start response of a broadcast", key: "broadcast_start", on: []string{"START alice"},
		scene: func(m *mobile) func() { m.enrol("paper", alicesIMSI); return func() { m.startSession("paper") } }},
	{name: "Interim at the activation of the UE context", key: "activation", on: []string{"INTERIM alice 0"},
		scene: func(m *mobile) func() { m.g1.open(alicesIMSI); return func() { m.g2.open(alicesIMSI) } }},
	{name: "Interim at the first start response", key: "session_start", on: []string{"INTERIM alice 0 QOS_CHANGE"},
		scene: func(m *mobile) func() {
			m.g1.join(alicesIMSI)
			m.g1.register()
			m.g2.register()
			return func() { m.startSession("match") }
		}},
	{name: "Interim at the first stop response", key: "session_stop", on: []string{"INTERIM alice 1000 QOS_CHANGE"},
		scene: func(m *mobile) func() { m.watching(); m.g2.register(); return func() { m.stopSession("match") } }},
	{name: "Interim when the interval expires", key: "interval", on: []string{"INTERIM alice 1000"}, scene: expiry},
	{name: "Interim at a modification of the UE context", key: "modification", on: []string{"INTERIM alice 1000 RAT_CHANGE"},
		scene: func(m *mobile) func() {
			context, _ := m.watching()
			return func() { m.g1.modify(context, toGERAN); m.g1.modify(context, toGERAN) }
		}},
	{name: "Stop at the leave indication", on: []string{"STOP alice 1000"},
		scene: func(m *mobile) func() { context, _ := m.watching(); return func() { m.g1.end(context) } }},
	{name: "Stop at the first stop response of a broadcast", key: "broadcast_stop", on: []string{"STOP alice 1000"},
		scene: func(m *mobile) func() { m.reading(); return func() { m.stopSession("paper") } }},
	{name: "Stop at the termination of the user service", key: "termination", on: []string{"STOP alice 1000"}, off: []string{"INTERIM alice 1000 QOS_CHANGE"},
		scene: func(m *mobile) func() { m.watching(); return func() { m.terminate("match") } }},
	{name: "Event for the user service", key: "event", on: []string{"EVENT alice", "EVENT alice"},
		scene: func(m *mobile) func() {
			m.reading()
			return func() {
				m.wantOutput("true", "mbms", "key", "paper", alicesIMSI, "--id", "k")
				m.wantOutput("true", "mbms", "key", "paper", alicesIMSI, "--id", "k")
				m.wantOutput("true", "mbms", "notify", "paper", alicesIMSI)
			}
		}},
}

var providerRows = []triggerRow{
	{name: "Start at the first start response", on: []string{"START stadium @1,2"},
		scene: func(m *mobile) func() { m.g1.register(); m.g2.register(); return func() { m.startSession("match") } }},
	{name: "Interim at a registration", key: "registration", on: []string{"INTERIM stadium 1000 SERVING_NODE_CHANGE @1,2"},
		scene: func(m *mobile) func() { m.watching(); return func() { m.g2.register() } }},
	{name: "Interim at a deregistration request", key: "registration", on: []string{"INTERIM stadium 1000 SERVING_NODE_CHANGE @2"},
		scene: func(m *mobile) func() {
			m.g2.register()
			_, registration := m.watching()
			return func() { m.g1.end(registration) }
		}},
	{name: "Interim at a deregistration response", key: "deregistration_response",
		on: []string{"INTERIM stadium 1000 SERVING_NODE_CHANGE @2", "STOP stadium 0 @"}, off: []string{"STOP stadium 1000 @"},
		scene: func(m *mobile) func() {
			m.g2.register()
			m.watching()
			return func() { m.deregisterInTurn(func() {}) }
		}},
	{name: "Interim when the interval expires", key: "interval", on: []string{"INTERIM stadium 1000 @1"}, scene: expiry},
	{name: "Stop at the first stop response", on: []string{"STOP stadium 1000 @2,1"},
		scene: func(m *mobile) func() { m.g2.register(); m.watching(); return func() { m.stopSession("match") } }},
}

// deregisterInTurn terminates the match, and has the second GGSN respond after the first.
func (m *mobile) deregisterInTurn(between func()) {
	m.t.Helper()
	m.awaitStarted("match", 2)
	m.g2.withhold()
	m.g2.take(0)
	ended := make(chan bool)
	go func() { _, ok := m.tollgate("mbms", "terminate", "match"); ended <- ok }()
	m.g2.take(1)
	wiretest.Eventually(m.t, "the first response", func() bool { return len(m.service("match").GGSNs) == 1 })
	between()
	if m.g2.release(m.g2.answering(success)); !<-ended {
		m.t.Fatal("the command failed")
	}
}

func (l *lab) service(name string) bmsc.Service {
	l.t.Helper()
	service, err := l.API.MBMSService(l.t.Context(), name)
	must(l.t, err)
	return service
}

func (l *lab) awaitStarted(name string, ggsns int) {
	l.t.Helper()
	wiretest.Eventually(l.t, fmt.Sprint(ggsns, " GGSNs to have the session"), func() bool {
		return len(slices.DeleteFunc(l.service(name).GGSNs, func(n bmsc.Node) bool { return !n.Started })) == ggsns
	})
}

func TestRfTriggers(t *testing.T) {
	t.Parallel()
	for party, rows := range map[string][]triggerRow{"subscriber": subscriberRows, "provider": providerRows} {
		for _, row := range rows {
			check := func(want []string, keys ...string) func(*testing.T) {
				return func(t *testing.T) {
					t.Parallel()
					m := newMobile(t, append(keys, toCDF)...)
					trigger := row.scene(m)
					m.acrs(0)
					trigger()
					got := slices.DeleteFunc(m.acrs(len(want)), func(acr string) bool { return strings.Contains(acr, "@") != (party == "provider") })
					if row.key == "interval" && len(got) < len(want) { // the other party's came first
						got = m.acrs(1)
					}
					wantSame(t, got, want)
				}
			}
			t.Run(party+"/"+row.name, check(row.on))
			if row.key != "" {
				t.Run(party+"/"+row.name+"/off", check(row.off, fmt.Sprintf("triggers: {%s: {%s: false}}", party, row.key)))
			}
		}
	}
}

func TestRfFlowsOfABroadcast(t *testing.T) {
	t.Parallel()
	m := newMobile(t, toCDF)
	t.Log("§5.2.2.1.4: nothing is reported of a registration before the session")
	const third = `mbms_services: [{name: paper, ggsns: [{host: ggsn1.example.test, address: 192.0.2.1, sgsns: [192.0.2.101]}, {host: ggsn2.example.test, address: 192.0.2.2}%s]}]`
	m.apply(fmt.Sprintf(third, ", {host: absent.example.test}"))
	m.apply(fmt.Sprintf(third, ""))

	t.Log("§5.2.2.1.2: the first start response is the trigger, and the second is none")
	m.g2.withhold()
	m.wantOutput("session: running", "mbms", "start", "paper", "--identity", "7", "--duration", "1h")
	m.wantACRs("START post @1,2")
	wantLines(t, m.cdf.messages()[0], "MBMS-Service-Type BROADCAST", "MBMS-User-Service-Type DOWNLOAD", "File-Repair-Supported YES", "MBMS-Session-Identity 0x07",
		"MBMS-Charged-Party CONTENT_PROVIDER")
	wantLines(t, m.g1.take(1)[0], "MBMS-StartStop-Indication START", "TMGI 0x00000200f110", "MBMS-Service-Type BROADCAST", "MBMS-Session-Duration 0x070800",
		"MBMS-Session-Identity 0x07", "Framed-IP-Address 239.1.2.4", "3GPP-SGSN-Address 0xc0000265")
	m.g2.take(1)
	m.g2.release(m.g2.answering(success))
	m.awaitStarted("paper", 2)
	m.wantACRs()

	t.Log("§5.2.2.1.1: the user service is charged by event, or by session")
	m.sent("paper", 100)
	m.enrol("paper", bobsIMSI)
	m.sent("paper", 20)
	m.wantOutput("true", "mbms", "key", "paper", alicesIMSI)
	m.wantACRs("START bob", "EVENT alice")

	t.Log("§5.2.2.1.4: a registration and a deregistration through O&M")
	g3 := m.gsn(3)
	m.apply(fmt.Sprintf(third, ", {host: ggsn3.example.test, address: 192.0.2.3}"))
	wantLines(t, g3.take(1)[0], "MBMS-StartStop-Indication START")
	m.apply(fmt.Sprintf(third, ""))
	wantLines(t, g3.take(1)[0], "MBMS-StartStop-Indication STOP")
	m.wantACRs("INTERIM post 120 SERVING_NODE_CHANGE @1,2,3", "INTERIM post 0 SERVING_NODE_CHANGE @1,2")

	t.Log("§5.2.2.1.3: the first stop response is the trigger")
	m.g1.withhold()
	m.sent("paper", 3)
	m.stopSession("paper")
	m.wantACRs("STOP post 3 @1,2", "STOP bob 23")
	m.g1.take(1)
	m.g1.release(m.g1.answering(success))
	m.awaitStarted("paper", 0)
	m.wantACRs()
	m.wantFailure("has no session", "mbms", "sent", "paper", "124")
}

func TestRfFlowsOfAMulticast(t *testing.T) {
	t.Parallel()
	m := newMobile(t, toCDF)
	t.Log("§5.2.2.2.4: UE activation")
	wantLines(t, m.g1.ask(m.g1.opening(alicesIMSI), success), "TMGI 0x00000100f110", `3GPP-IMSI "001010000000001"`)
	start := m.cdf.take(1)[0]
	wantLines(t, start, append(matchFields, "Accounting-Record-Type START", "Accounting-Record-Number 0", "Acct-Application-Id 3")...)
	wantMembers(t, start, avp.KeyOriginStateID, avp.KeyEventTimestamp)
	m.numbers[avp.Text(start.Body, avp.KeySessionID)] = 1
	alice := m.g1.open(alicesIMSI)
	m.g2.join(bobsIMSI)
	m.g1.register()
	m.g2.register()
	m.wantACRs("INTERIM alice 0", "START bob", "INTERIM bob 0")

	t.Log("§5.2.2.2.1: session start")
	m.g1.withhold()
	m.startSession("match")
	m.wantACRs("START stadium @1,2", "INTERIM alice 0 QOS_CHANGE", "INTERIM bob 0 QOS_CHANGE")
	m.g1.take(1)
	m.g1.release(m.g1.answering(success))
	m.awaitStarted("match", 2)
	m.sent("match", 500)

	t.Log("§5.2.2.2.2: session stop")
	m.stopSession("match")
	m.wantACRs("STOP stadium 500 @1,2", "INTERIM alice 500 QOS_CHANGE", "INTERIM bob 500 QOS_CHANGE")

	t.Log("§5.2.2.2.5: UE deactivation, after which a volume is not for it")
	m.startSession("match")
	m.acrs(3)
	m.sent("match", 30)
	m.g1.end(alice)
	m.sent("match", 4)
	m.g1.join(alicesIMSI)
	m.sent("match", 2)
	m.wantACRs("STOP alice 30", "START alice", "INTERIM alice 0")

	t.Log("§5.2.2.2.3: deregistration by the BM-SC ends each GGSN's subscribers at its response")
	m.deregisterInTurn(func() {
		m.wantACRs("INTERIM stadium 36 SERVING_NODE_CHANGE @2", "STOP alice 2")
		m.g1.ask(m.g1.opening(alicesIMSI), avp.ResultAuthorizationRejected, "being terminated")
		m.sent("match", 1)
	})
	m.wantACRs("STOP stadium 1 @", "STOP bob 37")
}

func TestASessionKeepsItsDescription(t *testing.T) {
	t.Parallel()
	m := newMobile(t, "triggers: {provider: {registration: false}}")
	alice, _ := m.watching()
	m.apply(`mbms_services: [{name: match, areas: [9], qos: 0213921f7396fefe74fbffff}]`)
	m.crash()
	m.g2.register()
	wantLines(t, m.g2.take(1)[0], "MBMS-Required-QoS 0x0123921f7396fefe74fbffff", "MBMS-Service-Area 0x0100010002")
	m.g1.awaitLink()
	m.stopSession("match")
	m.awaitStarted("match", 0)
	m.g2.take(1)
	m.startSession("match")
	wantLines(t, m.g2.take(1)[0], "MBMS-Required-QoS 0x0213921f7396fefe74fbffff", "MBMS-Service-Area 0x000009")
	m.sent("match", 7)
	m.g1.end(alice)
	m.stopSession("match")
	m.settle()
	m.closeFile()
	wantSame(t, byQoS(readRecords(t, m.ready(), map[string]bool{})), []string{
		"stadium[192.0.2.1 192.0.2.2] 1000@23", "alice[] 1000@23 7@13", "stadium[192.0.2.1 192.0.2.2] 7@13",
	})
}

func TestSubscribersAreGroupedInOneACR(t *testing.T) {
	t.Parallel()
	m := newMobile(t, toCDF, "grouping: true")
	m.watching()
	m.g1.join(bobsIMSI)
	m.sent("match", 7)
	m.acrs(0)
	m.stopSession("match")
	m.wantACRs("STOP stadium 1007 @1", "INTERIM alice 1007 QOS_CHANGE & bob 7 QOS_CHANGE")
}

func TestACRsWaitOnDiskAndGoInOrder(t *testing.T) {
	t.Parallel()
	m := newMobile(t, "cdf: [cdf.example.test, spare.example.test]", "answer_timeout: 500ms")
	alice, _ := m.watching()
	m.settleSweep()
	m.g1.end(alice)
	m.crash()
	m.g1.awaitLink()
	m.stopSession("match")
	if status := m.records().BMSC; status.Waiting != 6 || !strings.Contains(status.Trouble, "cdf.example.test: no open peer") {
		t.Fatalf("%+v", status)
	}
	m.cdf = m.standIn("spare", rf.Application, 1)
	m.wantACRs("START alice", "INTERIM alice 0", "START stadium @1", "INTERIM alice 0 QOS_CHANGE", "STOP alice 1000", "STOP stadium 1000 @1")
	for i, acr := range m.cdf.messages() { // only those from before the crash may have been sent
		if (acr.Flags&diameter.FlagRetransmitted != 0) != (i < 5) || avp.Text(acr.Body, avp.KeyDestinationHost) != m.cdf.Host {
			t.Errorf("ACR %d has the flags %v, or another destination", i, acr.Flags)
		}
	}

	t.Log("a full CDF is asked again, and what it refuses for good is set aside")
	m.cdf.answer(avp.ResultOutOfSpace)
	m.g1.open(bobsIMSI)
	m.cdf.take(1)
	m.cdf.answer(avp.ResultUnableToComply)
	wiretest.Eventually(t, "the refusal", func() bool { return m.records().BMSC.Refused == 1 })
	m.cdf.answer(success)
	m.cdf.take(1)
	m.crash()
	m.wantOutput(`"count": 1`, "cdr", "resend", "--json")
	m.wantACRs("START bob")
}

func (l *lab) settleSweep() {
	l.t.Helper()
	wiretest.Eventually(l.t, "the members to catch up", func() bool { return l.records().BMSC.Busy == 0 })
}

func TestGmbRefusalsAndRepeats(t *testing.T) {
	t.Parallel()
	m := newMobile(t, toCDF)
	g := m.g1
	with := func(imsi string, change func(*gmb.AAR)) *gmb.AAR {
		aar := g.opening(imsi)
		change(aar)
		return aar
	}
	g.ask(g.opening("001019999999999"), avp.ResultAuthorizationRejected, "no subscriber has that identity")
	g.ask(g.opening("12x"), avp.ResultInvalidAVPValue, "5 to 15 digits")
	g.ask(with(alicesIMSI, func(aar *gmb.AAR) { aar.CallingStationID = diameter.Some("15550100002") }), avp.ResultAuthorizationRejected, "two subscribers")
	g.ask(with("", func(aar *gmb.AAR) { aar.CalledStationID = diameter.Some("other") }), avp.ResultUnknownMBMSBearerService, "239.1.2.3", "other")
	g.ask(with(alicesIMSI, func(aar *gmb.AAR) { aar.FramedIPAddress.Present = false }), avp.ResultMissingAVP, "multicast address")
	g.ask(g.aar("nothing"), avp.ResultUnknownSessionID, "no such session")
	g.ask(g.str("nothing"), avp.ResultUnknownSessionID, "no such session")
	g.ask(with(alicesIMSI, func(aar *gmb.AAR) { aar.AdditionalMBMSTraceInfo = diameter.Some("trace") }), success)
	m.wantACRs()

	t.Log("a UE known by its number asks on another APN, and the request comes twice")
	first := g.numbered(with("", func(aar *gmb.AAR) {
		aar.CallingStationID, aar.CalledStationID = diameter.Some("+15550100001"), diameter.Some("internet.mnc001.mcc001.gprs")
	}))
	for range 2 {
		wantLines(t, g.askAgain(first, success), `Alternative-APN "mbms.example"`, `3GPP-IMSI "001010000000001"`)
	}
	m.wantACRs("START alice")
	context := g.open(alicesIMSI)
	g.end(avp.Text(first.Body, avp.KeySessionID))
	m.g2.ask(m.g2.str(context), avp.ResultAuthorizationRejected, "another origin")
	m.wantACRs("INTERIM alice 0")
	g.end(context)
	g.end(context)
	g.askAgain(first, avp.ResultUnknownSessionID, "no such session")
	m.wantACRs("STOP alice 0")

	t.Log("a session that every GGSN refuses is not charged")
	g.register()
	g.answer(avp.ResultMBMSServiceArea)
	m.wantFailure("ggsn1.example.test refused the session start", "mbms", "start", "match")
	m.wantACRs()
}

func TestMembersAreRemoved(t *testing.T) {
	t.Parallel()
	m := newMobile(t, toCDF, "activation_timeout: 2s")
	alice, _ := m.watching()
	m.acrs(0)
	t.Log("by a suspension")
	m.apply(`subscribers: [{name: alice, suspended: true}]`)
	m.g1.wantASR(alice)
	m.g1.end(alice)
	m.wantACRs("STOP alice 1000")

	t.Log("when the context is never activated")
	bob := m.g1.open(bobsIMSI)
	m.sent("match", 5)
	m.g1.wantASR(bob)
	m.wantACRs("START bob", "STOP bob 0 ABNORMAL_RELEASE")
	m.awaitLog("single_authorization")

	t.Log("by the operator")
	bob = m.g1.join(bobsIMSI)
	m.wantOutput("active", "mbms", "members", "match")
	m.wantOutput("true", "mbms", "leave", "match", bobsIMSI)
	m.g1.wantASR(bob)
	m.wantACRs("START bob", "INTERIM bob 0", "STOP bob 0")

	t.Log("when their GGSN restarts, even while the server is down")
	m.g1.join(bobsIMSI)
	m.sent("match", 9)
	m.acrs(0)
	m.g1.Close()
	m.crash()
	m.standIn("ggsn1", gmb.Application, 2)
	m.wantACRs("INTERIM stadium 1014 SERVING_NODE_CHANGE @", "STOP bob 9 ABNORMAL_RELEASE")

	t.Log("when their GGSN no longer knows its registration")
	m.g2.join(bobsIMSI)
	m.g2.answer(avp.ResultUnknownSessionID)
	m.g2.register()
	m.wantACRs("START bob", "INTERIM bob 0", "INTERIM stadium 0 SERVING_NODE_CHANGE @2", "INTERIM stadium 0 SERVING_NODE_CHANGE @", "STOP bob 0 ABNORMAL_RELEASE")
	m.g2.answer(success)

	t.Log("when the service is deleted")
	m.g2.join(bobsIMSI)
	registration := m.g2.register()
	m.awaitStarted("match", 1)
	m.acrs(0)
	m.wantOutput("1 removed", "delete", "mbms_service", "match")
	m.g2.wantASR(registration)
	m.wantACRs("STOP stadium 0 @", "STOP bob 0")
}

func TestAnotherBMSCUsesTheAPI(t *testing.T) {
	t.Parallel()
	m := newMobile(t, toCDF)
	m.wantFailure("through a GGSN", "mbms", "join", "match", alicesIMSI)
	m.apply(`mbms_services: [{name: match, external: true, admit_unknown: true}]`)
	const service = "/v1/mbms/match"
	for _, step := range []struct {
		method, path, body string
		status             int
		acrs               []string
	}{
		{"PUT", "/ggsns/192.0.2.1", "", 200, nil},
		{"PUT", "/members/001019999999999", `{"state": "authorized", "ggsn": "2001:db8::1", "msisdn": "15550109999"}`, 200, []string{"START 001019999999999"}},
		{"POST", "/start", "", 200, []string{"START stadium @1", "INTERIM 001019999999999 0 QOS_CHANGE"}},
		{"POST", "/start", "", 200, nil},
		{"POST", "/volumes", `{"total": 100}`, 200, nil},
		{"PUT", "/members/001019999999999", "", 200, []string{"INTERIM 001019999999999 0"}},
		{"POST", "/volumes", `{"total": 150}`, 200, nil},
		{"POST", "/volumes", `{"total": 120}`, 200, nil},
		{"POST", "/volumes", `{"octets": 5, "id": "a"}`, 200, nil},
		{"POST", "/volumes", `{"octets": 5, "id": "a"}`, 200, nil},
		{"POST", "/volumes", `{"total": 999, "session_number": 2}`, 409, nil},
		{"POST", "/volumes", `{"octets": 5}`, 422, nil},
		{"POST", "/volumes", `{"octets": -5, "id": "b"}`, 422, nil},
		{"POST", "/volumes", `{"octets": 9223372036854775807, "id": "b"}`, 422, nil},
		{"PUT", "/members/001019999999999", `{"rai": "00101A2C10B"}`, 200, []string{"INTERIM 001019999999999 55 ROUTING_AREA_CHANGE"}},
		{"PUT", "/members/1", "", 422, nil},
		{"PUT", "/ggsns/192.0.2.2", "", 200, []string{"INTERIM stadium 155 SERVING_NODE_CHANGE @1,2"}},
		{"PUT", "/ggsns/north", "", 422, nil},
		{"DELETE", "/members/001019999999999", "", 200, []string{"STOP 001019999999999 0"}},
		{"DELETE", "/members/001019999999999", "", 404, nil},
		{"POST", "/terminate", "", 200, []string{"INTERIM stadium 0 SERVING_NODE_CHANGE @2", "STOP stadium 0 @"}},
		{"POST", "/volumes", `{"total": 200}`, 409, nil},
	} {
		if status, body := m.http(step.method, service+step.path, step.body); status != step.status {
			t.Fatalf("%+v gives %d %s", step, status, body)
		}
		m.wantACRs(step.acrs...)
	}
}

func (l *lab) http(method, path, body string) (status int, answer string) {
	l.t.Helper()
	request, err := http.NewRequestWithContext(l.t.Context(), method, "http://"+l.HTTP+path, strings.NewReader(body))
	must(l.t, err)
	request.Header.Set("Authorization", "Bearer "+l.API.Token)
	response, err := http.DefaultClient.Do(request)
	must(l.t, err)
	defer response.Body.Close()
	text, err := io.ReadAll(response.Body)
	must(l.t, err)
	return response.StatusCode, string(text)
}
