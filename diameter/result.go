package diameter

import "fmt"

// A Result is the outcome of a request. With a vendor it travels in
// Experimental-Result, and without one in Result-Code.
type Result uint64

// NewResult returns a vendor's result code.
func NewResult(vendor VendorID, code uint32) Result { return Result(vendor)<<32 | Result(code) }

// Vendor returns the vendor of an experimental result, or zero.
func (r Result) Vendor() VendorID { return VendorID(r >> 32) }

// Code returns the result code.
func (r Result) Code() uint32 { return uint32(r) }

// IsSuccess reports whether the code is 2xxx.
func (r Result) IsSuccess() bool { return r.Code()/1000 == 2 }

// IsProtocolError reports whether r is answered with the E bit (RFC 6733 §7.1.3).
func (r Result) IsProtocolError() bool { return r.Code()/1000 == 3 }

// String gives the code. [Dictionary.ResultName] knows its name.
func (r Result) String() string { return fmt.Sprint(r.Code()) }

// The results that the codec itself finds. Package avp, which imports this one, has their public names.
const (
	resultInvalidHeaderBits     Result = 3008
	resultAVPUnsupported        Result = 5001
	resultInvalidAVPValue       Result = 5004
	resultMissingAVP            Result = 5005
	resultAVPNotAllowed         Result = 5008
	resultAVPOccursTooManyTimes Result = 5009
	resultUnsupportedVersion    Result = 5011
	resultInvalidAVPLength      Result = 5014
	resultInvalidMessageLength  Result = 5015
)

// An Error is a reason to refuse a request, with all that its answer needs.
type Error struct {
	Result Result
	// Reason is for people, and goes in Error-Message.
	Reason string
	// Failed holds the AVPs at fault, and goes in Failed-AVP.
	Failed Group
}

// Errorf returns an error with a formatted reason.
func Errorf(result Result, format string, args ...any) *Error {
	return &Error{Result: result, Reason: fmt.Sprintf(format, args...)}
}

// Blame adds a to the AVPs at fault and returns e.
func (e *Error) Blame(a AVP) *Error {
	e.Failed += NewGroup(a)
	return e
}

func (e *Error) Error() string { return fmt.Sprintf("%s (result %v)", e.Reason, e.Result) }
