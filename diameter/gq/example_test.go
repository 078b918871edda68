package gq_test

import (
	"fmt"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/diameter/gq"
)

// An application function asks for a call of 80 kbit/s each way.
func Example() {
	request := diameter.NewMessage(&gq.AAR{
		SessionID: "pcscf.example.net;1;7", AuthApplicationID: uint32(gq.Application),
		OriginHost: "pcscf.example.net", OriginRealm: "example.net", DestinationRealm: "example.net",
		UserName: diameter.Some("alice"),
		MediaComponentDescription: []avp.MediaComponentDescription{{
			MediaComponentNumber: 1, MediaType: diameter.Some(avp.MediaTypeAudio),
			MaxRequestedBandwidthUL: diameter.Some[uint32](80_000), MaxRequestedBandwidthDL: diameter.Some[uint32](80_000),
		}},
	})
	fmt.Print(dict.Standard().Format(request))
	// Output:
	// AAR 265 [RP] application=16777222 hop-by-hop=0x0 end-to-end=0x0
	//   Session-Id [M] "pcscf.example.net;1;7"
	//   Auth-Application-Id [M] 16777222
	//   Origin-Host [M] "pcscf.example.net"
	//   Origin-Realm [M] "example.net"
	//   Destination-Realm [M] "example.net"
	//   Media-Component-Description [VM]
	//     Media-Component-Number [VM] 1
	//     Media-Type [VM] AUDIO
	//     Max-Requested-Bandwidth-UL [VM] 80000
	//     Max-Requested-Bandwidth-DL [VM] 80000
	//   User-Name [M] "alice"
}
