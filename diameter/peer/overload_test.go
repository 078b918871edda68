package peer_test

import (
	"bytes"
	"context"
	"errors"
	"log/slog"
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

func classed(class string, extra ...diameter.AVP) *gq.STR {
	request := str()
	request.Class, request.Extra = []string{class}, extra
	return request
}

var doic = diameter.AVP{Key: avp.KeyOCSupportedFeatures}

func reportOf(m diameter.Message) (features, olr diameter.Group) {
	return diameter.Group(avp.Text(m.Body, avp.KeyOCSupportedFeatures)), diameter.Group(avp.Text(m.Body, avp.KeyOCOLR))
}

// The flood's first request blocks its handler, as one does that waits for a lock.
func TestOnlyNewWorkOfAFloodIsShed(t *testing.T) {
	const backlog = 600
	var shed, told atomic.Int32
	blocked := make(chan struct{})
	server := newServer(t, func(c *peer.Config) {
		c.Sheddable = func(r *peer.Request) bool { return avp.Text(r.Body, avp.KeyClass) == "new" }
		c.OnShed = func(*peer.Request, diameter.Message) { shed.Add(1) }
		c.OnAnswer = func(_ *peer.Request, answer diameter.Message) {
			if avp.ResultOf(answer) == avp.ResultTooBusy {
				told.Add(1)
			}
		}
		c.Applications[0].Handlers[gq.CommandST] = func(r *peer.Request) {
			if strings.HasPrefix(r.Peer.Host, "flood") {
				select {
				case <-blocked:
				case <-t.Context().Done():
				}
			}
			answerSTR(r)
		}
	})
	flood, quiet := server.dial("flood").Open(), server.dial("quiet").Open()
	for range backlog {
		flood.Send(flood.Number(classed("old")).Bytes())
	}
	wiretest.Eventually(t, "the grace to end", func() bool {
		flood.Send(flood.Number(classed("new")).Bytes())
		return shed.Load() > 0
	})
	flood.Send(flood.Number(&base.DWR{OriginHost: flood.Host, OriginRealm: realm}).Bytes())
	for m := flood.Next(); m.Command != base.CommandDW; m = flood.Next() {
		if features, olr := reportOf(m); avp.ResultOf(m) != avp.ResultTooBusy || features+olr != "" {
			t.Fatalf("a new request got\n%s", dict.Standard().Format(m))
		}
	}

	old, again := flood.Number(classed("old")), flood.Number(classed("new"))
	again.Flags |= diameter.FlagRetransmitted
	flood.Send(append(old.Bytes(), again.Bytes()...))
	refusal := flood.Want(classed("new", doic), avp.ResultTooBusy)
	if features, olr := reportOf(refusal); features == "" || avp.Uint32(olr, avp.KeyOCReductionPercentage) == 0 || avp.Uint32(olr, avp.KeyOCValidityDuration) != 10 {
		t.Errorf("the refusal is\n%s", dict.Standard().Format(refusal))
	}
	if features, olr := reportOf(quiet.Want(classed("new", doic), success)); features == "" || olr != "" {
		t.Errorf("the quiet peer is told %q and %q", features, olr)
	}
	if peers := server.Peers(); peers[0].Reduction == 0 || peers[1].Reduction != 0 || told.Load() > 0 {
		t.Errorf("the peers are %+v, and OnAnswer was told of %d refusals", peers, told.Load())
	}

	close(blocked)
	for _, want := range []uint32{old.HopByHop, again.HopByHop} {
		for served := uint32(0); served != want; {
			served = flood.WantAnswer(success).HopByHop
		}
	}
	flood.Want(classed("new"), success)
}

func TestWithoutOverloadControlDOICIsNotClaimed(t *testing.T) {
	if features, _ := reportOf(newServer(t, nil).dial("af").Open().Want(classed("new", doic), success)); features != "" {
		t.Errorf("the answer has %q", features)
	}
}

func TestAnAnswerDoesNotOvertakeARequest(t *testing.T) {
	release := make(chan struct{})
	server := newServer(t, func(c *peer.Config) {
		c.Applications[0].Handlers[gq.CommandST] = func(r *peer.Request) {
			<-release
			answerSTR(r)
		}
	})
	conn := server.dial("af").Open()
	server.wantStates(peer.Okay)
	pending := server.Begin(diameter.NewMessage(str()), conn.Host)
	ours := conn.WantRequest(gq.CommandST)
	conn.Send(conn.Number(str()).Bytes())
	conn.Reply(ours, success)
	conn.Want(&base.DWR{OriginHost: conn.Host, OriginRealm: realm}, success) // both have been read
	ended, end := context.WithCancel(t.Context())
	end()
	if _, err := pending(ended); !errors.Is(err, context.Canceled) {
		t.Errorf("while the request was being handled, the answer was handed over: %v", err)
	}
	close(release)
	conn.WantAnswer(success)
}

func TestRequestsPassOverAPeerThatDoesNotRead(t *testing.T) {
	server := newServer(t, nil)
	deaf, spare := server.dial("deaf").Open(), server.dial("spare").Open()
	server.wantStates(peer.Okay, peer.Okay)
	large := diameter.NewMessage(classed(strings.Repeat("x", 1<<20)))
	for range 64 { // more than the socket, the write under way and the buffer hold
		server.Begin(large, deaf.Host)
	}
	answered := make(chan error)
	go func() {
		_, err := server.Send(t.Context(), diameter.NewMessage(str()), deaf.Host, spare.Host)
		answered <- err
	}()
	spare.Reply(spare.WantRequest(gq.CommandST), success)
	if err := <-answered; err != nil {
		t.Error(err)
	}
}

type lineCounter struct{ atomic.Int64 }

func (c *lineCounter) Write(line []byte) (int, error) {
	if strings.Contains(string(line), "request rejected") {
		c.Add(1)
	}
	return len(line), nil
}

func TestBadRequestsDoNotFloodTheLog(t *testing.T) {
	var lines lineCounter
	server := newServer(t, func(c *peer.Config) { c.Log = slog.New(slog.NewTextHandler(&lines, nil)) })
	flood, other, bad, began := server.dial("flood").Open(), server.dial("other").Open(), str(), time.Now()
	bad.DestinationRealm = "elsewhere"
	flood.Send(bytes.Repeat(flood.Number(bad).Bytes(), 1000))
	for range 1000 {
		flood.WantAnswer(avp.ResultRealmNotServed)
	}
	before, seconds := lines.Load(), time.Now().Unix()-began.Unix()+1
	if other.Want(bad, avp.ResultRealmNotServed); before < 100 || before > 100*seconds || lines.Load() != before+1 {
		t.Errorf("the flood made %d lines in %d s, and the other peer %d", before, seconds, lines.Load()-before)
	}
}
