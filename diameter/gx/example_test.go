package gx_test

import (
	"fmt"
	"log"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/diameter/gx"
)

// A gateway reads which rules a subscriber gets at login.
func Example() {
	answer := diameter.NewMessage(&gx.CCA{
		SessionID: "bng.example.net;1;7", AuthApplicationID: uint32(gx.Application), OriginHost: "pcrf.example.net", OriginRealm: "example.net",
		ResultCode: diameter.Some(avp.ResultSuccess.Code()), CCRequestType: avp.CCRequestTypeInitial,
		ChargingRuleInstall: []avp.ChargingRuleInstall{{ChargingRuleName: []string{"internet", "voice"}}},
	})

	var cca gx.CCA
	if err := cca.Decode(answer, dict.Standard()); err != nil {
		log.Fatal(err)
	}
	for _, install := range cca.ChargingRuleInstall {
		fmt.Println(install.ChargingRuleName)
	}
	// Output: [internet voice]
}
