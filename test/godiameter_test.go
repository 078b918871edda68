package test

import (
	"bytes"
	"testing"
	"time"

	"github.com/fiorix/go-diameter/v4/diam"
	"github.com/fiorix/go-diameter/v4/diam/avp"
	"github.com/fiorix/go-diameter/v4/diam/datatype"
	"github.com/fiorix/go-diameter/v4/diam/dict"
	"github.com/fiorix/go-diameter/v4/diam/sm"

	"github.com/tollgate/tollgate/internal/wiretest"
)

// Nothing of our codec is used on this side, so its numbers are spelt out.
const rxApplication, gxApplication, tgpp = 16777236, 16777238, 10415

// A goDiameter is a client of one application.
type goDiameter struct {
	diam.Conn
	t           *testing.T
	machine     *sm.StateMachine
	application uint32
	heard       chan *diam.Message
}

func dialGoDiameter(t *testing.T, l *lab, application uint32) *goDiameter {
	t.Helper()
	g := &goDiameter{t: t, application: application, heard: make(chan *diam.Message, 1)}
	g.machine = sm.New(&sm.Settings{OriginHost: "godiameter.example.test", OriginRealm: realm, ProductName: "go-diameter"})
	g.machine.HandleFunc("ALL", func(_ diam.Conn, m *diam.Message) { g.heard <- m })
	client := sm.Client{Dict: dict.Default, Handler: g.machine, VendorSpecificApplicationID: []*diam.AVP{
		diam.NewAVP(avp.VendorSpecificApplicationID, avp.Mbit, 0, &diam.GroupedAVP{AVP: []*diam.AVP{
			diam.NewAVP(avp.VendorID, avp.Mbit, 0, datatype.Unsigned32(tgpp)),
			diam.NewAVP(avp.AuthApplicationID, avp.Mbit, 0, datatype.Unsigned32(application)),
		}}),
	}, RetransmitInterval: wiretest.Patience}
	var err error
	g.Conn, err = client.Dial(l.address())
	must(t, err)
	t.Cleanup(g.Close)
	return g
}

func (g *goDiameter) expect(code, vendor uint32, want datatype.Type) *diam.Message {
	g.t.Helper()
	select {
	case m := <-g.heard:
		if found, err := m.FindAVP(code, vendor); err != nil || !bytes.Equal(found.Data.Serialize(), want.Serialize()) {
			g.t.Fatalf("want %v in AVP %d: %v\n%v", want, code, err, m)
		}
		return m
	case report := <-g.machine.ErrorReports():
		g.t.Fatal(report)
	case <-time.After(wiretest.Patience):
		g.t.Fatal("nothing came")
	}
	return nil
}

func (g *goDiameter) send(command uint32, session string, more ...*diam.AVP) {
	m := diam.NewRequest(command, g.application, dict.Default)
	for _, a := range append([]*diam.AVP{
		diam.NewAVP(avp.SessionID, avp.Mbit, 0, datatype.UTF8String(session)),
		diam.NewAVP(avp.AuthApplicationID, avp.Mbit, 0, datatype.Unsigned32(g.application)),
		diam.NewAVP(avp.OriginHost, avp.Mbit, 0, g.machine.Settings().OriginHost),
		diam.NewAVP(avp.OriginRealm, avp.Mbit, 0, datatype.DiameterIdentity(realm)),
		diam.NewAVP(avp.DestinationRealm, avp.Mbit, 0, datatype.DiameterIdentity(realm)),
	}, more...) {
		m.AddAVP(a)
	}
	_, err := m.WriteTo(g)
	must(g.t, err)
}

func (g *goDiameter) accept(request *diam.Message) {
	_, err := request.Answer(diam.Success).WriteTo(g)
	must(g.t, err)
}

func TestGoDiameterOnRx(t *testing.T) {
	lab := newLab(t)
	g := dialGoDiameter(t, lab, rxApplication)
	number := func(code uint32, v datatype.Unsigned32) *diam.AVP {
		return diam.NewAVP(code, avp.Mbit|avp.Vbit, tgpp, v)
	}
	voice := []*diam.AVP{
		diam.NewAVP(avp.FramedIPAddress, avp.Mbit, 0, datatype.OctetString("\x7f\x00\x00\x02")),
		diam.NewAVP(517, avp.Mbit|avp.Vbit, tgpp, &diam.GroupedAVP{AVP: []*diam.AVP{number(518, 1), number(515, 200000), number(516, 200000)}}),
	}
	g.send(diam.AA, "one", voice...)
	g.expect(avp.ResultCode, 0, datatype.Unsigned32(2001))
	g.send(diam.AA, "two", voice...)
	g.expect(avp.ExperimentalResultCode, 0, datatype.Unsigned32(5063))
	lab.wantReserved(200 * kbit)
	lab.wantOutput("aborted", "sessions", "abort", "one")
	g.accept(g.expect(avp.SessionID, 0, datatype.UTF8String("one")))
	g.send(diam.SessionTermination, "one", diam.NewAVP(avp.TerminationCause, avp.Mbit, 0, datatype.Enumerated(4)))
	g.expect(avp.ResultCode, 0, datatype.Unsigned32(2001))
	lab.wantReserved(0)
}

func TestGoDiameterOnGx(t *testing.T) {
	lab := policyLab(t)
	g := dialGoDiameter(t, lab, gxApplication)
	ccr := func(kind datatype.Enumerated, number datatype.Unsigned32) {
		g.send(diam.CreditControl, "one", diam.NewAVP(avp.CCRequestType, avp.Mbit, 0, kind), diam.NewAVP(avp.CCRequestNumber, avp.Mbit, 0, number),
			diam.NewAVP(avp.UserName, avp.Mbit, 0, datatype.UTF8String("carol")), diam.NewAVP(avp.FramedIPAddress, avp.Mbit, 0, datatype.OctetString("\x64\x40\x00\x09")))
	}
	const ruleName, flowDescription = 1005, 507
	ccr(1, 0)
	g.expect(ruleName, tgpp, datatype.OctetString("internet"))
	lab.wantOutput("plus", "subscriber", "plan", "carol", "plus")
	g.accept(g.expect(ruleName, tgpp, datatype.OctetString("tv")))
	lab.af("pcscf").rx(carolsAddress, kbit, rxFilters(fromCarol)).want(success)
	g.accept(g.expect(flowDescription, tgpp, datatype.IPFilterRule(toCarol)))
	(&line{call: call{exchange{af: &af{lab: lab}}, "one"}}).shows("up af-0-1-1:active internet:active tv:active")
	ccr(3, 1)
	g.expect(avp.ResultCode, 0, datatype.Unsigned32(2001))
	lab.wantReserved(0)
}
