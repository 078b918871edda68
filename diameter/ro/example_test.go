package ro_test

import (
	"fmt"
	"log"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/diameter/ro"
)

// A gateway reads what it has been granted in each rating group.
func Example() {
	answer := diameter.NewMessage(&ro.CCA{
		SessionID: "pgw.example.net;1;7", AuthApplicationID: uint32(ro.Application), OriginHost: "ocs.example.net", OriginRealm: "example.net",
		ResultCode: avp.ResultSuccess.Code(), CCRequestType: avp.CCRequestTypeInitial,
		MultipleServicesCreditControl: []avp.MultipleServicesCreditControl{{
			RatingGroup: diameter.Some[uint32](1), GrantedServiceUnit: diameter.Some(avp.GrantedServiceUnit{CCTotalOctets: diameter.Some[uint64](10 << 20)}),
		}},
	})

	var cca ro.CCA
	if err := cca.Decode(answer, dict.Standard()); err != nil {
		log.Fatal(err)
	}
	for _, service := range cca.MultipleServicesCreditControl {
		fmt.Println(service.RatingGroup.Value, service.GrantedServiceUnit.Value.CCTotalOctets.Or(0), service.FinalUnitIndication.Present)
	}
	// Output: 1 10485760 false
}
