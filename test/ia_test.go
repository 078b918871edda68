package test

import (
	"fmt"
	"net"
	"net/netip"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/wiretest"
)

// A megaco is a scripted peer on Ia. It speaks literal text, in which | ends a line.
type megaco struct {
	t      testing.TB
	socket *net.UDPConn
	peer   netip.AddrPort
	asked  int
	heard  []string // whole messages
	seen   map[string]bool
}

func newMegaco(t testing.TB) *megaco {
	return &megaco{t: t, socket: listenUDP(t, "127.0.0.1:0"), peer: steadyAddress(t), seen: map[string]bool{}}
}

func (m *megaco) say(body string) {
	m.t.Helper()
	sendTo(m.t, m.socket, m.peer, []byte("!/3 [127.0.0.1]\n"+strings.ReplaceAll(body, "|", "\r\n")))
}

var transaction = regexp.MustCompile(`(?s)^!/\d \S+\n([TP])=(\d+)\{(.*)\}$`)

// next returns the id and the inside of the next request or reply. It passes over retransmissions.
func (m *megaco) next(kind string) (id, body string) {
	m.t.Helper()
	for {
		message, _ := receive(m.t, m.socket, wiretest.Patience)
		if message == nil {
			m.t.Fatalf("nothing came after %q", m.heard)
		}
		if parts := transaction.FindStringSubmatch(string(message)); parts != nil && parts[1] == kind && !m.seen[kind+parts[2]] {
			m.seen[kind+parts[2]], m.heard = true, append(m.heard, string(message))
			return parts[2], strings.ReplaceAll(parts[3], "\r\n", "|")
		}
	}
}

// fits compares with a text in which … stands for anything, and returns those parts.
func fits(t testing.TB, got, want string) []string {
	t.Helper()
	parts := regexp.MustCompile("^" + strings.ReplaceAll(regexp.QuoteMeta(want), "…", "(.*?)") + "$").FindStringSubmatch(got)
	if parts == nil {
		t.Fatalf("got\n%s\nwant\n%s", got, want)
	}
	return parts[1:]
}

func (m *megaco) ask(request, want string) []string {
	m.t.Helper()
	m.asked++
	m.say(fmt.Sprintf("T=%d{%s}", m.asked, request))
	_, reply := m.next("P")
	return fits(m.t, reply, want)
}

func (m *megaco) serve(want, reply string) {
	m.t.Helper()
	id, request := m.next("T")
	fits(m.t, request, want)
	m.say(fmt.Sprintf("P=%s{%s}", id, reply))
}

func TestTheSPDFFillsEveryRowOfTheTable(t *testing.T) { spdfAgainstScript(t) }

func spdfAgainstScript(t *testing.T) []string {
	gateway := newMegaco(t)
	l := newLab(t, labGateway, fmt.Sprintf(`spdf: {listen: "udp://%v", short_tokens: true, heartbeat: 1m, answer_timeout: 20s,
  gateways: [{name: edge, address: "udp://%v", group: 7, dscp: mirrored}]}`, gateway.peer, addressOf(gateway.socket)))
	l.apply(`service_classes: [{name: sos, emergency: true, source_filter: port, keep_source: port}, {name: plain}]
transport_classes: [{class: 1, dscp: 46, sustained_percent: 50}]
reservation_classes: [{class: 2, burst_octets: 3000, delay_variation_us: 8000}]`)
	stranger := newMegaco(t)
	stranger.peer = gateway.peer
	stranger.ask(`C=-{SC=ROOT{SV{MT=RS,RE="901"}}}`, "ER=504{}")
	gateway.serve("C=-{AV=ROOT{AT{PG}}}", "C=-{AV=ROOT{PG{g-1,adid-1,it-1}}}")
	gateway.serve("C=-{MF=ROOT{E=1{it/ito{mit=32000}}}}", "C=-{MF=ROOT}")
	gateway.serve("C=*{AV=ROOT{AT{}}}", "C=*{CT{CLT={5}},AV=ROOT}")
	gateway.serve("C=5{S=*{AT{}}}", "C=5{S=ip/7/access/1}")
	site{lab: l}.awaitGateway()

	pcscf := l.af("pcscf")
	post := func(session string, options ...option) {
		aar := pcscf.build.AAR(session)
		for _, apply := range options {
			apply(aar)
		}
		pcscf.Send(pcscf.Number(aar).Bytes())
	}
	const events = "E=1{g/cause{KA},nt/netfail{KA}"
	chosen := func(address string, port int) string {
		return fmt.Sprintf("{M{ST=1{L{|v=0|c=IN IP4 %s|m=audio %d RTP/AVP 8|}}}}", address, port)
	}
	post("full", named("alice"), serviceClass("sos"), priority(5), bindings("10.0.0.7:4000", ""), audio(80*kbit, status(avp.FlowStatusEnabledUplink),
		filters("permit out 17 from 203.0.113.0/24 5002 to 10.0.0.7 4000", "permit in 17 from 10.0.0.7 4002 to 203.0.113.9 5000"),
		flow(avp.MediaSubComponent{FlowNumber: 2, FlowUsage: diameter.Some(avp.FlowUsageRTCP), FlowDescription: []string{"permit in 17 from any to 203.0.113.9 6001"}}),
		func(m *avp.MediaComponentDescription) {
			m.MaxRequestedBandwidthDL, m.CodecData = diameter.Some(uint32(160_000)), []string{"uplink\noffer\nm=audio 4000 RTP/AVP 8\na=ptime:20\na=fmtp:8 }\na=crypto:1 key\n\x00"}
		}), classes(1, 2))
	gateway.serve("C=${PR=5,EG,"+
		`A=ip/7/access/${M{ST=1{O{MO=RC,gm/rsb=ON,gm/saf=ON,gm/sam="10.0.0.7",gm/spf=ON,gm/spr=4002,gm/esas=ON,gm/lsa="203.0.113.9",gm/esps=ON,gm/lsp=5000,`+
		"ds/dscp=1D,tman/pol=ON,tman/pdr=10500,tman/dvt=80000,tman/sdr=5250,tman/mbs=3000},"+
		"L{|v=0|c=IN IP4 $|m=audio $ RTP/AVP 8|b=AS:84|a=ptime:20|},R{|v=0|c=IN IP4 10.0.0.7|m=audio 4000 RTP/AVP 8|b=AS:168|a=ptime:20|}}},"+events+"}},"+
		`A=ip/7/core/${M{ST=1{O{MO=SO,gm/rsb=ON,gm/saf=ON,gm/sam="203.0.113.0/24",gm/spf=ON,gm/spr=5002,gm/esas=ON,gm/lsa="10.0.0.7",gm/esps=ON,gm/lsp=4000,`+
		"ds/dscp=1D,tman/pol=ON,tman/pdr=21000,tman/dvt=80000,tman/sdr=10500,tman/mbs=3000},"+
		"L{|v=0|c=IN IP4 $|m=audio $ RTP/AVP 8|b=AS:168|a=ptime:20|},R{|v=0|c=IN IP4 203.0.113.9|m=audio 5000 RTP/AVP 8|b=AS:84|a=ptime:20|a=rtcp:6001 IN IP4 203.0.113.9|}}},"+events+"}}}",
		"C=7{A=IP/7/access/11"+chosen("198.51.100.2", 20000)+",A=ip/7/core/12"+chosen("203.0.113.2", 30000)+"}")
	exchange{af: pcscf, answer: pcscf.WantAnswer(success)}.wantOutputs("203.0.113.2:30000", "198.51.100.2:20000")
	post("full", component(1, status(avp.FlowStatusEnabled)), latching(avp.LatchingIndicationLatch))
	gateway.serve("C=7{PR=5,EG,MF=ip/7/access/11{M{ST=1{O{MO=SR,gm/rsb=ON,gm/saf=ON,gm/sam=\"127.0.0.2\",gm/esas=ON…m=audio 20000 …"+events+",adid/ipstop{KA,dt=60,dir=IN}},SG{ipnapt/latch{ST=1,napt=LATCH}}},MF=ip/7/core/12…",
		"C=7{MF=ip/7/access/11,MF=ip/7/core/12}")
	pcscf.WantAnswer(success)

	// The least that an AAR can say, and a gateway whose reply is of no use.
	post("bare", named("bob"), bindings("", ""), audio(8*kbit))
	gateway.serve("C=${PR=0,A=ip/7/access/${M{ST=1{O{MO=SR,gm/rsb=ON,tman/pol=ON,tman/pdr=1000},L{|v=0|c=IN IP4 $|m=audio $ RTP/AVP -|b=AS:8|v=0|c=IN IP6 $|m=audio $ RTP/AVP -|b=AS:8|}}},…",
		"C=8{A=ip/7/access/13,A=ip/7/core/14}")
	gateway.serve("C=8{S=*{AT{}}}", "C=8{S=ip/7/access/13,S=ip/7/core/14}")
	pcscf.WantAnswer(noBinding)

	gateway.ask("C=9{N=ip/7/core/99{OE=1{g/cause{Generalcause=FP}}}}", "C=9{N=ip/7/core/99{ER=430…")
	gateway.ask("C=7{N=ip/7/core/12{OE=1{20260105T09310000:g/cause{Generalcause=FP}}}}", "C=7{N=ip/7/core/12}")
	call{exchange{af: pcscf}, "full"}.hearsASR(released)
	gateway.serve("C=7{S=ip/7/access/11{AT{SA}},S=ip/7/core/12{AT{SA}}}", "C=7{S=ip/7/access/11,S=ip/7/core/12}")

	post("third", named("bob"), bindings("", ""), audio(8*kbit))
	gateway.serve("C=$…", "C=9{A=ip/7/access/15"+chosen("198.51.100.2", 20002)+",A=ip/7/core/16"+chosen("203.0.113.2", 30002)+"}")
	pcscf.WantAnswer(success)
	gateway.ask(`C=*{SC=ip/7/core/*{SV{MT=FO,RE="906"}}}`, "C=*{SC=ip/7/core/*}")
	call{exchange{af: pcscf}, "third"}.hearsASR(released)
	gateway.serve("C=9{S=…", "C=9{ER=411{}}")
	l.wantReserved(0)

	gateway.ask(`C=-{SC=ROOT{SV{MT=GR,RE="905"}}}`, "C=-{SC=ROOT}")
	pcscf.reserve("bob", bindings("", ""), audio(kbit)).want(noBinding, "going out of service")
	gateway.ask(`C=-{SC=ROOT{SV{MT=RS,RE="901",V=2,PF=ETSI_BGF/1}}}`, "C=-{SC=ROOT{SV{V=2,…}}}")
	if gateway.serve("C=-{AV=ROOT{AT{PG}}}", "C=-{AV=ROOT{PG{g-1}}}"); !strings.HasPrefix(gateway.heard[len(gateway.heard)-1], "!/2 ") {
		t.Error("the version was not lowered")
	}
	return append(gateway.heard, stranger.heard...)
}

// controlledBy starts a gateway for those controllers.
func controlledBy(t testing.TB, listen string, controllers ...string) *lab {
	return newLab(t, "bgf: ", fmt.Sprintf("bgf:\n  short_tokens: true\n  listen: %s\n  controllers: ['%s']\n ", listen, strings.Join(controllers, "', '")))
}

func TestTheGatewayRefusesWhatItWouldIgnore(t *testing.T) {
	t.Parallel()
	gatewayAgainstScript(t)
}

func gatewayAgainstScript(t *testing.T) []string {
	mgc, spare, stranger := newMegaco(t), newMegaco(t), newMegaco(t)
	spare.peer, stranger.peer = mgc.peer, mgc.peer
	l := controlledBy(t, "udp://"+mgc.peer.String(), "udp://"+addressOf(mgc.socket).String(), "udp://"+addressOf(spare.socket).String())
	id, offered := mgc.next("T")
	if fits(t, offered, `C=-{SC=ROOT{SV{MT=RS,RE="901 Cold Boot",PF=ETSI_BGF/2,V=3,…T…}}}`); !strings.HasPrefix(mgc.heard[0], "!/1 ") {
		t.Error("a registration must have the header of version 1")
	}
	mgc.ask("C=-{AV=ROOT{AT{}}}", "ER=505…")
	mgc.say("P=" + id + "{C=-{SC=ROOT{SV{V=3}}}}")
	spare.asked = 1000 // it has the same message identifier
	mgc.ask("C=-{AV=ROOT{AT{M,PG}}}", "C=-{AV=ROOT{M{TS{…}},PG{g-1,…}}}")
	stranger.ask("C=*{S=*}", "ER=504{}")
	spare.ask("C=*{S=*}", "ER=504{\"the gateway is registered with…")

	const local, own = "L{|c=IN IP4 $|m=audio $ RTP/AVP 0|}", "L{|c=IN IP4 127.0.0.10|m=audio %d RTP/AVP 0|}"
	remote := func(address string, port uint16) string {
		return fmt.Sprintf("M{%s,R{|c=IN IP4 %s|m=audio %d RTP/AVP 0|}}", local, address, port)
	}
	for descriptors, code := range map[string]int{
		"M{O{vlan/tags=1}}": 440, "M{O{gm/other=1}}": 445, "M{O{nt/jit=40}}": 445, "M{O{gm/saf=maybe}}": 449, "M{O{tman/pdr>5}}": 449,
		"M{O{ds/dscp=B8}}": 449, "M{O{gm/sam=x}}": 449, "M{O{ipdc/realm=core}}": 449, "M{O{gm/esas=ON}}": 472, "M{O{tman/pol=ON}," + local + "}": 472,
		"M{TS{SI=OS}}": 445, "M{O{MO=SR,MO=IN}}": 456, "E=1{nt/qualert{th=5}}": 512, "E=1{it/ito}": 512, "E=1{al/of}": 440, "E=1{adid/ipstop{x=1}}": 446,
		"SG{cg/rt}": 440, "SG{ipnapt/latch}": 457, "SG{ipnapt/latch{napt=SOON}}": 449, "SG{SL=1{cg/rt}}": 513, "DM={(x)}": 444, "SA{rtp/pl}": 445,
		"M{L{|nonsense|}}": 474, "M{L{|c=IN IP6 $|m=audio $ RTP/AVP 0|}}": 449, "M{L{|c=IN IP4 $|m=message $ TCP/MSRP *|}}": 515,
		"M{" + fmt.Sprintf(own, 20001) + "}": 449, "M{" + fmt.Sprintf(own, 80) + "}": 510, "M{L{|c=IN IP4 127.0.0.2|m=audio 4000 RTP/AVP 0|}}": 449,
		remote("127.0.0.11", 20000): 449, remote("127.0.0.1", mgc.peer.Port()): 449, remote("255.255.255.255", 9): 449, remote("169.254.0.1", 9): 449,
		"M{" + local + ",R{|c=IN IP6 ::1|m=audio 9 RTP/AVP 0|}}": 473, "M{ST=1{" + local + "},ST=2{O{a/b=1}}}": 440,
	} {
		mgc.ask("C=${A=ip/1/access/${"+descriptors+"}}", fmt.Sprintf("…ER=%d{\"…", code))
	}
	for request, code := range map[string]int{
		"C=77{S=*}": 411, "C=${A=ip/1/nowhere/$}": 430, "C=${A=ip/1/access/5}": 410, "C=${A=$}": 472, "C=${PR=16,A=ip/1/access/$}": 449, "C=-{A=$}": 421,
		"C=${TP{a,b,IS},A=ip/1/access/$}": 444, "C=${MV=a}": 443, "C=*{S=*}": 431, "C=*{AV=ROOT{AT{}}}": 411, "C=-{MF=ROOT{M{TS{root/x=1}}}}": 445,
	} {
		mgc.ask(request, fmt.Sprintf("…ER=%d{\"…", code))
	}
	if status := l.gateways().BGF; status.Contexts != 0 || status.FreePairs["127.0.0.10"] != 5000 {
		t.Fatalf("refusals left %+v", status)
	}

	// Only the command that fails is undone, and an optional one does not end the request.
	made := mgc.ask("C=${PR=3,A=${M{O{MO=LB,ipdc/realm=access,mgcinfo/db=0A},"+remote("127.0.0.50", 4000)[2:]+"},O-A=ip/1/x/$,A=ip/1/core/$,A=ip/1/core/$,S=*}",
		"C=…{A=…{M{L{|v=0|o=…|s=-|c=IN IP4 127.0.0.10|t=0 0|m=audio … RTP/AVP 0|}}},A=ip/1/x/${ER=430…},A=ip/1/core/…,A=ip/1/core/${ER=434…}}")
	context, termination := "C="+made[0], made[1]
	mgc.ask(context+"{MF="+termination+"{M{O{MO=IN},R{|c=IN IP4 224.0.0.1|m=audio 9 RTP/AVP 0|}}}}", "…ER=449…")
	echo := listenUDP(t, "127.0.0.50:0")
	mgc.ask(context+"{MF="+termination+"{SG{ipnapt/latch{napt=LATCH}},AT{SG}}}", "…SG{ipnapt/latch{ST=1,napt=LATCH}}}}")
	(&talk{site: site{lab: l, gateway: l}}).crosses(echo, netip.MustParseAddrPort("127.0.0.10:"+made[3]), echo)
	mgc.ask(context+"{CA{PR},AV="+termination+"{AT{M,E,SG,SA}}}", context+"{PR=3,EGO,AV=…{M{ST=1{O{MO=LB,ipdc/realm=access,mgcinfo/db=0A},L{…},R{…127.0.0.50…}}},E,SG,SA{…rtp/pr=1,gm/dp=0}}}")
	mgc.ask(context+"{MF="+termination+"{E=4{hangterm/thb{timerx=1}}}}", context+"{MF="+termination+"}")
	mgc.serve(context+"{N="+termination+"{OE=4{…:hangterm/thb}}}", context+"{N="+termination+"}")
	mgc.ask("C=*{AV=ROOT{AT{}}}", context+"{AV=ROOT}")
	mgc.ask("C=*{W-S=*{AT{}}}", "C=*{S=*}")

	mgc.ask(`C=-{SC=ROOT{SV{MT=HO,RE="903",MG=[192.0.2.9]:2944}}}`, "…ER=449…")
	mgc.ask(fmt.Sprintf(`C=-{MF=ROOT{E=2{it/ito{mit=50}}},SC=ROOT{SV{MT=HO,RE="903",MG=[127.0.0.1]:%d}}}`, addressOf(spare.socket).Port()), "C=-{MF=ROOT,SC=ROOT}")
	spare.serve(`C=-{SC=ROOT{SV{MT=HO,RE="903 …`, "C=-{SC=ROOT}")
	fits(t, second(spare.next("T")), "C=-{N=ROOT{OE=2{…:it/ito}}}") // and it is not answered
	mgc.serve(`C=-{SC=ROOT{SV{MT=FL,RE="909 …`, "C=-{SC=ROOT}")
	return slices.Concat(mgc.heard, spare.heard)
}

func second(_, b string) string { return b }
