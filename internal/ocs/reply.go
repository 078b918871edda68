package ocs

import (
	"cmp"
	"strings"

	"github.com/cespare/xxhash/v2"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/ledger"
)

// A reply is the part of a CCA that a decision makes. It is stored as it goes
// on the wire, so that a repeated request gets the very same.
type reply struct {
	kind   avp.CCRequestType
	number uint32
	result diameter.Result
	avps   diameter.Group
}

// A verdict is the outcome for one service.
type verdict struct {
	avp.MultipleServicesCreditControl
	fault *diameter.Error
}

// blankVerdicts returns one for each service, valid until the next call.
func (o *OCS) blankVerdicts(r *request) []verdict {
	o.verdicts = append(o.verdicts[:0], make([]verdict, len(r.services))...)
	return o.verdicts
}

func (v *verdict) result() diameter.Result {
	if v.fault != nil {
		return v.fault.Result
	}
	return avp.ResultSuccess
}

func grantedUnits(unit ledger.Unit, units uint64) diameter.Optional[avp.GrantedServiceUnit] {
	var granted avp.GrantedServiceUnit
	switch unit {
	case ledger.Octets:
		granted.CCTotalOctets = diameter.Some(units)
	case ledger.Seconds:
		granted.CCTime = diameter.Some(uint32(units))
	case ledger.Events:
		granted.CCServiceSpecificUnits = diameter.Some(units)
	}
	return diameter.Some(granted)
}

func unitValue(a ledger.Amount) avp.UnitValue {
	return avp.UnitValue{ValueDigits: int64(a), Exponent: diameter.Some[int32](ledger.Exponent)}
}

// refusal is a reply with nothing but its reason.
func (o *OCS) refusal(r *request, fault *diameter.Error) reply { return o.reply(r, fault, nil, nil) }

// reply words a decision. Clients read only one level of Result-Code, so there
// is one at both. In the single-service form the service's is the command's.
func (o *OCS) reply(r *request, fault *diameter.Error, verdicts []verdict, more func(*diameter.Encoder)) reply {
	e := &o.encoder
	e.Reset()
	var reasons []string
	if fault != nil {
		reasons = append(reasons, fault.Reason)
	}
	for i := range verdicts {
		v := &verdicts[i]
		if v.fault != nil && v.fault != fault {
			reasons = append(reasons, v.fault.Reason)
		}
		if r.single {
			fault = cmp.Or(fault, v.fault)
			v.encodeAtCommandLevel(e)
			continue
		}
		v.RatingGroup, v.ServiceIdentifier, v.ResultCode = r.services[i].ratingGroup, r.services[i].identifiers, diameter.Some(v.result().Code())
		v.EncodeAVP(e)
	}
	if more != nil {
		more(e)
	}
	if len(reasons) > 0 {
		e.Octets(avp.KeyErrorMessage, 0, strings.Join(reasons[:min(len(reasons), 4)], "; "))
	}
	result := avp.ResultSuccess
	if fault != nil {
		if result = fault.Result; result == avp.ResultRatingFailed {
			e.Octets(avp.KeyFailedAVP, diameter.FlagMandatory, string(r.unrated())) // RFC 8506 §9.1
		}
	}
	return reply{kind: r.CCRequestType, number: r.CCRequestNumber, result: result, avps: o.share(e.Bytes())}
}

// share lets sessions that were told the same as one shortly before keep one copy of it.
func (o *OCS) share(avps []byte) diameter.Group {
	said := &o.said[xxhash.Sum64(avps)%uint64(len(o.said))]
	if string(*said) != string(avps) {
		*said = diameter.Group(avps)
	}
	return *said
}

func (v *verdict) encodeAtCommandLevel(e *diameter.Encoder) {
	if v.GrantedServiceUnit.Present {
		v.GrantedServiceUnit.Value.EncodeAVP(e)
	}
	if v.FinalUnitIndication.Present {
		v.FinalUnitIndication.Value.EncodeAVP(e)
	}
	if v.ValidityTime.Present {
		e.Uint32(avp.KeyValidityTime, diameter.FlagMandatory, v.ValidityTime.Value)
	}
}

// unrated is the AVPs by which the first service should have been rated.
func (r *request) unrated() diameter.Group {
	var e diameter.Encoder
	key := r.services[0].serviceKey
	if key.ratingGroup.Present {
		e.Uint32(avp.KeyRatingGroup, diameter.FlagMandatory, key.ratingGroup.Value)
	} else {
		e.Uint32(avp.KeyServiceIdentifier, diameter.FlagMandatory, key.service.Value)
	}
	return diameter.Group(e.Bytes())
}
