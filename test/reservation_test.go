package test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/gq"
	"github.com/tollgate/tollgate/diameter/rx"
	"github.com/tollgate/tollgate/internal/admission"
	"github.com/tollgate/tollgate/internal/wiretest"
)

func TestReserveThenCommitThenEnd(t *testing.T) {
	lab := newLab(t)
	call := lab.af("pcscf").reserve("alice", audio(80*kbit, status(avp.FlowStatusDisabled))).want(success)
	lab.wantReserved(80 * kbit)
	call.modify(component(1, status(avp.FlowStatusEnabledDownlink))).want(success)
	if got := call.session().Media[0].Status; got != "enabled-downlink" {
		t.Errorf("the status is %s", got)
	}
	lab.wantReserved(80 * kbit)
	call.end().want(success)
	lab.wantReserved(0)
	call.end().want(avp.ResultUnknownSessionID, "has ended")
	call.modify(audio(80*kbit), at("127.0.0.2", "")).want(avp.ResultUnknownSessionID)
}

func TestEveryModification(t *testing.T) {
	lab := newLab(t)
	call := lab.af("pcscf").reserve("alice").want(success)
	own := func(rate uint32) mediaOption {
		return flow(avp.MediaSubComponent{FlowNumber: 3, MaxRequestedBandwidthUL: diameter.Some(rate), MaxRequestedBandwidthDL: diameter.Some(rate)})
	}
	for _, step := range []struct {
		change option
		want   admission.Rate
	}{
		{audio(60*kbit, filters("permit out 17 from any to 127.0.0.2 4000")), 60},
		{component(1, flow(avp.MediaSubComponent{FlowNumber: 2, FlowUsage: diameter.Some(avp.FlowUsageRTCP)})), 63},
		{video(100 * kbit), 163},
		{audio(80 * kbit), 184},
		{component(1, own(20000)), 205},
		{component(1, own(40000)), 226},
		{component(1, flow(avp.MediaSubComponent{FlowNumber: 3, FlowStatus: diameter.Some(avp.FlowStatusRemoved)})), 184},
		{component(2, status(avp.FlowStatusRemoved)), 84},
	} {
		call.modify(step.change).want(success)
		lab.wantReserved(step.want * kbit)
	}
	call.modify(video(kbit)).want(avp.ResultModificationFailure, "REMOVED")
	for _, names := range [][]string{{"a", "b"}, {"c"}} {
		call.modify(
			func(aar *gq.AAR) { aar.AuthorizationPackageID = names },
			component(1, func(m *avp.MediaComponentDescription) { m.MediaAuthorizationContextID = names }),
		).want(success)
		if s := call.session(); !slices.Equal(s.Packages, names) || !slices.Equal(s.Media[0].Contexts, names) {
			t.Errorf("the session is %+v", s)
		}
	}
}

func TestRefusalSaysWhyAndChangesNothing(t *testing.T) {
	lab := newLab(t)
	pcscf := lab.af("pcscf")
	call := pcscf.reserve("alice", audio(200*kbit)).want(success)
	call.modify(audio(100*kbit), video(200*kbit)).want(full, "the line of alice", "asked for 100kbit/s up", "free 56kbit/s up")
	const reason = "link dslam-1 is full: asked for 201kbit/s up and 201kbit/s down, free 200kbit/s up and 9800kbit/s down"
	refused := pcscf.reserve("bob", audio(101*kbit), video(100*kbit)).want(full, reason)
	lab.wantReserved(200 * kbit)
	if lab.awaitLog(reason); len(call.session().Media) != 1 {
		t.Errorf("the session is %+v", call.session())
	}
	refused.end().want(avp.ResultUnknownSessionID, "never began")
	refused.modify(audio(200*kbit), at("127.0.0.3", "")).want(success)
	pcscf.reserve("carol", audio(math.MaxUint32), video(math.MaxUint32)).want(full)
}

func grouping(groups ...[]uint32) option {
	return func(aar *gq.AAR) {
		for _, components := range groups {
			var group avp.FlowGrouping
			for _, number := range components {
				group.Flows = append(group.Flows, avp.Flows{MediaComponentNumber: number})
			}
			aar.FlowGrouping = append(aar.FlowGrouping, group)
		}
	}
}

func TestFixedAVPs(t *testing.T) {
	lab := newLab(t)
	charging := func(id string) option { return func(aar *gq.AAR) { aar.AFChargingIdentifier = diameter.Some(id) } }
	first := []option{
		audio(kbit), video(kbit), subscribing(2, 7), charging("one"), grouping([]uint32{1}, []uint32{2}), serviceClass("gold"), at("127.0.0.2", ""), priority(2),
	}
	call := lab.af("pcscf").reserve("alice", first...).want(success)
	lab.crash()
	call.af.reconnect()
	for name, change := range map[string]option{
		"Specific-Action": subscribing(2), "AF-Charging-Identifier": charging("two"), "Flow-Grouping": grouping([]uint32{1, 2}),
		"Service-Class": serviceClass("tin"), "Globally-Unique-Address": at("127.0.0.3", ""), "Reservation-Priority": priority(3),
		"User-Name":                              func(aar *gq.AAR) { aar.UserName = diameter.Some("bob") },
		"media component's Reservation-Priority": component(2, func(m *avp.MediaComponentDescription) { m.ReservationPriority.Present = true }),
	} {
		call.modify(audio(50*kbit), change).want(avp.ResultModificationFailure, name)
	}
	call.modify(first...).want(success)
	call.modify(subscribing(7, 2), grouping([]uint32{2}, []uint32{1})).want(success)
	lab.wantReserved(2 * kbit)
}

func TestBadServiceInformation(t *testing.T) {
	lab := newLab(t)
	pcscf := lab.af("pcscf")
	invalid := avp.ResultInvalidServiceInformation
	pcscf.reserve("alice", audio(kbit), audio(kbit)).want(invalid, "twice")
	pcscf.reserve("alice", component(1)).want(invalid, "no bandwidth")
	pcscf.reserve("alice", audio(kbit), grouping([]uint32{9})).want(invalid, "component 9")
	pcscf.reserve("alice", audio(kbit, filters()), grouping([]uint32{1}, []uint32{1})).want(invalid, "two Flow-Groupings")
	const forbidden = "permit out 17 from assigned to any 1"
	refused := pcscf.reserve("alice", audio(kbit, filters(forbidden))).want(avp.ResultFilterRestrictions, "assigned")
	if avp.Text(diameter.Group(avp.Text(refused.answer.Body, avp.KeyFailedAVP)), avp.KeyFlowDescription) != forbidden {
		t.Error("Failed-AVP does not have the filter")
	}
	pcscf.reserve("alice", application(strings.Repeat("x", 4097))).want(invalid, "4096")
	pcscf.reserve("alice", func(aar *gq.AAR) { aar.SessionID = strings.Repeat("x", 1025) }).want(avp.ResultInvalidAVPValue, "1024")
	lab.wantReserved(0)
}

func TestForkingHoldsTheMaximum(t *testing.T) {
	lab := newLab(t)
	fork := func(aar *gq.AAR) { aar.SIPForkingIndication = diameter.Some(avp.SIPForkingIndicationSeveralDialogues) }
	call := lab.af("pcscf").reserve("alice", audio(80*kbit)).want(success)
	call.modify(fork, audio(120*kbit), video(100*kbit)).want(success)
	call.modify(fork, audio(40*kbit)).want(success)
	call.modify().want(success)
	lab.crash()
	lab.wantReserved(220 * kbit)
	call.af.reconnect()
	call.modify(audio(40 * kbit)).want(success)
	lab.wantReserved(40 * kbit)

	call.modify(fork, audio(40*kbit)).want(success)
	call.modify(func(aar *gq.AAR) { aar.SIPForkingIndication.Present = true }).want(success)
	call.modify(video(100 * kbit)).want(success)
	lab.wantReserved(140 * kbit)
}

func TestCallWaitingSharesBandwidth(t *testing.T) {
	lab := newLab(t)
	pcscf := lab.af("pcscf")
	overbooked := func(aar *gq.AAR) { aar.OverbookingIndicator = diameter.Some(avp.OverbookingIndicatorRequired) }
	talking := pcscf.reserve("alice", audio(150*kbit)).want(success)
	pcscf.reserve("alice", audio(200*kbit, status(avp.FlowStatusDisabled))).want(full)
	pcscf.reserve("alice", audio(200*kbit, status(avp.FlowStatusDisabled)), overbooked, application("other")).want(full)
	waiting := pcscf.reserve("alice", audio(200*kbit, status(avp.FlowStatusDisabled)), overbooked).want(success)
	lab.crash()
	pcscf.reconnect()
	lab.wantReserved(200 * kbit)
	waiting.modify(component(1, status(avp.FlowStatusEnabled))).want(full)
	talking.modify(component(1, status(avp.FlowStatusEnabledUplink))).want(success)
	waiting.modify(component(1, status(avp.FlowStatusEnabled))).want(success)
	lab.wantReserved(200 * kbit)
	waiting.end().want(success)
	lab.wantReserved(150 * kbit)

	t.Log("a modification may be the first to ask for it")
	late, grown := pcscf.reserve("alice", audio(kbit)).want(success), audio(150*kbit, status(avp.FlowStatusDisabled))
	late.modify(grown).want(full)
	late.modify(grown, overbooked).want(success)
	lab.wantReserved(150 * kbit)
}

func TestAnRAAChangesNothing(t *testing.T) {
	lab := newLab(t)
	pcscf := lab.af("pcscf")
	pcscf.reserve("alice", audio(80*kbit), lifetime(0), subscribing(gq.IndicationOfReservationExpiration)).want(success)
	removal := diameter.NewGroup(wiretest.Uint32(avp.KeyMediaComponentNumber, 1), wiretest.Uint32(avp.KeyFlowStatus, uint32(avp.FlowStatusRemoved)))
	pcscf.next(gq.CommandRA).answer(success, wiretest.Text(avp.KeyMediaComponentDescription, string(removal)))
	lab.awaitMetric("tollgate_outbox_requests 0")
	lab.wantReserved(80 * kbit)
}

func TestFindingTheSubscriber(t *testing.T) {
	lab := newLab(t, withPeers("{host: north.example.test, from: 127.0.0.1, address_realm: north}")...)
	lab.apply(`subscribers:
  - {name: carol, ip: "2001:db8:0:1::/64"}
  - {name: dave, plan: home, link: dslam-1, ip: 127.0.0.2, address_realm: north}
  - {name: mobile, ip: 10.9.9.9}
  - {name: wide, plan: home, ip: 10.0.0.0/8}
  - {name: narrow, plan: home, ip: 10.1.1.1, extra_ips: 10.9.9.9, address_realm: example.test}`)
	pcscf, voice := lab.af("pcscf"), audio(kbit)
	for want, calls := range map[string][]call{
		"alice":  {pcscf.reserve("", voice, at("127.0.0.2", "")), pcscf.reserve("", voice, at("127.0.0.2", realm)), pcscf.rx("127.0.0.2", kbit)},
		"carol":  {pcscf.reserve("carol", voice, at("192.0.2.7", "")), pcscf.rx("2001:db8:0:1::7", kbit)},
		"narrow": {pcscf.rx("10.1.1.1", kbit)},
		"dave": {
			pcscf.reserve("", voice, at("127.0.0.2", "north")), lab.af("north").rx("127.0.0.2", kbit),
			pcscf.rx("127.0.0.2", kbit, func(aar *rx.AAR) { aar.IPDomainID = diameter.Some("north") }),
		},
	} {
		for _, c := range calls {
			if got := c.want(success).session().Subscriber; got != want {
				t.Errorf("%s is %s's; want %s", c.id, got, want)
			}
		}
	}
	north := pcscf.rx("127.0.0.2", kbit, func(aar *rx.AAR) { aar.IPDomainID = diameter.Some("north") }).want(success)
	pcscf.rx("127.0.0.2", kbit, func(aar *rx.AAR) { aar.SessionID = north.id }).want(success)
	unknown := avp.ResultAccessProfileFailure
	pcscf.reserve("", voice, at("10.9.9.9", "")).want(unknown, "both mobile and narrow")
	pcscf.reserve("nobody", voice).want(unknown, `"nobody"`)
	pcscf.reserve("mobile", voice).want(unknown, "no link and no line")
	pcscf.reserve("bob", voice, at("127.0.0.2", "")).want(unknown, "another subscriber")
	pcscf.reserve("", voice, at("127.0.0.3", "north")).want(unknown, `127.0.0.3 in address realm "north"`)
	pcscf.reserve("", voice).want(avp.ResultMissingAVP, "User-Name")
	pcscf.rx("2001:db8:0:2::7", kbit).want(avp.ResultIPCANSessionNotAvailable, "2001:db8:0:2::7")
	pcscf.reserve("bob", voice).want(success).modify(at("127.0.0.2", "")).want(avp.ResultModificationFailure)
}

func TestRx(t *testing.T) {
	lab := newLab(t)
	pcscf := lab.af("pcscf")
	call := pcscf.rx("127.0.0.2", 200*kbit, func(aar *rx.AAR) {
		aar.SpecificAction = []avp.SpecificAction{rx.IndicationOfSuccessfulResourcesAllocation}
		aar.SupportedFeatures = []avp.SupportedFeatures{{FeatureListID: 1, FeatureList: 0xff}}
		filters("permit out 17 from 127.0.0.2 4000 to 192.0.2.9 5000")(&aar.MediaComponentDescription[0])
	}).want(success)
	call.hearsRAR(rx.IndicationOfSuccessfulResourcesAllocation)
	features := diameter.Group(avp.Text(call.answer.Body, avp.KeySupportedFeatures))
	if avp.Uint32(features, avp.KeyVendorID) != uint32(avp.Vendor3GPP) || avp.Uint32(features, avp.KeyFeatureList) != 1 {
		t.Errorf("Supported-Features is %x", features)
	}
	if got := call.session().Media[0].Flows[0].Filters[0]; got != "permit in 17 from 127.0.0.2 4000 to 192.0.2.9 5000" {
		t.Errorf("the filter is %s", got)
	}
	pcscf.rx("127.0.0.2", 57*kbit).want(avp.ResultRequestedServiceNotAuthorized, "the line of alice")
	pcscf.rx("127.0.0.2", kbit, func(aar *rx.AAR) { aar.RxRequestType = diameter.Some(avp.RxRequestTypeUpdate) }).want(avp.ResultUnknownSessionID)
	call.end().want(avp.ResultAuthorizationRejected, "opened on Rx")
	call.endRx().want(success)
	lab.wantReserved(0)
}
