package peer_test

import (
	"log/slog"
	"net/netip"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/base"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/diameter/gq"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/internal/wiretest"
)

func TestVouchFindsTheRule(t *testing.T) {
	n := newIdleNode(t, "tcp://127.0.0.1:0", func(c *peer.Config) {
		c.Rules = []peer.Rule{{ID: 1, Host: "*." + realm, From: loopback}, {ID: 2, Host: "ocs." + realm, Connect: address(t, "tcp://127.0.0.1:1")}}
	})
	near, far := netip.MustParseAddrPort("127.0.0.1:5"), netip.MustParseAddrPort("192.0.2.1:5")
	admitted := &peer.Peer{Host: "ocs." + realm, Address: near}
	for p, want := range map[*peer.Peer]int{
		admitted: 1,
		{Host: "OCS." + realm, Address: far, Dialled: true}: 2,
		{Host: "ocs." + realm, Address: far}:                0,
		{Host: "af." + realm, Address: near, Dialled: true}: 0,
		{Host: "stranger", Address: near}:                   0,
	} {
		if ok := n.Vouch(p); ok != (want != 0) || ok && p.Rule().ID != want {
			t.Errorf("%+v has rule %+v, want number %d", p, p.Rule(), want)
		}
	}
	n.Reconfigure(peer.Access{Rules: []peer.Rule{{ID: 3, Host: "*", From: loopback}}})
	if !n.Vouch(admitted) || admitted.Rule().ID != 3 {
		t.Errorf("after a reload the rule is %+v", admitted.Rule())
	}
}

func TestAnotherNodeServesARequest(t *testing.T) {
	const front = "front." + realm
	owner := newIdleNode(t, "tcp://127.0.0.1:0", func(c *peer.Config) {
		c.Rules = []peer.Rule{{Host: "lenient.*", From: loopback, Lenient: true}, {Host: "*", From: loopback}}
		c.OnAnswer = func(*peer.Request, diameter.Message) { t.Error("the owner's OnAnswer was told") }
		c.OnMessage = func(peer.Passage) { t.Error("the owner's OnMessage was told") }
	})
	forward := func(r *peer.Request) {
		from := &peer.Peer{Host: r.Peer.Host, Address: r.Peer.Address}
		if !owner.Vouch(from) {
			t.Error("the owner has no rule")
		}
		there := owner.Forwarded(from, r.Message, r.Relay)
		if p := there.Passage(); there.ApplicationID() != gq.Application || r.ApplicationID() != gq.Application || p.Host != from.Host || p.Remote != from.Address {
			t.Errorf("the owner sees application %d and %+v", there.ApplicationID(), p)
		}
		if avp.Text(r.Body, avp.KeyClass) == "busy" {
			there.Fail(diameter.Errorf(avp.ResultTooBusy, "busy"))
		}
		there.Serve(answerSTR)
	}
	server := newServer(t, func(c *peer.Config) {
		c.Host, c.OwnOrigin, c.Speaks = front, true, func(host string) bool { return host == serverHost }
		c.Applications[0].Handlers[gq.CommandST] = forward
	})
	strict, lenient := server.dial("af").Open(), server.dial("lenient").Open()
	unknown := func(s *gq.STR) { s.Extra = []diameter.AVP{wiretest.Text(99999, "")} }
	for _, c := range []struct {
		conn   *wiretest.Conn
		adjust func(*gq.STR)
		want   diameter.Result
	}{
		{strict, func(s *gq.STR) { s.DestinationHost = diameter.Some(serverHost) }, success},
		{strict, func(s *gq.STR) { s.DestinationHost = diameter.Some("x") }, avp.ResultUnableToDeliver},
		{strict, func(s *gq.STR) { s.Class = []string{"busy"} }, avp.ResultTooBusy},
		{strict, unknown, avp.ResultAVPUnsupported},
		{lenient, unknown, success},
	} {
		request := str()
		request.ProxyInfo = []avp.ProxyInfo{{ProxyHost: "one", ProxyState: "1"}}
		c.adjust(request)
		m := c.conn.Number(request)
		m.Application = base.Application
		c.conn.Send(m.Bytes())
		answer := c.conn.WantAnswer(c.want)
		var sta gq.STA
		if err := sta.Decode(answer, dict.Standard()); err != nil || sta.OriginHost != front || len(sta.ProxyInfo) != 1 || answer.HopByHop != m.HopByHop || answer.EndToEnd != m.EndToEnd {
			t.Errorf("%v in\n%s", err, dict.Standard().Format(answer))
		}
	}

	server.Begin(diameter.NewMessage(str()), strict.Host)
	var sent gq.STR
	if err := sent.Decode(strict.WantRequest(gq.CommandST), dict.Standard()); err != nil || sent.OriginHost != front || sent.SessionID != str().SessionID {
		t.Errorf("the request left as %+v, %v", sent, err)
	}
}

func TestOnCloseTellsOfSilenceAndOfTheEnd(t *testing.T) {
	lost := make(chan *peer.Peer, 8)
	watched := func(interval time.Duration) *node {
		return newServer(t, func(c *peer.Config) { c.Watchdog, c.OnClose = interval, func(p *peer.Peer) { lost <- p } })
	}
	wantLost := func(host string) {
		t.Helper()
		wiretest.Eventually(t, "OnClose", func() bool { return len(lost) > 0 })
		if p := <-lost; p.Host != host || p.Dialled {
			t.Errorf("OnClose was told of %+v, want %s", p, host)
		}
	}
	leaving := watched(time.Hour).dial("leaving").Open()
	leaving.Close()
	wantLost(leaving.Host)
	silent := watched(100 * time.Millisecond).dial("silent").Open()
	wantLost(silent.Host)
	wantLost(silent.Host) // the watchdog then closes it
}

// A brokenAnswer panics when it is half encoded.
type brokenAnswer struct{ gq.STA }

func (b *brokenAnswer) EncodeAVPs(e *diameter.Encoder) {
	b.STA.EncodeAVPs(e)
	panic("planted")
}

type stackCounter struct{ atomic.Int32 }

func (s *stackCounter) Write(line []byte) (int, error) {
	if strings.Contains(string(line), "planted") && strings.Contains(string(line), "forward_test.go") {
		s.Add(1)
	}
	return len(line), nil
}

func TestAPanicCostsOnlyItsRequest(t *testing.T) {
	var stacks stackCounter
	server := newServer(t, func(c *peer.Config) {
		c.Log = slog.New(slog.NewTextHandler(&stacks, nil))
		c.OnAnswer = func(r *peer.Request, _ diameter.Message) {
			if avp.Text(r.Body, avp.KeyClass) == "in the observer" {
				panic("planted")
			}
		}
		c.Applications[0].Handlers[gq.CommandST] = func(r *peer.Request) {
			switch avp.Text(r.Body, avp.KeyClass) {
			case "before":
				panic("planted")
			case "while encoding":
				r.Answer(new(brokenAnswer))
			case "after":
				answerSTR(r)
				panic("planted")
			default:
				answerSTR(r)
				r.Fail(diameter.Errorf(avp.ResultTooBusy, "a second answer"))
			}
		}
	})
	conn := server.dial("af").Open()
	for when, want := range map[string]diameter.Result{"before": avp.ResultUnableToComply, "while encoding": avp.ResultUnableToComply, "after": success, "in the observer": success} {
		request := str()
		request.Class = []string{when}
		conn.Want(request, want)
		conn.Want(str(), success)
	}
	// DPA waits until every request is counted as answered.
	if dpa := conn.Want(&base.DPR{OriginHost: conn.Host, OriginRealm: realm}, success); dpa.Command != base.CommandDP || stacks.Load() != 4 {
		t.Errorf("%d stacks were logged, and the last answer is to command %d", stacks.Load(), dpa.Command)
	}
}
