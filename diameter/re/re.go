// Package re has the messages of Re, on which the RACF gives an enforcement point
// its rules, by push or on request (ETSI TS 183 060).
package re

import (
	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
)

// VendorITU owns PI-Request-Type and PI-Request-Number.
const VendorITU diameter.VendorID = 11502

// TrafficClass makes the ToS-Traffic-Class of a DSCP: the octet, and its mask.
func TrafficClass(dscp uint8) diameter.AVP {
	return diameter.AVP{Key: avp.KeyToSTrafficClass, Flags: diameter.FlagMandatory, Data: string([]byte{dscp << 2, 0xfc})}
}
