package base_test

import (
	"errors"
	"fmt"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/base"
	"github.com/tollgate/tollgate/diameter/dict"
)

// A message that lacks a required AVP gives the error with which to answer it.
func Example() {
	watchdog := diameter.NewMessage(&base.DWR{OriginHost: "a.example.net", OriginRealm: "example.net"})
	broken := diameter.Message{Header: new(base.DPR).Header(), Body: watchdog.Body}
	if fault, ok := errors.AsType[*diameter.Error](new(base.DPR).Decode(broken, dict.Standard())); ok {
		fmt.Println(fault.Result.Code(), fault.Reason)
	}
	// Output: 5005 Disconnect-Cause is missing
}
