package jsrc_test

import (
	"fmt"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/diameter/jsrc"
)

// The SAE activates a service for a subscriber who is logged in.
func Example() {
	request := diameter.NewMessage(&jsrc.PPR{
		SessionID: "mx.example.net;1;7", OriginHost: "sae.example.net", OriginRealm: "example.net",
		JuniperPolicyInstall: []avp.JuniperPolicyInstall{{JuniperPolicyName: diameter.Some("turbo")}},
	})
	fmt.Print(dict.Standard().Format(request))
	// Output:
	// PPR 288 [RP] application=16777244 hop-by-hop=0x0 end-to-end=0x0
	//   Session-Id [M] "mx.example.net;1;7"
	//   Origin-Host [M] "sae.example.net"
	//   Origin-Realm [M] "example.net"
	//   Juniper-Policy-Install [V]
	//     Juniper-Policy-Name [V] "turbo"
}
