package test

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/base"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/diameter/gq"
	"github.com/tollgate/tollgate/diameter/gx"
	"github.com/tollgate/tollgate/diameter/rx"
	"github.com/tollgate/tollgate/internal/sim"
	"github.com/tollgate/tollgate/internal/wiretest"
)

// everyKindOfMessage has the server send all that it can.
func everyKindOfMessage(t *testing.T) []diameter.Message {
	listener := wiretest.Listen(t)
	lab := newLab(t, withPeers(fmt.Sprintf(`{host: dra.example.test, connect: "tcp://%v"}`, listener.Addr()))...)
	dra := listener.Next("dra." + realm)
	dra.Accept(dra.WantRequest(base.CommandCE))
	dra.Want(&base.DWR{OriginHost: dra.Host, OriginRealm: realm}, success)
	dra.Want(&base.DPR{OriginHost: dra.Host, OriginRealm: realm, DisconnectCause: avp.DisconnectCauseBusy}, success)
	stranger := wiretest.Dial(t, lab.address(), "stranger")
	stranger.Want(stranger.CER(), avp.ResultUnknownPeer)

	pcscf, twin := lab.af("pcscf"), lab.dial("pcscf")
	twin.Send(twin.Number(twin.CER()).Bytes())
	pcscf.Reply(pcscf.WantRequest(base.CommandDW), success)
	twin.WantAnswer(avp.ResultUnableToComply)

	onGq := pcscf.reserve("alice", audio(kbit), video(kbit), lifetime(0), subscribing(4, 6, 7), func(aar *gq.AAR) {
		aar.ProxyInfo = []avp.ProxyInfo{{ProxyHost: "proxy", ProxyState: "state"}}
	}).want(success)
	onGq.hearsRAR(gq.IndicationOfReservationExpiration)
	onRx := pcscf.rx("127.0.0.2", kbit, func(aar *rx.AAR) {
		aar.SpecificAction, aar.SupportedFeatures = []avp.SpecificAction{4, 8}, []avp.SupportedFeatures{{FeatureListID: 1, FeatureList: 1}}
		aar.MediaComponentDescription = append(aar.MediaComponentDescription, sim.Media(2, avp.MediaTypeVideo, kbit))
	}).want(success)
	onRx.hearsRAR(rx.IndicationOfSuccessfulResourcesAllocation)
	for _, c := range []call{onGq, onRx} {
		_, err := lab.API.ReleaseComponent(t.Context(), c.id, 2)
		must(t, err)
		c.hearsRAR(avp.SpecificActionIndicationOfReleaseOfBearer)
	}
	lab.wantOutput("1 removed", "delete", "subscriber", "alice")
	onGq.hearsRAR(gq.IndicationOfSubscriberDetachment)
	onGq.hearsASR(avp.AbortCauseBearerReleased)
	onRx.hearsASR(avp.AbortCauseBearerReleased)
	onGq.end().want(success)
	onRx.endRx().want(success)

	onRx.endRx().want(avp.ResultUnknownSessionID)
	pcscf.rx("127.0.0.2", kbit).want(avp.ResultIPCANSessionNotAvailable)
	pcscf.reserve("bob", audio(999*kbit)).want(full)
	pcscf.reserve("").want(avp.ResultMissingAVP)
	pcscf.reserve("bob", audio(kbit, filters("deny"))).want(avp.ResultFilterRestrictions)
	pcscf.reserve("bob", priority(99)).want(avp.ResultInvalidAVPValue)
	pcscf.reserve("bob", func(aar *gq.AAR) { aar.DestinationRealm = "elsewhere" }).want(avp.ResultRealmNotServed)
	site{lab: lab}.talk(pcscf, named("bob")).connect().end().want(success)
	chargingMessages(lab, pcscf)
	bng := policyMessages(lab)
	for _, def := range dict.Standard().AVPs() {
		m := pcscf.Number(pcscf.build.AAR("damaged"))
		damaged := []byte(diameter.NewGroup(diameter.AVP{Key: def.Key, Flags: def.Flags}))
		damaged[7] = 0
		m.Body += diameter.Group(damaged)
		pcscf.sendMessage(m).want(avp.ResultInvalidAVPLength)
	}

	stopped := make(chan error)
	go func() { stopped <- lab.Stop() }()
	pcscf.Reply(pcscf.WantRequest(base.CommandDP), success)
	must(t, <-stopped)
	lab.start()
	return slices.Concat(dra.Received, stranger.Received, twin.Received, pcscf.Received, bng.Received,
		rqAgainstScript(t), pushToScript(t), pullByScript(t), rcefAgainstScript(t), e4AgainstScript(t))
}

// writeCapture has them on a port: Diameter's on TCP, and any other on UDP.
func writeCapture(t *testing.T, port uint16, messages [][]byte) string {
	file, err := os.Create(filepath.Join(t.TempDir(), "sent.pcap"))
	must(t, err)
	defer file.Close()
	capture := pcapgo.NewWriter(file)
	must(t, capture.WriteFileHeader(1<<16, layers.LinkTypeRaw))
	ip := &layers.IPv4{Version: 4, TTL: 64, Protocol: layers.IPProtocolTCP, SrcIP: net.IPv4(127, 0, 0, 1), DstIP: net.IPv4(127, 0, 0, 2)}
	tcp := &layers.TCP{SrcPort: 3868, DstPort: 40000, Window: 65535, ACK: true, Ack: 1}
	var transport gopacket.SerializableLayer = tcp
	if port != 3868 {
		ip.Protocol, transport = layers.IPProtocolUDP, &layers.UDP{SrcPort: layers.UDPPort(port), DstPort: layers.UDPPort(port)}
	}
	for _, m := range messages {
		packet := gopacket.NewSerializeBuffer()
		must(t, gopacket.SerializeLayers(packet, gopacket.SerializeOptions{FixLengths: true}, ip, transport, gopacket.Payload(m)))
		must(t, capture.WritePacket(gopacket.CaptureInfo{CaptureLength: len(packet.Bytes()), Length: len(packet.Bytes())}, packet.Bytes()))
		tcp.Seq += uint32(len(m))
	}
	return file.Name()
}

func TestTsharkFindsNothingMalformed(t *testing.T) {
	need(t, "tshark")
	t.Parallel()
	messages := everyKindOfMessage(t)
	var wire [][]byte
	kinds := map[string]bool{}
	for _, m := range messages {
		wire = append(wire, m.Bytes())
		kinds[dict.Standard().ApplicationName(m.Application)+" "+dict.Standard().Command(m.Header).Name] = true
	}
	if len(kinds) != 6+8+4+3+2+2+8+3+3 {
		t.Errorf("the server sent only %v", kinds)
	}
	// The last packet shows that tshark's verdict can be a bad one.
	control := diameter.Message{Header: messages[0].Header, Body: messages[0].Body + diameter.NewGroup(wiretest.Text(avp.KeyVendorID, "x"))}
	out, err := exec.CommandContext(t.Context(), "tshark", "-r", writeCapture(t, 3868, append(wire, control.Bytes())), "-T", "fields", "-E", "aggregator=|",
		"-e", "diameter.cmd.code", "-e", "_ws.malformed", "-e", "_ws.expert.message").Output()
	must(t, err)
	verdicts := strings.Split(strings.TrimSuffix(string(out), "\n"), "\n")
	if len(verdicts) != len(messages)+1 || !strings.Contains(verdicts[len(messages)], "Bad Unsigned32 Length") {
		t.Fatalf("tshark said:\n%s", out)
	}
	for i, m := range messages {
		verdict := verdicts[i]
		if _, blames := m.Body.Find(avp.KeyFailedAVP); blames {
			// RFC 6733 §7.5 asks for the shortest data there, and tshark lacks a few of ETSI's AVPs.
			verdict = harmlessInFailedAVP.ReplaceAllString(verdict, "")
		}
		verdict = unknownToTshark.ReplaceAllString(verdict, "")
		if verdict != fmt.Sprintf("%d\t\t", m.Command) {
			t.Errorf("tshark says %q of\n%s", verdicts[i], dict.Standard().Format(m))
		}
	}
}

// tshark has none of Juniper's AVPs and three of its commands, nor ETSI's 460 and 461, and of Re only the command. It judges only their framing.
var unknownToTshark = regexp.MustCompile(`(Unknown AVP (\d+ \(vendor=Juniper|(46[01]|55\d) \(vendor=ETSI|101[01] \(vendor=)[^|]*|Unknown Vendor[^|]*|Unknown command[^|]*)\|?`)

var harmlessInFailedAVP = regexp.MustCompile(`(Data is empty|Unknown AVP [^|]*)\|?`)

func chargingMessages(lab *lab, pgw *af) {
	lab.apply(`tariffs:
  - {rating_group: 1, holding_time: 30, threshold: 10, triggers: [qos], redirect: "https://pay.example.test/", validity_time: 24h,
     time_zone: UTC, periods: [{from: "00:00", to: "12:00", price: "0.02"}]}
  - {rating_group: 2, restrict_filters: ["permit out ip from 192.0.2.1 to any"], restrict_filter_ids: [garden]}
  - {rating_group: 100, threshold: 50}`)
	data := pgw.tab("bob")
	data.open(octets(1, mib, 0), seconds(2, 0), events(1, 0), octets(77, 1, 0)).wantServices("1 2001 1048576", "100 2001 2", "2 4012 RESTRICT_ACCESS", "77 5031")
	data.update(octets(1, 99*mib, mib)).want(success)
	lab.topUp("bob", "voucher", "1")
	data.hearsRAR()
	lab.wantOutput("ASR", "charging", "abort", data.id)
	data.hearsASR()
	data.close().want(success)
	pgw.tab("bob").open(seconds(999, 0), singleService).want(success)
	for _, action := range []avp.RequestedAction{refund, debit, checkBalance, priceEnquiry} {
		pgw.tab("bob").event(action, money(1, 978)).want(success)
	}
	pgw.tab("bob").event(debit, octets(77, 1, 0)).want(avp.ResultRatingFailed)
	pgw.tab("nobody").open().want(avp.ResultUserUnknown)
}

func policyMessages(lab *lab) *af {
	lab.apply(`services:
  - {name: all, filters: [{protocol: tcp, remote_ports: 80}], max: {up: 1, down: 1}, qci: 9, arp: 9, redirect: "https://pay.example.test/", rating_group: 1, online: true}
  - {name: shaped, parameters: {rate: 1M}}
plans: [{name: home, bearer: {qci: 9, arp: 9}, services: [internet, all, shaped], caps: [{name: day, octets: 9, renew: daily, services: internet}]}]`)
	bng := lab.af("bng")
	defer bng.Close()
	carol := bng.login("carol", carolsAddress, func(ccr *gx.CCR) {
		ccr.SupportedFeatures, ccr.NetworkRequestSupport = []avp.SupportedFeatures{{FeatureListID: 1, FeatureList: 11}}, diameter.Some(avp.NetworkRequestSupportSupported)
	}).in()
	call := bng.rx(carolsAddress, kbit, rxFilters(toCarol, fromCarol), func(aar *rx.AAR) { aar.AFChargingIdentifier = diameter.Some("icid") }).want(success)
	bng.next(gx.CommandRA).accept()
	call.endRx().want(success)
	bng.next(gx.CommandRA).accept()
	carol.shows("up all:active internet:active shaped:active")
	carol.update(used(9)).want(success)
	lab.wantOutput(carol.id, "logins", "refresh", carol.id)
	carol.pushed("").accept()
	lab.wantOutput(carol.id, "logins", "disconnect", carol.id)
	carol.pushed("").accept()
	carol.logout().want(success)
	bng.login("nobody", "").want(avp.ResultUserUnknown)
	bng.login("bob", "", func(ccr *gx.CCR) { ccr.IPCANType = diameter.Some(avp.IPCANTypeFBA) }).in().logout()
	bng.login("bob", "", plus).in().logout()
	bng.event(2, 1)
	bng.next(sessionDiscovery).accept()
	bng.next(sessionDiscovery).accept()

	m := mx{bng, jsrcID}
	m.aar(m.line(), 1, userName("bob")).want(success)
	bob := m.provisioned("bob")
	bob.raw(jsrcID, accounting, acctRecord("internet", 9, 9)).want(success)
	m.gets(bob, pushProfile, "-all -shaped").accept()
	for _, order := range []struct {
		word    string
		command diameter.Command
	}{{"refresh", accounting}, {"disconnect", abortSession}} {
		lab.wantOutput(bob.id, "logins", order.word, bob.id)
		m.gets(bob, order.command, "").accept()
	}
	bob.raw(jsrcID, termination).want(success)
	m.line().raw(jsrcID, resourceQuery, jNumber(2051, 3)).want(success)
	lab.wantOutput("compared", "routers", "sync", bng.Host)
	for range 2 {
		bng.Next()
	}
	return bng
}
