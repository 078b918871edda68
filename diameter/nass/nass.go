// Package nass has the messages of e4 and e2, on which the CLF tells the RACF and
// application functions who is on which line (ETSI ES 283 034, ES 283 035).
package nass

import (
	"github.com/tollgate/tollgate/diameter/avp"
)

// ApplicationID is what each message carries as Vendor-Specific-Application-Id.
func ApplicationID() avp.VendorSpecificApplicationID {
	return avp.VendorSpecificApplicationID{VendorID: []uint32{uint32(avp.VendorETSI)}, AuthApplicationID: []uint32{uint32(Application)}}
}
