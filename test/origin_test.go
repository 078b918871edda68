package test

import (
	"slices"
	"testing"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/base"
	"github.com/tollgate/tollgate/diameter/gq"
	"github.com/tollgate/tollgate/internal/sim"
)

// speakingFor is the same connection with another Origin-Host.
func (a *af) speakingFor(host string) *af {
	return &af{Conn: a.Conn, lab: a.lab, build: &sim.Client{Host: host}}
}

func (l *lab) connect(name string, adjust func(*base.CER)) (a *af, cea diameter.Message) {
	l.t.Helper()
	a = l.dial(name)
	cer := a.CER()
	adjust(cer)
	return a, a.Want(cer, success)
}

func (l *lab) relay(name string) *af {
	l.t.Helper()
	a, _ := l.connect(name, func(cer *base.CER) { cer.AuthApplicationID = []uint32{uint32(diameter.ApplicationRelay)} })
	return a
}

func TestSessionsBelongToTheirOrigin(t *testing.T) {
	lab := newLab(t, withPeers(
		`{host: "pair-*.example.test", from: 127.0.0.1, group: pair}`,
		`{host: partner.example.test, from: 127.0.0.1, origins: "*.partner.test"}`,
		`{host: locked.example.test, from: 127.0.0.1, origins: []}`,
	)...)
	active, standby, stranger, denied := lab.af("pair-1"), lab.af("pair-2"), lab.af("stranger"), avp.ResultAuthorizationRejected
	call := active.reserve("alice", audio(80*kbit)).want(success)
	call.by(stranger).end().want(denied, "another origin")
	call.by(stranger).modify(audio(kbit)).want(denied)
	call.by(stranger.speakingFor(active.Host)).end().want(denied)
	call.by(lab.relay("pretender").speakingFor(active.Host)).end().want(denied, "list that in its origins")
	call.by(lab.relay("locked").speakingFor(active.Host)).end().want(denied, "may not speak for")
	partner := lab.relay("partner")
	call.by(partner.speakingFor(active.Host)).end().want(denied, "may not speak for")
	partner.speakingFor("af.partner.test").reserve("bob").want(success)
	lab.wantReserved(80 * kbit)

	call.by(standby).modify(audio(40 * kbit)).want(success)
	call.abort()
	call.by(standby).hearsASR(avp.AbortCauseBearerReleased)
	call.by(stranger).end().want(denied)
	call.end().want(success)

	failedOver := stranger.reserve("alice").want(success).by(lab.relay("dra").speakingFor(stranger.Host))
	stranger.Want(&base.DPR{OriginHost: stranger.Host, OriginRealm: realm}, success)
	failedOver.end().want(success)
}

func TestRequestsGoBackByTheLastHop(t *testing.T) {
	lab := newLab(t)
	first, second, plain := lab.relay("dra-1"), lab.relay("dra-2"), lab.af("sbc")
	for _, host := range []string{"bareword", "192.0.2.7"} {
		call := plain.speakingFor(host).reserve("alice", audio(kbit)).want(success)
		call.abort()
		call.hearsASR(avp.AbortCauseBearerReleased)
	}
	call := first.speakingFor("far").reserve("alice", audio(kbit)).want(success).by(second.speakingFor("far"))
	call.modify().want(success)
	lab.crash()
	lab.relay("dra-1")
	call = call.by(lab.relay("dra-2").speakingFor("far"))
	call.abort()
	call.hearsASR(avp.AbortCauseBearerReleased)
}

func TestRepeatedRequestsHaveOneEffect(t *testing.T) {
	lab := newLab(t)
	pcscf := lab.af("pcscf")
	call := pcscf.reserve("alice", audio(100*kbit)).want(success)
	grown := call.modify(audio(200 * kbit)).want(success)
	refused := pcscf.reserve("alice", audio(100*kbit)).want(full)
	shrunk := call.modify(audio(50 * kbit)).want(success)
	again := func(exchanges ...exchange) {
		t.Helper()
		lab.crash()
		pcscf.reconnect()
		for _, e := range exchanges {
			if e.repeat().answer != e.answer || pcscf.sendMessage(e.request).answer != e.answer {
				t.Errorf("request %x got another answer", e.request.EndToEnd)
			}
		}
	}
	again(call.exchange, grown, refused.exchange)
	lab.wantReserved(50 * kbit)

	// The same End-to-End id does not make another request a copy.
	other := pcscf.Number(pcscf.build.AAR(call.id, sim.Media(1, avp.MediaTypeAudio, 60*kbit)))
	other.EndToEnd = shrunk.request.EndToEnd
	pcscf.sendMessage(other).want(success)
	lab.wantReserved(60 * kbit)

	again(call.end().want(success), shrunk)
	call.repeat()
	lab.wantReserved(0)
}

func TestRequestsInOneWriteAreHandledInOrder(t *testing.T) {
	lab := newLab(t)
	pcscf := lab.af("pcscf")
	aar := pcscf.build.AAR("hasty", sim.Media(1, avp.MediaTypeAudio, 200*kbit))
	aar.UserName = diameter.Some("alice")
	first := pcscf.Number(aar).Bytes()
	pcscf.Send(slices.Concat(first, first, pcscf.Number(pcscf.build.STR("hasty")).Bytes(), first))
	for range 4 {
		pcscf.WantAnswer(success)
	}
	lab.wantReserved(0)
}

func TestRestartsAreToldByOriginStateID(t *testing.T) {
	lab := newLab(t)
	var ours []uint32
	connect := func(stateID uint32) *af {
		a, cea := lab.connect("pcscf", func(cer *base.CER) { cer.OriginStateID = diameter.Some(stateID) })
		ours = append(ours, avp.Uint32(cea.Body, avp.KeyOriginStateID))
		return a
	}
	stating := func(id uint32) option { return func(aar *gq.AAR) { aar.OriginStateID = diameter.Some(id) } }
	connect(5).reserve("alice", audio(10*kbit)).want(success)
	far := lab.relay("dra").speakingFor("far")
	far.reserve("alice", audio(20*kbit), stating(1)).want(success)
	far.reserve("alice", audio(40*kbit), stating(2)).want(success)
	lab.wantReserved(50 * kbit)
	lab.relay("pretender").speakingFor("pcscf."+realm).reserve("bob", stating(99)).want(success)

	lab.crash()
	same := connect(5)
	same.send(same.build.STR("none")).want(avp.ResultUnknownSessionID)
	lab.wantReserved(50 * kbit)
	same.Close()
	connect(6).reserve("alice", audio(kbit)).want(success)
	lab.wantReserved(41 * kbit)
	if ours[0] == 0 || len(slices.Compact(ours)) != 1 {
		t.Errorf("the server's own ids were %v", ours)
	}
}
