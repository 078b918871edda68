// Package sim has simulated equipment, and runs a server for it to talk to.
// The demo and the scenario tests use it.
package sim

import (
	"context"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/gq"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/diameter/rx"
	"github.com/tollgate/tollgate/internal/admission"
)

// Realm is that of the sample networks.
const Realm = "example.test"

// The two numbers of a Session-Id (RFC 6733 §8.8).
var (
	started  = uint32(time.Now().Unix())
	sessions atomic.Uint32
)

// An AF is an application function, such as a P-CSCF, on Gq' and Rx.
type AF struct {
	Host string
	Node *peer.Node
	// Heard yields each ASR and RAR, which the AF has answered with success.
	// When it is full, further ones are answered and dropped.
	Heard chan diameter.Message
}

// ConnectAF returns once the capabilities are exchanged. The config needs a
// Host, and a rule that says whom to connect to. End the AF with [AF.Close].
func ConnectAF(ctx context.Context, config peer.Config) (*AF, error) {
	af := &AF{Host: config.Host, Heard: make(chan diameter.Message, 1024)}
	handlers := map[diameter.Command]peer.Handler{gq.CommandAS: af.acknowledge, gq.CommandRA: af.acknowledge}
	config.Realm, config.Applications = Realm, []peer.Application{
		{ID: gq.Application, Vendor: avp.Vendor3GPP, Handlers: handlers}, {ID: rx.Application, Vendor: avp.Vendor3GPP, Handlers: handlers},
	}
	opened, signal := context.WithCancel(ctx)
	defer signal()
	config.OnOpen = func(*peer.Peer) { signal() }
	af.Node = peer.New(config)
	af.Node.Connect()
	if <-opened.Done(); ctx.Err() != nil {
		af.Close()
		return nil, fmt.Errorf("%s could not connect to %v: %w", af.Host, config.Rules[0].Connect, ctx.Err())
	}
	return af, nil
}

// Close disconnects in order.
func (af *AF) Close() { af.Node.Shutdown(context.Background()) }

func (af *AF) acknowledge(r *peer.Request) {
	// RAA and ASA need the same AVPs, and the header comes from the request.
	r.Answer(&gq.ASA{SessionID: avp.Text(r.Body, avp.KeySessionID), OriginHost: af.Host, OriginRealm: Realm, ResultCode: diameter.Some(avp.ResultSuccess.Code())})
	select {
	case af.Heard <- r.Message:
	default:
	}
}

// NewSession returns a Session-Id.
func (af *AF) NewSession() string { return fmt.Sprintf("%s;%d;%d", af.Host, started, sessions.Add(1)) }

// AAR returns a Gq' request with the media, and with no subscriber yet.
func (af *AF) AAR(session string, media ...avp.MediaComponentDescription) *gq.AAR {
	return &gq.AAR{
		SessionID: session, AuthApplicationID: uint32(gq.Application), OriginHost: af.Host, OriginRealm: Realm, DestinationRealm: Realm,
		MediaComponentDescription: media,
	}
}

// STR returns a Gq' request to end a session.
func (af *AF) STR(session string) *gq.STR {
	return &gq.STR{
		SessionID: session, AuthApplicationID: uint32(gq.Application), OriginHost: af.Host, OriginRealm: Realm, DestinationRealm: Realm,
		TerminationCause: avp.TerminationCauseLogout,
	}
}

// Send returns a request's answer.
func (af *AF) Send(ctx context.Context, request diameter.Typed) (diameter.Message, error) {
	return af.Node.Send(ctx, diameter.NewMessage(request))
}

// Media describes an open stream of the same rate each way.
func Media(number uint32, kind avp.MediaType, rate admission.Rate) avp.MediaComponentDescription {
	return avp.MediaComponentDescription{
		MediaComponentNumber: number, MediaType: diameter.Some(kind), FlowStatus: diameter.Some(avp.FlowStatusEnabled),
		MaxRequestedBandwidthUL: diameter.Some(uint32(rate)), MaxRequestedBandwidthDL: diameter.Some(uint32(rate)),
	}
}
