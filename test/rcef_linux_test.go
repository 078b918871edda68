package test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"net"
	"net/netip"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/nass"
	"github.com/tollgate/tollgate/internal/sdp"
	"github.com/tollgate/tollgate/internal/wiretest"
)

// An estate is two homes and a server, with the test's own namespace between them.
type estate struct {
	t                 testing.TB
	here, server      space
	alice, bob        space
	serverIP, aliceIP string
}

// newEstate bridges or routes. The homes are on sub1 and sub2.
func newEstate(t testing.TB, mode string) estate {
	e := estate{t: t, here: space{t: t}, server: newSpace(t), alice: newSpace(t), bob: newSpace(t), serverIP: "198.51.100.9", aliceIP: "198.51.100.2"}
	if mode == "router" {
		e.serverIP = "203.0.113.9"
		e.here.attach(e.alice, "sub1", "198.51.100.1", e.aliceIP)
		e.here.attach(e.server, "core0", "203.0.113.1", e.serverIP)
		e.here.sh("echo 1 >/proc/sys/net/ipv4/ip_forward")
		return e
	}
	e.here.sh("ip link add br0 type bridge; ip link set br0 up")
	for name, end := range map[string]struct {
		space
		host int
	}{"sub1": {e.alice, 2}, "sub2": {e.bob, 3}, "core0": {e.server, 9}} {
		e.here.sh(fmt.Sprintf("ip link add %s type veth peer name eth0 netns /proc/%d/fd/%d; ip link set %[1]s master br0 up", name, os.Getpid(), end.file.Fd()))
		end.sh(fmt.Sprintf("ip address add 198.51.100.%d/24 dev eth0; ip address add 2001:db8::%[1]d/64 dev eth0 nodad; ip link set eth0 up; ip route add 224.0.0.0/4 dev eth0", end.host))
	}
	return e
}

func (s space) listen(at string) (socket *net.UDPConn) {
	s.do(func() { socket = listenUDP(s.t, at) })
	return socket
}

// arrives reports whether any of a few packets does. The first may wait for ARP.
func arrives(t testing.TB, from *net.UDPConn, target netip.AddrPort, to *net.UDPConn) bool {
	t.Helper()
	stamp := fmt.Append(nil, time.Now().UnixNano())
	for range 4 {
		sendTo(t, from, target, stamp)
		for got, _ := receive(t, to, 50*time.Millisecond); got != nil; got, _ = receive(t, to, 50*time.Millisecond) {
			if bytes.Equal(got, stamp) {
				return true
			}
		}
	}
	return false
}

func wantPassing(t testing.TB, when string, want bool, from, to *net.UDPConn) {
	t.Helper()
	if want {
		wiretest.Eventually(t, "packets "+when, func() bool { return arrives(t, from, addressOf(to), to) })
	} else if arrives(t, from, addressOf(to), to) {
		t.Fatalf("packets pass from %v to %v %s", addressOf(from), addressOf(to), when)
	}
}

func between(near, far *net.UDPConn) mediaOption {
	a, b := addressOf(near), addressOf(far)
	return filters(fmt.Sprintf("permit in 17 from %v to %v %d", a.Addr(), b.Addr(), b.Port()), fmt.Sprintf("permit out 17 from %v %d to %v %d", b.Addr(), b.Port(), a.Addr(), a.Port()))
}

func TestUDPIsGatedPolicedAndMarked(t *testing.T) {
	for _, c := range []struct{ mode, near, far string }{{"bridge", "198.51.100.2", "198.51.100.9"}, {"bridge", "[2001:db8::2]", "[2001:db8::9]"}, {"router", "198.51.100.2", "203.0.113.9"}} {
		t.Run(fmt.Sprint(c.mode, len(c.near)), func(t *testing.T) {
			if !isolateBy(t, asRoot, "nft") {
				return
			}
			e := newEstate(t, c.mode)
			near, far, other := e.alice.listen(c.near+":4000"), e.server.listen(c.far+":5000"), e.server.listen(c.far+":5002")
			wantPassing(t, "with no RCEF", true, near, far)
			e.here.sh("nft 'add table inet others; add chain inet others theirs'")
			l := newSplit(t, "rcef: {mode: "+c.mode+", access: 'sub*', lines: {"+alicesLine+": sub1}}")
			l.apply("transport_classes: [{class: 1, dscp: 46}]")
			call := l.af("pcscf").reserve("alice", audio(160*kbit, status(avp.FlowStatusDisabled), between(near, far)), classes(1, 1)).want(success)
			wantPassing(t, "before the commit", false, near, far)
			wantPassing(t, "before the commit", false, far, near)
			call.modify(component(1, status(avp.FlowStatusEnabled))).want(success)
			if up, down := markOf(t, near, addressOf(far), far), markOf(t, far, addressOf(near), near); up != 46 || down != 46 {
				t.Errorf("marked %d and %d", up, down)
			}
			wantPassing(t, "to another port", false, near, other)

			sendTo(t, far, addressOf(near), make([]byte, 2000))
			if whole, _ := receive(t, near, time.Second); len(whole) != 2000 {
				t.Error("a datagram in fragments did not pass")
			}

			// Twice the rate, for five seconds. The kernel's bucket is empty after the first.
			const count, interval, warm = 1000, 5 * time.Millisecond, 300
			size, passed := 200-sdp.Headers(addressOf(near).Addr().Is6()), 0.0
			go func() {
				for i, start := 0, time.Now(); i < count; i++ {
					time.Sleep(time.Until(start.Add(time.Duration(i) * interval)))
					_, _ = far.WriteToUDPAddrPort(bytes.Repeat([]byte{byte(min(i/warm, 1))}, size), addressOf(near)) // a failure shows as loss
				}
			}()
			for packet, _ := receive(t, near, 5*time.Second); packet != nil; packet, _ = receive(t, near, time.Second) {
				passed += float64(packet[0])
			}
			if fit := (count - warm) / 2.0; math.Abs(passed/fit-1) > 0.1 {
				t.Errorf("%v passed, and %v fit", passed, fit)
			}
			for rule, err := range l.rcef.API.Rules(t.Context(), alicesLine) {
				must(t, err)
				if down := strings.HasPrefix(rule.Filters[0], "permit out"); down != (rule.Dropped > 0) || rule.Packets == 0 {
					t.Errorf("%+v", rule)
				}
			}

			l.rcef.Kill()
			wantPassing(t, "while the RCEF is down", true, near, far)
			l.rcef.startProcess()
			l.awaitNeighbours()
			wantPassing(t, "after its restart", true, near, far)
			call.end().want(success)
			wantPassing(t, "after STR", false, near, far)
			wantPassing(t, "after STR", false, far, near)
			if left := run(t, "nft", "list", "ruleset"); !strings.Contains(left, "chain theirs") || strings.Contains(left, "dscp") {
				t.Error(left)
			}
		})
	}
}

// join is the kernel's own, so the reports are real.
func (s space) join(address string) (socket *net.UDPConn) {
	s.do(func() {
		device, err := net.InterfaceByName("eth0")
		must(s.t, err)
		ip := netip.MustParseAddr(address)
		socket, err = net.ListenMulticastUDP(map[bool]string{true: "udp4", false: "udp6"}[ip.Is4()], device, net.UDPAddrFromAddrPort(channelAt(address)))
		must(s.t, err)
	})
	s.t.Cleanup(func() { _ = socket.Close() })
	return socket
}

// channelAt gives each group a port of its own.
func channelAt(address string) netip.AddrPort {
	ip := netip.MustParseAddr(address)
	return netip.AddrPortFrom(ip, 6000+uint16(ip.As16()[15]))
}

func (e estate) wantPicture(want bool, address string, viewer *net.UDPConn) {
	e.t.Helper()
	headEnd := e.server.listen(map[bool]string{true: "198.51.100.9:0", false: "[2001:db8::9]:0"}[channelAt(address).Addr().Is4()])
	if want {
		wiretest.Eventually(e.t, "channel "+address, func() bool { return arrives(e.t, headEnd, channelAt(address), viewer) })
	} else if arrives(e.t, headEnd, channelAt(address), viewer) {
		e.t.Fatalf("channel %s is delivered", address)
	}
}

var bridgedRCEF = fmt.Sprintf("rcef: {mode: bridge, access: 'sub*', lines: {%s: sub1, %s: sub2}, ", alicesLine, bobsLine)

func TestAJoinPullsItsChannel(t *testing.T) {
	for _, versions := range []string{"3 2", "2 1"} {
		t.Run(strings.ReplaceAll(versions, " ", ""), func(t *testing.T) {
			if !isolate(t) {
				return
			}
			e := newEstate(t, "bridge")
			e.alice.sh(fmt.Sprintf("echo %c >/proc/sys/net/ipv4/conf/eth0/force_igmp_version; echo %c >/proc/sys/net/ipv6/conf/eth0/force_mld_version", versions[0], versions[2]))
			l := newSplit(t, bridgedRCEF+"racf: "+racfHost+"}")
			l.apply(television)
			l.apply("links: [{name: dslam-1, multicast: pull}]\nsubscribers: [{name: bob, packages: basic}]")
			session := l.af("iptv").reserve("alice", packages("all", "family")).want(success)

			barred := e.alice.join(adult)
			l.rcef.awaitLog("package family bars channel adult")
			e.wantPicture(false, adult, barred)
			alice, bob := e.alice.join(news), e.bob.join(news)
			e.wantPicture(true, news, alice)
			e.wantPicture(true, news, bob)
			l.awaitDown(5 * mbit)
			must(t, bob.Close())
			l.awaitRules(group(news))
			l.awaitDown(5 * mbit)

			t.Log("a change of channel needs no room for two, even if the join comes first")
			next := e.alice.join(film)
			l.rcef.awaitLog("the line of alice is full")
			must(t, alice.Close())
			e.wantPicture(true, film, next)
			l.wantRules(group(film))
			l.apply("channels: [{name: film, rate: 6Mbit/s}]")
			wiretest.Eventually(t, "the channel's new rate", func() bool { listed, _ := l.rcef.tollgate("rules"); return strings.Contains(listed, "6Mbit/s") })

			for _, n := range []*lab{l, l.rcef} {
				n.Kill()
				n.startProcess()
				l.awaitNeighbours()
			}
			e.wantPicture(true, film, next)
			must(t, next.Close())
			l.awaitDown(0)

			alice = e.alice.join(sport)
			e.wantPicture(true, sport, alice)
			session.end().want(success)
			l.awaitRules()
			e.wantPicture(false, sport, alice)
			l.awaitDown(0)
		})
	}
}

// A host that is still starting reports from :: (RFC 3810 §5.2.13).
func TestAJoinWithNoAddressEndsByALeaveWithOne(t *testing.T) {
	if !isolate(t) {
		return
	}
	e, l := newEstate(t, "bridge"), newLab(t, withSection(bridgedRCEF+"racf: local}")...)
	l.apply(television + "\nlinks: [{name: bng-1, rcef: local}]")
	l.apply("subscribers: [{name: alice, packages: all}]")
	e.alice.sh("ip -6 address flush dev eth0 scope link")
	viewer := e.alice.join(film)
	e.wantPicture(true, film, viewer)
	e.alice.sh("ip address add fe80::2/64 dev eth0 nodad")
	must(t, viewer.Close())
	l.awaitDown(0)
}

func TestJoinsLeaveNothingWaitingForAnAbsentRACF(t *testing.T) {
	if !isolate(t) {
		return
	}
	e, l := newEstate(t, "bridge"), newLab(t, withSection(bridgedRCEF+"racf: "+racfHost+"}")...)
	e.alice.join(news)
	l.awaitLog(racfHost)
	if _, metrics := get(t, "http://"+l.HTTP+"/metrics", ""); !strings.Contains(metrics, "outbox_requests 0\n") {
		t.Error(metrics)
	}
}

func TestAPushedChannelReachesOnlyItsLine(t *testing.T) {
	if !isolate(t) {
		return
	}
	e, l := newEstate(t, "bridge"), newLab(t, withSection(bridgedRCEF+"racf: local, membership: 1s}")...)
	l.apply(television + "\nlinks: [{name: bng-1, rcef: local}]")
	alice, bob := e.alice.join(news), e.bob.join(news)
	e.wantPicture(false, news, alice)
	l.af("iptv").reserve("alice", watching(news, "news")).want(success)
	e.wantPicture(true, news, alice)
	e.wantPicture(false, news, bob)

	t.Log("a membership that is not renewed ends")
	l.apply("subscribers: [{name: bob, packages: basic}]")
	e.bob.join(sport)
	l.awaitDown(10 * mbit)
	l.awaitDown(5 * mbit)
}

func TestInitialGatesAndUnguardedNetworks(t *testing.T) {
	if !isolate(t) {
		return
	}
	e := newEstate(t, "bridge")
	l := newLab(t, withSection(bridgedRCEF+"guarded: 198.51.100.8/29, open: 'permit in 17 from any to any 53'}")...)
	l.apply("links: [{name: bng-1, rcef: local}]")
	alice, bob := e.alice.listen("198.51.100.2:4000"), e.bob.listen("198.51.100.3:4000")
	sip, ssh, dns := e.server.listen("198.51.100.9:5060"), e.server.listen("198.51.100.9:22"), e.server.listen("198.51.100.9:53")
	wantPassing(t, "outside what is guarded", true, alice, bob)
	wantPassing(t, "that are open to all", true, alice, dns)
	wantPassing(t, "before the attachment", false, alice, sip)
	clf := l.clf()
	clf.notify(e.aliceIP, alicesLine, func(pnr *nass.PNR) {
		pnr.InitialGateSettingDescription = diameter.Some(avp.InitialGateSettingDescription{NASFilterRule: []string{"deny in 17 from assigned to any 22", "permit in ip from assigned to any"}})
	}).want(success)
	wantPassing(t, "through an initial gate", true, alice, sip)
	wantPassing(t, "that are denied", false, alice, ssh)
	wantPassing(t, "of a neighbour", false, bob, sip)
	clf.notify(e.aliceIP, "", unplugged).want(success)
	l.awaitRules()
	wantPassing(t, "after the release", false, alice, sip)

	t.Log("the first gate that fits decides, and a call goes before them all")
	clf.notify(e.aliceIP, alicesLine, func(pnr *nass.PNR) {
		pnr.InitialGateSettingDescription = diameter.Some(avp.InitialGateSettingDescription{NASFilterRule: []string{"deny in ip from assigned to 198.51.100.0/24", "permit in 17 from assigned to 198.51.100.9 5060"}})
	}).want(success)
	l.awaitRules("permit in 17 from 198.51.100.2 to 198.51.100.9 5060", "permit in ip from 198.51.100.2 to 198.51.100.0/24")
	wantPassing(t, "that a wider gate has denied first", false, alice, sip)
	l.af("pcscf").reserve("alice", audio(80*kbit, filters("permit in ip from any to 198.51.100.0/24"))).want(success)
	wantPassing(t, "of a call", true, alice, sip)
	e.bob.sh("ip address add 198.51.100.2/32 dev eth0")
	wantPassing(t, "from another line with the caller's address", false, e.bob.listen("198.51.100.2:4001"), sip)
}

func TestFiltersOfOneFlowShareItsRate(t *testing.T) {
	if !isolate(t) {
		return
	}
	e, l := newEstate(t, "router"), newLab(t, withSection("rcef: {mode: router, access: sub1}")...)
	l.apply("links: [{name: bng-1, rcef: local}]")
	l.clf().notify(e.aliceIP, alicesLine, func(pnr *nass.PNR) {
		pnr.InitialGateSettingDescription = diameter.Some(avp.InitialGateSettingDescription{
			NASFilterRule: []string{"permit in 17 from assigned to any 5000-5001"}, MaximumAllowedBandwidthUL: diameter.Some[uint32](1),
		})
	}).want(success)
	near, first, second := e.alice.listen("198.51.100.2:4000"), e.server.listen("203.0.113.9:5000"), e.server.listen("203.0.113.9:5001")
	wantPassing(t, "through the gate", true, near, second)
	passed := 0
	for _, far := range []*net.UDPConn{first, second} {
		sendTo(t, near, addressOf(far), make([]byte, 1400)) // the bucket holds one, and fills in 11 s
		if got, _ := receive(t, far, 200*time.Millisecond); len(got) == 1400 {
			passed++
		}
	}
	if passed != 1 {
		t.Errorf("%d passed", passed)
	}
}

func TestALostTableIsBuiltAgainOrReported(t *testing.T) {
	if !isolate(t, "nft", "setpriv") {
		return
	}
	e, l := newEstate(t, "router"), newSplit(t, "rcef: {mode: router, access: sub1}")
	near, far, other := e.alice.listen("198.51.100.2:4000"), e.server.listen("203.0.113.9:5000"), e.server.listen("203.0.113.9:5002")
	pcscf := l.af("pcscf")
	call, twin := pcscf.reserve("alice", audio(kbit, between(near, far))).want(success), pcscf.reserve("alice", audio(kbit, between(near, far))).want(success)
	twin.end().want(success)
	wantPassing(t, "when another session with the same filter has ended", true, near, far)
	l.apply("transport_classes: [{class: 1, dscp: 46}]")
	if marked := pcscf.reserve("alice", audio(kbit, between(near, other)), classes(1, 1)); strings.Contains(l.rcef.log(), "rules with a DSCP will be refused") {
		marked.want(notCommitted, "run it outside any user namespace")
	} else {
		marked.want(success).end().want(success)
	}
	e.here.sh("nft flush ruleset")
	wiretest.Eventually(t, "the table's return", func() bool { return !arrives(t, near, addressOf(other), other) })
	wantPassing(t, "in the new table", true, near, far)

	usurper := exec.CommandContext(t.Context(), "nft", "-i")
	orders, err := usurper.StdinPipe()
	must(t, err)
	must(t, usurper.Start())
	_, err = io.WriteString(orders, "delete table inet tollgate; add table inet tollgate { flags owner; }\n")
	must(t, err)
	call.hearsASR(noResources)
	l.wantReserved(0)
	pcscf.reserve("alice", audio(kbit, between(near, far))).want(notCommitted, "another program owns table tollgate")
	must(t, errors.Join(orders.Close(), usurper.Wait()))
	pcscf.reserve("alice", audio(kbit, between(near, far))).want(success)

	config := writeFile(t, t.TempDir(), "tollgate.yaml", labConfig(t, withSection("rcef: {mode: router, access: sub1}")...))
	out, err := exec.CommandContext(t.Context(), "setpriv", "--bounding-set=-net_admin", binary, "serve", "--config", config).CombinedOutput()
	if err == nil || !strings.Contains(string(out), "the RCEF cannot start: changing nftables needs Linux, and CAP_NET_ADMIN") {
		t.Errorf("%s, %v", out, err)
	}
}

func TestADryRunPrintsWhatTheKernelGets(t *testing.T) {
	if !isolateBy(t, asRoot, "nft") {
		return
	}
	// Names are numbered in no fixed order, so the lines are compared without them.
	listing := func() []string {
		lines := strings.Split(regexp.MustCompile(`g[0-9a-f]{6}_(gate\d+|map\d+)?|elements = \{|[,}]`).ReplaceAllString(run(t, "nft", "list", "ruleset"), ""), "\n")
		for i := range lines {
			lines[i] = strings.TrimSpace(lines[i])
		}
		return slices.Sorted(slices.Values(lines))
	}
	var listings [][]string
	for _, dry := range []bool{false, true} {
		l := newLab(t, withSection(fmt.Sprintf("%s guarded: 192.0.2.0/24, dry_run: %v}", bridgedRCEF, dry))...)
		l.apply(television + "\nlinks: [{name: bng-1, rcef: local}]\ntransport_classes: [{class: 1, dscp: 46}]")
		pcscf := l.af("pcscf")
		pcscf.reserve("alice", audio(kbit, filters("permit in 6 from any to 192.0.2.1"))).want(success).end().want(success)
		pcscf.reserve("alice", audio(kbit, filters(toAlice, "permit in 17 from 2001:db8::/56 to 2001:db8:1::1 9")), classes(1, 1)).want(success)
		pcscf.reserve("bob", watching(film, "film")).want(success)
		if dry {
			if len(listing()) > 1 {
				t.Fatal("a dry run changed the kernel")
			}
			script := regexp.MustCompile(`(?m)^time=.*\n`).ReplaceAllString(l.log(), "")
			run(t, "nft", "-f", writeFile(t, t.TempDir(), "script", script))
		}
		listings = append(listings, listing())
		must(t, l.Stop())
		run(t, "nft", "flush", "ruleset")
		writeFile(t, filepath.Dir(l.config), "tollgate.yaml", labConfig(t))
		l.start()
	}
	if diff := cmp.Diff(listings[0], listings[1]); diff != "" || len(listings[0]) < 50 {
		t.Errorf("%s\n%q", diff, listings[0])
	}
}
