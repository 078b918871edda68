package peer_test

import (
	"regexp"
	"runtime"
	"testing"
	"time"

	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/base"
	"github.com/tollgate/tollgate/diameter/gq"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/internal/wiretest"
)

func TestElectionWon(t *testing.T) {
	listener := wiretest.Listen(t)
	server := newServer(t, dialling(t, "a."+realm, listener))
	outgoing := listener.Next("a." + realm)
	outgoing.WantRequest(base.CommandCE)
	incoming := server.dial("a").Open()
	outgoing.WantClosed()
	incoming.Want(str(), success)
}

func TestElectionLost(t *testing.T) {
	listener := wiretest.Listen(t)
	server := newServer(t, dialling(t, "z."+realm, listener))
	outgoing := listener.Next("z." + realm)
	cer := outgoing.WantRequest(base.CommandCE)
	incoming := server.dial("z")
	incoming.Send(incoming.Number(incoming.CER()).Bytes())
	wiretest.Eventually(t, "the election", electing)
	outgoing.Accept(cer)
	incoming.WantAnswer(avp.ResultElectionLost)
	incoming.WantClosed()
	outgoing.Want(str(), success)
}

func TestNodesThatDialEachOtherKeepOneConnection(t *testing.T) {
	for range 20 {
		spots := [2]wiretest.Listener{wiretest.Listen(t), wiretest.Listen(t)}
		node := func(host, other string, here, there wiretest.Listener) *node {
			here.Close()
			return newIdleNode(t, "tcp://"+here.Addr().String(), func(c *peer.Config) {
				c.Host = host
				dialling(t, other, there)(c)
			})
		}
		a, z := node("a."+realm, "z."+realm, spots[0], spots[1]), node("z."+realm, "a."+realm, spots[1], spots[0])
		a.Connect()
		z.Connect()
		wiretest.Eventually(t, "one connection", func() bool {
			ours, theirs := a.Peers(), z.Peers()
			return len(ours) == 1 && len(theirs) == 1 && (ours[0].Address.Port() == z.address.Port) != (theirs[0].Address.Port() == a.address.Port)
		})
	}
}

func TestSecondConnectionReplacesOnlyADeadOne(t *testing.T) {
	server := newServer(t, nil)
	first, second := server.dial("af").Open(), server.dial("af")
	second.Send(second.Number(second.CER()).Bytes())
	first.Reply(first.WantRequest(base.CommandDW), success)
	second.WantAnswer(avp.ResultUnableToComply)

	server.dial("af").Open().Want(str(), success)
	first.WantRequest(base.CommandDW)
	first.WantClosed()
}

func TestSilentPeerIsDroppedAndMustProveItself(t *testing.T) {
	listener := wiretest.Listen(t)
	server := newServer(t, func(c *peer.Config) {
		dialling(t, "af."+realm, listener)(c)
		c.Watchdog = 300 * time.Millisecond
	})
	conn := listener.Next("af." + realm)
	conn.Accept(conn.WantRequest(base.CommandCE))
	conn.Reply(conn.WantRequest(base.CommandDW), success)
	conn.WantRequest(base.CommandDW)
	conn.WantClosed()

	conn = listener.Next("af." + realm)
	conn.Accept(conn.WantRequest(base.CommandCE))
	for range 3 {
		dwr := conn.WantRequest(base.CommandDW)
		server.wantStates(peer.Reopen)
		conn.Reply(dwr, success)
	}
	server.wantStates(peer.Okay)
}

func TestRedialsAfterRefusalAndWrongName(t *testing.T) {
	listener := wiretest.Listen(t)
	server := newServer(t, dialling(t, "af."+realm, listener))
	refusing := listener.Next("af." + realm)
	refusing.Reply(refusing.WantRequest(base.CommandCE), avp.ResultUnknownPeer)
	refusing.WantClosed()
	other := listener.Next("other." + realm)
	other.Accept(other.WantRequest(base.CommandCE))
	other.WantClosed()
	right := listener.Next("af." + realm)
	right.Accept(right.WantRequest(base.CommandCE))
	server.wantStates(peer.Okay)
}

// holding makes a node pass its requests to the test.
func holding(held chan *peer.Request) func(*peer.Config) {
	return func(c *peer.Config) { c.Applications[0].Handlers[gq.CommandST] = func(r *peer.Request) { held <- r } }
}

func TestDPAFollowsTheAnswersInFlight(t *testing.T) {
	held := make(chan *peer.Request, 1)
	server := newServer(t, holding(held))
	conn := server.dial("af").Open()
	conn.Send(conn.Number(str()).Bytes())
	conn.Send(conn.Number(&base.DPR{OriginHost: conn.Host, OriginRealm: realm}).Bytes())
	if half, ok := conn.Conn.(interface{ CloseWrite() error }); !ok || half.CloseWrite() != nil {
		t.Fatal("cannot close our half")
	}
	server.wantStates()
	answerSTR(<-held)
	if first, second := conn.WantAnswer(success), conn.WantAnswer(success); first.Command != gq.CommandST || second.Command != base.CommandDP {
		t.Errorf("answers came as %d, %d", first.Command, second.Command)
	}
	conn.WantClosed()
}

func TestShutdownAnswersThenDisconnects(t *testing.T) {
	held := make(chan *peer.Request, 1)
	server := newServer(t, holding(held))
	conn, idle := server.dial("af").Open(), server.dial("idle").Open()
	conn.Send(conn.Number(str()).Bytes())
	request := <-held
	done := make(chan struct{})
	go func() {
		server.Shutdown(t.Context())
		close(done)
	}()
	idle.WantRequest(base.CommandDP)
	idle.Close() // with no DPA
	conn.Want(str(), avp.ResultTooBusy)
	answerSTR(request)
	conn.WantAnswer(success)
	conn.Reply(conn.WantRequest(base.CommandDP), success)
	conn.WantClosed()
	<-done
}

// electing reports whether a CER waits for the outcome of an outgoing one.
func electing() bool {
	stacks := make([]byte, 1<<20)
	return waitsInAdmit.Match(stacks[:runtime.Stack(stacks, true)])
}

var waitsInAdmit = regexp.MustCompile(`\[chan receive.*\]:\n.*\(\*Node\)\.admit`)
