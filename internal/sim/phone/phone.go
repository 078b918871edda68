// Package phone places calls with real media: two phones that play tones to
// each other, and the application function between them.
package phone

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"net"
	"net/netip"
	"time"

	"github.com/pion/rtp"
	"github.com/zaf/g711"

	"github.com/tollgate/tollgate/internal/sdp"
)

const (
	packetTime  = 20 * time.Millisecond
	dynamicType = 96
)

// A Phone has a port for RTP, and the next for RTCP.
type Phone struct {
	RTP, RTCP *net.UDPConn
	Codec     sdp.Codec
	// Claims, if set, is the address that its SDP gives in place of the true one, as behind a NAT.
	Claims netip.Addr
}

// New opens a phone on an address. The codec is PCMU, PCMA, or such as L16/16000.
func New(address netip.Addr, codec string) (*Phone, error) {
	p := &Phone{Codec: sdp.Codec{Encoding: sdp.ParseEncoding(codec)}}
	switch c := &p.Codec; {
	case c.Name == sdp.PCMU && c.Rate == 8000 && c.Channels == 1:
	case c.Name == sdp.PCMA && c.Rate == 8000 && c.Channels == 1:
		c.PayloadType = 8
	case c.Name == sdp.L16 && c.Rate >= 8000 && c.Rate <= 48000 && c.Channels == 1:
		c.PayloadType = dynamicType
	default:
		return nil, fmt.Errorf("%q is not a codec that the phone has: PCMU, PCMA, or L16 with a rate, as in L16/16000", codec)
	}
	var err error
	for range 100 {
		if p.RTP, err = net.ListenUDP("udp", net.UDPAddrFromAddrPort(netip.AddrPortFrom(address, 0))); err != nil {
			break
		}
		if p.RTCP, err = net.ListenUDP("udp", net.UDPAddrFromAddrPort(netip.AddrPortFrom(address, p.Address().Port()+1))); err == nil {
			return p, nil
		}
		_ = p.RTP.Close() // it was never used
	}
	return nil, err
}

// Close frees the ports.
func (p *Phone) Close() { _, _ = p.RTP.Close(), p.RTCP.Close() } // nothing is buffered

// Address is that of RTP.
func (p *Phone) Address() netip.AddrPort {
	at, _ := netip.ParseAddrPort(p.RTP.LocalAddr().String()) // a socket's always parses
	return at
}

// SDP describes the phone, with any further lines.
func (p *Phone) SDP(lines ...string) []byte {
	connection := sdp.Connection(cmp.Or(p.Claims, p.Address().Addr()))
	d := sdp.Description{Lines: sdp.Lines{"v=0", "o=- 1 1 " + connection, "s=-", "c=" + connection, "t=0 0"}, Media: []sdp.Media{{
		Type: "audio", Port: fmt.Sprint(p.Address().Port()), Protocol: "RTP/AVP", Formats: []string{fmt.Sprint(p.Codec.PayloadType)},
		Lines: append(lines, fmt.Sprintf("a=rtpmap:%d %v", p.Codec.PayloadType, p.Codec.Encoding)),
	}}}
	return []byte(d.String())
}

// Target returns where an SDP's first media is to be sent.
func Target(text []byte) (netip.AddrPort, error) {
	list, err := sdp.Parse(string(text))
	if err != nil || len(list) == 0 || len(list[0].Media) == 0 {
		return netip.AddrPort{}, cmp.Or(err, errors.New("the SDP has no media"))
	}
	at, _, err := list[0].Addresses(&list[0].Media[0])
	return at, err
}

// Play sends a tone in real time, and returns how many packets that took.
func (p *Phone) Play(ctx context.Context, to netip.AddrPort, hertz float64, length time.Duration) (sent int, err error) {
	samples := int(p.Codec.Rate) / int(time.Second/packetTime)
	packet := rtp.Packet{Header: rtp.Header{Version: 2, PayloadType: p.Codec.PayloadType, SSRC: rand.Uint32()}}
	ticker := time.NewTicker(packetTime)
	defer ticker.Stop()
	for ; sent < int(length/packetTime) && ctx.Err() == nil; <-ticker.C {
		packet.SequenceNumber, packet.Timestamp, packet.Payload = uint16(sent), uint32(sent*samples), packet.Payload[:0]
		for i := range samples {
			const loudness = 12000
			switch level := int16(loudness * math.Sin(2*math.Pi*hertz*float64(sent*samples+i)/float64(p.Codec.Rate))); p.Codec.Name {
			case sdp.PCMU:
				packet.Payload = append(packet.Payload, g711.EncodeUlawFrame(level))
			case sdp.PCMA:
				packet.Payload = append(packet.Payload, g711.EncodeAlawFrame(level))
			default:
				packet.Payload = binary.BigEndian.AppendUint16(packet.Payload, uint16(level))
			}
		}
		wire, err := packet.Marshal()
		if err == nil {
			_, err = p.RTP.WriteToUDPAddrPort(wire, to)
		}
		if err != nil {
			return sent, err
		}
		sent++
	}
	return sent, nil
}

// A Recording is what a phone has heard in its own codec.
type Recording struct {
	Packets int
	Length  time.Duration
	// Hertz is the pitch, from how often the wave rises through a threshold.
	Hertz float64
}

// Listen records until the context ends.
func (p *Phone) Listen(ctx context.Context) (r Recording) {
	_ = p.RTP.SetReadDeadline(time.Time{}) // this and the next fail only once it is closed
	defer context.AfterFunc(ctx, func() { _ = p.RTP.SetReadDeadline(time.Now()) })()
	const threshold = 3000
	var packet rtp.Packet
	samples, rises, low := 0, 0, false
	for buffer := make([]byte, math.MaxUint16); ; {
		n, err := p.RTP.Read(buffer)
		if err != nil {
			break
		}
		if packet.Unmarshal(buffer[:n]) != nil || packet.PayloadType != p.Codec.PayloadType {
			continue
		}
		r.Packets++
		for rest := packet.Payload; len(rest) > 0; samples++ {
			level := g711.DecodeUlawFrame(rest[0])
			if p.Codec.Name == sdp.PCMA {
				level = g711.DecodeAlawFrame(rest[0])
			} else if p.Codec.Name == sdp.L16 && len(rest) > 1 {
				level, rest = int16(binary.BigEndian.Uint16(rest)), rest[1:]
			}
			if rest = rest[1:]; low && level > threshold {
				rises++
			}
			low = level < -threshold || low && level <= threshold
		}
	}
	if r.Length = time.Duration(samples) * time.Second / time.Duration(p.Codec.Rate); samples > 0 {
		r.Hertz = float64(rises) / r.Length.Seconds()
	}
	return r
}
