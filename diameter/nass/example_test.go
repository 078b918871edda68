package nass_test

import (
	"fmt"
	"net/netip"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/diameter/nass"
)

// An application function asks the CLF who has an address.
func Example() {
	request := diameter.NewMessage(&nass.UDR{
		SessionID: "pcscf.example.net;1;7", VendorSpecificApplicationID: diameter.Some(nass.ApplicationID()),
		OriginHost: "pcscf.example.net", OriginRealm: "example.net", DestinationRealm: "example.net",
		GloballyUniqueAddress: diameter.Some(avp.GloballyUniqueAddress{FramedIPAddress: diameter.Some(netip.MustParseAddr("100.64.0.2"))}),
	})
	fmt.Print(dict.Standard().Format(request))
	// Output:
	// UDR 306 [RP] application=16777231 hop-by-hop=0x0 end-to-end=0x0
	//   Session-Id [M] "pcscf.example.net;1;7"
	//   Vendor-Specific-Application-Id [M]
	//     Vendor-Id [M] 13019
	//     Auth-Application-Id [M] 16777231
	//   Origin-Host [M] "pcscf.example.net"
	//   Origin-Realm [M] "example.net"
	//   Destination-Realm [M] "example.net"
	//   Globally-Unique-Address [VM]
	//     Framed-IP-Address [M] 100.64.0.2
}
