package re_test

import (
	"fmt"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/diameter/re"
)

// The RACF takes one of a session's rules off an enforcement point.
func Example() {
	request := diameter.NewMessage(&re.PIR{
		SessionID: "racf.example.net;1;7", AuthApplicationID: uint32(re.Application),
		OriginHost: "racf.example.net", OriginRealm: "example.net", DestinationRealm: "example.net", DestinationHost: "rcef.example.net",
		PIRequestType: avp.PIRequestTypeUpdate, PIRequestNumber: 1,
		PolicyRuleRemove: []avp.PolicyRuleRemove{{PolicyRuleName: []string{"video"}}},
	})
	fmt.Print(dict.Standard().Format(request))
	// Output:
	// PIR 315 [RP] application=16777253 hop-by-hop=0x0 end-to-end=0x0
	//   Session-Id [M] "racf.example.net;1;7"
	//   Auth-Application-Id [M] 16777253
	//   Origin-Host [M] "racf.example.net"
	//   Origin-Realm [M] "example.net"
	//   Destination-Realm [M] "example.net"
	//   Destination-Host [M] "rcef.example.net"
	//   PI-Request-Type [VM] UPDATE
	//   PI-Request-Number [VM] 1
	//   Policy-Rule-Remove [VM]
	//     Policy-Rule-Name [VM] "video"
}
