package test

import (
	"testing"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/gq"
	"github.com/tollgate/tollgate/diameter/rx"
)

func TestOperatorPolicy(t *testing.T) {
	lab := newLab(t)
	lab.apply(readFile(t, "../examples/policy.yaml"))
	pcscf := lab.af("pcscf")
	voip, denied := application("voip"), avp.ResultQoSProfileFailure
	class := func(n uint32) mediaOption {
		return func(m *avp.MediaComponentDescription) { m.TransportClass = diameter.Some(n) }
	}
	pcscf.reserve("alice", audio(kbit)).want(denied, "names no application")
	pcscf.reserve("alice", audio(kbit), application("games")).want(denied, `no application "games"`)
	pcscf.reserve("alice", audio(kbit), application("iptv")).want(denied, "application iptv does not allow audio")
	pcscf.reserve("alice", audio(kbit), voip, serviceClass("tin")).want(denied, `no service class "tin"`)
	pcscf.reserve("alice", video(kbit), application("iptv"), serviceClass("gold")).want(denied, "may not use service class")
	pcscf.reserve("alice", audio(129*kbit), voip).want(denied, "plan home allows 128kbit/s up, and 129kbit/s is asked")
	pcscf.reserve("alice", audio(kbit, class(9)), voip).want(denied, "no transport class 9")
	pcscf.reserve("alice", audio(kbit, class(2)), voip).want(denied, "no QoS profile for audio")
	pcscf.reserve("alice", audio(kbit), voip, priority(6)).want(avp.ResultPriorityNotGranted, "application voip allows priority 5")
	pcscf.reserve("alice", audio(kbit), voip, priority(4), serviceClass("gold")).want(avp.ResultPriorityNotGranted, "service class gold")
	pcscf.rx("127.0.0.2", kbit).want(avp.ResultRequestedServiceNotAuthorized, "names no application")
	lab.wantReserved(0)

	unsized := func(class uint32) option {
		return component(1, func(m *avp.MediaComponentDescription) {
			m.MediaType.Present, m.ReservationClass = true, diameter.Some(class)
		})
	}
	pcscf.reserve("bob", unsized(2), voip).want(success)
	call := pcscf.reserve("alice", unsized(7), voip).want(success)
	lab.wantReserved((40 + 80) * kbit)
	if dscp := call.session().Media[0].DSCP; dscp == nil || *dscp != 46 {
		t.Errorf("the DSCP is %v", dscp)
	}

	lab.apply("applications: [{name: voip, up: 10kbit/s}]\ndefault_bandwidths: [{media: audio, up: 1, down: 1}]")
	lab.crash()
	pcscf.reconnect()
	call.modify(component(1, status(avp.FlowStatusDisabled))).want(success)
	lab.wantReserved((40 + 80) * kbit)
	call.modify(audio(70 * kbit)).want(success)
	call.modify(audio(71*kbit)).want(denied, "application voip allows 10kbit/s up")
}

func TestHeadroomAndPreemption(t *testing.T) {
	lab := newLab(t)
	lab.apply(`links: [{name: dslam-1, headroom: [{priority: 3, up: 100kbit/s, down: 0}]}]
service_classes: [{name: sos, emergency: true}]`)
	pcscf := lab.af("pcscf")
	lowest := pcscf.reserve("alice", audio(150*kbit)).want(success)
	middle := pcscf.rx("127.0.0.3", 150*kbit, func(aar *rx.AAR) { aar.ReservationPriority = diameter.Some(avp.ReservationPriorityOne) }).want(success)
	pcscf.reserve("carol", audio(100*kbit), priority(2)).want(full, "kept for higher priorities")
	pcscf.reserve("carol", audio(100*kbit), priority(3)).want(success)
	pcscf.reserve("carol", audio(kbit), priority(15)).want(full)

	pcscf.reserve("carol", audio(100*kbit), serviceClass("sos")).want(success)
	lowest.hearsASR(avp.AbortCauseInsufficientBearerResources)
	lowest.end().want(success)
	lab.wantReserved(350 * kbit)
	pcscf.rx("127.0.0.2", 100*kbit, func(aar *rx.AAR) { aar.ServiceURN = diameter.Some("sosa") }).want(avp.ResultRequestedServiceNotAuthorized)
	pcscf.rx("127.0.0.2", 100*kbit, func(aar *rx.AAR) { aar.ServiceURN = diameter.Some("sos.fire") }).want(success)
	if asr := middle.hearsASR(avp.AbortCauseInsufficientBearerResources); asr.Application != rx.Application {
		t.Errorf("the ASR is of application %d", asr.Application)
	}
	pcscf.reserve("bob", audio(201*kbit), serviceClass("sos")).want(full)
	lab.wantReserved(300 * kbit)
}

func TestPreemptionCanBeTurnedOff(t *testing.T) {
	pcscf := newLab(t, withSection("racs: {preemption: false}")...).af("pcscf")
	pcscf.reserve("alice", audio(256*kbit)).want(success)
	pcscf.rx("127.0.0.2", kbit, func(aar *rx.AAR) { aar.ServiceURN = diameter.Some("sos") }).want(avp.ResultRequestedServiceNotAuthorized)
}

func TestCatalogChangesUnderLiveCalls(t *testing.T) {
	lab := newLab(t)
	pcscf := lab.af("pcscf")
	alice := pcscf.reserve("alice", audio(200*kbit), subscribing(gq.IndicationOfSubscriberDetachment)).want(success)
	bob := pcscf.reserve("bob", audio(100*kbit)).want(success)

	lab.apply("links: [{name: dslam-1, up: 100kbit/s}]")
	lab.wantReserved(300 * kbit)
	pcscf.reserve("carol", audio(1)).want(full, "free 0bit/s up")
	alice.modify(audio(150 * kbit)).want(success)
	lab.wantOutput("note: link dslam-1 carries 250kbit/s up", "audit")

	lab.apply("links: [{name: dslam-2, up: 1Mbit/s, down: 1Mbit/s}]\nsubscribers: [{name: bob, link: dslam-2}]")
	lab.wantReserved(150 * kbit)
	if got := lab.reserved("dslam-2").Up; got != 100*kbit {
		t.Errorf("bob's new link has %v", got)
	}

	lab.wantOutput("1 removed", "delete", "subscriber", "alice")
	alice.hearsRAR(gq.IndicationOfSubscriberDetachment)
	alice.hearsASR(avp.AbortCauseBearerReleased)
	lab.wantReserved(0)
	bob.end().want(success)
}
