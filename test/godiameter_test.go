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
func TestGoDiameterClient(t *testing.T) {
	const rxApplication, tgpp = 16777236, 10415
	lab := newLab(t)
	machine := sm.New(&sm.Settings{OriginHost: "godiameter.example.test", OriginRealm: realm, ProductName: "go-diameter"})
	heard := make(chan *diam.Message, 1)
	machine.HandleFunc("ALL", func(_ diam.Conn, m *diam.Message) { heard <- m })
	client := sm.Client{Dict: dict.Default, Handler: machine, VendorSpecificApplicationID: []*diam.AVP{
		diam.NewAVP(avp.VendorSpecificApplicationID, avp.Mbit, 0, &diam.GroupedAVP{AVP: []*diam.AVP{
			diam.NewAVP(avp.VendorID, avp.Mbit, 0, datatype.Unsigned32(tgpp)),
			diam.NewAVP(avp.AuthApplicationID, avp.Mbit, 0, datatype.Unsigned32(rxApplication)),
		}}),
	}, RetransmitInterval: wiretest.Patience}
	conn, err := client.Dial(lab.address())
	must(t, err)
	defer conn.Close()

	expect := func(code, vendor uint32, want datatype.Type) *diam.Message {
		t.Helper()
		select {
		case m := <-heard:
			if found, err := m.FindAVP(code, vendor); err != nil || !bytes.Equal(found.Data.Serialize(), want.Serialize()) {
				t.Fatalf("want %v in AVP %d: %v\n%v", want, code, err, m)
			}
			return m
		case report := <-machine.ErrorReports():
			t.Fatal(report)
		case <-time.After(wiretest.Patience):
			t.Fatal("nothing came")
		}
		return nil
	}
	send := func(command uint32, session string, more ...*diam.AVP) {
		m := diam.NewRequest(command, rxApplication, dict.Default)
		for _, a := range append([]*diam.AVP{
			diam.NewAVP(avp.SessionID, avp.Mbit, 0, datatype.UTF8String(session)),
			diam.NewAVP(avp.AuthApplicationID, avp.Mbit, 0, datatype.Unsigned32(rxApplication)),
			diam.NewAVP(avp.OriginHost, avp.Mbit, 0, machine.Settings().OriginHost),
			diam.NewAVP(avp.OriginRealm, avp.Mbit, 0, datatype.DiameterIdentity(realm)),
			diam.NewAVP(avp.DestinationRealm, avp.Mbit, 0, datatype.DiameterIdentity(realm)),
		}, more...) {
			m.AddAVP(a)
		}
		_, err := m.WriteTo(conn)
		must(t, err)
	}
	number := func(code uint32, v datatype.Unsigned32) *diam.AVP {
		return diam.NewAVP(code, avp.Mbit|avp.Vbit, tgpp, v)
	}
	voice := []*diam.AVP{
		diam.NewAVP(avp.FramedIPAddress, avp.Mbit, 0, datatype.OctetString("\x7f\x00\x00\x02")),
		diam.NewAVP(517, avp.Mbit|avp.Vbit, tgpp, &diam.GroupedAVP{AVP: []*diam.AVP{number(518, 1), number(515, 200000), number(516, 200000)}}),
	}

	send(diam.AA, "one", voice...)
	expect(avp.ResultCode, 0, datatype.Unsigned32(2001))
	send(diam.AA, "two", voice...)
	expect(avp.ExperimentalResultCode, 0, datatype.Unsigned32(5063))
	lab.wantReserved(200 * kbit)
	lab.wantOutput("aborted", "sessions", "abort", "one")
	_, err = expect(avp.SessionID, 0, datatype.UTF8String("one")).Answer(diam.Success).WriteTo(conn)
	must(t, err)
	send(diam.SessionTermination, "one", diam.NewAVP(avp.TerminationCause, avp.Mbit, 0, datatype.Enumerated(4)))
	expect(avp.ResultCode, 0, datatype.Unsigned32(2001))
	lab.wantReserved(0)
}
