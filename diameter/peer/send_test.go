package peer_test

import (
	"errors"
	"testing"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/gq"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/internal/wiretest"
)

func (n *node) relay(name string) *wiretest.Conn {
	conn := n.dial(name)
	cer := conn.CER()
	cer.AuthApplicationID = []uint32{uint32(diameter.ApplicationRelay)}
	conn.Want(cer, success)
	return conn
}

// send starts a request, and returns a function that checks its outcome.
func (n *node) send(host, toRealm string, via ...string) (want func(diameter.Result)) {
	request := str()
	request.DestinationRealm, request.DestinationHost = toRealm, diameter.Optional[string]{Value: host, Present: host != ""}
	var answer diameter.Message
	done := make(chan error, 1)
	go func() {
		var err error
		answer, err = n.Send(n.t.Context(), diameter.NewMessage(request), via...)
		done <- err
	}()
	return func(result diameter.Result) {
		n.t.Helper()
		if err := <-done; err != nil || avp.ResultOf(answer) != result {
			n.t.Fatalf("got %v, %v; want %v", avp.ResultOf(answer), err, result)
		}
	}
}

func TestRouting(t *testing.T) {
	server := newServer(t, func(c *peer.Config) {
		c.Routes = []peer.Route{{Realm: "*.routed", Via: []string{"absent", "gateway." + realm}}}
	})
	if _, err := server.Send(t.Context(), diameter.NewMessage(str())); !errors.Is(err, peer.ErrNoRoute) {
		t.Errorf("with no peers: %v", err)
	}
	af, gateway, relay := server.dial("af").Open(), server.dial("gateway").Open(), server.relay("relay")
	for _, c := range []struct {
		host, realm string
		via         []string
		next        *wiretest.Conn
	}{
		{"GATEWAY." + realm, realm, nil, gateway},
		{af.Host, realm, []string{gateway.Host}, gateway},
		{af.Host, realm, []string{"absent"}, af},
		{"", realm, nil, af},
		{"far", "x.routed", nil, gateway},
		{"far", realm, nil, relay},
		{"", "unknown", nil, relay},
	} {
		t.Log(c.host, c.realm, c.via)
		want := server.send(c.host, c.realm, c.via...)
		c.next.Reply(c.next.WantRequest(gq.CommandST), success)
		want(success)
	}
}

func TestFailoverSetsTheTFlag(t *testing.T) {
	for _, silent := range []bool{false, true} {
		server := newServer(t, func(c *peer.Config) { c.Watchdog = 400 * time.Millisecond })
		first, second := server.relay("first"), server.relay("second")
		want := server.send("far", realm)
		original := first.WantRequest(gq.CommandST)
		if !silent {
			first.Close()
		}
		again := second.Next()
		for ; again.Command != gq.CommandST; again = second.Next() {
			second.Reply(again, success) // its watchdog
		}
		if original.Flags&diameter.FlagRetransmitted != 0 || again.Flags&diameter.FlagRetransmitted == 0 || again.EndToEnd != original.EndToEnd || again.Body != original.Body {
			t.Errorf("sent %+v and then %+v", original.Header, again.Header)
		}
		second.Reply(again, success)
		want(success)
	}
}

func TestBusyAgentsAreTriedInTurn(t *testing.T) {
	server := newServer(t, nil)
	first, second := server.relay("first"), server.relay("second")
	want := server.send("far", realm)
	first.Reply(first.WantRequest(gq.CommandST), avp.ResultTooBusy)
	second.Reply(second.WantRequest(gq.CommandST), avp.ResultUnableToDeliver)
	want(avp.ResultUnableToDeliver)
}

func TestRedirectIsFollowedAndCached(t *testing.T) {
	server := newServer(t, nil)
	agent, target := server.relay("agent"), server.dial("target").Open()
	for toRealm, usage := range map[string]avp.RedirectHostUsage{"once": avp.RedirectHostUsageDontCache, "cached": avp.RedirectHostUsageAllRealm} {
		for attempt := range 2 {
			want := server.send("", toRealm)
			if attempt == 0 || usage == avp.RedirectHostUsageDontCache {
				agent.Reply(agent.WantRequest(gq.CommandST), avp.ResultRedirectIndication,
					wiretest.Text(avp.KeyRedirectHost, "aaa://"+target.Host+":3868;transport=tcp"),
					wiretest.Uint32(avp.KeyRedirectHostUsage, uint32(usage)), wiretest.Uint32(avp.KeyRedirectMaxCacheTime, 60))
			}
			target.Reply(target.WantRequest(gq.CommandST), success)
			want(success)
		}
	}
}

func TestMatch(t *testing.T) {
	for pair, want := range map[[2]string]bool{
		{"*", ""}: true, {"A.test", "a.TEST"}: true, {"a.test", "b.test"}: false, {"*.Test", "a.b.test"}: true, {"*.test", "test"}: false,
		{"*.test", "a.test.x"}: false, {"bng*.test", "BNG-1.test"}: true, {"*-1.*", "bng-1.test"}: true, {"bng*", "a"}: false, {"[a", "[A"}: true,
	} {
		if peer.Match(pair[0], pair[1]) != want {
			t.Errorf("%q; want %v", pair, want)
		}
	}
}

func TestPostGivesAnswersToAFunctionUntilTheyAreForgotten(t *testing.T) {
	n := newServer(t, nil)
	agent, answers := n.relay("agent"), make(chan uint32, 2)
	if _, err := n.Post(diameter.NewMessage(str()), "nobody", nil); !errors.Is(err, peer.ErrNoRoute) {
		t.Errorf("with no such peer: %v", err)
	}
	for id := range uint32(2) {
		forget, err := n.Post(diameter.NewMessage(str()), agent.Host, func(diameter.Message) { answers <- id })
		if err != nil {
			t.Fatal(err)
		} else if id == 0 {
			forget()
		}
		agent.Reply(agent.WantRequest(gq.CommandST), success)
	}
	if first := <-answers; first != 1 {
		t.Error("a request that was forgotten had its answer")
	}
}
