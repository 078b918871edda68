package avp_test

import (
	"fmt"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/diameter/gq"
)

// A result is read in the same way, whether it came as Result-Code or as Experimental-Result.
func ExampleResultOf() {
	answer := diameter.NewMessage(&gq.AAA{
		SessionID: "pcscf.example.net;1;7", OriginHost: "spdf.example.net", OriginRealm: "example.net",
		ExperimentalResult: diameter.Some(avp.ExperimentalResult{VendorID: uint32(avp.VendorETSI), ExperimentalResultCode: 4041}),
	})
	result := avp.ResultOf(answer)
	fmt.Println(result == avp.ResultInsufficientResources, dict.Standard().ResultName(result), avp.Text(answer.Body, avp.KeyOriginHost))
	// Output: true INSUFFICIENT_RESOURCES spdf.example.net
}
