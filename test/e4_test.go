package test

import (
	"errors"
	"io"
	"net/netip"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/gq"
	"github.com/tollgate/tollgate/diameter/nass"
	"github.com/tollgate/tollgate/internal/sim"
	"github.com/tollgate/tollgate/internal/wiretest"
)

const (
	unknownUser = avp.ResultErrorUserUnknown
	noProfile   = avp.ResultAccessProfileFailure
	dynamic     = "100.64.7.7"
)

func uniqueAddress(address string) diameter.Optional[avp.GloballyUniqueAddress] {
	return diameter.Some(avp.GloballyUniqueAddress{FramedIPAddress: diameter.Some(netip.MustParseAddr(address))})
}

// clf connects to the RACF, in whichever process that is.
func (l *lab) clf() *af {
	racf := *l
	racf.spdf = nil
	return racf.af("clf")
}

func (a *af) notify(address, line string, changes ...func(*nass.PNR)) exchange {
	a.lab.t.Helper()
	pnr := &nass.PNR{
		SessionID: a.build.NewSession(), VendorSpecificApplicationID: diameter.Some(nass.ApplicationID()), OriginHost: a.Host, OriginRealm: realm, DestinationRealm: realm,
		GloballyUniqueAddress: uniqueAddress(address), LogicalAccessID: diameter.Optional[string]{Value: line, Present: line != ""},
	}
	for _, change := range changes {
		change(pnr)
	}
	return a.send(pnr)
}

func unplugged(pnr *nass.PNR) { pnr.IPConnectivityStatus = diameter.Some(avp.IPConnectivityStatusLost) }

func (a *af) lookUp(address string, wanted ...avp.RequestedInformation) exchange {
	a.lab.t.Helper()
	udr := &nass.UDR{SessionID: a.build.NewSession(), OriginHost: a.Host, OriginRealm: realm, DestinationRealm: realm, RequestedInformation: wanted}
	if address != "" {
		udr.GloballyUniqueAddress = uniqueAddress(address)
	}
	return a.send(udr)
}

func TestAccessProfilesByPush(t *testing.T) {
	enforced(t, dryRCEF, func(_ *testing.T, l *lab) {
		clf, pcscf := l.clf(), l.af("pcscf")
		here := at(dynamic, "")
		pcscf.reserve("", here, audio(kbit)).want(noProfile)
		clf.notify(dynamic, "").want(avp.ResultInvalidAVPValue, "Logical-Access-ID")
		clf.notify(dynamic, "nowhere").want(success)
		pcscf.reserve("", here, audio(kbit)).want(noProfile, `on line "nowhere"`)
		clf.notify(dynamic, alicesLine, func(pnr *nass.PNR) {
			pnr.UserName = diameter.Some("line-7@isp")
			pnr.QoSProfileDescription = []avp.QoSProfileDescription{{
				ApplicationClassID: []string{"voip"}, MediaType: []avp.MediaType{avp.MediaTypeAudio}, ReservationPriority: diameter.Some(avp.ReservationPriorityTwo),
				MaximumAllowedBandwidthUL: diameter.Some[uint32](100),
			}}
			pnr.InitialGateSettingDescription = diameter.Some(avp.InitialGateSettingDescription{
				NASFilterRule: []string{"permit in 17 from assigned to 192.0.2.5 5060-5061", "permit out 17 from 192.0.2.5 to any"}, MaximumAllowedBandwidthUL: diameter.Some[uint32](64),
			})
		}).want(success)
		l.awaitRules("permit in 17 from 100.64.7.7 to 192.0.2.5 5060", "permit in 17 from 100.64.7.7 to 192.0.2.5 5061", "permit out 17 from 192.0.2.5 to 100.64.7.7 0")
		l.back().wantOutput("64kbit/s", "rules")
		l.crash()
		clf, voip := l.clf(), application("voip")
		pcscf.reconnect()
		l.wantOutput("line-7@isp  alice", "attachments")
		pcscf.reserve("", here, voip, audio(100*kbit+1)).want(forbidden, "the access profile of alice allows 100kbit/s up")
		pcscf.reserve("", here, voip, video(kbit)).want(forbidden, "no QoS profile for video")
		pcscf.reserve("", here, audio(kbit)).want(forbidden)
		pcscf.reserve("", here, voip, audio(kbit), priority(3)).want(avp.ResultPriorityNotGranted)
		calls := []call{
			pcscf.reserve("", here, voip, audio(100*kbit)).want(success), pcscf.reserve("line-7@isp", here, voip, audio(kbit)).want(success),
			pcscf.reserve("line-7@isp", voip, audio(kbit), subscribing(gq.IndicationOfSubscriberDetachment)).want(success),
		}
		pcscf.reserve("", at("127.0.0.2", ""), voip, audio(7*kbit)).want(success)

		clf.notify(dynamic, alicesLine).want(success)
		l.awaitRules()
		calls[0].modify(video(kbit)).want(success)
		clf.notify(dynamic, "", unplugged).want(success)
		l.wantReserved(7 * kbit)
		calls[2].hearsRAR(gq.IndicationOfSubscriberDetachment)
		for _, c := range calls {
			c.hearsASR(released)
		}
		clf.notify(dynamic, "", unplugged).want(unknownUser)
	})
}

func TestAnAddressMovesToAnotherLine(t *testing.T) {
	l := newLab(t)
	l.apply("subscribers: [{name: bob, port: " + bobsLine + "}]\naccess_profiles: [{id: 4, qos: [{down: 5kbit/s}]}]")
	clf, pcscf := l.clf(), l.af("pcscf")
	numbered := func(id uint32) func(*nass.PNR) { return func(pnr *nass.PNR) { pnr.QoSProfileID = diameter.Some(id) } }
	clf.notify(dynamic, alicesLine).want(success)
	old := pcscf.rx(dynamic, kbit).want(success)
	clf.notify(dynamic, bobsLine, numbered(9)).want(avp.ResultUnableToComply, "no access profile 9")
	clf.notify(dynamic, bobsLine, numbered(4)).want(success)
	old.hearsASR(released)
	pcscf.rx(dynamic, 6*kbit).want(avp.ResultRequestedServiceNotAuthorized, "the access profile of bob allows 5kbit/s down")
}

func TestASessionKeepsTheNameThatACLFGave(t *testing.T) {
	l := newLab(t)
	l.apply("subscribers: [{name: bob, port: " + bobsLine + "}]")
	const name = "roamer@isp"
	roaming := func(pnr *nass.PNR) { pnr.UserName = diameter.Some(name) }
	l.clf().notify(dynamic, alicesLine, roaming).want(success)
	call := l.af("pcscf").reserve(name, audio(kbit)).want(success)
	l.crash()
	call.af.reconnect()
	l.clf().notify("100.64.7.8", bobsLine, roaming).want(success)
	if call.modify(named(name)).want(success); call.session().Subscriber != "alice" {
		t.Errorf("the session is %+v", call.session())
	}
	call.modify(named("bob")).want(avp.ResultModificationFailure, "User-Name")
}

func TestAMissingProfileIsPulledAndE2Answers(t *testing.T) { e4AgainstScript(t) }

func e4AgainstScript(t *testing.T) []diameter.Message {
	l := newLab(t, withPeers("{host: clf.example.test, from: 127.0.0.1, role: clf}", "{host: pcscf.example.test, from: 127.0.0.1, role: af}")...)
	pcscf := l.af("pcscf")
	pcscf.reserve("bob", audio(kbit)).want(success) // with no CLF there, the catalog decides
	clf := l.clf()
	ask := func(address string) push {
		aar := pcscf.build.AAR(pcscf.build.NewSession(), sim.Media(1, avp.MediaTypeAudio, kbit))
		at(address, "")(aar)
		pcscf.Send(pcscf.Number(aar).Bytes())
		return clf.next(nass.CommandUD).with("Framed-IP-Address "+address, `Address-Realm "example.test"`, "Auth-Session-State NO_STATE_MAINTAINED")
	}
	line := wiretest.Text(avp.KeyLogicalAccessID, alicesLine)
	ask("100.64.7.8").answer(unknownUser)
	pcscf.WantAnswer(noProfile)
	slow := ask("100.64.7.9")
	clf.notify("100.64.7.9", "", unplugged).want(unknownUser)
	slow.answer(success, line)
	pcscf.WantAnswer(noProfile)
	ask(dynamic).answer(success, line, wiretest.Text(avp.KeyPhysicalAccessID, "dslam-1/7"))
	pcscf.WantAnswer(success)
	pcscf.reserve("", at(dynamic, ""), audio(kbit)).want(success)

	pcscf.notify(dynamic, bobsLine).want(avp.ResultAuthorizationRejected)
	pcscf.lookUp(dynamic).want(success).wantLines(`User-Name "alice"`, `Logical-Access-ID "ge-1/0/0.101"`, `Physical-Access-ID "dslam-1/7"`, `RACS-Contact-Point "server.example.test"`)
	l.af("bng").login("carol", carolsAddress).in()
	for address, name := range map[string]string{carolsAddress: "carol", "127.0.0.2": "alice"} {
		if body := pcscf.lookUp(address, avp.RequestedInformationSubscriberID).want(success).answer.Body; avp.Text(body, avp.KeyUserName) != name || avp.Text(body, avp.KeyLogicalAccessID) != "" {
			t.Errorf("%s: %q", address, body)
		}
	}
	pcscf.lookUp("100.64.7.8").want(unknownUser)
	pcscf.lookUp("").want(avp.ResultMissingAVP)
	clf.notify(dynamic, alicesLine).want(success)
	return append(clf.Received, pcscf.Received...)
}

func TestSimCLF(t *testing.T) {
	t.Parallel()
	l := newLab(t, withPeers("{host: clf.example.test, from: 127.0.0.1, role: clf}")...)
	cmd := exec.CommandContext(t.Context(), binary, "--config", l.config, "sim", "clf")
	in, err := cmd.StdinPipe()
	must(t, err)
	var out strings.Builder
	cmd.Stdout, cmd.Stderr = &out, &out
	must(t, cmd.Start())
	_, err = io.WriteString(in, "know 100.64.7.8 "+alicesLine+" qos=audio:1:1\nattach "+dynamic+" "+alicesLine+" user=seven gate=permit+in+ip+from+assigned+to+any\n")
	must(t, err)
	wiretest.Eventually(t, "the push", func() bool { listed, _ := l.tollgate("attachments"); return strings.Contains(listed, "seven") })
	l.af("pcscf").reserve("", at("100.64.7.8", ""), audio(2*kbit)).want(forbidden, "allows 1kbit/s")
	_, err = io.WriteString(in, "lookup "+dynamic+"\nrelease "+dynamic+"\nlookup "+dynamic+"\n")
	must(t, errors.Join(err, in.Close()))
	if cmd.Wait() == nil || !hasAll(out.String(), []string{"the RACF pulls 100.64.7.8", `User-Name "seven"`, "release 100.64.7.7: 2001", "5001 ERROR_USER_UNKNOWN"}) {
		t.Error(out.String())
	}
}

func TestRulesFollowASubscribersAddresses(t *testing.T) {
	l := newLab(t, withSection(dryRCEF)...)
	l.apply("links: [{name: bng-1, rcef: local}]")
	from := func(address string) string { return "permit in 17 from " + address + " to 192.0.2.9 5000" }
	clf := l.clf()
	clf.notify(dynamic, alicesLine).want(success)
	clf.notify("100.64.7.8", alicesLine).want(success)
	l.af("pcscf").reserve("alice", audio(kbit, filters(from("any")))).want(success)
	l.wantRules(from(dynamic), from("100.64.7.8"), from("127.0.0.2"))
	clf.notify("100.64.7.8", "", unplugged).want(success)
	l.awaitRules(from(dynamic), from("127.0.0.2"))
	login := l.af("bng").login("alice", "100.64.7.9").in()
	l.awaitRules(from(dynamic), from("100.64.7.9"), from("127.0.0.2"))
	login.logout().want(success)
	wiretest.Eventually(t, "the login's address to go", func() bool { return !slices.Contains(l.rules(), from("100.64.7.9")) })
}
