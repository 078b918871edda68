package dict_test

import (
	"fmt"
	"log"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/dict"
)

// A grammar file adds a vendor's AVPs to the standard ones.
func Example() {
	words, err := dict.Standard().Extend("acme.dia", `
vendor 32473
avp 7 Acme-Colour Enumerated M
    1 RED
`)
	if err != nil {
		log.Fatal(err)
	}
	colour := diameter.NewKey(32473, 7)
	fmt.Println(dict.Standard().AVP(colour) != nil, words.Name(colour))
	// Output: false Acme-Colour
}
