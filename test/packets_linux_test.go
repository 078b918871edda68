package test

import (
	endian "encoding/binary"
	"fmt"
	"net"
	"net/netip"
	"os"
	"runtime"
	"strings"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/sim/phone"
	"github.com/tollgate/tollgate/internal/wiretest"
)

// A space is a further network namespace inside that of an isolated test. The
// zero value is the test's own.
type space struct {
	t    testing.TB
	file *os.File
}

// onThread runs work on a thread that is thrown away afterwards.
func onThread(t testing.TB, work func() error) {
	t.Helper()
	done := make(chan error, 1)
	go func() {
		defer close(done)
		runtime.LockOSThread()
		done <- work()
	}()
	if must(t, <-done); t.Failed() {
		t.FailNow()
	}
}

func newSpace(t testing.TB) (s space) {
	s.t = t
	onThread(t, func() (err error) {
		if err = unix.Unshare(unix.CLONE_NEWNET); err == nil {
			s.file, err = os.Open("/proc/thread-self/ns/net")
		}
		return err
	})
	t.Cleanup(func() { _ = s.file.Close() })
	s.sh("ip link set lo up")
	return s
}

// do opens its sockets and starts its programs inside.
func (s space) do(work func()) {
	s.t.Helper()
	onThread(s.t, func() (err error) {
		if s.file != nil {
			err = unix.Setns(int(s.file.Fd()), unix.CLONE_NEWNET)
		}
		if err == nil {
			work()
		}
		return err
	})
}

func (s space) sh(script string) {
	s.t.Helper()
	s.do(func() { run(s.t, "sh", "-ec", script) })
}

// attach joins another space to this one, as its default route. Each end of the link has that name.
func (s space) attach(other space, name, ownAddress, otherAddress string) {
	s.sh(fmt.Sprintf("ip link add %s type veth peer name %[1]s netns /proc/%d/fd/%d; ip address add %s/24 dev %[1]s; ip link set %[1]s up", name, os.Getpid(), other.file.Fd(), ownAddress))
	other.sh(fmt.Sprintf("ip address add %s/24 dev %s; ip link set %[2]s up; ip route add default via %s", otherAddress, name, ownAddress))
}

func (s space) phone(address string) (p *phone.Phone) {
	s.do(func() { p = newPhone(s.t, address, "PCMA") })
	return p
}

const wiredInterfaces = "{access: 198.51.100.1, core: 203.0.113.1}"

// wire puts a home on the gateway's access side, and a far end on its core side.
func wire(t *testing.T) (here, home, far space) {
	here, home, far = space{t: t}, newSpace(t), newSpace(t)
	here.attach(home, "access0", "198.51.100.1", "198.51.100.2")
	here.attach(far, "core0", "203.0.113.1", "203.0.113.2")
	return here, home, far
}

// markOf sends a packet across, and returns its DSCP as the receiver's kernel saw it.
func markOf(t testing.TB, from *net.UDPConn, target netip.AddrPort, to *net.UDPConn) uint8 {
	t.Helper()
	level, option := unix.SOL_IPV6, unix.IPV6_RECVTCLASS
	if addressOf(to).Addr().Is4() {
		level, option = unix.SOL_IP, unix.IP_RECVTOS
	}
	raw, err := to.SyscallConn()
	must(t, err)
	must(t, raw.Control(func(fd uintptr) { must(t, unix.SetsockoptInt(int(fd), level, option, 1)) }))
	sendTo(t, from, target, []byte("marked"))
	control := make([]byte, 64)
	must(t, to.SetReadDeadline(time.Now().Add(wiretest.Patience)))
	_, n, _, _, err := to.ReadMsgUDPAddrPort(make([]byte, 64), control)
	must(t, err)
	_, data, _, err := unix.ParseOneSocketControlMessage(control[:n])
	if must(t, err); len(data) == 1 {
		return data[0] >> 2
	}
	return uint8(endian.NativeEndian.Uint32(data) >> 2)
}

func TestDSCPIsOnTheWireInAndBetweenIPVersions(t *testing.T) {
	if !isolate(t) {
		return
	}
	run(t, "sh", "-ec", "for host in 1 2 3; do ip address add 2001:db8::$host dev lo nodad; done")
	s := newSite(t, "udp", "routes: [{service_class: six, core: six}, {}],", labInterfaces, `{access: [127.0.0.10, "2001:db8::1"], core: 127.0.0.11, six: "2001:db8::1"}`)
	s.apply(wideNetwork + "\ntransport_classes: [{class: 1, dscp: 46}]")
	pcscf := s.af("pcscf")
	for _, c := range [][3]string{{"127.0.0.2", "127.0.0.50", "four"}, {"2001:db8::2", "127.0.0.50", "four"}, {"127.0.0.2", "2001:db8::3", "six"}, {"2001:db8::2", "2001:db8::3", "six"}} {
		k := s.talk(pcscf, named("alice"), classes(1, 1), serviceClass(c[2]))
		k.phones = [2]*phone.Phone{newPhone(t, c[access], "PCMA"), newPhone(t, c[core], "PCMA")}
		k.connect().passes(access, core)
		for from, p := range k.phones {
			if rtp, rtcp := markOf(t, p.RTP, k.targets[from], k.phones[1-from].RTP), markOf(t, p.RTCP, next(k.targets[from]), k.phones[1-from].RTCP); rtp != 46 || rtcp != 46 {
				t.Errorf("%v: marked %d and %d", c, rtp, rtcp)
			}
		}
	}
	if k := s.talk(pcscf, named("alice")).connect(); markOf(t, k.phones[access].RTP, k.targets[access], k.phones[core].RTP) != 0 {
		t.Error("a stream with no class was marked")
	}
}

func TestACallerBehindARealNATIsLatched(t *testing.T) {
	if !isolate(t, "nft") {
		return
	}
	_, router, far := wire(t)
	flat := newSpace(t)
	router.attach(flat, "lan0", "192.168.1.1", "192.168.1.7")
	router.sh(`echo 1 >/proc/sys/net/ipv4/ip_forward
nft 'add table nat; add chain nat out { type nat hook postrouting priority srcnat; }; add rule nat out oifname access0 masquerade random'`)
	s := newSite(t, "local", "", labInterfaces, wiredInterfaces)
	k := s.talk(s.af("pcscf"), named("alice"), latching(avp.LatchingIndicationLatch))
	k.phones = [2]*phone.Phone{flat.phone("192.168.1.7"), far.phone("203.0.113.2")}
	k.connect().blocked(core) // there is no route to the address in the SDP
	k.passes(access, core)
	k.passesRTCP()
	k.stopped(flat.phone("192.168.1.7").RTP, k.targets[access])
	k.passes(core, access)
}

func TestALostRouteReachesTheAF(t *testing.T) {
	if !isolate(t) {
		return
	}
	here, home, far := wire(t)
	s := newSite(t, "local", watchful, labInterfaces, wiredInterfaces)
	k := s.talk(s.af("pcscf"), named("alice"), subscribing(lost, recovered))
	k.phones = [2]*phone.Phone{home.phone("198.51.100.2"), far.phone("203.0.113.2")}
	k.connect().passes(access)
	here.sh("ip route add unreachable 203.0.113.2")
	k.blocked(access)
	k.hearsRAR(lost)
	here.sh("ip route delete unreachable 203.0.113.2")
	wiretest.Eventually(t, "the media's return", func() bool { k.passes(access); return !k.session().Gateway.MediaLost })
	k.hearsRAR(recovered)
}

func TestTransparentSockets(t *testing.T) {
	if !isolate(t, "setpriv") {
		return
	}
	here, home, far := wire(t)
	// As docs/gateway.md has it.
	here.sh("ip route add local default dev lo table 100; ip rule add iif access0 ipproto udp lookup 100; ip rule add iif core0 ipproto udp lookup 100")
	s := newSite(t, "local", "routes: [{application: watched, always: true}, {}],", labInterfaces, wiredInterfaces)
	s.apply(wideNetwork + "\nservice_classes: [{name: address, keep_source: address}, {name: port, keep_source: port}]")
	pcscf := s.af("pcscf")
	between := func(options ...option) *talk {
		k := s.talk(pcscf, append(options, named("alice"))...)
		k.phones = [2]*phone.Phone{home.phone("198.51.100.2"), far.phone("203.0.113.2")}
		return k
	}
	pcscf.reserve("alice", audio(kbit)).want(success)
	s.wantContexts(0)

	direct := between(application("watched"))
	direct.media.Direct = true
	direct.connect().passes(access, core)
	direct.passesRTCP()
	direct.renegotiate("sendonly", "recvonly")
	direct.blocked(core)
	s.crash()
	pcscf.reconnect()
	direct.passes(access)
	direct.end().want(success)

	for _, keep := range []string{"address", "port"} {
		k := between(serviceClass(keep)).connect()
		for from, p := range k.phones {
			want := netip.AddrPortFrom(p.Address().Addr(), k.targets[1-from].Port())
			if keep == "port" {
				want = p.Address()
			}
			if source := k.crosses(p.RTP, k.targets[from], k.phones[1-from].RTP); source != want {
				t.Errorf("keeping the %s, the source is %v; want %v", keep, source, want)
			}
		}
		k.end().want(success)
	}

	must(t, s.Stop())
	privileged := binary
	binary = writeFile(t, t.TempDir(), "unprivileged", strings.Join([]string{"#!/bin/sh\nexec setpriv --bounding-set=-net_admin,-net_raw", privileged, `"$@"`}, " "))
	must(t, os.Chmod(binary, 0o700))
	s.start()
	pcscf.reconnect()
	direct = between(application("watched"))
	direct.media.Direct = true
	direct.offer(access, direct.phones[access].SDP()).want(noBinding, "error 501", "CAP_NET_ADMIN")
	disguised := between(serviceClass("address"))
	disguised.offer(access, disguised.phones[access].SDP()).want(noBinding, "error 501", "CAP_NET_ADMIN")
	s.wantContexts(0)
}
