package test

import (
	"fmt"
	"net/netip"
	"os"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/diameter/re"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/sim"
	"github.com/tollgate/tollgate/internal/wiretest"
)

// A crowdedRCEF is a real one that is given many rules over Re, each in a session of its own.
type crowdedRCEF struct {
	estate
	lab    *lab
	client *sim.Client
	held   []string
}

func newCrowdedRCEF(t testing.TB) *crowdedRCEF {
	r := &crowdedRCEF{estate: newEstate(t, "router"), lab: newLab(t, withSection("rcef: {mode: router, access: sub1}")...)}
	config := r.lab.PeerConfig(racfHost)
	config.Applications = []peer.Application{{ID: re.Application}}
	var err error
	r.client, err = sim.Connect(t.Context(), config)
	must(t, err)
	t.Cleanup(r.client.Close)
	return r
}

// hold installs or removes rules, 64 at a time, until there are so many. Rule n is for port 1000+n.
func (r *crowdedRCEF) hold(rules int) (perSecond float64) {
	before, start := len(r.held), time.Now()
	for len(r.held) < rules {
		r.held = append(r.held, r.client.NewSession())
	}
	var turn atomic.Int64
	var workers sync.WaitGroup
	for range 64 {
		workers.Go(func() {
			for n := min(before, rules) + int(turn.Add(1)) - 1; n < len(r.held); n = min(before, rules) + int(turn.Add(1)) - 1 {
				pir := &re.PIR{
					SessionID: r.held[n], AuthApplicationID: uint32(re.Application), OriginHost: racfHost, OriginRealm: realm, DestinationRealm: realm,
					DestinationHost: "server." + realm, PIRequestType: avp.PIRequestTypeTermination,
				}
				if n < rules {
					pir.PIRequestType, pir.PolicyRuleInstall = avp.PIRequestTypeInitial, []avp.PolicyRuleInstall{{PolicyRuleDefinition: []avp.PolicyRuleDefinition{{
						PolicyRuleName: "flow", FlowDescription: []string{fmt.Sprintf("permit in 17 from %s to %s %d", r.aliceIP, r.serverIP, 1000+n)},
						QoSInformation: diameter.Some(avp.QoSInformation{MaxRequestedBandwidthUL: diameter.Some[uint32](4e9), Extra: []diameter.AVP{re.TrafficClass(46)}}),
					}}}}
				}
				if answer, err := r.client.Send(r.t.Context(), pir); err != nil || avp.ResultOf(answer) != success {
					r.t.Errorf("rule %d: %s, %v", n, edge.Verdict(answer), err)
					return
				}
			}
		})
	}
	workers.Wait()
	r.held = r.held[:rules]
	return float64(max(rules-before, before-rules)) / time.Since(start).Seconds()
}

// forward sends as fast as one thread can, to each rule's port in turn. On veth the
// sender's own call does the forwarding. The server counts each packet and drops it.
func (r *crowdedRCEF) forward(packets int) (perSecond float64) {
	r.server.sh("nft 'flush ruleset; add table ip sink; add chain ip sink in { type filter hook prerouting priority 0; }; add rule ip sink in ip dscp ef counter drop'")
	sender, server, packet := r.alice.listen(r.aliceIP+":0"), netip.MustParseAddr(r.serverIP), make([]byte, 172)
	wantPassing(r.t, "that need no rule", true, r.here.listen("198.51.100.1:0"), sender) // so that ARP is done
	wantPassing(r.t, "that need no rule", true, r.here.listen("203.0.113.1:0"), r.server.listen(r.serverIP+":0"))
	start := time.Now()
	for i := range packets {
		if _, err := sender.WriteToUDPAddrPort(packet, netip.AddrPortFrom(server, uint16(1000+i*7919%len(r.held)))); err != nil {
			r.t.Fatal(err)
		}
	}
	perSecond = float64(packets) / time.Since(start).Seconds()
	r.server.do(func() {
		if counted := run(r.t, "nft", "list", "ruleset"); !strings.Contains(counted, fmt.Sprintf("packets %d ", packets)) {
			r.t.Errorf("not all of %d packets arrived marked:\n%s", packets, counted)
		}
	})
	return perSecond
}

func TestManyRulesSurviveARestart(t *testing.T) {
	if !isolateBy(t, asRoot, "nft") {
		return
	}
	r := newCrowdedRCEF(t)
	r.hold(3000) // more than one batch holds
	r.lab.crash()
	r.forward(3000)
	if rules := r.lab.report().Rules; rules != 3000 || strings.Count(run(t, "nft", "list", "chains"), "_gate") > 3010 {
		t.Errorf("%d rules, or the old chains are left", rules)
	}
}

// BenchmarkRCEF alternates 10 rules and 10,000 five times, and reports medians.
func BenchmarkRCEF(b *testing.B) {
	const packets, leastRatio = 1_000_000, 0.8
	if !wiretest.IsIsolated() {
		cmd := wiretest.Isolated(b, asRoot, "-test.run=^$", "-test.bench=^BenchmarkRCEF$", "-test.benchtime=1x")
		cmd.Stdout, cmd.Stderr = os.Stdout, os.Stderr
		must(b, cmd.Run())
		b.SkipNow() // the figures are those just printed
	}
	furnish(b)
	r, figures := newCrowdedRCEF(b), map[string][]float64{}
	for b.Loop() {
		for range 5 {
			r.hold(10)
			few := r.forward(packets)
			installs := r.hold(10_000)
			many := r.forward(packets)
			for unit, value := range map[string]float64{"installs/s": installs, "packets/s@10": few, "packets/s@10000": many, "ratio": many / few} {
				figures[unit] = append(figures[unit], value)
			}
		}
	}
	for unit, values := range figures {
		median := slices.Sorted(slices.Values(values))[len(values)/2]
		if b.ReportMetric(median, unit); unit == "ratio" && median < leastRatio {
			b.Errorf("the ratio is %.2f; want at least %.2f", median, leastRatio)
		}
	}
}
