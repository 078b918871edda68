package test

import (
	"bytes"
	"fmt"
	"net"
	"net/netip"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	offer "github.com/tollgate/tollgate/af"
	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/diameter/gq"
	"github.com/tollgate/tollgate/internal/api"
	"github.com/tollgate/tollgate/internal/border"
	"github.com/tollgate/tollgate/internal/relay"
	"github.com/tollgate/tollgate/internal/sim/phone"
	"github.com/tollgate/tollgate/internal/wiretest"
)

const (
	access, core = offer.Access, offer.Core
	noBinding    = avp.ResultBindingFailure
	// voice is G.711 at 20 ms, with its RTCP.
	voice = 84 * kbit

	labInterfaces = "{access: 127.0.0.10, core: 127.0.0.11}"
	labGateway    = "bgf:                          # run a border gateway in this process\n  interfaces: " + labInterfaces + "\n  ports: 20000-29999"
)

func listenUDP(t testing.TB, at string) *net.UDPConn {
	t.Helper()
	socket, err := net.ListenUDP("udp", net.UDPAddrFromAddrPort(netip.MustParseAddrPort(at)))
	must(t, err)
	t.Cleanup(func() { _ = socket.Close() })
	return socket
}

func addressOf(socket *net.UDPConn) netip.AddrPort {
	return netip.MustParseAddrPort(socket.LocalAddr().String())
}

func sendTo(t testing.TB, from *net.UDPConn, to netip.AddrPort, packet []byte) {
	t.Helper()
	_, err := from.WriteToUDPAddrPort(packet, to)
	must(t, err)
}

// receive returns nil if nothing comes in that time.
func receive(t testing.TB, socket *net.UDPConn, patience time.Duration) ([]byte, netip.AddrPort) {
	t.Helper()
	buffer := make([]byte, 1<<16)
	must(t, socket.SetReadDeadline(time.Now().Add(patience)))
	n, from, err := socket.ReadFromUDPAddrPort(buffer)
	if err != nil {
		return nil, from
	}
	return buffer[:n], from
}

// A tap stands between an SPDF and its gateway. It keeps what they say, and can lose it.
type tap struct {
	mu    sync.Mutex
	heard []string
	loses func(message string) bool
}

func newTap(t testing.TB, a, b netip.AddrPort) (*tap, netip.AddrPort) {
	socket, p := listenUDP(t, "127.0.0.1:0"), new(tap)
	go func() { // it ends with the socket
		for buffer := make([]byte, 1<<16); ; {
			n, from, err := socket.ReadFromUDPAddrPort(buffer)
			if err != nil {
				return
			}
			p.mu.Lock()
			if p.heard = append(p.heard, string(buffer[:n])); p.loses == nil || !p.loses(string(buffer[:n])) {
				_, _ = socket.WriteToUDPAddrPort(buffer[:n], map[netip.AddrPort]netip.AddrPort{a: b, b: a}[from])
			}
			p.mu.Unlock()
		}
	}()
	return p, addressOf(socket)
}

// lose drops the messages that have all the phrases, or with none, no more.
func (p *tap) lose(phrases ...string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.loses = func(message string) bool { return len(phrases) > 0 && hasAll(message, phrases) }
}

func hasAll(text string, phrases []string) bool {
	return !slices.ContainsFunc(phrases, func(phrase string) bool { return !strings.Contains(text, phrase) })
}

func (p *tap) messages(phrases ...string) []string {
	p.mu.Lock()
	defer p.mu.Unlock()
	return slices.DeleteFunc(slices.Clone(p.heard), func(message string) bool { return !hasAll(message, phrases) })
}

// A site is an SPDF and its gateway, in one process or in two.
type site struct {
	*lab
	gateway *lab
	tap     *tap // on UDP
}

var layouts = []string{"local", "udp", "tcp"}

// newSite takes further keys of the spdf section, each followed by a comma.
func newSite(t testing.TB, layout, keys string, replacements ...string) site {
	t.Helper()
	if layout == "local" {
		l := newLab(t, append(replacements, withSection("spdf: {"+keys+"}")...)...)
		return site{lab: l, gateway: l.front()}
	}
	var s site
	spdfAt, bgfAt := steadyAddress(t), steadyAddress(t)
	toSPDF, toBGF := spdfAt, bgfAt
	if layout == "udp" {
		s.tap, toSPDF = newTap(t, spdfAt, bgfAt)
		toBGF = toSPDF
	}
	s.lab = newLab(t, append(replacements, labGateway, fmt.Sprintf(`spdf: {%s listen: "%s://%v", gateways: [{name: edge, address: "%[2]s://%[4]v"}]}`, keys, layout, spdfAt, toBGF))...)
	s.gateway = newLab(t, append(replacements, "bgf: ", fmt.Sprintf("bgf:\n  listen: %s://%v\n  controllers: %[1]s://%[3]v\n ", layout, bgfAt, toSPDF))...)
	s.awaitGateway()
	return s
}

func everyLayout(t *testing.T, scenario func(*testing.T, site)) {
	t.Parallel()
	for _, layout := range layouts {
		t.Run(layout, func(t *testing.T) { scenario(t, newSite(t, layout, "")) })
	}
}

func (l *lab) gateways() api.GatewayList {
	l.t.Helper()
	list, err := l.API.Gateways(l.t.Context())
	must(l.t, err)
	return list
}

func (s site) awaitGateway() {
	s.t.Helper()
	wiretest.Eventually(s.t, "a gateway that is up", func() bool { return s.gateways().Gateways[0].State == border.Up })
}

func (s site) wantContexts(n int) {
	s.t.Helper()
	if got := s.gateway.gateways().BGF.Contexts; got != n {
		s.t.Fatalf("the gateway has %d contexts; want %d", got, n)
	}
}

func (s site) awaitContexts(n int) {
	s.t.Helper()
	wiretest.Eventually(s.t, fmt.Sprint(n, " contexts"), func() bool { return s.gateway.gateways().BGF.Contexts == n })
}

// A talk is a call with two phones, from the access side.
type talk struct {
	call
	site    site
	media   offer.Call
	always  []option
	phones  [2]*phone.Phone
	targets [2]netip.AddrPort // where each phone sends
	passed  []byte            // the last SDP, as it was passed on
	packets int
	// reports makes the packets RTCP.
	reports bool
}

func newPhone(t testing.TB, address, codec string) *phone.Phone {
	t.Helper()
	p, err := phone.New(netip.MustParseAddr(address), codec)
	must(t, err)
	t.Cleanup(p.Close)
	return p
}

func named(subscriber string) option {
	return func(aar *gq.AAR) { aar.UserName = diameter.Some(subscriber) }
}

func latching(how avp.LatchingIndication) option {
	return func(aar *gq.AAR) { aar.LatchingIndication = diameter.Some(how) }
}

// eachComponent changes what the helper has described.
func eachComponent(change mediaOption) option {
	return func(aar *gq.AAR) {
		for i := range aar.MediaComponentDescription {
			change(&aar.MediaComponentDescription[i])
		}
	}
}

// talk has sent nothing yet. The options are for each AAR.
func (s site) talk(a *af, always ...option) *talk {
	return &talk{
		call: call{exchange{af: a}, a.build.NewSession()}, site: s, always: always,
		phones: [2]*phone.Phone{newPhone(s.t, "127.0.0.2", "PCMA"), newPhone(s.t, "127.0.0.50", "PCMA")},
	}
}

func (k *talk) connect() *talk {
	k.site.t.Helper()
	k.offer(access, k.phones[access].SDP()).want(success)
	k.answer(core, k.phones[core].SDP()).want(success)
	return k
}

func (k *talk) offer(from offer.Side, sdp []byte, options ...option) exchange {
	k.site.t.Helper()
	must(k.site.t, k.media.Offer(from, sdp))
	return k.authorize(from, options)
}

func (k *talk) answer(from offer.Side, sdp []byte, options ...option) exchange {
	k.site.t.Helper()
	must(k.site.t, k.media.Answer(sdp))
	return k.authorize(from, options)
}

func (k *talk) authorize(from offer.Side, options []option) exchange {
	t := k.site.t
	t.Helper()
	e := k.modify(slices.Concat([]option{k.media.Describe}, k.always, options)...)
	if avp.ResultOf(e.answer) == success {
		var aaa gq.AAA
		var err error
		must(t, aaa.Decode(e.answer, dict.Standard()))
		k.passed, err = k.media.Rewrite(&aaa)
		must(t, err)
		k.targets[1-from], err = phone.Target(k.passed)
		must(t, err)
	}
	return e
}

// renegotiate offers and answers with a direction each.
func (k *talk) renegotiate(offered, answered string) {
	k.site.t.Helper()
	k.offer(access, k.phones[access].SDP("a="+offered)).want(success)
	k.answer(core, k.phones[core].SDP("a="+answered)).want(success)
}

func (k *talk) packet() []byte {
	k.packets++
	return fmt.Appendf([]byte{0x80, map[bool]byte{false: 8, true: 201}[k.reports], 0, 1, 0, 0, 0, 0, 0xff, 0, 0xfe, 1}, "packet %d", k.packets)
}

// crosses requires a packet to arrive unchanged as the next one, and returns its source.
func (k *talk) crosses(from *net.UDPConn, target netip.AddrPort, to *net.UDPConn) netip.AddrPort {
	t, sent := k.site.t, k.packet()
	t.Helper()
	sendTo(t, from, target, sent)
	got, source := receive(t, to, wiretest.Patience)
	if !bytes.Equal(got, sent) {
		t.Fatalf("%v sent %q to %v, and %v got %q; the gateway counts %+v", addressOf(from), sent, target, addressOf(to), got, k.site.gateway.gateways().BGF.Packets)
	}
	return source
}

// passes also requires the packet to come from where its receiver sends.
func (k *talk) passes(sides ...offer.Side) {
	k.site.t.Helper()
	for _, from := range sides {
		if source := k.crosses(k.phones[from].RTP, k.targets[from], k.phones[1-from].RTP); source != k.targets[1-from] {
			k.site.t.Fatalf("the packet came from %v, not %v", source, k.targets[1-from])
		}
	}
}

func next(at netip.AddrPort) netip.AddrPort { return netip.AddrPortFrom(at.Addr(), at.Port()+1) }

func (k *talk) passesRTCP() {
	k.site.t.Helper()
	for from, p := range k.phones {
		k.reports = true
		k.crosses(p.RTCP, next(k.targets[from]), k.phones[1-from].RTCP)
		k.reports = false
	}
}

// stopped requires that the gateway gets a packet, and that no phone does.
func (k *talk) stopped(from *net.UDPConn, target netip.AddrPort) {
	t := k.site.t
	t.Helper()
	dropped := func(n relay.Totals) uint64 { return n.Gated + n.Filtered + n.Policed + n.Undeliverable }
	before := dropped(k.site.gateway.gateways().BGF.Packets)
	sendTo(t, from, target, k.packet())
	wiretest.Eventually(t, "a dropped packet", func() bool { return dropped(k.site.gateway.gateways().BGF.Packets) > before })
	for _, p := range k.phones {
		if got, _ := receive(t, p.RTP, 5*time.Millisecond); got != nil {
			t.Fatalf("%v got %q", p.Address(), got)
		}
	}
}

func (k *talk) blocked(sides ...offer.Side) {
	k.site.t.Helper()
	for _, from := range sides {
		k.stopped(k.phones[from].RTP, k.targets[from])
	}
}

// wantFree binds the gateway's ports.
func wantFree(t testing.TB, ports ...netip.AddrPort) {
	t.Helper()
	for _, at := range ports {
		must(t, listenUDP(t, at.String()).Close())
		must(t, listenUDP(t, next(at).String()).Close())
	}
}
