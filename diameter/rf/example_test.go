package rf_test

import (
	"fmt"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/diameter/rf"
)

// A node reports the start of a session for offline charging.
func Example() {
	request := diameter.NewMessage(&rf.ACR{
		SessionID: "bmsc.example.net;1;7", OriginHost: "bmsc.example.net", OriginRealm: "example.net", DestinationRealm: "example.net",
		AccountingRecordType: avp.AccountingRecordTypeStart, EventTimestamp: diameter.Some(time.Date(2027, 1, 5, 9, 0, 0, 0, time.UTC)),
	})
	fmt.Print(dict.Standard().Format(request))
	// Output:
	// ACR 271 [RP] application=3 hop-by-hop=0x0 end-to-end=0x0
	//   Session-Id [M] "bmsc.example.net;1;7"
	//   Origin-Host [M] "bmsc.example.net"
	//   Origin-Realm [M] "example.net"
	//   Destination-Realm [M] "example.net"
	//   Accounting-Record-Type [M] START
	//   Accounting-Record-Number [M] 0
	//   Event-Timestamp [M] 2027-01-05T09:00:00Z
}
