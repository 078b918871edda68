package racf

import (
	"cmp"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
)

// results gives each cause its code on ETSI's interfaces and on Rx.
var results = map[Cause]struct{ gq, rx diameter.Result }{
	UnknownSession: {avp.ResultUnknownSessionID, avp.ResultUnknownSessionID},
	NotOwner:       {avp.ResultAuthorizationRejected, avp.ResultAuthorizationRejected},
	NoIdentity:     {avp.ResultMissingAVP, avp.ResultIPCANSessionNotAvailable},
	NoAccess:       {avp.ResultAccessProfileFailure, avp.ResultIPCANSessionNotAvailable},
	NotPermitted:   {avp.ResultQoSProfileFailure, avp.ResultRequestedServiceNotAuthorized},
	PriorityDenied: {avp.ResultPriorityNotGranted, avp.ResultRequestedServiceNotAuthorized},
	NoBandwidth:    {avp.ResultInsufficientResources, avp.ResultRequestedServiceNotAuthorized},
	NotModifiable:  {avp.ResultModificationFailure, avp.ResultRequestedServiceNotAuthorized},
	NoBinding:      {avp.ResultBindingFailure, avp.ResultRequestedServiceNotAuthorized},
	CommitFailed:   {avp.ResultCommitFailure, avp.ResultRequestedServiceNotAuthorized},
	Foreign:        {avp.ResultUnableToComply, avp.ResultRequestedServiceNotAuthorized},
	InvalidMedia:   {avp.ResultInvalidServiceInformation, avp.ResultInvalidServiceInformation},
}

// Fault returns a refusal as a dialect has it, or nil for a grant. Another
// RACF's own code passes, except that Rx has no use for ETSI's.
func (o Outcome) Fault(dialect Dialect) *diameter.Error {
	fault := &diameter.Error{Result: cmp.Or(o.Result, results[o.Cause].gq), Reason: o.Reason}
	switch {
	case o.Cause == Granted:
		return nil
	case dialect == Rx && (o.Cause != Foreign || o.Result.Vendor() == avp.VendorETSI):
		fault.Result = results[o.Cause].rx
	case fault.Result == avp.ResultMissingAVP:
		if o.Result == 0 {
			fault.Reason += "; it needs User-Name or Globally-Unique-Address"
		}
		return fault.Blame(diameter.AVP{Key: avp.KeyUserName, Flags: diameter.FlagMandatory})
	}
	return fault
}

// CauseOf reads another RACF's refusal.
func CauseOf(result diameter.Result) Cause {
	for cause, codes := range results {
		if codes.gq == result {
			return cause
		}
	}
	return Foreign
}
