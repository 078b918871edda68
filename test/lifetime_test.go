package test

import (
	"math"
	"testing"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/gq"
	"github.com/tollgate/tollgate/diameter/rx"
)

func (e exchange) wantLifetime(seconds uint32) {
	e.af.lab.t.Helper()
	if got := avp.Uint32(e.want(success).answer.Body, avp.KeyAuthorizationLifetime); got != seconds {
		e.af.lab.t.Errorf("the lifetime is %d; want %d", got, seconds)
	}
}

func TestLifetimesGranted(t *testing.T) {
	pcscf := newLab(t, withSection("racs: {max_lifetime: 1h}")...).af("pcscf")
	call := pcscf.reserve("alice", audio(kbit))
	call.wantLifetime(0)
	call.modify(lifetime(600)).wantLifetime(600)
	call.modify().wantLifetime(600)
	call.modify(lifetime(7200)).wantLifetime(3600)
	if left := time.Until(call.session().Expires); left < 59*time.Minute || left > time.Hour {
		t.Errorf("it expires in %v", left)
	}
	if call.modify(lifetime(math.MaxUint32)).wantLifetime(0); !call.session().Expires.IsZero() {
		t.Error("it still expires")
	}
	pcscf.rx("127.0.0.2", kbit, func(aar *rx.AAR) { aar.AuthorizationLifetime = diameter.Some[uint32](7200) }).wantLifetime(7200)
}

func TestSoftStateExpiresUnlessRefreshed(t *testing.T) {
	t.Parallel()
	lab := newLab(t, withSection("racs: {grace: 2s}")...)
	pcscf := lab.af("pcscf")
	warned := subscribing(gq.IndicationOfReservationExpiration)
	refreshed := pcscf.reserve("alice", audio(10*kbit), lifetime(1), warned).want(success)
	lapsed := pcscf.reserve("alice", audio(20*kbit), lifetime(1), warned).want(success)
	unsubscribed := pcscf.reserve("alice", audio(40*kbit), lifetime(1)).want(success)
	if grace := avp.Uint32(lapsed.answer.Body, avp.KeyAuthGracePeriod); grace != 2 {
		t.Errorf("the grace period is %d", grace)
	}
	refreshed.hearsRAR(gq.IndicationOfReservationExpiration)
	refreshed.modify(lifetime(600)).want(success)
	lapsed.hearsRAR(gq.IndicationOfReservationExpiration)
	lab.wantReserved(70 * kbit)
	lapsed.hearsASR(avp.AbortCauseBearerReleased)
	unsubscribed.hearsASR(avp.AbortCauseBearerReleased)
	lab.wantReserved(10 * kbit)
	lapsed.modify(lifetime(600)).want(avp.ResultUnknownSessionID, "expired")
	if len(pcscf.heard) > 0 {
		t.Errorf("there were %d more requests", len(pcscf.heard))
	}
}

func TestTimersAndAbortsSurviveACrash(t *testing.T) {
	t.Parallel()
	lab := newLab(t, withSection("racs: {grace: 0s}")...)
	pcscf := lab.af("pcscf")
	aborted := pcscf.reserve("alice", audio(10*kbit)).want(success)
	expiring := pcscf.reserve("alice", audio(20*kbit), lifetime(1)).want(success)
	pcscf.Close()
	aborted.abort()
	lab.crash()
	lab.awaitReserved(0)
	pcscf.reconnect()
	if aborted.hearsASR(avp.AbortCauseBearerReleased).Flags&diameter.FlagRetransmitted == 0 {
		t.Error("the stored ASR has no T flag")
	}
	expiring.hearsASR(avp.AbortCauseBearerReleased)
	aborted.end().want(success)
}

func TestDowntimeIsNoPartOfTheGracePeriod(t *testing.T) {
	t.Parallel()
	lab := newLab(t, withSection("racs: {grace: 2s}")...)
	call := lab.af("pcscf").reserve("alice", audio(kbit), lifetime(0), subscribing(gq.IndicationOfReservationExpiration)).want(success)
	call.hearsRAR(gq.IndicationOfReservationExpiration)
	lab.Kill()
	time.Sleep(2 * time.Second) // the server's clock is the real one
	lab.start()
	call.af.reconnect()
	call.modify(lifetime(600)).want(success)
}
