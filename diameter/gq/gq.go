// Package gq has the messages of Gq', on which an application function asks
// the SPDF for bandwidth (ETSI TS 183 017 §7). Rq, on which the SPDF asks a
// RACF, has the same (ES 283 026).
package gq

import "github.com/tollgate/tollgate/diameter/avp"

// The Specific-Action values that mean something else on Rx.
const (
	IndicationOfSubscriberDetachment  avp.SpecificAction = 6
	IndicationOfReservationExpiration avp.SpecificAction = 7
)
