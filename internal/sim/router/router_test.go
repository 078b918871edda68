package router_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/base"
	"github.com/tollgate/tollgate/diameter/gx"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/diameter/recovery"
	"github.com/tollgate/tollgate/internal/sim/router"
	"github.com/tollgate/tollgate/internal/wiretest"
)

// A server answers each JSER, and leaves the rest to the test.
type server struct {
	*wiretest.Conn
	events []avp.JuniperEventType
}

func start(t *testing.T, retry time.Duration) (*router.Router, *server) {
	listener := wiretest.Listen(t)
	rule := peer.Rule{Host: "pcrf"}
	if err := rule.Connect.UnmarshalText(fmt.Append(nil, "tcp://", listener.Addr())); err != nil {
		t.Fatal(err)
	}
	r, err := router.Start(router.Config{
		Config: peer.Config{Host: "mx", Realm: wiretest.Realm, Rules: []peer.Rule{rule}}, ServerRealm: wiretest.Realm, Dialect: router.GxPlus, Retry: retry,
	})
	if err != nil {
		t.Fatal(err)
	}
	s := &server{Conn: listener.Next("pcrf")}
	t.Cleanup(func() { s.Close(); r.Close() })
	s.Reply(s.WantRequest(base.CommandCE), avp.ResultSuccess, wiretest.Uint32(avp.KeyAuthApplicationID, uint32(gx.Application)))
	wiretest.Eventually(t, "the link", func() bool { return r.Status().Connected })
	return r, s
}

func (s *server) next() diameter.Message {
	for {
		m := s.Next()
		if m.Command != recovery.CommandJSE {
			return m
		}
		s.events = append(s.events, avp.JuniperEventType(avp.Uint32(m.Body, avp.KeyJuniperEventType)))
		s.Reply(m, avp.ResultSuccess)
	}
}

func TestGxPlusRetries(t *testing.T) {
	r, s := start(t, 200*time.Millisecond)
	r.Login(router.Subscriber{Name: "alice"})
	var sent []string
	for _, result := range []diameter.Result{0, avp.ResultUserUnknown, 0, 0, 0, avp.ResultSuccess, avp.ResultUnknownSessionID, avp.ResultAuthorizationRejected, avp.ResultSuccess} {
		if len(sent) == 6 {
			wiretest.Eventually(t, "the login", func() bool { return !r.Sessions()[0].Local })
			if err := r.Logout("alice"); err != nil {
				t.Fatal(err)
			}
		}
		ccr := s.next()
		kind := map[uint32]string{1: "I", 3: "T"}[avp.Uint32(ccr.Body, avp.KeyCCRequestType)]
		if avp.Uint32(ccr.Body, avp.KeyJuniperProvisioningSource) == uint32(avp.JuniperProvisioningSourceLocal) {
			kind = "N"
		}
		if sent = append(sent, kind); result != 0 {
			s.Reply(ccr, result)
		}
	}
	wiretest.Eventually(t, "the logout", func() bool { return r.Status().Pending == 0 })
	if fmt.Sprint(sent, s.events[:2]) != "[I I I I N N T T T] [COLD_BOOT ARE_YOU_THERE]" {
		t.Errorf("it sent %v and the events %v", sent, s.events)
	}
}

func TestFortyRequestsAreOutstanding(t *testing.T) {
	r, s := start(t, time.Minute)
	for i := range 41 {
		r.Login(router.Subscriber{Name: fmt.Sprint(i)})
	}
	first := s.next()
	for range 39 {
		s.next()
	}
	s.Want(&base.DWR{OriginHost: s.Host, OriginRealm: wiretest.Realm}, avp.ResultSuccess) // and no CCR comes before it
	s.Reply(first, avp.ResultSuccess)
	if name := avp.Text(s.next().Body, avp.KeyUserName); name != "40" {
		t.Errorf("the last is %q", name)
	}
}
