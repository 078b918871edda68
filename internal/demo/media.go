package demo

import (
	"context"
	"net/netip"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/gq"
	"github.com/tollgate/tollgate/internal/sim"
	"github.com/tollgate/tollgate/internal/sim/phone"
)

func (t *tour) media(ctx context.Context) (err error) {
	t.heading("A call goes through the border gateway, which relays and transcodes it")
	call := phone.Call{
		Client: t.client, ServerRealm: sim.Realm, Length: time.Second,
		Prepare: func(aar *gq.AAR) { aar.UserName = diameter.Some("alice") },
		Say:     func(step, result string) { t.say("%-22s %s", step, result) },
	}
	for side, codec := range []string{"PCMA", "L16/16000"} {
		if call.Phones[side], err = phone.New(netip.AddrFrom4([4]byte{127, 0, 0, 1}), codec); err != nil {
			return err
		}
		defer call.Phones[side].Close()
	}
	return call.Place(ctx)
}
