package test

import (
	"context"
	"math"
	"net/netip"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/sim/phone"
)

func classes(transport, reservation uint32) option {
	return eachComponent(func(m *avp.MediaComponentDescription) {
		m.TransportClass, m.ReservationClass = diameter.Some(transport), diameter.Some(reservation)
	})
}

func TestAStreamAtTwiceItsRateIsCut(t *testing.T) {
	t.Parallel()
	s := newSite(t, "local", "")
	s.apply(wideNetwork + `
transport_classes: [{class: 1, dscp: 0}, {class: 2, dscp: 0, sustained_percent: 50}, {class: 3, dscp: 0, police: false}]
reservation_classes: [{class: 1, burst_octets: 1500}]`)
	const size, count, interval = 200, 525, time.Second / 105 // twice 84 kbit/s, for five seconds
	pcscf := s.af("pcscf")
	var streams sync.WaitGroup
	for share, class := range map[float64]option{0.5: classes(1, 9), 0.25: classes(2, 1), 1: classes(3, 1)} {
		k := s.talk(pcscf, named("alice"), class).connect()
		streams.Go(func() {
			for i, start := 0, time.Now(); i < count; i++ {
				time.Sleep(time.Until(start.Add(time.Duration(i) * interval)))
				_, _ = k.phones[access].RTP.WriteToUDPAddrPort(make([]byte, size-28), k.targets[access]) // a failure shows as loss
			}
		})
		streams.Go(func() {
			passed := 0.0
			for packet, _ := receive(t, k.phones[core].RTP, 5*time.Second); packet != nil; packet, _ = receive(t, k.phones[core].RTP, time.Second) {
				passed++
			}
			if t.Logf("%.0f of %d passed, and %.0f fit", passed, count, share*count); math.Abs(passed/(share*count)-1) > 0.1 {
				t.Fail()
			}
		})
	}
	streams.Wait()
}

func TestSourceFilters(t *testing.T) {
	s := newSite(t, "local", "")
	s.apply("service_classes: [{name: address, source_filter: address}, {name: port, source_filter: port}, {name: open}]")
	pcscf, stranger, neighbour := s.af("pcscf"), newPhone(t, "127.0.0.66", "PCMA"), newPhone(t, "127.0.0.2", "PCMA")
	for strictness, class := range []string{"open", "address", "port"} {
		k := s.talk(pcscf, named("alice"), serviceClass(class)).connect()
		k.passes(access, core)
		k.passesRTCP()
		for i, source := range []*phone.Phone{stranger, neighbour} {
			if strictness > i {
				k.stopped(source.RTP, k.targets[access])
			} else {
				k.crosses(source.RTP, k.targets[access], k.phones[core].RTP)
			}
		}
	}

	// Only the line's address may be latched on.
	s.apply(wideNetwork)
	nowhere := s.talk(pcscf, named("carol"), serviceClass("port"), latching(avp.LatchingIndicationLatch))
	nowhere.offer(access, nowhere.phones[access].SDP()).want(noBinding, "needs Globally-Unique-Address")
	k := s.talk(pcscf, named("alice"), serviceClass("port"), latching(avp.LatchingIndicationLatch))
	k.phones[access].Claims = netip.MustParseAddr("127.9.9.9")
	k.connect().stopped(stranger.RTP, k.targets[access])
	k.passes(access, core)
}

func TestATranscodedToneKeepsItsFrequency(t *testing.T) {
	t.Parallel()
	s := newSite(t, "udp", "")
	s.apply(wideNetwork)
	pcscf := s.af("pcscf")
	var calls sync.WaitGroup
	for _, codecs := range [][2]string{{"PCMU", "PCMA"}, {"PCMA", "L16/8000"}, {"L16/16000", "PCMU"}, {"PCMU", "L16/44100"}} {
		k := s.talk(pcscf, named("alice"))
		k.phones = [2]*phone.Phone{newPhone(t, "127.0.0.2", codecs[access]), newPhone(t, "127.0.0.50", codecs[core])}
		k.connect()
		for from, hertz := range []float64{700, 1900} {
			listening, stop := context.WithCancel(t.Context())
			calls.Go(func() {
				_, _ = k.phones[from].Play(t.Context(), k.targets[from], hertz, time.Second) // a failure shows as silence
				time.AfterFunc(time.Second, stop)
			})
			calls.Go(func() {
				if heard := k.phones[1-from].Listen(listening); math.Abs(heard.Hertz/hertz-1) > 0.01 || heard.Length < 900*time.Millisecond || heard.Length > time.Second {
					t.Errorf("%s to %s: %v Hz became %+v", codecs[from], codecs[1-from], hertz, heard)
				}
			})
		}
	}
	calls.Wait()
}

func TestATranscodedCallKeepsToItsReservation(t *testing.T) {
	s := newSite(t, "udp", "")
	k := s.talk(s.af("pcscf"), named("alice"))
	k.phones[core] = newPhone(t, "127.0.0.50", "L16/16000")
	k.offer(access, k.phones[access].SDP()).want(success)
	k.answer(core, k.phones[core].SDP("b=AS:5000")).want(success)
	k.offer(core, k.phones[core].SDP("a=sendonly")).want(success)
	if s.wantReserved(voice); len(s.tap.messages("Modify=", "tman/pdr=10500", "tman/pdr=35700")) == 0 { // 272 kbit/s, with RTCP
		t.Error(s.tap.messages("Modify=ip"))
	}
}

func TestOtherCodecsAreRelayedButNotTranscoded(t *testing.T) {
	s := newSite(t, "local", "")
	k := s.talk(s.af("pcscf"), named("alice")).connect()
	g729 := func(p *phone.Phone) []byte {
		return []byte(strings.Replace(string(p.SDP()), "RTP/AVP 8", "RTP/AVP 18", 1))
	}
	k.answer(core, g729(k.phones[core])).want(noBinding, "error 515", "PCMA/8000", "G729/8000")
	k.passes(access, core)
	k.offer(access, g729(k.phones[access])).want(success)
	k.answer(core, g729(k.phones[core])).want(success)
	k.passes(access, core)
}
