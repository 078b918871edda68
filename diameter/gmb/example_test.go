package gmb_test

import (
	"fmt"
	"net/netip"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/diameter/gmb"
)

// A GGSN asks whether a subscriber may join a multicast service.
func Example() {
	request := diameter.NewMessage(&gmb.AAR{
		SessionID: "ggsn.example.net;1;7", AuthApplicationID: uint32(gmb.Application),
		OriginHost: "ggsn.example.net", OriginRealm: "example.net", DestinationRealm: "example.net",
		FramedIPAddress: diameter.Some(netip.MustParseAddr("239.1.2.3")), TGPPIMSI: diameter.Some("001010000000009"),
	})
	fmt.Print(dict.Standard().Format(request))
	// Output:
	// AAR 265 [RP] application=16777223 hop-by-hop=0x0 end-to-end=0x0
	//   Session-Id [M] "ggsn.example.net;1;7"
	//   Auth-Application-Id [M] 16777223
	//   Origin-Host [M] "ggsn.example.net"
	//   Origin-Realm [M] "example.net"
	//   Destination-Realm [M] "example.net"
	//   Framed-IP-Address [M] 239.1.2.3
	//   3GPP-IMSI [V] "001010000000009"
}
