package recovery_test

import (
	"fmt"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/diameter/recovery"
)

// A router says that it has restarted and lost its sessions.
func Example() {
	request := diameter.NewMessage(&recovery.JSER{
		OriginHost: "mx.example.net", OriginRealm: "example.net", JuniperEventType: diameter.Some(avp.JuniperEventTypeColdBoot),
	})
	fmt.Print(dict.Standard().Format(request))
	// Output:
	// JSER 8388628 [RP] application=16777296 hop-by-hop=0x0 end-to-end=0x0
	//   Origin-Host [M] "mx.example.net"
	//   Origin-Realm [M] "example.net"
	//   Juniper-Event-Type [V] COLD_BOOT
}
