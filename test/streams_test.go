package test

import (
	"fmt"
	"net/netip"
	"slices"
	"testing"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/diameter/gq"
)

// How an AAR's components, flows and bindings become a gateway's streams (TS 183 048 §5.2.1.2).

// bindings takes "" for the wildcard.
func bindings(addresses ...string) option {
	inputs := make([]netip.AddrPort, len(addresses))
	for i, address := range addresses {
		if address != "" {
			inputs[i] = netip.MustParseAddrPort(address)
		}
	}
	return func(aar *gq.AAR) {
		aar.BindingInformation = diameter.Some(avp.BindingInformation{BindingInputList: gq.BindingList(inputs...)})
	}
}

func (e exchange) wantOutputs(want ...string) {
	t := e.af.lab.t
	t.Helper()
	var aaa gq.AAA
	must(t, aaa.Decode(e.want(success).answer, dict.Standard()))
	if got, err := gq.Bindings(aaa.BindingInformation.Value.BindingOutputList.Value); err != nil || fmt.Sprint(got) != fmt.Sprint(want) {
		t.Errorf("Binding-Output-List is %v, %v; want %v", got, err, want)
	}
}

func TestPairsOfBindingsFollowTheComponents(t *testing.T) {
	call := newLab(t).af("pcscf").reserve("alice", video(kbit), audio(kbit), bindings("127.0.0.2:4002", "", "127.0.0.2:4000", "")).want(success)
	wantRemotes := func(want ...string) {
		t.Helper()
		var got []string
		for _, s := range call.session().Gateway.Streams {
			got = append(got, s.AccessRemote, s.CoreRemote)
		}
		if !slices.Equal(got, want) {
			t.Fatalf("the gateway sends to %q; want %q", got, want)
		}
	}
	wantRemotes("127.0.0.2:4000", "", "127.0.0.2:4002", "")
	sound, picture := call.session().Gateway.Streams[0], call.session().Gateway.Streams[1]
	call.wantOutputs(picture.CoreLocal, picture.AccessLocal, sound.CoreLocal, sound.AccessLocal)

	t.Log("a change to one component lists the addresses of all")
	call.modify(video(2*kbit), bindings("127.0.0.2:4000", "127.0.0.50:5000", "127.0.0.2:4002", "127.0.0.50:5002")).
		wantOutputs(sound.CoreLocal, sound.AccessLocal, picture.CoreLocal, picture.AccessLocal)
	wantRemotes("127.0.0.2:4000", "127.0.0.50:5000", "127.0.0.2:4002", "127.0.0.50:5002")
}

func TestRulesFollowABindingThatNamesNoComponent(t *testing.T) {
	enforced(t, dryRCEF, func(_ *testing.T, l *lab) {
		call := l.af("pcscf").reserve("alice", at("127.0.0.2", ""), audio(kbit, filters("permit out 17 from 127.0.0.50 to 127.0.0.2 4000"))).want(success)
		call.modify(bindings("127.0.0.2:4000", "127.0.0.50:5000")).want(success)
		l.wantRules("permit out 17 from 127.0.0.10 to 127.0.0.2 4000")
		call.modify(latching(avp.LatchingIndicationLatch)).want(success)
		l.wantRules("permit out 17 from 127.0.0.10 to 127.0.0.2 0")
	})
}

func TestOneFlowOfAStreamChanges(t *testing.T) {
	s := newSite(t, "local", "")
	k, other := s.talk(s.af("pcscf"), named("alice")).connect(), newPhone(t, "127.0.0.51", "PCMA")
	sending := func(number uint32, to netip.AddrPort) avp.MediaSubComponent {
		return avp.MediaSubComponent{FlowNumber: number, FlowDescription: []string{fmt.Sprintf("permit in 17 from any to %v %d", to.Addr(), to.Port())}}
	}

	t.Log("RTCP moves alone, and its Flow-Usage is not said again")
	k.modify(component(1, flow(sending(2, addressOf(other.RTCP))))).want(success)
	k.passes(access, core)
	k.reports = true
	k.crosses(k.phones[access].RTCP, next(k.targets[access]), other.RTCP)
	k.reports = false

	t.Log("a flow is released with its filter, and another takes its place")
	gone := sending(1, k.phones[core].Address())
	gone.FlowStatus = diameter.Some(avp.FlowStatusRemoved)
	k.modify(component(1, flow(gone), flow(sending(3, other.Address())))).want(success)
	k.crosses(k.phones[access].RTP, k.targets[access], other.RTP)
}

func TestADataStreamThatOnlyAnotherRACFHasSized(t *testing.T) {
	s := newSite(t, "udp", "racfs: [{host: "+racfHost+"}],")
	r := scriptedRACF{s.af("racf"), s.af("pcscf")}
	r.ask("data", named("alice"), bindings("127.0.0.2:4000", ""), priority(2), component(1, func(m *avp.MediaComponentDescription) {
		m.MediaType, m.ReservationPriority = diameter.Some(avp.MediaTypeData), diameter.Some(avp.ReservationPrioritySix)
	})).accept()
	r.pcscf.WantAnswer(success)
	if len(s.tap.messages("Priority=6", "gm/rsb=OFF", "tman/pol=OFF", "m=data 4000 udp -")) == 0 || len(s.tap.messages("b=AS")) > 0 {
		t.Error(s.tap.messages("Add="))
	}
}
