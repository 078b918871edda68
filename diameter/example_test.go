package diameter_test

import (
	"encoding/hex"
	"fmt"
	"log"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/dict"
)

// A message can be read with no typed form, and a dictionary prints it.
func Example() {
	wire, _ := hex.DecodeString("0100002480000118000000000000000100000002" + "000001084000000e612e746573740000")
	message, err := diameter.Parse(wire)
	if err != nil {
		log.Fatal(err)
	}
	host, _ := message.Body.Find(avp.KeyOriginHost)
	fmt.Println(message.IsRequest(), host.Data)
	fmt.Print(dict.Standard().Format(message))
	// Output:
	// true a.test
	// DWR 280 [R] application=0 hop-by-hop=0x1 end-to-end=0x2
	//   Origin-Host [M] "a.test"
}
