package test

import (
	"math/rand/v2"
	"net"
	"net/netip"
	"sync/atomic"
	"testing"
)

// Steady ports lie below the gateway's, and below those that a kernel gives to any socket that asks.
const firstSteadyPort, steadyPorts = 10_000, 10_000

var (
	steadyStart = rand.Uint32N(steadyPorts) // so that two runs on one machine keep apart
	steadyTaken atomic.Uint32
)

// steadyAddress is free on TCP and UDP, and stays so while its server is down.
func steadyAddress(t testing.TB) netip.AddrPort {
	t.Helper()
	for range steadyPorts {
		port := firstSteadyPort + (steadyStart+steadyTaken.Add(1))%steadyPorts
		if at := netip.AddrPortFrom(netip.MustParseAddr("127.0.0.1"), uint16(port)); isFree(at) {
			return at
		}
	}
	t.Fatal("no port is free")
	return netip.AddrPort{}
}

func isFree(at netip.AddrPort) bool {
	stream, err := net.ListenTCP("tcp", net.TCPAddrFromAddrPort(at))
	if err != nil {
		return false
	}
	defer stream.Close()
	datagrams, err := net.ListenUDP("udp", net.UDPAddrFromAddrPort(at))
	return err == nil && datagrams.Close() == nil
}

// steadyPort has the server come back where its Diameter peers can find it.
func steadyPort(t testing.TB) []string { return []string{"127.0.0.1:3868", steadyAddress(t).String()} }
