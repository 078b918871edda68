// Package rx has the messages of Rx, on which an application function asks
// the PCRF for bandwidth (3GPP TS 29.214 §5).
package rx

import "github.com/tollgate/tollgate/diameter/avp"

// The Specific-Action values that Gq' lacks. 6 and 7 mean other things here than there.
const (
	IndicationOfSuccessfulResourcesAllocation avp.SpecificAction = 8
	IndicationOfFailedResourcesAllocation     avp.SpecificAction = 9
)
