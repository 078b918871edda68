package peer_test

import (
	"bytes"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/diameter/gq"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/internal/wiretest"
)

func TestBadRequestsLeaveTheLinkUp(t *testing.T) {
	conn := newServer(t, func(c *peer.Config) { c.Realms = []string{"*.other"} }).dial("af").Open()
	with := func(adjust func(*gq.STR)) []byte {
		request := str()
		adjust(request)
		return conn.Number(request).Bytes()
	}
	edited := func(adjust func(*diameter.Message)) []byte {
		m := conn.Number(str())
		adjust(&m)
		return m.Bytes()
	}
	version2 := conn.Number(str()).Bytes()
	version2[0] = 2
	for name, c := range map[string]struct {
		wire   []byte
		want   diameter.Result
		failed diameter.Key
	}{
		"unknown command":     {edited(func(m *diameter.Message) { m.Command = 9999 }), avp.ResultCommandUnsupported, 0},
		"unknown application": {edited(func(m *diameter.Message) { m.Application = 9999 }), avp.ResultApplicationUnsupported, 0},
		"application zero":    {edited(func(m *diameter.Message) { m.Application = 0 }), success, 0},
		"E bit":               {edited(func(m *diameter.Message) { m.Flags |= diameter.FlagError }), avp.ResultInvalidHdrBits, 0},
		"odd length":          {edited(func(m *diameter.Message) { m.Body += "x" }), avp.ResultInvalidMessageLength, 0},
		"no AVPs":             {edited(func(m *diameter.Message) { m.Body = "" }), avp.ResultMissingAVP, avp.KeySessionID},
		"AVP length zero":     {edited(func(m *diameter.Message) { m.Body += "\x00\x00\x00\x19\x40\x00\x00\x00" }), avp.ResultInvalidAVPLength, avp.KeyClass},
		"version 2":           {version2, avp.ResultUnsupportedVersion, 0},
		"too large":           {with(func(s *gq.STR) { s.Class = []string{strings.Repeat("x", peer.DefaultMaxMessage)} }), avp.ResultInvalidMessageLength, 0},
		"unknown M AVP":       {with(func(s *gq.STR) { s.Extra = []diameter.AVP{wiretest.Text(99999, "")} }), avp.ResultAVPUnsupported, 99999},
		"another host":        {with(func(s *gq.STR) { s.DestinationHost = diameter.Some("x") }), avp.ResultUnableToDeliver, 0},
		"another realm":       {with(func(s *gq.STR) { s.DestinationRealm = "x" }), avp.ResultRealmNotServed, 0},
		"a further realm":     {with(func(s *gq.STR) { s.DestinationRealm = "x.OTHER" }), success, 0},
		"loop":                {with(func(s *gq.STR) { s.RouteRecord = []string{"dra", serverHost} }), avp.ResultLoopDetected, 0},
	} {
		t.Log(name)
		conn.Send(c.wire)
		answer := conn.WantAnswer(c.want)
		failed, _, _ := diameter.Group(avp.Text(answer.Body, avp.KeyFailedAVP)).Cut()
		if failed.Key != c.failed || !bytes.Equal(answer.Bytes()[5:20], c.wire[5:20]) || c.want != success && avp.Text(answer.Body, avp.KeyErrorMessage) == "" {
			t.Errorf("%s is answered with\n%s", name, dict.Standard().Format(answer))
		}
		conn.Want(str(), success)
	}
}

func TestLostFramingClosesTheLink(t *testing.T) {
	conn := newServer(t, nil).dial("af").Open()
	wire := conn.Number(str()).Bytes()[:diameter.HeaderLength]
	wire[3] = 8
	conn.Send(wire)
	conn.WantAnswer(avp.ResultInvalidMessageLength)
	conn.WantClosed()
}

func TestStrayAnswerIsDropped(t *testing.T) {
	conn := newServer(t, nil).dial("af").Open()
	conn.Reply(conn.Number(str()), success)
	conn.Want(str(), success)
}

func TestProxyInfoComesBackInOrder(t *testing.T) {
	conn := newServer(t, nil).dial("dra").Open()
	request := str()
	request.ProxyInfo = []avp.ProxyInfo{{ProxyHost: "one", ProxyState: "1"}, {ProxyHost: "two", ProxyState: "2"}}
	for destination, result := range map[string]diameter.Result{realm: success, "elsewhere": avp.ResultRealmNotServed} {
		request.DestinationRealm = destination
		var sta gq.STA
		err := sta.Decode(conn.Want(request, result), dict.Standard())
		if err != nil || !slices.EqualFunc(sta.ProxyInfo, request.ProxyInfo, func(a, b avp.ProxyInfo) bool { return a.ProxyState == b.ProxyState }) {
			t.Errorf("the answer is %+v, %v", sta, err)
		}
	}
}

// The first part follows a whole request, whose answer shows that it was read.
func TestEverySplitPoint(t *testing.T) {
	conn := newServer(t, nil).dial("af").Open()
	wire := conn.Number(str()).Bytes()
	for split := 1; split < len(wire); split++ {
		conn.Send(slices.Concat(wire, wire[:split]))
		conn.WantAnswer(success)
		conn.Send(wire[split:])
		conn.WantAnswer(success)
	}
}

func TestLargeRequestsAreHeldBackSooner(t *testing.T) {
	held := make(chan *peer.Request, 4096)
	conn := newServer(t, holding(held)).dial("af").Open()
	large := str()
	large.Class = []string{strings.Repeat("x", 60000)}
	wire := conn.Number(large).Bytes()
	for range cap(held) {
		if err := conn.SetWriteDeadline(time.Now().Add(300 * time.Millisecond)); err != nil {
			t.Fatal(err)
		}
		if _, err := conn.Write(wire); err != nil {
			break
		}
	}
	if len(held) == 0 || len(held)*len(wire) > 9<<20 {
		t.Errorf("the node took in %d requests", len(held))
	}
}
