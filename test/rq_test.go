package test

import (
	"context"
	"fmt"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/diameter/gq"
	"github.com/tollgate/tollgate/diameter/rx"
	"github.com/tollgate/tollgate/internal/racf"
	"github.com/tollgate/tollgate/internal/wiretest"
)

// A scriptedRACF is another vendor's, behind the lab's SPDF.
type scriptedRACF struct {
	*af
	pcscf *af
}

func newScriptedRACF(t *testing.T, keys string) scriptedRACF {
	l := newLab(t, withSection(fmt.Sprintf(`spdf: {%s racfs: [{host: local, prefixes: 127.0.0.3}, {host: %s, prefixes: [10.0.0.0/8, 127.0.0.2]}, {host: %[2]s, address_realm: north}]}`, keys, racfHost))...)
	return scriptedRACF{l.af("racf"), l.af("pcscf")}
}

// ask has the AF send an AAR, and returns what the RACF gets of it.
func (r scriptedRACF) ask(session string, options ...option) push {
	r.lab.t.Helper()
	aar := r.pcscf.build.AAR(session)
	for _, apply := range options {
		apply(aar)
	}
	r.pcscf.Send(r.pcscf.Number(aar).Bytes())
	return r.next(gq.CommandAA)
}

func (r scriptedRACF) open(session string, more ...diameter.AVP) (onGq call, onRq string) {
	r.lab.t.Helper()
	p := r.ask(session, at("10.0.0.7", ""), audio(kbit), video(kbit), subscribing(4, 6, 7))
	p.answer(success, more...)
	return call{exchange{af: r.pcscf, answer: r.pcscf.WantAnswer(success)}, session}, p.session()
}

func (p push) session() string { return avp.Text(p.Body, avp.KeySessionID) }

func (r scriptedRACF) event(session string, action avp.SpecificAction, flows ...avp.Flows) exchange {
	return r.send(&gq.RAR{
		SessionID: session, OriginHost: r.Host, OriginRealm: realm, DestinationRealm: realm, DestinationHost: "server." + realm,
		AuthApplicationID: uint32(gq.Application), SpecificAction: []avp.SpecificAction{action}, Flows: flows,
	})
}

func (a *af) abortRequest(session string, bundles ...uint32) exchange {
	return a.send(&gq.ASR{
		SessionID: session, OriginHost: a.Host, OriginRealm: realm, DestinationRealm: realm, DestinationHost: "server." + realm,
		AuthApplicationID: uint32(gq.Application), AbortCause: avp.AbortCauseInsufficientBearerResources, SessionBundleID: bundles,
	})
}

func TestTheSPDFRoutesByPrefixAndRealm(t *testing.T) {
	r := newScriptedRACF(t, "")
	r.pcscf.reserve("", at("127.0.0.3", ""), audio(5*kbit)).want(success)
	r.pcscf.reserve("carol", audio(2*kbit)).want(success)
	r.ask("far", at("192.0.2.7", "north"), application("voip"), audio(80*kbit, filters("permit out 17 from any to 192.0.2.7 4000")), priority(3), lifetime(600)).
		with(`Address-Realm "north"`, `AF-Application-Identifier "voip"`, "Max-Requested-Bandwidth-UL 80000", "Reservation-Priority THREE", "Authorization-Lifetime 600",
			"Specific-Action INDICATION_OF_RELEASE_OF_BEARER", "Flow-Status ENABLED").
		answer(success, wiretest.Uint32(avp.KeyAuthorizationLifetime, 60), wiretest.Uint32(avp.KeyAuthGracePeriod, 7))
	wantLines(t, r.pcscf.WantAnswer(success), "Authorization-Lifetime 60", "Auth-Grace-Period 7")
	r.lab.wantReserved(7 * kbit)
}

func TestRqCarriesWhatTheAFSaid(t *testing.T) { rqAgainstScript(t) }

func rqAgainstScript(t *testing.T) []diameter.Message {
	r := newScriptedRACF(t, "")
	asked := r.ask("all", named("dave"), at("10.0.0.7", ""), application("voip"), serviceClass("gold"), packages("basic"),
		audio(kbit, func(m *avp.MediaComponentDescription) { m.MediaAuthorizationContextID = []string{"news"} }), classes(3, 4), grouping([]uint32{1}),
		func(aar *gq.AAR) {
			aar.AFChargingIdentifier, aar.OverbookingIndicator = diameter.Some("icid"), diameter.Some(avp.OverbookingIndicatorRequired)
		})
	asked.with(`User-Name "dave"`, "Framed-IP-Address 10.0.0.7", `AF-Application-Identifier "voip"`, `Service-Class "gold"`, "Media-Type AUDIO",
		"Reservation-Class 4", `Authorization-Package-Id "basic"`, `Media-Authorization-Context-Id "news"`, "Transport-Class 3",
		`AF-Charging-Identifier "icid"`, "Overbooking-Indicator REQUIRED").accept()
	if _, grouped := asked.Body.Find(avp.KeyFlowGrouping); !grouped {
		t.Error("Flow-Grouping was not passed on")
	}
	r.pcscf.WantAnswer(success)
	r.event(asked.session(), gq.IndicationOfReservationExpiration).want(success)
	r.abortRequest(asked.session()).want(success)
	r.next(gq.CommandST).accept()
	return r.Received
}

func TestResultsEventsAndBundlesPassThrough(t *testing.T) {
	r := newScriptedRACF(t, "")
	for _, result := range []diameter.Result{full, avp.ResultRefreshFailure, avp.ResultAuthenticationRejected} {
		r.ask("refused", at("10.0.0.7", ""), audio(kbit)).answer(result, wiretest.Text(avp.KeyErrorMessage, "its own words"))
		wantLines(t, r.pcscf.WantAnswer(result), `Error-Message "its own words"`)
	}
	r.pcscf.Send(r.pcscf.Number(&rx.AAR{
		SessionID: "rx", AuthApplicationID: uint32(rx.Application), OriginHost: r.pcscf.Host, OriginRealm: realm, DestinationRealm: realm, IPDomainID: diameter.Some("north"),
	}).Bytes())
	r.next(gq.CommandAA).answer(avp.ResultAccessProfileFailure)
	r.pcscf.WantAnswer(avp.ResultIPCANSessionNotAvailable)

	first, id := r.open("first")
	r.event(id, gq.IndicationOfReservationExpiration).want(success)
	first.hearsRAR(gq.IndicationOfReservationExpiration)
	r.lab.af("stranger").abortRequest(id).want(avp.ResultAuthorizationRejected)
	r.event(id, avp.SpecificActionIndicationOfReleaseOfBearer, avp.Flows{MediaComponentNumber: 2}).want(success)
	first.hearsRAR(avp.SpecificActionIndicationOfReleaseOfBearer)
	r.next(gq.CommandAA).with("Flow-Status REMOVED").accept()
	r.event(id, gq.IndicationOfSubscriberDetachment).want(success)
	first.hearsRAR(gq.IndicationOfSubscriberDetachment)
	first.hearsASR(released)
	r.next(gq.CommandST).accept()
	r.event(id, gq.IndicationOfReservationExpiration).want(avp.ResultUnknownSessionID)

	tag := func(id uint32) diameter.AVP { return wiretest.Uint32(avp.KeySessionBundleID, id) }
	a, id := r.open("a", tag(1))
	b, _ := r.open("b", tag(2), tag(1))
	c, _ := r.open("c", tag(2))
	r.lab.crash()
	r.reconnect()
	r.pcscf.reconnect()
	r.abortRequest(id, 1).want(success)
	for _, gone := range []call{a, b} {
		gone.hearsASR(avp.AbortCauseInsufficientBearerResources)
		r.next(gq.CommandST).accept()
	}
	if c.session().RACF.Host != racfHost || r.lab.report().Sessions != 1 {
		t.Error("the session of another bundle should have stayed")
	}

	t.Log("an ASR may overtake the answer that names the bundle")
	overtaken := r.ask("d", at("10.0.0.7", ""), audio(kbit))
	r.abortRequest("gone", 3)
	overtaken.answer(success, tag(3))
	r.pcscf.WantAnswer(avp.ResultAccessProfileFailure)
	r.next(gq.CommandST).accept()
}

func TestATimeoutOrACrashOnRqIsUndone(t *testing.T) {
	t.Parallel()
	r := newScriptedRACF(t, "answer_timeout: 1s,")
	unanswered := r.ask("slow", at("10.0.0.7", ""), audio(kbit))
	wantLines(t, r.pcscf.WantAnswer(avp.ResultUnableToDeliver), `Error-Message "RACF racf.example.test: no answer came in 1s"`)
	wantSTR := func(of push) {
		t.Helper()
		if str := r.next(gq.CommandST); str.session() != of.session() {
			t.Errorf("the STR is for %s", str.session())
		} else {
			str.accept()
		}
	}
	wantSTR(unanswered)

	r.open("live")
	third := describing(avp.MediaComponentDescription{MediaComponentNumber: 3, MaxRequestedBandwidthDL: diameter.Some[uint32](9)}, nil)
	r.ask("live", audio(99*kbit), third).with("Max-Requested-Bandwidth-UL 99000")
	r.pcscf.WantAnswer(avp.ResultUnableToDeliver)
	r.next(gq.CommandAA).with("Media-Component-Number 3", "Flow-Status REMOVED", "Max-Requested-Bandwidth-UL 1000").accept()

	r.ask("live", audio(98*kbit))
	unborn := r.ask("unborn", at("10.0.0.7", ""), audio(kbit))
	r.lab.crash()
	r.reconnect()
	for range 2 {
		if m := r.Next(); m.Command == gq.CommandST && (push{Message: m}).session() == unborn.session() {
			r.Reply(m, success)
		} else if (push{r.af, m}).accept(); strings.Contains(dict.Standard().Format(m), "98000") || m.Command != gq.CommandAA {
			t.Errorf("want the old bandwidth, got\n%s", dict.Standard().Format(m))
		}
	}
	wiretest.Eventually(t, "an audit with no doubts", func() bool { return len(r.lab.report().Notes) == 0 })
}

func TestTheRACFServesAnotherSPDF(t *testing.T) {
	l := newLab(t)
	spdf := l.af("spdf")
	call := spdf.reserve("alice", audio(80*kbit), subscribing(gq.IndicationOfSubscriberDetachment)).want(success)
	if call.session().Interface != "Rq" {
		t.Errorf("%+v", call.session())
	}
	call.modify(func(aar *gq.AAR) { aar.BindingInformation.Present = true }).want(noBinding)
	call.modify(video(300 * kbit)).want(full)

	// An STR has overtaken its AAR.
	late := spdf.build.NewSession()
	spdf.send(spdf.build.STR(late)).want(avp.ResultUnknownSessionID)
	call.id, late = late, call.id
	call.modify(named("alice"), audio(kbit)).want(avp.ResultUnknownSessionID)
	call.id = late
	l.wantOutput("1 removed", "delete", "subscriber", "alice")
	call.hearsRAR(gq.IndicationOfSubscriberDetachment)
	call.end().want(success)
	l.wantReserved(0)
}

func TestANodeThatLosesItsDataLeavesNothingReserved(t *testing.T) {
	t.Parallel()
	l := newSplit(t, dryRCEF)
	reboot := func(n *lab) {
		n.Kill()
		time.Sleep(time.Second) // Origin-State-Id is the second in which the store was made
		n.coldBoot()
		l.awaitNeighbours()
	}
	stream := audio(80*kbit, filters(toAlice))
	l.af("pcscf").reserve("alice", stream).want(success)
	reboot(l.rcef)
	l.awaitRules(toAlice)
	reboot(l.spdf)
	l.awaitReserved(0)
	l.awaitRules()
	call := l.af("pcscf").reserve("alice", stream).want(success)
	reboot(l)
	call.hearsASR(released)
	l.awaitRules()
}

func TestKillUnderLoadOnThreeProcesses(t *testing.T) {
	t.Parallel()
	l := newSplit(t, dryRCEF)
	l.apply(wideNetwork)
	for round := range max(*crashes, 3) {
		var callers sync.WaitGroup
		var mu sync.Mutex
		standing := map[string]bool{} // the sessions whose last request was acknowledged, and whether they live
		client, answered := l.spdf.client(fmt.Sprint("load", round)), make(chan struct{}, 1<<20)
		ctx, stop := context.WithCancel(t.Context())
		for caller := range 16 {
			callers.Go(func() {
				for n := 0; ctx.Err() == nil; n++ {
					session := client.NewSession()
					opening, commit := client.AAR(session), client.AAR(session)
					named("alice")(opening)
					audio(kbit, status(avp.FlowStatusDisabled), filters(fmt.Sprintf("permit out 17 from any to 127.0.0.2 %d", 1000+caller)))(opening)
					component(1, status(avp.FlowStatusEnabled))(commit)
					for i, request := range []diameter.Typed{opening, commit, client.STR(session)}[:2+min(n%4, 1)] {
						answer, err := client.Send(ctx, request)
						mu.Lock()
						if delete(standing, session); err == nil && avp.ResultOf(answer) == success {
							standing[session] = i < 2
						}
						mu.Unlock()
						if answered <- struct{}{}; err != nil || avp.ResultOf(answer) != success {
							return
						}
					}
				}
			})
		}
		for range 150 {
			<-answered
		}
		victim := []*lab{l.spdf, l, l.rcef}[round%3]
		victim.Kill()
		stop()
		callers.Wait()
		client.Close()
		victim.startProcess()
		l.awaitNeighbours()
		l.awaitAgreement()
		for session, lives := range standing {
			if _, err := l.spdf.API.Session(t.Context(), session); (err == nil) != lives {
				t.Fatalf("round %d: %s should live: %v; but %v", round, session, lives, err)
			}
		}
		for session, err := range l.spdf.API.Sessions(t.Context(), racf.Query{}) {
			must(t, err)
			_, err = l.spdf.API.Abort(t.Context(), session.ID)
			must(t, err)
		}
		l.awaitReserved(0)
		l.awaitRules()
	}
}
