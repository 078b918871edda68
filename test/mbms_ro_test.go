package test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/diameter/gmb"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/diameter/ro"
	"github.com/tollgate/tollgate/internal/bmsc"
	"github.com/tollgate/tollgate/internal/wiretest"
)

type control = avp.MultipleServicesCreditControl

// quota gives so many of every unit.
func quota(units uint32, options ...func(*control)) diameter.AVP {
	c := control{RatingGroup: diameter.Some[uint32](1), ResultCode: diameter.Some(success.Code()), GrantedServiceUnit: diameter.Some(avp.GrantedServiceUnit{
		CCTotalOctets: diameter.Some(uint64(units)), CCTime: diameter.Some(units), CCServiceSpecificUnits: diameter.Some(uint64(units)),
	})}
	for _, apply := range options {
		apply(&c)
	}
	var e diameter.Encoder
	c.EncodeAVP(&e)
	encoded, _, _ := diameter.Group(e.Bytes()).Cut()
	return encoded
}

func (m *mobile) granting(units uint32, options ...func(*control)) func(*peer.Request) {
	return m.ocs.answering(success, quota(units, options...))
}

func (m *mobile) grant(units uint32, options ...func(*control)) {
	m.ocs.answerWith(m.granting(units, options...))
}

func exhausted(c *control) {
	c.ResultCode.Value, c.GrantedServiceUnit.Present = avp.ResultCreditLimitReached.Code(), false
}

// newPrepaid has the match charged by the octet at a stand-in, which grants 10,000 at a time.
func newPrepaid(t *testing.T, keys ...string) *mobile {
	t.Helper()
	m := newMobile(t, append(keys, toOCS)...)
	m.apply(`mbms_services: [{name: match, online: {mode: scur, unit: octets, rating_group: 1}}]`)
	m.grant(10_000)
	return m
}

// wantCCRs takes words such as "UPDATE alice used 1000 QUOTA_EXHAUSTED asks 500".
func (m *mobile) wantCCRs(want ...string) (last diameter.Message) {
	m.t.Helper()
	heard := m.ocs.take(len(want))
	m.settle()
	var got []string
	for _, last = range append(heard, m.ocs.take(0)...) {
		var ccr ro.CCR
		must(m.t, ccr.Decode(last, dict.Standard()))
		m.count(last, ccr.SessionID, ccr.CCRequestNumber)
		got = append(got, describeCCR(&ccr))
	}
	wantSame(m.t, got, want)
	return last
}

func describeCCR(ccr *ro.CCR) string {
	c := ccr.MultipleServicesCreditControl[0]
	words := []string{fmt.Sprint(ccr.CCRequestType), shortNames.Replace(ccr.SubscriptionID[0].SubscriptionIDData)}
	for _, u := range c.UsedServiceUnit {
		words = append(words, fmt.Sprint("used ", u.CCTotalOctets.Value+uint64(u.CCTime.Value)+u.CCServiceSpecificUnits.Value))
		if u.TariffChangeUsage.Present {
			words = append(words, []string{"before", "after"}[u.TariffChangeUsage.Value])
		}
		if u.ReportingReason.Present {
			words = append(words, fmt.Sprint(u.ReportingReason.Value))
		}
	}
	if ccr.TerminationCause.Present {
		words = append(words, fmt.Sprint(ccr.TerminationCause.Value))
	} else if len(c.ReportingReason) > 0 {
		words = append(words, fmt.Sprint(c.ReportingReason[0]))
	}
	for _, trigger := range c.Trigger.Value.TriggerType {
		words = append(words, fmt.Sprint(trigger))
	}
	if u := c.RequestedServiceUnit.Value; u.CCTotalOctets.Present || u.CCTime.Present || u.CCServiceSpecificUnits.Present {
		words = append(words, fmt.Sprint("asks ", u.CCTotalOctets.Value+uint64(u.CCTime.Value)+u.CCServiceSpecificUnits.Value))
	}
	return strings.Join(words, " ")
}

// paying has alice in the running match. It returns her sessions on Gmb and on Ro.
func (m *mobile) paying() (context, credit string) {
	m.t.Helper()
	context = m.g1.join(alicesIMSI)
	m.g1.register()
	m.startSession("match")
	return context, avp.Text(m.wantCCRs("INITIAL alice", "UPDATE alice used 0 RATING_CONDITION_CHANGE").Body, avp.KeySessionID)
}

func (m *mobile) fromOCS(id string) *ro.RAR {
	return &ro.RAR{SessionID: id, OriginHost: m.ocs.Host, OriginRealm: realm, DestinationRealm: realm, DestinationHost: "server." + realm, AuthApplicationID: uint32(ro.Application)}
}

func TestRoFlowsOfAMulticast(t *testing.T) {
	t.Parallel()
	m := newPrepaid(t)
	t.Log("§5.3.2.2.4: a UE is authorized only once it has credit")
	m.grant(0, exhausted)
	m.g1.ask(m.g1.opening(alicesIMSI), avp.ResultAuthorizationRejected, "4012")
	m.wantCCRs("INITIAL alice", "TERMINATION alice used 0 ADMINISTRATIVE")
	m.ocs.answer(avp.ResultUserUnknown)
	m.g1.ask(m.g1.opening(alicesIMSI), avp.ResultAuthorizationRejected, "5030")
	m.wantCCRs("INITIAL alice")
	m.grant(10_000)
	equipped := m.g1.opening(alicesIMSI)
	equipped.TGPPIMEISV = diameter.Some("3534900698733190")
	m.g1.ask(equipped, success)
	alice := m.g1.open(alicesIMSI)
	initial := m.wantCCRs("INITIAL alice")
	wantLines(t, initial, append(matchFields, "Auth-Application-Id 4", `Destination-Host "ocs.example.test"`, "Multiple-Services-Indicator SUPPORTED",
		"Rating-Group 1", "User-Equipment-Info-Type 0", `User-Equipment-Info-Value "3534900698733190"`)...)
	wantMembers(t, initial, avp.KeyOriginStateID, avp.KeyEventTimestamp)
	if _, has := initial.Body.Find(avp.KeyRequestedServiceUnit); has {
		t.Error("units are asked for outside Multiple-Services-Credit-Control")
	}
	m.g1.register()
	m.g2.register()

	t.Log("§5.3.2.2.1: session start, at the first response")
	m.startSession("match")
	m.awaitStarted("match", 2)
	m.wantCCRs("UPDATE alice used 0 RATING_CONDITION_CHANGE")
	m.sent("match", 700)

	t.Log("§5.3.2.2.2: session stop")
	m.stopSession("match")
	m.awaitStarted("match", 0)
	m.wantCCRs("UPDATE alice used 700 RATING_CONDITION_CHANGE")

	t.Log("§5.3.2.2.5: UE deactivation")
	m.startSession("match")
	m.wantCCRs("UPDATE alice used 0 RATING_CONDITION_CHANGE")
	m.sent("match", 30)
	m.g2.join(bobsIMSI)
	m.sent("match", 4)
	m.g1.end(alice)
	m.wantCCRs("INITIAL bob", "TERMINATION alice used 34 LOGOUT")

	t.Log("§5.3.2.2.3: deregistration by the BM-SC")
	m.deregisterInTurn(func() { m.wantCCRs() })
	m.wantCCRs("TERMINATION bob used 4 ADMINISTRATIVE")
}

func TestRoTriggers(t *testing.T) {
	t.Parallel()
	for name, row := range map[string]func(m *mobile){
		"stop a: the credit limit is reached": func(m *mobile) {
			context, _ := m.paying()
			m.grant(0, exhausted)
			m.sent("match", 10_500)
			m.wantCCRs("UPDATE alice used 10000 QUOTA_EXHAUSTED", "TERMINATION alice used 500 ADMINISTRATIVE")
			m.g1.wantASR(context)
		},
		"stop a: the final units are used": func(m *mobile) {
			m.grant(10_000, func(c *control) { c.FinalUnitIndication.Present = true })
			context, _ := m.paying()
			m.sent("match", 9_999)
			m.wantCCRs()
			m.sent("match", 1)
			m.wantCCRs("TERMINATION alice used 10000 ADMINISTRATIVE")
			m.g1.wantASR(context)
		},
		"stop a: so are those that the whole command calls final": func(m *mobile) {
			m.ocs.answer(success, quota(10_000), grouped(avp.KeyFinalUnitIndication, wiretest.Uint32(avp.KeyFinalUnitAction, 0)))
			context, _ := m.paying()
			m.sent("match", 10_000)
			m.wantCCRs("TERMINATION alice used 10000 ADMINISTRATIVE")
			m.g1.wantASR(context)
		},
		"stop b: ASR": func(m *mobile) {
			context, credit := m.paying()
			m.sent("match", 8)
			asr := &ro.ASR{SessionID: credit, OriginHost: "other." + realm, OriginRealm: realm, DestinationRealm: realm, DestinationHost: "server." + realm, AuthApplicationID: uint32(ro.Application)}
			m.standIn("other", ro.Application, 1).ask(asr, avp.ResultAuthorizationRejected, "another origin")
			asr.OriginHost = m.ocs.Host
			m.ocs.ask(asr, success)
			m.wantCCRs("TERMINATION alice used 8 ADMINISTRATIVE")
			m.g1.wantASR(context)
			m.ocs.ask(asr, avp.ResultUnknownSessionID, "no such session")
		},
		"update a: the quota runs out": func(m *mobile) {
			m.paying()
			m.sent("match", 25_000)
			m.wantCCRs("UPDATE alice used 10000 QUOTA_EXHAUSTED asks 15000", "UPDATE alice used 10000 QUOTA_EXHAUSTED")
		},
		"update a: its threshold is reached": func(m *mobile) {
			m.grant(10_000, func(c *control) { c.VolumeQuotaThreshold = diameter.Some[uint32](1000) })
			m.paying()
			m.sent("match", 9_000)
			m.wantCCRs("UPDATE alice used 9000 THRESHOLD")
		},
		"update b: the validity time expires": func(m *mobile) {
			_, credit := m.paying()
			m.ocs.answerWith(func(r *peer.Request) {
				m.granting(10_000, func(c *control) { c.ValidityTime = diameter.Some[uint32](1) })(r)
				m.ocs.respond = m.granting(10_000)
			})
			m.ocs.ask(m.fromOCS(credit), avp.ResultLimitedSuccess)
			m.wantCCRs("UPDATE alice used 0 FORCED_REAUTHORISATION", "UPDATE alice used 0 VALIDITY_TIME")
		},
		"update b: so does one that is given for the whole command": func(m *mobile) {
			_, credit := m.paying()
			m.ocs.answerWith(func(r *peer.Request) {
				var e diameter.Encoder
				(&ro.CCA{ValidityTime: diameter.Some[uint32](1), GrantedServiceUnit: diameter.Some(avp.GrantedServiceUnit{CCTotalOctets: diameter.Some[uint64](10_000)})}).EncodeAVPs(&e)
				validity, _ := diameter.Group(e.Bytes()).Find(avp.KeyValidityTime)
				units, _ := diameter.Group(e.Bytes()).Find(avp.KeyGrantedServiceUnit)
				m.ocs.answering(success, units, validity)(r)
				m.ocs.respond = m.granting(10_000)
			})
			m.ocs.ask(m.fromOCS(credit), avp.ResultLimitedSuccess)
			m.wantCCRs("UPDATE alice used 0 FORCED_REAUTHORISATION", "UPDATE alice used 0 VALIDITY_TIME")
		},
		"update c: RAR": func(m *mobile) {
			_, credit := m.paying()
			m.sent("match", 8)
			m.ocs.ask(m.fromOCS(credit), avp.ResultLimitedSuccess)
			m.wantCCRs("UPDATE alice used 8 FORCED_REAUTHORISATION")
		},
		"update d: an armed condition changes": func(m *mobile) {
			m.grant(10_000, func(c *control) {
				c.Trigger = diameter.Some(avp.Trigger{TriggerType: []avp.TriggerType{avp.TriggerTypeRAT}})
			})
			context, _ := m.paying()
			m.sent("match", 8)
			m.g1.modify(context, func(aar *gmb.AAR) { aar.RAI = diameter.Some("00101A2C10B") })
			m.wantCCRs()
			m.g1.modify(context, toGERAN)
			wantLines(m.t, m.wantCCRs("UPDATE alice used 8 RATING_CONDITION_CHANGE RAT"), "3GPP-RAT-Type 0x02")
		},
		"update d: one part of the location changes": func(m *mobile) {
			m.grant(10_000, func(c *control) {
				c.Trigger = diameter.Some(avp.Trigger{TriggerType: []avp.TriggerType{30, 31, 32, 33, 34}})
			})
			context, _ := m.paying()
			m.g1.modify(context, func(aar *gmb.AAR) { aar.TGPPUserLocationInfo = diameter.Some("\x00\x00\xf1\x10\xa2\xc1\x00\x07") })
			m.wantCCRs("UPDATE alice used 0 RATING_CONDITION_CHANGE CELL")
			for _, step := range [][2]string{
				{"00101A2C10B", "ROUTING_AREA"}, {"00101A2C20B", "ROUTING_AREA LOCATION_AREA"},
				{"00102A2C20B", "NETWORK ROUTING_AREA LOCATION_AREA"}, {"00202A2C20B", "COUNTRY NETWORK ROUTING_AREA LOCATION_AREA"},
			} {
				m.g1.modify(context, func(aar *gmb.AAR) { aar.RAI = diameter.Some(step[0]) })
				m.wantCCRs("UPDATE alice used 0 RATING_CONDITION_CHANGE " + step[1])
			}
		},
		"update e: management intervention": func(m *mobile) {
			m.paying()
			m.sent("match", 8)
			m.wantOutput("true", "mbms", "reauthorize", "match")
			m.wantCCRs("UPDATE alice used 8 FORCED_REAUTHORISATION")
		},
		"a tariff change splits the report": func(m *mobile) {
			context, credit := m.paying()
			m.sent("match", 1)
			change := time.Now().Add(time.Second).Truncate(time.Second)
			m.ocs.withhold()
			m.ocs.ask(m.fromOCS(credit), avp.ResultLimitedSuccess)
			m.ocs.take(1)
			m.numbers[credit]++
			m.sent("match", 20)
			if time.Now().After(change) { // the machine was slow
				change = time.Now().Add(time.Second).Truncate(time.Second)
			}
			time.Sleep(time.Until(change))
			m.sent("match", 300)
			m.ocs.release(m.granting(10_000, func(c *control) { c.GrantedServiceUnit.Value.TariffTimeChange = diameter.Some(change) }))
			m.settle()
			m.g1.end(context)
			m.wantCCRs("TERMINATION alice used 20 before used 300 after LOGOUT")
		},
		"a session that the OCS has lost is opened again": func(m *mobile) {
			context, _ := m.paying()
			m.ocs.answerWith(func(r *peer.Request) {
				m.ocs.answering(avp.ResultUnknownSessionID)(r)
				m.ocs.respond = m.granting(10_000)
			})
			m.sent("match", 8)
			m.g1.end(context)
			m.wantCCRs("TERMINATION alice used 8 LOGOUT", "INITIAL alice asks 8", "TERMINATION alice used 8 LOGOUT")
		},
		"credit control does not apply": func(m *mobile) {
			m.ocs.answer(avp.ResultCreditControlNotApplicable)
			m.g1.end(m.g1.join(alicesIMSI))
			m.wantCCRs("INITIAL alice")
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			row(newPrepaid(t))
		})
	}
}

func TestRoFailureHandling(t *testing.T) {
	t.Parallel()
	for _, handling := range []string{"terminate", "continue"} {
		t.Run(handling, func(t *testing.T) {
			t.Parallel()
			m := newPrepaid(t, "answer_timeout: 1s", "failure_handling: "+handling)
			context, credit := m.paying()
			m.ocs.withhold()
			m.sent("match", 10_007)
			first := m.ocs.take(1)[0]
			if handling == "terminate" {
				m.g1.wantASR(context)
				m.g1.ask(m.g1.opening(bobsIMSI), avp.ResultAuthorizationRejected, "the OCS cannot be reached")
			} else {
				bob := m.g1.join(bobsIMSI)
				m.g1.end(context)
				m.g1.end(bob)
			}
			m.Kill()
			m.ocs.release(m.granting(10_000))
			m.ocs.take(0)
			m.start()
			wiretest.Eventually(t, "every session to end", func() bool { return m.records().BMSC.Credits == 0 })
			var got []string
			for _, message := range m.ocs.take(0) {
				var ccr ro.CCR
				if must(t, ccr.Decode(message, dict.Standard())); ccr.SessionID != credit {
					continue
				}
				if got = append(got, strings.Fields(describeCCR(&ccr))[3]); len(got) == 1 &&
					(message.Body != first.Body || message.EndToEnd != first.EndToEnd || message.Flags&diameter.FlagRetransmitted == 0) {
					t.Errorf("this is no copy:\n%s", dict.Standard().Format(message))
				}
			}
			wantSame(t, got, []string{"10000", "7"})
		})
	}
}

// The config says to terminate, so only the OCS's word keeps the UE in.
func TestTheOCSAllowsFailoverAndContinuing(t *testing.T) {
	t.Parallel()
	m := newMobile(t, "ocs: [ocs.example.test, spare.example.test]", "answer_timeout: 1s")
	m.apply(`mbms_services: [{name: match, online: {mode: scur, unit: octets, rating_group: 1}}]`)
	first, spare := m.standIn("ocs", ro.Application, 1), m.standIn("spare", ro.Application, 1)
	first.answer(success, quota(10_000), wiretest.Uint32(avp.KeyCCSessionFailover, 1), wiretest.Uint32(avp.KeyCreditControlFailureHandling, 1))
	spare.answer(success, quota(10_000))
	first.awaitLink()
	spare.awaitLink()
	m.ocs = first
	context, credit := m.paying()
	first.withhold()
	m.ocs = spare
	m.sent("match", 10_007)
	if copied := m.wantCCRs("UPDATE alice used 10000 QUOTA_EXHAUSTED"); avp.Text(copied.Body, avp.KeySessionID) != credit || copied.Flags&diameter.FlagRetransmitted == 0 {
		t.Errorf("this is no copy:\n%s", dict.Standard().Format(copied))
	}
	m.g1.end(context)
	m.wantCCRs("TERMINATION alice used 7 LOGOUT")
}

// The rows are those of table 5.3.1 that the operator configures, and §5.3.2.1.
func TestOnlineInteractions(t *testing.T) {
	t.Parallel()
	for _, row := range []struct {
		online       string
		notification bool
		// These are at the join, at the start, at the stop, at the notification and at the leave.
		want [5][]string
	}{
		{"iec, unit: events", false, [5][]string{1: {"EVENT alice asks 1"}}},
		{"iec, unit: events", true, [5][]string{3: {"EVENT alice asks 1"}}},
		{"ecur, unit: octets", false, [5][]string{1: {"INITIAL alice asks 900"}, 2: {"TERMINATION alice used 800 LOGOUT"}}},
		{"ecur, unit: events", true, [5][]string{1: {"INITIAL alice asks 1"}, 3: {"TERMINATION alice used 1 LOGOUT"}}},
		{"scur, unit: octets", true, [5][]string{
			{"INITIAL alice"}, {"UPDATE alice used 0 RATING_CONDITION_CHANGE"}, {"UPDATE alice used 800 RATING_CONDITION_CHANGE"}, nil, {"TERMINATION alice used 0 LOGOUT"},
		}},
	} {
		for _, service := range [][2]string{{"match", "download"}, {"paper", "download"}, {"paper", "streaming"}} {
			name, kind := service[0], service[1]
			if kind == "streaming" && row.notification && !strings.HasPrefix(row.online, "scur") { // a stream has no notification to wait for
				continue
			}
			t.Run(fmt.Sprint(name, " ", kind, " ", row.online, " ", row.notification), func(t *testing.T) {
				t.Parallel()
				m := newMobile(t, toOCS)
				m.grant(10_000)
				m.apply(fmt.Sprintf(`mbms_services: [{name: %s, type: %s, notification: %v, online: {rating_group: 1, mode: %s}}]`, name, kind, row.notification && kind == "download", row.online))
				confirm := func() { m.aliceConfirms(name); m.aliceConfirms(name) }
				if kind == "streaming" {
					confirm = func() { m.wantFailure("is no download", "mbms", "notify", name, alicesIMSI) }
				}
				leave := func() { m.wantOutput("true", "mbms", "leave", name, alicesIMSI) }
				join := func() { m.enrol(name, alicesIMSI) }
				if name == "match" {
					m.g1.register()
					join = func() { context := m.g1.join(alicesIMSI); leave = func() { m.g1.end(context) } }
				}
				for i, step := range []func(){
					join,
					func() { m.wantOutput("running", "mbms", "start", name, "--octets", "900") },
					func() { m.sent(name, 800); m.stopSession(name) },
					confirm,
					func() { leave() },
				} {
					step()
					m.wantCCRs(row.want[i]...)
				}
			})
		}
	}
}

func TestOurOwnOCSIsPaid(t *testing.T) {
	t.Parallel()
	m := newMobile(t)
	m.apply(`mbms_services:
  - {name: match, online: {mode: scur, unit: octets, rating_group: 1}}
  - {name: paper, key_rating_group: 2, notification: true, online: {mode: ecur, unit: octets, rating_group: 1}}`)
	t.Log("§5.3.2.1.1: a key is debited before it is delivered, and once")
	for range 2 {
		m.wantOutput("true", "mbms", "key", "paper", alicesIMSI, "--id", "first")
	}
	m.wantMoney("alice", "9.75", "0.00")
	m.wantFailure("4012", "mbms", "key", "paper", bobsIMSI)

	t.Log("a download is paid for only by those who confirm it, members or not")
	m.enrol("paper", bobsIMSI)
	m.wantOutput("running", "mbms", "start", "paper", "--octets", fmt.Sprint(3*mib))
	m.sent("paper", 3*mib)
	m.stopSession("paper")
	m.aliceConfirms("paper")
	m.settle()
	m.wantMoney("alice", "9.72", "0.00")
	m.wantMoney("bob", "0.05", "0.03")
	m.terminate("paper")
	m.settle()
	m.wantMoney("bob", "0.05", "0.00")

	t.Log("the end of credit removes the UE, and so does the operator's abort")
	alice, bob := m.g1.join(alicesIMSI), m.g2.join(bobsIMSI)
	m.g1.register()
	m.startSession("match")
	m.settle()
	m.sent("match", 5*mib)
	m.g2.wantASR(bob)
	m.sent("match", 95*mib)
	m.settle()
	member, err := m.API.Join(t.Context(), "paper", alicesIMSI, bmsc.Joining{})
	if must(t, err); member.CreditControl != "" {
		t.Fatalf("%+v", member)
	}
	for member, err := range m.API.Members(t.Context(), "match") {
		must(t, err)
		m.wantOutput("ASR", "charging", "abort", member.CreditControl)
	}
	m.g1.wantASR(alice)
	m.settle()
	m.wantMoney("bob", "0.00", "0.00")
	m.wantMoney("alice", "8.72", "0.00")
}

func TestEachSessionIsPaidForOnce(t *testing.T) {
	t.Parallel()
	m := newMobile(t)
	m.apply(`mbms_services: [{name: paper, notification: true, online: {mode: ecur, unit: octets, rating_group: 1}}]`)
	t.Log("a notification may come during a later session, and twice")
	m.enrol("paper", alicesIMSI)
	m.startSession("paper")
	m.sent("paper", mib)
	m.stopSession("paper")
	m.startSession("paper")
	m.sent("paper", 10*mib)
	m.wantFailure("say in session_number", "mbms", "notify", "paper", alicesIMSI)
	m.wantFailure("no such session", "mbms", "notify", "paper", alicesIMSI, "--session-number", "3")
	for range 2 {
		m.wantOutput("true", "mbms", "notify", "paper", alicesIMSI, "--session-number", "1")
		m.crash()
	}
	m.wantOutput("session: idle", "mbms", "stop", "paper")
	m.aliceConfirms("paper")
	m.settle()
	m.wantMoney("alice", "9.89", "0.00")

	t.Log("an event is paid for once by one who comes back or is reauthorized, and not at all by one who is refused")
	for _, mode := range []string{"iec", "ecur"} {
		m.terminate("paper")
		m.apply(`mbms_services: [{name: paper, notification: false, online: {mode: ` + mode + `, unit: events, rating_group: 2}}]`)
		m.g1.awaitLink()
		m.startSession("paper")
		for range 2 {
			m.enrol("paper", alicesIMSI)
			m.enrol("paper", bobsIMSI)
			m.settle()
			m.wantOutput("true", "mbms", "reauthorize", "paper")
			m.settle()
			m.wantOutput("4012", "mbms", "members", "paper")
			m.wantOutput("active", "mbms", "members", "paper")
			m.wantOutput("true", "mbms", "leave", "paper", alicesIMSI)
		}
		m.settle()
		m.wantMoney("alice", "9.64", "0.00")
		m.wantMoney("bob", "0.05", "0.00")
		m.topUp("alice", mode, "0.25")
	}
}

func TestAChangeOfChargingReachesTheMembers(t *testing.T) {
	t.Parallel()
	m := newMobile(t, toOCS, toCDF)
	m.grant(10_000)
	m.watching()
	m.acrs(0)
	m.apply(`mbms_services: [{name: match, offline: [provider], online: {mode: scur, unit: octets, rating_group: 1}}]`)
	m.wantCCRs("INITIAL alice") // traffic that came sooner would be asked for in it
	m.sent("match", 20)
	m.apply(`mbms_services: [{name: match, offline: null, online: null}]`)
	m.sent("match", 3)
	m.wantCCRs("TERMINATION alice used 20 ADMINISTRATIVE")
	m.stopSession("match")
	m.wantACRs("STOP alice 1000", "START alice", "STOP stadium 1023 @1", "INTERIM alice 3 QOS_CHANGE")
}

func TestADebitThatNeverLeftIsNoCopy(t *testing.T) {
	t.Parallel()
	m := newMobile(t, "ocs: absent.example.test")
	m.apply(`mbms_services: [{name: paper, notification: true, online: {mode: iec, unit: events, rating_group: 1}}]`)
	m.startSession("paper")
	m.aliceConfirms("paper")
	m.settle()
	must(t, m.Stop())
	m.start()
	m.ocs = m.standIn("absent", ro.Application, 1)
	if debit := m.wantCCRs("EVENT alice asks 1"); debit.Flags&diameter.FlagRetransmitted != 0 {
		t.Error("it has the T flag, so it would be given up after four minutes")
	}
}
