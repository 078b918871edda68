package rx_test

import (
	"fmt"
	"net/netip"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/diameter/rx"
)

// A P-CSCF opens an emergency call for the phone at an address, and asks to hear if its rules fail.
func Example() {
	request := diameter.NewMessage(&rx.AAR{
		SessionID: "pcscf.example.net;1;7", AuthApplicationID: uint32(rx.Application),
		OriginHost: "pcscf.example.net", OriginRealm: "example.net", DestinationRealm: "example.net",
		FramedIPAddress: diameter.Some(netip.MustParseAddr("100.64.0.2")), ServiceURN: diameter.Some("sos"),
		SpecificAction: []avp.SpecificAction{rx.IndicationOfFailedResourcesAllocation},
	})
	fmt.Print(dict.Standard().Format(request))
	// Output:
	// AAR 265 [RP] application=16777236 hop-by-hop=0x0 end-to-end=0x0
	//   Session-Id [M] "pcscf.example.net;1;7"
	//   Auth-Application-Id [M] 16777236
	//   Origin-Host [M] "pcscf.example.net"
	//   Origin-Realm [M] "example.net"
	//   Destination-Realm [M] "example.net"
	//   Specific-Action [VM] 9
	//   Framed-IP-Address [M] 100.64.0.2
	//   Service-URN [VM] "sos"
}
