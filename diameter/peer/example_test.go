package peer_test

import (
	"context"
	"fmt"
	"net/netip"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/diameter/rf"
)

// One node serves accounting, and another dials it and sends a request.
func Example() {
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()

	account := func(r *peer.Request) {
		var acr rf.ACR
		if r.Decode(&acr) { // otherwise it has answered with the fault
			r.Answer(&rf.ACA{
				SessionID: acr.SessionID, ResultCode: avp.ResultSuccess.Code(), OriginHost: "cdf.example.net", OriginRealm: "example.net",
				AccountingRecordType: acr.AccountingRecordType, AccountingRecordNumber: acr.AccountingRecordNumber,
			})
		}
	}
	server := peer.New(peer.Config{
		Host: "cdf.example.net", Realm: "example.net",
		Applications: []peer.Application{{ID: rf.Application, Accounting: true, Handlers: map[diameter.Command]peer.Handler{rf.CommandAC: account}}},
		Rules:        []peer.Rule{{Host: "*.example.net", From: []netip.Prefix{netip.MustParsePrefix("127.0.0.0/8")}}},
	})
	defer server.Shutdown(ctx)
	address, err := server.Listen(peer.Address{Transport: peer.TCP, Hosts: []string{"127.0.0.1"}})
	if err != nil {
		panic(err)
	}

	opened := make(chan struct{})
	client := peer.New(peer.Config{
		Host: "ctf.example.net", Realm: "example.net",
		Applications: []peer.Application{{ID: rf.Application, Accounting: true}},
		Rules:        []peer.Rule{{Host: "cdf.example.net", Connect: address}},
		OnOpen:       func(*peer.Peer) { close(opened) },
	})
	defer client.Shutdown(ctx)
	client.Connect()
	select {
	case <-opened:
	case <-ctx.Done():
	}

	answer, err := client.Send(ctx, diameter.NewMessage(&rf.ACR{
		SessionID: "ctf.example.net;1;7", OriginHost: "ctf.example.net", OriginRealm: "example.net", DestinationRealm: "example.net",
		AccountingRecordType: avp.AccountingRecordTypeEvent,
	}))
	fmt.Println(avp.ResultOf(answer).Code(), err)
	// Output: 2001 <nil>
}
