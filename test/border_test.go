package test

import (
	"fmt"
	"net/netip"
	"strings"
	"testing"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/gq"
	"github.com/tollgate/tollgate/diameter/gx"
	"github.com/tollgate/tollgate/internal/sim/phone"
)

// The flows of TS 183 048 §6.

func TestSessionSetUpAndTermination(t *testing.T) {
	everyLayout(t, func(t *testing.T, s site) {
		k := s.talk(s.af("pcscf"), named("alice"))
		first := k.offer(access, k.phones[access].SDP()).want(success)
		if s.wantReserved(voice); k.targets[core].Addr().String() != "127.0.0.11" || k.targets[core].Port()%2 != 0 {
			t.Fatalf("the callee is to send to %v", k.targets[core])
		}
		k.blocked(core)
		if again := first.repeat(); again.answer.Body != first.answer.Body {
			t.Error("a repeated AAR got another answer")
		}
		s.wantContexts(1)

		k.answer(core, k.phones[core].SDP()).want(success)
		k.passes(access, core)
		k.passesRTCP()
		if way := k.session().Gateway.Streams[0]; way.AccessLocal != k.targets[access].String() || way.CoreRemote != k.phones[core].Address().String() {
			t.Errorf("%+v", way)
		}
		s.wantOutput(", 1 bindings", "audit")

		k.end().want(success)
		wantFree(t, k.targets[:]...)
		s.wantContexts(0)
		s.wantReserved(0)
		s.awaitLog("nt/os:8 nt/or:8 rtp/ps:1 rtp/pr:1 gm/dp:0")
		first.repeat()
		s.wantContexts(0)
	})
}

func TestSessionFromTheCoreSide(t *testing.T) {
	s := newSite(t, "local", "")
	k := s.talk(s.af("pcscf"), named("alice"))
	k.offer(core, k.phones[core].SDP()).want(success)
	k.blocked(access)
	k.answer(access, k.phones[access].SDP()).want(success)
	k.passes(access, core)
}

func TestBindingsAloneSayWhereMediaGo(t *testing.T) {
	s := newSite(t, "local", "")
	k := s.talk(s.af("pcscf"), named("alice"), eachComponent(func(m *avp.MediaComponentDescription) { m.MediaSubComponent, m.CodecData = nil, nil })).connect()
	k.passes(access, core)
	k.passesRTCP()
	k.modify(component(1, status(avp.FlowStatusDisabled))).want(success)
	k.blocked(access, core)
	k.modify(func(aar *gq.AAR) { k.media.Describe(aar); aar.MediaComponentDescription = nil }).want(success).wantLines(fmt.Sprint("Port-Number ", k.targets[core].Port()))
	k.modify(func(aar *gq.AAR) {
		aar.BindingInformation = diameter.Some(avp.BindingInformation{BindingInputList: gq.BindingList(k.targets[core])})
	}).want(noBinding, "has 1 addresses, and needs two for each of 1 media components")
}

func withVideo(sdp []byte, port uint16, kbits int) []byte {
	return fmt.Appendf(sdp, "m=video %d RTP/AVP 34\r\nb=AS:%d\r\n", port, kbits)
}

func TestSessionUpdate(t *testing.T) {
	everyLayout(t, func(t *testing.T, s site) {
		k := s.talk(s.af("pcscf"), named("alice")).connect()
		ports := k.targets
		k.renegotiate("sendonly", "recvonly")
		k.passes(access)
		k.blocked(core)
		k.renegotiate("recvonly", "sendonly")
		k.passes(core)
		k.blocked(access)
		k.renegotiate("inactive", "inactive")
		k.blocked(access, core)
		k.passesRTCP()
		k.stopped(k.phones[access].RTCP, next(k.targets[access])) // media that pose as RTCP by their port

		// The callee moves, and video comes and goes.
		k.phones[core] = newPhone(t, "127.0.0.51", "PCMA")
		cameras := [2]*phone.Phone{newPhone(t, "127.0.0.2", "PCMA"), newPhone(t, "127.0.0.51", "PCMA")}
		k.offer(core, withVideo(k.phones[core].SDP(), cameras[core].Address().Port(), 100)).want(success)
		k.answer(access, withVideo(k.phones[access].SDP(), cameras[access].Address().Port(), 100)).want(success)
		s.wantReserved(voice + 105*kbit)
		videoPort := netip.MustParseAddrPort(k.session().Gateway.Streams[1].AccessLocal)
		k.crosses(cameras[access].RTP, videoPort, cameras[core].RTP)
		k.offer(access, withVideo(k.phones[access].SDP(), 0, 0)).want(success)
		wantFree(t, videoPort)
		s.wantReserved(voice)
		if k.passes(access, core); k.targets != ports {
			t.Errorf("the ports moved from %v to %v", ports, k.targets)
		}
	})
}

func TestAdmissionDenialAndBindingFailureUndoEachOther(t *testing.T) {
	t.Parallel()
	for order, asked := range map[string]bool{"racf-first": false, "bgf-first": true, "parallel": true} {
		t.Run(order, func(t *testing.T) {
			s := newSite(t, "udp", "order: "+order+",")
			pcscf := s.af("pcscf")
			greedy := s.talk(pcscf, named("alice"))
			greedy.offer(access, greedy.phones[access].SDP("b=AS:300")).want(full, "the line of alice is full").repeat().want(full)
			if s.wantContexts(0); asked != (len(s.tap.messages("Add=")) > 0) {
				t.Errorf("whether the gateway was asked should be %v", asked)
			}

			k := s.talk(pcscf, named("alice")).connect()
			free := s.gateway.gateways().BGF.FreePairs["127.0.0.10"]
			elsewhere := newPhone(t, "127.0.0.51", "PCMA")
			k.offer(access, withVideo(elsewhere.SDP(), 4000, 300), latching(avp.LatchingIndicationLatch)).want(full)
			k.crosses(elsewhere.RTP, k.targets[access], k.phones[core].RTP) // and is not latched on
			k.passes(core, access)

			// TA is changed before TC fails.
			k.media.Rollback()
			must(t, k.media.Offer(access, elsewhere.SDP("b=AS:200")))
			k.answer(core, []byte("c=IN IP4 224.0.0.1\nm=audio 5000 RTP/AVP 8\nb=AS:200")).want(noBinding, "gateway edge: error 449", "224.0.0.1:5000").repeat().want(noBinding)
			k.passes(core, access)
			if s.wantReserved(voice); s.gateway.gateways().BGF.FreePairs["127.0.0.10"] != free {
				t.Error("a refused stream kept its ports")
			}
		})
	}
}

func TestRunningOutOfPortsIsACleanRefusal(t *testing.T) {
	s := newSite(t, "local", "", labInterfaces, "{access: 127.0.0.20, core: 127.0.0.20}", "20000-29999", "30000-30007")
	listenUDP(t, "127.0.0.20:30003") // another program's
	pcscf := s.af("pcscf")
	k, late := s.talk(pcscf, named("alice")).connect(), s.talk(pcscf, named("bob"))
	late.offer(access, late.phones[access].SDP()).want(noBinding, "error 510", "no port is free on 127.0.0.20")
	s.wantContexts(1)
	s.wantReserved(voice)
	k.passes(access, core)
	k.end().want(success)
	late.connect().passes(access, core)
}

func TestWithNoGatewayNothingIsBound(t *testing.T) {
	l := newLab(t, labGateway, "")
	k := site{lab: l}.talk(l.af("pcscf"), named("alice"))
	k.offer(access, k.phones[access].SDP()).want(noBinding, "no border gateway is configured")
	l.wantReserved(0)
}

func TestEarlyDialogues(t *testing.T) {
	s := newSite(t, "local", "")
	k := s.talk(s.af("pcscf"), named("alice")).connect()
	first, ports := k.phones[core], k.targets
	k.phones[core] = newPhone(t, "127.0.0.51", "PCMA")
	k.answer(core, k.phones[core].SDP("b=AS:100"), func(aar *gq.AAR) {
		aar.SIPForkingIndication = diameter.Some(avp.SIPForkingIndicationSeveralDialogues)
	}).want(success)
	k.passes(access, core)
	k.phones[core] = first
	k.answer(core, first.SDP()).want(success)
	if k.passes(access, core); k.targets != ports {
		t.Errorf("the ports moved from %v to %v", ports, k.targets)
	}
	s.wantReserved(voice)
}

func TestAStreamThatOneDialogueRejectsKeepsItsPorts(t *testing.T) {
	s := newSite(t, "local", "")
	k := s.talk(s.af("pcscf"), named("alice"))
	k.offer(access, withVideo(k.phones[access].SDP(), 4000, 100)).want(success)
	offered := k.session().Gateway.Streams[1].CoreLocal
	must(t, k.media.EarlyAnswer(withVideo(k.phones[core].SDP(), 0, 0)))
	k.authorize(core, nil).want(success)
	if k.answer(core, withVideo(k.phones[core].SDP(), 5000, 100)).want(success); k.session().Gateway.Streams[1].CoreLocal != offered {
		t.Error("the video has moved")
	}
}

func TestTwoIBCFsInARow(t *testing.T) {
	t.Parallel()
	ibcf := withPeers("{host: ibcf.example.test, from: 127.0.0.1, role: ibcf}")
	home := newSite(t, "local", "", ibcf...)
	visited := newSite(t, "udp", "routes: [{origin: 'ibcf.*', access: inner, core: outer}],", append(ibcf, labInterfaces, "{inner: 127.0.0.12, outer: 127.0.0.13}")...)
	out, in := home.talk(home.af("ibcf")), visited.talk(visited.af("ibcf"))
	caller, callee := out.phones[access], in.phones[access]
	out.offer(access, caller.SDP()).want(success)
	in.offer(core, out.passed).want(success)
	in.answer(access, callee.SDP()).want(success)
	out.answer(core, in.passed).want(success)
	if out.crosses(caller.RTP, out.targets[access], callee.RTP).Addr().String() != "127.0.0.12" || out.crosses(callee.RTP, in.targets[access], caller.RTP) != out.targets[access] {
		t.Error("a packet did not come from the nearest gateway")
	}
	home.wantReserved(0)
	out.modify(latching(avp.LatchingIndicationLatch)).want(noBinding, "an IBCF cannot ask for latching")
	home.apply(wideNetwork)
	home.crash()
	out.af.reconnect()
	out.crosses(caller.RTP, out.targets[access], callee.RTP)
	out.end().want(success)
	in.abort()
	in.hearsASR(avp.AbortCauseBearerReleased)
	home.wantContexts(0)
	visited.awaitContexts(0)
	stray := visited.talk(visited.af("pcscf"))
	stray.offer(access, caller.SDP()).want(avp.ResultMissingAVP)
}

func TestCallWaiting(t *testing.T) {
	s := newSite(t, "local", "")
	s.apply("plans: [{name: home, line: {up: 100kbit/s, down: 100kbit/s}}]")
	pcscf := s.af("pcscf")
	active := s.talk(pcscf, named("alice")).connect()
	waiting := s.talk(pcscf, named("alice"), func(aar *gq.AAR) { aar.OverbookingIndicator = diameter.Some(avp.OverbookingIndicatorRequired) })
	waiting.offer(core, waiting.phones[core].SDP()).want(success)
	waiting.answer(access, waiting.phones[access].SDP()).want(full)
	waiting.blocked(access)
	active.passes(access, core)

	active.renegotiate("inactive", "inactive")
	waiting.answer(access, waiting.phones[access].SDP()).want(success)
	waiting.passes(access, core)
	active.blocked(access, core)
	s.wantReserved(voice)
	s.wantContexts(2)
}

func TestHostedNATTraversal(t *testing.T) {
	everyLayout(t, func(t *testing.T, s site) {
		k := s.talk(s.af("pcscf"), named("alice"), latching(avp.LatchingIndicationLatch))
		stranger := newPhone(t, "127.0.0.66", "PCMA")
		k.phones[access].Claims = netip.MustParseAddr("127.9.9.9")
		k.offer(core, k.phones[core].SDP()).want(success)
		k.blocked(access) // and yet it is learnt
		k.answer(access, k.phones[access].SDP()).want(success)
		k.stopped(stranger.RTP, k.targets[access])
		k.stopped(stranger.RTCP, next(k.targets[access]))
		k.passes(core, access)
		k.passesRTCP()
		k.renegotiate("sendrecv", "sendrecv") // with LATCH again
		k.stopped(stranger.RTP, k.targets[access])

		k.modify(latching(avp.LatchingIndicationRelatch), video(900*kbit)).want(full)
		k.stopped(stranger.RTP, k.targets[access])

		k.modify(latching(avp.LatchingIndicationRelatch)).want(success)
		k.passes(access, core)
		old := k.phones[access]
		k.phones[access] = newPhone(t, "127.0.0.51", "PCMA")
		k.passes(access, core)
		k.passesRTCP()
		k.modify(lifetime(600)).want(success)
		k.stopped(old.RTP, k.targets[access])

		must(t, s.gateway.Stop())
		s.gateway.start()
		k.stopped(stranger.RTP, k.targets[access])
		k.passes(core, access)
	})
}

func TestACallNeverLeadsToTheGatewaysOwnPorts(t *testing.T) {
	for _, hairpin := range []bool{false, true} {
		s := newSite(t, "local", "", "  ports:", fmt.Sprintf("  hairpin: %v\n  ports:", hairpin))
		pcscf := s.af("pcscf")
		alice, bob := s.talk(pcscf, named("alice")), s.talk(pcscf, named("bob"))
		alice.offer(access, alice.phones[access].SDP()).want(success)
		if toBob := bob.offer(core, alice.passed); !hairpin {
			toBob.want(noBinding, "is this gateway's own port", "bgf.hairpin")
			continue
		}
		bob.answer(access, bob.phones[access].SDP()).want(success)
		alice.answer(core, bob.passed).want(success)
		alice.crosses(alice.phones[access].RTP, alice.targets[access], bob.phones[access].RTP)
		alice.crosses(bob.phones[access].RTP, bob.targets[access], alice.phones[access].RTP)
		// A ring: what leaves for Bob's phone would enter Alice's context again.
		bob.answer(access, fmt.Appendf(nil, "c=IN IP4 127.0.0.10\nm=audio %d RTP/AVP 8", alice.targets[access].Port())).want(success)
		alice.blocked(access)
	}
}

func TestRoutersHearOfTheGatewaysAddress(t *testing.T) {
	s := newSite(t, "local", "")
	bng := s.af("bng")
	bng.login("alice", "127.0.0.2").in()
	k := s.talk(s.af("pcscf"), named("alice"))
	k.offer(access, k.phones[access].SDP()).want(success)
	rules := bng.next(gx.CommandRA)
	rules.with(fmt.Sprintf(`Flow-Description "permit out 17 from 127.0.0.10 to 127.0.0.2 %d"`, k.phones[access].Address().Port())).accept()
	k.answer(core, k.phones[core].SDP()).want(success)
	bng.next(gx.CommandRA).with(fmt.Sprintf(`Flow-Description "permit out 17 from 127.0.0.10 %d to 127.0.0.2"`, k.targets[access].Port())).accept()
}

func TestSimCall(t *testing.T) {
	t.Parallel()
	l := newLab(t)
	l.wantOutput("the callee hears  4", "sim", "call", "--user", "alice", "--duration", "600ms", "--latch")
	l.wantFailure(`4046 ACCESS_PROFILE_FAILURE: "there is no subscriber \"nobody\""`, "sim", "call", "--user", "nobody")
	l.wantFailure("is not a codec", "sim", "call", "--codec", "G729")
	if out, _ := l.tollgate("gateways"); !strings.Contains(out, "60 relayed") || !strings.Contains(out, "local") {
		t.Error(out)
	}
	l.wantReserved(0)
}
