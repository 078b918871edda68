package gtpp_test

import (
	"fmt"
	"log"

	"github.com/tollgate/tollgate/gtpp"
)

// A gateway reads a packet of records, and accepts it.
func Example() {
	wire, err := (&gtpp.Message{
		Header: gtpp.Header{Version: gtpp.Version, Type: gtpp.TransferRequest, Sequence: 7}, Command: gtpp.Send,
		Packet: &gtpp.Packet{Format: gtpp.FormatBER, Application: gtpp.ApplicationCharging, Release: 6, Version: 4, Records: [][]byte{{0x30, 0x00}}},
	}).AppendBinary(nil)
	if err != nil {
		log.Fatal(err)
	}

	request, err := gtpp.Parse(wire)
	if err != nil {
		log.Fatal(err)
	}
	response := gtpp.Message{Header: request.Response(), Cause: gtpp.Accepted, Responded: []uint16{request.Sequence}}
	wire, err = response.AppendBinary(nil)
	fmt.Printf("%d record; % x; %v\n", len(request.Packet.Records), wire, err)
	// Output: 1 record; 4e f1 00 07 00 07 01 80 fd 00 02 00 07; <nil>
}
