package af_test

import (
	"fmt"
	"log"
	"net/netip"
	"strings"

	"github.com/tollgate/tollgate/af"
	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/gq"
)

// A phone's offer becomes an AAR, and is passed on with the gateway's address.
func Example() {
	var call af.Call
	err := call.Offer(af.Access, []byte(`v=0
o=alice 1 1 IN IP4 100.64.0.2
s=-
c=IN IP4 100.64.0.2
t=0 0
m=audio 5004 RTP/AVP 0
b=AS:80
`))
	if err != nil {
		log.Fatal(err)
	}
	var aar gq.AAR
	call.Describe(&aar)
	audio := aar.MediaComponentDescription[0]
	fmt.Println(audio.MediaType.Value, audio.FlowStatus.Value, audio.MaxRequestedBandwidthDL.Value)

	// The SPDF would answer with these.
	bound := gq.BindingList(netip.MustParseAddrPort("198.51.100.10:20000"), netip.AddrPort{})
	offer, err := call.Rewrite(&gq.AAA{BindingInformation: diameter.Some(avp.BindingInformation{BindingOutputList: diameter.Some(bound)})})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(strings.ReplaceAll(string(offer), "\r\n", "\n"))
	// Output:
	// AUDIO DISABLED 80000
	// v=0
	// o=alice 1 1 IN IP4 0.0.0.0
	// s=-
	// t=0 0
	// m=audio 20000 RTP/AVP 0
	// c=IN IP4 198.51.100.10
	// b=AS:80
}
