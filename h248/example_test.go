package h248_test

import (
	"fmt"
	"log"

	"github.com/tollgate/tollgate/h248"
)

// A message in either form is read into structs, and can be written in the other.
func Example() {
	message, err := h248.Parse([]byte("!/3 [192.0.2.1]:2944 T=7{C=12{S=ip/1/access/5}}"))
	if err != nil {
		log.Fatal(err)
	}
	command := message.Transactions[0].Actions[0].Commands[0]
	fmt.Println(command.Verb == h248.Subtract, command.Termination)
	fmt.Println(message.String())
	// Output:
	// true ip/1/access/5
	// MEGACO/3 [192.0.2.1]:2944
	// Transaction=7{
	//   Context=12{
	//     Subtract=ip/1/access/5
	//   }
	// }
}
