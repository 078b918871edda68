package relay

import (
	"encoding/binary"
	"math"
	"net"
	"net/netip"
	"slices"
	"testing"
	"time"

	"github.com/pion/rtp"

	"github.com/tollgate/tollgate/internal/sdp"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestPolicing(t *testing.T) {
	// Each case offers 200 octets at the interval, for ten seconds.
	for name, c := range map[string]struct {
		limits   Policing
		interval time.Duration
		want     int
	}{
		"at the peak rate":     {Policing{ByPeak: true, Peak: 10000}, 20 * time.Millisecond, 500},
		"twice the peak rate":  {Policing{ByPeak: true, Peak: 10000, Tolerance: 100 * time.Millisecond}, 10 * time.Millisecond, 505},
		"sustained with burst": {Policing{ByPeak: true, Peak: 20000, BySustained: true, Sustained: 5000, Burst: 4000}, 10 * time.Millisecond, 269},
		"no rate":              {Policing{ByPeak: true}, 10 * time.Millisecond, 0},
		"a bucket too small":   {Policing{BySustained: true, Sustained: 10000, Burst: 199}, time.Second, 0},
	} {
		var p policer
		passed := 0
		for now := time.Duration(0); now < 10*time.Second; now += c.interval {
			if p.admits(&c.limits, 200, now) {
				passed++
			}
		}
		if passed != c.want {
			t.Errorf("%s: %d passed, want %d", name, passed, c.want)
		}
	}
}

// rig is a junction whose two ends send to one socket of the test's.
func rig(t *testing.T, transcoder *Transcoder) (phone *net.UDPConn, gateway netip.AddrPort) {
	r, err := Start(func(_, _ netip.AddrPort) bool { return false })
	must(t, err)
	listen := func() (*net.UDPConn, netip.AddrPort) {
		conn, err := net.ListenUDP("udp4", &net.UDPAddr{IP: net.IPv4(127, 0, 0, 1)})
		must(t, err)
		return conn, netip.MustParseAddrPort(conn.LocalAddr().String())
	}
	phone, remote := listen()
	must(t, phone.SetDeadline(time.Now().Add(20*time.Second)))
	t.Cleanup(func() { _, _ = phone.Close(), r.Close() })
	j := r.NewJunction()
	for side := range j {
		spot, at := listen()
		must(t, spot.Close())
		socket, err := Open(at, Own)
		must(t, err)
		gateway = at
		j[side].Set(Settings{
			Sockets: [2]*Socket{socket}, Remote: [2]netip.AddrPort{remote}, Receives: true, Sends: true, Transcoder: transcoder, DSCP: 46,
			Filters: [2]Filter{{ByPort: true, Port: remote.Port()}}, Policing: Policing{ByPeak: true, Peak: math.MaxUint32, Tolerance: time.Second},
		})
		j[side].Latching(func(Kind, Latch) Latch { return Latch{Waiting: true} })
		t.Cleanup(func() {
			j[side].Clear()
			socket.Close()
		})
	}
	return phone, gateway
}

func codec(payloadType uint8, encoding string) sdp.Codec {
	return sdp.Codec{PayloadType: payloadType, Encoding: sdp.ParseEncoding(encoding)}
}

func TestAPacketCostsNoAllocation(t *testing.T) {
	transcoder, err := NewTranscoder([]sdp.Codec{codec(0, "PCMU")}, []sdp.Codec{codec(96, "L16/16000")})
	must(t, err)
	for _, through := range []*Transcoder{nil, transcoder} {
		phone, gateway := rig(t, through)
		packet, buffer := append([]byte{0x80}, make([]byte, 171)...), make([]byte, 2000)
		// It counts those of every goroutine. Each run is many packets, since the mean is rounded down.
		if allocations := testing.AllocsPerRun(5, func() {
			for range 200 {
				if _, err = phone.WriteToUDPAddrPort(packet, gateway); err == nil {
					_, err = phone.Read(buffer)
				}
				must(t, err)
			}
		}); allocations != 0 {
			t.Errorf("%v allocations for 200 packets", allocations)
		}
	}
}

func TestTranscodedPacketsAreNumberedAndTimed(t *testing.T) {
	transcoder, err := NewTranscoder(
		[]sdp.Codec{codec(8, "PCMA"), codec(101, "telephone-event")}, []sdp.Codec{codec(18, "G729"), codec(11, "L16/44100"), codec(97, "telephone-event/44100")})
	must(t, err)
	phone, gateway := rig(t, transcoder)
	const silence = 0xd5
	for _, p := range []rtp.Packet{
		{Header: rtp.Header{PayloadType: 8, SequenceNumber: 65535, Timestamp: 8000, Marker: true}, Payload: slices.Repeat([]byte{silence}, 160)},
		{Header: rtp.Header{PayloadType: 13, SequenceNumber: 0, Timestamp: 8160}, Payload: []byte{1}},
		{Header: rtp.Header{PayloadType: 101, SequenceNumber: 1, Timestamp: 8160}, Payload: []byte{5, 0x8a, 0, 160}},
	} {
		p.Version = 2
		wire, err := p.Marshal()
		must(t, err)
		_, err = phone.WriteToUDPAddrPort(wire, gateway)
		must(t, err)
	}
	for _, want := range [][4]int{{11 + 128, 65535, 44100, 1200}, {11, 0, 44700, 564}, {97, 2, 44982, 4}} {
		got := make([]byte, 2000)
		n, err := phone.Read(got)
		must(t, err)
		if header := [4]int{int(got[1]), int(binary.BigEndian.Uint16(got[2:])), int(binary.BigEndian.Uint32(got[4:])), n - rtpHeader}; header != want {
			t.Errorf("type, sequence, time and size are %v, want %v", header, want)
		}
		// A-law's silence is 8, in network order; the event lasts 882 ticks.
		if tail := binary.BigEndian.Uint16(got[n-2:]); want[0] == 97 && tail != 882 || want[0] != 97 && (tail < 7 || tail > 8) {
			t.Errorf("it ends with %d", tail)
		}
	}
}

func TestResamplingKeepsWhatFitsAndCutsTheRest(t *testing.T) {
	for _, c := range []struct {
		from, to    uint32
		hertz, gain float64
	}{{8000, 44100, 1000, 1}, {48000, 8000, 3000, 1}, {16000, 8000, 6000, 0}} {
		var r resampler
		var out []int16
		wave := func(i int, rate uint32) float64 { return 2 * math.Pi * c.hertz * float64(i) / float64(rate) }
		in := make([]int16, c.from)
		for i := range in {
			in[i] = int16(10000 * math.Sin(wave(i, c.from)))
		}
		for packet := range slices.Chunk(in, int(c.from/50)) {
			out = append(out, r.convert(packet, c.from, c.to)...)
		}
		var sine, cosine, power float64
		for i, sample := range out {
			level := float64(sample) / 10000 * 2 / float64(len(out))
			sine, cosine, power = sine+level*math.Sin(wave(i, c.to)), cosine+level*math.Cos(wave(i, c.to)), power+level*float64(sample)/10000
		}
		if len(out) != int(c.to) || math.Abs(math.Hypot(sine, cosine)-c.gain) > 0.01 || math.Abs(power-c.gain) > 0.02 {
			t.Errorf("%+v: %d samples, gain %.3f, power %.3f", c, len(out), math.Hypot(sine, cosine), power)
		}
	}
}
