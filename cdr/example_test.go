package cdr_test

import (
	"encoding/json"
	"fmt"
	"log"
	"time"

	"github.com/tollgate/tollgate/cdr"
)

// A record goes to BER and back, and reads as JSON by its ASN.1 field names.
func Example() {
	opened := time.Date(2027, 1, 5, 9, 0, 0, 0, time.UTC)
	ber, err := (&cdr.Record{
		Type: cdr.Subscriber, IMSI: "001010000000009", Opened: opened, Duration: 60, Cause: cdr.NormalRelease,
		Volumes: []cdr.Container{{Downlink: 120_000_000, Condition: cdr.RecordClosure, Changed: opened.Add(time.Minute)}},
	}).AppendBinary(nil)
	if err != nil {
		log.Fatal(err)
	}

	record, err := cdr.ParseRecord(ber)
	if err != nil {
		log.Fatal(err)
	}
	text, err := json.MarshalIndent(record, "", "  ")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s\n", text)
	// Output:
	// {
	//   "recordType": "sUBBMSCRecord",
	//   "servedIMSI": "001010000000009",
	//   "listOfTrafficVolumes": [
	//     {
	//       "dataVolumeMBMSDownlink": 120000000,
	//       "changeCondition": "recordClosure",
	//       "changeTime": "2027-01-05T09:01:00Z"
	//     }
	//   ],
	//   "recordOpeningTime": "2027-01-05T09:00:00Z",
	//   "duration": 60,
	//   "causeForRecClosing": "normalRelease"
	// }
}
