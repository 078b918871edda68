package test

import (
	"net/netip"
	"slices"
	"testing"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/diameter/gq"
	"github.com/tollgate/tollgate/diameter/gx"
	"github.com/tollgate/tollgate/diameter/rx"
	"github.com/tollgate/tollgate/internal/sim"
)

const (
	carolsAddress = "100.64.0.9"
	toCarol       = "permit out 17 from 192.0.2.9 5000 to 100.64.0.9 4000"
	fromCarol     = "permit in 17 from 100.64.0.9 4000 to 192.0.2.9 5000"
)

func rxFilters(rules ...string) func(*rx.AAR) {
	return func(aar *rx.AAR) { filters(rules...)(&aar.MediaComponentDescription[0]) }
}

func TestLoginTellsWhereAnAddressIs(t *testing.T) {
	lab := newLab(t, impatient()...)
	bng, pcscf := lab.af("bng"), lab.af("pcscf")
	carol := bng.login("carol", carolsAddress, addressed("2001:db8:0:1::/64"), func(ccr *gx.CCR) {
		ccr.DelegatedIPv6Prefix = []netip.Prefix{netip.MustParsePrefix("2001:db8:100::/56")}
	}).in()
	lab.crash()
	bng.reconnect()
	pcscf.reconnect()
	var calls []call
	for i, address := range []string{carolsAddress, "2001:db8:0:1::7", "2001:db8:100:ff::1"} { // Gx gives a prefix, and Rx an address in it
		if calls = append(calls, pcscf.rx(address, kbit).want(success)); calls[i].session().Subscriber != "carol" {
			t.Errorf("%s is %+v", address, calls[i].session())
		}
	}
	carol.update(addressed("2001:db8:0:1::/64"), func(ccr *gx.CCR) { ccr.EventTrigger = []avp.EventTrigger{avp.EventTriggerUEIPAddressRelease} }).want(success)
	calls[1].hearsASR(avp.AbortCauseBearerReleased)
	pcscf.rx("2001:db8:0:1::7", kbit).want(avp.ResultIPCANSessionNotAvailable)

	t.Log("an address goes to the newer login, and the older is asked whether it is still there")
	lab.af("other").login("bob", carolsAddress).in()
	calls[0].hearsASR(avp.AbortCauseBearerReleased)
	if got := pcscf.rx(carolsAddress, kbit).want(success).session().Subscriber; got != "bob" {
		t.Errorf("the address is %s's", got)
	}
	carol.pushed("").answer(avp.ResultUnknownSessionID)
	calls[2].hearsASR(avp.AbortCauseBearerReleased)
	lab.wantReserved(kbit)
}

func TestLateLoginDoesNotKeepAnAddress(t *testing.T) {
	lab := newLab(t)
	bng := lab.af("bng")
	bng.login("bob", carolsAddress).in()
	late := bng.login("carol", carolsAddress).in()
	lab.crash()
	bng.reconnect()
	late.logout().want(success)
	if got := lab.af("pcscf").rx(carolsAddress, kbit).want(success).session().Subscriber; got != "bob" {
		t.Errorf("the address is %s's", got)
	}
}

func TestFlowBecomesARuleWithItsGate(t *testing.T) {
	lab := newLab(t)
	carol := lab.af("bng").login("carol", carolsAddress).in()
	rtcp := flow(avp.MediaSubComponent{FlowNumber: 2, FlowUsage: diameter.Some(avp.FlowUsageRTCP), FlowDescription: []string{"permit in 17 from any to 192.0.2.9 5001"}})
	call := lab.af("sbc").reserve("carol", audio(80*kbit, status(avp.FlowStatusDisabled), filters(toCarol, fromCarol), rtcp)).want(success)
	carol.pushed("+af-0-1-1 +af-0-1-2").with("Flow-Status DISABLED", "QoS-Class-Identifier 1", "Guaranteed-Bitrate-UL 80000", "Max-Requested-Bandwidth-DL 4000",
		`Flow-Description "permit out 17 from 192.0.2.9 5001 to any"`).accept()
	call.modify(component(1, status(avp.FlowStatusEnabledUplink))).want(success)
	carol.pushed("+af-0-1-1").with("Flow-Status ENABLED-UPLINK").accept()
	carol.shows("up af-0-1-1:active af-0-1-2:active internet:active")
	lab.crash()
	carol.af.reconnect()
	call.af.reconnect()
	call.end().want(success)
	carol.pushed("-af-0-1-1 -af-0-1-2").accept()
	carol.shows("up internet:active")
}

func flowsOf(m diameter.Message) (flows []string) {
	var rar gx.RAR
	if rar.Decode(m, dict.Standard()) != nil {
		return nil
	}
	for _, d := range rar.ChargingRuleInstall[0].ChargingRuleDefinition {
		for _, f := range d.FlowInformation {
			flows = append(flows, f.FlowDirection.Value.String()+" "+f.FlowDescription.Value)
		}
	}
	return flows
}

func TestFiltersGoFromTheFarEnd(t *testing.T) {
	lab := newLab(t)
	carol, pcscf := lab.af("bng").login("carol", carolsAddress).in(), lab.af("pcscf")
	for _, rules := range [][]string{
		{toCarol, fromCarol},
		// Some P-CSCFs write the keyword from the other side, or "out" on both.
		{"permit in 17 from 192.0.2.9 5000 to 100.64.0.9 4000", "permit  out udp from 100.64.0.9/32 4000 to 192.0.2.9 5000"},
	} {
		pcscf.rx(carolsAddress, kbit, rxFilters(rules...)).want(success)
		p := carol.af.next(gx.CommandRA)
		if p.accept(); !slices.Equal(flowsOf(p.Message), []string{"DOWNLINK " + toCarol, "UPLINK " + toCarol}) {
			t.Errorf("%q became %q", rules, flowsOf(p.Message))
		}
	}
	for _, forbidden := range []string{"permit out 17 from any to assigned 4000", "permit out 17 from  to 100.64.0.9 4000"} {
		pcscf.rx(carolsAddress, kbit, rxFilters(forbidden)).want(avp.ResultFilterRestrictions)
	}
	carol.shows("up af-0-1-1:active af-1-1-1:active internet:active")
}

func TestFailedInstallGivesTheBandwidthBack(t *testing.T) {
	lab := newLab(t)
	carol, pcscf := lab.af("bng").login("carol", carolsAddress).in(), lab.af("pcscf")
	voiceAndVideo := func(actions ...avp.SpecificAction) call {
		return pcscf.rx(carolsAddress, 10*kbit, rxFilters(toCarol), func(aar *rx.AAR) {
			second := sim.Media(2, avp.MediaTypeVideo, 100*kbit)
			filters(fromCarol)(&second)
			aar.MediaComponentDescription, aar.SpecificAction = append(aar.MediaComponentDescription, second), actions
		}).want(success)
	}
	call := voiceAndVideo(rx.IndicationOfSuccessfulResourcesAllocation, rx.IndicationOfFailedResourcesAllocation)
	carol.pushed("+af-0-1-1 +af-0-2-1").answer(avp.ResultPCCRuleEvent, ruleReport("af-0-2-1", 1, 10))
	var told []uint32
	for range 2 {
		p := pcscf.next(rx.CommandRA)
		p.accept()
		told = append(told, avp.Uint32(p.Body, avp.KeySpecificAction)*10+avp.Uint32(diameter.Group(avp.Text(p.Body, avp.KeyFlows)), avp.KeyMediaComponentNumber))
	}
	if slices.Sort(told); !slices.Equal(told, []uint32{80, 92}) {
		t.Errorf("the actions and their components are %d", told)
	}
	lab.wantReserved(10 * kbit)

	t.Log("a later failure of the last component ends the session")
	carol.update(carrying(ruleReport("af-0-1-1", 1, 5))).want(success)
	call.hearsASR(avp.AbortCauseInsufficientBearerResources)
	lab.wantReserved(0)

	t.Log("so does any failure, if the client would not hear of it otherwise")
	call = voiceAndVideo()
	carol.pushed("+af-1-1-1 +af-1-2-1").answer(avp.ResultPCCRuleEvent, ruleReport("af-1-2-1", 1, 10))
	call.hearsASR(avp.AbortCauseInsufficientBearerResources)
	carol.pushed("-af-1-1-1").accept()
	lab.wantReserved(0)
}

func TestRouterThatCannotBeReached(t *testing.T) {
	lab := newLab(t, withSection("policy: {answer_timeout: 1s}")...)
	carol, pcscf := lab.af("bng").login("carol", carolsAddress).in(), lab.af("pcscf")
	call := pcscf.rx(carolsAddress, kbit, rxFilters(toCarol)).want(success)
	carol.pushed("+af-0-1-1").accept()
	carol.shows("up af-0-1-1:active internet:active")
	carol.af.Close()

	t.Log("STR succeeds though the rule cannot be removed, and a new call fails")
	call.endRx().want(success)
	lab.wantReserved(0)
	pcscf.rx(carolsAddress, kbit, rxFilters(toCarol)).want(success).hearsASR(avp.AbortCauseInsufficientBearerResources)
	lab.wantReserved(0)
	lab.wantOutput("no open peer", "routers")
	carol.af.reconnect()
	carol.pushed("-af-0-1-1 -af-1-1-1").accept()
}

func TestCallFindsItsLogin(t *testing.T) {
	lab := newLab(t, withPeers("{host: mx.example.test, from: [127.0.0.1], call_rules: false}")...)
	bng, sbc := lab.af("bng"), lab.af("sbc")
	early := sbc.rx("127.0.0.2", kbit, rxFilters("permit out 17 from any to 127.0.0.2 4000")).want(success)
	alice := bng.login("alice", "127.0.0.2").in()
	alice.pushed("+af-0-1-1").accept()
	alice.logout().want(success)
	early.hearsASR(avp.AbortCauseBearerReleased)

	older := bng.login("carol", carolsAddress).in()
	bng.login("carol", "100.64.0.10").in()
	sbc.reserve("carol", audio(kbit, filters("permit out 17 from 100.64.0.9 4000 to 192.0.2.9 5000"))).want(success)
	older.pushed("+af-1-1-1").with("Flow-Direction UPLINK").accept()

	bob := lab.af("mx").login("bob", "127.0.0.3").in()
	sbc.reserve("bob", audio(kbit, filters("permit out 17 from any to 127.0.0.3 4000"))).want(success)
	bob.shows("up internet:active")
}

func TestLogoutAbortsItsCalls(t *testing.T) {
	lab := newLab(t)
	carol, sbc := lab.af("bng").login("carol", carolsAddress).in(), lab.af("sbc")
	onRx, onGq := sbc.rx(carolsAddress, kbit).want(success), sbc.reserve("carol", audio(kbit), subscribing(gq.IndicationOfSubscriberDetachment)).want(success)
	sbc.reserve("alice", audio(5*kbit)).want(success)
	carol.logout().want(success)
	lab.wantReserved(5 * kbit)
	onRx.hearsASR(avp.AbortCauseBearerReleased)
	onGq.hearsRAR(gq.IndicationOfSubscriberDetachment)
	onGq.hearsASR(avp.AbortCauseBearerReleased)
}
