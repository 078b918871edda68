package test

import (
	"fmt"
	"net/netip"
	"testing"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/gq"
	"github.com/tollgate/tollgate/diameter/re"
	"github.com/tollgate/tollgate/internal/admission"
	"github.com/tollgate/tollgate/internal/wiretest"
)

const (
	mbit      = admission.Mbit
	forbidden = avp.ResultQoSProfileFailure

	news, sport, film, adult = "239.1.1.1", "239.1.1.2", "ff3e::3", "239.1.1.9"

	// A line has room for one of the channels, and dslam-1 for two.
	television = `
channels:
  - {name: news, group: ` + news + `, rate: 5Mbit/s}
  - {name: sport, group: ` + sport + `, rate: 5Mbit/s}
  - {name: film, group: "` + film + `", rate: 5Mbit/s}
  - {name: adult, group: ` + adult + `, rate: 1Mbit/s}
packages:
  - {name: basic, channels: [news, sport, film]}
  - {name: all, channels: [news, sport, film, adult]}
  - {name: family, barred: adult}
subscribers: [{name: bob, port: ` + bobsLine + `}]`
)

func group(address string) string { return "permit out ip from any to " + address }

func watching(address string, contexts ...string) option {
	return component(1, filters(group(address)), func(m *avp.MediaComponentDescription) {
		m.MediaType, m.MediaAuthorizationContextID = diameter.Some(avp.MediaTypeVideo), contexts
	})
}

func packages(names ...string) option {
	return func(aar *gq.AAR) { aar.AuthorizationPackageID = names }
}

// awaitDown checks both of the lab's links.
func (l *lab) awaitDown(rate admission.Rate) {
	l.t.Helper()
	wiretest.Eventually(l.t, fmt.Sprintf("%v down", rate), func() bool { return l.reserved("dslam-1").Down == rate && l.reserved("bng-1").Down == rate })
}

func TestAChannelCountsOnceOnEachLink(t *testing.T) {
	enforced(t, fmt.Sprintf("rcef: {mode: router, access: 'sub*', dry_run: true, lines: {%s: sub1, %s: sub2, third: sub3}}", alicesLine, bobsLine), func(t *testing.T, l *lab) {
		l.apply(television)
		l.apply("subscribers: [{name: carol, port: third}]")
		iptv := l.af("iptv")
		alice := iptv.reserve("alice", packages("basic"), watching(news)).want(success)
		bob := iptv.reserve("bob", packages("basic"), watching(news)).want(success)
		secondRoom := iptv.reserve("alice", packages("basic"), watching(news)).want(success)
		l.awaitDown(5 * mbit)
		secondRoom.modify(watching(sport)).want(full, "the line of alice")
		secondRoom.end().want(success)

		carol := iptv.reserve("carol", packages("basic"), watching(sport)).want(success)
		l.crash()
		iptv.reconnect()
		l.awaitDown(10 * mbit)
		alice.modify(watching(film)).want(full, "link dslam-1")
		carol.modify(watching(film)).want(success) // with no room for two, on the line or on the link
		l.wantRules(group(news), group(news), group(film))
		if link, err := l.API.Link(t.Context(), "bng-1"); err != nil || fmt.Sprint(link.Channels) != "map[film:1 news:2]" {
			t.Errorf("%v, %v", link.Channels, err)
		}
		alice.end().want(success)
		l.awaitDown(10 * mbit)
		bob.end().want(success)
		l.awaitDown(5 * mbit)
		l.apply("channels: [{name: film, rate: 6Mbit/s}]")
		l.awaitDown(6 * mbit)
	})
}

func TestAuthorizationContexts(t *testing.T) {
	l := newLab(t)
	l.apply(television)
	iptv := l.af("iptv")
	iptv.reserve("alice", watching(news)).want(forbidden, "no package of alice has channel news")
	iptv.reserve("alice", packages("gold"), video(kbit)).want(forbidden, `no package or channel "gold"`)
	iptv.reserve("alice", packages("all"), watching("239.9.9.9")).want(forbidden, "239.9.9.9 is no channel")
	iptv.reserve("alice", packages("all"), watching(news, "sport")).want(forbidden, "no package")
	iptv.reserve("alice", packages("family"), watching(adult, "all")).want(forbidden, "package family bars channel adult")
	call := iptv.reserve("alice", packages("all"), watching(adult)).want(success)
	call.modify(packages("basic")).want(forbidden)
	call.modify(packages("basic"), watching(news)).want(success)
	call.modify(watching(adult, "adult")).want(success)
	l.awaitDown(mbit)

	// On demand, each viewer has a stream of their own.
	for _, viewer := range []string{"alice", "bob"} {
		iptv.reserve(viewer, packages("basic"), component(1, func(m *avp.MediaComponentDescription) { m.MaxRequestedBandwidthDL = diameter.Some[uint32](2e6) })).want(success)
	}
	l.awaitDown(5 * mbit)
	l.apply("subscribers: [{name: bob, packages: basic}]")
	iptv.reserve("bob", watching(news)).want(success)
}

func TestPullActivationAndDeactivation(t *testing.T) { pullByScript(t) }

func pullByScript(t *testing.T) []diameter.Message {
	r := newScriptedRCEF(t)
	l := r.lab
	l.apply(television + "\nlinks: [{name: dslam-1, multicast: pull}]")
	joining := func(address string) func(*re.CCR) {
		return func(ccr *re.CCR) {
			ccr.LogicalAccessID, ccr.FlowDescription = diameter.Some(alicesLine), []string{group(address)}
		}
	}
	const initial, update, termination = avp.CCRequestTypeInitial, avp.CCRequestTypeUpdate, avp.CCRequestTypeTermination
	r.ccr("early", initial, 0, joining(news)).want(forbidden, "no package of alice")
	session := l.af("iptv").reserve("alice", packages("all", "family"), watching(news)).want(success)
	l.awaitDown(0)
	r.ccr("barred", initial, 0, joining(adult)).want(forbidden, "bars")
	scriptedRCEF{l.af("other")}.ccr("elsewhere", initial, 0, joining(news)).want(avp.ResultAuthorizationRejected, "another RCEF")
	r.ccr("tv", initial, 0, joining(sport)).want(success).wantLines(`Flow-Description "`+group(sport)+`"`, "Max-Requested-Bandwidth-DL 5000000").repeat().want(success)
	r.ccr("second", initial, 0, joining(news)).want(full)
	r.ccr("tv", update, 1, joining(news)).want(success).wantLines(`Flow-Description "` + group(news) + `"`)
	l.awaitDown(5 * mbit)
	r.ccr("tv", termination, 2, nil).want(success)
	l.awaitDown(0)

	r.ccr("unicast", initial, 0, func(ccr *re.CCR) {
		ccr.TrafficFlow = []avp.TrafficFlow{{
			FramedIPAddress: diameter.Some(netip.MustParseAddr("127.0.0.2")), FlowDescription: []string{toAlice},
			QoSInformation: diameter.Some(avp.QoSInformation{MaxRequestedBandwidthDL: diameter.Some[uint32](1e6)}),
		}}
	}).want(success).wantLines(`Flow-Description "` + toAlice + `"`)
	r.ccr("unicast", update, 1, func(ccr *re.CCR) { ccr.PolicyRuleReport = inactive("flow-1-1-down") }).want(success)

	t.Log("a channel stops with the session that authorized it")
	r.ccr("last", initial, 0, joining(film)).want(success)
	session.end().want(success)
	r.pir("TERMINATION", 0, `Session-Id "last"`).accept()
	l.awaitDown(0)
	return r.Received
}

func TestTheIPTVExample(t *testing.T) {
	l := newLab(t)
	l.wantOutput("added", "apply", "../examples/iptv.yaml")
	iptv := l.af("iptv")
	iptv.reserve("bob", watching("ff3e::3"), packages("premium")).want(forbidden, "package family bars channel late")
	iptv.reserve("bob", watching("232.1.1.2")).want(forbidden, "no package of bob has channel sport")
	iptv.reserve("bob", watching("239.1.1.1")).want(success)
	l.awaitDown(4 * mbit)
}

func TestAChannelHidesNothingElse(t *testing.T) {
	l := newLab(t, withSection(fmt.Sprintf("rcef: {mode: router, access: 'sub*', dry_run: true, lines: {%s: sub1}}", alicesLine))...)
	l.apply(television + "\nlinks: [{name: bng-1, rcef: local}]")
	iptv := l.af("iptv")
	iptv.reserve("alice", packages("family"), audio(kbit, filters(group("239.1.1.0/24")))).want(forbidden, "is a range of groups")
	beside := func(rate uint32) option {
		return component(1, filters(group(news)), flow(avp.MediaSubComponent{FlowNumber: 2, MaxRequestedBandwidthDL: diameter.Some(rate), FlowDescription: []string{toAlice}}))
	}
	iptv.reserve("alice", packages("basic"), beside(900e6)).want(full)
	iptv.reserve("alice", packages("basic"), beside(1e6)).want(success)
	l.awaitDown(6 * mbit)
	l.wantRules(toAlice, group(news))
}
